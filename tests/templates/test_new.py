"""`structxl new`."""

from pathlib import Path

import pytest
from click.testing import CliRunner

import structxl
from structxl.cli import main
from structxl_udfs.templates.catalogue import TEMPLATES

MODEL = "continuous-beam-model"


@pytest.fixture
def new(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(main, ["new", *arguments])


def test_with_no_name_it_lists_the_templates_and_writes_nothing(new):
    listed = new()
    assert listed.exit_code == 0
    assert set(TEMPLATES) <= set(listed.output.split())
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("arguments", "written"),
    [
        ([MODEL], f"{MODEL}.xlsx"),
        (["Continuous_Beam_Model.xlsx"], f"{MODEL}.xlsx"),
        ([MODEL, "-o", "job/B1.xlsx"], "job/B1.xlsx"),
        ([MODEL, "-o", "job"], f"job/{MODEL}.xlsx"),
    ],
)
def test_it_writes_where_it_is_told(new, arguments, written):
    assert new(*arguments).output == f"Wrote {Path(written)}\n"
    assert structxl.read_model(written).title == "Three-span floor beam"


def test_the_kind_may_be_left_off_where_there_is_only_one(new):
    new("fixed-end-moments")
    assert Path("fixed-end-moments-formulas.xlsx").exists()


def test_no_file_is_overwritten(new):
    mine = Path(f"{MODEL}.xlsx")
    mine.write_text("mine")
    assert new(MODEL).output == f"Wrote {MODEL}-2.xlsx\n"
    refused = new(MODEL, "-o", str(mine))
    assert refused.exit_code == 2
    assert "already exists" in refused.output
    assert mine.read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["portal-sway"], "portal-sway-formulas and portal-sway-functions"),
        (["trus-forces-formulas"], "Did you mean 'truss-forces-formulas'"),
        ([MODEL, "-o", "beam.pdf"], "an .xlsx file"),
        (["-o", "beam.xlsx"], "Name the template"),
    ],
)
def test_a_bad_request_is_refused_with_the_remedy(new, arguments, words):
    refused = new(*arguments)
    assert refused.exit_code == 2
    assert words in refused.output
    assert not list(Path().iterdir())
