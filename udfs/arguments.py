"""The kinds of argument, and how each is read from cells.

An argument's annotation is `Annotated[kind, "help"]`, where the kind is float, int, str, bool,
Numbers, NumberGrid, Words, Line, Table or Rows. With `| None` a blank gives None; with a default, a
blank gives the default; otherwise a blank is refused.
"""

import inspect
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Any, NewType, Union, get_args, get_origin

import numpy as np

from structxl.errors import InputError
from structxl.model.cells import flag_from, is_blank, name_from, number_from, refuse_unusable, shown
from structxl.model.model import Floats
from structxl_udfs.cells import OMITTED, as_rows, unwrapped

# A row or column of names or words. One cell may list several: "pin, roller, roller".
Words = NewType("Words", list[str])
# A row or column of cells of any kind, each in its place: None for a blank, and no error cell.
Line = NewType("Line", list[Any])
# One of a model's tables, less any blank rows at its end. The model reader checks it when the cache misses.
Table = NewType("Table", object)
# A rectangle of cells of any kind, with None for a blank, no error cell, and no blank rows at the end.
Rows = NewType("Rows", list[list[Any]])


@dataclass(frozen=True, eq=False)
class Numbers:
    """A row or column of numbers. Blanks may follow them, but a gap among them is refused."""

    values: Floats
    filled: Any  # Flags in the shape that was given: a single value, a flat list or rows

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[float]:
        return iter(self.values.tolist())

    def shaped(self, results: Iterable[Any]) -> Any:
        """One result for each value, in the shape that was given, with a blank for each blank."""
        cells = np.full(self.filled.shape, "", dtype=object)
        cells[self.filled] = list(results)
        return cells.tolist()


class NumberGrid(Numbers):
    """Numbers in a range of any shape, row by row, with blanks anywhere: positions, for instance."""


@dataclass(frozen=True)
class Argument:
    name: str
    kind: Any
    help: str
    optional: bool
    may_be_blank: bool
    default: Any

    @classmethod
    def declared(cls, parameter: inspect.Parameter, annotation: Any) -> "Argument":
        kind, help_text = get_args(annotation)
        choices = get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)
        (kind,) = (choice for choice in choices if choice is not NoneType)
        if kind not in _READERS or parameter.kind is not parameter.POSITIONAL_OR_KEYWORD:
            raise TypeError(f"A sheet cannot pass the argument {parameter}.")
        optional = parameter.default is not parameter.empty
        default = parameter.default if optional else None
        return cls(parameter.name, kind, help_text, optional, optional or NoneType in choices, default)

    @property
    def is_numeric(self) -> bool:
        return self.kind in (float, int, bool, Numbers, NumberGrid)

    def coerce(self, given: Any) -> Any:
        try:
            value = None if given is OMITTED or given is None else _READERS[self.kind](given)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
        if value is not None:
            return value
        if self.may_be_blank:
            return self.default
        raise InputError(f"{self.name} is blank or left out, but is needed. {self.help.rstrip(', .')}.")


