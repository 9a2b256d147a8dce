"""A train of moving loads, heading to the right, with its spacings to scale."""

import math
from itertools import accumulate, pairwise

from structxl.analysis.influence.train import Train
from structxl.report.drawings import styles
from structxl.report.drawings.arrows import draw_arrow, load_pen
from structxl.report.drawings.caption import Caption
from structxl.report.drawings.paper import CIRCLE, DOWN, LEFT, RIGHT, UP, Paper, measured
from structxl.report.drawings.styles import Type
from structxl.report.drawings.view import View, as_typed
from structxl.working.quantities import INTENSITY

# In points.
_WHEEL, _ARROW, _BAND, _DIMENSION_DROP, _MARGIN = 2.5, 22.0, 8.0, 8.0, 30.0
_WIDEST_GAP, _ROOM_FOR_LEVEL_TEXT = 90.0, 32.0
_MOST_LABELLED_AXLES = 24
# How far a load with no end is drawn, as a share of the rest of the train.
_ENDLESS = 0.15


def draw_train(view: View, train: Train) -> Caption:
    paper = view.paper
    axles = list(accumulate(train.spacings, initial=0.0))[: len(train.axles)]
    marks = sorted({*axles, *(end for _, *ends in train.distributed for end in ends if end < math.inf)})
    is_endless = any(back == math.inf for *_, back in train.distributed)
    length = (marks[-1] or 1.0) * (1 + _ENDLESS * is_endless)
    width = min(paper.size.real - 2 * _MARGIN, _WIDEST_GAP * len(marks))

    def point(behind: float) -> complex:
        return view.centre + width * (0.5 - min(behind / length, 1.0))

    paper.line(styles.SUPPORT, (point(length) - 2 * _WHEEL, point(0) + 2 * _WHEEL))
    for mark in marks if marks[1:] else ():
        paper.line(styles.THIN, (point(mark) + 3 * DOWN, point(mark) + (_DIMENSION_DROP + 3) * DOWN))
    paper.line(styles.THIN, [point(mark) + _DIMENSION_DROP * DOWN for mark in (marks[0], marks[-1])])
    tops = [_draw_axle(paper, point(behind)) for behind in axles]
    for w, front, back in train.distributed:
        _draw_band(view, point(front), point(back), w)
    gaps = list(pairwise(marks))
    is_tight = any(abs(point(front) - point(back)) < _ROOM_FOR_LEVEL_TEXT for front, back in gaps)
    paper.omits_labels |= len(axles) > _MOST_LABELLED_AXLES
    if len(axles) <= _MOST_LABELLED_AXLES:
        for P, top in zip(train.axles, tops, strict=True):
            _write(paper, P, styles.VALUE, top, UP, is_upright=is_tight)
        for front, back in gaps:
            middle = point((front + back) / 2) + _DIMENSION_DROP * DOWN
            _write(paper, back - front, styles.NOTE, middle, DOWN, is_upright=is_tight)
    return Caption(f"Moving load: {train.name}" if train.name else "Moving load", _note(view, train))


def _write(
    paper: Paper, value: float, type: Type, point: complex, side: complex, *, is_upright: bool
) -> None:
    text, size = measured(as_typed(value), type)
    if is_upright:
        start = point + 3 * side + size.imag / 2 * RIGHT
        paper.label_line(text, type, start, start + size.real * side, LEFT, gap=0)
    else:
        paper.label(text, type, point, side)


def _draw_axle(paper: Paper, ground: complex) -> complex:
    """Returns the top of its arrow."""
    top = ground + (2 * _WHEEL + _ARROW) * UP
    paper.line(styles.HINGE, ground + _WHEEL * (UP + CIRCLE))
    draw_arrow(paper, load_pen(styles.RED, 1.1), top, ground + 2 * _WHEEL * UP, 6.0)
    return top


def _draw_band(view: View, front: complex, back: complex, w: float) -> None:
    outline = (front, front + _BAND * UP, back + _BAND * UP, back)
    view.paper.line(styles.NEGATIVE_AREA, outline)
    view.paper.line(load_pen(styles.RED, 0.6), outline)
    view.paper.label(view.quantity(w, INTENSITY), styles.VALUE, (front + back) / 2 + _BAND * UP, UP)


def _note(view: View, train: Train) -> str:
    parts = [f"in {view.units.force} and {view.units.length}, with its front on the right"]
    if (gap := train.variable) is not None:
        parts.append(f"the spacing behind axle {gap + 1} opens to {as_typed(train.max_spacings[gap])}")
    if train.lane:
        parts.append(f"plus a lane load of {view.quantity(train.lane, INTENSITY)}")
    if train.impact:
        parts.append(f"before a dynamic allowance of {train.impact:.0%}")
    return "; ".join(parts)
