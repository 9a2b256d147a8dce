"""Tables as Python and worksheets pass them."""

import subprocess
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from structxl import InputError, model_from_tables, read_model
from structxl.model.tables import shapes
from support.cases import path_of
from support.model_files import assert_same_model, beam, grid, portal, refusal


def padded(rows, blank):
    rows = [["A title"], [], *grid(rows)]
    rows.insert(4, [])
    return [
        [blank, *(blank if cell is None else cell for cell in row)] + [blank] * (14 - len(row))
        for row in rows + [[]] * 9
    ]


SHAPES = {
    "frame": pd.DataFrame,
    "nullable frame": lambda rows: pd.DataFrame(rows).convert_dtypes(),
    "indexed frame": lambda rows: pd.DataFrame(rows).set_index(next(iter(rows[0]))),
    "columns": lambda rows: {column[0]: column[1:] for column in zip(*grid(rows), strict=True)},
    "tuples": lambda rows: tuple(map(tuple, grid(rows))),
    "array": lambda rows: np.array(grid(rows), dtype=object),
    "generator": iter,
    "range of None": lambda rows: padded(rows, None),
    "range of empty text": lambda rows: padded(rows, ""),
    "text": lambda rows: [["" if cell is None else str(cell) for cell in row] for row in grid(rows)],
    "decimals": lambda rows: [
        [Decimal(str(c)) if type(c) is float else c for c in row] for row in grid(rows)
    ],
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_same_model(shape):
    model = model_from_tables(*map(SHAPES[shape], portal().values()))
    assert_same_model(model, portal())
    assert not model.warnings


def test_the_columns_hold_what_was_typed():
    model = read_model(portal())
    assert model.nodes.springs[2].tolist() == [1500, 0, 900]
    assert model.members.hinged.tolist() == [[False, False], [True, False], [False, False], [True, True]]
    assert model.members.length.tolist() == pytest.approx([4, 6.5, 4.5, 58.25**0.5])
    assert model.loads.b.tolist() == [6.5, 0, 3, 2.25, 0, 0, 0, 0, 0]
    assert model.loads.direction.tolist() == [0, 3, 4, 6, 7, 0, 0, 0, 0]
    assert model.case_factors("SLS").tolist() == [1, 0, 0]


def test_the_callers_tables_are_left_alone():
    tables = portal()
    read_model(tables)
    assert tables == portal()


def test_numbered_nodes_members_and_cases():
    model = model_from_tables(
        [["Joint", "X"], [0.0, 0], [1.0, 5]],
        [["No.", "i", "j", "I"], [7.0, "0", 1, 3]],
        [["Load", "Member", "w", "LC"], ["UDL", "7.0", 2, 1.0]],
        [["Combo", 1.0], [101.0, 1.5]],
    )
    assert (model.nodes.name, model.members.name, model.members.I[0]) == (["0", "1"], ["7"], 3)
    assert model.combinations == {"101": {"1": 1.5}}


def test_rows_under_their_names():
    tables = {**beam(), "nodes": {"A": {"x": 0, "support": "fixed"}, "B": {"x": 6, "support": "roller"}}}
    assert_same_model(read_model(tables), beam())


@pytest.mark.parametrize(
    "loads",
    [
        None,
        "",
        [],
        [[None]],
        ["type", "on", "value"],
        pd.DataFrame(),
        [["type", "on", "value", "projected"], [None, None, None, False]],
    ],
)
def test_a_model_needs_no_loads(loads):
    assert len(read_model({**beam(), "loads": loads}).loads) == 0


def test_subheadings_and_totals_are_not_rows():
    loads = [
        ["type", "on", "value"],
        ["Dead loads"],
        ["udl", "AB", 2],
        ["Imposed"],
        ["udl", "AB", 3],
        ["Total", None, 5],
    ]
    found = read_model({**beam(), "loads": loads}).loads
    assert (found.value.tolist(), found.row.tolist()) == ([2, 3], [3, 5])


@pytest.mark.parametrize(
    ("loads", "words"),
    [
        ("#REF!", "holds the error"),
        (5, "not a table"),
        ([["udl", "AB", 5]], "heading"),
        ([["udl", "AB", 5], ["udl", "AB", 6]], "heading"),
        ([["type", "on", "value"], ["udl;AB;5"]], "row 2, column type"),
        ([["type", "on", "value"], ["udl AB 5"]], "row 2, column type"),
        ([["type", "on", "value"], ["point"]], "row 2, column on"),
        ([["type", "on", "value"], ["#N/A", "#N/A", "#N/A"]], "holds the error"),
        ([["type", "on", "value", None], ["udl", "AB", 5, "up"]], "has no heading"),
        ([["type", "on", "value"], ["udl", "AB", 5, "N/mm"]], "has no heading"),
        ({"type": ["udl"], "on": ["AB"], "value": [1, 2]}, "differ in length"),
        ({"type": "udl", "on": "AB", "value": 1}, "list of rows"),
    ],
)
def test_a_load_is_never_dropped(loads, words):
    assert words in refusal({**beam(), "loads": loads})


def test_too_many_rows(monkeypatch):
    monkeypatch.setattr(shapes, "MAX_ROWS", 3)
    with pytest.raises(InputError, match="4 rows, over the limit of 3"):
        read_model(portal())


def test_json_loads_no_heavy_library():
    script = (
        "import sys, structxl; structxl.read_model(sys.argv[1]);"
        "print(*{'pandas', 'pint', 'openpyxl', 'scipy'} & set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, path_of("overhang")], capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == ""


@pytest.mark.parametrize(
    ("loads", "words"),
    [
        ([["point", "B", 3], ["type", "on", "value"], ["udl", "AB", 5]], "above the heading row"),
        ([[None, "type", "on", "value"], ["up", "udl", "AB", 5]], "has no heading"),
    ],
)
def test_input_before_the_headings_is_refused(loads, words):
    assert words in refusal({**beam(), "loads": loads})


def test_rows_put_out_of_use():
    model = model_from_tables(
        [["node", "x"], ["A", 0], ["# C", 3], ["B", 6], ["Total", 9]],
        [["member", "start", "end"], ["# 1", "A", "B"]],
        [["no", "type", "on", "value"], [None, "# udl", "# 1", 1], ["# 2", "udl", "# 1", 2]],
    )
    assert (model.nodes.name, model.loads.value.tolist()) == (["A", "B"], [2])
    assert "'# 1' was read as a member" in model.warnings[0]
