"""Arrows, and the pens that loads are drawn with."""

from functools import lru_cache

from structxl.report.drawings import styles
from structxl.report.drawings.paper import Paper
from structxl.report.drawings.styles import Pen

# Past this cosine, an arrow would be lost along its member.
IN_LINE = 0.94


def draw_arrow(paper: Paper, pen: Pen, tail: complex, tip: complex, head: float) -> None:
    """Nothing, if it is too short for its head."""
    length = abs(tip - tail)
    if length < 0.6 * head:
        return
    back = (tail - tip) / length * min(head, length)
    paper.line(pen, (tail, tip + back))
    paper.line(solid(pen.colour), (tip, tip + back * (1 + 0.33j), tip + back * (1 - 0.33j), tip))


@lru_cache(maxsize=64)
def load_pen(colour: str, width: float, dashed: bool = False) -> Pen:
    return Pen(styles.LOAD_LAYER, colour, width, dashes=(2.5, 1.5) * dashed, weight=round(4 * width))


@lru_cache(maxsize=64)
def solid(colour: str) -> Pen:
    return Pen(styles.LOAD_LAYER, fill=colour)
