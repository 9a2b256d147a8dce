"""Cells as they really come, and results as cells need them."""

from fractions import Fraction
from typing import Annotated

import numpy as np
import pandas as pd
import pytest

from structxl import InputError
from structxl_udfs import REACTION, models
from structxl_udfs.arguments import Line, NumberGrid, Numbers, Rows, Words
from structxl_udfs.cells import plain
from structxl_udfs.declaration import Category, Example, worksheet_function
from structxl_udfs.examples import SIMPLE_BEAM


def declared(kind, body=lambda value: value):
    def ECHO(value: Annotated[kind, "Anything"]):
        return body(value)

    return worksheet_function(Category.RESULTS, Example(()))(ECHO)


def doubled(numbers):
    return numbers.shaped(2 * numbers.values)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (1, 2.0),
        ([[1]], [[2.0]]),
        ([1, "2"], [2.0, 4.0]),
        (((1, 2),), [[2.0, 4.0]]),
        ([[1], [2], [None], [" "]], [[2.0], [4.0], [""], [""]]),
        (np.array([[1], [2]]), [[2.0], [4.0]]),
        (range(2), [0.0, 2.0]),
        (pd.Series([1, None]), [2.0, ""]),
        (pd.DataFrame({"x": [1, 2]}), [[2.0], [4.0]]),
    ],
)
def test_numbers_come_back_in_the_shape_given(given, expected):
    assert declared(Numbers, doubled)(given) == declared(NumberGrid, doubled)(given) == expected


def test_only_a_grid_may_have_gaps_or_two_dimensions():
    assert declared(NumberGrid, doubled)([[1, None], [None, 2]]) == [[2.0, ""], ["", 4.0]]
    with pytest.raises(InputError, match="value: cell 2 of the range is blank"):
        declared(Numbers)([1, None, 2])
    with pytest.raises(InputError, match="2 rows and 2 columns"):
        declared(Numbers)([[1, 2], [3, 4]])


@pytest.mark.parametrize(
    ("kind", "given", "expected"),
    [
        (float, [["2.5"]], 2.5),
        (int, 0.1 * 30, 3.0),
        (str, 1.0, "1"),
        (bool, "yes", True),
        (bool, 0.0, False),
        (Words, [["pin"], [2.0], [None]], ["pin", "2"]),
        (Words, "pin, roller; free", ["pin", "roller", "free"]),
        (Rows, [["a", " "], [1, 2], [None, ""]], [["a", ""], [1.0, 2.0]]),
        (Rows, pd.DataFrame({"a": [1], "b": [2]}), [["a", "b"], [1.0, 2.0]]),
        (Rows, pd.DataFrame({"a": [1]}), [[1.0]]),
        (Rows, pd.DataFrame([[1, 2]]), [[1.0, 2.0]]),
        (Line, [[None], [1], [" "]], ["", 1.0, ""]),
        (float | None, " ", ""),
        (Numbers | None, [[None], [None]], ""),
    ],
)
def test_kinds(kind, given, expected):
    assert declared(kind)(given) == expected


@pytest.mark.parametrize(
    ("kind", "given", "cause"),
    [
        (float, None, "value is blank or left out"),
        (float, [1, 2], "2 cells were given"),
        (float, True, "not a number"),
        (float, float("inf"), "not a finite number"),
        (int, 2.5, "not a whole number"),
        (Numbers, "6,8", "could be one number or several"),
        (Line, [0, "#N/A"], "holds the error"),
        (Numbers, [], "value is blank"),
        (Numbers, [1, "#N/A"], "at cell 2 of the range, the cell holds the error"),
        (Words, ["pin", "#REF!"], "holds the error"),
        (Rows, [["a"], ["#DIV/0!"]], "holds the error"),
    ],
)
def test_refusals(kind, given, cause):
    with pytest.raises(InputError, match=cause):
        declared(kind)(given)


def test_results_are_rectangles_of_plain_finite_values():
    result = plain([(np.float32(1), np.str_("a"), None), np.array([Fraction(1, 2)]), [np.True_, -0.0]])
    assert repr(result) == "[[1.0, 'a', ''], [0.5, '', ''], [True, 0.0, '']]"
    with pytest.raises(InputError, match="not a finite number"):
        plain([[1.0, np.nan]])


def test_a_fault_reaches_a_sheet_as_one_line_and_python_as_itself():
    faulty = declared(float, lambda _: {}["key"])
    assert faulty.in_sheet([1])[0][0].startswith("#STRUCTXL: ECHO failed (KeyError")
    with pytest.raises(KeyError):
        faulty(1)


def copied(model):
    return [[list(row) for row in table] for table in model]


def test_a_model_is_read_and_solved_once_for_as_long_as_its_content_stands():
    tables = copied(SIMPLE_BEAM)
    model = models.cached_model(*tables)
    assert models.cached_model(*copied(SIMPLE_BEAM)) is model
    assert models.cached_solve(model) is models.cached_solve(model)
    tables[2][1][2] = 1
    assert REACTION(*tables, "A", "Ry") == pytest.approx(3)
    tables[2][1][2] = True
    for _ in range(2):
        with pytest.raises(InputError, match="TRUE is not a number"):
            REACTION(*tables, "A", "Ry")


def test_a_table_may_be_whole_columns():
    nodes, members, loads = SIMPLE_BEAM
    assert REACTION(nodes, members, [*loads, *[[""] * 3] * (2**20 - 2)], "A", "Ry") == pytest.approx(30)


def test_the_cache_is_bounded():
    first, tables = models.cached_model(*SIMPLE_BEAM), copied(SIMPLE_BEAM)
    for load in range(models.MODELS_KEPT):
        tables[2][1][2] = 100 + load
        models.cached_model(*tables)
    assert models.cached_model(*SIMPLE_BEAM) is not first


def test_tables_may_be_dataframes_or_arrays_and_names_may_be_numbers():
    nodes = [["node", "x", "support"], [1.0, 0, "pin"], ["2", "6", "roller"], [None] * 3]
    members, loads = [["member", "start", "end"], [7, 1, 2.0]], [["type", "on", "value"], ["udl", "7", 10]]
    frames = [pd.DataFrame(table[1:], columns=table[0]) for table in (nodes, members, loads)]
    arrays = [np.array(table, dtype=object) for table in (nodes, members, loads)]
    for tables in ((nodes, members, loads), frames, arrays):
        assert REACTION(*tables, 2.0, "ry") == pytest.approx(30)
