"""Checks a host's answer against a worksheet function's declared example."""

import pytest

from structxl_udfs.cells import as_rows


def assert_matches_example(function, result):
    example, rows = function.example, as_rows(result)

    def same(cell, expected):
        if isinstance(expected, str | None):
            return (cell or "") == (expected or "") and cell != 0
        wanted = pytest.approx(float(expected), rel=example.tolerance, abs=1e-9)
        return isinstance(cell, int | float) and float(cell) == wanted

    def holds_in_order(row):
        cells = iter(row)
        return all(any(same(cell, expected) for cell in cells) for expected in example.row_with)

    if example.expected is None:
        assert example.row_with, f"{function.name}'s example expects nothing."
        assert any(map(holds_in_order, rows)), rows
    else:
        expected = as_rows(example.expected)
        assert [len(row) for row in rows] == [len(row) for row in expected], rows
        assert all(map(same, sum(rows, []), sum(expected, []))), rows
