"""A member cut wherever its loading changes, with N(x) and M(x) on each piece. x runs from its start."""

from collections.abc import Sequence
from dataclasses import dataclass

from structxl.methods.live import Member
from structxl.methods.polynomial import Polynomial
from structxl.methods.span_loads import Couple, DistributedLoad, SpanLoad
from structxl.model.model import SAME_PLACE
from structxl.working.draft import Draft
from structxl.working.expressions import Num, size, value_of


@dataclass(frozen=True, eq=False)
class Segment:
    start: Num
    end: Num
    N: Polynomial
    M: Polynomial


def cut_places(
    draft: Draft, member: Member, loads: Sequence[SpanLoad], extra: Sequence[Num] = ()
) -> list[Num]:
    """0, L and every load's place between them, in order. The sheet turns stale if an edit reorders them."""
    places = [
        *extra,
        *(load.a for load in loads),
        *(load.b for load in loads if isinstance(load, DistributedLoad)),
    ]
    near = 2 * SAME_PLACE * member.L
    cuts: list[Num] = [0.0]
    for place in sorted(places, key=value_of):
        if abs(value_of(member.L - place)) <= value_of(near):
            if place is not member.L:
                draft.holds(size(member.L - place) <= near)
        elif value_of(place - cuts[-1]) > value_of(near):
            draft.holds(place >= cuts[-1])
            cuts.append(place)
        else:
            draft.holds(size(place - cuts[-1]) <= near)
    draft.holds(cuts[-1] <= member.L)
    return [*cuts, member.L]


def segments(cuts: Sequence[Num], loads: Sequence[SpanLoad], N: Num, V: Num, M: Num) -> list[Segment]:
    """N, V and M are what the joint applies to the member's start, before any load that stands at x = 0."""
    found = []
    for start, end in zip(cuts, cuts[1:], strict=False):
        middle = (value_of(start) + value_of(end)) / 2
        axial, moment = Polynomial((N,)), Polynomial((M, V))
        for load in loads:
            if value_of(load.a) > middle:
                continue
            if isinstance(load, Couple):
                moment += Polynomial((load.M,))
                continue
            if isinstance(load, DistributedLoad) and value_of(load.b) > middle:
                passed = _integral_from(load.intensity, load.a)
                leverage = _integral_from(passed, load.a)
            else:
                passed, leverage = (
                    Polynomial((load.resultant,)),
                    Polynomial((-load.first_moment, load.resultant)),
                )
            axial += passed * -load.along
            moment += leverage * -load.across
        found.append(Segment(start, end, axial, moment))
    return found


def _integral_from(rate: Polynomial, a: Num) -> Polynomial:
    return rate.antiderivative(-rate.antiderivative()(a))
