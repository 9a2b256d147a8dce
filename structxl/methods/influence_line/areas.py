"""The areas under an influence line: by sign for a lane load, and by span for a pattern load."""

from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from structxl.analysis import polynomials
from structxl.analysis.influence.line import integrated
from structxl.analysis.influence.patterns import spans_at
from structxl.methods.influence_line.line import LiveLine, Piece
from structxl.model.model import Model
from structxl.working.content import Step
from structxl.working.draft import Draft
from structxl.working.expressions import Num, all_of, constant, maximum, minimum, total, value_of
from structxl.working.quantities import INTENSITY, LENGTH

_NEWTON_STEPS = 5
_AT_AN_END = 1e-6  # as a share of a piece


def signed_areas(draft: Draft, step: Step, line: LiveLine) -> tuple[Num, Num]:
    """The positive area and the negative. An edit that changes where the line is which makes them stale."""
    zeros = _zeros(step, line)
    step.formula("Area = ∫η ds, over each length of one sign")
    unit = line.units.area
    table = step.table("Piece", ("From s", LENGTH), ("To s", LENGTH), ("Positive", unit), ("Negative", unit))
    areas: dict[int, list[Num]] = {1: [], -1: []}
    for piece, inner in zip(line.pieces, zeros, strict=True):
        for low, high in pairwise([0.0, *inner, piece.width]):
            area = constant(piece.shape.integral(low, high))
            sign = -1 if area.value < -1e-12 * line.subject.scale * value_of(piece.width) else 1
            _keep_sign(draft, line, piece, (low, high), sign)
            areas[sign].append(area)
            table.add(piece.name, low, high, *[None] * (sign < 0), area)
    positive, negative = (constant(total(each)) for each in areas.values())
    table.add("Total", None, None, positive, negative, style="total")
    return positive, negative


def pattern_extremes(step: Step, line: LiveLine, model: Model, dead: Num, live: Num) -> tuple[Num, Num]:
    step.note("Dead load covers every span. Live load covers each whole span whose net area is adverse.")
    step.line("Dead load, g", dead, INTENSITY)
    step.line("Live load, q", live, INTENSITY)
    step.formula("Effect = Σ g × area + Σ q × adverse area")
    unit = line.units.effect
    headings = [("g × area", unit), ("q, for the maximum", unit), ("q, for the minimum", unit)]
    table, rows = step.table("Span", ("Net area", line.units.area), *headings), []
    middles = [value_of(piece.start.x + piece.width / 2) for piece in line.pieces]
    for span, group in groupby(zip(_spans(model, middles), line.pieces, strict=True), lambda pair: pair[0]):
        area = constant(total(piece.area for _, piece in group))
        rows.append([dead * area, live * maximum([area, 0.0]), live * minimum([area, 0.0])])
        table.add(span, area, *rows[-1])
    always, most, least = map(total, zip(*rows, strict=True))
    table.add("Total", None, always, most, least, style="total")
    found = constant(always + most), constant(always + least)
    for word, value in zip(("Maximum", "Minimum"), found, strict=True):
        step.line(f"{word} {line.subject.title}", value, unit, style="total")
    return found


def exact_pattern_extremes(line: LiveLine, model: Model, dead: float, live: float) -> tuple[float, float]:
    """The same from the stiffness method's line."""
    curve = line.subject.exact[0].curve
    _, span = np.unique(_spans(model, (curve.breaks[:-1] + curve.breaks[1:]) / 2), return_inverse=True)
    areas = np.bincount(span, polynomials.evaluate(integrated(curve.coefficients), np.diff(curve.breaks)))
    always = dead * areas.sum()
    return always + live * areas.clip(min=0).sum(), always + live * areas.clip(max=0).sum()


def _spans(model: Model, from_left: Sequence[float] | np.ndarray) -> list[str]:
    return spans_at(model, model.nodes.x.min() + np.asarray(from_left))


def _zeros(step: Step, line: LiveLine) -> list[list[Num]]:
    """Where each piece crosses zero. On a curve, Newton's method follows the root from its present place."""
    shares = [_crossings(piece) for piece in line.pieces]
    if line.degree == 1:
        return [
            [-piece.shape.coefficient(0) / piece.shape.coefficient(1) for _ in found]
            for piece, found in zip(line.pieces, shares, strict=True)
        ]
    zeros: list[list[Num]] = [[] for _ in shares]
    if any(shares):
        step.formula("The line crosses zero inside a piece. Each estimate of where is s − η/η′ at the last")
        table = step.table("Piece", *((f"s{'₁₂₃₄₅₆'[k]}", LENGTH) for k in range(_NEWTON_STEPS + 1)))
        for piece, found, roots in zip(line.pieces, shares, zeros, strict=True):
            for share in found:
                s = [share * piece.width]
                for _ in range(_NEWTON_STEPS):
                    s.append(s[-1] - piece.shape(s[-1]) / piece.shape.derivative()(s[-1]))
                table.add(piece.name, *s)
                roots.append(s[-1])
    return zeros


def _crossings(piece: Piece) -> list[float]:
    """As shares of the piece's width."""
    width = value_of(piece.width)
    scaled = np.array([[value_of(piece.shape.coefficient(power)) * width**power] for power in range(4)])
    roots = np.unique(polynomials.roots_within(scaled, np.ones(1)))
    slopes = polynomials.evaluate(polynomials.differentiate(scaled), roots)
    return roots[(abs(roots - 0.5) < 0.5 - _AT_AN_END) & (abs(slopes) > 1e-7 * abs(scaled).max())].tolist()


def _keep_sign(draft: Draft, line: LiveLine, piece: Piece, between: tuple[Num, Num], sign: int) -> None:
    """A cubic keeps the sign that its four Bézier control points share."""
    (low, high), shape = between, piece.shape
    points = [shape(low), shape(high)]
    if shape.degree > 1:
        third, slope = (high - low) / 3, shape.derivative()
        points += [points[0] + third * slope(low), points[1] - third * slope(high)]
    is_kept = all_of([high >= low, *(sign * point >= -1e-9 * line.subject.scale for point in points)])
    if value_of(is_kept):
        draft.holds(is_kept)
    else:
        draft.freeze(total([*points, high]))
