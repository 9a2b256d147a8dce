"""`structxl solve`, as a user runs it."""

import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

import structxl
from structxl.cli import main
from support import cases

SIMPLE_BEAM = {
    "nodes": [{"node": "A", "x": 0, "support": "pin"}, {"node": "B", "x": 6, "support": "roller"}],
    "members": [{"start": "A", "end": "B"}],
    "loads": [{"type": "udl", "on": "AB", "value": 10}],
}


@pytest.fixture
def run(tmp_path):
    def solve(tables, *flags):
        path = tmp_path / "poutre é.json"
        path.write_text(json.dumps(tables), encoding="utf-8")
        return CliRunner().invoke(main, ["solve", str(path), *flags])

    return solve


def test_json_is_what_python_gives():
    path = cases.path_of("sway-frame-inclined-legs")
    case = cases.answer_of("sway-frame-inclined-legs")["case"]
    printed = CliRunner().invoke(main, ["solve", str(path), "--json", "--case", case]).stdout
    assert json.loads(printed) == structxl.solve(structxl.read_model(path), case).to_dict()


def test_tables_show_reactions_and_extremes(run):
    lines = [line.split() for line in run(SIMPLE_BEAM).stdout.splitlines()]
    assert ["A", "0.00", "30.00", "0.00"] in lines
    assert ["AB", "45.00", "0.00", "168.75", "0.00"] in lines  # wL²/8 and 5wL⁴/384


def test_blank_stiffness_gives_coefficients_unless_only_a_movement_is_imposed(run):
    assert "dx (×1/EI)" in run(SIMPLE_BEAM).stdout
    too_long = SIMPLE_BEAM | {"loads": [{"type": "misfit", "on": "AB", "value": 0.01}]}
    assert "dx (m)" in run(too_long).stdout


@pytest.mark.parametrize(
    ("change", "flags", "words"),
    [
        ({"loads": [{"type": "udl", "on": "AC", "value": 10}]}, [], ["loads", "row", "AC"]),
        ({"nodes": [{"node": "A", "x": 0, "support": "pin"}, {"node": "B", "x": 6}]}, [], ["unstable", "B"]),
        ({}, ["--case", "ULS"], ["no case 'ULS'"]),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(run, change, flags, words):
    done = run(SIMPLE_BEAM | change, *flags)
    assert (done.exit_code, done.stdout) == (2, "")
    assert all(word in done.stderr for word in words)


def test_warnings_leave_the_json_clean(run):
    in_gigapascals = SIMPLE_BEAM | {"members": [{"start": "A", "end": "B", "E": 200, "I": 1e-4}]}
    done = run(in_gigapascals, "--json")
    assert json.loads(done.stdout)["reactions"]["A"]["Ry"] == pytest.approx(30)
    assert "slip in units" in done.stderr


def test_a_windows_code_page_does_not_stop_the_output():
    command = [sys.executable, "-m", "structxl", "solve", str(cases.path_of("overhang"))]
    printed = subprocess.check_output(command, env={**os.environ, "PYTHONIOENCODING": "cp437"})
    assert "kN·m" in printed.decode("utf-8")


def test_a_small_model_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "structxl", "solve", str(cases.path_of("overhang"))]
    log = subprocess.run(command, capture_output=True, check=True).stderr.decode()
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "numpy" in imported
    assert not imported & {"scipy", "pandas", "openpyxl", "matplotlib", "pint", "xlwings"}
