"""Members in the direction in which the working reads them: a beam's all from left to right."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from structxl.methods.live import Loading, Member, Node
from structxl.methods.span_loads import Couple, DistributedLoad, SpanLoad
from structxl.methods.statics import Forces
from structxl.working.expressions import Num, is_zero


@dataclass(frozen=True, eq=False)
class Run:
    """x runs from `ends[0]`, and everything here is signed as if the member were drawn that way."""

    member: Member
    is_reversed: bool
    ends: tuple[Node, Node]
    hinged: tuple[bool, ...]
    cos: Num
    sin: Num
    loads: Sequence[SpanLoad]
    curvature: Num  # from a temperature gradient

    @classmethod
    def of(cls, member: Member, loading: Loading, *, is_reversed: bool) -> "Run":
        loads, curvature = loading.on(member), loading.free_curvature(member)
        if not is_reversed:
            return cls(member, False, member.ends, member.hinged, member.cos, member.sin, loads, curvature)
        ends, loads = (member.end, member.start), [_mirrored(load, member.L) for load in loads]
        return cls(member, True, ends, member.hinged[::-1], -member.cos, -member.sin, loads, -curvature)

    @property
    def name(self) -> str:
        return self.member.name

    @property
    def L(self) -> Num:
        return self.member.L

    @property
    def EI(self) -> Num:
        return self.member.EI

    def first_shear(self, forces: Forces) -> Num:
        """V at x = 0, before any load that stands there."""
        return (forces.end if self.is_reversed else forces.start)(self.member)[1]

    def first_moment(self, forces: Forces) -> Num:
        return (forces.end if self.is_reversed else forces.start)(self.member)[2]

    def last_moment(self, forces: Forces) -> Num:
        """M at x = L, past any couple that stands there."""
        return -(forces.start if self.is_reversed else forces.end)(self.member)[2]


def across_only(loading: Loading) -> Loading:
    """Without what acts along a level beam, and so does not bend it."""
    return Loading(
        joint_forces={node: (0.0, y, turn) for node, (_, y, turn) in loading.joint_forces.items()},
        span_loads={
            member: [load for load in loads if is_zero(load.along)]
            for member, loads in loading.span_loads.items()
        },
        settlements=loading.settlements,
        gradient=loading.gradient,
    )


def _mirrored(load: SpanLoad, L: Num) -> SpanLoad:
    if isinstance(load, Couple):
        return replace(load, a=L - load.a)
    if isinstance(load, DistributedLoad):
        load = replace(load, w1=load.w2, w2=load.w1, a=L - load.b, b=L - load.a)
    else:
        load = replace(load, a=L - load.a)
    return replace(load, across=-load.across, along=-load.along)
