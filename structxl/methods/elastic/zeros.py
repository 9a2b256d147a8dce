"""Every zero of a live polynomial on an interval, by formulas that need no starting guess.

Between the zeros of its derivative a polynomial only rises or only falls, so it has at most one zero there.
Halving traps that, and Newton's method sharpens it.
"""

import math
from itertools import pairwise
from typing import NamedTuple

from structxl.methods.polynomial import Polynomial
from structxl.working.expressions import Num, call

HALVINGS, NEWTON_STEPS = 3, 5


class Search(NamedTuple):
    order: int  # of the derivative whose zero is sought
    start: Num
    end: Num
    trials: list[Num]


def zeros_of(
    polynomial: Polynomial, start: Num, end: Num, searches: list[Search], order: int = 0
) -> list[Num]:
    """Ascending places that include every zero. The searches behind them are added to `searches`."""
    if polynomial.degree < 1:
        return []
    if polynomial.degree == 1:
        return [_newton(polynomial, 0.0, start, end)]
    places = []
    for low, high in pairwise(
        [start, *zeros_of(polynomial.derivative(), start, end, searches, order + 1), end]
    ):
        *trials, place = _trials(polynomial, low, high)
        searches.append(Search(order, low, high, trials))
        places.append(place)
    return places


def _trials(polynomial: Polynomial, low: Num, high: Num) -> list[Num]:
    rate, width, x = polynomial.derivative(), high - low, (low + high) / 2
    trials = []
    for k in range(HALVINGS):
        x = x - call("SIGN", _sign, polynomial(x) * rate(x)) * width / 2 ** (k + 2)
        trials.append(x)
    reach = width / 2 ** (HALVINGS + 1)
    low, high = x - reach, x + reach
    for _ in range(NEWTON_STEPS):
        trials.append(_newton(polynomial, trials[-1], low, high))
    return trials


def _newton(polynomial: Polynomial, x: Num, low: Num, high: Num) -> Num:
    """One step, kept between two bounds. Where the curve is flat it goes to the lower."""
    rate = polynomial.derivative()(x)
    if isinstance(rate, float) and not rate:
        return low
    step = call("MEDIAN", _median, low, x - polynomial(x) / rate, high)
    return call("IFERROR", lambda value, otherwise: otherwise if math.isnan(value) else value, step, low)


def _sign(value: float) -> float:
    return float(value > 0) - float(value < 0)


def _median(low: float, value: float, high: float) -> float:
    return value if math.isnan(value) else sorted((low, value, high))[1]
