"""The two sets of forces that virtual work multiplies together."""

from dataclasses import dataclass

from structxl.methods.live import LiveModel, Loading, Member
from structxl.methods.segments import Segment, cut_places, segments
from structxl.methods.statics import Forces, Statics
from structxl.methods.virtual_work.subjects import Subject
from structxl.methods.work.units import PerUnit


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

    def segments_of(self, member: Member) -> list[tuple[Segment, Segment]]:
        """The real and the virtual forces, cut at the same places."""
        loads, unit_loads = self.live.loading.on(member), self.unit_loading.on(member)
        cuts = cut_places(self.live.draft, member, [*loads, *unit_loads])
        real = segments(cuts, loads, *self.real.start(member))
        virtual = segments(cuts, unit_loads, *self.virtual.start(member))
        return list(zip(real, virtual, strict=True))
