"""Distributed loads, as bands of arrows stacked on the outer side of their members."""

from collections import defaultdict
from functools import partial

from structxl.report.drawings import styles
from structxl.report.drawings.acting import Load, LoadLabel, place_in_words
from structxl.report.drawings.arrows import IN_LINE, draw_arrow, load_pen
from structxl.report.drawings.paper import dot, readable
from structxl.report.drawings.styles import Pen, Type
from structxl.report.drawings.view import View, as_typed
from structxl.working.quantities import INTENSITY

_ARROW_SPACING = 13.0
_HEAD = 3.6
_LABEL_ROOM = 13.0
_CLEAR_OF_MEMBER = 1.4


class Bands:
    """Longer loads lie nearer the member. Depth grows with intensity, but a light load still shows."""

    def __init__(self, view: View, loads: list[Load]) -> None:
        self._view = view
        self._greatest = max((load.size for load in loads), default=0.0)
        # For each member: the start, end and height of each band on it.
        self._stacks: defaultdict[int, list[tuple[float, float, float]]] = defaultdict(list)
        self.labels = [self._draw(load) for load in sorted(loads, key=lambda load: load.a - load.b)]

    def height(self, member: int, a: float, b: float) -> float:
        """Of the bands, with their labels, that overlap a to b."""
        return max((top for start, end, top in self._stacks[member] if start < b and a < end), default=0.0)

    def _draw(self, load: Load) -> LoadLabel:
        view, member = self._view, load.target
        side, floor = view.outer_side(member), self.height(member, load.a, load.b)
        lengthwise = abs(dot(load.heading, complex(view.along[member]))) > IN_LINE
        start, end = (self._draw_lengthwise if lengthwise else self._draw_across)(load, side, floor)
        height = max(dot(top - load.first, side) for top in (start, end))
        self._stacks[member].append((load.a, load.b, height + _LABEL_ROOM * view.symbol_size))
        place = partial(view.paper.label_line, type=Type(load.colour), start=start, end=end, side=side)
        return LoadLabel(self._text(load), load.size, place)

    def _draw_lengthwise(self, load: Load, side: complex, floor: float) -> tuple[complex, complex]:
        """Small arrows in a row. Returns the line for the label."""
        size = self._view.symbol_size
        start, end = (point + side * (floor + 4.5 * size) for point in (load.first, load.last))
        count = self._arrow_count(start, end)
        for step in range(count):
            share = (step + 0.5) / count
            middle, value = start + (end - start) * share, load.value + (load.value2 - load.value) * share
            half = load.heading * size * (4.5 if value > 0 else -4.5)
            draw_arrow(self._view.paper, self._pen(load), middle - half, middle + half, _HEAD * size)
        return start + side * 2 * size, end + side * 2 * size

    def _draw_across(self, load: Load, side: complex, floor: float) -> tuple[complex, complex]:
        """Returns the band's outer edge."""
        paper, size, pen = self._view.paper, self._view.symbol_size, self._pen(load)
        rise = load.heading if dot(load.heading, side) > 0 else -load.heading
        lift = rise * (floor + _CLEAR_OF_MEMBER * size) / dot(rise, side)
        start, end = load.first + lift, load.last + lift
        if load.projected:
            level = max(dot(start, rise), dot(end, rise))
            start, end = (point + rise * (level - dot(point, rise)) for point in (start, end))
        depth = rise * size * (8 + 10 * load.size / self._greatest) / load.size
        count = self._arrow_count(start, end)
        for step in range(count + 1):
            share = step / count
            foot, value = start + (end - start) * share, load.value + (load.value2 - load.value) * share
            top = foot + depth * abs(value)
            tail, tip = (top, foot) if dot(load.heading, rise) * value < 0 else (foot, top)
            draw_arrow(paper, pen, tail, tip, _HEAD * size)
        first_top, last_top = start + depth * abs(load.value), end + depth * abs(load.value2)
        edge = [start, first_top, last_top, end]
        if load.value * load.value2 < 0:
            edge.insert(2, start + (end - start) * load.value / (load.value - load.value2))
        paper.line(pen, [*edge, start] if floor or load.projected else edge)
        paper.line(Pen(0, fill=load.colour + "14", weight=0), edge)
        paper.line(styles.KEEP_CLEAR, ((start + first_top) / 2, (end + last_top) / 2))
        return first_top, last_top

    def _arrow_count(self, start: complex, end: complex) -> int:
        return max(round(abs(end - start) / _ARROW_SPACING / max(self._view.symbol_size, 0.6)), 1)

    def _pen(self, load: Load) -> Pen:
        return load_pen(load.colour, 0.6 * max(self._view.symbol_size, 0.5))

    def _text(self, load: Load) -> str:
        """A varying load's intensities are in the order in which the label reads."""
        view = self._view
        values = [load.value]
        if load.value != load.value2:
            values += [0.0] * (load.value * load.value2 < 0) + [load.value2]
            along = complex(view.along[load.target])
            values = values if readable(along) == along else values[::-1]
        text = f"{' to '.join(as_typed(abs(value)) for value in values)} {view.units.label(INTENSITY)}"
        return text + " projected" * load.projected + load.tag + place_in_words(view, load)
