"""The moment anywhere on a beam, for any place of a train, and its exact peaks.

In one stage of the passage, and between two neighbouring loads or joints, the moment at ξ into the span is
M = a(u) + b(u) ξ − w ξ²/2, where u is the train's movement and a and b are polynomials. It peaks at an
edge of that region or where the shear is zero; along each of those paths it is a polynomial in u alone.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from structxl.analysis import polynomials
from structxl.analysis.influence.passage import Passage
from structxl.analysis.influence.train import Marks
from structxl.model.model import Floats, Ints


class Regions(NamedTuple):
    """The last axis of every array counts regions."""

    a: Floats
    b: Floats
    w: Floats
    low: Floats  # the edges, as polynomials in u
    high: Floats
    width: Floats  # the range of u
    group: Ints  # arrangement × spans + span, in increasing order

    def take(self, chosen: Ints) -> "Regions":
        return Regions._make(each[..., chosen] for each in self)


def regions_of(joints: Floats, tables: Floats, arrangements: Sequence[Marks]) -> Regions:
    """`tables` is (4, 2, spans, slots): the lines of M and V just inside each span's left end."""
    spans = len(joints) - 1
    passage = Passage(joints, arrangements)
    slot, inside = passage.slot, 2 * np.arange(spans)[:, None, None] + 2
    # Moment is continuous in a load's place except at the tips, so no other instant is worth a region.
    matters = (passage.width > 0) | (slot == 1).any(axis=0) & (slot == 2 * spans + 1).any(axis=0)
    fenced = np.concatenate([np.full_like(slot[:1], -1), slot, np.full_like(slot[:1], 2 * spans + 3)])
    span, passed, stage = np.nonzero((fenced[:-1] <= inside) & (fenced[1:] >= inside) & matters)
    group = passage.arrangement[stage] * spans + span
    order = np.argsort(group, kind="stable")
    span, passed, stage = span[order], passed[order], stage[order]

    t, P, rise = passage.into, passage.loads, passage.rises
    moment, load, rises = (
        _sums_before(term * (slot == inside))[span, passed, stage]
        for term in (P * t - rise * t * t / 2, P - rise * t, rise)
    )
    a, b = passage.effect(tables)[:, :, span, stage].swapaxes(0, 1)
    a[:3] += [moment, load, -rises / 2]
    b[:2] += [-load, rises]
    w = _sums_before(rise)[passed, stage]
    w[w < 1e-12 * abs(passage.rises).max()] = 0

    def edge(mark: Ints, joint: Floats) -> Floats:
        moves = fenced[mark + 1, stage] == 2 * span + 2
        return np.array([np.where(moves, passage.into[mark % len(slot), stage], joint), moves])

    low, high = edge(passed - 1, np.zeros(len(span))), edge(passed, np.diff(joints)[span])
    return Regions(a, b, w, low, high, passage.width[stage], group[order])


def _sums_before(terms: Floats) -> Floats:
    """From (..., marks, stages), the sum over the marks to the left of each gap between them."""
    return np.concatenate([np.zeros_like(terms[..., :1, :]), terms.cumsum(axis=-2)], axis=-2)


def peaks(regions: Regions) -> tuple[Floats, Floats]:
    """The greatest moment in each region, and its ξ."""
    count = len(regions.w)
    both = regions.take(np.tile(np.arange(count), 2))
    values, places = _best_along(both, np.concatenate([regions.low, regions.high], axis=1))
    higher = np.arange(count) + count * (values[count:] > values[:count])
    values, places = values[higher], places[higher]
    if (loaded := np.flatnonzero(regions.w > 0)).size:
        curved = regions.take(loaded)
        value, place = _best_along(curved, curved.b / curved.w)
        better = value > values[loaded]
        values[loaded[better]], places[loaded[better]] = value[better], place[better]
    return values, places


def _best_along(regions: Regions, path: Floats) -> tuple[Floats, Floats]:
    """`path` is ξ as a polynomial in u. Where it leaves the region, the nearer edge stands in for it."""
    a, b, w, low, high, width, _ = regions
    lever = b.copy()
    lever[: len(path)] -= w * path / 2
    moment = np.zeros((len(b) + len(path) - 1, len(w)))
    moment[: len(a)] = a
    for power, coefficient in enumerate(path):
        moment[power : power + len(b)] += coefficient * lever
    u, _ = polynomials.turning_values(moment, width)
    at = polynomials.evaluate
    place = at(path, u).clip(at(low, u), at(high, u))
    values = at(a, u) + (at(b, u) - w * place / 2) * place
    best, each = values.argmax(axis=0), np.arange(len(w))
    return values[best, each], place[best, each]
