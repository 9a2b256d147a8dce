"""The order in which a determinate structure's forces are found, chosen once for every loading."""

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property

import numpy as np

from structxl.errors import NotApplicable
from structxl.methods.live import Member, Node
from structxl.methods.statics.bodies import Action, Assembly, FreeBody, part_name
from structxl.methods.statics.equations import Equation, Stage, equation_of, isolate
from structxl.methods.statics.lines import ALONG_X, ALONG_Y, Balance, Moments
from structxl.methods.statics.rank import independent_rows
from structxl.methods.statics.unknowns import Unknown
from structxl.model.model import Floats
from structxl.working.expressions import value_of

# A body with more unknowns than this seldom gives an equation in just two.
_MOST_FOR_A_PAIR = 8
Accepts = Callable[[Action, Sequence[Action]], bool]


class Order:
    """Collects `stages` until nothing is `pending`."""

    def __init__(self, assembly: Assembly, known: Collection[Unknown] = ()) -> None:
        self.assembly = assembly
        self.stages: list[Stage] = []
        self._unknowns = frozenset(
            action.unknown for actions in assembly.actions_on.values() for action in actions
        ).difference(known)
        self.pending = set(self._unknowns)

    def complete(self) -> list[Stage]:
        """Overhangs from their tips, then reactions and hinge forces, then joint by joint.

        Small bodies come before large ones, so that a part that a load cannot reach has plain zeros.
        """
        self.support_couples()
        pieces = [self.assembly.alone(piece) for piece in self.assembly.pieces]
        between_parts = {action.unknown for part in self._parts for action in part.actions}
        self._sweep(
            pieces,
            lambda wanted, pending: (
                wanted.unknown not in between_parts and all(each.source is wanted.source for each in pending)
            ),
        )
        self._sweep([whole for whole in self._wholes if len(self.pending_on(whole)) <= 3])
        frames = [part for part in self._parts if any(isinstance(piece, Member) for piece in part.pieces)]
        while self.pending & between_parts:
            if self._sweep(frames) or self._single_reactions() or self.reactions_alone():
                continue
            if not self._sweep(self._parts):
                self.add(self.pair(self._parts) or self.simultaneous(self._parts))
        self._sweep(pieces)
        if self.pending:
            self.add(self.simultaneous(pieces))
            self.complete()
        return self.stages

    def add(self, stage: Stage) -> None:
        self.stages.append(stage)
        self.pending.difference_update(stage.unknowns)

    def pending_on(self, body: FreeBody) -> list[Action]:
        return [action for action in body.actions if action.unknown in self.pending]

    def _single_reactions(self) -> bool:
        """Those that follow singly from the whole structure, or from one side of a hinge."""

        def is_reaction(wanted: Action, _: Sequence[Action]) -> bool:
            return wanted.unknown.is_reaction

        if self.pending.isdisjoint(self.assembly.reactions):
            return False
        return self._sweep(self._wholes, is_reaction) or self._sweep(self._sides, is_reaction)

    def support_couples(self) -> list[Stage]:
        """A support where every member is pinned resists only a couple applied right there."""
        before, live = len(self.stages), self.assembly.live
        for reaction in self.assembly.reactions:
            node = live.nodes[reaction.place]
            if reaction.key == "M" and reaction in self.pending and not live.model.rigidly_joined[node.index]:
                equation = equation_of(self.assembly, self.assembly.alone(node), Moments.about(node))
                self.add(Stage([equation], [reaction]))
        return self.stages[before:]

    def reactions_alone(self) -> list[Stage]:
        """Every reaction that can be had before any force inside the structure."""
        before = len(self.stages)
        self.support_couples()
        while not self.pending.isdisjoint(self.assembly.reactions):
            if not self._single_reactions():
                pair = self.pair()
                if pair is None or not all(unknown.is_reaction for unknown in pair.unknowns):
                    break
                self.add(pair)
        return self.stages[before:]

    def pair(self, parts: Sequence[FreeBody] = ()) -> Stage | None:
        """Two equations in the same two unknowns, as a three-hinged frame on unequal supports needs."""
        has_reactions = not self.pending.isdisjoint(self.assembly.reactions)
        seen: dict[tuple[Unknown, ...], list[Equation]] = defaultdict(list)
        for body in [*self._wholes, *(self._sides if has_reactions else ()), *parts]:
            pending = self.pending_on(body)
            if not 2 <= len(pending) <= _MOST_FOR_A_PAIR:
                continue
            centres = dict.fromkeys(node for each in pending for node in (each.line.node, each.source))
            balances: list[Balance] = [Moments.about(node) for node in centres if isinstance(node, Node)]
            for balance in (*balances, ALONG_X, ALONG_Y):
                equation = equation_of(self.assembly, body, balance)
                unknowns = tuple(unknown for unknown in equation.shares if unknown in self.pending)
                if len(unknowns) == 2:
                    for earlier in seen[unknowns]:
                        if abs(np.linalg.det(self._matrix([earlier, equation], unknowns))) > 1e-5:
                            return Stage([earlier, equation], unknowns)
                    seen[unknowns].append(equation)
        return None

    def simultaneous(self, bodies: Iterable[FreeBody]) -> Stage:
        """The fewest of these bodies' equations that can be solved together. The bodies must not overlap."""
        equations: list[Equation] = []
        wanted: dict[Unknown, None] = {}
        for body in bodies:
            if pending := self.pending_on(body):
                assert pending[0].line.node
                balances: list[Balance] = [ALONG_X, ALONG_Y, Moments.about(pending[0].line.node)]
                equations += [equation_of(self.assembly, body, balance) for balance in balances]
                wanted.update({action.unknown: None for action in pending})
        unknowns = list(wanted)
        equations.sort(key=lambda equation: len(self.pending.intersection(equation.shares)))
        equations = [equations[row] for row in independent_rows(self._matrix(equations, unknowns))]
        if len(equations) < len(unknowns):
            raise NotApplicable(
                "The structure is too near to being a mechanism to work by hand. Use `structxl solve`."
            )
        rows, columns = _first_block(
            [[each in equation.shares for each in unknowns] for equation in equations]
        )
        return Stage([equations[row] for row in rows], [unknowns[column] for column in columns])

    def _sweep(self, bodies: Sequence[FreeBody], accepts: Accepts = lambda wanted, pending: True) -> bool:
        """Find whatever follows one unknown at a time, and say whether anything did."""
        touching = defaultdict(list)
        for body in bodies:
            for action in body.actions:
                touching[action.unknown].append(body)
        before, queue = len(self.stages), deque(bodies)
        while queue:
            body = queue.popleft()
            while stage := self._next_from(body, accepts):
                self.add(stage)
                queue.extend(other for other in touching[stage.unknowns[0]] if other is not body)
        return len(self.stages) > before

    def _next_from(self, body: FreeBody, accepts: Accepts) -> Stage | None:
        pending = self.pending_on(body)
        stages = (
            isolate(self.assembly, body, wanted, pending) for wanted in pending if accepts(wanted, pending)
        )
        best = None
        for stage in filter(None, stages):
            if not stage.equations[0].awkwardness:
                return stage
            if best is None or stage.equations[0].awkwardness < best.equations[0].awkwardness:
                best = stage
        return best

    def _matrix(self, equations: Sequence[Equation], unknowns: Sequence[Unknown]) -> Floats:
        """Free of units, with rows of unit length."""
        size = self.assembly.geometry.size
        matrix = np.array([[value_of(each.shares.get(u, 0.0)) for u in unknowns] for each in equations])
        matrix *= [size if unknown.key[0] == "M" else 1.0 for unknown in unknowns]
        return matrix / np.maximum(np.linalg.norm(matrix, axis=1, keepdims=True), 1e-300)

    def _is_pin(self, node: Node) -> bool:
        actions = self.assembly.actions_on[node]
        return not any(action.line.is_couple and action.unknown in self._unknowns for action in actions)

    @cached_property
    def _wholes(self) -> list[FreeBody]:
        groups = list(self.assembly.groups(lambda action: True))
        return [
            self.assembly.part(group) if groups[1:] else self.assembly.body("Whole structure", group)
            for group in groups
        ]

    @cached_property
    def _parts(self) -> list[FreeBody]:
        """Members rigidly joined, and lone joints. A pin goes with the first member that meets it."""
        solid: set[Unknown] = set()
        for node, ends in self.assembly.live.ends_at.items():
            forces = defaultdict(set)
            for action in self.assembly.actions_on[node]:
                if isinstance(action.source, Member) and action.unknown in self._unknowns:
                    forces[action.source].add(action.unknown)
            joints = [forces[member] for member, _ in ends if len(forces[member]) == 3]
            if self._is_pin(node):
                joints = [forces[member] for member, _ in ends if len(forces[member]) == 2][:1]
            solid.update(unknown for joint in joints for unknown in joint)
        groups = self.assembly.groups(lambda action: action.unknown in solid)
        return [self.assembly.part(group) for group in groups]

    @cached_property
    def _sides(self) -> list[FreeBody]:
        """Each portion that is joined to the rest by one hinge alone."""
        found = []
        for node in self.assembly.live.nodes:
            actions = [each for each in self.assembly.actions_on[node] if each.source]
            rigid = {
                each.source for each in actions if each.line.is_couple and each.unknown in self._unknowns
            }
            hinged = {each.source for each in actions} - rigid
            if not hinged or len(hinged | rigid) < 2:
                continue
            cut = {each.unknown for each in actions}
            found += [
                self.assembly.body(part_name([*group, node]), group)
                for group in self.assembly.groups(lambda each, cut=cut: each.unknown not in cut)  # type: ignore[misc]
                if hinged.intersection(group)
                and not rigid.intersection(group)
                and not (hinged | rigid) <= set(group)
            ]
        return sorted(found, key=lambda body: len(body.pieces))


def needed_for(stages: Sequence[Stage], wanted: Iterable[Unknown]) -> list[Stage]:
    """The stages that lead to these forces, in order."""
    needed, kept = set(wanted), []
    for stage in reversed(stages):
        if not needed.isdisjoint(stage.unknowns):
            kept.append(stage)
            needed.update(unknown for equation in stage.equations for unknown in equation.shares)
    return kept[::-1]


def _first_block(pattern: list[list[bool]]) -> tuple[list[int], list[int]]:
    """The rows and columns of the smallest self-contained set of equations in a nonsingular system."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components, maximum_bipartite_matching

    matrix = csr_matrix(np.array(pattern))
    row_of = maximum_bipartite_matching(matrix, perm_type="row")
    depends = matrix[row_of].tocoo()
    _, block = connected_components(depends, connection="strong")
    sizes = np.bincount(block).astype(float)
    sizes[block[depends.row][block[depends.row] != block[depends.col]]] = np.inf
    columns = np.flatnonzero(block == sizes.argmin())
    return sorted(row_of[columns].tolist()), columns.tolist()