def _single(parse: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def read(given: Any) -> Any:
        cells = [given] if isinstance(given, float | str) else _flat(as_rows(given))
        if len(cells) > 1:
            raise InputError(f"{len(cells):,} cells were given. Give one.")
        return None if all(map(is_blank, cells)) else parse(cells[0])

    return read


def _integer_from(cell: Any) -> int:
    number = number_from(cell)
    if abs(number - round(number)) > 1e-9:
        raise InputError(f"{shown(cell)} is not a whole number. Give a whole number.")
    return round(number)


def _flat(rows: list[list[Any]]) -> list[Any]:
    return [cell for row in rows for cell in row]


def _each(parse: Callable[[Any], Any], cells: list[Any]) -> list[Any]:
    """The cells that are not blank, parsed."""
    parsed = []
    for place, cell in enumerate(cells, 1):
        try:
            if not is_blank(cell):
                parsed.append(parse(cell))
        except InputError as error:
            raise InputError(f"at cell {place} of the range, {error}" if cells[1:] else str(error)) from None
    return parsed


def _row_or_column(rows: list[list[Any]]) -> list[Any]:
    if len(rows) > 1 and len(rows[0]) > 1:
        raise InputError(
            f"the range has {len(rows)} rows and {len(rows[0])} columns. Give one row or column."
        )
    return _flat(rows)


def _unbroken(rows: list[list[Any]]) -> list[Any]:
    """The cells of a row or a column, which must have no gap."""
    cells = _row_or_column(rows)
    blanks = [is_blank(cell) for cell in cells]
    if blanks != sorted(blanks):
        raise InputError(
            f"cell {blanks.index(True) + 1} of the range is blank, but a later one is not. "
            "Fill it in or close the gap."
        )
    return cells


def _refuse_list_as_text(cells: list[Any]) -> None:
    """Words may be listed in one cell, so "6,8" is as likely two spans as one with a decimal comma."""
    if len(cells) == 1 and isinstance(cells[0], str) and re.search(r"\d\s*[,;]\s*\d", cells[0]):
        raise InputError(
            f"{shown(cells[0])} is text, and could be one number or several. Put each number in a cell of "
            "its own, or list them in braces with no quotes."
        )


def _numbers_in(
    kind: type[Numbers], cells_of: Callable[[list[list[Any]]], list[Any]]
) -> Callable[[Any], Any]:
    def read(given: Any) -> Numbers | None:
        given = unwrapped(given)
        rows = as_rows(given)
        cells = cells_of(rows)
        _refuse_list_as_text(cells)
        values = _each(number_from, cells)
        if not values:
            return None
        filled = np.array([not is_blank(cell) for cell in cells])
        if not isinstance(given, list):
            filled = filled.reshape(())
        elif isinstance(unwrapped(given[0]), list):
            filled = filled.reshape(len(rows), -1)
        return kind(np.array(values), filled)

    return read


def _words(given: Any) -> list[str] | None:
    words = _each(name_from, _unbroken(as_rows(given)))
    if len(words) == 1:
        words = [word.strip() for word in words[0].replace(";", ",").split(",") if word.strip()]
    return words or None


def _line(given: Any) -> list[Any] | None:
    cells = _usable(_row_or_column(as_rows(given)))
    return None if all(cell is None for cell in cells) else cells


def _usable(cells: list[Any]) -> list[Any]:
    _each(refuse_unusable, cells)
    return [None if is_blank(cell) else cell for cell in cells]


def _table(given: Any) -> Any:
    if not isinstance(given, list | tuple):
        return None if is_blank(given) else given
    for end in range(len(given), 0, -1):
        last = row if isinstance(row := given[end - 1], list | tuple) else [row]
        if not all(map(is_blank, last)):
            # Whole columns bring a million blank rows. In one column of loads, though, a blank is a span.
            return given[:end] if len(last) > 1 else given
    return None if given else given  # Python's empty list is a table with no rows, not a blank range.


def _rows(given: Any) -> list[list[Any]] | None:
    """A DataFrame's headings are a row only where they can label something: several, and all text."""
    headings = list(getattr(given, "columns", ()))
    are_labels = len(headings) > 1 and all(isinstance(each, str) for each in headings)
    rows = list(map(_usable, [headings] * are_labels + as_rows(given)))
    while rows and all(cell is None for cell in rows[-1]):
        rows.pop()
    return rows or None


# Each reader gives None for a blank.
_READERS: dict[Any, Callable[[Any], Any]] = {
    float: _single(number_from),
    int: _single(_integer_from),
    str: _single(name_from),
    bool: _single(flag_from),
    Numbers: _numbers_in(Numbers, _unbroken),
    NumberGrid: _numbers_in(NumberGrid, _flat),
    Words: _words,
    Line: _line,
    Table: _table,
    Rows: _rows,
}
