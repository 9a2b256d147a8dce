"""Exact shear and moment along a beam whose loads may be anywhere.

Each place where something starts, stops or stands is an event. The events are sorted, and the diagrams
are carried from one to the next, as by hand. Where events coincide, the stretch between has no length.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from structxl.methods.polynomial import Polynomial
from structxl.model.model import SAME_PLACE
from structxl.templates.beams.loads import Load
from structxl.templates.lookups import Stack, equal
from structxl.working.content import Step
from structxl.working.expressions import (
    Condition,
    Num,
    call,
    choose,
    constant,
    maximum,
    minimum,
    sqrt,
)

# An event sorts by its span, then by its place in the span to this many parts, then by its own number.
_PARTS, _MOST_EVENTS = 1e8, 100


class Joint(NamedTuple):
    x: Num
    R: Num  # upwards
    M: Num  # clockwise


class PlacedLoad(NamedTuple):
    load: Load
    span: Num  # counted from 1; for no load, past the last
    start: Num  # of the span
    L: Num


class _Event(NamedTuple):
    order: Num
    is_joint: Num
    x: Num
    shear: Num
    moment: Num
    intensity: Num
    gradient: Num


class Forces(NamedTuple):
    V: Num
    M: Num


class Peak(NamedTuple):
    M: Num
    x: Num


@dataclass(frozen=True, eq=False)
class Stretch:
    """Its polynomials are in the distance from its start."""

    x: Num
    length: Num
    has_length: Condition
    V: Polynomial
    M: Polynomial
    start: Forces
    end: Forces


class SpanSummary(NamedTuple):
    """`first` and `last` are just inside the ends. A peak is 0 where the span has none of that sign."""

    first: Forces
    last: Forces
    sagging: Peak
    hogging: Peak


class Diagrams:
    def __init__(self, step: Step, joints: Sequence[Joint], loads: Sequence[PlacedLoad]) -> None:
        self._step, self.loads = step, loads
        self.length = joints[-1].x
        events = _events(step, joints, loads)
        self._joint_orders = [event.order for event in events[: len(joints)]]
        self._events = self._sorted(events)
        self.stretches = self._stretches()
        # Past the last support and load nothing is left, if the beam is in equilibrium.
        self.left_over = self.stretches[-1].end
        self.behind = self._carried([(each, each.end) for each in self.stretches], "Latest with length")
        ahead = [(each, each.start) for each in self.stretches]
        self.spans = self._summaries(self._carried(ahead[::-1], "Next with length", reverse=True))

    def _sorted(self, events: list[_Event]) -> list[_Event]:
        table = self._step.table("Row", *_Event._fields, caption="Events from the left")
        orders, *columns = map(Stack, zip(*events, strict=True))
        found = []
        for rank in range(1, len(events) + 1):
            order = orders.smallest(rank)
            row = orders.position_of(order)
            found.append(_Event(order, *(column.at(row) for column in columns)))
            table.add(row, *found[-1])
        return found

    def _stretches(self) -> list[Stretch]:
        headings = ("Length", "Has length", "w", "dw/dx", "V", "M", "V at end", "M at end")
        table = self._step.table(*headings, caption="From each event to the next")
        w: Num = 0.0
        gradient: Num = 0.0
        end = Forces(0.0, 0.0)
        stretches = []
        for event, next_x in zip(
            self._events, [*(each.x for each in self._events[1:]), self.length], strict=True
        ):
            length = next_x - event.x
            w, gradient = w + event.intensity, gradient + event.gradient
            start = Forces(end.V + event.shear, end.M + event.moment)
            V = Polynomial((-w, -gradient)).antiderivative(start.V)
            M = V.antiderivative(start.M)
            end = Forces(V(length), M(length))
            has_length = length > SAME_PLACE * self.length
            stretches.append(Stretch(event.x, length, has_length, V, M, start, end))
            table.add(length, has_length, w, gradient, *start, *end)
            w = w + gradient * length
        return stretches

    def _carried(
        self, pairs: list[tuple[Stretch, Forces]], caption: str, reverse: bool = False
    ) -> list[Forces]:
        """Each stretch's forces or, if it has no length, those of the one listed before. From the left."""
        carried = [Forces(0.0, 0.0)]
        for stretch, forces in pairs:
            chosen = (choose(stretch.has_length, *each) for each in zip(forces, carried[-1], strict=True))
            carried.append(Forces(*chosen))
        found = carried[:0:-1] if reverse else carried[1:]
        table = self._step.table("V", "M", caption=caption)
        for forces in found:
            table.add(*forces)
        return found

    def _summaries(self, ahead: list[Forces]) -> list[SpanSummary]:
        first, last, sagging, hogging = (
            [Stack(column) for column in zip(*rows, strict=True)]
            for rows in (ahead, self.behind, *self._peaks())
        )
        orders = Stack([event.order for event in self._events])
        headings = ("Last row", "V first", "M first", "V last", "M last", "Sagging", "x", "Hogging", "x")
        table = self._step.table(*headings, caption="Each span")
        summaries = []
        for left, right in pairwise(self._joint_orders):
            top, foot = orders.position_of(left), orders.position_of(right) - 1
            summary = SpanSummary(
                Forces(*(column.at(top) for column in first)),
                Forces(*(column.at(foot) for column in last)),
                *(Peak(*(column.at(foot) for column in peaks)) for peaks in (sagging, hogging)),
            )
            table.add(foot, *(cell for pair in summary for cell in pair))
            summaries.append(summary)
        return summaries

    def _peaks(self) -> tuple[list[Peak], list[Peak]]:
        """For each stretch, the greatest sagging and hogging moments so far in its span."""
        headings = ("Root term", "V = 0 at", "and at", "M there", "and there", *["Own", "So far", "x"] * 2)
        table = self._step.table(*headings, caption="Peaks")
        sagging, hogging = [Peak(0.0, 0.0)], [Peak(0.0, 0.0)]
        for event, stretch in zip(self._events, self.stretches, strict=True):
            term, places = _zero_shear(stretch)
            turning = [Peak(stretch.M(place), stretch.x + place) for place in places]
            ends = Peak(stretch.start.M, stretch.x), Peak(stretch.end.M, stretch.x + stretch.length)
            candidates = [ends[0], *turning, ends[1]]
            row = [term, *places, *(peak.M for peak in turning)]
            for peaks, extreme in ((sagging, maximum), (hogging, minimum)):
                own = choose(stretch.has_length, extreme(peak.M for peak in candidates), 0.0)
                before = choose(equal(event.is_joint, 1), 0.0, peaks[-1].M)
                best, x = extreme([own, before]), candidates[-1].x
                for peak in [*candidates[-2::-1], Peak(before, peaks[-1].x)]:
                    x = choose(equal(best, peak.M), peak.x, x)
                peaks.append(Peak(best, x))
                row += [own, best, x]
            table.add(*row)
        return sagging[1:], hogging[1:]


