"""The conditions on the deflected shape, and their solution for the unknowns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structxl.methods.elastic.linear import Linear, Symbol
from structxl.working.content import Step
from structxl.working.expressions import Matrix, Num, constant, phrase, solve_linear, total, value_of
from structxl.working.quantities import DISPLACEMENT

# More than this are easier to read as a table alone.
_MOST_WRITTEN_OUT = 4


@dataclass(frozen=True, eq=False)
class Condition:
    label: str
    found: Linear
    required: Linear
    unit: str

    @cached_property
    def gap(self) -> Linear:
        return self.found - self.required


def solve_conditions(
    step: Step, conditions: Sequence[Condition], symbols: Sequence[Symbol], length: float
) -> dict[Symbol, Num]:
    """One at a time where a hand could, else together. `length` is a typical one."""
    if len(conditions) > len(symbols):
        conditions = _independent(conditions, symbols, length)
    values = _by_substitution(conditions)
    if len(values) == len(symbols) or len(symbols) <= _MOST_WRITTEN_OUT:
        for each in conditions:
            step.formula(phrase(f"{each.label}:   ", each.found.text(), " = ", each.required.text()))
    if len(values) < len(symbols):
        values = _together(step, conditions, symbols)
    for symbol, value in values.items():
        step.line(symbol.name, value, symbol.unit, style="total")
    return values


def _by_substitution(conditions: Sequence[Condition]) -> dict[Symbol, Num]:
    values: dict[Symbol, Num] = {}
    while gap := next((c.gap for c in conditions if len(c.gap.terms.keys() - values.keys()) == 1), None):
        (symbol,) = gap.terms.keys() - values.keys()
        known = total(
            [gap.known, *(share * values[each] for each, share in gap.terms.items() if each in values)]
        )
        values[symbol] = constant(-known / gap.terms[symbol])
    return values


def _together(step: Step, conditions: Sequence[Condition], symbols: Sequence[Symbol]) -> dict[Symbol, Num]:
    left = [[constant(each.gap.share(symbol)) for symbol in symbols] for each in conditions]
    right = [[constant(-each.gap.known)] for each in conditions]
    table = step.table("Condition", *(each.column() for each in symbols), "=", caption="Solved together")
    for condition, shares, side in zip(conditions, left, right, strict=True):
        table.add(condition.label, *shares, *side)
    return dict(zip(symbols, solve_linear(Matrix(left), Matrix(right))[0], strict=True))


def _independent(
    conditions: Sequence[Condition], symbols: Sequence[Symbol], length: float
) -> list[Condition]:
    """Rigid members in a line between two supports make some conditions repeat others."""
    from scipy.linalg import qr

    if not symbols:
        return []
    matrix = np.array([[value_of(each.gap.share(symbol)) for symbol in symbols] for each in conditions])
    matrix /= [[length if each.unit == DISPLACEMENT else 1.0] for each in conditions]
    _, order = qr((matrix / abs(matrix).max(axis=0)).T, mode="r", pivoting=True)
    return [conditions[row] for row in sorted(order[: len(symbols)])]
