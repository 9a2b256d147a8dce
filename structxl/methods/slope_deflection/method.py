"""Slope-deflection from start to finish."""

from collections.abc import Mapping

from structxl.methods.conclusion import Finding, conclude, displacement
from structxl.methods.kinematics.frame import NO_PAIR, Frame, Modified, added, refuse_over, refuse_unsuitable
from structxl.methods.kinematics.free_bodies import FreeBodies
from structxl.methods.kinematics.linkage import Linkage
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.kinematics.tables import solve_equations
from structxl.methods.live import LiveModel
from structxl.methods.slope_deflection.end_equations import PER_AREA, PER_LENGTH, EndEquations
from structxl.methods.slope_deflection.equilibrium import Equation, equilibrium_equations
from structxl.methods.slope_deflection.linear import Unknown
from structxl.methods.slope_deflection.unknowns import Unknowns
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero
from structxl.working.quantities import DISPLACEMENT, MOMENT, RIGIDITY, ROTATION

TITLE = "Slope-deflection"
MOST_UNKNOWNS = 100

_EI_DELTA = "{F}·{L}³"


def slope_deflection(model: Model, case: str | None = None, *, modified: Modified = False) -> Working:
    """Joint rotations and sways by the slope-deflection equations; then end moments, shears and reactions."""
    refuse_unsuitable(model, TITLE)
    frame = Frame(LiveModel(model, case, TITLE), modified)
    linkage = Linkage(frame)
    refuse_over(len(frame.turning) + len(linkage.sways), MOST_UNKNOWNS, "unknowns", TITLE)
    unknowns = Unknowns(frame, linkage.sways)
    propped = ProppedFrame(frame, linkage)
    ends = EndEquations(propped, unknowns)
    solution: dict[Unknown, Num] = {}
    movements: list[Finding] = []
    if unknowns.all:
        equations = equilibrium_equations(propped, ends)
        step = frame.draft.step("Solution")
        solution = _solve(step, unknowns, equations)
        movements = _movements(step, propped, unknowns, solution)
    bodies = FreeBodies(propped, ends.substitute(solution))
    bodies.check()
    return conclude(frame.live, [*bodies.findings(), *movements], ignores_axial_strain=True)


def _solve(step: Step, unknowns: Unknowns, equations: list[Equation]) -> dict[Unknown, Num]:
    headings = ((f"× {each.name}", PER_AREA if each.is_sway else PER_LENGTH) for each in unknowns.all)
    values = solve_equations(
        step,
        [equation.name for equation in equations],
        [*headings, ("Equals", MOMENT)],
        [[equation.left.multiples.get(each, 0.0) for each in unknowns.all] for equation in equations],
        [equation.right for equation in equations],
    )
    return dict(zip(unknowns.all, values, strict=True))


def _movements(
    step: Step, propped: ProppedFrame, unknowns: Unknowns, solution: Mapping[Unknown, Num]
) -> list[Finding]:
    """Show each unknown, with EI and without, and where the sways leave the joints."""
    frame = propped.frame
    real = {unknown: value / unknowns.EI for unknown, value in solution.items()}
    if unknowns.rotations:
        table = step.table("Joint", ("EIθ", RIGIDITY), ("θ", ROTATION))
        for node, unknown in unknowns.rotations.items():
            table.add(node.name, solution[unknown], real[unknown])
    found = [
        displacement(node, "rotation", real[unknown])
        for node, unknown in unknowns.rotations.items()
        if frame.live.model.rigidly_joined[node.index]
    ]
    if not unknowns.sways:
        return found
    table = step.table("Sway", ("EIΔ", _EI_DELTA), ("Δ", DISPLACEMENT))
    for unknown in unknowns.sways:
        table.add(unknown.symbol, solution[unknown], real[unknown])
    swayed = [
        (node, real[unknown], direction)
        for unknown, sway in zip(unknowns.sways, propped.sways, strict=True)
        for node, direction in sway.movement.items()
    ]
    places = added({node: propped.imposed.get(node, NO_PAIR) for node, _, _ in swayed}, swayed)
    table = step.table("Joint", ("dx", DISPLACEMENT), ("dy", DISPLACEMENT), caption="Movement of the joints")
    for node, moved in places.items():
        table.add(node.name, *moved)
        found += [
            displacement(node, key, d) for key, d in zip(("dx", "dy"), moved, strict=True) if not is_zero(d)
        ]
    return found
