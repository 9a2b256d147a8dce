"""Moment distribution from start to finish."""

from structxl.methods.conclusion import conclude
from structxl.methods.kinematics.frame import Frame, Modified, Role
from structxl.methods.kinematics.free_bodies import FreeBodies
from structxl.methods.kinematics.linkage import Linkage
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.kinematics.scope import refuse_unsuitable
from structxl.methods.kinematics.sways import why_no_sway
from structxl.methods.limits import check_count
from structxl.methods.live import LiveModel
from structxl.methods.moment_distribution.correction import correction_factors, final_forces
from structxl.methods.moment_distribution.cycles import MOST_FIGURES, Cycles, check_cycles, cycles_to_converge
from structxl.methods.moment_distribution.stages import loaded_stage, sway_stage
from structxl.methods.moment_distribution.tables import Distribution, distribution_factors
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.expressions import Num, is_zero, size, total, value_of
from structxl.working.quantities import MOMENT

TITLE = "Moment distribution"
CONVERGED = "Convergence, by the last balancing moment"
STOPPED_EARLY = "stopped early"
MOST_SWAYS = 40
MOST_COLUMNS = 6_500  # member ends times stages


def moment_distribution(
    model: Model,
    case: str | None = None,
    *,
    modified: Modified = False,
    cycles: Cycles = None,
) -> Working:
    """End moments by Hardy Cross's method, corrected for any sway; then shears and reactions."""
    if cycles is not None:
        check_cycles(cycles)
    refuse_unsuitable(model, case, TITLE)
    frame = Frame(LiveModel(model, case, TITLE), modified)
    linkage = Linkage(frame)
    _refuse_too_large(frame, len(linkage.sways), cycles)
    _state_approach(frame, bool(linkage.sways), cycles)
    dfs = distribution_factors(frame)
    propped = ProppedFrame(frame, linkage)

    distribution = Distribution(frame, dfs, cycles or cycles_to_converge(propped), fold=cycles is None)
    stages = [loaded_stage(propped, distribution)]
    stages += [sway_stage(propped, distribution, sway) for sway in propped.sways]
    factors = correction_factors(propped, stages) if propped.sways else []
    bodies = FreeBodies(propped, final_forces(propped, stages, factors) if factors else stages[0].forces)

    left = total(size(k) * stage.last_balance for k, stage in zip([1.0, *factors], stages, strict=True))
    failure = _check_convergence(frame, left, bodies.check(), cycles)
    return conclude(frame.live, bodies.findings(), ignores_axial_strain=True, failure=failure)


def _refuse_too_large(frame: Frame, sways: int, cycles: int | None) -> None:
    width = len(frame.ends) * (1 + sways)
    check_count(sways, MOST_SWAYS, "independent sways")
    check_count(width, MOST_COLUMNS, "columns to distribute (member ends times stages)")
    check_count(2 * width * (cycles or 0), MOST_FIGURES, "figures to distribute in so many cycles")


def _state_approach(frame: Frame, sways: bool, cycles: int | None) -> None:
    step = frame.draft.step("Approach")
    step.note(
        "The joints are locked, then all balanced at once, and half of each balancing moment is carried over "
        "to the far end. Frame members bend but do not stretch. End moments are clockwise positive."
    )
    if any(end.role in (Role.HINGE, Role.PIN) for end in frame.ends):
        step.note("An end marked hinge or pin is released at the start, and nothing is carried over to it.")
    step.note(
        "The structure can sway. Stage I carries the loads with props in place. Stage II imposes a sway with "
        "no loads, and is added in the proportion that leaves no force in the props."
        if sways
        else why_no_sway(frame)
    )
    if cycles is None:
        step.note_with_aside(
            "Cycles too small to show are added up in one row.",
            "They are kept as hidden rows, enough to converge when the inputs change.",
        )
    else:
        frame.draft.record_choice("cycles", [cycles])
        step.note(f"Each table stops at balance row {cycles}, as asked.")


def _check_convergence(frame: Frame, left: Num, allowed: Num, cycles: int | None) -> str:
    """Returns the word for a result that differs from the stiffness solution."""
    if not is_zero(left):
        failure = "NOT CONVERGED: regenerate this sheet" if cycles is None else STOPPED_EARLY
        frame.draft.check(CONVERGED, left, allowed, MOMENT, failure=failure)
    if cycles is None or value_of(left) == 0:
        return "DIFFERS"
    if value_of(left) > value_of(allowed):
        frame.draft.warn(
            [
                f"The distribution was stopped early, at balance row {cycles}, so its figures are "
                "approximate: the checks show by how much. Leave out cycles to run it to convergence."
            ]
        )
    return STOPPED_EARLY
