"""The M/EI diagram and the deflected shape, as charts that follow the inputs."""

from collections.abc import Callable, Iterator, Mapping

from structxl.methods.elastic.curves import Curve
from structxl.methods.elastic.peaks import Peak
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.shape import Shape
from structxl.working.content import Chart, Column, Series
from structxl.working.expressions import Num, choose, size, value_of
from structxl.working.quantities import DISPLACEMENT, LENGTH

CURVATURE = "{rotation} per {L}"
_POINTS_IN_ALL, _LEAST_PER_MEMBER = 48, 8
# An edit may lengthen any segment.
_LEAST_PER_SEGMENT = 6


def curvature_chart(shape: Shape) -> Chart:
    def curvature(curve: Curve, x: Num) -> Num:
        return curve.M(x) / curve.run.EI + curve.run.curvature

    series = _series(shape, "M/EI", curvature, lambda curve: curve.M.degree > 1, {})
    return Chart("M/EI diagram", _x_axis(shape), Column("M/EI", CURVATURE), series)


def deflection_chart(shape: Shape, peaks: Mapping[Run, Peak]) -> Chart:
    """It passes through the peaks, so that its label agrees with the working."""
    series = _series(shape, "v", Curve.deflection, lambda curve: curve.EIv.degree > 1, peaks)
    title = "Deflected shape" if shape.structure.is_beam else "Deflection across each member"
    return Chart(title, _x_axis(shape), Column("v", DISPLACEMENT), series, positive_down=True)


def _x_axis(shape: Shape) -> Column:
    return Column("x along the beam" if shape.structure.is_beam else "x from the member's start", LENGTH)


def _series(
    shape: Shape,
    name: str,
    ordinate: Callable[[Curve, Num], Num],
    is_curved: Callable[[Curve], bool],
    peaks: Mapping[Run, Peak],
) -> list[Series]:
    """One line for a beam, and one for each member of a frame."""
    is_beam = shape.structure.is_beam
    whole = sum(value_of(run.L) for run in shape.curves)
    lines: dict[str, list[tuple[Num, Num]]] = {}
    for curve in shape.all_curves:
        run, width = curve.run, value_of(curve.end - curve.start)
        per_length = max(_POINTS_IN_ALL / whole, _LEAST_PER_MEMBER / value_of(run.L))
        count = max(_LEAST_PER_SEGMENT, round(width * per_length)) if is_curved(curve) else 1
        origin = run.ends[0].x if is_beam else 0.0
        # Each ordinate points at its abscissa's cell, which keeps its formula short.
        places = [origin + x for x in _places(curve, count, peaks.get(run))]
        points = [(x, ordinate(curve, x - origin)) for x in places]
        lines.setdefault(name if is_beam else run.name, []).extend(points)
    return [Series(label, [x for x, _ in line], [y for _, y in line]) for label, line in lines.items()]


def _places(curve: Curve, count: int, peak: Peak | None) -> Iterator[Num]:
    """Evenly spaced, except that the nearest gives way to the peak."""
    spacing = (curve.end - curve.start) / count
    yield curve.start
    for x in (curve.start + spacing * k for k in range(1, count)):
        yield choose(size(peak.x - x) <= spacing / 2, peak.x, x) if peak else x
    yield curve.end
