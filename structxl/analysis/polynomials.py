"""Many low-degree polynomials at once. Coefficients are (degree + 1, count), lowest power first."""

import numpy as np

from structxl.model.model import Floats

_MOST_NEWTON_STEPS = 80


def evaluate(coefficients: Floats, t: Floats) -> Floats:
    """Each polynomial at its own `t`, which is (count,) or (points, count)."""
    if len(coefficients) == 1:
        return coefficients[0] + 0 * t
    total = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        total = total * t + coefficient
    return total


def differentiate(coefficients: Floats) -> Floats:
    if len(coefficients) == 1:
        return np.zeros_like(coefficients)
    return coefficients[1:] * np.arange(1, len(coefficients))[:, None]


def roots_within(coefficients: Floats, width: Floats) -> Floats:
    """Where each polynomial changes sign in [0, width]: (slots, count), with `width` in spare slots."""
    degree = len(coefficients) - 1
    while degree and not coefficients[degree].any():
        degree -= 1
    scaled = coefficients[: degree + 1] * width ** np.arange(degree + 1)[:, None]
    with np.errstate(all="ignore"):
        return _unit_roots(scaled) * width


def turning_values(coefficients: Floats, width: Floats) -> tuple[Floats, Floats]:
    """Every place where an extreme can lie, and the value there; both are (slots, count)."""
    inner = roots_within(differentiate(coefficients), width)
    places = np.concatenate([0 * width[None], inner, width[None]])
    return places, evaluate(coefficients, places)


def _unit_roots(coefficients: Floats) -> Floats:
    if len(coefficients) == 1:
        return coefficients[:0]
    if len(coefficients) > 3:
        return _bracketed_roots(coefficients)
    if len(coefficients) == 2:
        roots = -coefficients[:1] / coefficients[1]
    else:
        # This form of the quadratic formula stays accurate as the leading coefficient vanishes.
        c, b, a = coefficients
        q = -0.5 * (b + np.copysign(np.sqrt(b * b - 4 * a * c), b))
        roots = np.array([q / a, c / q])
    return np.where((roots >= 0) & (roots <= 1), roots, 1.0)


def _bracketed_roots(coefficients: Floats) -> Floats:
    """Between the derivative's roots a polynomial is monotonic, so each sign change holds one root."""
    slope = differentiate(coefficients)
    knots = np.ones((len(coefficients), coefficients.shape[1]))
    knots[0] = 0
    knots[1:-1] = np.sort(_unit_roots(slope), axis=0)
    values = evaluate(coefficients, knots)
    slot, which = np.nonzero(np.sign(values[:-1]) != np.sign(values[1:]))
    roots = np.ones_like(knots[1:])
    if len(slot):
        low, high = knots[slot, which], knots[slot + 1, which]
        at_low, at_high = values[slot, which], values[slot + 1, which]
        # Scaled to rise through the bracket, and so that round-off is near 1e-16.
        scale = np.sign(at_high - at_low) / abs(coefficients).sum(axis=0)[which]
        guess = low + (high - low) * at_low / (at_low - at_high)
        roots[slot, which] = _newton(coefficients[:, which] * scale, guess, low, high)
    return roots


def _newton(rising: Floats, t: Floats, low: Floats, high: Floats) -> Floats:
    slope = differentiate(rising)
    roots = t.copy()
    pending = np.arange(len(t))
    for _ in range(_MOST_NEWTON_STEPS):
        value = evaluate(rising, t)
        unsettled = abs(value) > 1e-15
        remaining = np.count_nonzero(unsettled)
        if not remaining:
            break
        low, high = np.where(value < 0, t, low), np.where(value > 0, t, high)
        step = t - value / evaluate(slope, t)
        t = np.where(unsettled, np.where((step >= low) & (step <= high), step, (low + high) / 2), t)
        roots[pending] = t
        if 64 < len(t) > 2 * remaining:
            t, low, high, pending = t[unsettled], low[unsettled], high[unsettled], pending[unsettled]
            rising, slope = rising[:, unsettled], slope[:, unsettled]
    return roots
