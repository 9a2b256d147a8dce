"""Lines of action, and the two things one does with them: resolve, and take moments."""

import math
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple, TypeAlias

import numpy as np

from structxl.methods.live import LiveModel, Member, Node, Vector
from structxl.working.expressions import Expr, Num, is_zero, value_of

# A lever arm or a component below this share of the structure's size, or of 1, is round-off.
ROUND_OFF = 1e-12
TURN: Vector = (0.0, 0.0, 1.0)


class Line(NamedTuple):
    """A unit force through a point, or a unit couple. `node` is None for a load that can be moved."""

    x: Num
    y: Num
    direction: Vector
    node: Node | None = None
    shear_of: Member | None = None

    @classmethod
    def through(cls, node: Node, direction: Vector, shear_of: Member | None = None) -> "Line":
        return cls(node.x, node.y, direction, node, shear_of)

    @property
    def is_couple(self) -> bool:
        return not is_zero(self.direction[2])

    def opposite(self) -> "Line":
        x, y, turn = self.direction
        return self._replace(direction=(-x, -y, -turn))


@dataclass(frozen=True, eq=False)
class Resolving:
    name: str
    x: Num
    y: Num


@dataclass(frozen=True, eq=False)
class Moments:
    """Clockwise, about a point that may be a node."""

    name: str
    x: Num
    y: Num
    node: Node | None = None

    @classmethod
    def about(cls, node: Node) -> "Moments":
        return cls(f"ΣM about {node.name}", node.x, node.y, node)


Balance: TypeAlias = Resolving | Moments
ALONG_X, ALONG_Y = Resolving("ΣFx", 1.0, 0.0), Resolving("ΣFy", 0.0, 1.0)


class Geometry:
    """A beam's nodes may be moved in the sheet, so there a lever arm is zero only if it is so by identity."""

    def __init__(self, live: LiveModel) -> None:
        nodes = live.model.nodes
        self.is_fixed = not live.model.is_beam
        self.size = float(np.hypot(np.ptp(nodes.x), np.ptp(nodes.y)))
        # Turns a check's allowance in force into one in moment, and keeps its formula short.
        self.round_size = float(f"{self.size:.1g}")
        # For a centre of moments that is at no joint.
        self.point_name = next(name for k in count() if (name := "O" + "′" * k) not in nodes.index)
        self._noise = ROUND_OFF * max(self.size, 0.01 * float(abs(np.array([nodes.x, nodes.y])).max()))
        self._nodes, self._places = live.nodes, np.array([nodes.x, nodes.y])

    def share(self, line: Line, balance: Balance) -> Num:
        """What a unit action adds to the sum: its component, or its lever arm."""
        fx, fy, turn = line.direction
        if isinstance(balance, Resolving):
            return tidy(fx * balance.x + fy * balance.y)
        if line.is_couple:
            return turn
        parts = _product(line.y, balance.y, fx), _product(balance.x, line.x, fy)
        if line.node is None:
            return parts[0] + parts[1]
        arm = self._tidy_length(self._tidy_length(parts[0]) + self._tidy_length(parts[1]))
        if line.shear_of and balance.node in line.shear_of.ends and not is_zero(arm):
            return line.shear_of.L if value_of(arm) > 0 else -line.shear_of.L
        return arm

    def meeting_point(self, one: Line, other: Line) -> Moments:
        """Of two forces that are not parallel."""
        for line, crossing in ((one, other), (other, one)):
            if line.node and is_zero(self.share(crossing, Moments.about(line.node))):
                return Moments.about(line.node)
        reach = self.share(other, Moments("", one.x, one.y)) / sine_between(one, other)
        x, y = one.x + reach * one.direction[0], one.y + reach * one.direction[1]
        gaps = np.hypot(self._places[0] - value_of(x), self._places[1] - value_of(y))
        if self.is_fixed and gaps.min() <= self._noise:
            return Moments.about(self._nodes[gaps.argmin()])
        return Moments(f"ΣM about {self.point_name}", x, y)

    def _tidy_length(self, length: Num) -> Num:
        may_change = isinstance(length, Expr) and not self.is_fixed
        return length if may_change or abs(value_of(length)) > self._noise else 0.0


def tidy(ratio: Num) -> Num:
    """A function of directions alone, which never change in a sheet: plain if it is 0 or ±1."""
    value = value_of(ratio)
    if abs(value) < ROUND_OFF:
        return 0.0
    return math.copysign(1.0, value) if abs(abs(value) - 1) < 1e-15 else ratio


def sine_between(one: Line, other: Line) -> Num:
    """Of the clockwise angle from one force to the other."""
    return tidy(one.direction[1] * other.direction[0] - one.direction[0] * other.direction[1])


def _product(first: Num, second: Num, factor: Num) -> Num:
    """(first − second) × factor, written without a needless minus."""
    if is_zero(factor):
        return 0.0
    return (first - second) * factor if isinstance(factor, Expr) or factor > 0 else (second - first) * -factor
