"""The shortest run of cuts, one unknown to an equation, that leads to the forces wanted."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, partial
from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np

from structxl.methods.sections.cuts import Cut, Cutter
from structxl.methods.statics.bodies import Action, FreeBody
from structxl.methods.statics.equations import Stage, isolate
from structxl.methods.statics.ledger import Ledger
from structxl.methods.statics.trusses import force_in
from structxl.methods.statics.unknowns import Unknown
from structxl.model.model import Floats
from structxl.working.expressions import value_of

# The longest chain of equations, each needing the one before, that is looked for.
_DEEPEST = 8
# As shares of a unit force, or of its moment over the truss's size.
_LEAST_PIVOT = 1e-5
# Between these, whether a force drops out of an equation is left to `isolate`, so both are offered.
_ROUND_OFFS = (1e-8, 1e-13)


class Move(NamedTuple):
    """An equation of `body` that gives `unknown` once the forces in `needs` are known."""

    body: FreeBody
    unknown: Unknown
    needs: frozenset[Unknown]


Plan: TypeAlias = dict[Unknown, Move]  # in the order of working


class Search:
    """`given` are the reactions that need no cut."""

    def __init__(self, ledger: Ledger, given: Collection[Unknown]) -> None:
        self._ledger, self._assembly, self._given = ledger, ledger.assembly, frozenset(given)
        self._cutter = Cutter(self._assembly.live)
        self._body_of = cache(partial(self._assembly.body, "Free body"))
        self._stage_of = cache(self._stage)
        self._moves_for = cache(lambda unknown: list(self._moves(unknown)))

    def stages_for(self, wanted: Sequence[Unknown]) -> list[Stage] | None:
        """None if some force yields to no run of cuts."""
        plan: Plan = {}
        pending = list(wanted)
        while pending:
            more = self._shortest(pending, plan, wanted)
            if more is None:
                return None
            plan |= more
            pending = [unknown for unknown in pending if unknown not in plan]
        return list(filter(None, map(self._stage_of, plan.values())))

    def is_direct(self, cut: Cut) -> bool:
        """Whether this cut alone gives the force in each of its bars."""
        return all(
            any(not move.needs and move.body.pieces in cut.sides for move in self._moves_for(force_in(bar)))
            for bar in cut.bars
        )

    def _shortest(self, pending: Sequence[Unknown], done: Plan, wanted: Sequence[Unknown]) -> Plan | None:
        """The way to whichever pending force is nearest."""
        used = {move.body for move in done.values()}

        def effort(plan: Plan) -> tuple[int, ...]:
            bodies = {move.body for move in plan.values()}
            forces = {action.unknown for body in bodies for action in body.actions}
            return (
                len(plan),
                -len(forces.intersection(wanted)),
                len(bodies - used),
                sum(len(move.needs) for move in plan.values()),
                sum(not force.is_reaction for force in forces),
                len(forces) + sum(len(self._ledger.loads_on(body)) for body in bodies),
            )

        @cache
        def best(unknown: Unknown, depth: int) -> Plan | None:
            if unknown in done or not depth:
                return {} if unknown in done else None
            if (shallower := best(unknown, depth - 1)) is not None:
                return shallower
            options = (
                _extended(move, lambda need: best(need, depth - 1)) for move in self._moves_for(unknown)
            )
            ranked = sorted(filter(None, options), key=effort)
            return next((plan for plan in ranked if self._stage_of(plan[unknown])), None)

        plans = (best(unknown, depth) for depth in range(1, _DEEPEST + 1) for unknown in pending)
        return next(filter(None, plans), None)

    def _moves(self, unknown: Unknown) -> Iterator[Move]:
        live = self._assembly.live
        if unknown.is_reaction:
            sides = [frozenset([live.nodes[unknown.place]])]
        else:
            cuts = self._cutter.cuts_through(live.members[unknown.place])
            sides = [side for cut in cuts for side in sorted(cut.sides, key=len)]
        for body in map(self._body_of, sides):
            pending = self._pending_on(body)
            forces = [action.unknown for action in pending]
            shares = abs(self._shares(pending))
            useful = shares[shares[:, forces.index(unknown)] > _LEAST_PIVOT]
            holds = np.vstack([useful > round_off for round_off in _ROUND_OFFS])
            for row in dict.fromkeys(map(tuple, holds.tolist())):
                needs = frozenset(force for force, is_in in zip(forces, row, strict=True) if is_in)
                yield Move(body, unknown, needs - {unknown})

    def _shares(self, pending: Sequence[Action]) -> Floats:
        """Each force's share in each equation worth writing: one that leaves out one force, or two."""
        places = np.array([[value_of(each.line.x), value_of(each.line.y)] for each in pending])
        x, y = ((places - places[0]) / self._assembly.geometry.size).T
        fx, fy, turn = np.array([list(map(value_of, each.line.direction)) for each in pending]).T
        lines = np.column_stack([fx, fy, y * fx - x * fy + turn])
        first, second = np.array([*combinations(range(len(lines)), 2)], int).reshape(-1, 2).T
        # The cross product of two lines is the movement in which neither does work.
        movements = np.vstack(
            [np.eye(3)[:2], np.cross(lines, [0, 0, 1]), np.cross(lines[first], lines[second])]
        )
        sizes = np.linalg.norm(movements, axis=1, keepdims=True)
        return (movements / np.maximum(sizes, _LEAST_PIVOT)) @ lines.T

    def _stage(self, move: Move) -> Stage | None:
        pending = [action for action in self._pending_on(move.body) if action.unknown not in move.needs]
        wanted = next(action for action in pending if action.unknown == move.unknown)
        return isolate(self._assembly, move.body, wanted, pending)

    def _pending_on(self, body: FreeBody) -> list[Action]:
        return [action for action in body.actions if action.unknown not in self._given]


def _extended(move: Move, plan_for: Callable[[Unknown], Plan | None]) -> Plan | None:
    """The plans for all that a move needs, then the move."""
    plan: Plan = {}
    for need in sorted(move.needs):
        earlier = plan_for(need)
        if earlier is None:
            return None
        for unknown, way in earlier.items():
            plan.setdefault(unknown, way)
    plan.setdefault(move.unknown, move)
    return plan
