"""Shear force, bending moment and axial force, plotted across the members."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from structxl.analysis.results import Results
from structxl.model.model import Flags, Floats
from structxl.report.drawings import styles
from structxl.report.drawings.caption import Caption
from structxl.report.drawings.curves import ROUND_OFF, Curves, figure, governing, has_room
from structxl.report.drawings.lettering import Points
from structxl.report.drawings.paper import readable
from structxl.report.drawings.skeleton import draw_hinges, draw_lines, draw_members, name_nodes
from structxl.report.drawings.supports import draw_supports
from structxl.report.drawings.view import View, short
from structxl.working.quantities import FORCE, MOMENT

_BEAM_DEPTH = 76.0
_KEY = (
    (styles.TENSION, "tension (T)"),
    (styles.COMPRESSION, "compression (C)"),
    (styles.UNSTRESSED, "no force"),
)

# A value, where its ordinate ends, the side for its label, and its member.
Ordinate = tuple[float, complex, complex, int]


def draw_shear(view: View, results: Results) -> Caption:
    plot = _Plot(view, results, "V", results.force_scale, _upper_sides(view))
    plot.draw()
    note = "positive where it turns an element clockwise"
    return Caption(view.units.heading("Shear force", FORCE), plot.describe(note))


def draw_moment(view: View, results: Results, tension_side: bool) -> Caption:
    model = view.model
    scale = results.force_scale * float(model.members.length.max())
    # Elsewhere a moment's sign says only which way its member was typed: the side says the rest.
    signed = model.is_beam and bool((model.members.cos > 0).all())
    plot = _Plot(view, results, "M", scale, view.along * (-1j if tension_side else 1j), signed=signed)
    plot.draw()
    note = f"drawn on the {'tension' if tension_side else 'compression'} side" + ", sagging positive" * signed
    return Caption(view.units.heading("Bending moment", MOMENT), plot.describe(note))


def draw_axial(view: View, results: Results) -> Caption:
    plot = _Plot(view, results, "N", results.force_scale, _upper_sides(view))
    bars = view.model.members.is_truss & plot.is_uniform & (not plot.is_zero)
    forces = results.end_forces[:, 2] * (abs(results.end_forces[:, 2]) > plot.noise)
    pens = (pen for pen, _ in _KEY)
    for pen, which in zip(pens, (forces > 0, forces < 0, forces == 0), strict=True):
        draw_lines(view, pen, bars & which)
    plot.draw(bars)
    _label_bars(view, forces, np.flatnonzero(bars).tolist(), plot.curves.largest)
    caption = Caption(view.units.heading("Axial force", FORCE), plot.describe("tension positive"))
    return replace(caption, key=_KEY, note="" if bars.all() else caption.note) if bars.any() else caption


def _upper_sides(view: View) -> Points:
    return np.array([readable(along) * 1j for along in view.along.tolist()])


def _label_bars(view: View, forces: Floats, bars: list[int], largest: float) -> None:
    thinned = not has_room(view, len(bars))
    if thinned:
        bars = [bars[k] for k in governing(forces[bars], (view.starts + view.ends)[bars] / 2)]
    for k in sorted(bars, key=lambda k: -abs(forces[k])):
        force, start, end = forces[k], view.starts[k], view.ends[k]
        letter, colour = (
            (" T", styles.BLUE) if force > 0 else (" C", styles.RED) if force else ("", styles.GREY)
        )
        text = figure(abs(force), largest) + letter
        side = view.outer_side(k)
        if thinned:
            text += f" [{short(view.model.members.name[k])}]"
            view.paper.label(text, styles.Type(colour), (start + end) / 2, side, marked=True)
        else:
            outwards = (start + end) / 2 - view.centre + 0.1 * side
            view.paper.label_line(text, styles.Type(colour), start, end, outwards, gap=3)


class _Plot:
    """Positive values are drawn towards `sides`. `scale` is a figure against which to judge round-off."""

    def __init__(
        self, view: View, results: Results, effect: str, scale: float, sides: Points, *, signed: bool = True
    ) -> None:
        self._view, self._signed = view, signed
        names = view.model.members.name
        self.curves = curves = Curves(view, [getattr(results.member(name), effect) for name in names])
        self.noise = ROUND_OFF * max(scale, curves.largest)
        self.is_zero = curves.largest <= self.noise
        self._sides = sides[curves.member]
        firsts = np.flatnonzero(curves.is_first)
        values = curves.turning_values
        highest, lowest = (
            np.maximum.reduceat(values.max(0), firsts),
            np.minimum.reduceat(values.min(0), firsts),
        )
        self.is_uniform = highest - lowest <= self.noise

    def describe(self, convention: str) -> str:
        return "zero throughout" if self.is_zero else convention

    def draw(self, skipped: Flags | None = None) -> None:
        """Everything, except the members that are `skipped`."""
        view = self._view
        plotted = np.ones(len(view.starts), dtype=bool) if skipped is None else ~skipped
        draw_members(view, plotted)
        draw_hinges(view, view.nodes)
        draw_supports(view)
        pieces = plotted[self.curves.member]
        if not self.is_zero and pieces.any():
            gain = self._gain(pieces)
            self._draw_areas(gain, pieces)
            self._label([each for each in self._ordinates(gain) if plotted[each[3]]])
        name_nodes(view, styles.FAINT_NODE_NAME)

    def _gain(self, pieces: Flags) -> float:
        """Points on paper for each unit of value."""
        view, values = self._view, self.curves.turning_values[:, pieces]
        if view.extent.imag == 0:
            heights = values * self._sides[pieces].imag
            spread = max(heights.max(), 0) - min(heights.min(), 0)
            depth = min(_BEAM_DEPTH, 0.45 * view.paper.size.imag)
            return float(depth / max(spread, 1.4 * abs(values).max(), self.noise))
        longest = view.model.members.length.max() * view.scale
        reach = 0.3 * (view.typical_length if len(view.starts) > 3 else longest)
        if len(view.model.nodes) >= len(view.starts):  # a chain has no neighbours to run into
            reach = max(reach, 0.1 * abs(view.extent))
        return float(min(max(reach, 3), 38) / max(abs(values).max(), self.noise))

    def _draw_areas(self, gain: float, pieces: Flags) -> None:
        curves, paper = self.curves, self._view.paper
        places = curves.samples()
        values, base, rise = curves.values(places), curves.on_paper(places), self._sides * gain
        # All areas must wind the same way, or they would cancel where they overlap.
        winding = (self._sides / self._view.along[curves.member]).imag
        negative = styles.NEGATIVE_AREA if self._signed else styles.POSITIVE_AREA
        for pen, sense in ((styles.POSITIVE_AREA, 1), (negative, -1)):
            part = sense * np.maximum(sense * values, 0)
            area = np.concatenate([base[:1], base + rise * part, base[-1:]])
            area = np.where(sense * winding > 0, area, area[::-1])
            paper.lines(pen, area.T[pieces & (abs(part).max(axis=0) > self.noise)])
        tips = base + rise * values
        # Each piece starts from where the last one ended, which draws a jump as a jump.
        before = np.where(curves.is_first, base[0], np.roll(tips[-1], 1))
        after = np.where(curves.is_last, base[-1], tips[-1])
        paper.lines(self._view.pen(styles.CURVE), np.vstack([before, tips, after]).T[pieces])

    def _ordinates(self, gain: float) -> Iterator[Ordinate]:
        """Ends, peaks, corners and both sides of jumps; one in the middle of a level stretch."""
        curves, noise = self.curves, self.noise
        places, values = curves.turning_places, curves.turning_values
        tips = curves.on_paper(places) + self._sides * gain * values
        if self._view.is_crowded:
            rows = abs(values).argmax(axis=0), np.arange(values.shape[1])
            outwards = self._sides * np.sign(values[rows])
            columns = (values[rows], tips[rows], outwards, curves.member)
            yield from zip(*(column.tolist() for column in columns), strict=True)
            return
        level = np.ptp(values, axis=0) <= noise
        continues = ~curves.is_first & (abs(values[0] - np.roll(values[-1], 1)) <= noise)
        run = np.cumsum(~(continues & level & np.roll(level, 1)))
        level_ends = tips[[0, -1]][:, level].ravel()
        for piece, member in enumerate(curves.member.tolist()):
            along, side = self._view.along[member], self._sides[piece]
            if level[piece]:
                first, last = np.flatnonzero(run == run[piece])[[0, -1]]
                value = values[0, piece] * (abs(values[0, piece]) > noise)
                if piece == first:
                    yield value, (tips[0, first] + tips[-1, last]) / 2, side * (np.sign(value) or 1), member
                continue
            inside = (places[:, piece] > 1e-6 * curves.width[piece]) & (
                places[:, piece] < (1 - 1e-6) * curves.width[piece]
            )
            for row, inwards in ((0, along), (-1, -along), *((k, 0) for k in np.flatnonzero(inside))):
                value, tip = values[row, piece], tips[row, piece]
                if abs(value) > noise and not (abs(level_ends - tip) < 1e-3).any():
                    yield value, tip, side * np.sign(value) + 0.8 * inwards, member

    def _label(self, ordinates: list[Ordinate]) -> None:
        view, largest = self._view, self.curves.largest
        # Where two pieces meet at one value, one label serves both.
        merged: dict[tuple[float, float, float], Ordinate] = {}
        for value, tip, toward, member in ordinates:
            key = round(tip.real, 2), round(tip.imag, 2), round(abs(value) / largest, 6)
            merged[key] = value, tip, toward + (merged[key][2] if key in merged else 0), member
        marks = sorted(merged.values(), key=lambda mark: -abs(mark[0]))
        thinned = not has_room(view, len(marks))
        if thinned:
            view.paper.omits_labels = True
            values, tips = (np.array([mark[column] for mark in marks]) for column in (0, 1))
            marks = [marks[k] for k in governing(values, tips)]
        for value, tip, toward, member in marks:
            text = figure(value if self._signed else abs(value), largest)
            text += f" [{short(view.model.members.name[member])}]" * view.is_crowded
            type = styles.GOVERNING_VALUE if abs(value) >= largest - self.noise else styles.VALUE
            view.paper.label(text, type, tip, toward, marked=thinned)
