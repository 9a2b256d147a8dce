"""Exact N, V, M, slope and deflection along every member, integrated for all members at once."""

from dataclasses import dataclass

import numpy as np

from structxl.analysis import polynomials
from structxl.analysis.blocks import scatter
from structxl.analysis.loading import SpanLoads
from structxl.analysis.piecewise import Piecewise
from structxl.model.model import SAME_PLACE, Floats, Ints, Model


@dataclass(frozen=True, eq=False)
class MemberDiagrams:
    """Each is a function of the distance from the member's start, with the signs of the manual."""

    N: Piecewise
    V: Piecewise
    M: Piecewise
    slope: Piecewise  # clockwise
    deflection: Piecewise  # towards the right-hand face, the movement of the ends included
    axial_displacement: Piecewise  # from start to end
    _moment_noise: float

    def contraflexure(self) -> list[float]:
        """The places inside the member where M changes sign."""
        return self.M.sign_changes(self._moment_noise)


@dataclass(frozen=True, eq=False)
class StartValues:
    """For each member: what its diagrams start from, and the strains that need no force."""

    N: Floats
    V: Floats
    M: Floats
    slope: Floats
    deflection: Floats
    axial_displacement: Floats
    strain: Floats
    curvature: Floats


class Diagrams:
    """Members are cut into segments wherever a load starts, stops or stands."""

    def __init__(self, model: Model, spans: SpanLoads, factors: Floats, start: StartValues) -> None:
        members = model.members
        self._length = members.length
        member, x, steps = _load_steps(model, spans, factors[spans.row])
        order = np.lexsort((x, member))
        member, x = member[order], x[order]
        begins = np.ones(len(x), dtype=bool)
        begins[1:] = (member[1:] != member[:-1]) | (x[1:] - x[:-1] > SAME_PLACE * self._length[member[1:]])
        self._member, self._x = member[begins], x[begins]
        self._first = np.searchsorted(self._member, np.arange(len(members) + 1))
        ends = np.empty_like(self._x)
        ends[:-1] = self._x[1:]
        ends[self._first[1:] - 1] = self._length
        self._width = ends - self._x
        self._most_segments = int((self._first[1:] - self._first[:-1]).max())

        segment = np.empty_like(order)
        segment[order] = np.cumsum(begins) - 1
        slope_w, w, P, slope_p, p, H, C = scatter(segment, steps, len(self._x))
        EI, EA = (members.E * members.I)[self._member], (members.E * members.A)[self._member]
        self.V = self._integral(-self._intensity(slope_w, w), start.V, -P)
        self.M = self._integral(self.V, start.M, C)
        curvature = self.M / EI
        curvature[0] += start.curvature[self._member]
        self.slope = self._integral(-curvature, start.slope)
        self.deflection = self._integral(self.slope, start.deflection)
        self.N = self._integral(-self._intensity(slope_p, p), start.N, -H)
        strain = self.N / EA
        strain[0] += start.strain[self._member]
        self.axial_displacement = self._integral(strain, start.axial_displacement)

    def extremes(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """The greatest and least value of one of the diagrams on each member."""
        _, values = polynomials.turning_values(coefficients, self._width)
        starts = self._first[:-1]
        return np.maximum.reduceat(values.max(axis=0), starts), np.minimum.reduceat(
            values.min(axis=0), starts
        )

    def greatest(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """The greatest value of one of the diagrams on each member, and its distance from the start."""
        offsets, values = polynomials.turning_values(coefficients, self._width)
        best = values.argmax(axis=0), np.arange(len(self._x))
        segments = np.lexsort((-values[best], self._member))[self._first[:-1]]
        return values[best][segments], (self._x + offsets[best])[segments]

    def of_member(self, member: int, moment_noise: float) -> MemberDiagrams:
        own = slice(self._first[member], self._first[member + 1])
        breaks = np.append(self._x[own], self._length[member])
        N, V, M, slope, deflection, axial = (
            Piecewise(breaks, each[:, own])
            for each in (self.N, self.V, self.M, self.slope, self.deflection, self.axial_displacement)
        )
        return MemberDiagrams(N, V, M, slope, deflection, axial, moment_noise)

    def _intensity(self, slope_steps: Floats, steps: Floats) -> Floats:
        if slope_steps.any():
            return self._integral(self._running_sum(slope_steps)[None], 0.0, steps)
        return self._running_sum(steps)[None]

    def _integral(self, rate: Floats, start: Floats | float, steps: Floats | float = 0.0) -> Floats:
        result = np.zeros((len(rate) + 1, len(self._x)))
        result[1:] = rate / np.arange(1, len(rate) + 1)[:, None]
        gained = result[0].copy()
        if self._most_segments > 1:
            gained[1:] = polynomials.evaluate(result, self._width)[:-1]
        gained[self._first[:-1]] = start
        result[0] = self._running_sum(gained + steps)
        return result

    def _running_sum(self, values: Floats) -> Floats:
        """Within each member, by doubling strides, so that no member's round-off reaches another."""
        stride = 1
        while stride < self._most_segments:
            carried = values[:-stride] * (self._member[stride:] == self._member[:-stride])
            values = np.concatenate([values[:stride], values[stride:] + carried])
            stride *= 2
        return values


def _load_steps(model: Model, spans: SpanLoads, factor: Floats) -> tuple[Ints, Floats, Floats]:
    """Each member's start, then each place where a load begins or ends, with the steps there in:
    the gradient, intensity and force across the member, the same three along it, and the couple."""
    m = len(model.members)
    spread = spans.spread
    value, value2 = factor * spans.value, factor * spans.value2
    gradient = (value2 - value) / np.where(spread, spans.b - spans.a, 1.0)
    # A force at the very start is already in the start values.
    begins = np.array([gradient, value * spread, value * (~spread & (spans.a > 0))])
    stops = np.array([-gradient, -value2, 0 * value])
    steps = np.zeros((7, m + 2 * len(value)))
    steps[:3, m:] = np.concatenate([begins * spans.across, stops * spans.across], axis=1)
    steps[3:6, m:] = np.concatenate([begins * spans.along, stops * spans.along], axis=1)
    steps[6, m : m + len(value)] = value * spans.couple
    member = np.concatenate([np.arange(m), spans.member, spans.member])
    x = np.concatenate([np.zeros(m), spans.a, spans.b])
    acts = factor != 0
    kept = np.concatenate([np.ones(m, dtype=bool), acts, acts & spread]) & (x < model.members.length[member])
    return member[kept], x[kept], steps[:, kept]
