"""Finding room for labels, on a map of the paper with one cell to a printed point.

A label never covers another. Among the places that are left, it takes the one that best trades
distance from where it belongs against the ink that it would cover.
"""

from functools import lru_cache

import numpy as np

from structxl.model.model import Floats, Ints
from structxl.report.drawings.lettering import Points

_TAKEN = 1 << 16
_COMPASS = np.exp(2j * np.pi * np.arange(16) / 16)
# Where a box of half-size 1 by 1 stands when it touches the origin from each of those directions.
_TOUCHING = _COMPASS / np.maximum(abs(_COMPASS.real), abs(_COMPASS.imag))


class Occupancy:
    """Covers a rectangle from the origin to `size`, and `border` beyond it."""

    def __init__(self, size: complex, border: int) -> None:
        self._origin = -border * (1 + 1j)
        self._columns, self._rows = int(size.real) + 2 * border, int(size.imag) + 2 * border
        self._cells = np.zeros(self._columns * self._rows, dtype=np.int32)

    def add_lines(self, starts: Points, ends: Points, weight: int) -> None:
        steps = np.ceil(abs(ends - starts)).astype(np.intp) + 1
        line = np.repeat(np.arange(len(steps)), steps)
        share = (np.arange(len(line)) - (np.cumsum(steps) - steps)[line]) / np.maximum(steps - 1, 1)[line]
        cells = self._cell(starts[line] + (ends - starts)[line] * share)
        self._cells[cells] = np.maximum(self._cells[cells], weight)

    def best(self, centres: Points, costs: Floats, size: complex, turn: complex) -> tuple[int, int] | None:
        """Which of the centres suits a box best, and the ink that it covers. None if all are taken."""
        footprint = self._footprint(size + 1.5, turn)
        cells = self._cell(centres)
        first = int(costs.argmin())
        if not self._cells.take(cells[first] + footprint, mode="clip").any():
            return first, 0
        ink = self._cells.take(cells[:, None] + footprint, mode="clip").sum(axis=1)
        choice = int((ink + costs + 12 * (ink > 0)).argmin())
        return (choice, int(ink[choice])) if ink[choice] < _TAKEN else None

    def take(self, centre: complex, size: complex, turn: complex) -> None:
        cells = self._cell(np.array([centre])) + self._footprint(size + 3 + 2j, turn)
        self._cells.put(cells, _TAKEN, mode="clip")

    def _footprint(self, size: complex, turn: complex) -> Ints:
        return _footprint(round(size.real / 2), round(size.imag / 2), turn, self._columns)

    def _cell(self, points: Points) -> Ints:
        shifted = points - self._origin + (0.5 + 0.5j)
        column = np.minimum(np.maximum(shifted.real, 0), self._columns - 1).astype(np.intp)
        row = np.minimum(np.maximum(shifted.imag, 0), self._rows - 1).astype(np.intp)
        return row * self._columns + column


def around(size: complex, toward: complex, gaps: Floats, insistence: float) -> tuple[Points, Floats]:
    """Centres for a level box at each gap from the origin, and their costs. `toward` is the side wanted."""
    touching = _TOUCHING.real * size.real / 2 + 1j * _TOUCHING.imag * size.imag / 2
    centres = touching + gaps[:, None] * _COMPASS
    costs = 2 * gaps[:, None] + insistence * np.angle(_COMPASS * np.conj(toward)) ** 2
    return centres.ravel(), costs.ravel()


@lru_cache(maxsize=512)
def _footprint(half_width: int, half_height: int, turn: complex, columns: int) -> Ints:
    """The cells under a box, from the cell at its centre."""
    across = int(half_width * abs(turn.real) + half_height * abs(turn.imag)) + 1
    up = int(half_width * abs(turn.imag) + half_height * abs(turn.real)) + 1
    column, row = np.arange(-across, across + 1), np.arange(-up, up + 1)[:, None]
    own = (column + 1j * row) / turn
    return (row * columns + column)[
        (abs(own.real) <= half_width + 0.4) & (abs(own.imag) <= half_height + 0.4)
    ]
