"""The moment-area theorems: slopes and deflections of a beam from the areas of its M/EI diagram."""

from typing import NamedTuple

from structxl.methods.elastic.answers import finish, write_points
from structxl.methods.elastic.charts import curvature_chart
from structxl.methods.elastic.curves import write_moments
from structxl.methods.elastic.linear import Linear, tabulate
from structxl.methods.elastic.parts import Diagram, Sums, begin_search, require_beam
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.shape import Shape
from structxl.methods.elastic.structure import Structure
from structxl.methods.elastic.subjects import AtOption, JointOption, MemberOption, Point, Subjects
from structxl.methods.elastic.walk import Leg, Tangent, Walk
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.expressions import Num, value_of
from structxl.working.quantities import DISPLACEMENT, LENGTH, ROTATION


def moment_area(
    model: Model,
    case: str | None = None,
    *,
    joint: JointOption = None,
    member: MemberOption = None,
    at: AtOption = None,
) -> Working:
    """M/EI by parts and tangential deviations. By default, every joint and the greatest deflection."""
    require_beam(model, "moment-area")
    structure = Structure(model, case, "Moment-area")
    draft, subjects = structure.draft, Subjects.of(structure, joint, member, at)
    moments = write_moments(structure, subjects.cuts)
    diagram = Diagram(structure, moments, subjects)
    diagram.write(parts := draft.step("The M/EI diagram by parts"))

    walk = _Tangents(structure, diagram)
    walk.walk()
    tangents = {point: walk.at_point(point) for point in subjects.points}
    walk.write(draft.step("Changes of slope and tangential deviations"))
    step = draft.step("The reference tangents")
    step.formula("θ at P = θ at R ∓ ΣA        v at P = v at R + (θ at R)·d − t")
    step.note("The area is subtracted when P lies to the right of R, and added when it lies to the left.")
    shape = Shape(walk, walk.solve(step), moments)
    (draft.steps[-1] if structure.redundants else parts).chart(curvature_chart(shape))

    shape.write_joints(step := draft.step("Slopes and deflections"))
    found = {point: (θ(shape.values), v(shape.values)) for point, (θ, v) in tangents.items()}
    at_points = write_points(step, shape, found)
    reasoning = (
        "The two theorems, applied from a member's left end to any place x on it, give the slope and the "
        "deflection as polynomials."
    )
    return finish(shape, subjects, at_points, begin_search(shape, subjects, reasoning))


class _Reference(NamedTuple):
    name: str
    x: Num
    tangent: Tangent


class _Deviation(NamedTuple):
    x: Num
    distance: Num
    sums: Sums
    t: Linear


class _Tangents(Walk):
    """Each length of the beam between hinges is measured from one tangent."""

    def __init__(self, structure: Structure, diagram: Diagram) -> None:
        super().__init__(structure)
        self._diagram = diagram
        self._references: dict[Run, _Reference] = {}
        self._deviations: dict[str, _Deviation] = {}

    def carry(self, leg: Leg, near: Tangent) -> Tangent:
        run, node = leg.run, leg.run.ends[leg.near]
        behind = next((each for each in self._references if each.ends[leg.far] is node), None)
        if behind and not behind.hinged[leg.far] and not run.hinged[leg.near]:
            self._references[run] = self._references[behind]
        else:
            name = self.structure.end_name(*leg)
            self._references[run] = _Reference(name, node.x, near)
        far = run.ends[leg.far]
        return self._measure(run, far.name, far.x, self._diagram.reach(self._references[run].x, run))

    def at_point(self, point: Point) -> Tangent:
        run, x = point.run, point.run.ends[0].x + point.x
        sums = self._diagram.reach(self._references[run].x, run, x)
        return self._measure(run, point.name.capitalize(), x, sums)

    def write(self, step: Step) -> None:
        step.note(
            "First theorem: the slope changes between two points by the area of M/EI between them. Second "
            "theorem: a point P stands above the tangent at a reference point R by t, the moment of that "
            "area about P."
            + " The theorems do not hold across a hinge, so each hinge starts a new tangent."
            * any(any(run.hinged) for run in self.structure.runs)
        )
        step.formula("d = xP − xR        t = ΣA·|xP − x̄| = ±(xP·ΣA − ΣA·x̄), with the sign of d")
        sums = ("ΣA", ROTATION), ("ΣA·x̄", DISPLACEMENT), ("Deviation t", DISPLACEMENT)
        caption = "Under the loads" if self.structure.redundants else ""
        table = step.table("P from the tangent at R", ("xP", LENGTH), ("d", LENGTH), *sums, caption=caption)
        for label, (x, distance, (area, moment), t) in self._deviations.items():
            table.add(label, x, distance, area.known, moment.known, t.known)
        if self.structure.redundants:
            rows = self._deviations.items()
            tabulate(step, "P from R", {label: each.sums.area for label, each in rows}, ROTATION, "ΣA")
            tabulate(step, "P from R", {label: each.t for label, each in rows}, DISPLACEMENT, "t")

    def _measure(self, run: Run, name: str, x: Num, sums: Sums) -> Tangent:
        reference = self._references[run]
        (slope, deflection), distance = reference.tangent, x - reference.x
        sense = 1.0 if value_of(run.ends[0].x) >= value_of(reference.x) else -1.0
        t = sums.moment_about(x) * sense
        self._deviations[f"{name} from {reference.name}"] = _Deviation(x, distance, sums, t)
        return Tangent(slope - sums.area * sense, deflection + slope * distance - t)
