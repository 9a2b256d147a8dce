"""Units of the figures in a working, and how many decimals each deserves.

A unit is a template such as "{F}·{L}", filled in from the model. Any other product may be written likewise.
"""

import math
from dataclasses import dataclass

from structxl.model.model import Model

RATIO = ""
COUNT = "{count}"  # a whole number
LENGTH = "{L}"
AREA = "{L}²"
SECOND_MOMENT = "{L}⁴"
FORCE = "{F}"
MOMENT = "{F}·{L}"
INTENSITY = "{F}/{L}"
MODULUS = "{F}/{L}²"
RIGIDITY = "{F}·{L}²"
EI_DEFLECTION = "{F}·{L}³"
AXIAL_RIGIDITY = "{F!s}"  # reads as FORCE, but is a kind apart, lest EA set the decimals of the forces
LOAD_GRADIENT = "{F!s}/{L}²"  # likewise, lest it be taken for round-off beside E
ROTATIONAL_STIFFNESS = "{F}·{L}/rad"
DISPLACEMENT = "{displacement}"
ROTATION = "{rotation}"

_SIGNIFICANT = 4
_MOST_DECIMALS, _MOST_DECIMALS_IN_TEXT = 7, 15  # LibreOffice's FIXED takes no more


@dataclass(frozen=True)
class UnitLabels:
    force: str = ""
    length: str = ""
    # "EI", "EA" or "E" when displacements are coefficients of its reciprocal.
    relative_to: str = ""

    @classmethod
    def of(cls, model: Model) -> "UnitLabels":
        members = model.members
        symbol, section = ("A", members.A) if model.is_truss else ("I", members.I[~members.is_truss])
        relative_to = "E" * bool((members.E == 1).all()) + symbol * bool((section == 1).any())
        if model.has_relative_stiffness:
            return cls(model.units.force, model.units.length, relative_to or "A")
        return cls(model.units.force, model.units.length)

    @classmethod
    def for_case(cls, model: Model, case: str | None) -> "UnitLabels":
        return cls.of(model) if model.gives_coefficients(case) else cls(model.units.force, model.units.length)

    def label(self, unit: str) -> str:
        if not self.force:
            return ""
        coefficient = f"×1/{self.relative_to}" if self.relative_to else ""
        return unit.format(
            F=self.force,
            L=self.length,
            count="",
            displacement=coefficient or self.length,
            rotation=coefficient or "rad",
        )

    def heading(self, name: str, unit: str) -> str:
        label = self.label(unit)
        return f"{name} ({label})" if label else name


def decimals_for(largest: float, unit: str = RATIO) -> int | None:
    """Decimals for a group of figures whose greatest size is `largest`. None calls for an exponent."""
    if unit == COUNT:
        return 0
    if largest == 0:
        return 2
    digits = math.floor(math.log10(largest * (1 + 1e-9))) + 1
    if digits > 7 or _SIGNIFICANT - digits > _MOST_DECIMALS:
        return None
    return 0 if digits > 5 else 1 if digits > 4 else max(2, _SIGNIFICANT - digits)


def decimals_in_text(size: float) -> int:
    """For a figure in a written equation, which can have no exponent."""
    decimals = decimals_for(size)
    if decimals is None:
        return 0 if size > 1 else min(_SIGNIFICANT - 1 - math.floor(math.log10(size)), _MOST_DECIMALS_IN_TEXT)
    return decimals


def format_number(value: float, decimals: int | None) -> str:
    if decimals is None:
        return f"{value:.3e}" if value else "0"
    return f"{round(value, decimals) + 0.0:.{decimals}f}"
