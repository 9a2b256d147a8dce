"""The arguments that describe a train and the structure it crosses, shared by the moving-load functions."""

import math
from functools import lru_cache
from typing import Annotated, Any

from structxl.analysis.influence.extremes import Extremes, Peak
from structxl.analysis.influence.influence import Influence
from structxl.analysis.influence.train import Train
from structxl.analysis.influence.vehicles import train_from
from structxl.errors import InputError, suggestion
from structxl.model.cells import is_numeric
from structxl.model.model import Model
from structxl.model.units import units_from
from structxl.model.words import fold
from structxl_udfs.arguments import Numbers, Rows, Words

Axles = Annotated[
    Rows | None,
    "The axle loads, leading axle first; or a vehicle's name, such as HL-93 truck; or your own vehicle, in a "
    "range laid out as VEHICLE gives it",
]
Spacings = Annotated[Numbers | None, "The distance from each axle to the next. Leave it out for a vehicle"]
Travel = Annotated[str | None, "both (the default), left to right, or right to left"]
Lane = Annotated[float | None, "A load per length, placed on the adverse lengths only"]
Distributed = Annotated[
    Rows | None,
    "Loads that travel with the train, a row each: load per length, then the distances behind the leading "
    "axle at which it starts and ends. With no end, it never does",
]
Impact = Annotated[float | None, "The dynamic allowance, such as 0.33, on everything but the lane load"]
MaxSpacings = Annotated[
    Numbers | None, "If one spacing varies: the spacings again, with that one at its longest"
]
VehicleUnits = Annotated[str | None, "The units, such as kip-ft, to give a named vehicle in. By default kN-m"]
Bar = Annotated[str, "The bar whose force is wanted, tension positive"]
Chord = Annotated[Words | None, "Where the load travels: lower (the default), upper, or the joints' names"]

_LISTS = ("axles", "spacings", "max_spacings")
_SINGLES = ("spacing_step", "lane", "impact")
_LABELS = {
    spelling: label
    for label in (*_LISTS, *_SINGLES, "distributed", "units", "name")
    for spelling in (fold(label), fold(label).removesuffix("s"))
} | dict.fromkeys(("load", "loads", "axleload", "axleloads"), "axles")


def read_train(
    model: Model,
    axles: Rows | None,
    spacings: Numbers | None,
    travel: str | None,
    lane: float | None,
    distributed: Rows | None,
    impact: float | None,
    max_spacings: Numbers | None,
) -> Train:
    """In the model's units."""
    base, loads = _vehicle_or_loads(axles or Rows([[]]))
    return train_from(
        base,
        model,
        axles=loads,
        spacings=list(spacings or ()),
        travel=travel,
        lane=lane,
        distributed=None if distributed == [[0]] else _distributed_rows(distributed or []),
        impact=impact,
        max_spacings=max_spacings if any(max_spacings or ()) else None,
    )


def vehicle_rows(train: Train) -> list[list[Any]]:
    """A label, then its figures, for each thing that the vehicle has."""
    lists = _LISTS if train.slack else _LISTS[:2]
    return [
        ["name", train.name],
        ["units", str(train.units)],
        *([label, *getattr(train, label)] for label in lists if getattr(train, label)),
        *([label, getattr(train, label)] for label in _SINGLES if getattr(train, label)),
        *(["distributed", *filter(math.isfinite, load)] for load in train.distributed),
    ]


@lru_cache(32)
def influence_of(model: Model, *chord: str) -> Influence:
    return Influence(model, chord)


def extremes_row(found: Extremes) -> list[list[Any]]:
    places = [cell for peak in found for cell in (peak.position, peak.direction)]
    spacings = [peak.spacing for peak in found if peak.spacing is not None]
    return [[found.maximum.value, found.minimum.value, *places, *spacings]]


def peak_row(peak: Peak) -> list[list[Any]]:
    spacing = [] if peak.spacing is None else [peak.spacing]
    return [[peak.value, peak.section, peak.position, peak.direction, *spacing]]


def _vehicle_or_loads(rows: Rows) -> tuple[Train | str | None, list[Any]]:
    first = rows[0][0] if rows[0] else None
    if _is_word(first):
        if len(rows) == len(rows[0]) == 1:
            return first, []
        if _label(first):
            return _own_vehicle(rows), []
    if len(rows) > 1 and len(rows[0]) > 1:
        raise InputError(
            "axles: give one row or column of loads, or a vehicle whose rows or columns are labelled axles, "
            "spacings and so on."
        )
    return None, _without_gaps([cell for row in rows for cell in row], "axles")


def _own_vehicle(rows: Rows) -> Train:
    """Labels run down the first column, or across the first row."""
    first, *beside = rows[0]
    across = not beside or _label(beside[0]) or _is_word(beside[0]) and _label(first) not in ("name", "units")
    fields: dict[str, Any] = {"distributed": []}
    for typed, *cells in zip(*rows, strict=True) if across else rows:
        if typed is None and all(cell is None for cell in cells):
            continue
        label = _label(typed)
        if label is None:
            raise InputError(
                f"axles: a vehicle has no '{typed or ''}'. {suggestion(str(typed), _LABELS.values())}"
            )
        # A column of spacings may stand beside the axle behind each, and so start with a blank.
        values = _without_gaps(cells[label in _LISTS[1:] and cells[:1] == [None] :], label)
        if label == "distributed":
            fields[label] += [values] * bool(values)
        elif label in fields or label not in _LISTS and len(values) > 1:
            raise InputError(f"axles: the vehicle gives {label} more than once. Keep one.")
        elif values:
            fields[label] = values if label in _LISTS else values[0]
    if "units" in fields:
        fields["units"] = units_from(fields["units"])
    return Train(**fields)


def _is_word(cell: Any) -> bool:
    return isinstance(cell, str) and not is_numeric(cell)


def _label(cell: Any) -> str | None:
    return _LABELS.get(fold(cell)) if isinstance(cell, str) else None


def _distributed_rows(rows: list[list[Any]]) -> list[list[Any]]:
    if len(rows) > 1 and len(rows[0]) == 1:
        rows = [[cell for (cell,) in rows]]
    return [cells for row in rows if (cells := _without_gaps(row, "distributed"))]


def _without_gaps(cells: list[Any], name: str) -> list[Any]:
    filled = [cell for cell in cells if cell is not None]
    if cells[: len(filled)] != filled:
        raise InputError(
            f"{name}: cell {cells.index(None) + 1} is blank, but a later one is not. "
            "Fill it in or close the gap."
        )
    return filled
