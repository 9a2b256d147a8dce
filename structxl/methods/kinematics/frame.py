"""A structure sorted into the parts that the displacement methods treat differently."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Annotated, NamedTuple

from structxl.methods.live import NOTHING, LiveModel, Member, Node
from structxl.working.expressions import Num, is_zero, total, value_of
from structxl.working.quantities import RATIO

Pair = tuple[Num, Num]  # x and y, or start and end
Movement = Mapping[Node, Pair]  # of the joints that move
Push = tuple[Node, Num, Pair]  # on a joint: an amount and its direction
Modified = Annotated[bool, "Use the modified stiffness 3EI/L for a member that ends at a pin"]

NO_PAIR: Pair = (0.0, 0.0)


class Factors(NamedTuple):
    """The multiples of EI/L by which θ here, θ at the far end and −δ/L add to the moment at an end."""

    near: int
    far: int
    sway: int


class Role(Enum):
    """How the moment at an end is found. Each value is the word that a table shows."""

    STIFF = "rigid"
    SPRING = "spring"
    HINGE = "hinge"
    PIN = "pin"
    ARM = "overhang"


@dataclass(frozen=True, eq=False)
class End:
    """A member's end, or a rotational spring, which shares a joint's moment just as a member does."""

    name: str
    node: Node
    role: Role
    member: Member | None = None


@dataclass(frozen=True, eq=False)
class Arm:
    """A member of an overhang or cantilever. Its `tip` is the end further from the supports."""

    member: Member
    root: End
    tip: End

    @property
    def outward(self) -> float:
        return 1.0 if self.tip.node is self.member.end else -1.0


@dataclass(frozen=True, eq=False)
class Tie:
    """A truss bar or a translational spring, which resists sway by stretching."""

    name: str
    stiffness: Num
    pulls: tuple[tuple[Node, Pair], ...]  # its stretch for a unit movement of each joint, in x and in y
    free_stretch: Num
    bar: Member | None = None

    def stretch(self, movement: Movement) -> Num:
        return round_off_removed(total(dot(movement.get(node, NO_PAIR), pull) for node, pull in self.pulls))


class Frame:
    """With `modified`, a member's end that alone resists the turning of its joint is an end pin."""

    def __init__(self, live: LiveModel, modified: bool) -> None:
        self.live, self.draft, self.loading = live, live.draft, live.loading
        if modified:
            self.draft.record_choice("modified", ["yes"])
        tips = _tips(live)
        outboard = {member.ends[side] for member, side in tips.items()}
        nodes = sorted(live.nodes, key=lambda node: value_of(node.x)) if live.model.is_beam else live.nodes
        self.joints = [node for node in nodes if node not in outboard]
        self.bars = [member for member in live.members if member.is_truss]
        self.members = [member for member in live.members if not member.is_truss]
        self.spans = [member for member in self.members if member not in tips]
        self.ends_of = {
            member: (_end(live, member, 0, tips, modified), _end(live, member, 1, tips, modified))
            for member in self.members
        }
        self.far = {near: far for ends in self.ends_of.values() for near, far in (ends, ends[::-1])}
        self.at = self._ends_by_node(nodes)
        self.ends = [end for node in nodes for end in self.at[node]]
        self.arms = [
            Arm(member, self.ends_of[member][1 - side], self.ends_of[member][side])
            for member, side in tips.items()
        ]
        self.turning = [
            node
            for node in self.joints
            if not node.held[2] and any(end.role in (Role.STIFF, Role.SPRING) for end in self.at[node])
        ]
        self.ties = self._ties()

    def couple_on(self, node: Node) -> Num:
        return self.loading.joint_forces.get(node, NOTHING)[2]

    def ground_turn(self, node: Node) -> Num:
        """Imposed on its support, or on the base of its spring."""
        return self.loading.settlements.get(node, NOTHING)[2]

    def applied_forces(self) -> dict[Node, Pair]:
        return {node: self.loading.joint_forces.get(node, NOTHING)[:2] for node in self.live.nodes}

    def factors(self, end: End) -> Factors:
        if end.role is not Role.STIFF:
            return Factors(0, 0, 0)
        return Factors(4, 2, 6) if self.far[end].role is Role.STIFF else Factors(3, 0, 3)

    def stiffness_unit(self, unit: str) -> str:
        """Stiffnesses that are only multiples of one another have no unit."""
        return RATIO if self.live.model.has_relative_stiffness else unit

    def _ends_by_node(self, nodes: list[Node]) -> dict[Node, list[End]]:
        """In the order of their far joints, with any rotational spring last."""
        place = {node: position for position, node in enumerate(nodes)}
        at: dict[Node, list[End]] = {node: [] for node in nodes}
        for end in sorted(self.far, key=lambda end: place[self.far[end].node]):
            at[end.node].append(end)
        for node in nodes:
            if not is_zero(node.springs[2]):
                at[node].append(End(f"{node.name} spring", node, Role.SPRING))
        return at

    def _ties(self) -> list[Tie]:
        ties = []
        for node in self.joints:
            ground = self.loading.settlements.get(node, NOTHING)
            for axis, (name, pull) in enumerate((("kx", (1.0, 0.0)), ("ky", (0.0, 1.0)))):
                if not is_zero(node.springs[axis]):
                    ties.append(
                        Tie(f"{name} at {node.name}", node.springs[axis], ((node, pull),), ground[axis])
                    )
        for bar in self.bars:
            if bar.EA is not None:
                cos, sin = along(bar)
                pulls = ((bar.start, (-cos, -sin)), (bar.end, (cos, sin)))
                ties.append(Tie(bar.name, bar.EA / bar.L, pulls, self.loading.free_stretch(bar), bar))
        return ties


