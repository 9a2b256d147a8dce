"""`structxl report`: where it writes, what it refuses, and batches."""

import json
import os
import shutil
from pathlib import Path
from urllib.parse import unquote

import pytest
from PIL import Image
from pytest import approx

from structxl.report import batch, pdf
from structxl.report.write import Request
from support import cases, reports
from support.libreoffice import require_libreoffice
from support.reports import command


@pytest.fixture
def beam(tmp_path):
    return Path(shutil.copy(cases.path_of("two-span-pinned-end"), tmp_path / "beam.json"))


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def simple_beam(w):
    return {
        "title": f"={w}+0",
        "nodes": [["node", "x", "support"], ["A", 0, "pin"], ["B", 4, "roller"]],
        "members": [["start", "end"], ["A", "B"]],
        "loads": [["type", "on", "value"], ["udl", "AB", w]],
    }


def index_rows(path):
    rows = list(reports.opened(path)["Index"].values)
    top = next(k for k, row in enumerate(rows) if row[0] == "Model")
    return {row[0]: dict(zip(rows[top], row, strict=True)) for row in rows[top + 1 :]}


def test_the_report_goes_beside_the_model_and_solves_alike(beam):
    assert command("report", beam).exit_code == 0
    solved = [command("solve", path, "--json").stdout for path in (beam, beam.with_name("beam-calc.xlsx"))]
    assert json.loads(solved[0]) == json.loads(solved[1])


@pytest.mark.parametrize("editor", ["a checker", "structxl"], ids=["by hand", "by a script"])
def test_an_untouched_report_is_replaced_and_an_edited_one_is_kept(beam, editor):
    command("report", beam)
    command("report", beam)
    assert names_in(beam.parent) == ["beam-calc.xlsx", "beam.json"]
    edited = reports.opened(beam.with_name("beam-calc.xlsx"), values=False)
    edited.properties.lastModifiedBy = editor
    edited.save(beam.with_name("beam-calc.xlsx"))
    command("report", beam)
    assert names_in(beam.parent) == ["beam-calc-2.xlsx", "beam-calc.xlsx", "beam.json"]


def test_the_input_is_never_overwritten(beam, monkeypatch):
    report = beam.with_name("calc.xlsx")
    command("report", beam, "-o", report)
    before = report.read_bytes()
    monkeypatch.chdir(beam.parent)
    result = command("report", report, "-o", "./calc.xlsx")
    assert result.exit_code == 2 and "never overwritten" in result.stderr
    assert report.read_bytes() == before


@pytest.mark.parametrize("lock", ["by Windows", "by a lock file"])
def test_a_file_open_in_excel_gets_a_plain_message_and_is_left_whole(beam, monkeypatch, lock):
    report = beam.with_name("calc.xlsx")
    report.write_text("old")

    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    if lock == "by Windows":
        monkeypatch.setattr(Path, "replace", refuse)
    else:
        beam.with_name("~$calc.xlsx").touch()
    result = command("report", beam, "-o", report)
    assert result.exit_code == 2 and "open in Excel" in result.stderr
    assert report.read_text() == "old"
    assert [name for name in names_in(beam.parent) if name[0] != "~"] == ["beam.json", "calc.xlsx"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--method", "joints"], "joints does not apply"),
        (["--method", "moment-distributon"], "Did you mean 'moment-distribution'"),
        (["--method", "force-method", "--cycles", "3"], "--cycles is not an option of force-method"),
        (["--cycles", "2.5"], "not a whole number"),
        (["--case", "ULS"], "no case 'ULS'"),
        (["--paper", "A5"], "Choose from: A4 and Letter"),
        (["--logo", "missing.png"], "no logo"),
        (["--logo", "beam.json"], "Give a PNG or JPEG"),
        (["-o", "beam.json/calc.xlsx"], "a file has the name of its folder"),
        (["-o", "calc.docx"], ".xlsx or a .pdf"),
    ],
)
def test_a_bad_choice_is_refused_and_nothing_is_written(beam, monkeypatch, flags, words):
    monkeypatch.chdir(beam.parent)
    result = command("report", beam, *flags)
    assert result.exit_code == 2 and words in result.stderr
    assert names_in(beam.parent) == ["beam.json"]


def test_a_pdf_without_libreoffice_says_what_to_do(beam, monkeypatch):
    monkeypatch.setattr(pdf.shutil, "which", lambda *_, **__: None)
    result = command("report", beam, "-o", beam.with_name("calc.pdf"))
    assert result.exit_code == 2 and "needs LibreOffice" in result.stderr


def test_a_logo_is_on_every_sheet_and_its_loss_is_only_a_warning(beam):
    logo, report = beam.with_name("logo.png"), beam.with_name("calc.xlsx")
    Image.new("RGB", (90, 30), "navy").save(logo)
    command("report", beam, "-o", report, "--logo", logo)
    for sheet in reports.visible(reports.opened(report)):
        assert [image.width for image in sheet._images if image.anchor._from.row == 0] == [90]
    logo.unlink()
    result = command("report", report)
    assert result.exit_code == 0 and "Warning: There is no logo" in result.stderr


