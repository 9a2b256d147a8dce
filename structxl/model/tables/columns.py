"""A whole column at a time: at once where it is already clean, and otherwise cell by cell."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from types import NoneType
from typing import Any

import numpy as np

from structxl.errors import InputError, suggestion
from structxl.model.cells import flag_from, is_unfilled, name_from
from structxl.model.limits import MAX_MAGNITUDE
from structxl.model.model import Flags, Floats, Ints
from structxl.model.tables.notation import Dimensions, Notation
from structxl.model.tables.table import Table
from structxl.model.words import Lexicon

UNKNOWN = -1

_PLAIN_NUMBERS = frozenset((int, float, NoneType, np.float64, np.int64))
# With no point that could be grouping thousands, as in 1.250.
_PLAIN_TEXT = re.compile(r"-?(?![1-9]\d{0,2}\.\d{3}$)\d{1,20}(?:\.\d{1,20})?(?:[eE][-+]?\d{1,3})?", re.ASCII)
_PLAIN_NAMES = re.compile(r"(?:\w[\w.+/',()-]{0,99}+(?:\n|\Z))++", re.ASCII)
_WHOLE_NUMBER = re.compile(r"(\d+)[.,]0+")


def numbers(table: Table, column: str, notation: Notation, dimension: Dimensions) -> Floats:
    """In the model's units, with NaN for a blank. The dimension may depend on the row."""
    cells = table.cells.get(column)
    if cells is None:
        return filled(len(table), np.nan)
    notation.columns_read.append((table, column, dimension))
    units = table.units.get(column)
    if units is None and (values := _plain_numbers(cells)) is not None:
        return values
    values = filled(len(cells), np.nan)
    for row, cell in enumerate(cells):
        if not is_unfilled(cell) and (wanted := dimension(row) if callable(dimension) else dimension):
            try:
                values[row] = notation.number(cell, units[row] if units else "", column, wanted)
            except InputError as error:
                table.refuse_cell(row, column, error)
    return values


def _plain_numbers(cells: list[Any]) -> Floats | None:
    """The column at once, if it holds only blanks and numbers that need no closer look."""
    kinds = set(map(type, cells))
    if not kinds <= _PLAIN_NUMBERS:
        if not kinds <= {str, NoneType} or not all(map(_PLAIN_TEXT.fullmatch, set(cells) - {None})):
            return None
        cells = [None if cell is None else float(cell) for cell in cells]
    try:
        values = np.fromiter(cells, float, len(cells))
    except OverflowError:
        return None
    blanks = cells.count(None) if NoneType in kinds else 0
    return values if np.count_nonzero(abs(values) <= MAX_MAGNITUDE) + blanks == len(cells) else None


def filled(count: int, value: float, dtype: type = float) -> np.ndarray:
    """np.full, at a third of its cost on a small model."""
    values: np.ndarray = np.empty(count, dtype)
    values.fill(value)
    return values


def or_else(values: Floats, default: float) -> Floats:
    values[np.isnan(values)] = default
    return values


def names(table: Table, column: str) -> list[str]:
    """With "" for a blank."""
    cells = table.cells.get(column)
    if cells is None:
        return [""] * len(table)
    with suppress(TypeError):
        text = "\n".join(cells)
        if _PLAIN_NAMES.fullmatch(text) and text.count("\n") == len(cells) - 1:
            return text.split("\n")
    return _each(table, column, lambda cell: "" if is_unfilled(cell) else name_from(cell), "")


def codes(table: Table, column: str, lexicon: Lexicon[Any], blank: int) -> Ints:
    """Each cell's word as its number."""
    cells = table.cells.get(column)
    if cells is None:
        return filled(len(table), blank, np.intp)
    known = {None: blank, "": blank} | lexicon.numbers
    try:
        return np.fromiter(map(known.__getitem__, cells), np.intp, len(cells))
    except (KeyError, TypeError):
        found = _each(table, column, lexicon, None)
        return np.array([blank if word is None else word for word in found], dtype=np.intp)


def flags(table: Table, column: str) -> Flags:
    if column not in table.cells:
        return np.zeros(len(table), dtype=bool)
    return np.array(_each(table, column, flag_from, False), dtype=bool)


def _each(table: Table, column: str, parse: Callable[[Any], Any], refused: Any) -> list[Any]:
    """Parse each distinct cell once."""
    parsed, seen = [], {}
    for row, cell in enumerate(table.cells[column]):
        try:
            if cell is None or type(cell) in (str, int):
                if cell not in seen:
                    seen[cell] = parse(cell)
                parsed.append(seen[cell])
            else:
                parsed.append(parse(cell))
        except InputError as error:
            table.refuse_cell(row, column, error)
            parsed.append(refused)
    return parsed


class Register:
    """The names that one table gives to its rows, for other tables to refer to."""

    def __init__(self, table: Table, column: str, given: Sequence[str], remedy: str = "") -> None:
        self.index = dict(zip(given, range(len(given)), strict=True))
        # If not, a name that cannot be found may only be the echo of an error already reported.
        self.is_whole = bool(given) and "" not in self.index
        if len(self.index) == len(given) and self.is_whole:
            return
        self.index = {}
        for row, name in enumerate(given):
            if name and self.index.setdefault(name, row) != row:
                table.refuse_cell(
                    row,
                    column,
                    f"the name '{name}' is used twice: also in row {table.rows[self.index[name]]}. "
                    f"{remedy or f'Give each {column} its own name.'}",
                )

    def find(self, name: str) -> int:
        """The exact spelling, or another letter case where that leaves no doubt."""
        return self.index[name] if name in self.index else self._loose.get(loosely(name), UNKNOWN)

    @cached_property
    def _loose(self) -> dict[str, int]:
        loose: dict[str, int] = {}
        for name, row in self.index.items():
            loose[loosely(name)] = UNKNOWN if loosely(name) in loose else row
        return loose


def loosely(name: str) -> str:
    """One spelling for names that differ by letter case or a full stop, or as 1 and 1.0 do in a text file."""
    whole = _WHOLE_NUMBER.fullmatch(name)
    return whole[1] if whole else name.casefold().rstrip(".")


def unknown_name(table: Table, name: str, kind: str, choices: Mapping[str, int]) -> str:
    if not name:
        return f"the cell is blank. Name a {kind}."
    if table.problems.is_full:  # it will only be counted, and a suggestion is slow
        return ""
    return f"there is no {kind} '{name}'. {suggestion(name, choices)}"
