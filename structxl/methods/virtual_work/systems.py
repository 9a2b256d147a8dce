"""The two sets of forces that virtual work multiplies together."""

from dataclasses import dataclass
from typing import NamedTuple

from structxl.methods.live import LiveModel, Loading, Member
from structxl.methods.segments import Segment, cuts_of, segment_names, segments
from structxl.methods.statics import Forces, Statics
from structxl.methods.virtual_work.subjects import Subject
from structxl.methods.work.units import PerUnit


class Length(NamedTuple):
    """A segment of a member."""

    member: Member
    name: str
    real: Segment
    virtual: Segment

    @property
    def is_spare(self) -> bool:
        return self.real.is_spare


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
        cuts = cuts_of(self.live.draft, member, [*loads, *unit_loads])
        real = segments(cuts, loads, *self.real.start(member))
        virtual = segments(cuts, unit_loads, *self.virtual.start(member))
        names = segment_names(member.name, real)
        return [Length(member, *each) for each in zip(names, real, virtual, strict=True)]
