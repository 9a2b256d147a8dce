"""Double integration: the equation of the elastic curve of a beam or a frame."""

from structxl.methods.conclusion import scales_of
from structxl.methods.elastic.answers import finish, write_points
from structxl.methods.elastic.charts import curvature_chart
from structxl.methods.elastic.curves import note_new_segments, slope_and_deflection, write_curves
from structxl.methods.elastic.integration import integrate_twice
from structxl.methods.elastic.shape import Shape
from structxl.methods.elastic.structure import Structure
from structxl.methods.elastic.subjects import AtOption, JointOption, MemberOption, Subjects
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.expressions import figure, phrase, value_of
from structxl.working.quantities import MOMENT, decimals_for


def double_integration(
    model: Model,
    case: str | None = None,
    *,
    joint: JointOption = None,
    member: MemberOption = None,
    at: AtOption = None,
) -> Working:
    """M(x), EIθ(x) and EIv(x) by segment. By default, every joint's movement and the greatest deflection."""
    structure = Structure(model, case, "Double integration")
    subjects = Subjects.of(structure, joint, member, at)
    shape = integrate_twice(structure)
    step = structure.draft.step("The elastic curve")
    step.chart(curvature_chart(shape))
    write_curves(step, shape.all_curves)
    _write_equations(step, shape)
    found = {point: slope_and_deflection(shape.curves[point.run], point.x) for point in subjects.points}
    at_points = write_points(step, shape, found)
    search = structure.draft.step("Greatest deflection") if subjects.searched else None
    return finish(shape, subjects, at_points, search)


def _write_equations(step: Step, shape: Shape) -> None:
    moment = scales_of(shape.structure.live.exact)[MOMENT]
    for curve in shape.all_curves:
        if curve.is_spare:
            continue
        L = value_of(curve.run.L)
        start, end = (figure(x, decimals_for(L) or 0) for x in (curve.start, curve.end))
        step.note(phrase(f"{curve.name}, with x from {curve.run.ends[0].name}:  ", start, " ≤ x ≤ ", end))
        for power, (name, polynomial) in enumerate((("M", curve.M), ("EIθ", curve.EIθ), ("EIv", curve.EIv))):
            step.formula(phrase(f"{name} = ", polynomial.text(curve.start, curve.end, L, moment * L**power)))
    note_new_segments(step, shape.segments)
