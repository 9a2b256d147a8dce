"""The frame with a pin at every joint and members that keep their length.

Each way in which this linkage can move is a sway. With a prop against each it is a truss, which carries
imposed movements from joint to joint, and joint forces to the supports. All its ratios are plain numbers:
they depend only on the directions of the members.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from structxl.methods.kinematics.frame import (
    NO_PAIR,
    Frame,
    Movement,
    Pair,
    added,
    along,
    dot,
    round_off_removed,
)
from structxl.methods.live import Member, Node
from structxl.model.model import Floats
from structxl.working.expressions import Num, is_zero, largest_size, size, total, value_of

_IN_LINE = 1e-9
# A natural choice is passed over only when it is this much weaker than the best.
_WEAK = 0.02

Key = TypeVar("Key")


@dataclass(frozen=True, eq=False)
class Freedom:
    node: Node
    direction: tuple[float, float]

    @property
    def words(self) -> str:
        x, y = self.direction
        return "along its roller's surface" if x and y else "to the right" if x else "downwards"


@dataclass(frozen=True, eq=False)
class Sway:
    """A unit movement at one prop while the other props hold."""

    prop: Freedom
    movement: Movement


def freedoms_of(node: Node, *, held: bool) -> list[Freedom]:
    """Its translations that a support holds, or leaves. Each points to the right, or else downwards."""
    cos, sin = node.axis
    return [
        Freedom(node, (x, y) if (x, -y) > (0, 0) else (-x, -y))
        for (x, y), is_held in zip(((cos, sin), (-sin, cos)), node.held, strict=False)
        if is_held == held
    ]


class Linkage:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self.freedoms = free = sorted(
            (freedom for node in frame.joints for freedom in freedoms_of(node, held=False)), key=_preference
        )
        stretches = _stretches(frame.spans, free)
        _, strengths, shapes = np.linalg.svd(stretches)
        rank = int((strengths > _IN_LINE).sum())
        motions = shapes[rank:].T
        props = _independent_rows(motions, len(free) - rank)
        followers = [k for k in range(len(free)) if k not in props]
        needed = _independent_rows(stretches[:, followers], rank)
        spare = [k for k in range(len(frame.spans)) if k not in needed]
        inverse = np.linalg.inv(stretches[np.ix_(needed, followers)])

        self._followers = [free[k] for k in followers]
        self._needed = [frame.spans[k] for k in needed]
        self._inverse = inverse
        self.sways = []
        for k in props:
            follows = _ratios(self._followers, -inverse @ stretches[needed, k])
            self.sways.append(Sway(free[k], _movement({free[k]: 1.0, **follows})))
        # For each member that the truss could do without, the forces that a unit tension in it sets up.
        self.self_stresses: dict[Member, dict[Member, Num]] = {
            frame.spans[k]: {frame.spans[k]: 1.0, **_ratios(self._needed, -stretches[k, followers] @ inverse)}
            for k in spare
        }

    def imposed_movement(self) -> Movement:
        """Where settlement, temperature and misfit put the joints while the props hold."""
        frame, loading = self._frame, self._frame.loading
        amounts = {
            freedom: dot(ground[:2], freedom.direction)
            for node, ground in loading.settlements.items()
            for freedom in freedoms_of(node, held=True)
        }
        settled = _movement(amounts)
        wanted = {}
        for member in frame.spans:
            start, end = (dot(settled.get(node, NO_PAIR), along(member)) for node in member.ends)
            wanted[member] = loading.free_stretch(member) + start - end
        scale = largest_size([*amounts.values(), *map(loading.free_stretch, frame.spans)])
        for tensions in self.self_stresses.values():
            unmet = total(tension * wanted[member] for member, tension in tensions.items())
            if not is_zero(unmet):
                frame.draft.holds(size(unmet) <= _IN_LINE * scale)
        for freedom, row in zip(self._followers, self._inverse, strict=True):
            amounts[freedom] = total(
                ratio * wanted[member] for member, ratio in _ratios(self._needed, row).items()
            )
        return _movement(amounts)

    def tensions(self, forces: Mapping[Node, Pair]) -> dict[Member, Num]:
        """Axial forces that balance these joint forces, with none in the members that could be spared."""
        pushes = {freedom: dot(forces[freedom.node], freedom.direction) for freedom in self._followers}
        found: dict[Member, Num] = dict.fromkeys(self._frame.spans, 0.0)
        for member, column in zip(self._needed, self._inverse.T, strict=True):
            ratios = _ratios(self._followers, column)
            found[member] = total(ratio * pushes[freedom] for freedom, ratio in ratios.items())
        return found


def _preference(freedom: Freedom) -> tuple[float, ...]:
    """Where an engineer puts props: against each floor from the right, lowest first; then under joints."""
    x, y = value_of(freedom.node.x), value_of(freedom.node.y)
    return (0, y, -x) if freedom.direction[0] else (1, y, x)


def _stretches(members: list[Member], freedoms: list[Freedom]) -> Floats:
    """How much each member lengthens for a unit movement of each freedom."""
    matrix = np.zeros((len(members), len(freedoms)))
    for row, member in enumerate(members):
        for column, freedom in enumerate(freedoms):
            if freedom.node is member.start or freedom.node is member.end:
                sign = 1 if freedom.node is member.end else -1
                matrix[row, column] = sign * value_of(dot(along(member), freedom.direction))
    return matrix


def _independent_rows(matrix: Floats, count: int) -> list[int]:
    """The earliest `count` rows that are soundly independent of one another."""
    left, chosen = matrix.copy(), []
    for _ in range(count):
        sizes = np.linalg.norm(left, axis=1)
        row = int(np.argmax(sizes > _WEAK * sizes.max()))
        chosen.append(row)
        left -= np.outer(left @ left[row], left[row]) / sizes[row] ** 2
    return sorted(chosen)


def _ratios(keys: Iterable[Key], values: Floats) -> dict[Key, Num]:
    return {
        key: round_off_removed(value)
        for key, value in zip(keys, values.tolist(), strict=True)
        if abs(value) > 1e-13
    }


def _movement(amounts: Mapping[Freedom, Num]) -> Movement:
    moves = ((freedom.node, amount, freedom.direction) for freedom, amount in amounts.items())
    return added({}, (move for move in moves if not is_zero(move[1])))
