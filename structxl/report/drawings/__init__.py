"""Drawings of a structure and its diagrams. matplotlib is loaded only when one is drawn."""

import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING

from structxl.errors import ModelWarning

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from structxl.analysis.influence.train import Train
    from structxl.model.model import Model
    from structxl.report.drawings.render import Page
    from structxl.working.content import Sketch

KINDS = ("structure", "shear", "moment", "axial", "deflection")
# In inches: the text width of A4 and Letter, and a height that puts two on a page.
WIDTH, HEIGHT = 6.8, 4.2


@dataclass(frozen=True)
class Picture:
    png: bytes
    width: float  # in inches, as printed
    height: float
    description: str


def draw(
    model: "Model",
    kind: str = "structure",
    case: str | None = None,
    *,
    tension_side: bool = True,
    width: float = WIDTH,
    height: float = HEIGHT,
) -> "Figure":
    """A matplotlib figure of the structure, or of its shear, moment, axial force or deflection.

    `case` is a load case or combination; with none, all loads act. Moments are drawn on the tension side
    unless `tension_side` is false. The figure is `width` inches wide, and as high as it needs up to `height`.
    """
    from structxl.report.drawings.page import compose
    from structxl.report.drawings.render import to_figure

    page = compose(model, kind, case, tension_side, width, height)
    for message in page.warnings:
        warnings.warn(message, ModelWarning, stacklevel=2)
    return to_figure(page)


def picture(
    model: "Model",
    kind: str = "structure",
    case: str | None = None,
    *,
    tension_side: bool = True,
    width: float = WIDTH,
    height: float = HEIGHT,
) -> Picture:
    """The same drawing as `draw`, as a PNG for a calc sheet, which shows any warnings itself."""
    from structxl.report.drawings.page import compose

    return _picture_of(compose(model, kind, case, tension_side, width, height), width, height)


def sketch_picture(sketch: "Sketch", *, width: float = WIDTH, height: float = 3.2) -> Picture:
    from structxl.report.drawings.page import compose_sketch

    return _picture_of(compose_sketch(sketch, width, height), width, height)


def train_picture(model: "Model", train: "Train", *, width: float = WIDTH, height: float = 2.0) -> Picture:
    """Of a train that has axles or a distributed load, in the model's units."""
    from structxl.report.drawings.page import compose_train

    return _picture_of(compose_train(model, train, width, height), width, height)


def _picture_of(page: "Page", width: float, height: float) -> Picture:
    from structxl.report.drawings.render import to_png

    return Picture(to_png(page), width, min(page.inches.imag, height), page.caption)