def along(member: Member) -> tuple[float, float]:
    """The unit vector from start to end. No edit that a sheet follows can turn a member."""
    return value_of(member.cos), value_of(member.sin)


def across(member: Member) -> tuple[float, float]:
    """The unit vector towards the right-hand face."""
    cos, sin = along(member)
    return sin, -cos


def dot(one: Pair, other: Pair) -> Num:
    return one[0] * other[0] + one[1] * other[1]


def chord_movement(member: Member, movement: Movement) -> Num:
    """δ: how far the end moves towards the right-hand face, relative to the start. ψ = δ/L is clockwise."""
    start, end = (movement.get(node, NO_PAIR) for node in member.ends)
    return round_off_removed(dot((end[0] - start[0], end[1] - start[1]), across(member)))


def round_off_removed(ratio: Num) -> Num:
    """A plain ratio of lengths that is 0 or 1 but for round-off becomes so, and drops out of formulas."""
    if isinstance(ratio, float) and abs(ratio - round(ratio, 4)) < 1e-13:
        return round(ratio, 4) + 0.0
    return ratio


def added(pairs: Mapping[Node, Pair], pushes: Iterable[Push]) -> dict[Node, Pair]:
    """The force or movement of each joint, once these are added."""
    summed = dict(pairs)
    for node, amount, (dx, dy) in pushes:
        x, y = summed.get(node, NO_PAIR)
        summed[node] = x + amount * dx, y + amount * dy
    return summed


def _end(live: LiveModel, member: Member, side: int, arms: Mapping[Member, int], modified: bool) -> End:
    node = member.ends[side]
    resisting = sum(other not in arms and not other.hinged[at] for other, at in live.ends_at[node])
    if member in arms:
        role = Role.ARM
    elif member.hinged[side]:
        role = Role.HINGE
    elif modified and resisting == 1 and not node.held[2] and is_zero(node.springs[2]):
        role = Role.PIN
    else:
        role = Role.STIFF
    return End(member.end_names[side], node, role, member)


def _tips(live: LiveModel) -> dict[Member, int]:
    """The members of overhangs and cantilevers, outermost first, each with the side that is its tip."""
    supported = live.model.nodes.has_reaction
    tips: dict[Member, int] = {}
    pending = live.nodes[::-1]
    while pending:
        node = pending.pop()
        left = [(member, side) for member, side in live.ends_at[node] if member not in tips]
        if len(left) == 1 and not supported[node.index]:
            ((member, side),) = left
            tips[member] = side
            pending.append(member.ends[1 - side])
    return tips
