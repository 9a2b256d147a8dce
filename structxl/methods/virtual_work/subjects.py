"""What virtual work is asked to find: a movement or a rotation, of a joint or of a place on a member."""

from dataclasses import dataclass, replace
from typing import TypeAlias

from structxl.analysis.results import DISPLACEMENT_KEYS, Results
from structxl.methods.live import Loading, Member, Node, shares
from structxl.methods.span_loads import Couple, PointLoad, SpanLoad
from structxl.methods.statics.lines import tidy
from structxl.methods.statics.unknowns import SIDES
from structxl.methods.work.units import PerUnit
from structxl.model.vocabulary import GLOBAL_COMPONENTS, Direction
from structxl.working.expressions import Num, is_zero, value_of
from structxl.working.quantities import FORCE, MOMENT

TURNING = (Direction.CW, Direction.CCW)
_SENSES = {
    Direction.DOWN: "downwards",
    Direction.UP: "upwards",
    Direction.LEFT: "to the left",
    Direction.RIGHT: "to the right",
    Direction.NORMAL: "towards the right-hand face",
    Direction.AXIAL: "along the member",
    Direction.CW: "clockwise",
    Direction.CCW: "anticlockwise",
}


class _Directed:
    direction: Direction

    @property
    def sense(self) -> str:
        return _SENSES[self.direction]

    @property
    def units(self) -> PerUnit:
        return PerUnit.of(MOMENT if self.direction in TURNING else FORCE)


@dataclass(frozen=True, eq=False)
class AtJoint(_Directed):
    node: Node
    direction: Direction

    @property
    def name(self) -> str:
        return self.node.name

    @property
    def place(self) -> str:
        return self.node.name

    @property
    def component(self) -> tuple[str, float]:
        """The joint's displacement that this is, as in `to_dict`, and the sign between the two."""
        parts = GLOBAL_COMPONENTS[self.direction]
        column = int(abs(parts).argmax())
        return DISPLACEMENT_KEYS[column], float(parts[column])

    def unit_loading(self) -> Loading:
        x, y, turn = GLOBAL_COMPONENTS[self.direction].tolist()
        return Loading(joint_forces={self.node: (x, y, turn)})

    def read_exact(self, results: Results) -> float:
        key, sign = self.component
        return sign * float(results.displacements[self.node.index, DISPLACEMENT_KEYS.index(key)])


@dataclass(frozen=True, eq=False)
class OnMember(_Directed):
    member: Member
    at: Num
    direction: Direction
    symbol: str = "x1"  # for the distance `at`
    is_chosen: bool = False  # as the place that deflects most, rather than named by the user

    @property
    def side(self) -> int | None:
        """0 or 1 if it is at the member's start or end whatever the inputs."""
        return 0 if is_zero(self.at) else 1 if self.at is self.member.L else None

    @property
    def name(self) -> str:
        return f"{self.member.name}.{self.symbol if self.side is None else SIDES[self.side]}"

    @property
    def place(self) -> str:
        where = self.symbol if self.side is None else self.member.ends[self.side].name
        return f"{where} on {self.member.name}"

    def unit_loading(self) -> Loading:
        member, turn = self.member, float(GLOBAL_COMPONENTS[self.direction, 2])
        across, along = self._shares
        if not member.is_truss:
            load = (
                Couple("unit couple", turn, self.at)
                if turn
                else PointLoad("unit load", 1.0, self.at, across, along)
            )
            return Loading(span_loads={member: [load]})
        # A bar stays straight, so whatever acts across it may act on its two joints instead.
        at_end = across * (self.at / member.L) + turn / member.L
        forces = {
            node: (size * member.sin, -size * member.cos, 0.0)
            for node, size in zip(member.ends, (across - at_end, at_end), strict=True)
        }
        pull: list[SpanLoad] = [] if is_zero(along) else [PointLoad("unit load", 1.0, self.at, 0.0, along)]
        return Loading(joint_forces=dict(forces), span_loads={member: pull})

    @property
    def _shares(self) -> tuple[Num, Num]:
        across, along = shares(replace(self.member, is_truss=False), self.direction)
        return tidy(across), tidy(along)

    def read_exact(self, results: Results) -> float:
        diagrams, x = results.member(self.member.name), float(value_of(self.at))
        if self.direction in TURNING:
            return float(GLOBAL_COMPONENTS[self.direction, 2]) * diagrams.slope(x)
        across, along = map(value_of, self._shares)
        return across * diagrams.deflection(x) + along * diagrams.axial_displacement(x)


Subject: TypeAlias = AtJoint | OnMember


def described(subject: Subject) -> str:
    """'Movement at C, downwards'."""
    kind = "Rotation" if subject.direction in TURNING else "Movement"
    return f"{kind} at {subject.place}, {subject.sense}"
