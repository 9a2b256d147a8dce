"""Rows of cells, on their way into a function and out of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite
from numbers import Real
from typing import Any

import numpy as np

from structxl.errors import InputError

# An argument that was left out, as opposed to one that points at a blank cell.
OMITTED: Any = object()


@dataclass(frozen=True)
class SheetCells:
    """An argument as Excel sent it."""

    rows: Any


def unwrapped(value: Any) -> Any:
    """Arrays, DataFrames and other sequences as lists. A DataFrame's headings are left behind."""
    if hasattr(value, "to_numpy"):
        value = value.to_numpy(dtype=object, na_value=None)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return list(value) if isinstance(value, tuple | range) else value


def as_rows(value: Any) -> list[list[Any]]:
    """A single value, a flat list (one row) or rows, as a rectangle."""
    value = unwrapped(value)
    if not isinstance(value, list):
        return [[value]]
    items = [unwrapped(item) for item in value]
    if not any(isinstance(item, list) for item in items):
        return [items]
    return _padded([item if isinstance(item, list) else [item] for item in items], None)


def plain(result: Any) -> Any:
    """A result in plain Python, with finite floats, "" for a blank, and rows of equal length."""
    if isinstance(result, str):
        return str(result)
    if isinstance(result, bool | np.bool_):
        return bool(result)
    if isinstance(result, float | Real):
        if not isfinite(result):
            raise InputError("The result is not a finite number. Check the sizes and units of the inputs.")
        return float(result) + 0.0  # Adding zero turns -0.0 into 0.0.
    if result is None:
        return ""
    if hasattr(result, "to_rows"):
        result = result.to_rows()
    result = unwrapped(result)
    if not isinstance(result, list):
        return plain(float(result))
    items = [plain(item) for item in result]
    return _padded(items, "") if items and isinstance(items[0], list) else items


def _padded(rows: Sequence[list[Any]], blank: Any) -> list[list[Any]]:
    width = max(map(len, rows))
    return [row + [blank] * (width - len(row)) for row in rows]
