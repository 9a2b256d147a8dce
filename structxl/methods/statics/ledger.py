"""Working through equations of equilibrium for one loading, and writing them out."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from structxl.errors import NotApplicable
from structxl.methods.live import Loading
from structxl.methods.statics.bodies import Assembly, Piece
from structxl.methods.statics.equations import Equation, Stage
from structxl.methods.statics.lines import ROUND_OFF, Moments
from structxl.methods.statics.resultants import Resultant, resultants
from structxl.methods.statics.unknowns import Unknown
from structxl.working.content import Step
from structxl.working.expressions import (
    Expr,
    Matrix,
    Num,
    Text,
    figure,
    inputs_of,
    is_zero,
    phrase,
    signed_figure,
    solve_linear,
    total,
    value_of,
)
from structxl.working.quantities import FORCE, LENGTH, MOMENT, RATIO, decimals_for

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

    def terms(self, equation: Equation) -> list[Term]:
        """The loads and known forces in an equation."""
        pieces, geometry = equation.body.pieces, self.assembly.geometry
        loaded = self._loads_on.keys() & pieces
        loads = [self.loads[k] for k in sorted(k for piece in loaded for k in self._loads_on[piece])]
        factors: list[tuple[Resultant | Unknown, Num, Num]] = [
            (load, load.size, geometry.share(load.line, equation.balance)) for load in loads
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

    def work(self, stage: Stage, step: Step | None = None) -> None:
        """Find the stage's unknowns, writing the working into `step` if there is one."""
        sums = []
        for equation in stage.equations:
            terms = self.terms(equation)
            sums.append(sum_of([term.product for term in terms]))
            if step:
                self._write_sum(step, equation, terms, sums[-1])
                step.formula(self.text_of(equation, stage.unknowns, sums[-1]))
        self.solve(stage, sums, step)
        for unknown in stage.unknowns if step else ():
            assert step
            step.line(self.assembly.name_of(unknown), self.values[unknown], unknown.unit, style="total")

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

    def text_of(self, equation: Equation, unknowns: Sequence[Unknown], known: Num) -> Text:
        """'ΣM about B = 0:  6.000 Ry at A − 120.0 = 0', following the inputs."""
        parts: list[Text] = []
        for unknown in unknowns:
            share = equation.shares.get(unknown, 0.0)
            name = self.assembly.name_of(unknown)
            if isinstance(share, Expr) or abs(share) not in (0, 1):
                parts += [_figure(share, is_first=not parts), f" × {name}"]
            elif share:
                parts.append(f"{(' − ' if parts else '−') if share < 0 else ' + ' if parts else ''}{name}")
        if not is_zero(known) or not parts:
            parts.append(_figure(known, is_first=not parts))
        return phrase(f"{equation.balance.name} = 0:   ", *parts, " = 0")

    def label_of(self, term: Term) -> str:
        source = term.source
        return source.label if isinstance(source, Resultant) else self.assembly.name_of(source)

    def write_loads(self, step: Step) -> None:
        """Each load as one force at a point, or a couple."""
        if not self.loads:
            step.note("No force or couple is applied.")
            return
        has_y = self.assembly.geometry.is_fixed
        has_couples = any(load.line.is_couple for load in self.loads)
        columns = [("Resultant", FORCE), ("Acts at x", LENGTH), *[("Acts at y", LENGTH)] * has_y]
        table = step.table("Load", *columns, *[("Couple", MOMENT)] * has_couples, caption="Loads")
        for load in self.loads:
            if load.line.is_couple:
                table.add(load.label, *[None] * len(columns), load.size)
            else:
                table.add(load.label, load.size, load.line.x, *[load.line.y] * has_y)

    def _shares(self, equation: Equation) -> dict[Unknown, Num]:
        return equation.plain_shares if self._is_plain else equation.shares

    def _write_sum(self, step: Step, equation: Equation, terms: Sequence[Term], known: Num) -> None:
        balance = equation.balance
        if isinstance(balance, Moments):
            columns = ("Lever arm", LENGTH), ("Moment, clockwise", MOMENT)
            if balance.node is None:
                step.note(f"{equation.body.name}: the other unknown forces meet at a point, O.")
                step.line("x of O", balance.x, LENGTH)
                step.line("y of O", balance.y, LENGTH)
        else:
            columns = ("Cosine", RATIO), ("Component", FORCE)
        table = step.table("Action", ("Force", FORCE), *columns, caption=equation.name)
        for term in terms:
            source = term.source
            is_couple = source.line.is_couple if isinstance(source, Resultant) else source.unit == MOMENT
            table.add(
                self.label_of(term), *((None, None) if is_couple else (term.size, term.share)), term.product
            )
        table.add("Sum of the known terms", None, None, known, style="total")
        for unknown, share in equation.shares.items():
            if unknown not in self.values:
                table.add(
                    f"{self.assembly.name_of(unknown)}, unknown",
                    None,
                    None if unknown.unit == MOMENT else share,
                )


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


def _figure(number: Num, *, is_first: bool) -> Text:
    size = abs(value_of(number))
    decimals = decimals_for(size if size > 1e-7 else 0) or 0
    return figure(number, decimals) if is_first else signed_figure(number, decimals)
