"""Numbers that remember how they were obtained.

A method writes ordinary arithmetic, `4 * E * I / L`. On floats that gives a float; once an `Input` is
involved it gives an `Expr`, which has the same value and can also be written as a spreadsheet formula.
Plain zeros and ones fold away, so a formula holds only the terms that the structure has.
"""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

# Excel's functions take at most 255 arguments.
_MOST_ARGUMENTS = 200


class Expr:
    """A number, text or condition. `op` is an operator or the name of a spreadsheet function."""

    __slots__ = ("args", "op", "value")
    __array_ufunc__ = None  # so that a NumPy float on the left hands over to us

    def __init__(self, op: str, args: tuple[Any, ...], value: Any) -> None:
        self.op, self.args, self.value = op, args, value

    def __repr__(self) -> str:
        return f"Expr({self.op!r}, value={self.value!r})"

    def __bool__(self) -> bool:
        raise TypeError("A sheet cannot follow a Python branch: use choose(), Draft.holds() or is_zero().")

    def __add__(self, other: "Num") -> "Num":
        return self if is_zero(other) else Expr("+", (self, other), self.value + value_of(other))

    def __radd__(self, other: float) -> "Num":
        return self if other == 0 else Expr("+", (other, self), other + self.value)

    def __sub__(self, other: "Num") -> "Num":
        if other is self:
            return 0.0
        return self if is_zero(other) else Expr("-", (self, other), self.value - value_of(other))

    def __rsub__(self, other: float) -> "Num":
        return -self if other == 0 else Expr("-", (other, self), other - self.value)

    def __neg__(self) -> "Expr":
        return Expr("neg", (self,), -self.value)

    def __mul__(self, other: "Num") -> "Num":
        if isinstance(other, Expr) or other not in (0, 1, -1):
            return Expr("*", (self, other), self.value * value_of(other))
        return self.__rmul__(other)

    def __rmul__(self, other: float) -> "Num":
        if other in (0, 1, -1):
            return 0.0 if other == 0 else self if other == 1 else -self
        return Expr("*", (other, self), other * self.value)

    def __truediv__(self, other: "Num") -> "Num":
        if other is self:
            return 1.0
        if not isinstance(other, Expr) and other in (1, -1):
            return self * other
        return Expr("/", (self, other), _divide(self.value, value_of(other)))

    def __rtruediv__(self, other: float) -> "Num":
        return 0.0 if other == 0 else Expr("/", (other, self), _divide(other, self.value))

    def __pow__(self, power: int) -> "Num":
        if power in (0, 1):
            return self if power else 1.0
        return Expr("^", (self, power), self.value**power)

    def __abs__(self) -> "Expr":
        return Expr("ABS", (self,), abs(self.value))

    def __lt__(self, other: "Num") -> "Expr":
        return Expr("<", (self, other), bool(self.value < value_of(other)))

    def __le__(self, other: "Num") -> "Expr":
        return Expr("<=", (self, other), bool(self.value <= value_of(other)))

    def __gt__(self, other: "Num") -> "Expr":
        return Expr(">", (self, other), bool(self.value > value_of(other)))

    def __ge__(self, other: "Num") -> "Expr":
        return Expr(">=", (self, other), bool(self.value >= value_of(other)))


Num: TypeAlias = Expr | float
Condition: TypeAlias = Expr | bool
Text: TypeAlias = Expr | str


class Address(NamedTuple):
    """A cell of the model's tables: ("members", 2, "E"), ("combinations", "ULS", "dead"),
    or ("options", "axles", 0)."""

    table: str
    row: int | str
    column: str | int


class Input(Expr):
    __slots__ = ("address",)

    def __init__(self, address: Address, value: float | bool) -> None:
        super().__init__("input", (), value)
        self.address = address


# Both are false as written. In a sheet, STALE turns true when an edit is one that the formulas cannot
# follow, and EDITED when any input differs from what the stored figures were computed for.
STALE = Input(Address("status", 0, "stale"), False)
EDITED = Input(Address("status", 0, "edited"), False)


def value_of(cell: Any) -> Any:
    return cell.value if isinstance(cell, Expr) else cell


def is_zero(number: Num) -> bool:
    """Zero whatever the inputs become, not merely zero now."""
    return not isinstance(number, Expr) and number == 0


def constant(number: Num) -> Expr:
    """A plain number as a cell of its own, so that formulas point at it instead of repeating its digits."""
    return number if isinstance(number, Expr) else Expr("constant", (), float(number))


