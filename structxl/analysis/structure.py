"""The direct stiffness method: a structure factorised once, which then responds to any actions."""

from dataclasses import dataclass

import numpy as np

from structxl.analysis.blocks import Blocks, selection
from structxl.analysis.elements import build_elements, turn
from structxl.analysis.factorisation import EPSILON, Equations
from structxl.analysis.loading import Actions
from structxl.analysis.ordering import node_order
from structxl.analysis.rigid import RigidMembers
from structxl.analysis.stability import refuse_mechanism
from structxl.errors import InputError
from structxl.model.model import Floats, Model

# A mechanism's condition number is near 1/EPSILON, so one far below that proves stability.
_SURELY_STABLE = 1e9
_WARN_AT_ERROR = 1e-6


@dataclass(frozen=True, eq=False)
class Response:
    """Each array has a leading axis of cases. Node vectors are in global axes."""

    displacements: Floats  # (cases, nodes, 3)
    reactions: Floats  # (cases, nodes, 3)
    member_forces: Floats  # (cases, members, 3): mean axial force, M_start, M_end
    unmet_stretch: Floats  # (cases, members): nonzero only where a rigid member cannot follow
    warnings: tuple[str, ...]


class Structure:
    """Raises InputError for a mechanism."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._elements = elements = build_elements(model)
        self._G = G = elements.weighted()
        nodes = model.nodes
        moves = ~nodes.held
        moves[:, 2] &= model.rigidly_joined | (nodes.springs[:, 2] > 0)
        order = node_order(model)
        unknown = (3 * order[:, None] + np.arange(3))[moves[order]]

        self._rigid = RigidMembers(model, elements, unknown) if model.members.is_rigid.any() else None
        free_motion = self._rigid.free_motion if self._rigid else selection(unknown, G.width)
        self._equations = Equations(G, free_motion, _typical_stiffness(G))
        if self._equations.condition > _SURELY_STABLE:
            refuse_mechanism(model, elements)

    def respond(self, actions: Actions) -> Response:
        model, elements, G, rigid = self._model, self._elements, self._G, self._rigid
        cases, m = len(actions.forces), len(model.members)
        forces = turn(model, actions.forces, to_global=False).reshape(cases, -1)
        free = np.concatenate([actions.free_deformation, actions.ground[:, elements.sprung_nodes]], axis=1)
        strained = np.einsum("eij,cej->cei", elements.root_stiffness, free)

        u = (turn(model, actions.ground, to_global=False) * model.nodes.held).reshape(cases, -1)
        unmet = np.zeros((cases, m))
        if rigid and (u.any() or free[:, rigid.members, 0].any()):
            further, unmet[:, rigid.members] = rigid.fit(u, free[:, rigid.members, 0])
            u += further
        movement, p, error = self._equations.balance(forces, G.times(u) - strained if u.any() else -strained)
        u += movement

        # Forces are small differences of these terms, which sets how much of them is round-off.
        noise = EPSILON * (G.absolute().times(abs(u)) + abs(strained)).max(axis=(1, 2))
        size = abs(p).max(axis=(1, 2))
        stressed = (size > 1e3 * noise) | forces.any(axis=1)
        p[~stressed] = 0
        telling = stressed & (size > 1e3 * noise) | (self._equations.condition > _SURELY_STABLE) & stressed
        error = max(error, float((noise / (size + 1e-300))[telling].max(initial=0)))

        q = np.einsum("eij,cei->cej", elements.root_stiffness, p)
        if rigid:
            q[:, rigid.members, 0] = rigid.axial_forces(forces - G.transposed_times(p))
        held = (elements.compatibility.transposed_times(q) - forces).reshape(cases, -1, 3) * model.nodes.held
        reactions = turn(model, held, to_global=True)
        reactions[:, elements.sprung_nodes] -= q[:, m:]
        displacements = turn(model, u.reshape(cases, -1, 3), to_global=True)
        if not (np.isfinite(displacements).all() and np.isfinite(reactions).all()):
            raise InputError(
                "The figures overflow: some load, length or stiffness is absurdly large or small. "
                "Check the units of the nodes, members and loads tables."
            )
        warnings = [*(rigid.warnings if rigid else []), *_accuracy_warnings(error)]
        return Response(displacements, reactions, q[:, :m], unmet, tuple(warnings))


def _typical_stiffness(G: Blocks) -> Floats:
    """K's diagonal, with x and y pooled so that it does not depend on which way a member points."""
    diagonal = np.bincount(G.columns.ravel(), np.einsum("eij,eij->ej", G.values, G.values).ravel(), G.width)
    diagonal[0::3] = diagonal[1::3] = diagonal[0::3] + diagonal[1::3]
    return diagonal.astype(float)


def _accuracy_warnings(error: float) -> list[str]:
    if error < _WARN_AT_ERROR:
        return []
    cause = (
        "Stiffnesses that differ enormously, very short members or a near-mechanism cause this. "
        "For an axially rigid frame member leave A blank rather than giving a huge value."
    )
    if error > 0.1:
        raise InputError(f"The equations are too ill-conditioned to give any reliable figure. {cause}")
    return [
        f"The equations are ill-conditioned: trust only about {int(-np.log10(error))} significant "
        f"figure(s) of the largest results. {cause}"
    ]
