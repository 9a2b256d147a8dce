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


@pytest.mark.parametrize(
    "loads",
    [
        "type,on,value,notes\nudl,AB,12,5",
        "type,on,value,notes\nudl,AB,-12,5",
        "type,on,value,a,notes\npoint,AB,12,2,3",
        "type,on,value,a,notes\nudl,AB,12,2,,",
    ],
)
def test_a_decimal_comma_that_splits_a_number_is_warned_of(tmp_path, loads):
    path = tmp_path / "calc.csv"
    path.write_text(f"node,x,support\nA,0,fixed\nB,6,pin\n\nstart,end\nA,B\n\n{loads}\n")
    (warning,) = read_model(path).warnings
    assert "row 9" in warning and "comma has split a number" in warning


def options_beside_combinations(sheet, *rows):
    above = [["option", "value", None, "combination", "dead"], ["lane", 3, None, "ULS", 1.4], *rows]
    return sheet(above=above, loads=[[*LOADS[0], "case"], [*LOADS[1], "dead"]])


def test_an_options_values_under_the_combinations_are_not_a_combination(sheet):
    model = read_model(options_beside_combinations(sheet, ["impact", 0.3], ["axles", 8, 6, 4, 2]))
    assert (model.combinations, model.options["axles"]) == ({"ULS": {"dead": 1.4}}, (8, 6, 4, 2))


def test_an_options_values_that_run_into_a_table_are_refused(sheet):
    assert "run into the combinations" in refusal(options_beside_combinations(sheet, ["axles", 8, 6, 4, 2]))
