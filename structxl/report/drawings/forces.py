"""Shear force, bending moment and axial force, plotted across the members."""

from dataclasses import replace

import numpy as np

from structxl.analysis.results import Results
from structxl.model.model import Flags, Floats
from structxl.report.drawings import styles
from structxl.report.drawings.caption import Caption
from structxl.report.drawings.curves import ROUND_OFF, Curves, figure, governing
from structxl.report.drawings.lettering import Points
from structxl.report.drawings.ordinates import label_ordinates
from structxl.report.drawings.paper import readable
from structxl.report.drawings.skeleton import draw_hinges, draw_lines, draw_members, name_nodes
from structxl.report.drawings.supports import draw_supports
from structxl.report.drawings.view import View, short
from structxl.working.quantities import FORCE, MOMENT

_BEAM_DEPTH = 76.0
_BAR_LETTERING = {1: (" T", styles.BLUE), -1: (" C", styles.RED), 0: ("", styles.GREY)}
_KEY = (
    (styles.TENSION, "tension (T)"),
    (styles.COMPRESSION, "compression (C)"),
    (styles.UNSTRESSED, "no force"),
)


def draw_shear(view: View, results: Results) -> Caption:
    plot = _Plot(view, results, "V", results.force_scale, _upper_sides(view))
    plot.draw()
    name_nodes(view, styles.FAINT_NODE_NAME)
    note = "positive where it turns an element clockwise"
    return Caption(view.units.heading("Shear force", FORCE), plot.describe(note))


def draw_moment(view: View, results: Results, tension_side: bool) -> Caption:
    model = view.model
    scale = results.force_scale * float(model.members.length.max())
    # Elsewhere a moment's sign says only which way its member was typed: the side says the rest.
    signed = model.is_beam and bool((model.members.cos > 0).all())
    plot = _Plot(view, results, "M", scale, view.along * (-1j if tension_side else 1j), signed=signed)
    plot.draw()
    name_nodes(view, styles.FAINT_NODE_NAME)
    note = f"drawn on the {'tension' if tension_side else 'compression'} side" + ", sagging positive" * signed
    return Caption(view.units.heading("Bending moment", MOMENT), plot.describe(note))


def draw_axial(view: View, results: Results) -> Caption:
    sides = _upper_sides(view)
    if not view.is_flat and not view.is_crowded:
        # Outside the frame, the blocks keep clear of each other. Colour and sign tell them apart.
        senses = np.where(results.end_forces[:, 2:4].sum(axis=1) < 0, -1, 1)
        sides = senses * np.array([view.outer_side(k) for k in range(len(senses))])
    plot = _Plot(view, results, "N", results.force_scale, sides)
    bars = view.model.members.is_truss & plot.is_uniform & (not plot.is_zero)
    forces = results.end_forces[:, 2] * (abs(results.end_forces[:, 2]) > plot.noise)
    pens = (pen for pen, _ in _KEY)
    for pen, which in zip(pens, (forces > 0, forces < 0, forces == 0), strict=True):
        draw_lines(view, pen, bars & which)
    plot.draw(~bars)
    _label_bars(view, forces, np.flatnonzero(bars).tolist(), plot.curves.largest)
    name_nodes(view, styles.FAINT_NODE_NAME)
    caption = Caption(view.units.heading("Axial force", FORCE), plot.describe("tension positive"))
    return replace(caption, key=_KEY, note="" if bars.all() else caption.note) if bars.any() else caption


def _upper_sides(view: View) -> Points:
    return np.array([readable(along) * 1j for along in view.along.tolist()])


def _label_bars(view: View, forces: Floats, bars: list[int], largest: float) -> None:
    middles = (view.starts + view.ends) / 2
    if view.is_crowded:
        bars = [bars[k] for k in governing(forces[bars], middles[bars])]
    for k in sorted(bars, key=lambda k: -abs(forces[k])):
        letter, colour = _BAR_LETTERING[np.sign(forces[k])]
        text, type = figure(abs(forces[k]), largest) + letter, view.type(styles.Type(colour))
        side = view.outer_side(k)
        if view.is_crowded:
            text += f" [{short(view.model.members.name[k])}]"
            view.paper.label(text, type, middles[k], side, marked=True)
        else:
            outwards = middles[k] - view.centre + 0.1 * side
            view.paper.label_line(text, type, view.starts[k], view.ends[k], outwards, gap=3)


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

    def draw(self, which: Flags | bool = True) -> None:
        """The structure and the labelled diagram, for `which` members."""
        view = self._view
        plotted = np.broadcast_to(which, len(view.starts))
        draw_members(view, plotted)
        draw_hinges(view, view.nodes)
        draw_supports(view)
        pieces = plotted[self.curves.member]
        if not self.is_zero and pieces.any():
            gain = self._gain(pieces)
            self._draw_areas(gain, pieces)
            label_ordinates(view, self.curves, self._sides * gain, pieces, self.noise, self._signed)

    def _gain(self, pieces: Flags) -> float:
        """Points on paper for each unit of value."""
        view, values = self._view, self.curves.turning_values[:, pieces]
        if view.is_flat:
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
