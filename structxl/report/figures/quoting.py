"""Governing results in the words that engineers use for them."""

import math

from structxl.report.figures.governing import Worst
from structxl.working.expressions import Num, Text, call, choose, figure, maximum, phrase, value_of
from structxl.working.quantities import decimals_in_text

# By the model's own unit: the one that such a result is usually given in, and how many of them it makes.
_CUSTOMARY = {
    "m": ("mm", 1e3),
    "cm": ("mm", 10.0),
    "ft": ("in", 12.0),
    "N": ("kN", 1e-3),
    "N·m": ("kN·m", 1e-3),
    "N·mm": ("kN·m", 1e-6),
    "kN·mm": ("kN·m", 1e-3),
    "kN·cm": ("kN·m", 1e-2),
    "kip·in": ("kip·ft", 1 / 12),
    "lb·in": ("lb·ft", 1 / 12),
}
# As shares of a member's or a span's length.
_AT_AN_END, _NO_DEFLECTION = 1e-5, 1e-12


def in_customary_unit(value: Num, unit_label: str) -> Text | None:
    """To three figures or more. None if the model's own unit is the usual one."""
    if unit_label not in _CUSTOMARY:
        return None
    label, factor = _CUSTOMARY[unit_label]
    decimals = max(decimals_in_text(abs(value_of(value)) * factor) - 1, 0)
    return phrase(figure(value * factor, decimals), f" {label}")


def as_span_over(share: Num) -> Text:
    """Rounded down, so that span/359.6 never reads as meeting span/360."""
    times = 1 / maximum([share, _NO_DEFLECTION])
    return phrase("span/", figure(call("INT", math.floor, times + 1e-6), 0))


def place_of(worst: Worst, decimals: int, length_label: str) -> Text:
    """Such as "BC, at B" or "BC, 2.50 m from B"."""
    if worst.place is None:
        return worst.name
    between = phrase(figure(worst.place, decimals), f" {length_label} from ", worst.start)
    beyond_start = choose(worst.place > worst.length * (1 - _AT_AN_END), phrase("at ", worst.end), between)
    where = choose(worst.place < worst.length * _AT_AN_END, phrase("at ", worst.start), beyond_start)
    return phrase(worst.name, ", ", where)
