"""Whether a structure is a mechanism, from its geometry alone.

Members joined rigidly are merged into one body first, and no stiffness enters, so the verdict does not
depend on units, on section sizes or on how finely a member is divided.
"""

from typing import Any

import numpy as np

from structxl.analysis.blocks import Blocks
from structxl.analysis.elements import Elements, turn
from structxl.analysis.factorisation import arbitrary_vector, augmented_lu
from structxl.errors import InputError, name_list
from structxl.model.model import Floats, Model

# The least strain, per unit of movement, that counts as resistance.
_RESISTED = 1e-10


def refuse_mechanism(model: Model, elements: Elements) -> None:
    bodies, reach = _body_motion(model)
    restraints = _restraints(model, elements, reach) @ bodies.sparse()
    rows = restraints.shape[0]
    # Inverse iteration ends on a blend of all the free motions, so every joint that can move is named.
    factor = augmented_lu(restraints, 1e-12, 1e-12)
    motion = arbitrary_vector(bodies.width)
    for _ in range(3):
        motion = factor.solve(np.concatenate([np.zeros(rows), motion]))[rows:]
        motion /= np.linalg.norm(motion)
    if np.linalg.norm(restraints @ motion) < _RESISTED:
        raise InputError(
            _describe(model, turn(model, bodies.times(motion[None]).reshape(-1, 3), to_global=True))
        )


def _body_motion(model: Model) -> tuple[Blocks, Floats]:
    """Each node's freedoms from its body's, and the body's size, which turns its rotation into a length."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components

    nodes, members = model.nodes, model.members
    n = len(nodes)
    solid = ~members.hinged.any(axis=1)
    graph = csr_matrix((np.ones(solid.sum()), (members.start[solid], members.end[solid])), shape=(n, n))
    count, body = connected_components(graph, directed=False)
    size = np.bincount(body)
    dx, dy = (axis - (np.bincount(body, axis) / size)[body] for axis in (nodes.x, nodes.y))
    reach = np.full(count, members.length.min())
    np.maximum.at(reach, body, np.hypot(dx, dy))
    for ends in (members.start, members.end):
        np.maximum.at(reach, body[ends], members.length)

    moves = np.ones((count, 3), dtype=bool)
    moves[body, 2] = model.rigidly_joined
    numbers = np.where(moves, np.cumsum(moves).reshape(count, 3) - 1, moves.sum())
    modes = np.zeros((3, n, 3))
    modes[0, :, 0] = modes[1, :, 1] = 1
    modes[2] = np.stack([dy, -dx, np.ones(n)], axis=1) / reach[body, None]
    values = turn(model, modes, to_global=False).reshape(3, 3 * n).T[:, None]
    return Blocks(np.repeat(numbers[body], 3, axis=0), values, int(moves.sum())), reach[body]


def _restraints(model: Model, elements: Elements, reach: Floats) -> Any:
    """What resists the bodies, each row a length: hinged members, springs and supports."""
    from scipy.sparse import diags, vstack

    members, nodes, B = model.members, model.nodes, elements.compatibility
    as_length = np.stack([np.ones_like(reach), np.ones_like(reach), reach], axis=1)
    links = members.hinged.any(axis=1, keepdims=True)
    weights = np.concatenate(
        [
            links * np.column_stack([np.ones(len(members)), ~members.hinged * members.length[:, None]]),
            (as_length * (nodes.springs > 0))[elements.sprung_nodes],
        ]
    )
    rows = vstack(
        [
            Blocks(B.columns, B.values * weights[..., None], B.width).sparse(),
            diags((as_length * nodes.held).ravel()),
        ],
        format="csr",
    )
    rows.eliminate_zeros()
    return rows[np.flatnonzero(np.diff(rows.indptr))]


def _describe(model: Model, motion: Floats) -> str:
    moved = abs(motion[:, :2]) > 1e-7 * abs(motion[:, :2]).max()
    names = [model.nodes.name[node] for node in np.flatnonzero(moved.any(axis=1))]
    sideways, vertically = moved.any(axis=0)
    how = "" if sideways and vertically else " horizontally" if sideways else " vertically"
    remedy = "Add a support or a member, or remove a hinge."
    if moved[:, 0].all() and not vertically:
        remedy = "Nothing holds it in x: make one support a pin."
    return (
        f"The structure is unstable, a mechanism: joint{'s' * (len(names) > 1)} {name_list(names, most=30)} "
        f"can move{how} with no member straining. {remedy}"
    )
