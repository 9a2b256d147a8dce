"""The subjects that the options name, or with none, the movement that matters most."""

from collections.abc import Sequence

import numpy as np

from structxl.errors import InputError, name_list
from structxl.methods.live import LiveModel, Member, Node, shares
from structxl.methods.options import number_for
from structxl.methods.segments import places_of
from structxl.methods.virtual_work.subjects import TURNING, AtJoint, OnMember, Subject
from structxl.model.model import SAME_PLACE, Model
from structxl.model.vocabulary import GLOBAL_COMPONENTS, Direction
from structxl.model.words import direction_from, fold
from structxl.working.expressions import Num, all_of, value_of

_AXES = {
    **dict.fromkeys(("x", "dx"), Direction.RIGHT),
    **dict.fromkeys(("y", "dy"), Direction.UP),
    **dict.fromkeys(("rotation", "slope"), Direction.CW),
}
_ALONG_MEMBER = (Direction.NORMAL, Direction.AXIAL)
# As shares of the greatest deflection: a joint that has not moved, and one that says too little alone.
_STILL, _SLIGHT = 1e-7, 0.1


def direction_named(typed: str | None) -> Direction | None:
    text = "" if typed is None else str(typed).strip()
    try:
        return _AXES[text.casefold()] if text.casefold() in _AXES else direction_from(text)
    except InputError:
        advice = "Say which way is positive: " if fold(text) in ("vertical", "horizontal") else "Write "
        raise InputError(
            f"direction: '{text}' is not a direction. {advice}down, up, left or right for a movement, "
            "or cw or ccw for a rotation."
        ) from None


def check_joint_can_move(model: Model, node: int, direction: Direction) -> None:
    """Refuse a direction that means nothing at this joint."""
    if direction in _ALONG_MEMBER:
        raise InputError(
            f"direction: '{direction.word}' is for a place on a member. For a joint, write down, up, left, "
            "right, cw or ccw."
        )
    if direction in TURNING and not model.rigidly_joined[node]:
        raise InputError(
            f"direction: {model.nodes.name[node]} is a pin joint, where each member turns by its own amount. "
            "Ask for down, up, left or right, or for the rotation of one member by virtual-work."
        )


def choose_subjects(
    live: LiveModel, joint: str | None, direction: str | None, members: Sequence[str], at: Sequence[float]
) -> list[Subject]:
    """The stiffness solution says only where to look."""
    way = direction_named(direction)
    named = list(dict.fromkeys(map(live.member, members)))
    subjects: list[Subject] = []
    if joint is not None:
        subjects += _at_joint(live, live.node(joint), way, [] if at else named)
    if at:
        subjects += _at_distances(live, named, way, at)
    elif joint is None:
        subjects += [_greatest_on(live, [member], way) for member in named] or _greatest(live, way)
    return subjects


def _at_joint(live: LiveModel, node: Node, way: Direction | None, named: Sequence[Member]) -> list[Subject]:
    """A rotation at a hinge is found on each side of it."""
    way = _main_direction(live, node) if way is None else way
    ends = dict(live.ends_at[node])
    for member in named:
        if member not in ends:
            raise InputError(
                f"member: {member.name} does not meet joint {node.name}. Choose from "
                f"{name_list(each.name for each in ends)}, or leave the member out."
            )
    typed_truss = live.model.members.is_truss
    hinged = [
        member for member, side in ends.items() if member.hinged[side] and not typed_truss[member.index]
    ]
    turning = (named or hinged) if way in TURNING else []
    subjects: list[Subject] = [OnMember(m, m.L if ends[m] else 0.0, way) for m in turning]
    if turning and (named or not live.model.rigidly_joined[node.index]):
        return subjects
    check_joint_can_move(live.model, node.index, way)
    return [AtJoint(node, way), *subjects]


def _main_direction(live: LiveModel, node: Node) -> Direction:
    """The way that the joint moves most; its rotation if it stays where it is."""
    dx, dy, rotation = live.exact.displacements[node.index]
    if max(abs(dx), abs(dy)) <= _STILL * abs(np.nan_to_num(rotation)) * live.model.members.length.max():
        if abs(rotation) > 0:
            return Direction.CW if rotation > 0 else Direction.CCW
        return Direction.DOWN
    if abs(dx) >= abs(dy) * (1 - 1e-9):
        return Direction.RIGHT if dx > 0 else Direction.LEFT
    return Direction.UP if dy > 0 else Direction.DOWN


