"""Polynomials in x whose coefficients may be live."""

import math
from dataclasses import dataclass
from itertools import zip_longest

from structxl.methods.equation_text import USUAL_DIGITS, Addend, written_sum
from structxl.working.expressions import Num, Text, is_zero, total, value_of

POWERS = ("", "x", "x²", "x³", "x⁴", "x⁵", "x⁶")
# Terms that are together this many times their sum need another digit each, and so on by tens.
_CANCELLING, _MOST_EXTRA_DIGITS = 15, 3


@dataclass(frozen=True, eq=False)
class Polynomial:
    coefficients: tuple[Num, ...] = ()  # lowest power first

    @property
    def degree(self) -> int:
        """Of the highest term that any inputs could make nonzero; -1 if there is none."""
        return max((power for power, c in enumerate(self.coefficients) if not is_zero(c)), default=-1)

    def coefficient(self, power: int) -> Num:
        return self.coefficients[power] if power < len(self.coefficients) else 0.0

    def __call__(self, x: Num) -> Num:
        return total(c * x**power for power, c in enumerate(self.coefficients))

    def __add__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial(
            tuple(p + q for p, q in zip_longest(self.coefficients, other.coefficients, fillvalue=0.0))
        )

    def __mul__(self, other: "Polynomial | Num") -> "Polynomial":
        if not isinstance(other, Polynomial):
            return Polynomial(tuple(c * other for c in self.coefficients))
        return Polynomial(
            tuple(
                total(self.coefficient(k) * other.coefficient(power - k) for k in range(power + 1))
                for power in range(self.degree + other.degree + 1)
            )
        )

    def derivative(self) -> "Polynomial":
        return Polynomial(tuple(power * c for power, c in enumerate(self.coefficients))[1:])

    def antiderivative(self, at_zero: Num = 0.0) -> "Polynomial":
        return Polynomial((at_zero, *(c / (power + 1) for power, c in enumerate(self.coefficients))))

    def integral(self, start: Num, end: Num) -> Num:
        return total(c * (end**k - start**k) / k for k, c in enumerate(self.coefficients, 1))

    def text(self, start: Num, end: Num, reach: float, scale: float) -> Text:
        """'12.50 + 30.00x − 5.000x²', with digits enough to evaluate it between `start` and `end`.

        Round-off is judged at x = `reach`, against the largest term or else `scale`.
        """
        now = Polynomial(tuple(map(value_of, self.coefficients)))
        largest = max([scale, *now._term_sizes(reach)])
        terms = (Addend(c, POWERS[k], largest / reach**k) for k, c in enumerate(self.coefficients))
        return written_sum(terms, USUAL_DIGITS + now._digits_lost(value_of(start), value_of(end)))

    def _term_sizes(self, x: float) -> list[float]:
        return [abs(value_of(c)) * x**power for power, c in enumerate(self.coefficients)]

    def _digits_lost(self, start: float, end: float) -> int:
        greatest = max(abs(value_of(self(start + (end - start) * k / 4))) for k in range(5))
        excess = sum(self._term_sizes(end)) / (_CANCELLING * greatest) if greatest else 0.0
        return min(math.ceil(math.log10(excess)), _MOST_EXTRA_DIGITS) if excess > 1 else 0
