"""What the analysis takes for granted, and the signs that it uses."""

from structxl.errors import name_list
from structxl.model.model import Model
from structxl.report.calculation import MOVING_LOADS, Calculation
from structxl.version import __version__
from structxl.working.content import Step
from structxl.working.quantities import UnitLabels


def assumptions_steps(calculation: Calculation) -> list[Step]:
    return [_analysis(calculation.model), _loads(calculation), _signs(calculation.model), _use(calculation)]


def _analysis(model: Model) -> Step:
    step, members = Step("Analysis"), model.members
    step.note(
        "The structure is plane and linearly elastic, and its deflections are small (first-order analysis). "
        "Buckling, strength and stability out of plane are not checked."
    )
    if members.is_truss.any():
        step.note("Truss bars are pinned at both ends and carry only axial force, in tension or compression.")
    if not model.is_truss:
        rigid = members.is_rigid[~members.is_truss]
        if rigid.all():
            axial = "They are axially rigid, as no A is given."
        else:
            axial = "The results include their axial strain" + (" where A is given." if rigid.any() else ".")
        step.note(
            "Frame members are straight and prismatic, and rigidly joined except at hinges. Shear "
            f"deformation is neglected. {axial}"
        )
    if model.has_relative_stiffness:
        symbol = UnitLabels.of(model).relative_to
        step.note(
            f"Stiffnesses are relative, so a displacement marked ×1/{symbol} is a coefficient: divide it by "
            f"the real {symbol} that a value of 1 stands for in the inputs."
        )
    stated = "" if model.units.stated else " The model states none, so these are assumed."
    step.note(f"Units are {model.units.force} and {model.units.length}, with rotations in radians.{stated}")
    return step


def _loads(calculation: Calculation) -> Step:
    step, model = Step("Loads"), calculation.model
    step.note("Self-weight is not added: only the loads in the inputs act.")
    if MOVING_LOADS in calculation.methods:
        step.note("Moving and patterned loads are worked on their own sheet, and are in no other results.")
    if model.loads.projected.any():
        step.note("A projected load is per length at right angles to the load, not per length of member.")
    cases = [results.case for results in calculation.results]
    if model.combinations and cases and set(cases) <= set(model.combinations):
        step.note(f"Results are factored, for {name_list(map(str, cases))}, by the factors in the inputs.")
    elif len(model.loads) and cases:
        step.note(f"Results are for {cases[0] or 'all the loads together'}, at a factor of 1.")
    return step


def _signs(model: Model) -> Step:
    step = Step("Sign convention")
    table = step.table("Quantity", "Positive")
    table.add("x, Rx, dx", "to the right")
    table.add("y, Ry, dy", "upward")
    table.add("Axial force N", "in tension")
    if not model.is_truss:
        table.add("End moments", "clockwise, on the member")
        table.add("Reaction moments, rotations", "clockwise")
        table.add(
            "Bending moment M",
            "with tension on the right-hand face, walking from start to end: sagging, for a beam drawn left "
            "to right. Diagrams are on the tension side",
        )
        table.add("Shear force V", "as dM/dx, with x from the member's start")
        table.add("Deflection", "towards the right-hand face: downward, for a beam drawn left to right")
    return step


def _use(calculation: Calculation) -> Step:
    step = Step("This workbook")
    step.note(
        f"It was written by structxl {__version__}. The results are those of the direct stiffness method."
    )
    if calculation.workings:
        step.note(
            "The hand working is separate arithmetic, in ordinary formulas that need no add-in, and follows "
            "the yellow inputs. So does any result that the working confirms or implies. Other results are "
            "stored: they turn blank when an input is edited, and drawings are then flagged as out of date."
        )
    step.note("The workbook is itself a model: structxl report and structxl solve read its Inputs sheet.")
    return step
