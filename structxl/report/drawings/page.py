"""Fitting a drawing, with its labels and caption, to the size at which it is printed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from structxl.analysis.influence.train import Train
from structxl.analysis.solve import analyse
from structxl.errors import InputError, suggestion
from structxl.model.model import Model
from structxl.report.drawings import KINDS
from structxl.report.drawings.caption import Caption, write_caption
from structxl.report.drawings.deflection import draw_deflection
from structxl.report.drawings.forces import draw_axial, draw_moment, draw_shear
from structxl.report.drawings.free_body import draw_free_body
from structxl.report.drawings.lettering import printable
from structxl.report.drawings.primary import draw_primary
from structxl.report.drawings.render import POINTS_PER_INCH, Page
from structxl.report.drawings.sketch import draw_structure
from structxl.report.drawings.train import draw_train
from structxl.report.drawings.view import View
from structxl.working.content import FreeBodySketch, Sketch

# Left at first for symbols, labels and the caption. It is the same for every kind, so that they line up.
_MARGINS = 104 + 112j
_FRAME_MARGINS = 140 + 112j
_EDGE = 3.0
_CAPTION_ROOM = 20.0
_TRIES = 3
_LEAST_INCHES, _MOST_INCHES = 1.5, 24


def compose(
    model: Model, kind: str, case: str | None, tension_side: bool, width: float, height: float
) -> Page:
    if not isinstance(model, Model):
        raise TypeError("Expected a Model. Make one with structxl.read_model or structxl.model_from_tables.")
    word = str(kind).strip().lower()
    if word not in KINDS:
        raise InputError(f"There is no drawing '{kind}'. {suggestion(word, KINDS)}")
    for name, inches in (("width", width), ("height", height)):
        if not _LEAST_INCHES <= inches <= _MOST_INCHES:
            raise InputError(
                f"A drawing cannot have a {name} of {inches:g}. "
                f"Give it in inches, from {_LEAST_INCHES} to {_MOST_INCHES}."
            )
    case = model.case_name(case)
    if word == "structure":
        artist, warnings = partial(draw_structure, case=case), model.warnings
    else:
        diagrams: dict[str, Callable[..., Caption]] = {
            "shear": draw_shear,
            "moment": partial(draw_moment, tension_side=tension_side),
            "axial": draw_axial,
            "deflection": draw_deflection,
        }
        results = analyse(model, case)
        artist, warnings = partial(diagrams[word], results=results), results.warnings
    loading = case or "all loads, unfactored" * (len(model.cases) > 1 or bool(model.combinations))
    page = _lay_out(model, artist, printable(loading, 60), complex(width, height) * POINTS_PER_INCH)
    return replace(page, warnings=warnings)


def compose_sketch(sketch: Sketch, width: float, height: float) -> Page:
    if isinstance(sketch, FreeBodySketch):
        artist = partial(draw_free_body, sketch=sketch)
    else:
        artist = partial(draw_primary, sketch=sketch)
    return _lay_out(sketch.model, artist, "", complex(width, height) * POINTS_PER_INCH)


def compose_train(model: Model, train: Train, width: float, height: float) -> Page:
    return _lay_out(model, partial(draw_train, train=train), "", complex(width, height) * POINTS_PER_INCH)


def _lay_out(model: Model, artist: Callable[[View], Caption], case: str, size: complex) -> Page:
    """Exactly as wide as `size`, and no higher."""
    margins = _MARGINS if model.is_truss or not model.members.sin.any() else _FRAME_MARGINS
    room = _at_least(size - margins, 0.4 * size)
    for _ in range(_TRIES):
        view = View(model, size, room)
        caption = artist(view)
        low, high = view.paper.bounds()
        excess = high - low + _EDGE * (2 + 2j) + _CAPTION_ROOM * 1j - size
        wide, tall = excess.real > 0 < view.extent.real, excess.imag > 0 < view.extent.imag
        # A slight excess is cheaper to take up by reducing the whole page.
        if not (wide or tall) or max(excess.real / size.real, excess.imag / size.imag) < 0.04:
            break
        smaller = view.extent - excess - (4 + 4j)
        room = complex(smaller.real if wide else room.real, smaller.imag if tall else room.imag)
        room = _at_least(room, 0.3 * size)

    left = min(max(0.0, high.real + _EDGE - size.real), low.real - _EDGE)
    start = complex(left + _EDGE, low.imag - 12)
    text = write_caption(view.paper, caption, case, start, size.real - 2 * _EDGE)
    low, high = view.paper.bounds()
    needed = complex(high.real + _EDGE - left, high.imag - low.imag + 2 * _EDGE)
    zoom = min(1.0, size.real / needed.real, size.imag / needed.imag)
    width = size.real / zoom
    corner = complex(left - (width - max(needed.real, size.real)) / 2, low.imag - _EDGE)
    return Page(view.paper, corner, complex(width, needed.imag), zoom, text)


def _at_least(size: complex, least: complex) -> complex:
    return complex(max(size.real, least.real), max(size.imag, least.imag))
