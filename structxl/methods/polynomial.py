"""Polynomials in x whose coefficients may be live."""

from dataclasses import dataclass
from itertools import zip_longest

from structxl.working.expressions import Num, Text, figure, is_zero, phrase, signed_figure, total, value_of
from structxl.working.quantities import decimals_for

POWERS = ("", "x", "x²", "x³", "x⁴", "x⁵", "x⁶")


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

    def text(self, reach: float = 1.0) -> Text:
        """'12.50 + 30.00x − 5.00x²', following the inputs. Round-off is judged at x = `reach`."""
        parts: list[Text] = []
        largest = max((abs(value_of(c)) * reach**k for k, c in enumerate(self.coefficients)), default=0.0)
        for power, c in enumerate(self.coefficients):
            if not is_zero(c):
                size = abs(value_of(c))
                decimals = decimals_for(size if size * reach**power > 1e-9 * max(largest, 1e-3) else 0)
                decimals = decimals if decimals is not None else 0 if size > 1 else 12
                parts += [signed_figure(c, decimals) if parts else figure(c, decimals), POWERS[power]]
        return phrase(*parts) if parts else "0"
