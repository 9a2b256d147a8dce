"""The two sets of forces that virtual work multiplies together."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from structxl.methods.live import LiveModel, Loading, Member
from structxl.methods.segments import Segment, cut_places, places_of, segments, sorting_cuts
from structxl.methods.span_loads import SpanLoad
from structxl.methods.statics import Forces, Statics
from structxl.methods.virtual_work.subjects import Subject
from structxl.methods.work.units import PerUnit
from structxl.model.model import SAME_PLACE
from structxl.working.content import Step
from structxl.working.expressions import Num, any_of, choose, is_zero, value_of

# The formulas that sort a member's loads grow as the square of their number.
_MOST_PLACES_SORTED = 10


class Length(NamedTuple):
    """A segment of a member. A spare one has no length, until an edit parts two places that coincide."""

    member: Member
    name: str
    real: Segment
    virtual: Segment
    is_spare: bool


@dataclass(frozen=True, eq=False)
class Systems:
    statics: Statics
    real: Forces
    subject: Subject
    unit_loading: Loading
    virtual: Forces

    @property
    def live(self) -> LiveModel:
        return self.statics.live

    @property
    def units(self) -> PerUnit:
        return self.subject.units

    def lengths_of(self, member: Member) -> list[Length]:
        """The real and the virtual forces, cut at the same places."""
        loads, unit_loads = self.live.loading.on(member), self.unit_loading.on(member)
        cuts, are_sorting = self._cuts(member, [*loads, *unit_loads])
        real = segments(cuts, loads, *self.real.start(member), are_sorting=are_sorting)
        virtual = segments(cuts, unit_loads, *self.virtual.start(member), are_sorting=are_sorting)
        spare = [value_of(each.end - each.start) <= 2 * SAME_PLACE * value_of(member.L) for each in real]
        # Those in use are numbered first.
        order = sorted(range(len(real)), key=spare.__getitem__)
        is_whole = spare.count(False) == 1
        return [
            Length(
                member,
                member.name if is_whole and not spare[k] else f"{member.name} ({number})",
                real[k],
                virtual[k],
                spare[k],
            )
            for number, k in enumerate(order, 1)
        ]

    def _cuts(self, member: Member, loads: Sequence[SpanLoad]) -> tuple[list[Num], bool]:
        """Also whether the sheet sorts them, as it must if an edit could change their order or number."""
        places = [
            each for each in dict.fromkeys(places_of(loads)) if not is_zero(each) and each is not member.L
        ]
        is_settled = not places or (len(places) == 1 and 0 < value_of(places[0]) < 0.999 * value_of(member.L))
        if is_settled or len(places) > _MOST_PLACES_SORTED:
            return cut_places(self.live.draft, member, loads), False
        return sorting_cuts(places, member.L), True


def note_spares(step: Step, lengths: Sequence[Length]) -> None:
    """Blank, until an edit brings a hidden segment into use."""
    if spares := [each for each in lengths if each.is_spare]:
        opened = any_of(each.real.end - each.real.start > 2 * SAME_PLACE * each.member.L for each in spares)
        words = "An edit has made a new segment. It is in the sum: unhide the grouped rows to see it."
        step.note(choose(opened, words, ""))
