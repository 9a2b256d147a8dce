"""Puts a drawing's paths and labels into cells."""

from typing import Any

from structxl.analysis.results import Results
from structxl.errors import InputError
from structxl.model.model import Model
from structxl_udfs.charting.canvas import WIDTH, Canvas, Label, Path
from structxl_udfs.charting.layout import ROWS
from structxl_udfs.charting.results import deflection_path, force_path
from structxl_udfs.charting.structure import loads_path, name_nodes, structure_path

_MOST_MEMBERS = 100


def chart_table(
    model: Model, results: Results | None, case: str | None, effect: str, height: float
) -> list[list[Any]]:
    """With no `results`, it shows the loads."""
    _refuse_if(len(model.members) > _MOST_MEMBERS)
    canvas = Canvas(model, height)
    structure = structure_path(canvas)
    if results is None:
        curve = loads_path(canvas, case)
        name_nodes(canvas)
    else:
        name_nodes(canvas)
        curve = (
            deflection_path(canvas, results)
            if effect == "deflection"
            else force_path(canvas, results, effect)
        )
    _refuse_if(max(len(structure), len(curve)) > ROWS)
    parts = [*map(_points, (structure, curve)), *map(_texts, (canvas.names, canvas.figures))]
    return [[cell for part in row for cell in part] for row in zip(*parts, strict=True)]


def _refuse_if(is_too_large: bool) -> None:
    if is_too_large:
        raise InputError("There are too many members or loads for one chart. Use `structxl draw`.")


def _points(path: Path) -> list[tuple[float, float]]:
    """The pen rests at the last point. A blank there would spoil the whole of an Excel scatter chart."""
    points = [(round(point.real / WIDTH, 5), round(point.imag / WIDTH, 5)) for point in path]
    return points + points[-1:] * (ROWS - len(points))


def _texts(labels: list[Label]) -> list[tuple[float, float, str]]:
    padded = [*labels, *[Label(0j, " ")] * ROWS][:ROWS]
    return [
        (*point, each.text)
        for point, each in zip(_points([each.centre for each in padded]), padded, strict=True)
    ]
