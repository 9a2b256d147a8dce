"""A train of axles, with the distributed loads that go with it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from structxl.analysis.influence.words import directions_from
from structxl.errors import InputError
from structxl.model.cells import number_from
from structxl.model.limits import MAX_AXLES, check_limit
from structxl.model.model import SAME_PLACE, Flags, Floats, Units
from structxl.model.units import FORCE, LENGTH, conversion

_MOST_SPACING_STEPS = 100


class Marks(NamedTuple):
    """A train facing one way: its axles and the ends of its distributed loads, from left to right."""

    offsets: Floats  # to the right of the leading axle; infinite for a load with no end
    loads: Floats
    rises: Floats  # in the load per length, going right
    in_rear: Flags  # behind the variable spacing
    direction: int
    stretch: float  # of the variable spacing, beyond its least

    def only(self, kept: Flags) -> "Marks":
        return Marks(self.offsets[kept], self.loads[kept], self.rises[kept], self.in_rear[kept], *self[4:])


@dataclass(frozen=True)
class Train:
    """Downward loads that travel together. Axles are listed leading axle first.

    One spacing may vary: `max_spacings` repeats `spacings` with that one at its longest. It takes any
    length between the two, or with `spacing_step`, only whole steps. Each of `distributed` is a load per
    length and the distances behind the leading axle at which it starts and ends; with no end, it never
    does. `lane` is a load per length on the adverse lengths. `impact` is the dynamic allowance, such as
    0.33, on everything but the lane. `travel` is both, left to right, or right to left.
    """

    axles: Sequence[float] = ()
    spacings: Sequence[float] = ()
    _: KW_ONLY
    max_spacings: Sequence[float] = ()
    spacing_step: float = 0.0
    distributed: Sequence[Sequence[float]] = ()
    lane: float = 0.0
    impact: float = 0.0
    travel: str = "both"
    name: str = ""
    units: Units | None = None  # None for whatever units the structure is in

    def __post_init__(self) -> None:
        axles, spacings = _sizes(self.axles, "axles"), _sizes(self.spacings, "spacings")
        check_limit(len(axles), MAX_AXLES, "axles")
        if len(axles) < 2 and spacings == (0,):
            spacings = ()
        if len(spacings) != max(len(axles) - 1, 0):
            raise InputError(
                f"spacings: there are {len(spacings)} for {len(axles)} axle(s). Give the distance from each "
                "axle to the next, which is one fewer than the axles."
            )
        tidied: dict[str, Any] = {
            "axles": axles,
            "spacings": spacings,
            "max_spacings": _sizes(self.max_spacings, "max_spacings") or spacings,
            "distributed": _lengths_of_load(self.distributed),
            **{name: _sizes([getattr(self, name)], name)[0] for name in ("spacing_step", "lane", "impact")},
        }
        for name, value in tidied.items():
            object.__setattr__(self, name, value)
        directions_from(self.travel)
        self._check_variable_spacing()
        if self.impact > 2:
            raise InputError(f"impact: {self.impact:g} is too large. Give a fraction: 0.33 for 33%.")
        if not (axles or self.distributed or self.lane):
            raise InputError("axles: the train has no load. Give axles, a distributed load or a lane load.")

    @property
    def directions(self) -> tuple[int, ...]:
        return directions_from(self.travel)

    @property
    def variable(self) -> int | None:
        """Which spacing varies."""
        pairs = enumerate(zip(self.spacings, self.max_spacings, strict=True))
        return next((k for k, (least, most) in pairs if most > least), None)

    @property
    def slack(self) -> float:
        """How far the variable spacing can open."""
        k = self.variable
        return 0.0 if k is None else self.max_spacings[k] - self.spacings[k]

    @property
    def slides(self) -> bool:
        """Whether the variable spacing can also lie between its `stretches`."""
        return self.slack > 0 and not self.spacing_step

    @property
    def stretches(self) -> list[float]:
        steps = round(self.slack / self.spacing_step) if self.spacing_step else int(self.slack > 0)
        return np.linspace(0, self.slack, steps + 1).tolist()

    def is_in_rear(self, behind: Any) -> Any:
        """Whether the end of a distributed load, so far behind the leading axle, moves with the rear."""
        k = self.variable
        return behind >= (np.inf if k is None else sum(self.spacings[: k + 1]) * (1 - SAME_PLACE))

    def marks(self, direction: int, stretch: float = 0.0) -> Marks:
        count, k = len(self.axles), self.variable
        w, *ends = np.reshape(self.distributed, (-1, 3)).T
        # A lane load alone still needs a place for the train.
        behind = np.concatenate([np.cumsum([0.0, *self.spacings]), *ends])
        loads, rises = np.zeros((2, len(behind)))
        loads[:count] = self.axles
        rises[max(count, 1) :] = direction * np.concatenate([-w, w])
        in_rear = self.is_in_rear(behind)
        in_rear[:count] = np.arange(count) > (count if k is None else k)
        offsets = -direction * (behind + stretch * in_rear)
        order, factor = np.argsort(offsets), 1 + self.impact
        return Marks(
            offsets[order], factor * loads[order], factor * rises[order], in_rear[order], direction, stretch
        )

    def in_units(self, units: Units) -> "Train":
        """Converted, if both its own units and `units` are stated."""
        if self.units is None or not units.stated or self.units == units:
            return self
        force = conversion(self.units.force, FORCE, units)
        length = conversion(self.units.length, LENGTH, units)
        return replace(
            self,
            axles=[force * P for P in self.axles],
            spacings=[length * gap for gap in self.spacings],
            max_spacings=[length * gap for gap in self.max_spacings],
            spacing_step=length * self.spacing_step,
            distributed=[(w * force / length, a * length, b * length) for w, a, b in self.distributed],
            lane=self.lane * force / length,
            units=units,
        )

    def _check_variable_spacing(self) -> None:
        matched = len(self.max_spacings) == len(self.spacings)
        slacks = np.subtract(self.max_spacings, self.spacings) if matched else np.array([-1.0])
        if (slacks < 0).any() or np.count_nonzero(slacks) > 1:
            raise InputError(
                "max_spacings: one spacing may vary. Repeat the spacings, with that one at its longest."
            )
        steps = self.slack / self.spacing_step if self.spacing_step else 0.0
        if steps > _MOST_SPACING_STEPS or abs(steps - round(steps)) > 1e-6:
            raise InputError(
                f"spacing_step: {self.spacing_step:g} must divide the spacing's range of {self.slack:g} "
                f"into at most {_MOST_SPACING_STEPS} whole steps. Leave it out for any length in the range."
            )


def _numbers(values: Any, name: str) -> tuple[float, ...]:
    listed = () if values is None else [values] if isinstance(values, str | Real) else values
    try:
        return tuple(map(number_from, listed))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _sizes(values: Any, name: str) -> tuple[float, ...]:
    numbers = _numbers(values, name)
    if min(numbers, default=0) < 0:
        raise InputError(f"{name}: {min(numbers):g} is negative. Give loads downwards and lengths as sizes.")
    return numbers


def _lengths_of_load(rows: Any) -> tuple[tuple[float, ...], ...]:
    listed = [] if rows is None else list(rows)
    if listed and not isinstance(listed[0], Iterable):
        listed = [listed[k : k + 3] for k in range(0, len(listed), 3)]
    check_limit(len(listed), MAX_AXLES, "distributed loads")
    found = []
    for row in map(list, listed):
        endless = row[2:] in ([], [None], [math.inf])
        numbers = (*_numbers(row[:2] if endless else row, "distributed"), *[math.inf] * endless)
        if len(numbers) != 3 or numbers[0] < 0 or numbers[2] <= numbers[1]:
            raise InputError(
                "distributed: give a downward load per length, the distance behind the leading axle at "
                "which it starts, and a greater one at which it ends (or none, if it never does)."
            )
        found.append(numbers)
    if sum(end == math.inf for _, _, end in found) > 1:
        raise InputError("distributed: only one load may have no end. Give the others their ends.")
    return tuple(sorted(found, key=lambda load: load[2] == math.inf))
