"""A finished drawing as a matplotlib figure, with no axes and one artist for each pen."""

from collections import defaultdict
from dataclasses import dataclass
from io import BytesIO

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from numpy.typing import NDArray
from PIL import Image

from structxl.report.drawings import lettering, styles
from structxl.report.drawings.lettering import Points
from structxl.report.drawings.paper import Paper
from structxl.report.drawings.styles import Pen

POINTS_PER_INCH = 72
DOTS_PER_INCH = 220
_FILE_DOTS_PER_INCH = 300

Piece = tuple[Points, NDArray[np.uint8]]


@dataclass(frozen=True)
class Page:
    """The part of the paper that is printed: `size` points of it from `corner`, enlarged by `zoom`."""

    paper: Paper
    corner: complex
    size: complex
    zoom: float
    caption: str
    warnings: tuple[str, ...] = ()

    @property
    def inches(self) -> complex:
        return self.size * self.zoom / POINTS_PER_INCH


def to_figure(page: Page, *, outline_text: bool = False) -> Figure:
    """Outlined text is quicker to draw, but cannot be edited afterwards."""
    inches = page.inches
    figure = Figure((inches.real, inches.imag), DOTS_PER_INCH, facecolor="white", frameon=True)
    figure.set_layout_engine("none")
    FigureCanvasAgg(figure)
    to_unit_square = Affine2D().translate(-page.corner.real, -page.corner.imag)
    transform = to_unit_square.scale(1 / page.size.real, 1 / page.size.imag) + figure.transFigure

    pieces: defaultdict[Pen, list[Piece]] = defaultdict(list)
    for pen, blocks in page.paper.strokes().items():
        pieces[pen] = [_polylines(block) for block in blocks]
    for label in page.paper.labels:
        type, start = label.type, label.baseline
        if outline_text:
            points, codes, _ = lettering.outline(label.text, type.bold)
            pen = Pen(styles.TEXT_LAYER, fill=type.colour)
            pieces[pen].append((start + points * type.size * label.turn, codes))
        else:
            figure.text(
                start.real,
                start.imag,
                label.text,
                transform=transform,
                fontproperties=lettering.font_for(label.text, type.bold),
                color=type.colour,
                rotation=np.angle(label.turn, deg=True),
                rotation_mode="anchor",
                parse_math=False,
                usetex=False,
                zorder=styles.TEXT_LAYER,
            ).set_fontsize(type.size * page.zoom)
    for pen, parts in pieces.items():
        points, codes = (np.concatenate(column) for column in zip(*parts, strict=True))
        patch = PathPatch(
            Path(np.column_stack([points.real, points.imag]), codes),
            transform=transform,
            edgecolor=pen.colour,
            facecolor=pen.fill,
            linewidth=pen.width * page.zoom,
            linestyle=(0, pen.dashes) if pen.dashes else "solid",
            capstyle="butt" if pen.dashes else "round",
            joinstyle="round",
            snap=False,
            zorder=pen.layer,
        )
        figure.add_artist(patch)
    return figure


def to_file(page: Page, form: str, maker: str) -> bytes:
    """As "png" or "svg", in full quality."""
    file = BytesIO()
    metadata = {"Software": maker} if form == "png" else {"Creator": maker, "Date": None}
    to_figure(page).savefig(file, format=form, dpi=_FILE_DOTS_PER_INCH, metadata=metadata)
    return file.getvalue()


def to_png(page: Page) -> bytes:
    """Small and quick, for a calc sheet."""
    canvas = FigureCanvasAgg(to_figure(page, outline_text=True))
    canvas.draw()
    # With a palette, the file is a third of the size and takes half the time to compress.
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image = image.quantize(255, Image.Quantize.FASTOCTREE)
    # The paper's entry is an average of nearly white dots, which would print as a tint.
    palette = np.reshape(image.getpalette() or [], (-1, 3))
    palette[np.asarray(image.crop((0, 0, 1, 1)))[0, 0]] = 255
    image.putpalette(palette.ravel().tolist())
    file = BytesIO()
    image.save(file, "png", compress_level=1, dpi=(DOTS_PER_INCH, DOTS_PER_INCH))
    return file.getvalue()


def _polylines(block: Points) -> Piece:
    codes = np.full(block.shape, Path.LINETO, dtype=np.uint8)
    codes[:, 0] = Path.MOVETO
    return block.ravel(), codes.ravel()
