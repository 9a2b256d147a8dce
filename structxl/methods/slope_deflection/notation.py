"""Equations as an engineer writes them, in text whose figures follow the inputs."""

from collections.abc import Sequence

from structxl.methods.equation_text import Addend, written_sum
from structxl.methods.kinematics.frame import End, Tie
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.slope_deflection.linear import Linear
from structxl.working.expressions import Num, Text, value_of


class Notation:
    def __init__(self, propped: ProppedFrame) -> None:
        live = propped.frame.live
        locked = max(abs(value_of(moment)) for moment in propped.locked.moments.values())
        self._moment = max(locked, live.exact.force_scale * float(live.model.members.length.max()))

    def known(self, number: Num) -> Text:
        """A moment or a force."""
        return written_sum([Addend(number, scale=self._moment)])

    def linear(self, linear: Linear) -> Text:
        """'−62.50 + 0.4000 EIθB'."""
        terms = [(multiple, f" {unknown.name}") for unknown, multiple in linear.multiples.items()]
        return written_sum([Addend(linear.known, scale=self._moment), *_alike(terms)])


def sum_of_multiples(terms: Sequence[tuple[Num, str]]) -> Text:
    """Each is a number and the symbol that it multiplies."""
    return written_sum(_alike(terms))


def moment_symbol(end: End) -> str:
    return f"M_{end.name}" if end.name.isalpha() else f"M({end.name})"


def tension_symbol(tie: Tie) -> str:
    return f"T({tie.name})"


def _alike(terms: Sequence[tuple[Num, str]]) -> list[Addend]:
    largest = max((abs(value_of(number)) for number, _ in terms), default=0.0)
    return [Addend(number, symbol, largest) for number, symbol in terms]
