"""Slopes and movements carried from one support along every member, in terms of the unknowns.

Each method says how one member carries them; the joints, hinges and supports are alike for all.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from structxl.methods.elastic.conditions import Condition, solve_conditions
from structxl.methods.elastic.linear import Linear, Symbol, tabulate
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.structure import Structure
from structxl.methods.live import NOTHING, Node
from structxl.methods.statics import Unknown
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero, phrase
from structxl.working.quantities import DISPLACEMENT, ROTATION

# A reaction's place in a vector, and the sign between its direction and that of u, v or θ.
_FREEDOMS = {"Rx": (0, 1.0), "Ry": (1, -1.0), "M": (2, 1.0)}


class Leg(NamedTuple):
    """A member, walked from its end `near`."""

    run: Run
    near: int

    @property
    def far(self) -> int:
        return 1 - self.near


class Tangent(NamedTuple):
    """The curve at one place: its slope, and its deflection across the member."""

    slope: Linear
    deflection: Linear


class Walk(ABC):
    slope_name, deflection_name = "θ", "v"

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.symbols: list[Symbol] = []
        self.movements: dict[Node, tuple[Linear, Linear]] = {}  # u and v
        self.rotations: dict[Node, Linear] = {}
        self.slopes: dict[tuple[Run, int], Linear] = {}
        self.conditions: list[Condition] = []
        self._given: dict[Unknown, Linear] = {}

    @abstractmethod
    def carry(self, leg: Leg, near: Tangent) -> Tangent:
        """The curve at the far end."""

    def origin(self) -> Node:
        """The support that fixes most."""
        nodes = self.structure.live.model.nodes
        ends = [node for run in self.structure.runs for node in run.ends if nodes.has_reaction[node.index]]
        return max(ends, key=lambda node: (node.held[1] and node.held[2], node.held[1]))

    def slope_leaving(self, leg: Leg) -> Linear:
        node = leg.run.ends[leg.near]
        if not leg.run.hinged[leg.near]:
            if node in self.rotations:
                return self.rotations[node]
            if Unknown(node.index, "M") in self.structure.reactions:
                return self._start(node, "M")
        return self.unknown(f"{self.slope_name} at {self.structure.end_name(*leg)}", ROTATION)

    def unknown(self, name: str, unit: str) -> Linear:
        self.symbols.append(Symbol(name, unit))
        return Linear(0.0, {self.symbols[-1]: 1.0})

    def walk(self) -> None:
        for leg in self._legs():
            self._follow(leg)
        for reaction in self.structure.supports:
            if reaction not in self._given:
                self._require_support(reaction)

    def solve(self, step: Step) -> dict[Symbol, Num]:
        """Write what the walk found and the conditions on it, and return every unknown."""
        structure = self.structure
        for reaction, value in self._given.items():
            step.formula(phrase(f"Given by the support:   {self._name_of(reaction)} = ", value.text()))
        symbols = [*self.symbols, *structure.redundants]
        if symbols:
            self._tabulate(step)
            step.note(self._conditions_note())
        return solve_conditions(step, self.conditions, symbols, structure.length)

    def _legs(self) -> Iterator[Leg]:
        pending = list(self.structure.runs)
        origin = self.origin()
        while pending:
            legs = (Leg(run, side) for run in pending for side in (0, 1) if run.ends[side] in self.movements)
            if leg := next(legs, None):
                pending.remove(leg.run)
                yield leg
                continue
            node = pending[0].ends[0] if self.movements else origin
            u = Linear() if self.structure.is_level else self._start(node, "Rx")
            self.movements[node] = u, self._start(node, "Ry")

    def _follow(self, leg: Leg) -> None:
        run = leg.run
        near, far = run.ends[leg.near], run.ends[leg.far]
        self.slopes[run, leg.near] = slope = self.slope_leaving(leg)
        if not run.hinged[leg.near]:
            self.rotations[near] = slope
        u, v = self.movements[near]
        reached = self.carry(leg, Tangent(slope, u * run.sin + v * run.cos))
        stretch = self.structure.stretches.get(run, Linear()) * (1.0 if leg.far else -1.0)
        along = u * run.cos - v * run.sin + stretch
        u = reached.deflection * run.sin + along * run.cos
        v = reached.deflection * run.cos - along * run.sin
        if far in self.movements:
            for name, found, required in zip("uv", (u, v), self.movements[far], strict=True):
                self._require(f"{name} at {far.name} by way of {run.name}", found, required, DISPLACEMENT)
        else:
            self.movements[far] = u, v
        self.slopes[run, leg.far] = reached.slope
        if run.hinged[leg.far]:
            return
        if far in self.rotations:
            self._require(
                f"θ at {far.name} by way of {run.name}", reached.slope, self.rotations[far], ROTATION
            )
        self.slopes[run, leg.far] = self.rotations.setdefault(far, reached.slope)

    def _start(self, node: Node, key: str) -> Linear:
        """What the support gives, or else a new unknown."""
        reaction = Unknown(node.index, key)
        if reaction not in self.structure.reactions:
            return self.unknown(self._name_of(reaction), DISPLACEMENT)
        self._given[reaction] = self._support_movement(reaction)
        return self._given[reaction]

    def _support_movement(self, reaction: Unknown) -> Linear:
        """The ground's, and the give of a spring."""
        structure = self.structure
        axis, sign = _FREEDOMS[reaction.key]
        ground = structure.live.loading.settlements.get(structure.live.nodes[reaction.place], NOTHING)
        spring = structure.statics.spring_of(reaction)
        give = Linear() if is_zero(spring) else structure.reactions[reaction] / spring
        return Linear(ground[axis] * sign) + give * -sign

    def _require_support(self, reaction: Unknown) -> None:
        live = self.structure.live
        node = live.nodes[reaction.place]
        u, v = self.movements[node]
        if reaction.key == "R":
            x, y, _ = self.structure.statics.reactions[reaction]
            dx, dy, _ = live.loading.settlements.get(node, NOTHING)
            label = f"Movement square to the surface at {node.name}"
            self._require(label, u * x - v * y, Linear(dx * x + dy * y), DISPLACEMENT)
        elif found := {"Rx": u, "Ry": v, "M": self.rotations.get(node)}[reaction.key]:
            unit = ROTATION if reaction.key == "M" else DISPLACEMENT
            self._require(self._name_of(reaction), found, self._support_movement(reaction), unit)

    def _require(self, label: str, found: Linear, required: Linear, unit: str) -> None:
        self.conditions.append(Condition(label, found, required, unit))

    def _name_of(self, reaction: Unknown) -> str:
        name = {"Rx": "u", "Ry": self.deflection_name, "M": self.slope_name}[reaction.key]
        return f"{name} at {self.structure.live.nodes[reaction.place].name}"

    def _tabulate(self, step: Step) -> None:
        ends = [(run, side) for run in self.structure.runs for side in (0, 1)]
        slopes = {self.structure.end_name(*end): self.slopes[end] for end in ends}
        tabulate(step, "Joint", slopes, ROTATION, self.slope_name)
        for axis, name in enumerate(("u", self.deflection_name)):
            rows = {node.name: movement[axis] for node, movement in self.movements.items()}
            tabulate(step, "Joint", rows, DISPLACEMENT, name)

    def _conditions_note(self) -> str:
        structure = self.structure
        return (
            "Each remaining restraint gives one condition."
            + " A support moves with the ground." * bool(structure.live.loading.settlements)
            + " A spring gives way by its reaction over its stiffness." * structure.has_springs
        )
