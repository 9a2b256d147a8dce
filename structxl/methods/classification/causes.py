"""Why a structure is unstable, in an engineer's words."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from structxl.errors import name_list
from structxl.methods.classification.counts import groups, rigid_parts
from structxl.methods.statics.rank import Rank, null_spaces
from structxl.model.model import Floats, Ints, Model

# As a sine, or a share of the structure's size.
_IN_LINE = 1e-9
_NEARLY_UNSTABLE = 0.02
_MOST_LISTED = 8


class Cause(NamedTuple):
    words: str
    mechanisms: int = 1  # that it accounts for


def causes_of(rank: Rank) -> list[str]:
    """Of a structure that has at least one mechanism."""
    causes = [*_poor_supports(rank), *_loose_joints(rank), *_hinges_in_line(rank)]
    words = [cause.words for cause in causes[:_MOST_LISTED]]
    if len(causes) > _MOST_LISTED:
        words.append(f"There are {len(causes) - _MOST_LISTED} more faults of these kinds.")
    if (short := rank.equations - len(rank.unknowns)) > 0:
        return [f"There are too few members or restraints: the count is {short} short.", *words]
    if sum(cause.mechanisms for cause in causes) >= rank.mechanisms:
        return words
    if Rank(_out_of_true(rank.model)).mechanisms < rank.mechanisms:
        words.append(
            "The fault lies in the geometry: the bars, hinges or supports that hold one part are parallel, "
            "concurrent or in line, so a small movement strains none of them."
        )
    else:
        words.append("The restraints are badly shared: one part has more than it needs, and another too few.")
    return words


def near_instability(rank: Rank) -> list[str]:
    """A warning for a stable structure that its geometry leaves far weaker than others of its kind."""
    strain, node = rank.weakest_movement()
    if strain > _NEARLY_UNSTABLE * Rank(_out_of_true(rank.model)).weakest_movement()[0]:
        return []
    return [
        f"The structure is nearly unstable: joint {rank.model.nodes.name[node]} can move with very little "
        "strain, because bars, hinges or reactions are almost collinear, parallel or concurrent. If they are "
        "meant to be exactly so, it is a mechanism."
    ]


def _poor_supports(rank: Rank) -> Iterator[Cause]:
    """Whatever lets a connected structure move as one body."""
    nodes, members = rank.model.nodes, rank.model.members
    group = groups(len(nodes), members.start, members.end)
    for number in range(group.max() + 1):
        inside = np.flatnonzero(group == number)
        whole = f"the part with joint {nodes.name[inside[0]]}" if group.any() else "the structure"
        if cause := _free_movement(rank, inside, whole):
            yield cause


def _free_movement(rank: Rank, inside: Ints, whole: str) -> Cause | None:
    model = rank.model
    places = np.column_stack([model.nodes.x, model.nodes.y])
    origin, size = places[inside[0]], float(np.hypot(*np.ptp(places[inside], axis=0)))
    lines = []
    for reaction, (fx, fy, turn) in rank.reactions.items():
        if reaction.place in inside and (not turn or model.rigidly_joined[reaction.place]):
            x, y = (places[reaction.place] - origin) / size
            lines.append([fx, fy, y * fx - x * fy + turn])
    if not lines:
        return Cause(f"Nothing supports {whole}.", 3)
    actions = np.array(lines)
    free = null_spaces(actions)[1]
    if not free.size:
        return None
    forces = actions[actions[:, :2].any(axis=1), :2]
    if len(forces) < 2:
        return Cause(f"The supports of {whole} give too few reactions to hold it in place.", free.shape[1])
    if _are_parallel(forces):
        way = _across(forces[0])
        return Cause(f"The reactions are all parallel, so {whole} can slide {way}.", free.shape[1])
    dx, dy, turn = free[:, 0]
    centre = _point_name(model, origin + size * np.array([dy, -dx]) / turn, size)
    return Cause(
        f"The reactions are concurrent: they all pass through {centre}, so {whole} can turn about it."
    )


def _loose_joints(rank: Rank) -> Iterator[Cause]:
    """Joints held only by pin-ended bars, and perhaps a roller, in one line."""
    nodes, members = rank.model.nodes, rank.model.members
    for node, name in enumerate(nodes.name):
        meeting = np.flatnonzero((members.start == node) | (members.end == node))
        supports = [way[:2] for each, way in rank.reactions.items() if each.place == node and not way[2]]
        forces = np.array([*zip(members.cos[meeting], members.sin[meeting], strict=True), *supports])
        if not (members.hinged[meeting].all() and _are_parallel(forces)):
            continue
        holders = name_list([*(members.name[k] for k in meeting), *["its support"] * bool(supports)])
        if len(forces) == 1:
            yield Cause(f"Joint {name} is held only by {holders}, which can swing about its other end.")
        else:
            yield Cause(
                f"Joint {name} is held only by {holders}, which are collinear, so it can move "
                f"{_across(forces[0])}."
            )


def _hinges_in_line(rank: Rank) -> Iterator[Cause]:
    """A hinge that moves between two rigid parts, each of which turns about a pin."""
    model = rank.model
    nodes, members, part = model.nodes, model.members, rigid_parts(model)
    places = np.column_stack([nodes.x, nodes.y])
    moves = np.logical_or(*rank.freedoms().T[:2])
    for hinge in np.flatnonzero(moves):
        meeting = (members.start == hinge) | (members.end == hinge)
        if len(set(part[meeting])) != 2 or members.hinged[meeting].all():
            continue
        ends = [
            np.union1d(members.start[part == k], members.end[part == k]) for k in sorted(set(part[meeting]))
        ]
        pivots = [each[~moves[each]] for each in ends]
        if all(len(each) == 1 for each in pivots):
            one, other = np.concatenate(pivots)
            if one != other and _are_parallel(places[[one, other]] - places[hinge]):
                names = name_list(nodes.name[node] for node in (one, hinge, other))
                yield Cause(
                    f"The hinges at {names} are collinear, so {nodes.name[hinge]} can move across their line."
                )


def _are_parallel(vectors: Floats) -> bool:
    x, y = (vectors / np.linalg.norm(vectors, axis=1, keepdims=True)).T
    return bool((abs(x * y[0] - y * x[0]) < _IN_LINE).all())


def _across(direction: Floats) -> str:
    x, y = abs(direction)
    return "horizontally" if x < _IN_LINE else "vertically" if y < _IN_LINE else "at right angles to them"


def _point_name(model: Model, point: Floats, size: float) -> str:
    gaps = np.hypot(model.nodes.x - point[0], model.nodes.y - point[1])
    if gaps.min() < _IN_LINE * size:
        return f"joint {model.nodes.name[gaps.argmin()]}"
    x, y = np.where(abs(point) < _IN_LINE * size, 0.0, point)
    return f"the point ({x:.6g}, {y:.6g})"


def _out_of_true(model: Model) -> Model:
    """The same structure with its joints moved and its skew rollers turned, so that nothing lines up."""
    nodes, members = model.nodes, model.members
    shifts = np.random.default_rng(0).uniform(-0.2, 0.2, (3, len(nodes)))
    x, y = np.array([nodes.x, nodes.y]) + shifts[:2] * members.length.min()
    angle = nodes.angle + np.degrees(shifts[2]) * (nodes.angle % 90 != 0)
    dx, dy = x[members.end] - x[members.start], y[members.end] - y[members.start]
    length = np.hypot(dx, dy)
    return replace(
        model,
        nodes=replace(nodes, x=x, y=y, angle=angle),
        members=replace(members, length=length, cos=dx / length, sin=dy / length),
    )
