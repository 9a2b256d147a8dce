"""Polynomials in x whose coefficients may be live."""

from dataclasses import dataclass
from itertools import zip_longest

from structxl.working.expressions import (
    Condition,
    Num,
    Text,
    any_of,
    choose,
    is_zero,
    leading_figure,
    phrase,
    signed_figure,
    size,
    total,
    value_of,
)
from structxl.working.quantities import decimals_in_text

POWERS = ("", "x", "x²", "x³", "x⁴", "x⁵", "x⁶")
_ROUND_OFF = 1e-10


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

    def text(self, reach: float = 1.0, scale: float = 0.0) -> Text:
        """'12.50 + 30.00x − 5.00x²', following the inputs. A term that is zero is hidden while it stays so.

        Round-off is judged at x = `reach`, against the largest term or else `scale`.
        """
        sizes = [abs(value_of(c)) * reach**power for power, c in enumerate(self.coefficients)]
        largest = max([*sizes, scale]) or 1.0
        parts: list[Text] = []
        has_begun: Condition = False
        for power, c in enumerate(self.coefficients):
            if is_zero(c):
                continue
            is_nil = sizes[power] <= _ROUND_OFF * largest
            typical = largest / reach**power
            decimals = decimals_in_text(typical if is_nil else abs(value_of(c)))
            is_shown = size(c) > float(f"{_ROUND_OFF * typical:.0e}") * 2 if is_nil else True
            term = choose(has_begun, signed_figure(c, decimals), leading_figure(c, decimals))
            parts.append(choose(is_shown, phrase(term, POWERS[power]), ""))
            has_begun = _either(has_begun, is_shown)
        return phrase(*parts, choose(has_begun, "", "0"))


def _either(one: Condition, other: Condition) -> Condition:
    if one is True or other is True:
        return True
    return other if one is False else any_of([one, other])
