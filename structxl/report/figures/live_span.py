"""Shear, moment and deflection along one member, as formulas of its end moments and loads.

Macaulay's brackets are used, so that an edit may move loads past one another.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from structxl.methods.live import Loading, Member
from structxl.methods.span_loads import Couple, PointLoad, SpanLoad
from structxl.model.model import SAME_PLACE
from structxl.working.expressions import Expr, Num, choose, is_zero, maximum, minimum, size, sqrt, total
from structxl.working.lookups import greatest, in_order, least

Rows = list[Sequence[Num]]

# Each side of a jump is read this share of the length away from it.
_BESIDE = 2 * SAME_PLACE
_REFINEMENTS = 3


class Point(NamedTuple):
    x: Num
    value: Num


class Curve(NamedTuple):
    places: Sequence[Num]
    values: Sequence[Num]
    highest: Point
    lowest: Point


class _Bracket(NamedTuple):
    """c·⟨x − a⟩ⁿ/n!, a term of M."""

    c: Num
    a: Num
    n: int


class LiveSpan:
    """Whatever several formulas share is added to `rows`, to be given cells."""

    def __init__(self, member: Member, loading: Loading, M_start: Num, M_end: Num, rows: Rows) -> None:
        self.member, self._rows = member, rows
        loads = [load for load in loading.on(member) if isinstance(load, Couple) or not is_zero(load.across)]
        L, self._EI, self._free_curvature = member.L, member.EI, loading.free_curvature(member)
        V_start = -(M_start + M_end + moment_about_end(member, loads)) / L
        brackets = [_Bracket(M_start, 0.0, 0), _Bracket(V_start, 0.0, 1)]
        brackets += [bracket for load in loads for bracket in _brackets(load, L)]
        self._brackets = [bracket for bracket in brackets if not is_zero(bracket.c)]
        self.is_curved = any(bracket.n > 1 for bracket in self._brackets)
        self._beside = L * _BESIDE
        self._last = L - self._beside
        rows += [(L, self._EI, self._free_curvature, self._beside, self._last), *self._brackets]

    def forces(self, divisions: int) -> tuple[Curve, Curve]:
        """V and M, at equal divisions and at every place where either can have an extreme."""
        places = self._ordered([*self._divided(divisions), *self._critical_places()])
        shears, moments = ([self._integral(x, order) for x in places] for order in (-1, 0))
        self._rows += zip(places, shears, moments, strict=True)
        return self._curve(places, shears), self._curve(places, moments)

    def end_slopes(self) -> tuple[Num, Num]:
        """Clockwise from the chord."""
        L = self.member.L
        drop = self._drop(L)
        slopes = -drop / L, self._turn(L) - drop / L
        self._rows.append((drop, *slopes))
        return slopes

    def deflection(self, start: Num, slope: Num, divisions: int) -> Curve:
        """From the deflection and slope at the start."""

        def value(x: Num) -> Num:
            return start + slope * x + self._drop(x)

        def levels_near(x: Num) -> list[Num]:
            """Where the slope's parabola at x is zero, the nearer last."""
            rates = slope + self._turn(x), -self._integral(x, 0) / self._EI - self._free_curvature
            self._rows.append(rates)
            return [self._inside(x + step) for step in self._roots(*rates, -self._integral(x, -1) / self._EI)]

        def towards_level(x: Num) -> Num:
            self._rows.append((closer := levels_near(x)[-1],))
            return closer

        # A small hump beside an end or a load could lie between two divisions.
        starts = dict.fromkeys(bracket.a for bracket in self._brackets if not is_zero(bracket.a))
        beside_loads = [self._inside(a + side) for a in starts for side in (-self._beside, self._beside)]
        self._rows += [(x,) for x in beside_loads]
        humps = [x for near in (self._beside, self._last, *beside_loads) for x in levels_near(near)]
        places = self._ordered([*self._divided(divisions), *humps])
        values = [value(x) for x in places]
        self._rows += zip(places, values, strict=True)
        rough = self._curve(places, values)
        highest = self._refined(rough.highest, 1, value, towards_level)
        return Curve(places, values, highest, self._refined(rough.lowest, -1, value, towards_level))

    def _refined(
        self, rough: Point, sense: int, value: Callable[[Num], Num], improve: Callable[[Num], Num]
    ) -> Point:
        x = rough.x
        for _ in range(_REFINEMENTS):
            x = improve(x)
        found = value(x)
        is_better = sense * found > sense * rough.value
        best = Point(choose(is_better, x, rough.x), choose(is_better, found, rough.value))
        self._rows.append((found, *best))
        return best

    def _curve(self, places: Sequence[Num], values: Sequence[Num]) -> Curve:
        peaks = [Point(found.pick(places), found.value) for found in (greatest(values), least(values))]
        self._rows += peaks
        return Curve(places, values, *peaks)

    def _divided(self, divisions: int) -> list[Num]:
        return [self._beside, *(self.member.L * k / divisions for k in range(1, divisions)), self._last]

    def _ordered(self, places: list[Num]) -> list[Num]:
        self._rows += [(x,) for x in places]
        return in_order(places)

    def _critical_places(self) -> Iterator[Num]:
        """Either side of each load's ends, and where V or the load is zero in the stretch that follows."""
        for a in dict.fromkeys([0.0, *(bracket.a for bracket in self._brackets)]):
            after = self._beside if is_zero(a) else self._inside(a + self._beside)
            if not is_zero(a):
                yield from (self._inside(a - self._beside), after)
            if self.is_curved:
                V, rate, bend = (self._integral(after, order) for order in (-1, -2, -3))
                self._rows.append((V, rate))
                steps = self._roots(V, rate, bend) + ([] if is_zero(bend) else [_ratio(-rate, bend)])
                yield from (self._inside(after + step) for step in steps)

    def _roots(self, c: Num, b: Num, a: Num) -> list[Num]:
        """Of c + bt + at²/2, in a form that survives a vanishing a. Any number, where there is none."""
        if is_zero(a):
            return [_ratio(-c, b)]
        root = sqrt(maximum([b**2 - 2 * c * a, 0.0]))
        self._rows.append((a, root, q := -(b + choose(b < 0, -root, root))))
        return [_ratio(q, a), _ratio(2 * c, q)]

    def _inside(self, x: Num) -> Num:
        return maximum([self._beside, minimum([x, self._last])])

    def _turn(self, x: Num) -> Num:
        """The change of slope since the start."""
        return -self._integral(x, 1) / self._EI - self._free_curvature * x

    def _drop(self, x: Num) -> Num:
        """From the tangent at the start."""
        return -self._integral(x, 2) / self._EI - self._free_curvature * x**2 / 2

    def _integral(self, x: Num, order: int) -> Num:
        """M, integrated so many times; differentiated, if the order is negative."""
        terms = []
        for c, a, n in self._brackets:
            if (power := n + order) >= 0:
                term = c * (x - a) ** power / math.factorial(power)
                terms.append(term if is_zero(a) else choose(x > a, term, 0.0))
        return total(terms)


def moment_about_end(member: Member, loads: Sequence[SpanLoad]) -> Num:
    """Clockwise."""
    return total(load.moment_about_start - load.resultant * load.across * member.L for load in loads)


def _brackets(load: SpanLoad, L: Num) -> list[_Bracket]:
    if isinstance(load, Couple):
        return [_Bracket(load.M, load.a, 0)]
    if isinstance(load, PointLoad):
        return [_Bracket(-load.P * load.across, load.a, 1)]
    gradient = (load.w2 - load.w1) / (load.b - load.a) * load.across
    begins = [_Bracket(-load.w1 * load.across, load.a, 2), _Bracket(-gradient, load.a, 3)]
    stops = [_Bracket(load.w2 * load.across, load.b, 2), _Bracket(gradient, load.b, 3)]
    return begins if load.b is L else begins + stops


def _ratio(top: Num, bottom: Num) -> Num:
    if not isinstance(bottom, Expr):
        return top / bottom if bottom else 0.0
    return choose(size(bottom) > 0, top / bottom, 0.0)
