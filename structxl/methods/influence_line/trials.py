"""The places at which a train's effect can peak, and the effect at each.

Any place gives an effect that the train really has, and every place at which it can peak is tried. So the
greatest is exact whatever the inputs become, though an edit may change which trial that is.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from structxl.analysis.influence.extremes import Extremes, Peak
from structxl.analysis.influence.words import directions_from
from structxl.methods.influence_line.line import Break, Lean, LiveLine, Reading
from structxl.methods.influence_line.train import LiveTrain, Mark
from structxl.methods.polynomial import Polynomial
from structxl.working.expressions import Num, choose, constant, maximum, minimum, size, sqrt, total

# Of loads in all the trials together. Past this only the peaks themselves are worked.
MOST_ROWS = 2_500


@dataclass(frozen=True, eq=False)
class Move:
    """From an earlier trial to where the effect stops changing."""

    start: "Trial"
    rates: Sequence[Num]  # the effect's derivatives as the train moves right
    distance: Num


@dataclass(frozen=True, eq=False)
class Trial:
    line: LiveLine
    train: LiveTrain
    label: str
    position: Num  # of the leading axle
    way: int
    leans: tuple[Lean, Lean] = (Lean(), Lean())  # ahead of the variable spacing, and behind it
    stretch: float = 0.0
    over: Break | None = None  # where an axle stands
    move: Move | None = None

    @cached_property
    def axles(self) -> list[tuple[Reading, Num, Num]]:
        """Each axle's place, ordinate and effect."""
        found = []
        for P, mark in self.train.axles:
            reading = self._read(mark, self.leans[mark.in_rear])
            ordinate = reading.shape(reading.s)
            found.append((reading, ordinate, P * ordinate))
        return found

    @cached_property
    def ends(self) -> dict[Mark, tuple[Reading, Num]]:
        """Each end of a distributed load: its place, and the area to its left."""
        readings = {mark: self._read(mark, Lean()) for mark in self.train.marks[len(self.train.axles) :]}
        return {mark: (reading, self.line.area_up_to(reading)) for mark, reading in readings.items()}

    @cached_property
    def spreads(self) -> list[tuple[Num, Num]]:
        """Each distributed load's area and effect."""
        found = []
        for _, w, front, back in self.train.spreads:
            behind = self.ends[back][1] if back else self.line.whole_area * (self.way < 0)
            area = self.way * (self.ends[front][1] - behind)
            found.append((area, w * area))
        return found

    @cached_property
    def effect(self) -> Num:
        return constant(total([*(row[2] for row in self.axles), *(row[1] for row in self.spreads)]))

    def rate(self, order: int) -> Num:
        """A derivative of the effect, as the train moves right."""
        loads = zip(self.train.axles, self.axles, strict=True)
        terms = [P * _derivative(reading, order) for (P, _), (reading, _, _) in loads]
        for _, w, front, back in self.train.spreads:
            behind = _derivative(self.ends[back][0], order - 1) if back else 0.0
            terms.append(self.way * w * (_derivative(self.ends[front][0], order - 1) - behind))
        return constant(total(terms))

    def _read(self, mark: Mark, lean: Lean) -> Reading:
        return self.line.read(self.position - self.way * (mark.behind + self.stretch * mark.in_rear), lean)


def can_follow(line: LiveLine, train: LiveTrain) -> bool:
    """Whether formulas can find every peak. They solve no cubic, and vary no spacing."""
    degree = line.degree + bool(train.spreads)
    rows = len(line.breaks) * len(train.marks) ** 2 * len(train.figures.directions) * degree
    return degree <= 3 and not train.figures.slack and rows <= MOST_ROWS


def every_trial(line: LiveLine, train: LiveTrain) -> list[Trial]:
    at_breaks = [trial for way in train.figures.directions for trial in _at_breaks(line, train, way, 0.0)]
    degree = line.degree + bool(train.spreads)
    onward = (trial for trial in at_breaks if degree > 1 and trial.leans[0] == Lean())
    return [*at_breaks, *(peak for trial in onward for peak in _turning_points(trial, degree))]


def trials_around(line: LiveLine, train: LiveTrain, peaks: Extremes) -> list[Trial]:
    """The peaks that the exact search finds, and the usual trials to set beside them if they are few."""
    found = [_located(line, train, peak) for peak in peaks]
    arrangements = dict.fromkeys((way, each.stretch) for each in found for way in train.figures.directions)
    if len(arrangements) * len(line.breaks) * len(train.marks) ** 2 > MOST_ROWS:
        return found
    return [*(trial for each in arrangements for trial in _at_breaks(line, train, *each)), *found]


def _at_breaks(line: LiveLine, train: LiveTrain, way: int, stretch: float) -> Iterator[Trial]:
    for k, place in enumerate(line.breaks):
        for number, mark in enumerate(train.marks):
            is_axle = number < len(train.axles)
            position = constant(place.x + way * (mark.behind + stretch * mark.in_rear))
            for words, lean in _stands(line, k) if is_axle and place.jumps else [("at", Lean())]:
                label = f"{mark.name} {words} {place.name}"
                yield Trial(
                    line, train, label, position, way, (lean, lean), stretch, place if is_axle else None
                )


def _stands(line: LiveLine, k: int) -> list[tuple[str, Lean]]:
    """Either side of a jump. Exactly on a tip is a third case, since another load may be on a jump too."""
    stands = [("just right of", Lean(1)), ("just left of", Lean(-1))]
    subject, last = line.subject, len(line.breaks) - 1
    if k in (0, last) and (subject.effect == "shear" or line.breaks[last - k].jumps):
        has_one_side = subject.cut is not None and len(subject.exact) == 1
        is_left = subject.exact[0].side == "right" if has_one_side else k == 0
        stands.append(("on", Lean(-1 if is_left else 1, keeps_tips=True)))
    return stands


def _turning_points(start: Trial, degree: int) -> Iterator[Trial]:
    """Where the rate Z′ + Z″u + Z‴u²/2 is zero. Of a cubic's two, one is a peak and one a trough."""
    rates = [start.rate(order) for order in range(1, degree + 1)]
    if degree == 2:
        distances = [_ratio(-rates[0], rates[1])]
    else:
        first, second, third = rates
        root = sqrt(maximum([second**2 - 2 * first * third, 0.0]))
        # Of the quadratic formula's two forms, each root takes the one that subtracts no near equals.
        distances = [
            choose(
                sign * second < 0,
                _ratio(2 * first, sign * root - second),
                _ratio(-second - sign * root, third),
            )
            for sign in (1, -1)
        ]
    for distance in distances:
        move = Move(start, rates, minimum([maximum([distance, 0.0]), start.line.length]))
        yield Trial(
            start.line, start.train, "between trials", start.position + move.distance, start.way, move=move
        )


def _located(line: LiveLine, train: LiveTrain, peak: Peak) -> Trial:
    figures, standing = train.figures, Lean(-1 if peak.side == "right" else 1, keeps_tips=True)
    front, rear = (Lean(side) if side else standing for side in peak.leans)
    k = figures.variable
    stretch = 0.0 if k is None or peak.spacing is None else peak.spacing - figures.spacings[k]
    (way,) = directions_from(peak.direction)
    return Trial(line, train, "found by the search", constant(peak.position), way, (front, rear), stretch)


def _derivative(reading: Reading, order: int) -> Num:
    shape: Polynomial = reading.shape
    for _ in range(order):
        shape = shape.derivative()
    return shape(reading.s)


def _ratio(top: Num, bottom: Num) -> Num:
    return choose(size(bottom) > 0, top / constant(bottom), 0.0)
