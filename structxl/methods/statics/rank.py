"""What the rank of the joints' equilibrium equations says: the redundants, and the mechanisms."""

from collections.abc import Iterable, Sequence

import numpy as np

from structxl.errors import name_list
from structxl.methods.statics.unknowns import Unknown, member_forces_of, reactions_of
from structxl.model.model import Flags, Floats, Model

# Every column has unit length and no units, so these hold at any scale.
_SINGULAR = 1e-10
_NEGLIGIBLE = 1e-8
# A release this nearly tied to the earlier ones would leave a near-mechanism, so it is a last resort.
_WELL_CONDITIONED = 1e-3


class Rank:
    """Needs no stable structure. Dense, so meant for at most a few thousand unknowns."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.reactions = reactions_of(model)
        self.unknowns = [*self.reactions, *member_forces_of(model)]
        self._column = {unknown: column for column, unknown in enumerate(self.unknowns)}
        nodes = model.nodes
        self._has_equation = np.ones((len(nodes), 3), dtype=bool)
        self._has_equation[:, 2] = model.rigidly_joined | nodes.held[:, 2] | (nodes.springs[:, 2] > 0)
        self._matrix = self._assemble()
        self.equations = len(self._matrix)
        self._motions, self._self_stress = null_spaces(self._matrix)
        self.mechanisms = self._motions.shape[1]
        self.degree = self._self_stress.shape[1]

    def is_determinate(self, unknown: Unknown) -> bool:
        """Whether statics alone finds it, whatever the rest of the structure."""
        return bool(np.linalg.norm(self._self_stress[self._column[unknown]]) < _NEGLIGIBLE)

    def choose_releases(self, preferred: Iterable[Unknown], *, complete: bool = True) -> list[Unknown]:
        """Each in turn that can still be released; then, if `complete`, others until none is redundant."""
        candidates = [unknown for unknown in preferred if unknown in self._column]
        rows = self._self_stress[[self._column[unknown] for unknown in candidates + self.unknowns]]
        if complete:
            candidates += self.unknowns
        return [candidates[row] for row in independent_rows(rows[: len(candidates)])]

    def fault_in(self, releases: Sequence[Unknown]) -> str | None:
        """Why these releases leave no stable, determinate structure; None if they do."""
        if len(self.choose_releases(releases, complete=False)) < len(releases):
            return f"it would be a mechanism, in which {self.movement(releases)}"
        if len(releases) < self.degree:
            return f"it would still be indeterminate, to degree {self.degree - len(releases)}"
        return None

    def freedoms(self, releases: Sequence[Unknown] = ()) -> Flags:
        """(nodes, 3): whether each can move in x, in y and turn, once these forces are released."""
        motions = self._motions
        if releases:
            kept = np.delete(self._matrix, [self._column[unknown] for unknown in releases], axis=1)
            free = max(1, len(releases) - len(self.choose_releases(releases, complete=False)))
            motions = np.linalg.svd(kept)[0][:, -free - self.mechanisms :]
        moves = np.zeros(self._has_equation.shape, dtype=bool)
        moves[self._has_equation] = np.linalg.norm(motions, axis=1) > 10 * _NEGLIGIBLE
        return moves

    def movement(self, releases: Sequence[Unknown] = ()) -> str:
        """'joints B and C can move vertically'."""
        moves = self.freedoms(releases)
        sideways, vertically = moves[:, 0].any(), moves[:, 1].any()
        if sideways or vertically:
            moving = moves[:, :2].any(axis=1)
            how = (
                "move" if sideways and vertically else f"move {'horizontally' if sideways else 'vertically'}"
            )
        else:
            moving, how = moves[:, 2], "turn"
        names = [self.model.nodes.name[node] for node in np.flatnonzero(moving)]
        return f"joint{'s' * (len(names) > 1)} {name_list(names, most=30)} can {how}"

    def weakest_movement(self) -> tuple[float, int]:
        """Of a stable structure: the least strain that any unit movement causes, and the node moving most."""
        motions, strains, _ = np.linalg.svd(self._matrix, full_matrices=False)
        moves = np.zeros(self._has_equation.shape)
        moves[self._has_equation] = motions[:, -1]
        return float(strains[-1]), int(np.hypot(moves[:, 0], moves[:, 1]).argmax())

    def _assemble(self) -> Floats:
        """The forces on the joints. Moments are divided by a typical length."""
        members = self.model.members
        length = np.median(members.length)
        matrix = np.zeros((len(self.model.nodes), 3, len(self.unknowns)))
        for column, unknown in enumerate(self.unknowns):
            place = unknown.place
            if unknown.is_reaction:
                matrix[place, :, column] = self.reactions[unknown]
                continue
            ends, cos, sin = (
                (members.start[place], members.end[place]),
                members.cos[place],
                members.sin[place],
            )
            force = np.array([cos, sin])
            if unknown.key != "N_start":
                force = np.array([-sin, cos]) * length / members.length[place]
                matrix[ends[unknown.side], 2, column] = -1
            matrix[ends[0], :2, column], matrix[ends[1], :2, column] = force, -force
        rows = matrix[self._has_equation]
        return rows / np.linalg.norm(rows, axis=0)


def null_spaces(matrix: Floats) -> tuple[Floats, Floats]:
    """Orthonormal columns that span the left null space, and the right."""
    left, sizes, right = np.linalg.svd(matrix)
    rank = int((sizes > _SINGULAR).sum())
    return left[:, rank:], right[rank:].T


def independent_rows(rows: Floats) -> list[int]:
    """The earliest rows that span them all. The rows' lengths should be at most about 1."""
    rest = rows.copy()
    lengths = np.linalg.norm(rows, axis=1)
    chosen: list[int] = []
    for share in (_WELL_CONDITIONED, 0.0):
        for row in range(len(rows)):
            if len(chosen) == rows.shape[1]:
                break
            length = np.linalg.norm(rest[row])
            if length > max(share * lengths[row], _NEGLIGIBLE):
                direction = rest[row] / length
                rest -= np.outer(rest @ direction, direction)
                chosen.append(row)
    return sorted(chosen)
