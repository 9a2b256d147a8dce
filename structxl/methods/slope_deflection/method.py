"""Slope-deflection from start to finish."""

from collections.abc import Mapping

from structxl.methods.conclusion import conclude, scales_of, without_round_off
from structxl.methods.kinematics.frame import Frame, Modified
from structxl.methods.kinematics.free_bodies import FreeBodies
from structxl.methods.kinematics.linkage import Linkage
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.kinematics.scope import refuse_unsuitable
from structxl.methods.limits import check_count
from structxl.methods.live import LiveModel
from structxl.methods.slope_deflection.end_equations import PER_AREA, PER_LENGTH, EndEquations
from structxl.methods.slope_deflection.equilibrium import Equation, equilibrium_equations
from structxl.methods.slope_deflection.linear import Unknown
from structxl.methods.slope_deflection.movements import Movements
from structxl.methods.slope_deflection.unknowns import Unknowns
from structxl.methods.tables import solve_equations
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.expressions import Num, value_of
from structxl.working.quantities import DISPLACEMENT, MOMENT, ROTATION

TITLE = "Slope-deflection"
MOST_UNKNOWNS = 100


def slope_deflection(model: Model, case: str | None = None, *, modified: Modified = False) -> Working:
    """Joint rotations and sways by the slope-deflection equations; then end moments, shears and reactions."""
    refuse_unsuitable(model, case, TITLE)
    frame = Frame(LiveModel(model, case, TITLE), modified)
    linkage = Linkage(frame)
    check_count(len(frame.turning) + len(linkage.sways), MOST_UNKNOWNS, "unknowns")
    unknowns = Unknowns(frame, linkage.sways)
    propped = ProppedFrame(frame, linkage)
    ends = EndEquations(propped, unknowns)
    movements = Movements(propped, unknowns)
    solution: dict[Unknown, Num] = {}
    if unknowns.all:
        equations = equilibrium_equations(propped, ends)
        step = frame.draft.step("Solution")
        solution = _solve(step, unknowns, equations, scales_of(frame.live.exact))
        movements.write_solution(step, solution)
    final = ends.substitute(solution)
    movements.write_remainder(final.moments)
    bodies = FreeBodies(propped, final)
    bodies.check()
    return conclude(frame.live, [*bodies.findings(), *movements.findings()], ignores_axial_strain=True)


def _solve(
    step: Step, unknowns: Unknowns, equations: list[Equation], scales: Mapping[str, float]
) -> dict[Unknown, Num]:
    headings = ((f"× {each.name}", PER_AREA if each.is_sway else PER_LENGTH) for each in unknowns.all)
    values = solve_equations(
        step,
        [equation.name for equation in equations],
        [*headings, ("Equals", MOMENT)],
        [[equation.left.multiples.get(each, 0.0) for each in unknowns.all] for equation in equations],
        [equation.right for equation in equations],
    )
    return {
        each: without_round_off(
            value, value_of(unknowns.EI) * scales[DISPLACEMENT if each.is_sway else ROTATION]
        )
        for each, value in zip(unknowns.all, values, strict=True)
    }
