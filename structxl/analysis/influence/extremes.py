"""The greatest and least effect of a train on an influence line, and where it stands for each."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from structxl.analysis import polynomials
from structxl.analysis.influence.line import ROUND_OFF, InfluenceLine
from structxl.analysis.influence.passage import Passage, in_batches
from structxl.analysis.influence.train import Marks, Train
from structxl.analysis.influence.words import DIRECTIONS
from structxl.model.model import SAME_PLACE, Floats, Ints

_TIE = 10 * ROUND_OFF


@dataclass(frozen=True)
class Peak:
    """An extreme effect, with the lane load's share and the dynamic allowance in it."""

    value: float
    section: float | None  # None for a bar force
    side: str | None  # of the section
    position: float  # of the leading axle
    direction: str
    spacing: float | None  # the length of the variable spacing, if there is one
    # The value may be a limit, reached as the axles ahead of the variable spacing, and those behind it,
    # stand an instant to the left (-1) or right (1) of their places.
    leans: tuple[int, int] = field(default=(0, 0), repr=False)


class Extremes(NamedTuple):
    maximum: Peak
    minimum: Peak

    @property
    def largest(self) -> Peak:
        """The one further from zero; of equals, the maximum."""
        return self.minimum if -self.minimum.value > self.maximum.value * (1 + _TIE) else self.maximum


class _Trials(NamedTuple):
    """Every place of a train at which an extreme can lie."""

    value: Floats
    position: Floats
    lean: Ints
    arrangement: Ints


def extremes(line: InfluenceLine, train: Train) -> Extremes:
    arrangements = [train.marks(way, stretch) for stretch in train.stretches for way in train.directions]
    trials = _trials(line, arrangements)
    noise = _TIE * max(abs(trials.value).max(), line.size * sum(train.axles))
    halves = [
        (each, _trials(line, [each.only(~each.in_rear)]), _trials(line, [each.only(each.in_rear)]))
        for each in arrangements
        if train.slides and not each.stretch
    ]

    def peak(sense: int, area: float) -> Peak:
        ties = np.flatnonzero(sense * trials.value >= (sense * trials.value).max() - noise)
        best = ties[np.lexsort((trials.arrangement[ties], trials.lean[ties] != 0))[0]]
        marks = arrangements[trials.arrangement[best]]
        value, position, leans = trials.value[best], trials.position[best], (trials.lean[best],) * 2
        for closed, front, rear in halves:
            near = SAME_PLACE * line.curve.breaks[-1]
            i, k = _best_pair(front, rear, sense, closed.direction, train.slack, near)
            if i >= 0 and sense * (front.value[i] + rear.value[k] - value) > noise:
                value, position = front.value[i] + rear.value[k], front.position[i]
                marks = closed._replace(stretch=closed.direction * (position - rear.position[k]))
                leans = front.lean[i], rear.lean[k]
        return Peak(
            float(value if abs(value) > noise else 0.0) + train.lane * area,
            line.section,
            line.side,
            float(position) + 0.0,
            DIRECTIONS[marks.direction],
            None if train.variable is None else float(train.spacings[train.variable] + marks.stretch),
            (int(leans[0]), int(leans[1])),
        )

    positive, negative = line.areas if train.lane else (0.0, 0.0)
    return Extremes(peak(1, positive), peak(-1, negative))


def worst(found: Iterable[Extremes]) -> Extremes:
    """Of equals, one that the train reaches exactly is preferred, and then the first."""
    maxima, minima = zip(*found, strict=True)
    noise = _TIE * max(abs(peak.value) for peak in maxima + minima)

    def governing(peaks: Sequence[Peak], sense: int) -> Peak:
        best = max(sense * peak.value for peak in peaks)
        ties = (peak for peak in peaks if sense * peak.value >= best - noise)
        return min(ties, key=lambda peak: any(peak.leans))

    return Extremes(governing(maxima, 1), governing(minima, -1))


def _trials(line: InfluenceLine, arrangements: Sequence[Marks]) -> _Trials:
    found, done = [], 0
    for batch in in_batches(line.curve.breaks, arrangements):
        passage = Passage(line.curve.breaks, batch)
        moved, values = polynomials.turning_values(passage.effect(line.table), passage.width)
        lean = (moved == 0).astype(np.intp) - (moved == passage.width)
        arrangement = np.broadcast_to(done + passage.arrangement, moved.shape)
        found.append([each.ravel() for each in (values, passage.start + moved, lean, arrangement)])
        done += len(batch)
    return _Trials._make(map(np.concatenate, zip(*found, strict=True)))


def _best_pair(
    front: _Trials, rear: _Trials, sense: int, direction: int, slack: float, near: float
) -> tuple[int, int]:
    """With the spacing strictly inside its range, each half of the train is at an extreme of its own.

    Gives the best two trials that are within reach of each other, or -1 if no two are.
    """
    ahead, behind = (direction * (half.position + 2 * near * half.lean) for half in (front, rear))
    order = np.argsort(behind)
    values = np.append(sense * rear.value[order], -np.inf)
    reach = np.searchsorted(behind[order], np.column_stack([ahead - slack + near, ahead - near]))
    best_behind = np.maximum.reduceat(values, reach.ravel())[::2]
    totals = np.where(reach[:, 0] < reach[:, 1], sense * front.value + best_behind, -np.inf)
    i = int(totals.argmax())
    first, last = reach[i]
    return (i, int(order[first + values[first:last].argmax()])) if first < last else (-1, -1)
