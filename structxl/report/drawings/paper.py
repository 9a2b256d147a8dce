"""A drawing as lines and labels. A point is a complex number, in printed points, with y upwards."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from structxl.model.model import Floats
from structxl.report.drawings import lettering, styles
from structxl.report.drawings.lettering import Points
from structxl.report.drawings.placement import Occupancy, around
from structxl.report.drawings.styles import Pen, Type

UP, DOWN, LEFT, RIGHT = 1j, -1j, -1 + 0j, 1 + 0j
CIRCLE = np.exp(2j * np.pi * np.arange(21) / 20)

_BORDER = 160
_GAPS = np.array([2.5, 5.0, 8.5, 14.0, 22.0, 32.0])
_LONGEST_WITHOUT_LEADER = 10.0
_BOX = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j]) / 2
# Places beside a line: the share of the way along it, the side, and the cost.
_SHARES = np.tile([0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75, 0.16, 0.84], 3)
_SIDES = np.repeat([1, -1, 0], 9)
_BESIDE_COSTS = 30 * abs(_SHARES - 0.5) + np.repeat([0, 8, 20], 9)


@dataclass(frozen=True)
class Label:
    text: str
    type: Type
    centre: complex
    size: complex  # width and height
    turn: complex  # the direction of reading

    @property
    def corners(self) -> Points:
        return self.centre + (_BOX.real * self.size.real + 1j * _BOX.imag * self.size.imag) * self.turn

    @property
    def baseline(self) -> complex:
        """Its left end."""
        return self.centre - complex(self.size.real / 2, lettering.MIDDLE * self.type.size) * self.turn


class Paper:
    """Draw lines first: a label avoids only what is already there."""

    def __init__(self, size: complex) -> None:
        self.size = size
        self.labels: list[Label] = []
        self.omits_labels = False
        # For each pen, arrays of (polylines, points).
        self._strokes: defaultdict[Pen, list[Points]] = defaultdict(list)
        self._unmapped: defaultdict[tuple[Pen, int], list[Points | Sequence[complex]]] = defaultdict(list)
        self._occupancy = Occupancy(size, _BORDER)

    def line(self, pen: Pen, points: Points | Sequence[complex]) -> None:
        self._unmapped[pen, len(points)].append(points)

    def lines(self, pen: Pen, polylines: Points) -> None:
        """One polyline to a row."""
        if not polylines.size:
            return
        self._strokes[pen].append(polylines)
        if pen.weight:
            self._occupancy.add_lines(polylines[:, :-1].ravel(), polylines[:, 1:].ravel(), pen.weight)

    def strokes(self) -> dict[Pen, list[Points]]:
        self._map_lines()
        return self._strokes

    def bounds(self) -> tuple[complex, complex]:
        """The lower left and upper right corners of everything so far."""
        drawn = [block.ravel() for blocks in self.strokes().values() for block in blocks]
        points = np.concatenate([*drawn, *(label.corners for label in self.labels)])
        return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())

    def write(self, text: str, type: Type, left: complex) -> float:
        """At a fixed place, given by the middle of its left edge. Returns its width."""
        text, size = measured(text, type)
        self.labels.append(Label(text, type, left + size.real / 2, size, RIGHT))
        return size.real

    def label(self, text: str, type: Type, point: complex, toward: complex, *, marked: bool = False) -> bool:
        """Next to a point, or further off with a line to it. False if there is no room."""
        text, size = measured(text, type)
        centres, costs = around(size, toward, _GAPS)
        choice = self._place(text, type, size, RIGHT, point + centres, costs)
        if choice is None:
            self.omits_labels = True
            return False
        if marked:
            self.line(styles.JOINT, point + 1.4 * CIRCLE)
        offset, half = centres[choice], size / 2 + 1 + 1j
        inside = complex(
            min(max(offset.real, -half.real), half.real), min(max(offset.imag, -half.imag), half.imag)
        )
        if abs(offset - inside) > _LONGEST_WITHOUT_LEADER:
            self.line(styles.THIN, (point, point + offset - inside))
        return True

    def label_line(
        self, text: str, type: Type, start: complex, end: complex, side: complex, *, gap: float = 2.5
    ) -> bool:
        """Along a line, on the side wanted if it is free. Failing that, level and near its middle."""
        text, size = measured(text, type)
        along = (end - start) / abs(end - start) if end != start else RIGHT
        turn = readable(along)
        normal = turn * 1j if dot(turn * 1j, side) >= 0 else turn * -1j
        centres = start + (end - start) * _SHARES + _SIDES * normal * (gap + size.imag / 2)
        overhang = np.maximum(size.real / 2 - abs(end - start) * (0.5 - abs(_SHARES - 0.5)), 0)
        if self._place(text, type, size, turn, centres, _BESIDE_COSTS + overhang) is not None:
            return True
        return self.label(text, type, (start + end) / 2, normal)

    def _place(
        self, text: str, type: Type, size: complex, turn: complex, centres: Points, costs: Floats
    ) -> int | None:
        self._map_lines()
        reach = abs(size.real * turn.real) / 2 + abs(size.imag * turn.imag) / 2
        off_paper = np.maximum(abs(centres.real - self.size.real / 2) + reach + 2 - self.size.real / 2, 0)
        found = self._occupancy.best(centres, costs + 20 * off_paper, size, turn)
        if found is None:
            return None
        choice, ink = found
        label = Label(text, type, complex(centres[choice]), size, turn)
        self._occupancy.take(label.centre, size, turn)
        self.labels.append(label)
        if ink:
            self.line(styles.LABEL_BACKING, label.corners)
        return choice

    def _map_lines(self) -> None:
        while self._unmapped:
            (pen, _), polylines = self._unmapped.popitem()
            self.lines(pen, np.array(polylines, dtype=complex))


def measured(text: str, type: Type) -> tuple[str, complex]:
    """The text as it can be printed, and its width and height."""
    text = lettering.printable(text)
    return text, complex(lettering.outline(text, type.bold).width, lettering.LINE_HEIGHT) * type.size


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def readable(direction: complex) -> complex:
    """The direction or its opposite, whichever reads from the left or, if upright, from the bottom."""
    return direction if direction.real + 1e-6 * direction.imag > 0 else -direction
