"""Chains of dimensions below and beside everything else."""

from itertools import groupby

import numpy as np

from structxl.model.model import Floats
from structxl.report.drawings import styles
from structxl.report.drawings.paper import LEFT, RIGHT, UP, measured
from structxl.report.drawings.view import View, as_typed
from structxl.working.quantities import LENGTH

_FIRST_OFFSET = 13.0
_SPACING = 15.0
_TICK = np.array([-2 - 2j, 2 + 2j])
_TICK_PEN = styles.Pen(1, styles.BLACK, 0.8)

# The distance from the first mark to its end, and its text.
Dimension = tuple[float, str]


def draw_dimensions(view: View, load_places: list[complex]) -> None:
    """Between nodes and, in an inner chain, to the points on paper where member loads stand."""
    low, high = view.paper.bounds()
    places = np.array(load_places, dtype=complex)
    for axis, inwards, edge in ((RIGHT, UP, low.imag * 1j), (UP, LEFT, complex(high.real))):
        nodes = _distinct((view.nodes / axis).real)
        with_loads = _distinct(np.concatenate([nodes, (places / axis).real]))
        chains = [_chain(view, with_loads)] if len(with_loads) > len(nodes) else []
        if len(nodes) > 1:
            chains.append(_chain(view, nodes) or _chain(view, nodes[[0, -1]]))
        start = edge + nodes[0] * axis - inwards * _FIRST_OFFSET
        for chain in filter(None, chains):
            start -= inwards * _draw_chain(view, chain, start, axis, inwards)


def _distinct(places: Floats) -> Floats:
    ordered = np.sort(places)
    return ordered[np.diff(ordered, prepend=-np.inf) > 1e-6]


def _chain(view: View, marks: Floats) -> list[Dimension]:
    """Equal bays too short for their figures are taken together. Empty if that still leaves too many."""
    chain: list[Dimension] = []
    reached, cramped = 0.0, 0
    for text, group in groupby(np.diff(marks).tolist(), lambda bay: view.quantity(bay / view.scale, LENGTH)):
        bays = list(group)
        if len(bays) > 2 and not _fits(text, bays[0]):
            text, bays = f"{len(bays)} × {text}", [sum(bays)]
        elif len(marks) > 2 and not _fits(text, bays[0]):
            text = as_typed(bays[0] / view.scale)
        cramped += len(bays) * (not _fits(text, bays[0]))
        if cramped > 4:
            view.paper.omits_labels = True
            return []
        for bay in bays:
            reached += bay
            chain.append((reached, text))
    return chain


def _fits(text: str, length: float) -> bool:
    return measured(text, styles.NOTE)[1].real + 6 < length


def _draw_chain(view: View, chain: list[Dimension], start: complex, axis: complex, inwards: complex) -> float:
    """Returns the distance to the next chain."""
    paper, spacing = view.paper, _SPACING
    marks = start + axis * np.array([0, *(distance for distance, _ in chain)])
    paper.line(styles.THIN, (start, marks[-1]))
    paper.lines(styles.THIN, marks[:, None] + inwards * np.array([-3, 9]))
    paper.lines(_TICK_PEN, marks[:, None] + _TICK)
    for (_, text), first, second in zip(chain, marks[:-1], marks[1:], strict=True):
        if _fits(text, abs(second - first)):
            paper.label_line(text, styles.NOTE, first, second, inwards, gap=2)
        else:
            paper.label(text, styles.NOTE, (first + second) / 2 - 2 * inwards, -inwards)
            spacing = max(spacing, _SPACING + ((start - paper.labels[-1].corners) / inwards).real.max())
    return spacing
