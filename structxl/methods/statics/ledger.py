"""Working through equations of equilibrium for one loading."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from structxl.errors import NotApplicable
from structxl.methods.live import Loading
from structxl.methods.statics.bodies import Assembly, FreeBody, Piece
from structxl.methods.statics.equations import Equation, Stage
from structxl.methods.statics.lines import ROUND_OFF
from structxl.methods.statics.resultants import Resultant, resultants
from structxl.methods.statics.unknowns import Unknown
from structxl.working.content import Step
from structxl.working.expressions import (
    Expr,
    Matrix,
    Num,
    inputs_of,
    is_zero,
    solve_linear,
    total,
    value_of,
)

# A sheet inverts the matrix once for each unknown.
MOST_SIMULTANEOUS = 120


class Term(NamedTuple):
    source: Resultant | Unknown
    size: Num
    share: Num
    product: Num


class Ledger:
    """`values` holds the forces known so far."""

    def __init__(
        self, assembly: Assembly, loading: Loading, known: Mapping[Unknown, Num] | None = None
    ) -> None:
        self.assembly = assembly
        self.loads = resultants(loading)
        self.values = dict(known or {})
        self._is_plain = False
        self._loads_on: defaultdict[Piece, list[int]] = defaultdict(list)
        for number, load in enumerate(self.loads):
            self._loads_on[load.piece].append(number)

    def drop_formulas_if_fixed(self) -> None:
        """Work in plain numbers if nothing that a sheet may change enters: a unit case on a frame."""
        numbers = [*self.values.values(), *(n for load in self.loads for n in (load.size, *load.line[:2]))]
        self._is_plain = self.assembly.geometry.is_fixed and all(
            source.address.table == "nodes" and source.address.column in ("x", "y")
            for number in numbers
            for source in inputs_of(number)
        )

    def loads_on(self, body: FreeBody) -> list[Resultant]:
        loaded = self._loads_on.keys() & body.pieces
        return [self.loads[k] for k in sorted(k for piece in loaded for k in self._loads_on[piece])]

    def terms(self, equation: Equation) -> list[Term]:
        """The loads and known forces in an equation."""
        share_of = self.assembly.geometry.share
        factors: list[tuple[Resultant | Unknown, Num, Num]] = [
            (load, load.size, share_of(load.line, equation.balance)) for load in self.loads_on(equation.body)
        ]
        factors += [
            (unknown, self.values[unknown], share)
            for unknown, share in self._shares(equation).items()
            if not is_zero(self.values.get(unknown, 0.0))
        ]
        if self._is_plain:
            factors = [(source, value_of(size), value_of(share)) for source, size, share in factors]
        return [
            Term(each, size, share, size * share)
            for each, size, share in factors
            if not is_zero(size * share)
        ]

    def unknowns_in(self, equation: Equation) -> list[Unknown]:
        return [unknown for unknown in equation.shares if unknown not in self.values]

    def known_sum(self, equation: Equation) -> Num:
        return sum_of([term.product for term in self.terms(equation)])

    def work(self, stage: Stage) -> None:
        """Find the stage's unknowns, showing nothing."""
        self.solve(stage, [self.known_sum(equation) for equation in stage.equations])

    def solve(self, stage: Stage, sums: Sequence[Num], step: Step | None = None) -> None:
        """Given the sum of the known terms in each equation. Three or more are shown as a matrix."""
        rows = [[self._shares(each).get(u, 0.0) for u in stage.unknowns] for each in stage.equations]
        right = [-each for each in sums]
        found: Sequence[Num]
        if all(map(is_zero, sums)):
            found = [0.0] * len(rows)
        elif len(rows) == 1:
            is_negative = not isinstance(rows[0][0], Expr) and rows[0][0] < 0
            found = [sums[0] / -rows[0][0] if is_negative else right[0] / rows[0][0]]
        elif len(rows) == 2:
            found = _solve_two(rows, right)
        elif self._is_plain:
            plain = np.linalg.solve(np.array(rows, float), np.array(right, float))
            found = np.where(abs(plain) > 0.01 * ROUND_OFF * abs(plain).max(), plain, 0.0).tolist()
        elif len(rows) > MOST_SIMULTANEOUS:
            raise NotApplicable(
                f"Statics needs {len(rows)} simultaneous equations here, and a sheet is limited to "
                f"{MOST_SIMULTANEOUS}. Use `structxl solve`."
            )
        elif step:
            names = [self.assembly.name_of(unknown) for unknown in stage.unknowns]
            (found,) = step.solve([each.name for each in stage.equations], names, rows, {"=": right})
        else:
            (found,) = solve_linear(Matrix(rows), Matrix([[each] for each in right]))
        self.values.update(zip(stage.unknowns, found, strict=True))

    def label_of(self, source: Resultant | Unknown) -> str:
        return source.label if isinstance(source, Resultant) else self.assembly.name_of(source)

    def _shares(self, equation: Equation) -> dict[Unknown, Num]:
        return equation.plain_shares if self._is_plain else equation.shares


def sum_of(terms: Sequence[Num]) -> Num:
    """Plain numbers that cancel give a plain zero, not their round-off."""
    result = total(terms)
    if isinstance(result, Expr) or not terms:
        return result
    return result if abs(result) > ROUND_OFF * max(abs(value_of(term)) for term in terms) else 0.0


def _solve_two(rows: Sequence[Sequence[Num]], right: Sequence[Num]) -> list[Num]:
    """By substitution where one equation has a single unknown, else by Cramer's rule."""
    for row in (0, 1):
        for column in (0, 1):
            if is_zero(rows[row][1 - column]):
                first = right[row] / rows[row][column]
                second = (
                    sum_of([right[1 - row], -(rows[1 - row][column] * first)]) / rows[1 - row][1 - column]
                )
                return [second, first] if column else [first, second]
    (a, b), (c, d) = rows
    determinant = a * d - b * c
    return [
        sum_of([right[0] * d, -(right[1] * b)]) / determinant,
        sum_of([right[1] * a, -(right[0] * c)]) / determinant,
    ]
