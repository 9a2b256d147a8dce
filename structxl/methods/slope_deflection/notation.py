"""Equations as an engineer writes them, in text whose figures follow the inputs."""

from collections.abc import Sequence

from structxl.methods.kinematics.frame import End, Tie
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.slope_deflection.linear import Linear
from structxl.working.expressions import (
    Num,
    Text,
    choose,
    is_zero,
    leading_figure,
    phrase,
    signed_figure,
    size,
    value_of,
)
from structxl.working.quantities import decimals_in_text

# Smaller than this, beside its fellows, a figure is the round-off of a zero.
_ROUND_OFF = 1e-12

Term = tuple[Num, str]  # a number and the symbol that it multiplies


class Notation:
    def __init__(self, propped: ProppedFrame) -> None:
        live = propped.frame.live
        locked = max(abs(value_of(moment)) for moment in propped.locked.moments.values())
        self._moment = max(locked, live.exact.force_scale * float(live.model.members.length.max()))

    def known(self, number: Num) -> Text:
        """A moment or a force."""
        return "0" if is_zero(number) else leading_figure(number, _decimals(number, self._moment))

    def linear(self, linear: Linear) -> Text:
        """'−62.50 + 0.4000 EIθB'."""
        terms = [(multiple, f" {unknown.name}") for unknown, multiple in linear.multiples.items()]
        if terms and is_zero(linear.known):
            return written_sum(terms)
        return phrase(self.known(linear.known), *_following(terms))


def written_sum(terms: Sequence[Term]) -> Text:
    first, symbol = terms[0]
    return phrase(leading_figure(first, _decimals(first, _largest(terms))), symbol, *_following(terms)[1:])


def moment_symbol(end: End) -> str:
    return f"M_{end.name}" if end.name.isalpha() else f"M({end.name})"


def tension_symbol(tie: Tie) -> str:
    return f"T({tie.name})"


def _following(terms: Sequence[Term]) -> list[Text]:
    """Each with its sign. One that has cancelled out is hidden for as long as it stays so."""
    largest = _largest(terms)
    noise = float(f"{_ROUND_OFF * largest:.0e}")
    texts = []
    for number, symbol in terms:
        text = phrase(signed_figure(number, _decimals(number, largest)), symbol)
        texts.append(choose(size(number) > noise, text, "") if abs(value_of(number)) <= noise else text)
    return texts


def _largest(terms: Sequence[Term]) -> float:
    return max((abs(value_of(number)) for number, _ in terms), default=0.0)


def _decimals(number: Num, largest: float) -> int:
    own = abs(value_of(number))
    return decimals_in_text(own if own > _ROUND_OFF * largest else largest)
