"""A member cut wherever its loading changes, with N(x) and M(x) on each piece. x runs from its start."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest
from typing import NamedTuple

from structxl.methods.live import Member
from structxl.methods.polynomial import Polynomial
from structxl.methods.span_loads import Couple, DistributedLoad, SpanLoad
from structxl.model.model import SAME_PLACE
from structxl.working.content import Step
from structxl.working.draft import Draft
from structxl.working.expressions import Condition, Num, any_of, choose, is_zero, minimum, size, value_of

# The formulas that sort a member's loads grow as the square of their number.
_MOST_PLACES_SORTED = 10


@dataclass(frozen=True, eq=False)
class Segment:
    start: Num
    end: Num
    N: Polynomial
    M: Polynomial
    is_spare: bool  # it has no length, until an edit parts two places that coincide

    @property
    def length(self) -> Num:
        return self.end - self.start


class Cuts(NamedTuple):
    places: list[Num]  # from 0 to L
    are_sorting: bool  # the sheet puts them in order itself, and decides which loads each has passed


def places_of(loads: Sequence[SpanLoad]) -> list[Num]:
    return [*(load.a for load in loads), *(load.b for load in loads if isinstance(load, DistributedLoad))]


def cuts_of(draft: Draft, member: Member, loads: Sequence[SpanLoad], extra: Sequence[Num] = ()) -> Cuts:
    """At the loads and the `extra` places. The sheet sorts them if an edit could change their order."""
    every = [*extra, *places_of(loads)]
    places = [each for each in dict.fromkeys(every) if not is_zero(each) and each is not member.L]
    is_settled = not places or (len(places) == 1 and 0 < value_of(places[0]) < 0.999 * value_of(member.L))
    if is_settled or len(places) > _MOST_PLACES_SORTED:
        return Cuts(_fixed_cuts(draft, member, places), are_sorting=False)
    return Cuts(_sorting_cuts(places, member.L), are_sorting=True)


def segments(cuts: Cuts, loads: Sequence[SpanLoad], N: Num, V: Num, M: Num) -> list[Segment]:
    """N, V and M are what the joint applies to the member's start, before any load that stands at x = 0."""
    L = cuts.places[-1]

    def is_passed(place: Num, start: Num, end: Num) -> Condition:
        if not cuts.are_sorting:
            return bool(value_of(place) <= (value_of(start) + value_of(end)) / 2)
        return is_zero(place) or (place is not L and place <= start)

    found = []
    for start, end in pairwise(cuts.places):
        axial, moment = Polynomial((N,)), Polynomial((M, V))
        for load in loads:
            has_begun = is_passed(load.a, start, end)
            if has_begun is not False:
                has_ended = not isinstance(load, DistributedLoad) or is_passed(load.b, start, end)
                pull, bending = _effects(load, has_ended)
                axial += _chosen(has_begun, pull, Polynomial())
                moment += _chosen(has_begun, bending, Polynomial())
        found.append(Segment(start, end, axial, moment, not value_of(_is_real(end - start, L))))
    return found


def segment_names(member: str, pieces: Sequence[Segment]) -> list[str]:
    """'AB (1)', 'AB (2)', with the spares numbered last; or just 'AB' for the only one in use."""
    spare = [piece.is_spare for piece in pieces]
    order = sorted(range(len(pieces)), key=spare.__getitem__)
    is_whole = spare.count(False) == 1
    return [
        member if is_whole and not spare[k] else f"{member} ({order.index(k) + 1})"
        for k in range(len(pieces))
    ]


def note_spares(step: Step, lengths: Iterable[tuple[Member, Num]]) -> None:
    """Blank, until an edit gives one of these spare segments a length."""
    note_hidden_rows(step, "a new segment", [_is_real(length, member.L) for member, length in lengths])


def note_hidden_rows(step: Step, what: str, are_in_use: Sequence[Condition]) -> None:
    if are_in_use:
        words = f"An edit has made {what}. The results include it: unhide the grouped rows to see it."
        step.note(choose(any_of(are_in_use), words, ""))


def _is_real(length: Num, L: Num) -> Condition:
    return length > 2 * SAME_PLACE * L


def _fixed_cuts(draft: Draft, member: Member, places: Sequence[Num]) -> list[Num]:
    """In their present order. The sheet turns stale if an edit changes it."""
    near = 2 * SAME_PLACE * member.L
    cuts: list[Num] = [0.0]
    for place in sorted(places, key=value_of):
        if abs(value_of(member.L - place)) <= value_of(near):
            draft.holds(size(member.L - place) <= near)
        elif value_of(place - cuts[-1]) > value_of(near):
            draft.holds(place >= cuts[-1])
            cuts.append(place)
        else:
            draft.holds(size(place - cuts[-1]) <= near)
    draft.holds(cuts[-1] <= member.L)
    return [*cuts, member.L]


def _sorting_cuts(places: Sequence[Num], L: Num) -> list[Num]:
    """Each is the nearest place beyond the last. Places that coincide leave spare cuts at L."""
    cuts: list[Num] = [0.0]
    for _ in places:
        cuts.append(minimum([*(choose(place > cuts[-1], place, L) for place in places), L]))
    return [*cuts, L]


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
