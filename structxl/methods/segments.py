"""A member cut wherever its loading changes, with N(x) and M(x) on each piece. x runs from its start."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from structxl.methods.live import Member
from structxl.methods.polynomial import Polynomial
from structxl.methods.span_loads import Couple, DistributedLoad, SpanLoad
from structxl.model.model import SAME_PLACE
from structxl.working.draft import Draft
from structxl.working.expressions import Condition, Num, choose, is_zero, minimum, size, value_of


@dataclass(frozen=True, eq=False)
class Segment:
    start: Num
    end: Num
    N: Polynomial
    M: Polynomial


def places_of(loads: Sequence[SpanLoad]) -> list[Num]:
    return [*(load.a for load in loads), *(load.b for load in loads if isinstance(load, DistributedLoad))]


def cut_places(
    draft: Draft, member: Member, loads: Sequence[SpanLoad], extra: Sequence[Num] = ()
) -> list[Num]:
    """0, L and every load's place between them, in order. The sheet turns stale if an edit reorders them."""
    near = 2 * SAME_PLACE * member.L
    cuts: list[Num] = [0.0]
    for place in sorted([*extra, *places_of(loads)], key=value_of):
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


def sorting_cuts(places: Sequence[Num], L: Num) -> list[Num]:
    """Cuts that a sheet puts in order itself. Places that coincide leave spare cuts at L."""
    cuts: list[Num] = [0.0]
    for _ in places:
        cuts.append(minimum([*(choose(place > cuts[-1], place, L) for place in places), L]))
    return [*cuts, L]


def segments(
    cuts: Sequence[Num], loads: Sequence[SpanLoad], N: Num, V: Num, M: Num, *, are_sorting: bool = False
) -> list[Segment]:
    """N, V and M are what the joint applies to the member's start, before any load that stands at x = 0.

    With `are_sorting`, for `sorting_cuts`, the sheet also decides which loads each segment has passed.
    """

    def is_passed(place: Num, start: Num, end: Num) -> Condition:
        if not are_sorting:
            return bool(value_of(place) <= (value_of(start) + value_of(end)) / 2)
        return is_zero(place) or (place is not cuts[-1] and place <= start)

    found = []
    for start, end in pairwise(cuts):
        axial, moment = Polynomial((N,)), Polynomial((M, V))
        for load in loads:
            has_begun = is_passed(load.a, start, end)
            if has_begun is not False:
                has_ended = not isinstance(load, DistributedLoad) or is_passed(load.b, start, end)
                pull, bending = _effects(load, has_ended)
                axial += _chosen(has_begun, pull, Polynomial())
                moment += _chosen(has_begun, bending, Polynomial())
        found.append(Segment(start, end, axial, moment))
    return found


def _effects(load: SpanLoad, has_ended: Condition) -> tuple[Polynomial, Polynomial]:
    """What a load that has begun adds to N(x) and M(x)."""
    if isinstance(load, Couple):
        return Polynomial(), Polynomial((load.M,))
    passed, leverage = Polynomial((load.resultant,)), Polynomial((-load.first_moment, load.resultant))
    if isinstance(load, DistributedLoad) and has_ended is not True:
        so_far = _integral_from(load.intensity, load.a)
        passed = _chosen(has_ended, passed, so_far)
        leverage = _chosen(has_ended, leverage, _integral_from(so_far, load.a))
    return passed * -load.along, leverage * -load.across


def _chosen(condition: Condition, one: Polynomial, other: Polynomial) -> Polynomial:
    pairs = zip_longest(one.coefficients, other.coefficients, fillvalue=0.0)
    return Polynomial(tuple(0.0 if is_zero(p) and is_zero(q) else choose(condition, p, q) for p, q in pairs))


def _integral_from(rate: Polynomial, a: Num) -> Polynomial:
    return rate.antiderivative(-rate.antiderivative()(a))
