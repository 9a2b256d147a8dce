"""Sums as an engineer writes them, in text that keeps its significant figures whatever the inputs become."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from structxl.working.expressions import Expr, Num, Text, call, choose, is_zero, phrase, size, value_of
from structxl.working.quantities import decimals_for

USUAL_DIGITS = 4
# This far below its natural size, a figure is the round-off of a zero.
_ROUND_OFF = 1e-11
# LibreOffice's FIXED takes no more.
_MOST_DECIMALS = 15
# Stands before a sum, so that whichever sign comes first can be found.
_START = "∅"


class Addend(NamedTuple):
    number: Num
    symbol: str = ""  # what it multiplies, as it is written after it: "x²", " × θ at A"
    scale: float = 0.0  # its natural size, against which round-off is judged


def written_sum(terms: Iterable[Addend], digits: int = USUAL_DIGITS) -> Text:
    """'−62.50 + 0.4000 EIθB'. A term is left out for as long as it is zero."""
    text = phrase(_START, *(_signed(term, digits) for term in terms if not is_zero(term.number)))
    for first, written in ((" + ", ""), (" − ", "−"), ("", "0")):
        text = call("SUBSTITUTE", str.replace, text, _START + first, written)
    return text


def _signed(term: Addend, digits: int) -> Text:
    number, symbol, scale = term
    sign = choose(number < 0, " − ", " + ")
    if symbol and not isinstance(number, Expr) and abs(number) == 1:
        return phrase(sign, symbol.lstrip(" ×"))
    noise, amount = float(f"{_ROUND_OFF * scale:.0e}"), size(number)
    expected = value_of(amount) if value_of(amount) > noise else scale
    return choose(amount > noise, phrase(sign, _figure(amount, expected, digits), symbol), "")


def _figure(amount: Num, expected: float, digits: int) -> Text:
    """It has an exponent if a figure of the `expected` size would have one in a table."""
    power = call("INT", math.floor, call("LOG10", lambda value: math.log10(value or 1.0), amount))
    usual = decimals_for(expected)
    if usual is None:
        mantissa = amount / call("POWER", math.pow, 10, power)
        return phrase(_fixed(mantissa, digits - 1), "E", _fixed(power, 0))
    bounds = min(usual, 2), digits - 1 - power, _MOST_DECIMALS
    return _fixed(amount, call("MEDIAN", lambda *values: sorted(values)[1], *bounds))


def _fixed(number: Num, decimals: Num) -> Text:
    # Spreadsheets round a half away from zero.
    return call("FIXED", lambda value, places, _: f"{value * (1 + 4e-16):.{places}f}", number, decimals, True)
