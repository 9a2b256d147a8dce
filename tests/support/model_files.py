"""A sample model, and writers that save a model's tables in each format that is read."""

import csv
import json
from dataclasses import fields

import numpy as np
import openpyxl
import pytest

from structxl import InputError, read_model

TABLES = ("nodes", "members", "loads", "combinations")


def portal():
    """A braced portal that uses every column."""
    steel = {"E": 2e8, "I": 1.2e-4, "A": 0.005, "alpha": 1.2e-5, "depth": 0.3}
    return {
        "nodes": [
            {"node": "A", "x": 0, "y": 0, "support": "fixed"},
            {"node": "B", "x": 0, "y": 4},
            {"node": "C", "x": 6.5, "y": 4, "kx": 1500, "kr": 900},
            {"node": "D", "x": 6.5, "y": -0.5, "support": "roller", "angle": 15},
        ],
        "members": [
            {"member": "AB", "start": "A", "end": "B", **steel},
            {"member": "BC", "start": "B", "end": "C", "hinge": "start", **steel},
            {"member": "CD", "start": "C", "end": "D", **steel},
            {"member": "AC", "start": "A", "end": "C", "type": "truss", "E": 2e8, "A": 0.0008},
        ],
        "loads": [
            {"type": "udl", "on": "BC", "value": 12.5, "projected": True, "case": "dead"},
            {"type": "point", "on": "B", "value": 8, "direction": "right", "case": "wind"},
            {
                "type": "linear",
                "on": "AB",
                "value": 2,
                "value2": 0.5,
                "a": 1,
                "b": 3,
                "direction": "normal",
                "case": "wind",
            },
            {"type": "moment", "on": "BC", "value": -7, "a": 2.25, "case": "dead"},
            {"type": "settlement", "on": "A", "value": 0.002, "direction": "ccw", "case": "dead"},
            {"type": "settlement", "on": "D", "value": 0.01, "case": "dead"},
            {"type": "temperature", "on": "BC", "value": 20, "case": "dead"},
            {"type": "gradient", "on": "CD", "value": -10, "case": "dead"},
            {"type": "misfit", "on": "AC", "value": 0.003, "case": "dead"},
        ],
        "combinations": [
            {"combination": "ULS", "dead": 1.35, "wind": 1.5},
            {"combination": "SLS", "dead": 1},
        ],
    }


def beam(*loads, nodes=({}, {}), **member):
    """A propped cantilever AB of 6, with whatever is to be changed."""
    return {
        "nodes": [
            {"node": "A", "x": 0, "support": "fixed", **nodes[0]},
            {"node": "B", "x": 6, "support": "roller", **nodes[1]},
        ],
        "members": [{"start": "A", "end": "B", **member}],
        "loads": list(loads),
    }


def grid(rows):
    """Dict rows as rows of cells under a heading row."""
    headings = list(dict.fromkeys(key for row in rows for key in row))
    return [headings, *([row.get(key) for key in headings] for row in rows)]


def grids(tables):
    return {name: grid(tables[name]) for name in TABLES if tables.get(name)}


def stacked(sheets):
    """The tables as titled blocks, one under another."""
    return [row for name, rows in sheets.items() for row in ([name.title()], *rows, [])]


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def write_xlsx(path, sheets):
    workbook(sheets).save(path)
    return path


def write_csv(path, rows, separator=",", encoding="utf-8", decimal="."):
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=separator).writerows(
            [repr(cell).replace(".", decimal) if isinstance(cell, float) else cell for cell in row]
            for row in rows
        )
    return path


def write_csv_folder(folder, sheets, **style):
    folder.mkdir(exist_ok=True)
    for name, rows in sheets.items():
        write_csv(folder / f"{name}.csv", rows, **style)
    return folder


def write_toml(path, tables):
    lines = []
    for name in TABLES:
        for row in tables.get(name, ()):
            lines += [
                f"[[{name}]]",
                *(f"{json.dumps(key)} = {json.dumps(cell)}" for key, cell in row.items()),
            ]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def assert_same_model(found, tables):
    expected = read_model(tables)
    for table in ("nodes", "members", "loads"):
        for column in fields(getattr(expected, table)):
            ours, theirs = (getattr(getattr(model, table), column.name) for model in (found, expected))
            if column.name == "name":
                assert ours == theirs
            elif column.name != "row":
                np.testing.assert_allclose(ours, theirs, rtol=1e-12, err_msg=f"{table}, {column.name}")
    assert (found.cases, found.combinations, found.defaulted) == (
        expected.cases,
        expected.combinations,
        expected.defaulted,
    )


def refusal(source):
    """The message with which a model is refused."""
    with pytest.raises(InputError) as caught:
        read_model(source)
    return str(caught.value)
