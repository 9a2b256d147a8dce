"""A train of moving loads, heading to the right, with its spacings to scale."""

import math
from itertools import accumulate, pairwise

from structxl.analysis.influence.train import Train
from structxl.report.drawings import styles
from structxl.report.drawings.arrows import draw_arrow, load_pen
from structxl.report.drawings.caption import Caption
from structxl.report.drawings.paper import CIRCLE, DOWN, UP
from structxl.report.drawings.view import View, as_typed
from structxl.working.quantities import INTENSITY

# In points.
_WHEEL, _ARROW, _BAND, _DIMENSION_DROP, _MARGIN = 2.5, 22.0, 8.0, 8.0, 30.0
_WIDEST_GAP = 90.0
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
    labels = [_draw_axle(view, point(behind), P) for behind, P in zip(axles, train.axles, strict=True)]
    labels += [_draw_band(view, point(front), point(back), w) for w, front, back in train.distributed]
    for mark in marks if marks[1:] else ():
        paper.line(styles.THIN, (point(mark) + 3 * DOWN, point(mark) + (_DIMENSION_DROP + 3) * DOWN))
    paper.line(styles.THIN, [point(mark) + _DIMENSION_DROP * DOWN for mark in (marks[0], marks[-1])])
    if len(axles) > _MOST_LABELLED_AXLES:
        paper.omits_labels = True
    else:
        for text, place in labels:
            paper.label(text, styles.VALUE, place, UP)
        for front, back in pairwise(marks):
            middle = point((front + back) / 2) + _DIMENSION_DROP * DOWN
            paper.label(as_typed(back - front), styles.NOTE, middle, DOWN)
    return Caption(f"Moving load: {train.name}" if train.name else "Moving load", _note(view, train))


def _draw_axle(view: View, ground: complex, P: float) -> tuple[str, complex]:
    top = ground + (2 * _WHEEL + _ARROW) * UP
    view.paper.line(styles.HINGE, ground + _WHEEL * (UP + CIRCLE))
    draw_arrow(view.paper, load_pen(styles.RED, 1.1), top, ground + 2 * _WHEEL * UP, 6.0)
    return as_typed(P), top


def _draw_band(view: View, front: complex, back: complex, w: float) -> tuple[str, complex]:
    outline = (front, front + _BAND * UP, back + _BAND * UP, back)
    view.paper.line(styles.NEGATIVE_AREA, outline)
    view.paper.line(load_pen(styles.RED, 0.6), outline)
    return view.quantity(w, INTENSITY), (front + back) / 2 + _BAND * UP


def _note(view: View, train: Train) -> str:
    parts = [f"in {view.units.force} and {view.units.length}, with its front on the right"]
    if (gap := train.variable) is not None:
        parts.append(f"the spacing behind axle {gap + 1} opens to {as_typed(train.max_spacings[gap])}")
    if train.lane:
        parts.append(f"plus a lane load of {view.quantity(train.lane, INTENSITY)}")
    if train.impact:
        parts.append(f"before a dynamic allowance of {train.impact:.0%}")
    return "; ".join(parts)
