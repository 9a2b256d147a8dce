"""Free bodies. A structure is pieces, its joints and frame members, joined by unknown forces.

A truss bar is no piece but one force, acting on the joints at its two ends.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from structxl.errors import name_list
from structxl.methods.live import NOTHING, LiveModel, Member, Node, Vector
from structxl.methods.statics.lines import TURN, Geometry, Line
from structxl.methods.statics.unknowns import SIDES, Unknown, reactions_of
from structxl.working.expressions import Num

Piece: TypeAlias = Node | Member


class Action(NamedTuple):
    """An unknown as it acts on one piece."""

    unknown: Unknown
    line: Line
    source: Piece | None  # what it reacts against; None for the ground


@dataclass(frozen=True, eq=False)
class FreeBody:
    name: str
    pieces: frozenset[Piece]
    actions: tuple[Action, ...]  # from outside it, reactions first


class Assembly:
    def __init__(self, live: LiveModel) -> None:
        self.live = live
        self.geometry = Geometry(live)
        self.pieces: list[Piece] = [*live.nodes, *(member for member in live.members if not member.is_truss)]
        self.actions_on: dict[Piece, list[Action]] = {piece: [] for piece in self.pieces}
        self.reactions = reactions_of(live.model)
        for unknown, direction in self.reactions.items():
            node = live.nodes[unknown.place]
            self.actions_on[node].append(Action(unknown, Line.through(node, direction), None))
        for member in live.members:
            self._connect(member)

    def name_of(self, unknown: Unknown) -> str:
        if unknown.is_reaction:
            return f"{unknown.key} at {self.live.nodes[unknown.place].name}"
        member = self.live.members[unknown.place]
        return f"{unknown.key[0]} {member.name if member.is_truss else member.end_names[unknown.side]}"

    def reaction_vectors(self, sizes: Mapping[Unknown, Num]) -> dict[Node, Vector]:
        """These reactions at each support or spring, in global axes."""
        found: dict[Node, Vector] = {}
        for reaction, force in sizes.items():
            node, (dx, dy, dturn) = self.live.nodes[reaction.place], self.reactions[reaction]
            x, y, turn = found.get(node, NOTHING)
            found[node] = (x + dx * force, y + dy * force, turn + dturn * force)
        return found

    def body(self, name: str, pieces: Iterable[Piece]) -> FreeBody:
        inside = frozenset(pieces)
        actions = [
            action for piece in inside for action in self.actions_on[piece] if action.source not in inside
        ]
        actions.sort(key=lambda action: _reading_order(action.unknown))
        return FreeBody(name, inside, tuple(actions))

    def alone(self, piece: Piece) -> FreeBody:
        return self.body(f"{'Joint' if isinstance(piece, Node) else 'Member'} {piece.name}", [piece])

    def part(self, pieces: Collection[Piece]) -> FreeBody:
        return self.alone(*pieces) if len(pieces) == 1 else self.body(part_name(pieces), pieces)

    def groups(self, joins: Callable[[Action], bool]) -> Iterator[list[Piece]]:
        """The pieces that hang together through the actions for which `joins` is true, from either side."""
        seen: set[Piece] = set()
        for first in self.pieces:
            if first in seen:
                continue
            seen.add(first)
            group = [first]
            for piece in group:
                for action in self.actions_on[piece]:
                    if action.source and action.source not in seen and joins(action):
                        seen.add(action.source)
                        group.append(action.source)
            yield group

    def _connect(self, member: Member) -> None:
        along: Vector = (member.cos, member.sin, 0.0)
        backwards: Vector = (-member.cos, -member.sin, 0.0)
        if member.is_truss:
            force = Unknown(member.index, "N_start")
            self.actions_on[member.start].append(Action(force, Line.through(member.start, along), member.end))
            self.actions_on[member.end].append(
                Action(force, Line.through(member.end, backwards), member.start)
            )
            return
        shears: list[Vector] = [(-member.sin, member.cos, 0.0), (member.sin, -member.cos, 0.0)]
        for side, node in enumerate(member.ends):
            lines = {
                "N": Line.through(node, along if side else backwards),
                "V": Line.through(node, shears[side], shear_of=member),
            }
            if not member.hinged[side]:
                lines["M"] = Line.through(node, TURN)
            for symbol, line in lines.items():
                force = Unknown(member.index, f"{symbol}_{SIDES[side]}")
                self.actions_on[member].append(Action(force, line, node))
                self.actions_on[node].append(Action(force, line.opposite(), member))


def part_name(pieces: Iterable[Piece]) -> str:
    nodes = {node for piece in pieces for node in (piece.ends if isinstance(piece, Member) else [piece])}
    names = [node.name for node in sorted(nodes, key=lambda node: node.index)]
    return f"Part {'-'.join(names) if len(names) <= 8 else name_list(names, most=5)}"


def _reading_order(unknown: Unknown) -> tuple[bool, int, int, bool, str]:
    return not unknown.is_reaction, unknown.place, unknown.side, unknown.key[0] == "M", unknown.key
