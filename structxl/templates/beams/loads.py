"""A row of the loads table: what is typed, what is wrong with it, and the load that it stands for."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from structxl.methods.fixed_end import EndMoments
from structxl.methods.span_loads import Couple, DistributedLoad, PointLoad, SpanLoad
from structxl.model.model import SAME_PLACE
from structxl.templates.lookups import (
    Faults,
    both,
    equal,
    is_blank,
    is_given,
    is_not_number,
    is_one_of,
    number,
    typed,
    word,
)
from structxl.working.expressions import Condition, Expr, Input, Num, Text, choose, minimum, negation

TYPES = ("point", "udl", "linear", "moment")
# A shorter load would rise so steeply that its round-off showed further along the beam.
_SHORTEST_LOAD = 1e-6

SYMBOLS = {
    "point": PointLoad.symbols,
    "moment": Couple.symbols,
    **{
        kind: DistributedLoad("", 0.0, w2, 0.0, 1.0, covers_member).symbols
        for kind, w2, covers_member in (("udl", 0.0, True), ("linear", 1.0, True), ("partial", 0.0, False))
    },
}


class TypedLoad(NamedTuple):
    type: Input
    value: Input
    value2: Input
    a: Input
    b: Input

    @classmethod
    def in_row(cls, row: int, example: Sequence[Any]) -> "TypedLoad":
        cells = [*example, *[None] * len(cls._fields)]
        return cls(*(typed("loads", row, name, cell) for name, cell in zip(cls._fields, cells, strict=False)))

    @property
    def is_empty(self) -> Condition:
        return both(*map(is_blank, self))

    def faults(self, L: Num) -> Faults:
        kind = word(self.type)
        is_linear, is_spread = equal(kind, "linear"), is_one_of(kind, ("udl", "linear"))
        a, b = number(self.a), choose(is_blank(self.b), L, number(self.b))
        reach = L * (1 + SAME_PLACE)
        yield negation(is_one_of(kind, TYPES)), "The type must be point, udl, linear or moment."
        yield is_not_number(self.value), "The value must be a number."
        yield both(is_linear, is_not_number(self.value2)), "A linear load needs a number for value2."
        yield both(negation(is_linear), is_given(self.value2)), "Only a linear load has value2: clear it."
        yield both(negation(is_spread), is_blank(self.a)), "Give a, the distance from the span's left end."
        yield both(negation(is_spread), is_given(self.b)), "Only a udl or linear load has b: clear it."
        for name, cell, place in (("a", self.a, a), ("b", self.b, b)):
            yield both(is_given(cell), is_not_number(cell)), f"{name} must be a number."
            yield negation(both(place >= 0, place <= reach)), f"{name} is off the span: give 0 to L."
        yield both(is_spread, b - a < L * _SHORTEST_LOAD), "b must exceed a: both are from the left end."


@dataclass(frozen=True, eq=False)
class Load:
    """Whichever of the kinds its row names. With no row, or refused inputs, it is nothing."""

    kind: Text
    P: Num
    M: Num
    w1: Num
    w2: Num
    a: Num
    b: Num
    resultant: Num
    moment_about_start: Num
    fixed_end_moments: EndMoments

    @classmethod
    def of(cls, cells: TypedLoad, kind: Expr, L: Num) -> "Load":
        """`kind` is blank where there is no load."""
        is_none, is_point, is_couple = (equal(kind, each) for each in ("", "point", "moment"))
        is_spread = is_one_of(kind, ("udl", "linear"))
        value = number(cells.value)
        P, M, w1 = (choose(condition, value, 0.0) for condition in (is_point, is_couple, is_spread))
        w2 = choose(equal(kind, "linear"), number(cells.value2), w1)
        a = choose(is_none, 0.0, minimum([number(cells.a), L]))
        b = choose(is_spread, choose(is_blank(cells.b), L, minimum([number(cells.b), L])), a)
        kinds: list[SpanLoad] = [
            PointLoad("", P, a),
            Couple("", M, a),
            DistributedLoad("", w1, w2, a, b, False),
        ]

        def by_kind(point: Num, couple: Num, spread: Num) -> Num:
            return choose(is_none, 0.0, choose(is_point, point, choose(is_couple, couple, spread)))

        left, right = zip(*(each.fixed_end_moments(L) for each in kinds), strict=True)
        resultant = by_kind(*(each.resultant for each in kinds))
        moment = by_kind(*(each.moment_about_start for each in kinds))
        return cls(kind, P, M, w1, w2, a, b, resultant, moment, (by_kind(*left), by_kind(*right)))
