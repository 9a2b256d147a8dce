"""Loads on a member, as live numbers. Each kind owns its statics and its fixed-end moments.

`across` and `along` are the shares of the load that act towards the right-hand face and from start to end.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from structxl.methods import fixed_end
from structxl.methods.fixed_end import EndMoments
from structxl.methods.polynomial import Polynomial
from structxl.working.expressions import Num, is_zero


class Part(NamedTuple):
    """A single force that stands for all or some of a load."""

    suffix: str  # to the load's label
    size: Num
    place: Num


@dataclass(frozen=True, eq=False)
class PointLoad:
    label: str
    P: Num
    a: Num
    across: Num = 1.0
    along: Num = 0.0

    symbols = "−Pa(L − a)²/L², +Pa²(L − a)/L²"

    @property
    def resultant(self) -> Num:
        return self.P

    @property
    def first_moment(self) -> Num:
        """The resultant times its distance from the member's start."""
        return self.P * self.a

    @property
    def moment_about_start(self) -> Num:
        """Clockwise."""
        return self.first_moment * self.across

    @property
    def parts(self) -> list[Part]:
        return [Part("", self.P, self.a)]

    def fixed_end_moments(self, L: Num) -> EndMoments:
        return fixed_end.point(self.P * self.across, L, self.a)


@dataclass(frozen=True, eq=False)
class Couple:
    label: str
    M: Num  # clockwise
    a: Num

    symbols = "+M(L − a)(3a − L)/L², +Ma(2L − 3a)/L²"
    resultant = first_moment = across = along = 0.0

    @property
    def moment_about_start(self) -> Num:
        return self.M

    def fixed_end_moments(self, L: Num) -> EndMoments:
        return fixed_end.couple(self.M, L, self.a)


@dataclass(frozen=True, eq=False)
class DistributedLoad:
    """`w2` is the very same object as `w1` when uniform, and `b` is the member's L when left blank."""

    label: str
    w1: Num
    w2: Num
    a: Num
    b: Num
    covers_member: bool
    across: Num = 1.0
    along: Num = 0.0

    @property
    def is_uniform(self) -> bool:
        return self.w1 is self.w2

    @property
    def symbols(self) -> str:
        if not self.covers_member:
            return "−∫w·x(L − x)²dx/L², +∫w·x²(L − x)dx/L²"
        return "−wL²/12, +wL²/12" if self.is_uniform else "−(w₁/20 + w₂/30)L², +(w₁/30 + w₂/20)L²"

    @property
    def resultant(self) -> Num:
        return (self.w1 if self.is_uniform else (self.w1 + self.w2) / 2) * (self.b - self.a)

    @property
    def first_moment(self) -> Num:
        return self.resultant * (self.a + self.b) / 2 + (self.w2 - self.w1) * (self.b - self.a) ** 2 / 12

    @property
    def moment_about_start(self) -> Num:
        return self.first_moment * self.across

    @property
    def parts(self) -> list[Part]:
        """A linear load is two triangles, whose centroids stay put even when the whole sums to nothing."""
        if self.is_uniform:
            return [Part("", self.resultant, (self.a + self.b) / 2)]
        length = self.b - self.a
        return [
            Part(", triangle of w₁", self.w1 * length / 2, self.a + length / 3),
            Part(", triangle of w₂", self.w2 * length / 2, self.a + 2 * length / 3),
        ]

    @property
    def intensity(self) -> Polynomial:
        """Between a and b, with x from the member's start."""
        gradient = (self.w2 - self.w1) / (self.b - self.a)
        return Polynomial((self.w1 - gradient * self.a, gradient))

    def fixed_end_moments(self, L: Num) -> EndMoments:
        if is_zero(self.across):
            return 0.0, 0.0
        w1 = self.w1 * self.across
        w2 = w1 if self.is_uniform else self.w2 * self.across
        if not self.covers_member:
            return fixed_end.partial(w1, w2, L, self.a, self.b)
        return fixed_end.uniform(w1, L) if self.is_uniform else fixed_end.varying(w1, w2, L)


SpanLoad: TypeAlias = PointLoad | Couple | DistributedLoad
