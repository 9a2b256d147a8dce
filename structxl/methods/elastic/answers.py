"""The closing steps of a deflection method: the chosen points, the greatest deflection and the answers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from structxl.analysis.results import Results
from structxl.methods.conclusion import Finding, conclude, displacement
from structxl.methods.elastic.charts import deflection_chart
from structxl.methods.elastic.peaks import Peak, beside, find_peaks, furthest_from_zero
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.shape import Shape
from structxl.methods.elastic.subjects import Point, Subjects
from structxl.methods.live import Node
from structxl.methods.statics.unknowns import SIDES
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.expressions import Num, Text, choose, size, value_of
from structxl.working.quantities import DISPLACEMENT, LENGTH, ROTATION


def write_points(step: Step, shape: Shape, found: Mapping[Point, tuple[Num, Num]]) -> list[Finding]:
    """`found` holds the slope and the deflection at each point."""
    if found:
        columns = ("Distance", LENGTH), ("Slope θ, clockwise", ROTATION), ("Deflection v", DISPLACEMENT)
        table = step.table("Point", *columns)
        for point, cells in found.items():
            where = f"{point.name.capitalize()}: {point.run.name}, from {point.run.member.start.name}"
            table.add(where, point.at, *cells)
    return [
        finding
        for number, (point, (slope, deflection)) in enumerate(found.items(), 1)
        for finding in _at_point(shape, number, point, slope, deflection)
    ]


def finish(shape: Shape, subjects: Subjects, at_points: Sequence[Finding], search: Step | None) -> Working:
    """`search` is the step for the greatest deflection, if the subjects call for one."""
    structure = shape.structure
    findings = [*(each for node in subjects.joints for each in _at_joint(shape, node)), *at_points]
    peaks = find_peaks(search, {run: shape.curves[run] for run in subjects.searched}) if search else {}
    if search:
        findings.append(_greatest(search, shape, peaks))
    structure.draft.steps[-1].chart(deflection_chart(shape, peaks))
    shape.check([peaks])
    return conclude(structure.live, [*findings, *shape.forces()])


def _sense(shape: Shape) -> str:
    return "downwards" if shape.structure.is_beam else "towards the right-hand face"


def _at_joint(shape: Shape, node: Node) -> Iterator[Finding]:
    u, v = shape.movements[node]
    if not shape.structure.is_level:
        yield displacement(node, "dx", u)
    yield displacement(node, "dy", -v)
    ends = [(run, run.ends.index(node)) for run in shape.structure.bending if node in run.ends]
    if rigid := [(run, side) for run, side in ends if not run.hinged[side]]:
        label = f"rotation at {shape.structure.end_name(*rigid[0])}"
        yield replace(displacement(node, "rotation", shape.rotations[node]), label=label)
    yield from (_at_hinge(shape, run, side) for run, side in ends if run.hinged[side])


def _at_hinge(shape: Shape, run: Run, side: int) -> Finding:
    drawn = side ^ run.is_reversed
    return Finding(
        f"members.{run.name}.slope_{SIDES[drawn]}",
        f"rotation at {shape.structure.end_name(run, side)}",
        shape.slopes[run, side],
        ROTATION,
        lambda results: results.member(run.name).slope(float(value_of(run.L)) * drawn),
    )


def _at_point(shape: Shape, number: int, point: Point, slope: Num, deflection: Num) -> list[Finding]:
    name, at, sign = point.run.name, float(value_of(point.at)), -1 if point.run.is_reversed else 1
    return [
        Finding(
            f"points.{number}.deflection",
            f"Deflection at {point.name} on {name}, {_sense(shape)}",
            deflection,
            DISPLACEMENT,
            lambda results: sign * results.member(name).deflection(at),
        ),
        Finding(
            f"points.{number}.slope",
            f"Slope at {point.name} on {name}, clockwise",
            slope,
            ROTATION,
            lambda results: results.member(name).slope(at),
        ),
    ]


def _greatest(step: Step, shape: Shape, peaks: Mapping[Run, Peak]) -> Finding:
    structure = shape.structure
    deflections = [peak.deflection for peak in peaks.values()]
    places = [run.ends[0].x + peak.x if structure.is_beam else peak.x for run, peak in peaks.items()]
    if len(peaks) > 1:
        where = "x along the beam" if structure.is_beam else "x"
        table = step.table("Member", (where, LENGTH), ("Greatest v", DISPLACEMENT))
        for run, x, v in zip(peaks, places, deflections, strict=True):
            table.add(run.name, x, v)
    greatest = furthest_from_zero(deflections)
    x = beside(greatest, deflections, places)
    label = f"Greatest deflection, {_sense(shape)}"
    where = "Its place: x along the beam" if structure.is_beam else "Its distance from the member's start"
    step.line(label, greatest, DISPLACEMENT, style="total")
    step.line(where, x, LENGTH, style="total")
    if not structure.is_beam:
        step.table("", "").add("It is on member", _member_with(greatest, peaks), style="total")

    def read_exact(results: Results) -> float:
        """Equal peaks may differ in sign, so the sign is read at the place that the working found."""
        run = next(run for run, peak in peaks.items() if value_of(peak.deflection) == value_of(greatest))
        x = float(value_of(run.L - peaks[run].x if run.is_reversed else peaks[run].x))
        is_negative = (results.member(run.name).deflection(x) < 0) != run.is_reversed
        largest = max(abs(results.member(each.name).deflection.largest().value) for each in peaks)
        return -largest if is_negative else largest

    structure.draft.answer("greatest.deflection", label, greatest, DISPLACEMENT)
    structure.draft.answer("greatest.x", where, x, LENGTH)
    return Finding("greatest.deflection", label, greatest, DISPLACEMENT, read_exact)


def _member_with(greatest: Num, peaks: Mapping[Run, Peak]) -> Text:
    *others, last = peaks
    name: Text = last.name
    for run in reversed(others):
        name = choose(size(peaks[run].deflection - greatest) <= 0, run.name, name)
    return name
