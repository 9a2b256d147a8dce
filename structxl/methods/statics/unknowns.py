"""The forces that statics sets out to find."""

from typing import NamedTuple

import numpy as np

from structxl.model.model import Model
from structxl.working.quantities import FORCE, MOMENT

SIDES = ("start", "end")
GLOBAL_AXES = {"Rx": (1.0, 0.0, 0.0), "Ry": (0.0, 1.0, 0.0), "M": (0.0, 0.0, 1.0)}


class Unknown(NamedTuple):
    """A reaction at node number `place`, or a force at an end of member number `place`.

    A reaction's key is Rx, Ry, M, or R for a skew roller's; a spring's force is a reaction. A member's is
    N_start, V_start, M_start, N_end, V_end or M_end: what the joint applies, outside any load on that end.
    """

    place: int
    key: str

    @property
    def is_reaction(self) -> bool:
        return "_" not in self.key

    @property
    def side(self) -> int:
        return int(self.key.endswith("_end"))

    @property
    def unit(self) -> str:
        return MOMENT if self.key[0] == "M" else FORCE


def reactions_of(model: Model) -> dict[Unknown, tuple[float, float, float]]:
    """Each reaction, with its positive direction: x, y, clockwise."""
    nodes = model.nodes
    found = {}
    for node in np.flatnonzero(nodes.has_reaction).tolist():
        held = nodes.held[node].tolist()
        if nodes.angle[node] and held[0] != held[1]:
            cos, sin = float(nodes.axes[0][node]), float(nodes.axes[1][node])
            found[Unknown(node, "R")] = (cos, sin, 0.0) if held[0] else (-sin, cos, 0.0)
            held[:2] = False, False
        for (key, direction), holds, spring in zip(
            GLOBAL_AXES.items(), held, nodes.springs[node], strict=True
        ):
            if holds or spring:
                found[Unknown(node, key)] = direction
    return found


def member_forces_of(model: Model) -> list[Unknown]:
    """Each member's axial force and unhinged end moments, from which its other forces follow."""
    return [
        Unknown(member, key)
        for member, hinged in enumerate(model.members.hinged.tolist())
        for key, is_absent in zip(("N_start", "M_start", "M_end"), (False, *hinged), strict=True)
        if not is_absent
    ]
