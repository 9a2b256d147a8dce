"""Members and springs as elements with three deformations each.

A node has three freedoms: along its own x and y (turned at a skew roller) and clockwise rotation.
A member's deformations are its stretch and each end's rotation from the chord, and the forces that
go with them are its mean axial force and two end moments. A spring's are the node's global movements.

The stiffness is kept as its square root S, with forces = SᵀS deformations. Then K = GᵀG with
G = S B, and an ill-conditioned structure can be solved from G, which loses half as many digits.
"""

from dataclasses import dataclass

import numpy as np

from structxl.analysis.blocks import Blocks
from structxl.model.model import Floats, Ints, Model

_FREEDOMS = np.arange(3)


@dataclass(frozen=True, eq=False)
class Elements:
    """The members in order, then one element for each node that has springs."""

    compatibility: Blocks  # B: deformations from freedoms
    root_stiffness: Floats  # S: (elements, 3, 3). A rigid member's axial term is 0
    sprung_nodes: Ints

    def weighted(self) -> Blocks:
        B = self.compatibility
        return Blocks(B.columns, self.root_stiffness @ B.values, B.width)


def build_elements(model: Model) -> Elements:
    members, nodes = model.members, model.nodes
    sprung = np.flatnonzero(nodes.springs.any(axis=1))
    m = len(members)
    count = m + len(sprung)
    ends = np.empty((count, 2), dtype=np.intp)
    ends[:m, 0], ends[:m, 1] = members.start, members.end
    B, S = np.zeros((count, 3, 6)), np.zeros((count, 3, 3))

    L = members.length
    for offset, sense, node in ((0, -1.0, members.start), (3, 1.0, members.end)):
        cos, sin = sense * members.cos, sense * members.sin
        if nodes.is_skewed:
            node_cos, node_sin = nodes.axes[0][node], nodes.axes[1][node]
            cos, sin = cos * node_cos + sin * node_sin, sin * node_cos - cos * node_sin
        B[:m, 0, offset], B[:m, 0, offset + 1] = cos, sin
        B[:m, 1, offset], B[:m, 1, offset + 1] = -sin / L, cos / L
    B[:m, 2] = B[:m, 1]
    B[:m, 1, 2] = B[:m, 2, 5] = 1

    # SᵀS is EI/L [[4, 2], [2, 4]], or 3EI/L at the rigid end when the other is hinged.
    root = np.sqrt(members.E * members.I / L)
    rigid_ends = ~members.hinged
    S[:m, 0, 0] = np.where(members.is_rigid, 0, np.sqrt(members.E * members.A / L))
    S[:m, 1, 1:] = (np.sqrt(3) * root)[:, None] * rigid_ends
    S[:m, 2, 1] = root * (rigid_ends[:, 0] & rigid_ends[:, 1])
    S[:m, 2, 2] = -S[:m, 2, 1]

    if len(sprung):
        cos, sin = nodes.axes[0][sprung], nodes.axes[1][sprung]
        ends[m:] = sprung[:, None]
        B[m:, 0, 0], B[m:, 0, 1], B[m:, 1, 0], B[m:, 1, 1], B[m:, 2, 2] = cos, -sin, sin, cos, 1
        S[m:, _FREEDOMS, _FREEDOMS] = np.sqrt(nodes.springs[sprung])

    freedoms = (3 * ends[:, :, None] + _FREEDOMS).reshape(count, 6)
    return Elements(Blocks(freedoms, B, 3 * len(nodes)), S, sprung)


def turn(model: Model, vectors: Floats, *, to_global: bool) -> Floats:
    """(..., nodes, 3) between each node's own axes and the global ones."""
    if not model.nodes.is_skewed:
        return vectors
    cos, sin = model.nodes.axes
    sin = sin if to_global else -sin
    x, y = vectors[..., 0], vectors[..., 1]
    return np.stack([x * cos - y * sin, x * sin + y * cos, vectors[..., 2]], axis=-1)