def call(name: str, function: Callable[..., Any], *args: Any) -> Any:
    """The spreadsheet function `name`, whose value Python finds with `function`."""
    result = function(*map(value_of, args))
    return Expr(name, args, result) if any(isinstance(arg, Expr) for arg in args) else result


def total(terms: Iterable[Num]) -> Num:
    """A sum. Terms that stand together in a table are written as one range."""
    kept = [term for term in terms if not is_zero(term)]
    if len(kept) < 2:
        return kept[0] if kept else 0.0
    return _gather("SUM", lambda *values: math.fsum(values), kept)


def maximum(terms: Iterable[Num]) -> Num:
    return _gather("MAX", max, list(terms))


def minimum(terms: Iterable[Num]) -> Num:
    return _gather("MIN", min, list(terms))


def largest_size(terms: Iterable[Num]) -> Num:
    """The greatest absolute value; 0 when there are no terms."""
    kept = [term for term in terms if not is_zero(term)] or [0.0]
    return size(kept[0]) if len(kept) == 1 else maximum([maximum(kept), -minimum(kept)])


def all_of(conditions: Iterable[Condition]) -> Condition:
    return _gather("AND", lambda *values: all(values), list(conditions) or [True])


def any_of(conditions: Iterable[Condition]) -> Condition:
    return _gather("OR", lambda *values: any(values), list(conditions) or [False])


def negation(condition: Condition) -> Condition:
    return call("NOT", operator.not_, condition)


def size(number: Num) -> Num:
    """`abs`, in a form that type checkers follow."""
    return call("ABS", abs, number)


def sqrt(number: Num) -> Num:
    return call("SQRT", lambda value: math.sqrt(value) if value >= 0 else math.nan, number)


def choose(condition: Condition, if_true: Any, if_false: Any) -> Any:
    """IF: a branch that the sheet takes again when inputs change. The branches are numbers or text."""
    if not isinstance(condition, Expr):
        return if_true if condition else if_false
    return Expr("IF", (condition, if_true, if_false), value_of(if_true if condition.value else if_false))


def figure(number: Num, decimals: int = 2) -> Text:
    """A number as text, for `phrase`. FIXED, unlike TEXT, reads the same in every locale."""
    # Spreadsheets round a half away from zero.
    rounded = call("ROUND", lambda v, d: round(v * (1 + 4e-16), d) + 0.0, number, decimals)
    return call("FIXED", lambda v, d, _: f"{v:.{d}f}", rounded, decimals, True)


def phrase(*parts: Text) -> Text:
    """Text joined from words and `figure`s, which follows the inputs."""
    return _gather("&", lambda *texts: "".join(texts), [part for part in parts if part != ""] or [""])


class Matrix(Expr):
    """Numbers, or words, that a formula takes as one rectangular range."""

    __slots__ = ("shape",)

    def __init__(self, rows: Sequence[Sequence[Num]]) -> None:
        cells = tuple(cell for row in rows for cell in row)
        self.shape = (len(rows), len(rows[0]))
        values = [value_of(cell) for cell in cells]
        kind = object if isinstance(values[0], str) else float
        super().__init__("matrix", cells, np.array(values, kind).reshape(self.shape))


def solve_linear(coefficients: Matrix, right: Matrix) -> list[list[Expr]]:
    """The unknowns for each column of `right`, by the spreadsheet's MINVERSE. See `Step.solve`."""
    solution = np.linalg.solve(coefficients.value, right.value)
    product = Expr("MMULT", (Expr("MINVERSE", (coefficients,), None), right), None)
    return [
        [Expr("INDEX", (product, row + 1, column + 1), float(value)) for row, value in enumerate(values)]
        for column, values in enumerate(solution.T)
    ]


def inputs_of(cell: Any) -> Iterator[Input]:
    """Every input that a cell depends on."""
    seen: set[Expr] = set()
    pending = [cell]
    while pending:
        node = pending.pop()
        if isinstance(node, Expr) and node not in seen:
            seen.add(node)
            pending.extend(node.args)
            if isinstance(node, Input):
                yield node


def _gather(name: str, function: Callable[..., Any], terms: list[Any]) -> Any:
    if len(terms) > _MOST_ARGUMENTS:
        starts = range(0, len(terms), _MOST_ARGUMENTS)
        return _gather(
            name, function, [_gather(name, function, terms[k : k + _MOST_ARGUMENTS]) for k in starts]
        )
    return terms[0] if len(terms) == 1 else call(name, function, *terms)


def _divide(top: float, bottom: float) -> float:
    """NaN rather than an exception, so that the untaken branch of `choose` may divide by zero."""
    return top / bottom if bottom else math.nan