def _events(step: Step, joints: Sequence[Joint], loads: Sequence[PlacedLoad]) -> list[_Event]:
    rows: list[tuple[Num, ...]] = [
        (2 * span * _PARTS, 1.0, *joint, 0.0, 0.0) for span, joint in enumerate(joints, 1)
    ]
    for load, span, start, L in loads:
        gradient = choose(load.b > load.a, (load.w2 - load.w1) / (load.b - load.a), 0.0)
        opening, closing = (-load.P, load.M, load.w1, gradient), (0.0, 0.0, -load.w2, -gradient)
        for place, jumps in ((load.a, opening), (load.b, closing)):
            part = call("ROUND", round, choose(L > 0, place / L, 0.0) * _PARTS, 0)
            rows.append((2 * span * _PARTS + part, 0.0, start + place, *jumps))
    assert len(rows) <= _MOST_EVENTS
    table = step.table(*_Event._fields, caption="What changes at each event")
    events = [
        _Event(*map(constant, (order * _MOST_EVENTS + k, *rest))) for k, (order, *rest) in enumerate(rows)
    ]
    for event in events:
        table.add(*event)
    return events


def _zero_shear(stretch: Stretch) -> tuple[Num, list[Num]]:
    """Both roots of V, in the form that stays accurate as its terms vanish, held within the stretch.

    With no real root they are merely two more points of the stretch, which does no harm to a peak.
    """
    c, b, a = stretch.V.coefficients
    term = -(b + choose(b < 0, -1.0, 1.0) * sqrt(maximum([b**2 - 4 * a * c, 0.0]))) / 2
    roots = choose(equal(term, 0), 0.0, c / term), choose(equal(a, 0), 0.0, term / a)
    return term, [maximum([minimum([root, stretch.length]), 0.0]) for root in roots]
