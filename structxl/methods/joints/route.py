"""The way round a truss: its zero-force bars, then an order for its joints."""

from collections.abc import Iterator
from typing import NamedTuple

from structxl.methods.live import Node
from structxl.methods.statics.bodies import Action, FreeBody
from structxl.methods.statics.equations import Equation, Stage, equation_of, isolate
from structxl.methods.statics.ledger import Ledger
from structxl.methods.statics.lines import ALONG_X, ALONG_Y, sine_between
from structxl.methods.statics.order import Order
from structxl.methods.statics.unknowns import Unknown
from structxl.working.expressions import is_zero, value_of

# Two unknown forces more nearly in line than this cannot be told apart at their joint.
_LEAST_SINE = 1e-6


class Joint(NamedTuple):
    node: Node
    body: FreeBody
    equations: tuple[Equation, Equation]  # ΣFx, ΣFy


class ZeroForce(NamedTuple):
    unknown: Unknown
    joint: Joint
    equation: Equation  # holds nothing else


class Route:
    """Each method picks what to solve next from the forces still pending, and counts it as found."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger, self._assembly = ledger, ledger.assembly
        self.order = Order(self._assembly)
        nodes = sorted(self._assembly.live.nodes, key=lambda node: (value_of(node.x), value_of(node.y)))
        self.joints = [self._joint(node) for node in nodes]

    def zero_force_bars(self) -> list[ZeroForce]:
        """By inspection, and so for any size of the loads. One such bar may reveal another."""
        found: dict[Unknown, ZeroForce] = {}
        idle = {unknown for unknown, value in self._ledger.values.items() if is_zero(value)}
        before = -1
        while len(found) > before:
            before = len(found)
            for joint in self.joints:
                acting = [each for each in _forces_at(joint) if each.unknown not in idle]
                for stage in self._single_unknowns(joint, acting):
                    (unknown,), (equation,) = stage.unknowns, stage.equations
                    if not unknown.is_reaction and not self._ledger.terms(equation):
                        found[unknown] = ZeroForce(unknown, joint, equation)
                        idle.add(unknown)
        self.order.pending.difference_update(found)
        return list(found.values())

    def are_reactions_first(self) -> bool:
        """Unless there are more than three and some joint can do without them, as on a cantilever."""
        reactions = self.order.pending.intersection(self._assembly.reactions)
        return len(reactions) <= 3 or not any(map(self._stage_at, self.joints))

    def next_joint(self) -> tuple[Joint, Stage] | None:
        """The leftmost that can be solved."""
        for joint in self.joints:
            if stage := self._stage_at(joint):
                self.order.add(stage)
                return joint, stage
        return None

    def next_bar(self) -> tuple[Joint, Stage] | None:
        """From a joint whose other unknown forces all lie in one line."""
        for joint in self.joints:
            for stage in self._single_unknowns(joint, self.order.pending_on(joint.body)):
                self.order.add(stage)
                return joint, stage
        return None

    def next_group(self) -> tuple[list[Joint], Stage]:
        """The fewest joints whose equations can be solved together."""
        stage = self.order.simultaneous(joint.body for joint in self.joints)
        self.order.add(stage)
        bodies = {equation.body for equation in stage.equations}
        return [joint for joint in self.joints if joint.body in bodies], stage

    def _stage_at(self, joint: Joint) -> Stage | None:
        """If it has one unknown, or two that are not in line."""
        pending = self.order.pending_on(joint.body)
        if len(pending) == 2 and _are_distinct(*pending):
            return Stage(joint.equations, [action.unknown for action in pending])
        return next(self._single_unknowns(joint, pending)) if len(pending) == 1 else None

    def _single_unknowns(self, joint: Joint, pending: list[Action]) -> Iterator[Stage]:
        return filter(None, (isolate(self._assembly, joint.body, wanted, pending) for wanted in pending))

    def _joint(self, node: Node) -> Joint:
        body = self._assembly.alone(node)
        x, y = (equation_of(self._assembly, body, balance) for balance in (ALONG_X, ALONG_Y))
        return Joint(node, body, (x, y))


def _forces_at(joint: Joint) -> list[Action]:
    return [action for action in joint.body.actions if not action.line.is_couple]


def _are_distinct(one: Action, other: Action) -> bool:
    return abs(value_of(sine_between(one.line, other.line))) > _LEAST_SINE
