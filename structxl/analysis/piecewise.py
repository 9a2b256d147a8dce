"""A piecewise polynomial with jumps: the exact form of every diagram and influence line."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from structxl.analysis import polynomials
from structxl.errors import InputError
from structxl.model.model import SAME_PLACE, Floats

Side = Literal["left", "right"]


class Extreme(NamedTuple):
    value: float
    x: float


@dataclass(frozen=True, eq=False)
class Piecewise:
    """Call it for a value. At a jump `side` picks the value; at an end it is the value just inside."""

    breaks: Floats  # (pieces + 1,), increasing
    coefficients: Floats  # (degree + 1, pieces): powers of the distance from the piece's start

    @overload
    def __call__(self, x: float, side: Side = "right") -> float: ...
    @overload
    def __call__(self, x: ArrayLike, side: Side = "right") -> Floats: ...
    def __call__(self, x: ArrayLike, side: Side = "right") -> Floats | float:
        places = np.asarray(x, dtype=float)
        first, last = self.breaks[0], self.breaks[-1]
        near = SAME_PLACE * (last - first)
        off = ~((places >= first - near) & (places <= last + near))
        if off.any():
            raise InputError(
                f"The position {places[off].flat[0]:.10g} is off the member. "
                f"Give a distance from {first:.10g} to {last:.10g}."
            )
        piece = np.searchsorted(self.breaks[1:-1], places + (near if side == "right" else -near))
        values = polynomials.evaluate(self.coefficients[:, piece], places - self.breaks[piece])
        return values if places.ndim else float(values)

    def maximum(self) -> Extreme:
        """The greatest value, on the worse side of a jump, at the first place it occurs."""
        return self._extreme(1)

    def minimum(self) -> Extreme:
        return self._extreme(-1)

    def largest(self) -> Extreme:
        """The extreme furthest from zero, with its sign."""
        return max(self.maximum(), self.minimum(), key=lambda extreme: abs(extreme.value))

    def sign_changes(self, noise: float = 0.0) -> list[float]:
        """Where the sign flips, by a root or a jump. Values within `noise` of zero have no sign."""
        widths = np.diff(self.breaks)
        roots = polynomials.roots_within(self.coefficients, widths) + self.breaks[:-1]
        knots = np.unique(np.concatenate([self.breaks, roots.ravel()]))
        between = self((knots[:-1] + knots[1:]) / 2)
        near = 10 * SAME_PLACE * widths.sum()
        signed = np.flatnonzero(
            (abs(between) > max(noise, 1e-11 * abs(between).max())) & (np.diff(knots) > near)
        )
        flips = np.diff(np.sign(between[signed])) != 0
        return knots[signed[:-1][flips] + 1].tolist()

    def _extreme(self, sense: int) -> Extreme:
        offsets, values = polynomials.turning_values(self.coefficients, np.diff(self.breaks))
        best = (sense * values).max()
        ties = sense * values >= best - 1e-13 * abs(values).max()
        return Extreme(float(sense * best) + 0.0, float((offsets + self.breaks[:-1])[ties].min()))
