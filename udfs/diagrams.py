"""Reads figures off a solution's diagrams, for the functions that take a model or a list of spans."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from structxl.analysis.influence.words import effect_from, side_from
from structxl.analysis.piecewise import Piecewise
from structxl.analysis.results import Results
from structxl.model.model import Floats
from structxl.working.plain import warning_rows
from structxl_udfs.arguments import NumberGrid

EffectName = Annotated[str, "moment, shear, axial, slope or deflection"]
SideName = Annotated[
    str | None, "At a jump: left (just before it) or right (just after). By default the larger in size"
]

# By the word that a user types, the attribute of MemberDiagrams.
EFFECTS = {"moment": "M", "shear": "V", "axial": "N", "slope": "slope", "deflection": "deflection"}
# A figure below this share of its neighbours is round-off, which a cell would show as 1.4E-14.
ROUND_OFF = 1e-12


def without_round_off(values: Any, noise: Any) -> Floats:
    return np.where(np.abs(values) <= noise, 0.0, values)


def force_noise(results: Results) -> tuple[float, float]:
    """The round-off in a force, and in a moment."""
    force = ROUND_OFF * results.force_scale
    return force, force * float(results.model.members.length.max())


def notes_on(results: Results, shows_movement: bool = False) -> list[list[str]]:
    """Rows for the foot of a table."""
    rows = warning_rows(results.warnings)
    if shows_movement and results.model.gives_coefficients(results.case):
        rows.append(["Stiffness is not given in full, so movements are coefficients of 1/EI or 1/EA."])
    return rows


@dataclass(frozen=True)
class Diagram:
    curve: Piecewise
    noise: float

    @classmethod
    def along(cls, results: Results, members: Iterable[str], effect: str, start: float = 0.0) -> "Diagram":
        """One effect over members placed end to end, the first of them at `start`."""
        key = EFFECTS[effect_from(effect, tuple(EFFECTS))]
        breaks, coefficients = [np.array([start])], []
        for member in members:
            part = getattr(results.member(member), key)
            breaks.append(breaks[-1][-1] + part.breaks[1:])
            coefficients.append(part.coefficients)
        curve = Piecewise(np.concatenate(breaks), np.concatenate(coefficients, axis=1))
        if key in ("N", "V", "M"):
            return cls(curve, force_noise(results)[key == "M"])
        powers = np.arange(len(curve.coefficients))[:, None]
        return cls(curve, ROUND_OFF * abs(curve.coefficients * np.diff(curve.breaks) ** powers).max())

    def at(self, positions: NumberGrid, side: str | None) -> Any:
        x = positions.values
        if chosen := side_from(side):
            values = self.curve(x, chosen)
        else:
            values = self.curve(x, "left")
            if len(self.curve.breaks) > 2:
                right = self.curve(x, "right")
                values = np.where(abs(right) > abs(values) + self.noise, right, values)
        return positions.shaped(without_round_off(values, self.noise).tolist())

    def extremes(self) -> list[float]:
        """The maximum, the minimum, then where each is."""
        most, least = self.curve.maximum(), self.curve.minimum()
        return [*without_round_off([most.value, least.value], self.noise), most.x, least.x]

    def sign_changes(self) -> list[list[float]] | str:
        places = self.curve.sign_changes(10 * self.noise)
        return [places] if places else "none"


def extremes_table(results: Results, effect: str, heading: str, starts: Iterable[float]) -> list[list[Any]]:
    """Each member's extremes, placed as if the member began at its entry in `starts`."""
    key = EFFECTS[effect_from(effect, tuple(EFFECTS))]
    rows = (
        [member, *Diagram.along(results, [member], key, start).extremes()]
        for member, start in zip(results.model.members.name, starts, strict=False)
    )
    return [
        [heading, f"{key}_max", f"{key}_min", "x of max", "x of min"],
        *rows,
        *notes_on(results, shows_movement=key in ("slope", "deflection")),
    ]
