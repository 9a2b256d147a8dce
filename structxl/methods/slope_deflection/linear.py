"""Moments and forces in terms of the unknowns."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from structxl.working.expressions import Num, total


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


def combined(parts: Iterable[tuple[Num, Linear]]) -> Linear:
    """The sum of these, each times its weight."""
    known, terms = [], defaultdict[Unknown, list[Num]](list)
    for weight, linear in parts:
        known.append(weight * linear.known)
        for unknown, multiple in linear.multiples.items():
            terms[unknown].append(weight * multiple)
    in_order = sorted(terms, key=lambda unknown: unknown.position)
    return Linear(total(known), {unknown: total(terms[unknown]) for unknown in in_order})
