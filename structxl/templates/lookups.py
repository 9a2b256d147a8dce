"""Live expressions for cells that may hold anything, and for looking down a column."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from structxl.working.expressions import (
    Address,
    Condition,
    Expr,
    Input,
    Matrix,
    Num,
    Text,
    all_of,
    any_of,
    call,
    choose,
    negation,
    value_of,
)

Faults = Iterable[tuple[Condition, str]]

_SPOILT = "A cell is an error, or was cut and pasted: undo."


def typed(table: str, row: int | str, column: str, example: Any) -> Input:
    """A cell for the user to fill in with a number, a word or nothing."""
    return Input(Address(table, row, column), example)


def word(cell: Expr) -> Expr:
    return call("TRIM", lambda value: "" if value is None else str(value).strip(), cell)


def number(cell: Expr) -> Expr:
    """0 for anything but a number."""
    return call("N", lambda value: float(value) if isinstance(value, int | float) else 0.0, cell)


def equal(left: Any, right: Any) -> Expr:
    """Like a spreadsheet, it ignores letter case."""
    first, second = (
        value.casefold() if isinstance(value, str) else value for value in map(value_of, (left, right))
    )
    return Expr("=", (left, right), first == second)


def is_one_of(text: Text, words: Iterable[str]) -> Condition:
    return any_of(equal(text, each) for each in words)


def is_blank(cell: Expr) -> Expr:
    return equal(word(cell), "")


def is_given(cell: Expr) -> Expr:
    return call("LEN", len, word(cell)) > 0


def is_not_number(cell: Expr) -> Condition:
    return negation(call("ISNUMBER", lambda value: isinstance(value, int | float), cell))


def both(*conditions: Condition) -> Condition:
    return all_of(conditions)


def unless_error(attempt: Expr, fallback: Any) -> Expr:
    """Python's stand-in for an error value is None."""
    return Expr("IFERROR", (attempt, fallback), fallback if attempt.value is None else attempt.value)


def first_fault(faults: Faults, otherwise: Text = "") -> Expr:
    """The message of the first condition that holds. An error value in any of them is a fault too."""
    message = otherwise
    for condition, text in reversed(list(faults)):
        message = choose(condition, text, message)
    assert isinstance(message, Expr)
    return unless_error(message, _SPOILT)


def fixed_text(text: str) -> Expr:
    """Text that a `Stack` can hold."""
    return Expr("constant", (), text)


class Stack(Matrix):
    """Cells of any kind that a table shows one under another. Positions count from 1."""

    __slots__ = ()

    def __init__(self, cells: Sequence[Num | Text]) -> None:
        self.shape = (len(cells), 1)
        Expr.__init__(self, "matrix", tuple(cells), [value_of(cell) for cell in cells])

    def at(self, position: Num) -> Expr:
        return call("INDEX", lambda values, k: values[round(k) - 1] if k else 0.0, self, position)

    def position_of(self, key: Num | Text) -> Expr:
        wanted = value_of(key)
        return Expr("MATCH", (key, self, 0), self.value.index(wanted) + 1.0 if wanted in self.value else None)

    def smallest(self, rank: int) -> Expr:
        return call("SMALL", lambda values, k: sorted(values)[k - 1], self, rank)

    def total_where(self, keys: "Stack", key: Num) -> Expr:
        def total(names: list[float], name: float, values: list[float]) -> float:
            return math.fsum(value for each, value in zip(names, values, strict=True) if each == name)

        return call("SUMIF", total, keys, key, self)
