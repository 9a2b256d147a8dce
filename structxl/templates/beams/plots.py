"""The points and labels of a beam's three charts. x runs from 0 to 1 along the beam."""

from collections.abc import Sequence
from typing import NamedTuple

from structxl.report.workbook.formulas import Place
from structxl.templates.beams.diagrams import Diagrams, Forces, PlacedLoad
from structxl.templates.beams.steps import LARGE
from structxl.templates.grid import Grid
from structxl.templates.lookups import Stack, both, equal
from structxl.templates.pictures import BLACK, BLUE, RED, Curve, Labels, Picture
from structxl.working.expressions import (
    Condition,
    Num,
    Text,
    any_of,
    call,
    choose,
    figure,
    largest_size,
    maximum,
    minimum,
    negation,
    phrase,
    size,
)

Point = tuple[Num, Num]
Label = tuple[Num, Num, Text]

_ALONG = (-0.05, 1.05)
_STEPS = 12  # straight lines to a stretch
_BARB = 0.005
_ROUND_OFF, _SAME_LABEL = 1e-7, 1e-5


class Prop(NamedTuple):
    """A joint as it is drawn. Its name is blank if the beam has no such joint."""

    name: Text
    kind: Text
    x: Num


class Plots:
    def __init__(self, data: Grid, diagrams: Diagrams, props: Sequence[Prop]) -> None:
        """`data` is a hidden sheet for the points."""
        self._data, self._diagrams, self._props = data, diagrams, props
        self._length = choose(diagrams.length > 0, diagrams.length, 1.0)
        self._data.plain_row(self._length)
        self._beam = self._curve([(0.0, 0.0), (1.0, 0.0)], BLACK, 2)

    def loads(self) -> Picture:
        loads = self._diagrams.loads
        heaviest = largest_size(w for each in loads for w in (each.load.w1, each.load.w2))
        scale = choose(heaviest > 0, 0.4 / heaviest, 0.0)
        self._data.plain_row(scale)
        outlines, labels = zip(*(self._load(each, scale) for each in loads), strict=True)
        supports = [point for prop in self._props for point in self._support(prop)]
        curves = [
            self._curve([point for each in outlines for point in each], RED),
            self._curve(supports, BLACK),
        ]
        return Picture(
            self._beam, curves, [self._labels(labels, RED), self._names(-0.5)], _ALONG, (-1.0, 1.25)
        )

    def moment(self) -> Picture:
        marks: list[Point] = []
        for k, span in enumerate(self._diagrams.spans):
            left, right = self._props[k].x, self._props[k + 1].x
            is_new = _differs(span.first.M, marks[-2][1]) if k else True
            peak = span.sagging
            is_within = (1 + _ROUND_OFF) * maximum([span.first.M, span.last.M, 0.0]) < peak.M
            marks += [
                (left, choose(both(right > left, is_new), span.first.M, 0.0)),
                (right, choose(right > left, span.last.M, 0.0)),
                (peak.x, choose(is_within, peak.M, 0.0)),
            ]
        return self._diagram("M", marks)

    def shear(self) -> Picture:
        marks: list[Point] = []
        for span, left, right in zip(self._diagrams.spans, self._props, self._props[1:], strict=False):
            inset, first, last = 0.025 * self._length, span.first.V, span.last.V
            # Where two figures would run together, the larger is kept.
            is_roomy = any_of([right.x - left.x > 4.5 * inset, first * last < 0])
            shows_last = choose(is_roomy, _differs(last, first), size(last) > size(first))
            shows_first = any_of([is_roomy, size(first) >= size(last)])
            for x, V, is_shown in ((left.x + inset, first, shows_first), (right.x - inset, last, shows_last)):
                marks.append((x, choose(both(right.x > left.x, is_shown), V, 0.0)))
        return self._diagram("V", marks)

    def _diagram(self, effect: str, marks: Sequence[Point]) -> Picture:
        diagrams, which = self._diagrams, Forces._fields.index(effect)
        points: list[Point] = [(0.0, 0.0)]
        for stretch, behind in zip(diagrams.stretches, diagrams.behind, strict=True):
            for step in range(_STEPS + 1):
                along = stretch.length * (step / _STEPS)
                value = choose(stretch.has_length, getattr(stretch, effect)(along), behind[which])
                points.append(((stretch.x + along) / self._length, value))
        points.append((1.0, 0.0))
        curve = self._curve(points, BLUE, 1.5)
        ordinates = Stack([y for _, y in points[1:-1]])
        low, high = call("MIN", min, ordinates), call("MAX", max, ordinates)
        gap = 0.09 * (maximum([high, 0.0]) - minimum([low, 0.0]))
        self._data.plain_row(low, high, gap)
        labels = [
            (x / self._length, y + choose(y < 0, -gap, gap), _text(size(y) > _ROUND_OFF * gap, _figure(y)))
            for x, y in marks
        ]
        is_moment = effect == "M"
        top = minimum([low, 0.0]) - 2.2 * gap if is_moment else maximum([high, 0.0]) + 2.2 * gap
        self._data.plain_row(top)
        texts = [self._labels(labels, BLUE), self._names(top)]
        return Picture(self._beam, [curve, self._joints()], texts, _ALONG, positive_down=is_moment)

    def _load(self, placed: PlacedLoad, scale: Num) -> tuple[list[Point], Label]:
        """An arrow, a stalk for a couple, or an outline. Each starts and ends on the beam."""
        load = placed.load
        a, b = ((placed.start + place) / self._length for place in (load.a, load.b))
        arrow = call("SIGN", lambda P: (P > 0) - (P < 0), load.P)
        height = choose(equal(load.M, 0), choose(arrow < 0, -0.7, 0.9 * arrow), 0.65)
        self._data.plain_row(a, b, arrow, height)
        barb, first, last = _BARB * arrow, load.w1 * scale, load.w2 * scale
        outline: list[Point] = [(a, 0.0), (a - barb, first + 0.17 * arrow), (b + barb, last + 0.17 * arrow)]
        outline += [(b, 0.0), (b, height), (b, 0.0)]
        spread = phrase(
            _figure(load.w1), choose(equal(load.w1, load.w2), "", phrase(" to ", _figure(load.w2)))
        )
        turning = phrase(_figure(size(load.M)), choose(load.M < 0, " ccw", " cw"))
        text = choose(b > a, spread, choose(equal(load.M, 0), _figure(size(load.P)), turning))
        level = height + choose(first + last < 0, minimum([first, last]), maximum([first, last]))
        is_there = negation(equal(load.kind, ""))
        return outline, ((a + b) / 2, level + choose(level < 0, -0.14, 0.14), _text(is_there, text))

    def _support(self, prop: Prop) -> list[Point]:
        """A triangle under the beam, or a block across it."""
        x, is_fixed = prop.x / self._length, equal(prop.kind, "fixed")
        is_drawn = choose(both(*(negation(equal(prop.kind, kind)) for kind in ("", "free"))), 1.0, 0.0)
        half, depth = choose(is_fixed, 0.004, 0.013) * is_drawn, -0.3 * is_drawn
        top, shoulder = choose(is_fixed, 0.3, 0.0), choose(is_fixed, half, 0.0)
        self._data.plain_row(x, half, depth, top, shoulder)
        side = [(shoulder, 0.0), (shoulder, top), (half, depth)]
        return [*((x - out, y) for out, y in side), *((x + out, y) for out, y in side[::-1])]

    def _joints(self) -> Curve:
        return self._curve([(prop.x / self._length, 0.0) for prop in self._props], BLACK)._replace(
            marker="circle"
        )

    def _names(self, level: Num) -> Labels:
        names = [(prop.x / self._length, level, phrase(prop.name, " ")) for prop in self._props]
        return self._labels(names, BLACK)

    def _curve(self, points: Sequence[Point], colour: str, width: float = 1.25) -> Curve:
        return Curve(self._put(points), len(points), colour, width)

    def _labels(self, labels: Sequence[Label], colour: str) -> Labels:
        return Labels(self._put(labels), len(labels), colour)

    def _put(self, rows: Sequence[Sequence[Num | Text]]) -> Place:
        first = self._data.place()
        for row in rows:
            self._data.plain_row(*row)
        return first


def _differs(value: Num, other: Num) -> Condition:
    return size(value - other) > _SAME_LABEL * size(value)


def _text(is_shown: Condition, text: Text) -> Text:
    return choose(is_shown, text, " ")


def _figure(value: Num) -> Text:
    return choose(size(value) < LARGE, figure(value), figure(value, 0))
