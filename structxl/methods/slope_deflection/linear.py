"""Moments and forces in terms of the unknowns, and how an engineer writes them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from structxl.working.expressions import Num, Text, figure, is_zero, phrase, signed_figure, total, value_of
from structxl.working.quantities import decimals_for

# Smaller than this, beside its fellows, a figure is the round-off of a zero.
_ROUND_OFF = 1e-12
_MOST_DECIMALS = 15


@dataclass(frozen=True, eq=False)
class Unknown:
    """A rotation or a sway. What the equations find is EI times it."""

    position: int
    symbol: str
    is_sway: bool

    @property
    def name(self) -> str:
        return f"EI{self.symbol}"


@dataclass(frozen=True, eq=False)
class Linear:
    """A known part, plus a multiple of each unknown."""

    known: Num
    multiples: Mapping[Unknown, Num]

    def text(self) -> Text:
        """'−62.50 + 0.4000 EIθB', following the inputs."""
        terms = [(multiple, f" {unknown.name}") for unknown, multiple in self.multiples.items()]
        return written_sum([(self.known, ""), *terms])


def combined(parts: Iterable[tuple[Num, Linear]]) -> Linear:
    """The sum of these, each times its weight."""
    known, terms = [], defaultdict[Unknown, list[Num]](list)
    for weight, linear in parts:
        known.append(weight * linear.known)
        for unknown, multiple in linear.multiples.items():
            terms[unknown].append(weight * multiple)
    in_order = sorted(terms, key=lambda unknown: unknown.position)
    return Linear(total(known), {unknown: total(terms[unknown]) for unknown in in_order})


def written_sum(terms: Iterable[tuple[Num, str]]) -> Text:
    """Each number followed by its symbol, with plus and minus signs between."""
    parts: list[Text] = []
    for number, symbol in terms:
        if not is_zero(number):
            decimals = _decimals(abs(value_of(number)))
            parts += [signed_figure(number, decimals) if parts else figure(number, decimals), symbol]
    return phrase(*parts) if parts else "0"


def _decimals(size: float) -> int:
    decimals = decimals_for(size if size > _ROUND_OFF else 0)
    return decimals if decimals is not None else 0 if size > 1 else _MOST_DECIMALS
