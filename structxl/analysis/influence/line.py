"""An influence line: one effect, as a function of where a downward unit load stands."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from structxl.analysis import polynomials
from structxl.analysis.influence.words import side_from
from structxl.analysis.piecewise import Piecewise, Side
from structxl.errors import InputError
from structxl.model.limits import MAX_POSITIONS, check_limit
from structxl.model.model import SAME_PLACE, Floats, Ints

# A figure below this share of its kind is round-off.
ROUND_OFF = 1e-13


class Areas(NamedTuple):
    positive: float
    negative: float


@dataclass(frozen=True, eq=False)
class InfluenceLine:
    """Call it with distances from the left end. A load off the ends gives 0, and one on a tip counts."""

    curve: Piecewise
    # For a load exactly on each break. Under a shear section it is left of a cut on the right side.
    standing: Floats
    section: float | None = None
    side: Side | None = None

    def __call__(self, positions: ArrayLike, load_side: str | None = None) -> Any:
        """A load on the section of a shear line counts as just to its `load_side`, left or right.

        By default it takes the ordinate that is larger in size, and of equals the positive one.
        """
        x = np.asarray(positions, dtype=float)
        check_limit(x.size, MAX_POSITIONS, "positions")
        if np.isnan(x).any():
            raise InputError("positions: one of them is not a number. Give distances from the left end.")
        breaks, table = self.curve.breaks, self.table.copy()
        left = np.append(self.standing[0], polynomials.evaluate(self.curve.coefficients, np.diff(breaks)))
        right = np.append(self.curve.coefficients[0], self.standing[-1])
        noise = ROUND_OFF * self.size
        larger = np.where(abs(left) > abs(right) + noise, left, right)
        table[0, 1::2] = {"left": left, "right": right, None: larger}[side_from(load_side, "load_side")]
        slot = slots(breaks, x, SAME_PLACE * breaks[-1])
        values = polynomials.evaluate(table[:, slot], into_slot(breaks, x, slot))
        values = np.where(abs(values) <= noise, 0.0, values)
        return values if x.ndim else float(values)

    @cached_property
    def areas(self) -> Areas:
        """The effect of a unit load per length on all the positive lengths, and on all the negative."""
        parts = np.array(signed_areas(self.curve.coefficients, np.diff(self.curve.breaks))).sum(axis=1)
        parts[abs(parts) <= ROUND_OFF * self.size * self.curve.breaks[-1]] = 0
        return Areas(*parts.tolist())

    @cached_property
    def size(self) -> float:
        """About the largest ordinate."""
        terms = self.curve.coefficients * np.diff(self.curve.breaks) ** np.arange(4)[:, None]
        return float(max(abs(terms).max(), abs(self.standing).max()))

    @cached_property
    def table(self) -> Floats:
        """(4, slots): the cubic for each of `slots`."""
        table = np.zeros((4, 2 * len(self.standing) + 1))
        table[0, 1::2], table[:, 2:-1:2] = self.standing, self.curve.coefficients
        return table


def slots(breaks: Floats, x: Floats, near: Floats | float) -> Ints:
    """0 is off to the left, 1 is on the first break, 2 is inside the first piece, and so on."""
    return np.searchsorted(breaks, x + near, "right") + np.searchsorted(breaks, x - near, "left")


def into_slot(breaks: Floats, x: Floats, slot: Ints) -> Floats:
    """The distance from the start of the piece; 0 where the slot is not a piece."""
    inside = (slot % 2 == 0) & (slot > 0) & (slot < 2 * len(breaks))
    return np.where(inside, x - breaks[slot // 2 - 1], 0.0)


def integrated(coefficients: Floats) -> Floats:
    """Antiderivatives that start from 0. Powers run along the first axis."""
    powers = np.arange(1, len(coefficients) + 1).reshape(-1, *[1] * (coefficients.ndim - 1))
    return np.concatenate([np.zeros_like(coefficients[:1]), coefficients / powers])


def shifted(coefficients: Floats, origin: Floats | float) -> Floats:
    """The same polynomials in powers of the distance from `origin`."""
    moved = coefficients.copy()
    for lowest in range(len(moved) - 1):
        for power in range(len(moved) - 2, lowest - 1, -1):
            moved[power] += moved[power + 1] * origin
    return moved


def signed_areas(coefficients: Floats, widths: Floats) -> tuple[Floats, Floats]:
    """The positive and the negative area under each polynomial."""
    roots = np.sort(polynomials.roots_within(coefficients, widths), axis=0)
    knots = np.concatenate([0 * widths[None], roots, widths[None]])
    parts = np.diff(polynomials.evaluate(integrated(coefficients), knots), axis=0)
    return parts.clip(min=0).sum(axis=0), parts.clip(max=0).sum(axis=0)
