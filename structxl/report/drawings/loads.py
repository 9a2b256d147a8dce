"""Loads as arrows, bands and notes. A figure is a size: its arrow gives the direction."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from structxl.model.vocabulary import GLOBAL_COMPONENTS, Direction, LoadType
from structxl.report.drawings import styles
from structxl.report.drawings.acting import Load, acting_loads
from structxl.report.drawings.paper import DOWN, LEFT, RIGHT, UP, dot
from structxl.report.drawings.styles import Pen, Type
from structxl.report.drawings.view import View, as_typed, short
from structxl.working.quantities import FORCE, INTENSITY, LENGTH, MOMENT

_ARROW_LENGTH = 26.0
_ARROW_SPACING = 13.0
_LABEL_ROOM = 12.0
_CLEAR_OF_MEMBER = 1.4
# Past this cosine, an arrow would be lost along its member.
_IN_LINE = 0.94
_ARC = np.exp(1j * np.radians(np.linspace(205, -25, 24)))
_MOST_LABELS = 60
_MOST_LABELS_WHEN_CROWDED = 10


@dataclass(frozen=True)
class _Caption:
    text: str
    size: float
    place: Callable[[str], bool]


class LoadSketch:
    """Draws the loads. Their labels wait for `label`, so that they can avoid every line."""

    def __init__(self, view: View, case: str | None) -> None:
        self._view, self._paper = view, view.paper
        self._captions: list[_Caption] = []
        # For each member: the start, end and height of each band on it.
        self._stacks: defaultdict[int, list[tuple[float, float, float]]] = defaultdict(list)
        # Points on level and upright members that need a dimension.
        self.places: list[complex] = []
        self.loads = acting_loads(view.model, case)

        spread = [load for load in self.loads if load.b > load.a and load.type <= LoadType.LINEAR]
        greatest = max((load.size for load in spread), default=0.0)
        for load in sorted(spread, key=lambda load: load.a - load.b):
            self._band(load, greatest)
        together: defaultdict[object, list[Load]] = defaultdict(list)
        for load in self.loads:
            if load.type in (LoadType.POINT, LoadType.MOMENT, LoadType.SETTLEMENT):
                way = self._heading(load) * np.sign(load.value), load.turn
                together[load.type, load.on_node, load.target, load.a, way].append(load)
            elif load.type >= LoadType.TEMPERATURE:
                self._strain(load)
        for group in together.values():
            draw = self._couple if group[0].turn else self._force
            (self._settlement if group[0].type == LoadType.SETTLEMENT and not group[0].turn else draw)(group)

    def label(self) -> None:
        """Every load or, where there are too many, one of each of the largest."""
        captions = self._captions
        if (
            len(captions) > _MOST_LABELS
            or self._view.is_crowded
            and len(captions) > _MOST_LABELS_WHEN_CROWDED
        ):
            self._paper.omits_labels = True
            alike = defaultdict(list)
            for caption in sorted(captions, key=lambda caption: -caption.size):
                alike[caption.text].append(caption)
            for text, group in list(alike.items())[:_MOST_LABELS_WHEN_CROWDED]:
                group[-1].place(text + f" (1 of {len(group):,})" * (len(group) > 1))
        else:
            for caption in captions:
                caption.place(caption.text)

    def _band(self, load: Load, greatest: float) -> None:
        view, member, size = self._view, load.target, self._view.symbol_size
        heading, side = self._heading(load), view.outer_side(member)
        first, last = self._point(load, load.a), self._point(load, load.b)
        text = self._band_text(load)
        floor = self._stack_height(member, load.a, load.b)
        lengthwise = abs(dot(heading, complex(view.along[member]))) > _IN_LINE
        rise = side if lengthwise else heading * np.sign(dot(heading, side))
        slant = dot(rise, side)
        start, end = (point + rise * (floor + _CLEAR_OF_MEMBER) / slant for point in (first, last))
        if load.projected and not lengthwise:
            level = max(dot(start, rise), dot(end, rise))
            start, end = (point + rise * (level - dot(point, rise)) for point in (start, end))

        depth = size * (8 + 10 * load.size / greatest) / load.size
        count = max(round(abs(end - start) / _ARROW_SPACING / max(size, 0.6)), 1)
        pen = _pen(load.colour, 0.6 * max(size, 0.5))
        for step in range(count + (not lengthwise)):
            share = (step + 0.5 * lengthwise) / count
            foot, value = start + (end - start) * share, load.value + (load.value2 - load.value) * share
            if lengthwise:
                middle, half = foot + side * 3 * size, heading * np.sign(value) * 4.5 * size
                self._arrow(pen, middle - half, middle + half, 3.6 * size)
            else:
                top = foot + rise * abs(value) * depth
                tail, tip = (top, foot) if dot(heading, rise) * value < 0 else (foot, top)
                self._arrow(pen, tail, tip, 3.6 * size)
        if lengthwise:
            tops = [start + side * 5 * size, end + side * 5 * size]
        else:
            tops = [start + rise * abs(load.value) * depth, end + rise * abs(load.value2) * depth]
            crossing = load.value / (load.value - load.value2) if load.value * load.value2 < 0 else None
            waist = [] if crossing is None else [start + (end - start) * crossing]
            edge = [start, tops[0], *waist, tops[1], end]
            self._paper.line(pen, [*edge, start] if floor or load.projected else edge)
            self._paper.line(_tint(load.colour), edge)
        height = max(dot(top - first, side) for top in tops)
        self._stacks[member].append((load.a, load.b, height + _LABEL_ROOM * size))
        place = partial(self._paper.label_line, type=Type(load.colour), start=tops[0], end=tops[1], side=side)
        self._captions.append(_Caption(text, load.size, place))

    def _band_text(self, load: Load) -> str:
        text = self._view.quantity(abs(load.value2), INTENSITY)
        if load.value != load.value2:
            ends = [as_typed(abs(value)) for value in (load.value, load.value2)]
            along = complex(self._view.along[load.target])
            left, right = ends if along.real + 1e-6 * along.imag > 0 else ends[::-1]
            text = f"{left} to {right} {self._view.units.label(INTENSITY)}"
        return text + " projected" * load.projected + load.tag + self._locate(load)

    def _force(self, group: list[Load]) -> None:
        view, load, size = self._view, group[0], max(self._view.symbol_size, 0.4)
        heading, point = self._heading(load) * np.sign(load.value), self._point(load, load.a)
        if load.on_node:
            pushing, pulling = (view.crowding(load.target, way) for way in (-heading, heading))
            away = heading if pushing > max(pulling + 0.01, 0.8) else -heading
            aside = heading * 1j * (1 if (heading * 1j).imag >= 0 else -1)
            point += aside * 6 * size * (min(pushing, pulling) > _IN_LINE)
            view.use(load.target, away)
            members, length = view.model.members, view.model.members.length
            under = [
                (k, 0.0 if members.start[k] == load.target else length[k])
                for k in view.members_at(load.target)
            ]
            under = [(k, a) for k, a in under if k in self._stacks and dot(view.outer_side(k), away) > 0.5]
        else:
            side = view.outer_side(load.target)
            away = heading if dot(heading, side) > 0.01 else -heading
            point += side * 5 * size * (abs(dot(heading, complex(view.along[load.target]))) > _IN_LINE)
            under = [(load.target, load.a)] if dot(away, side) > 0.5 else []
        stack = max(
            (self._stack_height(k, a - 1e-6 * abs(a) - 1e-9, a * (1 + 1e-6) + 1e-9) for k, a in under),
            default=0.0,
        )
        near, far = point + away * 2.4 * size, point + away * max(_ARROW_LENGTH * size, stack + 4)
        tail, tip = (far, near) if away == -heading else (near, far)
        self._arrow(_pen(_colour(group), 1.2 * size), tail, tip, 6.5 * size)
        self._caption_at(group, FORCE, far, away if abs(away.imag) > 0.5 else away + UP)

    def _couple(self, group: list[Load]) -> None:
        """A moment, or a support's rotation. Opposite couples at one point have different radii."""
        load, size = group[0], max(self._view.symbol_size, 0.5)
        imposed = load.type == LoadType.SETTLEMENT
        radius = (11 + 3 * (load.turn < 0) + 7 * imposed) * size
        centre = self._point(load, load.a)
        arc = centre + radius * _ARC[:: load.turn]
        pen = _pen(_colour(group), size, dashed=imposed)
        self._paper.line(pen, arc[:-2])
        self._arrow(pen, arc[-4], arc[-1], 5.5 * size)
        if not load.on_node:
            self._paper.line(_tint(_colour(group), ""), centre + 2 * size * np.array([1, 1j, -1, -1j]))
        self._caption_at(group, "rad" if imposed else MOMENT, centre + radius * UP, UP, "θ = " * imposed)

    def _settlement(self, group: list[Load]) -> None:
        load = group[0]
        heading, point = self._heading(load) * np.sign(load.value), self._point(load, 0)
        side = DOWN if heading.real else RIGHT if point.real <= self._view.centre.real + 1 else LEFT
        middle = point + (side * 24 if heading.real else side * 16 + DOWN * 15)
        self._arrow(_pen(_colour(group), 1.0, dashed=True), middle - heading * 9, middle + heading * 9, 5.5)
        self._caption_at(group, LENGTH, middle + side * 2, side, "Δ = ")

    def _strain(self, load: Load) -> None:
        view, member, amount = self._view, load.target, abs(load.value)
        if load.type == LoadType.MISFIT:
            text = f"{view.quantity(amount, LENGTH)} too {'long' if load.value > 0 else 'short'}"
        elif load.type == LoadType.TEMPERATURE:
            text = f"ΔT = {'+' * (load.value > 0)}{as_typed(load.value)}°"
        else:
            hot = complex(view.along[member]) * -1j * load.value
            faces = {UP: "top", DOWN: "underside", LEFT: "left face", RIGHT: "right face"}
            text = f"{faces[max(faces, key=partial(dot, hot))]} {as_typed(amount)}° warmer"
        start, end = complex(view.starts[member]), complex(view.ends[member])
        self._paper.line(Pen(0, load.colour + "38", 6 * view.symbol_size, weight=0), (start, end))
        side = -view.outer_side(member)
        place = partial(
            self._paper.label_line, type=Type(load.colour), start=start, end=end, side=side, gap=4
        )
        self._captions.append(_Caption(text + load.tag, amount, place))

    def _caption_at(
        self, group: list[Load], unit: str, point: complex, toward: complex, prefix: str = ""
    ) -> None:
        total = sum(load.size for load in group)
        text = " + ".join(self._view.quantity(load.size, unit) + load.tag for load in group)
        if len(group) > 3:
            text = f"{self._view.quantity(total, unit)} ({len(group)} loads)"
        place = partial(self._paper.label, type=Type(_colour(group)), point=point, toward=toward)
        self._captions.append(_Caption(prefix + text + self._locate(group[0]), total, place))

    def _locate(self, load: Load) -> str:
        """Asks for a dimension to a load between nodes or, on a sloping member, gives its place in words."""
        model = self._view.model
        if load.on_node or {load.a, load.b} <= {0, model.members.length[load.target]}:
            return ""
        along = self._view.along[load.target]
        if not along.real * along.imag:
            self.places += [self._point(load, load.a), self._point(load, load.b)]
            return ""
        start = short(model.nodes.name[model.members.start[load.target]])
        return f", {f'{as_typed(load.a)} to ' * (load.b > load.a)}{self._view.quantity(load.b, LENGTH)} from {start}"

    def _heading(self, load: Load) -> complex:
        """The way a positive value acts; 0 for a couple."""
        if load.direction in (Direction.NORMAL, Direction.AXIAL):
            return complex(self._view.along[load.target]) * (-1j if load.direction == Direction.NORMAL else 1)
        return complex(*GLOBAL_COMPONENTS[load.direction, :2])

    def _point(self, load: Load, distance: float) -> complex:
        view = self._view
        if load.on_node:
            return complex(view.nodes[load.target])
        return complex(view.starts[load.target] + view.along[load.target] * distance * view.scale)

    def _stack_height(self, member: int, a: float, b: float) -> float:
        return max((top for start, end, top in self._stacks[member] if start < b and a < end), default=0.0)

    def _arrow(self, pen: Pen, tail: complex, tip: complex, head: float) -> None:
        length = abs(tip - tail)
        if length < 0.6 * head:
            return
        back = (tail - tip) / length * min(head, length)
        self._paper.line(pen, (tail, tip + back))
        self._paper.line(
            _tint(pen.colour, ""), (tip, tip + back * (1 + 0.33j), tip + back * (1 - 0.33j), tip)
        )


def _colour(group: list[Load]) -> str:
    return group[0].colour if all(load.colour == group[0].colour for load in group) else styles.BLACK


@cache
def _pen(colour: str, width: float, dashed: bool = False) -> Pen:
    return Pen(styles.LOAD_LAYER, colour, round(width, 2), dashes=(2.5, 1.5) * dashed)


@cache
def _tint(colour: str, opacity: str = "14") -> Pen:
    return Pen(0, fill=colour + opacity, weight=0) if opacity else Pen(styles.LOAD_LAYER, fill=colour)
