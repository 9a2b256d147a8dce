"""Standard vehicles by name. The figures are from secondary sources: check them against the standard."""

import re
from collections.abc import Sized
from dataclasses import replace
from typing import Any

import numpy as np

from structxl.analysis.influence.train import Train
from structxl.errors import InputError, suggestion
from structxl.model.model import Model, Units
from structxl.model.units import units_from
from structxl.model.words import fold

_METRIC, _US = Units("kN", "m", stated=True), Units("kip", "ft", stated=True)
_US_LENGTHS = ("in", "ft", "yd")
_LONGEST_MEMBER = 400  # in metres: no girder spans so far


def _hl93(truck: Train, tandem: Train, lane: float) -> dict[str, Train]:
    return {
        "HL-93 truck": truck,
        "HL-93 tandem": tandem,
        "HL-93 lane": Train(lane=lane, units=truck.units),
        "HL-93 truck + lane": replace(truck, lane=lane),
        "HL-93 tandem + lane": replace(tandem, lane=lane),
    }


def _hb(units: float) -> Train:
    return Train([10 * units] * 4, [1.8, 6, 1.8], max_spacings=[1.8, 26, 1.8], spacing_step=5, units=_METRIC)


def _cooper(rating: float) -> Train:
    engine = [rating * share / 80 for share in (40, 80, 80, 80, 80, 52, 52, 52, 52)]
    gaps = [8, 5, 5, 5, 9, 5, 6, 5]
    spacings = [*gaps, 8, *gaps]
    return Train(2 * engine, spacings, distributed=[(rating / 10, sum(spacings) + 5)], units=_US)


# HL-93 has two sets of figures, each rounded, so neither is converted from the other.
_US_VEHICLES = _hl93(
    Train([8, 32, 32], [14, 14], max_spacings=[14, 30], units=_US), Train([25, 25], [4], units=_US), 0.64
)
_METRIC_VEHICLES = {
    **_hl93(
        Train([35, 145, 145], [4.3, 4.3], max_spacings=[4.3, 9.0], units=_METRIC),
        Train([110, 110], [1.2], units=_METRIC),
        9.3,
    ),
    "LM1": Train([300, 300], [1.2], lane=9 * 3, units=_METRIC),
    "LM1 tandem": Train([300, 300], [1.2], units=_METRIC),
}
_RATED = {"hb": ("HB {:g}", _hb), "coopere": ("Cooper E{:g}", _cooper)}
NAMES = (*_METRIC_VEHICLES, "HB 30", "HB 45", "Cooper E80")


def vehicle(
    name: str, units: str | Units | None = None, *, impact: float = 0.0, travel: str = "both"
) -> Train:
    """A standard vehicle in `units`, such as kip-ft; with none stated, in kN and m (Cooper: kip and ft).

    HB takes any number of units, and Cooper any rating. No dynamic allowance is added unless asked for.
    """
    wanted = units_from(units)
    known = {**_METRIC_VEHICLES, **(_US_VEHICLES if wanted.length in _US_LENGTHS else {})}
    found = {_key(title): (title, train) for title, train in known.items()}.get(_key(name))
    if rated := re.fullmatch(r"(hb|coopere)(\d{1,3}(?:\.\d+)?)", re.sub(r"[\s_-]", "", name.lower())):
        title, build = _RATED[rated[1]]
        found = title.format(float(rated[2])), build(float(rated[2]))
    if found is None:
        raise InputError(f"vehicle: there is none called '{name}'. {suggestion(name, NAMES)}")
    title, train = found
    return replace(train.in_units(wanted), name=title, impact=impact, travel=travel)


def train_from(base: Train | str | None, model: Model, **given: Any) -> Train:
    """A vehicle in the model's units, with whatever fields of a Train are `given` in place of its own.

    A zero counts as not given, since that is what LibreOffice passes for a blank cell.
    """
    given = {name: value for name, value in given.items() if _is_given(value)}
    if base is None:
        return Train(**given)
    if "axles" in given or np.any(given.pop("spacings", 0)):
        raise InputError("vehicle: it has its own axles and spacings. Leave them out, or leave it out.")
    train = vehicle(base, model.units) if isinstance(base, str) else base.in_units(model.units)
    if train.units is not None and not model.units.stated:
        _check_may_be_metres(train, model)
    return replace(train, **given)


def _check_may_be_metres(train: Train, model: Model) -> None:
    """A structure whose units are not stated is taken to be in kN and m, unless there is cause for doubt."""
    longest = model.members.length.max()
    if train.units != _METRIC or longest > _LONGEST_MEMBER:
        doubt = "its spans may be in metres" if longest <= _LONGEST_MEMBER else f"a span is {longest:g} long"
        raise InputError(
            f"vehicle: {train.name or 'it'} is in {train.units}, but the structure's units are not stated, "
            f"and {doubt}. State them, such as kN-m, N-mm or kip-ft, to have it converted."
        )


def _is_given(value: Any) -> bool:
    return len(value) > 0 if isinstance(value, Sized) else value not in (None, 0)


def _key(name: str) -> str:
    return re.sub(r"^eurocode|\+|and|with", "", fold(name))
