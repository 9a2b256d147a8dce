"""A structure sorted into the parts that the displacement methods treat differently."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum

from structxl.errors import NotApplicable
from structxl.methods.live import NOTHING, LiveModel, Member, Node
from structxl.model.model import Model
from structxl.working.expressions import Num, is_zero, total, value_of

MOST_MEMBERS = 300

Pair = tuple[Num, Num]  # x and y, or start and end
Movement = Mapping[Node, Pair]  # of the joints that move


class Role(Enum):
    """How the moment at an end is found. Each value is the word that a table shows."""

    STIFF = "rigid"
    SPRING = "spring"
    HINGE = "hinge"
    PIN = "end pin"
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
        return round_off_removed(total(dot(movement.get(node, (0, 0)), pull) for node, pull in self.pulls))


class Frame:
    """With `modified`, a member's end that alone resists the turning of its joint is an end pin."""

    def __init__(self, live: LiveModel, modified: bool) -> None:
        self.live, self.draft, self.loading = live, live.draft, live.loading
        tips = _tips(live)
        outboard = {member.ends[side] for member, side in tips.items()}
        nodes = sorted(live.nodes, key=lambda node: value_of(node.x)) if live.model.is_beam else live.nodes
        self.nodes = nodes
        self.joints = [node for node in nodes if node not in outboard]
        self.members = [member for member in live.members if not member.is_truss]
        self.spans = [member for member in self.members if member not in tips]

        place = {node: position for position, node in enumerate(nodes)}
        made: dict[tuple[Member, int], End] = {}
        self.at: dict[Node, list[End]] = {}
        for node in nodes:
            meeting = [(member, side) for member, side in live.ends_at[node] if not member.is_truss]
            meeting.sort(key=lambda end: place[end[0].ends[1 - end[1]]])
            has_spring = not is_zero(node.springs[2])
            resisting = sum(member not in tips and not member.hinged[side] for member, side in meeting)
            is_pin = modified and resisting == 1 and not (node.held[2] or has_spring)
            for member, side in meeting:
                role = Role.HINGE if member.hinged[side] else Role.PIN if is_pin else Role.STIFF
                made[member, side] = End(
                    member.end_names[side], node, Role.ARM if member in tips else role, member
                )
            spring = [End(f"{node.name} spring", node, Role.SPRING)] * has_spring
            self.at[node] = [made[end] for end in meeting] + spring

        self.ends = [end for node in nodes for end in self.at[node]]
        self.ends_of = {member: (made[member, 0], made[member, 1]) for member in self.members}
        self.far = {end: made[member, 1 - side] for (member, side), end in made.items()}
        self.arms = [Arm(member, made[member, 1 - side], made[member, side]) for member, side in tips.items()]
        self.turning = [
            node
            for node in self.joints
            if not node.held[2] and any(end.role in (Role.STIFF, Role.SPRING) for end in self.at[node])
        ]
        self.ties = self._ties()

    def couple_on(self, node: Node) -> Num:
        return self.loading.joint_forces.get(node, NOTHING)[2]

    def factors(self, end: End) -> tuple[int, int, int]:
        """The multiples of EI/L by which θ here, θ at the far end and −ψ add to the moment at an end."""
        if end.role is not Role.STIFF:
            return 0, 0, 0
        return (4, 2, 6) if self.far[end].role is Role.STIFF else (3, 0, 3)

    def _ties(self) -> list[Tie]:
        ties = []
        for node in self.joints:
            ground = self.loading.settlements.get(node, NOTHING)
            for axis, (name, pull) in enumerate((("kx", (1.0, 0.0)), ("ky", (0.0, 1.0)))):
                if not is_zero(node.springs[axis]):
                    ties.append(
                        Tie(f"{name} at {node.name}", node.springs[axis], ((node, pull),), ground[axis])
                    )
        for bar in self.live.members:
            if bar.is_truss and bar.EA is not None:
                cos, sin = along(bar)
                pulls = ((bar.start, (-cos, -sin)), (bar.end, (cos, sin)))
                ties.append(Tie(bar.name, bar.EA / bar.L, pulls, self.loading.free_stretch(bar), bar))
        return ties


def refuse_unsuitable(model: Model, method: str) -> None:
    if not isinstance(model, Model):
        raise TypeError("Expected a Model. Make one with structxl.read_model or structxl.model_from_tables.")
    if model.is_truss:
        raise NotApplicable(
            f"{method} finds the moments at rigid joints, and a truss has none. "
            "Use joints for a determinate truss, or force-method for an indeterminate one."
        )
    refuse_over(len(model.members), MOST_MEMBERS, "members", method)


def refuse_over(count: int, most: int, what: str, method: str) -> None:
    if count > most:
        raise NotApplicable(
            f"{method} would have {count:,} {what}, too many to read: the limit is {most:,}. "
            "Use `structxl solve`, which has no such limit."
        )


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
    start, end = (movement.get(node, (0.0, 0.0)) for node in member.ends)
    return round_off_removed(dot((end[0] - start[0], end[1] - start[1]), across(member)))


def round_off_removed(ratio: Num) -> Num:
    """A plain ratio of lengths that is 0 or 1 but for round-off becomes so, and drops out of formulas."""
    if isinstance(ratio, float) and abs(ratio - round(ratio, 4)) < 1e-13:
        return round(ratio, 4) + 0.0
    return ratio


def unless_zero(number: Num) -> Num | None:
    """A cell that is left blank where the structure has no such term."""
    return None if is_zero(number) else number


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
