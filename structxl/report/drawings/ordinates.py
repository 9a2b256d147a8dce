"""Choosing and labelling the values on a shear, moment or axial force diagram."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from structxl.model.model import Flags
from structxl.report.drawings import styles
from structxl.report.drawings.curves import Curves, figure, governing
from structxl.report.drawings.lettering import Points
from structxl.report.drawings.view import View, short

_LESSER_SPACING = 30.0
_SHORTEST_REACH = 14.0


class Ordinate(NamedTuple):
    value: float
    tip: complex
    toward: complex  # the side for its label: outwards, and along its own member
    member: int
    reach: complex = 0j  # from the middle of a level stretch to its end


def label_ordinates(
    view: View, curves: Curves, rise: Points, pieces: Flags, noise: float, signed: bool
) -> None:
    """`rise` is, for each piece, the step on paper for a unit value."""
    values = curves.turning_values * (abs(curves.turning_values) > noise)
    tips = curves.on_paper(curves.turning_places) + rise * values
    outwards = rise / abs(rise) * np.where(values < 0, -1, 1)
    table = np.array([values, tips, outwards, curves.member + 0 * values])
    if view.is_crowded:
        table = table[:, :, pieces].reshape(4, -1)
        chosen = [_ordinate(table[:, k]) for k in governing(table[0].real, table[1])]
        view.paper.omits_labels = True
    else:
        chosen = _merged(_notable(view, curves, table, pieces, noise), curves.largest)
    thinned = not view.has_room_for(len(chosen))
    if thinned and not view.is_crowded:
        everything, chosen = chosen, _spread_out(chosen, view.is_flat)
        view.paper.omits_labels |= len(chosen) < len(everything)
    for value, tip, toward, member, reach in chosen:
        text = figure(value if signed else abs(value), curves.largest)
        text += f" [{short(view.model.members.name[member])}]" * view.is_crowded
        type = styles.GOVERNING_VALUE if abs(value) >= curves.largest - noise else styles.VALUE
        if abs(reach) > _SHORTEST_REACH:
            # Written along its member, it cannot be taken for the figure of another.
            view.paper.label_line(text, view.type(type), tip - reach, tip + reach, toward)
        else:
            view.paper.label(text, view.type(type), tip, toward, marked=thinned)


def _ordinate(entry: Points, inwards: complex = 0j) -> Ordinate:
    value, tip, outwards, member = entry.tolist()
    return Ordinate(value.real, tip, outwards + 0.9 * inwards, int(member.real))


def _notable(view: View, curves: Curves, table: Points, pieces: Flags, noise: float) -> Iterator[Ordinate]:
    """Ends, peaks, corners and both sides of jumps; one in the middle of a level stretch."""
    values, tips = table[0].real, table[1]
    level = np.ptp(values, axis=0) <= noise
    continues = ~curves.is_first & (abs(values[0] - np.roll(values[-1], 1)) <= noise)
    run = np.cumsum(~(continues & level & np.roll(level, 1)))
    shares = curves.turning_places / curves.width
    for piece in np.flatnonzero(pieces).tolist():
        if level[piece]:
            first, last = np.flatnonzero(run == run[piece])[[0, -1]]
            if piece == first:
                reach = (tips[-1, last] - tips[0, first]) / 2
                yield _ordinate(table[:, 0, piece])._replace(tip=tips[0, first] + reach, reach=reach)
            continue
        along = view.along[curves.member[piece]]
        rows = [(row, 0j) for row in np.flatnonzero(abs(shares[:, piece] - 0.5) < 0.5 - 1e-6).tolist()]
        if not (continues[piece] and level[piece - 1]):
            rows.append((0, along))
        if curves.is_last[piece] or not (continues[piece + 1] and level[piece + 1]):
            rows.append((-1, -along))
        yield from (_ordinate(table[:, row, piece], inwards) for row, inwards in rows if values[row, piece])


def _merged(ordinates: Iterator[Ordinate], largest: float) -> list[Ordinate]:
    """Largest first. Where two pieces meet at one value, one label serves both."""
    merged: dict[tuple[float, float, float], Ordinate] = {}
    for each in ordinates:
        key = round(each.tip.real, 2), round(each.tip.imag, 2), round(abs(each.value) / largest, 6)
        merged[key] = each._replace(toward=each.toward + merged[key].toward) if key in merged else each
    return sorted(merged.values(), key=lambda each: -abs(each.value))


def _spread_out(ordinates: list[Ordinate], both_signs: bool) -> list[Ordinate]:
    """The extremes and each member's largest, then those others that stand well apart."""
    leading = {(each.member, both_signs and each.value > 0): each for each in reversed(ordinates)}
    chosen = list(dict.fromkeys([max(ordinates, key=_value), min(ordinates, key=_value), *leading.values()]))
    for each in ordinates:
        if all(abs(each.tip - other.tip) > _LESSER_SPACING for other in chosen):
            chosen.append(each)
    return sorted(chosen, key=lambda each: -abs(each.value))


def _value(ordinate: Ordinate) -> float:
    return ordinate.value
