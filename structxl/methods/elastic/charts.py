"""The M/EI diagram and the deflected shape, as charts that follow the inputs."""

from collections.abc import Callable, Iterator

from structxl.methods.elastic.curves import Curve
from structxl.methods.elastic.shape import Shape
from structxl.working.content import Chart, Column, Series
from structxl.working.expressions import Num, value_of
from structxl.working.quantities import DISPLACEMENT, LENGTH

CURVATURE = "{rotation} per {L}"
_POINTS_IN_ALL, _LEAST_PER_MEMBER = 48, 8


def curvature_chart(shape: Shape) -> Chart:
    def curvature(curve: Curve, x: Num) -> Num:
        return curve.M(x) / curve.run.EI + curve.run.curvature

    series = _series(shape, "M/EI", curvature, lambda curve: curve.M.degree > 1)
    return Chart("M/EI diagram", _x_axis(shape), Column("M/EI", CURVATURE), series)


def deflection_chart(shape: Shape) -> Chart:
    series = _series(shape, "v", Curve.deflection, lambda curve: curve.EIv.degree > 1)
    title = "Deflected shape" if shape.structure.is_beam else "Deflection across each member"
    return Chart(title, _x_axis(shape), Column("v", DISPLACEMENT), series, positive_down=True)


def _x_axis(shape: Shape) -> Column:
    return Column("x along the beam" if shape.structure.is_beam else "x from the member's start", LENGTH)


def _series(
    shape: Shape, name: str, ordinate: Callable[[Curve, Num], Num], is_curved: Callable[[Curve], bool]
) -> list[Series]:
    """One line for a beam, and one for each member of a frame."""
    is_beam = shape.structure.is_beam
    whole = sum(value_of(run.L) for run in shape.curves)
    lines: dict[str, list[tuple[Num, Num]]] = {}
    for curve in shape.all_curves:
        run, width = curve.run, value_of(curve.end - curve.start)
        per_length = max(_POINTS_IN_ALL / whole, _LEAST_PER_MEMBER / value_of(run.L))
        count = max(3, round(width * per_length)) if is_curved(curve) else 1
        lines.setdefault(name if is_beam else run.name, []).extend(
            (run.ends[0].x + x if is_beam else x, ordinate(curve, x)) for x in _places(curve, count)
        )
    return [Series(label, [x for x, _ in line], [y for _, y in line]) for label, line in lines.items()]


def _places(curve: Curve, count: int) -> Iterator[Num]:
    yield curve.start
    yield from (curve.start + (curve.end - curve.start) * k / count for k in range(1, count))
    yield curve.end