def _at_distances(
    live: LiveModel, named: Sequence[Member], way: Direction | None, at: Sequence[float]
) -> list[Subject]:
    if not named and len(live.members) > 1:
        raise InputError(
            "at: this is a distance from a member's start, so name the member too. Choose from "
            f"{name_list(member.name for member in live.members)}."
        )
    members = named or live.members
    distances = [_distance(typed, members) for typed in at]
    subjects: list[Subject] = []
    for number, place in enumerate(live.draft.option("at", distances), 1):
        for member in members:
            slack = 2 * SAME_PLACE * member.L
            live.draft.holds(all_of([place >= -slack, place <= member.L + slack]))
            subjects.append(OnMember(member, place, _across(member) if way is None else way, f"x{number}"))
    return subjects


def _distance(typed: object, members: Sequence[Member]) -> float:
    distance = number_for("at", typed)
    for member in members:
        L = value_of(member.L)
        if not -SAME_PLACE * L <= distance <= L * (1 + SAME_PLACE):
            raise InputError(
                f"at: {distance:.10g} is off member {member.name}. Give a distance from {member.start.name} "
                f"of 0 to {L:.10g}."
            )
    return distance


def _across(member: Member) -> Direction:
    """Square to the member, by its everyday name where it has one."""
    if value_of(member.sin) == 0:
        return Direction.DOWN
    return Direction.RIGHT if value_of(member.cos) == 0 else Direction.NORMAL


def _greatest(live: LiveModel, way: Direction | None) -> list[Subject]:
    """The joint that moves most, and the place of greatest deflection if the joints hardly move."""
    if way in _ALONG_MEMBER:
        return [_greatest_on(live, live.members, way)]
    nodes = live.model.nodes
    settled = nodes.held & (nodes.angle == 0)[:, None]
    free = np.where(settled, 0.0, np.nan_to_num(live.exact.displacements))
    sizes = np.hypot(free[:, 0], free[:, 1]) if way is None else abs(free @ GLOBAL_COMPONENTS[way])
    # Of joints that tie, the first; and where none moves, one that could.
    ranks = (sizes >= sizes.max() * (1 - 1e-9)) * (2.0 - nodes.has_reaction * (not sizes.any()))
    node = live.nodes[int(ranks.argmax())]
    bending = [member for member in live.members if not member.is_truss]
    if not bending or (way in TURNING and sizes.any()):
        return _at_joint(live, node, way, [])
    inside = _greatest_on(live, bending, way)
    deflection = abs(inside.read_exact(live.exact))
    if sizes.max() <= _STILL * deflection:
        return [inside]
    return _at_joint(live, node, way, []) + [inside] * bool(sizes.max() < _SLIGHT * deflection)


def _greatest_on(live: LiveModel, members: Sequence[Member], way: Direction | None) -> OnMember:
    diagram = "slope" if way in TURNING else "axial_displacement" if way == Direction.AXIAL else "deflection"
    extremes = {member: getattr(live.exact.member(member.name), diagram).largest() for member in members}
    sizes = {member: abs(extreme.value) * _share(member, way) for member, extreme in extremes.items()}
    most = max(sizes.values())
    member = next(each for each, size in sizes.items() if size >= most * (1 - 1e-9))
    at = _following(live, member, extremes[member].x) if most else member.L / 2
    return OnMember(member, at, _across(member) if way is None else way, is_chosen=True)


def _share(member: Member, way: Direction | None) -> float:
    """How much of a member's deflection lies in a global direction."""
    if way is None or way in TURNING or way in _ALONG_MEMBER:
        return 1.0
    return abs(value_of(shares(member, way)[0]))


def _following(live: LiveModel, member: Member, x: float) -> Num:
    """The place as a live number: with the end or the load that it stands at, else a share of the span."""
    L = value_of(member.L)
    for place in (0.0, member.L, *places_of(live.loading.on(member))):
        if abs(value_of(place) - x) <= 1e-6 * L:
            return place
    return round(x / L, 6) * member.L
