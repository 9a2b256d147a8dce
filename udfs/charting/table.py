"""Puts a drawing's paths and labels into cells."""

from typing import Any

from structxl.analysis.results import Results
from structxl.errors import InputError
from structxl.model.model import Model
from structxl_udfs.charting import layout
from structxl_udfs.charting.canvas import WIDTH, Canvas, Label, Path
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
    return [
        *_points(structure, len(layout.STRUCTURE)),
        *_points(curve, len(layout.CURVE)),
        *_texts(canvas.names, len(layout.NAMES)),
        *_texts(canvas.figures, len(layout.FIGURES)),
    ]


def _refuse_if(is_too_large: bool) -> None:
    if is_too_large:
        raise InputError("There are too many members or loads for one chart. Use `structxl draw`.")


def _points(path: Path, rows: int) -> list[list[Any]]:
    """The pen rests at the last point. A blank there would spoil the whole of an Excel scatter chart."""
    _refuse_if(len(path) > rows)
    return [_row(point, "") for point in [*path, *path[-1:] * (rows - len(path))]]


def _texts(labels: list[Label], rows: int) -> list[list[Any]]:
    return [_row(*label) for label in [*labels, *[Label(0j, " ")] * rows][:rows]]


def _row(point: complex, text: str) -> list[Any]:
    return [round(point.real / WIDTH, 5), round(point.imag / WIDTH, 5), text]
