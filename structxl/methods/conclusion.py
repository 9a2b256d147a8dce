"""How every method ends: its answers, set beside the stiffness solution."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from structxl.analysis.results import DISPLACEMENT_KEYS, END_FORCE_KEYS, REACTION_KEYS, Results
from structxl.analysis.solve import analyse
from structxl.errors import InputError, NotApplicable
from structxl.methods.live import LiveModel, Member, Node
from structxl.model.model import Model
from structxl.working.expressions import EDITED, Num, all_of, choose, constant, size, value_of
from structxl.working.quantities import DISPLACEMENT, FORCE, MOMENT, ROTATION
from structxl.working.working import Working

AGREEMENT = "Agrees with the stiffness solution"
_ROUND_OFF = 1e-11


@dataclass(frozen=True, eq=False)
class Finding:
    """A figure found by hand, and how to read the same figure from the stiffness solution."""

    name: str
    label: str
    number: Num
    unit: str
    read_exact: Callable[[Results], float]
    scale: float = 0.0  # a typical size, for a figure that the model's own loads do not cause


def end_force(member: Member, key: str, number: Num) -> Finding:
    """`key` as in `to_dict`. N and V are the values just inside the end, past any load that stands on it."""
    column = END_FORCE_KEYS.index(key)
    label = (
        f"N {member.name}"
        if member.is_truss and key == "N_start"
        else f"{key[0]} {member.end_names[column % 2]}"
    )
    unit = MOMENT if key[0] == "M" else FORCE
    return Finding(
        f"members.{member.name}.{key}", label, number, unit, lambda r: r.end_forces[member.index, column]
    )


def reaction(node: Node, key: str, number: Num) -> Finding:
    column = REACTION_KEYS.index(key)
    label, unit = (f"Reaction M at {node.name}", MOMENT) if key == "M" else (f"{key} at {node.name}", FORCE)
    return Finding(
        f"reactions.{node.name}.{key}", label, number, unit, lambda r: r.reactions[node.index, column]
    )


def displacement(node: Node, key: str, number: Num) -> Finding:
    column = DISPLACEMENT_KEYS.index(key)
    return Finding(
        f"displacements.{node.name}.{key}",
        f"{key} at {node.name}",
        number,
        ROTATION if key == "rotation" else DISPLACEMENT,
        lambda r: r.displacements[node.index, column],
    )


def without_axial_strain(model: Model) -> Model:
    """The same model with every frame member axially rigid."""
    members = model.members
    if (members.is_truss | members.is_rigid).all():
        return model
    return replace(model, members=replace(members, A=np.where(members.is_truss, members.A, np.inf)))


def conclude(
    live: LiveModel,
    findings: list[Finding],
    *,
    ignores_axial_strain: bool = False,
    tolerance: float = 1e-6,
    failure: str = "DIFFERS",
) -> Working:
    """Record the findings as the working's answers, compare them, and finish it.

    `tolerance` is relative to the largest figure of each kind in the structure.
    """
    draft, exact = live.draft, live.exact
    step = draft.checks_step
    assumed = without_axial_strain(live.model) if ignores_axial_strain else live.model
    both = assumed is not live.model
    reference = _rigid_solution(assumed, exact.case) if both else exact
    step.note_with_aside(
        "The stiffness method solves the same model independently.",
        "Its figures are stored, not live, so they are withdrawn when an input is edited.",
    )
    if both:
        step.note(
            "The model gives A, but this method ignores axial strain in frame members. It is checked against "
            "the same structure with rigid members; the last column is the answer with axial strain."
        )
    table = step.table("Result", "By hand", "Stiffness method", "Difference", *["With axial strain"] * both)
    expected = [float(finding.read_exact(reference)) for finding in findings]
    scales = scales_of(reference)
    for finding, figure in zip(findings, expected, strict=True):
        scales[finding.unit] = max(scales.get(finding.unit, 0.0), abs(figure), finding.scale)
    agrees = []
    for finding, raw in zip(findings, expected, strict=True):
        figure = raw if abs(raw) > _ROUND_OFF * scales[finding.unit] else 0.0
        by_hand, stored = constant(finding.number), choose(EDITED, "", figure)
        gap = by_hand - stored
        with_strain = [choose(EDITED, "", float(finding.read_exact(exact)))] if both else []
        table.add(finding.label, by_hand, stored, choose(EDITED, "", gap), *with_strain, unit=finding.unit)
        draft.answer(finding.name, finding.label, by_hand, finding.unit)
        agrees.append(size(by_hand - figure) <= tolerance * scales[finding.unit])
        if both and abs(value_of(with_strain[0]) - figure) > 0.05 * scales[finding.unit] > 0:
            draft.warn(["Axial strain, which this method ignores, changes some results by more than 5%."])
    verdict = draft.verdict(AGREEMENT, all_of(agrees), failure=failure, stored=True)
    step.table("", "").add(AGREEMENT, verdict, style="total")
    return draft.finish()


def _rigid_solution(model: Model, case: str | None) -> Results:
    try:
        return analyse(model, case)
    except InputError as error:
        raise NotApplicable(
            "This method ignores axial strain, but an imposed movement stretches a restrained member. "
            "Use force-method, or `structxl solve`."
        ) from error


def without_round_off(number: Num, scale: float) -> Num:
    """What symmetry makes zero is shown as 0, for as long as it stays so. `scale` is the size of its kind."""
    noise = float(f"{_ROUND_OFF * scale:.0e}")
    return choose(size(number) <= noise, 0.0, number) if 0 < abs(value_of(number)) <= noise else number


def scales_of(results: Results) -> dict[str, float]:
    """The size of each kind of figure. Each kind lends to its partner, for when its own are all zero."""
    members = results.model.members
    length = float(members.length.max())
    rotation = float(np.nan_to_num(abs(results.displacements[:, 2])).max())
    movement = float(abs(results.displacements[:, :2]).max())
    stiffness = members.E * np.where(members.is_truss, members.A, members.I / members.length**2)
    # An imposed movement that strains nothing still leaves round-off in the forces.
    force = max(results.force_scale, 1e-6 * float(stiffness.max()) * max(rotation, movement / length))
    bending = 1e-3 * results.force_scale / float(stiffness.max())
    turn = max(rotation, movement / length, bending)
    return {
        FORCE: force,
        MOMENT: force * length * 0.1,
        DISPLACEMENT: max(movement, 0.1 * turn * length),
        ROTATION: turn,
    }
