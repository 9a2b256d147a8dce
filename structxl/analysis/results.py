"""The solution for one load case or combination."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from structxl.analysis.diagrams import Diagrams, MemberDiagrams, StartValues
from structxl.analysis.loading import SpanLoads, imposed_strains
from structxl.model.model import Floats, Model

if TYPE_CHECKING:
    import pandas as pd

REACTION_KEYS = ("Rx", "Ry", "M")
DISPLACEMENT_KEYS = ("dx", "dy", "rotation")
END_FORCE_KEYS = ("M_start", "M_end", "N_start", "N_end", "V_start", "V_end")

# Movement beyond this share of a length is outside small-deflection theory, and most likely a unit slip.
_LARGE_MOVEMENT = 0.05


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """Arrays are in the order of the model's tables, with columns as in `to_dict`."""

    model: Model
    case: str | None
    reactions: Floats  # (nodes, 3): Rx, Ry, M
    displacements: Floats  # (nodes, 3): dx, dy, rotation, which is NaN at a pin joint
    end_forces: Floats  # (members, 6): M_start, M_end, N_start, N_end, V_start, V_end
    _spans: SpanLoads
    _load_factors: Floats
    _free_deformation: Floats
    _solver_warnings: tuple[str, ...]

    def member(self, name: str) -> MemberDiagrams:
        """N, V, M, slope and deflection along a member."""
        return self._diagrams.of_member(self.model.member_index(name), self._moment_noise)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What a checker should know: the model's warnings, then the solution's."""
        return (*self.model.warnings, *self._solver_warnings, *self._large_movement_warnings())

    def to_dict(self) -> dict[str, dict[str, dict[str, Any]]]:
        """Reactions, displacements and member results by name, as `structxl solve --json` prints."""
        nodes, diagrams = self.model.nodes, self._diagrams
        supported = np.flatnonzero(nodes.has_reaction).tolist()
        reactions = zip(supported, self.reactions[supported].tolist(), strict=True)
        dx, dy, rotation = self.displacements.T.tolist()
        for node in np.flatnonzero(~self.model.rigidly_joined).tolist():
            rotation[node] = None
        extremes = np.array([*diagrams.extremes(diagrams.M), *diagrams.extremes(diagrams.deflection)]) + 0.0
        members = zip(self.model.members.name, *self.end_forces.T.tolist(), *extremes.tolist(), strict=True)
        # Literal keys build several times faster than dict(zip(...)).
        return {
            "reactions": {nodes.name[node]: {"Rx": Rx, "Ry": Ry, "M": M} for node, (Rx, Ry, M) in reactions},
            "displacements": {
                name: {"dx": x, "dy": y, "rotation": turn}
                for name, x, y, turn in zip(nodes.name, dx, dy, rotation, strict=True)
            },
            "members": {
                name: {
                    "M_start": Ma,
                    "M_end": Mb,
                    "N_start": Na,
                    "N_end": Nb,
                    "V_start": Va,
                    "V_end": Vb,
                    "M_max": M_max,
                    "M_min": M_min,
                    "deflection_max": v_max,
                    "deflection_min": v_min,
                }
                for name, Ma, Mb, Na, Nb, Va, Vb, M_max, M_min, v_max, v_min in members
            },
        }

    def to_frames(self) -> "dict[str, pd.DataFrame]":
        """The three tables of `to_dict`, indexed by name."""
        import pandas as pd

        return {
            table: pd.DataFrame.from_dict(rows, orient="index", dtype=float).rename_axis(
                "member" if table == "members" else "node"
            )
            for table, rows in self.to_dict().items()
        }

    @cached_property
    def force_scale(self) -> float:
        """A typical large force, against which round-off in any force or moment is judged."""
        lengths = self.model.members.length
        moments = abs(self.end_forces[:, :2]).max(axis=1) / lengths
        reactions = abs(self.reactions) / [1.0, 1.0, lengths.max()]
        return float(max(abs(self.end_forces[:, 2:]).max(), moments.max(), reactions.max()))

    @cached_property
    def _moment_noise(self) -> float:
        return 1e-11 * self.force_scale * float(self.model.members.length.max())

    @cached_property
    def _chord(self) -> tuple[Floats, Floats, Floats]:
        """For each member: its end's movement from its start, along and across, as shares of its length;
        and (2, members), its ends' rotations from the chord."""
        members = self.model.members
        L = members.length
        dx, dy = (self.displacements[members.end, :2] - self.displacements[members.start, :2]).T
        moments = self.end_forces[:, :2].T
        bending = self._free_deformation.T[1:] + (2 * moments - moments[::-1]) * (
            L / (6 * members.E * members.I)
        )
        return (dx * members.cos + dy * members.sin) / L, (dx * members.sin - dy * members.cos) / L, bending

    @cached_property
    def _diagrams(self) -> Diagrams:
        members = self.model.members
        _, chord_rotation, bending = self._chord
        dx, dy, rotation = self.displacements[members.start].T
        imposed = imposed_strains(self.model, self._load_factors[None])[0].T / members.length
        start = StartValues(
            N=self.end_forces[:, 2],
            V=self.end_forces[:, 4],
            M=self.end_forces[:, 0],
            slope=np.where(members.hinged[:, 0], chord_rotation + bending[0], rotation),
            deflection=dx * members.sin - dy * members.cos,
            axial_displacement=dx * members.cos + dy * members.sin,
            strain=imposed[0],
            curvature=2 * imposed[1],
        )
        return Diagrams(self.model, self._spans, self._load_factors, start)

    def _large_movement_warnings(self) -> list[str]:
        model = self.model
        if model.has_relative_stiffness:
            return []
        strain, chord_rotation, bending = self._chord
        free = self._free_deformation
        # Mid-span sag over span: the part due to end rotations, and about what fixed ends would leave.
        sag = abs((bending[0] - bending[1]) / 8 + (free[:, 1] - free[:, 2]) / 32)
        shares = np.maximum(np.maximum(abs(strain), abs(chord_rotation)), sag)
        share, what = shares.max(), f"member {model.members.name[shares.argmax()]}"
        drift = abs(self.displacements[:, :2]).max() / model.members.length.sum()
        if drift > share:
            share, what = drift, "the structure"
        if share < _LARGE_MOVEMENT:
            return []
        return [
            f"Deflections are very large: {what} moves by about {share:.2g} times its length. A slip in "
            f"units is likely. Check that E, I, A and the loads are all in {model.units.force} and "
            f"{model.units.length}, or write their units, as in 'E (GPa)'."
        ]


def diagrams_of(results: Results) -> Diagrams:
    """Every member's diagrams at once. A function, to keep it out of the public API."""
    return results._diagrams
