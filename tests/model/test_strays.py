"""What stands outside a sheet's tables is read, refused or warned of, and never lost in silence."""

import pytest

from structxl import read_model
from support.model_files import beam, grids, refusal, stacked, write_csv

LOADS = [["type", "on", "value"], ["udl", "AB", 10]]


@pytest.fixture
def sheet(tmp_path):
    def write(above=(), below=(), loads=LOADS):
        return write_csv(tmp_path / "calc.csv", [*above, [], *stacked(grids(beam())), *loads, [], *below])

    return write


@pytest.mark.parametrize(
    "rows",
    [
        [["Units", "N", "mm"]],
        [["Units", None, "N-mm"]],
        [["Units = N-mm"]],
        [["Units: N", "mm"]],
        [["All units in N and mm"]],
        [["Beam B1", "Units", "N-mm"]],
        [["Title", "Units"], ["Beam B1", "N-mm"]],
    ],
)
def test_units_however_they_are_announced(sheet, rows):
    model = read_model(sheet(above=rows))
    assert (str(model.units), model.warnings) == ("N-mm", ())


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["All dimensions in mm"]], "speaks of mm"),
        ([["Member", "E", "I"], ["AB", 2e8, 1e-4]], "table at calc.csv, row 14 was not read"),
        ([["Node", "Fx", "Fy"], ["B", 1, 2]], "table at calc.csv, row 14 was not read"),
        ([[None, "udl", "AB", 5]], "row 14 looks like a load"),
        ([["Live", "from the architect"], ["point", "B", 5]], "row 15 looks like a load"),
    ],
)
def test_input_outside_the_tables_is_warned_of(sheet, rows, words):
    (warning,) = read_model(sheet(below=rows)).warnings
    assert words in warning


def test_a_label_with_a_colon_may_follow_other_text(sheet):
    assert read_model(sheet(above=[["Design office", "Project:", "Depot"]])).title_block == {
        "project": "Depot"
    }


def test_a_direction_beside_the_table_is_warned_of(sheet):
    (warning,) = read_model(sheet(loads=[[None, *LOADS[0]], ["up", *LOADS[1]]])).warnings
    assert "'up' was not read" in warning


@pytest.mark.parametrize(
    "row", [["Unit weight", 25], ["Joint", "A"], ["UDL", "w", 10], ["Moment", "AB", 45], ["150 mm slab"]]
)
def test_other_working_is_left_alone(sheet, row):
    assert not read_model(sheet(above=[row])).warnings


@pytest.mark.parametrize(
    ("loads", "words"),
    [
        ([["what", "where", "size"], LOADS[1]], "has no heading row"),
        ([["point", "B", 3], *LOADS], "above the heading row"),
    ],
)
def test_loads_without_headings_over_them_are_refused(sheet, loads, words):
    assert words in refusal(sheet(loads=loads))
