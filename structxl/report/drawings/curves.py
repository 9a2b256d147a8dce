"""One of the exact diagrams of every member, as arrays over all their pieces, and what to label on it."""

import math
from collections.abc import Sequence

import numpy as np

from structxl.analysis import polynomials
from structxl.analysis.piecewise import Piecewise
from structxl.model.model import Floats
from structxl.report.drawings.lettering import Points
from structxl.report.drawings.view import View

# A figure this far below the largest of its kind is the round-off of a zero.
ROUND_OFF = 1e-9

_SIGNIFICANT = 4
_MOST_DECIMALS = 7
_MOST_LABELS_WHEN_THINNED = 7
_THINNED_SPACING = 60.0


class Curves:
    """Arrays of places and values are (points, pieces)."""

    def __init__(self, view: View, diagrams: Sequence[Piecewise]) -> None:
        self._view = view
        counts = [len(diagram.breaks) - 1 for diagram in diagrams]
        self.member = np.repeat(np.arange(len(diagrams)), counts)
        self.start = np.concatenate([diagram.breaks[:-1] for diagram in diagrams])
        self.width = np.concatenate([diagram.breaks[1:] for diagram in diagrams]) - self.start
        self.coefficients = np.concatenate([diagram.coefficients for diagram in diagrams], axis=1)
        self.is_first = np.diff(self.member, prepend=-1) > 0
        self.is_last = np.append(self.is_first[1:], True)
        # Each piece's start, its turning points, then its end, which also fills the spare slots.
        self.turning_places, self.turning_values = polynomials.turning_values(self.coefficients, self.width)
        self.largest = float(abs(self.turning_values).max())

    def samples(self) -> Floats:
        """Close enough to look smooth, and including every peak and zero."""
        steps = int(np.clip(self.width.max() * self._view.scale / 4, 2, 40))
        even = np.linspace(0, 1, steps + 1)[1:-1, None] * self.width
        zeros = polynomials.roots_within(self.coefficients, self.width)
        return np.sort(np.concatenate([even, self.turning_places, zeros]), axis=0)

    def values(self, places: Floats) -> Floats:
        return polynomials.evaluate(self.coefficients, places)

    def on_paper(self, places: Floats) -> Points:
        view = self._view
        return view.starts[self.member] + view.along[self.member] * (self.start + places) * view.scale


def governing(values: Floats, points: Points) -> list[int]:
    """The greatest and least, then the largest of the rest that stand well apart."""
    if not len(values):
        return []
    extremes = (int(values.argmax()), int(values.argmin()))
    chosen = [k for k, sense in zip(extremes, (1, -1), strict=True) if sense * values[k] > 0]
    sizes = abs(values)
    for step in range(_MOST_LABELS_WHEN_THINNED):
        if step == len(chosen):
            if sizes.max() <= 0.3 * abs(values).max():
                break
            chosen.append(int(sizes.argmax()))
        sizes[abs(points - points[chosen[step]]) < _THINNED_SPACING] = 0
    return chosen


def figure(value: float, largest: float) -> str:
    """With the decimals that give `largest` four figures, or more if it would lose its digits."""
    if not value:
        return "0"
    value *= 1 + 1e-12  # a half rounds up, as in a spreadsheet
    decimals = max(_SIGNIFICANT - 1 - math.floor(math.log10(largest * (1 + 1e-9))), 0)
    decimals = max(decimals, 1 - math.floor(math.log10(abs(value))))
    if decimals > _MOST_DECIMALS or abs(value) >= 1e7:
        digits, _, power = f"{value:.{_SIGNIFICANT - 1}e}".partition("e")
        return f"{digits}e{int(power)}".replace("-", "−")
    return f"{value:.{decimals}f}".replace("-", "−")