def test_a_batch_in_worker_processes_outlives_bad_models_and_is_indexed(tmp_path, monkeypatch):
    monkeypatch.setattr(batch, "_cores", lambda: 2)
    monkeypatch.setattr(batch, "_LEAST_A_WORKER", 1)
    for w in range(1, 4):
        reports.saved(simple_beam(w), tmp_path / f"beam #{w}.json")
    reports.saved(simple_beam(1) | {"nodes": [["node", "x"], ["A", 0], ["B", 4]]}, tmp_path / "loose.json")
    (tmp_path / "broken.xlsx").write_text("not a workbook")
    result = command("report", tmp_path, "-o", tmp_path / "out")

    assert result.exit_code == 2 and "3 of 5 reports" in result.stdout
    assert all(words in result.stderr for words in ("5/5", "loose.json", "broken.xlsx"))
    rows = index_rows(tmp_path / "out" / "index.xlsx")
    assert rows["loose.json"]["Status"] == rows["broken.xlsx"]["Status"] == "NO REPORT"
    for w in range(1, 4):
        row = rows[f"beam #{w}.json"]
        assert (row["Title"], row["Status"], row["Moment"]) == (f"={w}+0", "OK", approx(w * 4**2 / 8))
    links = [cell.hyperlink for cell in reports.opened(tmp_path / "out" / "index.xlsx")["Index"]["A"]]
    assert [(tmp_path / "out" / unquote(link.target)).exists() for link in links if link] == [True] * 3


def test_a_folder_run_twice_does_not_report_on_its_own_reports(tmp_path):
    reports.saved(simple_beam(1), tmp_path / "one.json")
    (tmp_path / "two").mkdir()
    for name in ("nodes", "members", "loads"):
        lines = (",".join(map(str, row)) for row in simple_beam(2)[name])
        (tmp_path / "two" / f"{name}.csv").write_text("\n".join(lines))
    for _ in range(2):
        assert command("report", tmp_path).exit_code == 0
        assert names_in(tmp_path) == ["index.xlsx", "one-calc.xlsx", "one.json", "two", "two-calc.xlsx"]
    assert batch.models_in(tmp_path / "two") == [tmp_path / "two"]


def test_models_of_one_name_get_a_report_and_a_pdf_each(tmp_path):
    require_libreoffice()
    sources = [reports.saved(simple_beam(w), tmp_path / str(w) / "beam.json") for w in (1, 2)]
    assert "cannot share" in command("report", *sources, "-o", tmp_path / "calc.xlsx").stderr
    assert command("report", *sources, "-o", tmp_path / "out", "--pdf").exit_code == 0
    stems = ["beam-calc-2", "beam-calc"]
    assert names_in(tmp_path / "out") == [
        *(f"{s}.{kind}" for s in stems for kind in ("pdf", "xlsx")),
        "index.xlsx",
    ]
    assert (tmp_path / "out" / "beam-calc.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("is_expanded", [True, False], ids=["by the shell", "by structxl"])
def test_a_wildcard_passes_over_lock_files_and_earlier_outputs(tmp_path, is_expanded):
    folder = tmp_path / "job [1]"
    for w in (1, 2):
        reports.saved(simple_beam(w), folder / f"{w}.json")
    (folder / "~$other.xlsx").touch()
    for _ in range(2):
        result = command("report", *(folder.iterdir() if is_expanded else [folder / "*.*"]))
        assert result.exit_code == 0 and "2 of 2 reports" in result.stdout
    assert "No file matches" in command("report", folder / "*.toml").stderr


class Fatal:
    """Ends the worker that receives it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_worker_that_dies_costs_only_its_own_report(tmp_path, monkeypatch):
    monkeypatch.setattr(batch, "_cores", lambda: 2)
    monkeypatch.setattr(batch, "_LEAST_A_WORKER", 1)
    sound = batch.Job(reports.saved(simple_beam(1), tmp_path / "beam.json"), tmp_path / "calc.xlsx")
    jobs = {job.report.name: job for job in batch.run([batch.Job(Fatal(), tmp_path / "x"), sound], Request())}
    assert "died" in jobs["x"].error
    assert jobs["calc.xlsx"].outcome and sound.report.exists()


def test_ill_conditioning_is_told_on_the_terminal_and_on_the_summary(tmp_path):
    tables = {
        "nodes": [
            ["node", "x", "y", "support"],
            ["A", 0, 0, "fixed"],
            ["B", 3, 4],
            ["C", 9, 4],
            ["D", 9, 0, "pin"],
        ],
        "members": [
            ["start", "end", "E", "I", "A"],
            *([*ends, 2e8, 1e-4, 1e15] for ends in ("AB", "BC", "CD")),
        ],
        "loads": [["type", "on", "value", "direction"], ["point", "B", 10, "right"]],
    }
    path = reports.saved(tables, tmp_path / "stiff.json")
    for words in (["solve"], ["solve", "--json"], ["report"], ["draw", "--kind", "moment"]):
        assert "ill-conditioned" in command(*words, path).stderr
    summary = reports.opened(tmp_path / "stiff-calc.xlsx")["Summary"]
    assert any("ill-conditioned" in text for text in reports.texts(summary))
