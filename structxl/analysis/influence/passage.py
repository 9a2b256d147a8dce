"""A train's passage, in stages: within one, no load meets a break, so any effect is one polynomial."""

from collections.abc import Iterator, Sequence
from math import isqrt

import numpy as np

from structxl.analysis import polynomials
from structxl.analysis.influence.line import integrated, into_slot, shifted, slots
from structxl.analysis.influence.train import Marks
from structxl.errors import InputError
from structxl.model.model import SAME_PLACE, Floats

# Of (line, load, stage) triples in one passage, which keeps its arrays to about a gigabyte.
_MOST_TERMS = 6_000_000
# Likewise over every length of a variable spacing, which keeps a search to a minute or so.
_MOST_TERMS_IN_ALL = 50_000_000
# As a multiple of the beam's length. Beyond it, round-off would hide a load's arrival at a break.
_LONGEST_TRAIN = 1e5
# How far short of the beam a train waits, as a share of its length.
_RUN_UP = 0.1


def in_batches(breaks: Floats, arrangements: Sequence[Marks], lines: int = 1) -> Iterator[Sequence[Marks]]:
    """As many arrangements at a time as one Passage should hold. Refuses a train too large for any."""
    marks, terms_per_pair = len(arrangements[0].offsets), 2 * lines * len(breaks)
    allowed = min(_MOST_TERMS, _MOST_TERMS_IN_ALL // len(arrangements))
    if marks > (most := isqrt(allowed // terms_per_pair)):
        raise InputError(
            f"axles: {marks:,} loads are too large a search on this structure, where the limit is {most:,}. "
            "Use fewer axles, or model only the spans near the section."
        )
    reach = max(abs(each.offsets[np.isfinite(each.offsets)]).max(initial=0) for each in arrangements)
    if reach > _LONGEST_TRAIN * breaks[-1]:
        raise InputError(
            f"spacings: the train is {reach:g} long and the structure {breaks[-1]:g}. Check their units."
        )
    size = max(1, _MOST_TERMS // (10 * terms_per_pair * marks**2))
    return (arrangements[k : k + size] for k in range(0, len(arrangements), size))


class Passage:
    """The stages of several arrangements of one train, side by side along the last axis.

    The instant at which a load stands on a break is a stage too, of no width: with loads on two jumps at
    once, its effect can differ from that just before and just after.
    """

    def __init__(self, breaks: Floats, arrangements: Sequence[Marks]) -> None:
        self._breaks = breaks
        stages = [_stages(breaks, each) for each in arrangements]
        # The leading axle's position at the start of each stage, and how far it then moves to the right.
        self.start, self.width = np.concatenate(stages, axis=1)
        self.arrangement = np.repeat(np.arange(len(stages)), [each.shape[1] for each in stages])
        # These are (marks, stages).
        by_arrangement = np.array([each[:3] for each in arrangements]).transpose(1, 2, 0)
        offsets, self.loads, self.rises = by_arrangement[..., self.arrangement]
        near = np.where(self.width > 0, 0.0, SAME_PLACE * breaks[-1])
        self.slot = slots(breaks, offsets + (self.start + self.width / 2), near)
        self.into = into_slot(breaks, offsets + self.start, self.slot)

    def effect(self, tables: Floats) -> Floats:
        """From lines' tables (4, ..., slots), each effect in powers of the movement through each stage."""
        terms = tables[..., self.slot] * self.loads
        if self.rises.any():
            terms = np.concatenate([terms, np.zeros_like(terms[:1])])
            terms -= self._areas(tables)[..., self.slot] * self.rises
        return shifted(terms, self.into).sum(axis=-2)

    def _areas(self, tables: Floats) -> Floats:
        """Likewise a table: the area under each line from the left end."""
        areas = np.zeros((5, *tables.shape[1:]))
        areas[..., 2:-1:2] = integrated(tables[..., 2:-1:2])
        gained = np.cumsum(polynomials.evaluate(areas[..., 2:-1:2], np.diff(self._breaks)), axis=-1)
        areas[0, ..., 3::2] = areas[0, ..., 4::2] = gained
        return areas


def _stages(breaks: Floats, marks: Marks) -> Floats:
    """Starts and widths. The instants come first, in order of travel, so that they are preferred in a tie."""
    length = breaks[-1]
    knots = np.sort(breaks[:, None] - marks.offsets[np.isfinite(marks.offsets)], axis=None)
    knots = knots[np.append(True, knots[1:] - knots[:-1] > SAME_PLACE * length)]
    clear = [knots[0] - _RUN_UP * length, knots[-1] + _RUN_UP * length]
    edges = np.concatenate([clear[:1], knots, clear[1:]])
    starts = np.concatenate([knots[:: marks.direction], clear[:: marks.direction], edges[:-1]])
    return np.array([starts, np.concatenate([np.zeros(len(edges)), edges[1:] - edges[:-1]])])
