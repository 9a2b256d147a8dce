"""A drawing as lines and labels. A point is a complex number, in printed points, with y upwards."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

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
_LONGEST_WITHOUT_LEADER = 8.0
_BOX = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j]) / 2
# Places beside a line: how far from its middle, on which side or on the line itself, and the cost.
_SLIDES = np.tile(np.linspace(-1, 1, 11), 3)
_SIDES = np.repeat([1, -1, 0], 11)
_BESIDE_COSTS = 10 * abs(_SLIDES) + np.repeat([0, 10, 20], 11)
_MOST_COST_BESIDE = 110.0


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

    def label(
        self,
        text: str,
        type: Type,
        point: complex,
        toward: complex,
        *,
        marked: bool = False,
        loosely: bool = False,
    ) -> None:
        """Next to a point, or further off with a line to it. `loosely` means that any side will do."""
        text, size = measured(text, type)
        centres, costs = around(size, toward, _GAPS, 1.5 if loosely else 9)
        choice = self._place(text, type, size, RIGHT, point + centres, costs)
        if choice is None:
            self.omits_labels = True
            return
        if marked:
            self.line(styles.JOINT, point + 1.4 * CIRCLE)
        offset, (x, y) = centres[choice], (size.real / 2 + 1, size.imag / 2 + 1)
        reach = offset - complex(min(max(offset.real, -x), x), min(max(offset.imag, -y), y))
        if abs(reach) > _LONGEST_WITHOUT_LEADER:
            self.line(replace(styles.THIN, colour=type.colour), (point, point + reach))

    def label_line(
        self,
        text: str,
        type: Type,
        start: complex,
        end: complex,
        side: complex,
        *,
        gap: float = 2.5,
        optional: bool = False,
    ) -> None:
        """Along a line, on the side wanted if it is free; failing that, level and near its middle.

        An optional label is left out unless it has a good place along the line.
        """
        text, size = measured(text, type)
        length = max(abs(end - start), 1e-3)
        turn = readable((end - start) / length) if end != start else RIGHT
        normal = turn * 1j if dot(turn * 1j, side) >= 0 else turn * -1j
        # It may slide far enough to clear an arrow in the middle of a short line.
        slides = _SLIDES * max(0.36 * length, size.real / 2 + 4)
        centres = (start + end) / 2 + slides * turn + _SIDES * normal * (gap + size.imag / 2)
        overhang = np.maximum(abs(slides) + (size.real - length) / 2, 0)
        costs = _BESIDE_COSTS + (4 if optional else 0.7) * overhang
        most_cost = _BESIDE_COSTS.max() if optional else _MOST_COST_BESIDE
        if self._place(text, type, size, turn, centres, costs, most_cost) is None and not optional:
            self.label(text, type, (start + end) / 2, normal, marked=True)

    def _place(
        self,
        text: str,
        type: Type,
        size: complex,
        turn: complex,
        centres: Points,
        costs: Floats,
        most_cost: float = np.inf,
    ) -> int | None:
        self._map_lines()
        reach = abs(size.real * turn.real) / 2 + abs(size.imag * turn.imag) / 2
        off_paper = np.maximum(abs(centres.real - self.size.real / 2) + reach + 3 - self.size.real / 2, 0)
        found = self._occupancy.best(centres, costs + 20 * off_paper, size, turn)
        if found is None:
            return None
        choice, ink = found
        if costs[choice] + 2 * ink > most_cost:
            return None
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
