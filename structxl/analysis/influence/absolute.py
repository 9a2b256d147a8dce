"""The section of a beam at which a train gives the greatest sagging moment."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from structxl.analysis import polynomials
from structxl.analysis.influence.deck import Cut, Deck
from structxl.analysis.influence.line import shifted, signed_areas
from structxl.analysis.influence.passage import in_batches
from structxl.analysis.influence.regions import Regions, peaks, regions_of
from structxl.analysis.influence.train import Marks, Train
from structxl.model.model import Floats, Ints

_TOLERANCE = 1e-13  # as a share of the whole load times the longest span
_MOST_ROUNDS = 40
_MOST_INTERVALS = 2000
# A variable spacing is first tried at this many lengths to each shortest span, within the limits below.
_TRIALS_PER_SPAN, _FEWEST_TRIALS, _MOST_TRIALS = 12, 9, 97
# A span this far below the best need not be settled: no spacing between two trials could make it up.
_CONTENDS = 0.8


def critical_section(deck: Deck, train: Train) -> float:
    """Of sections that tie, the one furthest right."""
    search = _Search(deck, train)
    stretches = np.array(train.stretches)
    if train.slides:
        stretches = _first_stretches(deck, train)
    values, sections = search.run(stretches)
    for _ in range(_MOST_ROUNDS if train.slides else 0):
        closer = _around_summits(stretches, values, search.noise, deck.near)
        if not len(closer):
            break
        order = np.argsort(np.concatenate([stretches, closer]))
        stretches, values, sections = (
            np.concatenate(pair)[order]
            for pair in zip((stretches, values, sections), (closer, *search.run(closer)), strict=True)
        )
    return float(sections[values >= values.max() - search.noise / 10].max())


def _first_stretches(deck: Deck, train: Train) -> Floats:
    count = np.clip(_TRIALS_PER_SPAN * train.slack / deck.lengths.min(), _FEWEST_TRIALS, _MOST_TRIALS)
    # A trial just inside each limit shows whether the moment is still rising there.
    shares = np.append(np.linspace(0, 1, int(count)), [1e-6, 1 - 1e-6])
    marks = train.marks(1)
    axles = marks.only(marks.loads > 0)
    apart = axles.offsets[~axles.in_rear][:, None] - axles.offsets[axles.in_rear]
    on_both_tips = (deck.length - apart).clip(0, train.slack)
    return _distinct(np.append(shares * train.slack, on_both_tips), deck.near)


def _around_summits(stretches: Floats, values: Floats, noise: float, near: float) -> Floats:
    """More trials on both sides of each summit that might yet turn out the highest."""
    middle, before, after = values[1:-1], values[:-2], values[2:]
    steps = np.diff(stretches)[:, None]
    # A concave summit lies under the slope from either neighbour, carried on to the other.
    gain = np.maximum((middle - before) * steps[1:] / steps[:-1], (middle - after) * steps[:-1] / steps[1:])
    summits = (middle >= np.maximum(before, after)) & (gain > noise) & (middle + 2 * gain >= values.max())
    first = np.flatnonzero(summits.any(axis=1))
    gaps = np.union1d(first, first + 1)
    gaps = gaps[steps[gaps, 0] > 4 * near]
    return (stretches[gaps, None] + steps[gaps] * [0.25, 0.5, 0.75]).ravel()


def _distinct(values: Floats, near: float) -> Floats:
    ordered = np.sort(values)
    return ordered[np.append(True, np.diff(ordered) > near)]


class _Search:
    def __init__(self, deck: Deck, train: Train) -> None:
        self._deck, self._train = deck, train
        self._spans = len(deck.lengths)
        self._starts = deck.span_starts(range(self._spans))
        cuts = [Cut(span, 0.0, "right") for span in range(self._spans)]
        tables = [[line(cut).table for cut in cuts] for line in (deck.moment, deck.shear)]
        self._tables = np.array(tables).transpose(2, 0, 1, 3)
        longest = deck.lengths.max()
        per_length = train.lane + sum(w for w, _, _ in train.distributed)
        self.noise = _TOLERANCE * (sum(train.axles) + per_length * longest) * longest

    def run(self, stretches: Floats) -> tuple[Floats, Floats]:
        """The greatest moment and its section: a row for each stretch, a column for each way and span."""
        train = self._train
        arrangements = [train.marks(way, stretch) for stretch in stretches for way in train.directions]
        found = list(map(self._by_span, in_batches(self._deck.x, arrangements, lines=2 * self._spans)))
        values, places = np.concatenate(found, axis=1).reshape(2, -1, self._spans)
        return values.reshape(len(stretches), -1), (places + self._deck.x[:-1]).reshape(len(stretches), -1)

    def _by_span(self, arrangements: Sequence[Marks]) -> tuple[Floats, Floats]:
        regions = regions_of(self._deck.x, self._tables, arrangements)
        if self._train.lane:
            return self._with_lane(regions)
        values, places = peaks(regions)
        best = _best_of_each(regions.group, values)
        return values[best], places[best]

    def _with_lane(self, regions: Regions) -> tuple[Floats, Floats]:
        """Branch and bound on the section, since the adverse lengths move with it.

        The lane's moment is the greatest of many moment diagrams, none more curved than the lane makes
        it. So between two sections it lies under the parabola of that curvature through both, and on it
        wherever the adverse lengths stay the same. The peak with a parabola for the lane is found exactly.
        """
        group = np.unique(regions.group)
        low, high = np.zeros(len(group)), self._deck.lengths[group % self._spans]
        values, places = np.full(len(group), -np.inf), np.zeros(len(group))
        for _ in range(_MOST_ROUNDS):
            bound, place, true = self._bounds(regions, group, low, high)
            best = _best_of_each(group, true)
            best = best[true[best] > values[group[best]]]
            values[group[best]], places[group[best]] = true[best], place[best]
            floor = np.maximum(values[group], _CONTENDS * values.max()) + self.noise
            unsettled = np.flatnonzero((bound > floor) & (high - low > self._deck.near))
            if not len(unsettled):
                break
            unsettled = unsettled[np.argsort(-bound[unsettled])[:_MOST_INTERVALS]]
            low, high, place = low[unsettled], high[unsettled], place[unsettled]
            split = place.clip(low + (high - low) / 16, high - (high - low) / 16)
            knots = np.array([low, (low + split) / 2, split, (split + high) / 2, high])
            group, low, high = np.tile(group[unsettled], 4), knots[:-1].ravel(), knots[1:].ravel()
        return values, places

    def _bounds(self, regions: Regions, group: Ints, low: Floats, high: Floats) -> tuple[Floats, ...]:
        """For each interval of sections: a moment that none exceeds, its section, and the true one there."""
        span = group % self._spans
        w = self._train.lane * self._sags_under_load[span]
        at_low, at_high = self._lane(span, low), self._lane(span, high)
        slope = (at_high - at_low) / (high - low) + w * (low + high) / 2
        level = at_low - (slope - w * low / 2) * low

        first, last = (np.searchsorted(regions.group, group, side) for side in ("left", "right"))
        interval = np.repeat(np.arange(len(group)), last - first)
        own = regions.take(first[interval] + np.arange(len(interval)) - np.searchsorted(interval, interval))
        own.a[0] += level[interval]
        own.b[0] += slope[interval]
        bound, place = peaks(own._replace(w=own.w + w[interval]))
        best = _best_of_each(interval, bound)
        bound, place = bound[best], place[best]
        return bound, place, bound - level - (slope - w * place / 2) * place + self._lane(span, place)

    @cached_property
    def _sags_under_load(self) -> Floats:
        """1 for each span, but 0 for a cantilever, whose own lane load is never adverse."""
        span, middle = np.arange(self._spans), self._deck.lengths / 2
        M, V = self._starts[span, :, :, span].transpose(1, 2, 0)
        return (abs(polynomials.evaluate(M + V * middle, middle)) > 1e-11 * middle).astype(float)

    def _lane(self, span: Ints, place: Floats) -> Floats:
        """The moment at sections from the lane load on each one's adverse lengths."""
        each, lengths = np.arange(len(span)), self._deck.lengths
        lines = (self._starts[span, 0] + self._starts[span, 1] * place[:, None, None]).swapaxes(0, 1)
        beyond = shifted(lines[:, each, span], place)
        lines[:2, each, span] += [-place, np.ones(len(span))]
        widths = np.column_stack([np.tile(lengths, (len(span), 1)), lengths[span] - place])
        widths[each, span] = place
        pieces = np.concatenate([lines, beyond[..., None]], axis=2)
        positive, _ = signed_areas(pieces.reshape(4, -1), widths.ravel())
        return self._train.lane * positive.reshape(widths.shape).sum(axis=1)


def _best_of_each(group: Ints, values: Floats) -> Ints:
    """Where the greatest value of each group is, in order of group."""
    order = np.lexsort((values, group))
    return order[np.append(np.diff(group[order]) > 0, True)]
