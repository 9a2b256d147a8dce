"""The arguments that describe a continuous beam by its spans, with no nodes table."""

from dataclasses import replace
from typing import Annotated

from structxl.errors import InputError
from structxl.model.continuous_beam import continuous_beam
from structxl.model.model import Model
from structxl.model.units import units_from
from structxl_udfs.arguments import Numbers, Words
from structxl_udfs.models import cached_build

Spans = Annotated[Numbers, "The length of each span, from the left"]
Supports = Annotated[
    Words | None,
    "A word for each span end: pin, roller, fixed, free or hinge. By default all are simple supports",
]
Stiffness = Annotated[
    Numbers | None,
    "EI, for all spans or one for each. By default 1, so that movements are coefficients of 1/EI",
]
Effect = Annotated[str, "moment, shear, reaction or deflection"]
Section = Annotated[float, "The distance from the left end to the section, or for a reaction, to the support"]
SectionSide = Annotated[str | None, "For a section on a support: just left or right of it"]


def beam_of(spans: Numbers, supports: Words | None, EI: Numbers | None, units: str | None = None) -> Model:
    """With no loads."""
    return cached_build(_unloaded_beam, list(spans), supports, stiffness_of(spans, EI), units)


def stiffness_of(spans: Numbers, EI: Numbers | None) -> list[float] | None:
    if EI and len(EI) == 1 < min(EI.filled.size, len(spans)):
        raise InputError(
            "EI: only the first span has one. Fill in every span's, or point at one cell for all."
        )
    return None if EI is None else list(EI)


def _unloaded_beam(spans: list[float], supports: Words, EI: list[float], units: str | None) -> Model:
    return replace(continuous_beam(spans, None, supports, EI), units=units_from(units))
