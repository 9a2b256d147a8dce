"""A quantity in terms of unknowns that the conditions have yet to fix."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from structxl.methods.equation_text import Addend, written_sum
from structxl.working.content import Step
from structxl.working.expressions import Num, Text, is_zero, total
from structxl.working.quantities import RATIO


@dataclass(frozen=True, eq=False)
class Symbol:
    """An unknown slope, movement or redundant force."""

    name: str
    unit: str
    is_redundant: bool = False

    def column(self, unit: str = "") -> tuple[str, str]:
        """The heading over its share of quantities that have this unit."""
        return f"× {self.name}", f"{unit} per {self.unit}".lstrip() if self.is_redundant else RATIO


@dataclass(frozen=True, eq=False)
class Linear:
    """known + Σ coefficient × unknown."""

    known: Num = 0.0
    terms: Mapping[Symbol, Num] = field(default_factory=dict)

    @classmethod
    def of(cls, known: Num, terms: Mapping[Symbol, Num]) -> "Linear":
        return cls(known, {symbol: share for symbol, share in terms.items() if not is_zero(share)})

    @property
    def is_nothing(self) -> bool:
        return is_zero(self.known) and not self.terms

    @property
    def unknown_part(self) -> "Linear":
        return Linear(0.0, self.terms)

    def share(self, symbol: Symbol) -> Num:
        return self.terms.get(symbol, 0.0)

    def __add__(self, other: "Linear") -> "Linear":
        terms = {each: self.share(each) + other.share(each) for each in (*self.terms, *other.terms)}
        return Linear.of(self.known + other.known, terms)

    def __sub__(self, other: "Linear") -> "Linear":
        terms = {each: self.share(each) - other.share(each) for each in (*self.terms, *other.terms)}
        return Linear.of(self.known - other.known, terms)

    def __mul__(self, factor: Num) -> "Linear":
        return Linear.of(self.known * factor, {each: share * factor for each, share in self.terms.items()})

    def __truediv__(self, divisor: Num) -> "Linear":
        return Linear.of(self.known / divisor, {each: share / divisor for each, share in self.terms.items()})

    def __call__(self, values: Mapping[Symbol, Num]) -> Num:
        return total([self.known, *(share * values[symbol] for symbol, share in self.terms.items())])

    def text(self) -> Text:
        """'8.000 × θ at A − 0.02233', following the inputs."""
        terms = [Addend(share, f" × {symbol.name}") for symbol, share in self.terms.items()]
        return written_sum([*terms, Addend(self.known)])


def sum_of(quantities: Sequence[Linear]) -> Linear:
    terms = {symbol: total(each.share(symbol) for each in quantities) for symbol in symbols_in(quantities)}
    return Linear.of(total(each.known for each in quantities), terms)


def symbols_in(quantities: Iterable[Linear]) -> list[Symbol]:
    return list(dict.fromkeys(symbol for each in quantities for symbol in each.terms))


def tabulate(step: Step, heading: str, rows: Mapping[str, Linear], unit: str, name: str = "") -> None:
    """A row for each quantity that is not always zero: its known part, then its share of each unknown.

    `name` says what the quantities are, where `heading` does not.
    """
    shown = {label: each for label, each in rows.items() if not each.is_nothing}
    if not shown:
        return
    symbols = symbols_in(shown.values())
    known = ("Known part" if symbols else name or "Value", unit)
    caption = f"{name} = known part + Σ coefficient × unknown" if symbols and name else ""
    table = step.table(heading, known, *(symbol.column(unit) for symbol in symbols), caption=caption)
    for label, each in shown.items():
        table.add(label, each.known, *(each.terms.get(symbol) for symbol in symbols))
