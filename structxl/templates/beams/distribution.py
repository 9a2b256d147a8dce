"""Moment distribution for any beam that the continuous beam template accepts.

Every span and joint is always there. Those that the beam does not have are nameless and carry zeros, as
all of them do while the inputs are refused.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeVar

from structxl.methods import fixed_end
from structxl.templates.beams.diagrams import PlacedLoad
from structxl.templates.beams.loads import SYMBOLS, Load
from structxl.templates.beams.spans import JOINT_NAMES, MOST_CYCLES, MOST_SPANS, SPAN_NAMES, TypedBeam
from structxl.templates.beams.steps import MOVEMENT
from structxl.templates.lookups import Stack, both, equal, is_blank, is_one_of, number, word
from structxl.working.content import Step, Table
from structxl.working.expressions import (
    Condition,
    Num,
    Text,
    choose,
    constant,
    negation,
    total,
)
from structxl.working.quantities import COUNT, FORCE, INTENSITY, LENGTH, MOMENT, RATIO

T = TypeVar("T")

_CYCLES_SHOWN = 8


@dataclass(frozen=True, eq=False)
class Support:
    name: Text
    kind: Text
    x: Num
    settlement: Num

    @property
    def can_turn(self) -> Condition:
        return is_one_of(self.kind, ("pin", "roller"))


@dataclass(frozen=True, eq=False)
class Span:
    name: Text
    L: Num
    EI: Num
    left: Support
    right: Support
    # EI/L, or 0 for an overhang, which gives its joint no stiffness.
    stiffness: Num


class Distribution:
    """Lists by member end run AB, BA, BC, CB and so on."""

    def __init__(self, typed: TypedBeam, accepted: Condition) -> None:
        self.steps: list[Step] = []
        self._beam(typed, accepted)
        self._loads(typed, accepted)
        self._fixed_end_moments()
        cycles = choose(accepted, choose(is_blank(typed.cycles), MOST_CYCLES, number(typed.cycles)), 1.0)
        self._distribute(cycles)

    def step(self, title: str) -> Step:
        self.steps.append(Step(title))
        return self.steps[-1]

    def _beam(self, typed: TypedBeam, accepted: Condition) -> None:
        step = self.step("The beam")
        step.note("An overhang gives its joint no stiffness. Where no EI is given, it is 1.")
        lengths = [choose(accepted, number(span.L), 0.0) for span in typed.spans]
        self.supports: list[Support] = []
        for k, joint in enumerate(typed.joints):
            exists = lengths[max(k - 1, 0)] > 0
            x = self.supports[-1].x + lengths[k - 1] if k else constant(0.0)
            name, kind = (choose(exists, text, "") for text in (JOINT_NAMES[k], word(joint.support)))
            self.supports.append(Support(name, kind, x, choose(exists, number(joint.settlement), 0.0)))
        self.spans: list[Span] = []
        for name, L, cells, (left, right) in zip(
            SPAN_NAMES, lengths, typed.spans, pairwise(self.supports), strict=True
        ):
            EI = choose(L > 0, choose(is_blank(cells.EI), 1.0, number(cells.EI)), 0.0)
            is_held = both(L > 0, *(negation(equal(end.kind, "free")) for end in (left, right)))
            self.spans.append(Span(choose(L > 0, name, ""), L, EI, left, right, choose(is_held, EI / L, 0.0)))
        table = step.table("Joint", "Support", ("x", LENGTH), ("Settlement", MOVEMENT))
        for support in self.supports:
            table.add(support.name, support.kind, support.x, support.settlement)
        table = step.table("Span", ("L", LENGTH), "EI", "EI/L")
        for span in self.spans:
            table.add(span.name, span.L, span.EI, span.stiffness)

    def _loads(self, typed: TypedBeam, accepted: Condition) -> None:
        step = self.step("Each load, with both ends of its span fixed")
        step.formula(f"Point load: {SYMBOLS['point']}.   Couple: {SYMBOLS['moment']}.")
        step.formula(
            f"Distributed, from w₁ at a to w₂ at b: {SYMBOLS['partial']}; on a whole span, {SYMBOLS['udl']}."
        )
        table = step.table(
            *("Type", ("Span number", COUNT), ("L", LENGTH), ("P", FORCE), ("M", MOMENT)),
            *(("w₁", INTENSITY), ("w₂", INTENSITY), ("a", LENGTH), ("b", LENGTH), ("Total W", FORCE)),
            *(("About left end", MOMENT), ("FEM left", MOMENT), ("FEM right", MOMENT)),
        )
        starts = Stack([support.x for support in self.supports])
        self.loads: list[PlacedLoad] = []
        for cells, span_number, length in zip(
            typed.loads, typed.span_numbers, typed.loaded_lengths, strict=True
        ):
            kind = choose(accepted, word(cells.type), "")
            span, L = choose(equal(kind, ""), MOST_SPANS + 1, span_number), choose(accepted, length, 0.0)
            load = Load.of(cells, kind, L)
            self.loads.append(PlacedLoad(load, span, starts.at(span), L))
            sizes = (load.P, load.M, load.w1, load.w2, load.a, load.b)
            table.add(kind, span, L, *sizes, load.resultant, load.moment_about_start, *load.fixed_end_moments)

    def _fixed_end_moments(self) -> None:
        step = self.step("Fixed-end moments of each span")
        step.formula("FEM = Σ from the loads − 6EIΔ/L², where the right end sinks Δ below the left.")
        step.note("An overhang's moment is found by statics, and is nothing at its tip.")
        table = step.table(
            *("Span", ("ΣW", FORCE), ("About left end", MOMENT), ("Σ left", MOMENT), ("Σ right", MOMENT)),
            *(("−6EIΔ/L²", MOMENT), ("FEM left", MOMENT), ("FEM right", MOMENT)),
        )
        numbers = Stack([each.span for each in self.loads])
        rows = [(load.resultant, load.moment_about_start, *load.fixed_end_moments) for load, *_ in self.loads]
        columns = [Stack(column) for column in zip(*rows, strict=True)]
        self.totals: list[tuple[Num, Num]] = []
        self.fem: list[Num] = []
        for k, span in enumerate(self.spans, 1):
            W, about_left, left, right = (column.total_where(numbers, k) for column in columns)
            is_held = span.stiffness > 0
            sinking = span.right.settlement - span.left.settlement
            settling = choose(is_held, fixed_end.settlement(span.EI, span.L, sinking)[0], 0.0)
            fem = [
                choose(is_held, left + settling, choose(equal(span.right.kind, "free"), -about_left, 0.0)),
                choose(
                    is_held,
                    right + settling,
                    choose(equal(span.left.kind, "free"), W * span.L - about_left, 0.0),
                ),
            ]
            table.add(span.name, W, about_left, left, right, settling, *fem)
            self.totals.append((W, about_left))
            self.fem += fem

    def _distribute(self, cycles: Num) -> None:
        step = self.step("Moment distribution")
        step.formula(
            "K = 4EI/L, carrying over ½; or 3EI/L, carrying none, where the far end is the last pin."
        )
        step.formula(
            "DF = K/ΣK.   Balance = −DF × the joint's unbalanced moment. The table ends on a balance row."
        )
        step.line("Cycles", cycles, COUNT)
        table = step.table(*[("", MOMENT)] * (2 * MOST_SPANS + 1))
        names = [
            choose(span.L > 0, name[::way], "")
            for span, name in zip(self.spans, SPAN_NAMES, strict=True)
            for way in (1, -1)
        ]
        table.add("End", *names, style="heading")
        factors, carry_overs = self._factors(table)
        table.add("FEM", *self.fem, unit=MOMENT)
        rows: list[list[Num]] = []
        unbalanced = self.fem
        for cycle in range(1, MOST_CYCLES + 1):
            balance = [-factor * total(_at_joint(unbalanced, end)) for end, factor in enumerate(factors)]
            is_late = cycle > _CYCLES_SHOWN
            if rows:
                table.add(f"Carry-over {cycle - 1}", *unbalanced, folded=is_late)
            table.add(f"Balance {cycle}", *balance, style="rule", folded=is_late)
            rows += [unbalanced, balance]
            unbalanced = [
                choose(cycles > cycle, carry_overs[_far(end)] * balance[_far(end)], 0.0)
                for end in range(len(balance))
            ]
        columns = list(zip(*rows, strict=True))
        later = [total(column[2 * _CYCLES_SHOWN :]) for column in columns]
        table.add(f"Cycles {_CYCLES_SHOWN + 1} to {MOST_CYCLES}", *later)
        self.moments = [
            total(column[: 2 * _CYCLES_SHOWN]) + rest for column, rest in zip(columns, later, strict=True)
        ]
        table.add("Final", *self.moments, style="total", unit=MOMENT)
        self.left_out = [
            carry_overs[_far(end)] * Stack(columns[_far(end)][1:]).at(2 * cycles - 1)
            for end in range(len(columns))
        ]
        table.add("Carry-over left out", *self.left_out)

    def _factors(self, table: Table) -> tuple[list[Num], list[Num]]:
        """The distribution factors, and the share of each end's balance that is carried to its far end."""
        stiffness = [span.stiffness for span in self.spans for _ in range(2)]
        supports = [support for span in self.spans for support in (span.left, span.right)]
        ends = range(len(supports))
        carry_overs = []
        for end in ends:
            beyond = [
                equal(stiffness[other], 0) for other in _at_joint(ends, _far(end)) if other != _far(end)
            ]
            is_last_pin = both(supports[_far(end)].can_turn, *beyond)
            carry_overs.append(choose(both(stiffness[end] > 0, negation(is_last_pin)), 0.5, 0.0))
        K = [choose(share > 0, 4.0, 3.0) * each for share, each in zip(carry_overs, stiffness, strict=True)]
        factors = [choose(supports[end].can_turn, K[end] / total(_at_joint(K, end)), 0.0) for end in ends]
        for label, row in (("Carry-over factor", carry_overs), ("K", K)):
            table.add(label, *row, unit=RATIO)
        table.add("DF", *factors, style="rule", unit=RATIO)
        return factors, carry_overs


def _far(end: int) -> int:
    return end ^ 1


def _at_joint(by_end: Sequence[T], end: int) -> Sequence[T]:
    """The one or two entries at the same joint as `end`."""
    return at_joint(by_end, (end + 1) // 2)


def at_joint(by_end: Sequence[T], joint: int) -> Sequence[T]:
    return by_end[max(2 * joint - 1, 0) : 2 * joint + 1]
