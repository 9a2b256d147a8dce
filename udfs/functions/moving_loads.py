"""The exact extremes under a train of axles."""

from typing import Annotated

from structxl.analysis.influence.vehicles import vehicle
from structxl.analysis.influence.words import BEAM_EFFECTS, effect_from
from structxl_udfs.arguments import NumberGrid
from structxl_udfs.beams import (
    Effect,
    Section,
    SectionSide,
    Spans,
    Stiffness,
    Supports,
    beam_of,
)
from structxl_udfs.declaration import Category, Example, worksheet_function
from structxl_udfs.examples import TRIANGULAR_TRUSS
from structxl_udfs.models import (
    MembersTable,
    NodesTable,
    unloaded_model,
)
from structxl_udfs.trains import (
    Axles,
    Bar,
    Chord,
    Distributed,
    Impact,
    Lane,
    MaxSpacings,
    Spacings,
    Travel,
    VehicleUnits,
    extremes_row,
    influence_of,
    peak_row,
    read_train,
    vehicle_rows,
)


@worksheet_function(
    Category.INFLUENCE,
    Example(
        (15, "shear", 5, [8, 5], 3),
        [[23 / 3, -10 / 3, 5, "right to left", 5, "left to right"]],
        note="8 × 10/15 + 5 × 7/15",
    ),
)
def MOVING_MAX(
    spans: Spans,
    effect: Effect,
    section: Section,
    axles: Axles,
    spacings: Spacings = None,
    supports: Supports = None,
    EI: Stiffness = None,
    travel: Travel = None,
    lane: Lane = None,
    distributed: Distributed = None,
    impact: Impact = None,
    max_spacings: MaxSpacings = None,
    units: VehicleUnits = None,
    side: SectionSide = None,
) -> object:
    """One row: the maximum and minimum effect of a train, then the leading axle's position and the
    direction of travel for the maximum, and for the minimum.

    If a spacing varies, its length for each follows. A section on a support takes the worse side.
    """
    model = beam_of(spans, supports, EI, units)
    train = read_train(model, axles, spacings, travel, lane, distributed, impact, max_spacings)
    return extremes_row(influence_of(model).extremes(train, effect_from(effect, BEAM_EFFECTS), section, side))


@worksheet_function(
    Category.INFLUENCE,
    Example((9, [8, 6, 4], [3, 1.5]), [[26, 5, 2, "right to left"]], note="by the centre-line rule"),
)
def ABS_MAX_MOMENT(
    spans: Spans,
    axles: Axles,
    spacings: Spacings = None,
    supports: Supports = None,
    EI: Stiffness = None,
    travel: Travel = None,
    lane: Lane = None,
    distributed: Distributed = None,
    impact: Impact = None,
    max_spacings: MaxSpacings = None,
    units: VehicleUnits = None,
) -> object:
    """One row: the greatest sagging moment anywhere under a train, its section, the leading axle's
    position and the direction of travel.

    If a spacing varies, its length follows.
    """
    model = beam_of(spans, supports, EI, units)
    train = read_train(model, axles, spacings, travel, lane, distributed, impact, max_spacings)
    return peak_row(influence_of(model).max_moment(train))


@worksheet_function(
    Category.INFLUENCE, Example((15, [8, 5], 3), [[12, 0, 0, "right to left"]], note="8 + 5 × 12/15")
)
def ABS_MAX_SHEAR(
    spans: Spans,
    axles: Axles,
    spacings: Spacings = None,
    supports: Supports = None,
    EI: Stiffness = None,
    travel: Travel = None,
    lane: Lane = None,
    distributed: Distributed = None,
    impact: Impact = None,
    max_spacings: MaxSpacings = None,
    units: VehicleUnits = None,
) -> object:
    """One row: the shear that is largest in size anywhere under a train, with its sign; its section; the
    leading axle's position and the direction of travel.

    If a spacing varies, its length follows.
    """
    model = beam_of(spans, supports, EI, units)
    train = read_train(model, axles, spacings, travel, lane, distributed, impact, max_spacings)
    return peak_row(influence_of(model).absolute(train, "shear").largest)


@worksheet_function(
    Category.DESIGN,
    Example(
        (10, "moment", [2, 5], 100), [["x", "Maximum", "Minimum"], [2, 160, 0], [5, 250, 0]], note="Pab/L"
    ),
)
def MOVING_ENVELOPE(
    spans: Spans,
    effect: Effect,
    sections: Annotated[NumberGrid, "Distances from the left end; for reactions, those of supports"],
    axles: Axles,
    spacings: Spacings = None,
    supports: Supports = None,
    EI: Stiffness = None,
    travel: Travel = None,
    lane: Lane = None,
    distributed: Distributed = None,
    impact: Impact = None,
    max_spacings: MaxSpacings = None,
    units: VehicleUnits = None,
) -> object:
    """A table of the maximum and minimum effect of a train at each section."""
    model = beam_of(spans, supports, EI, units)
    train = read_train(model, axles, spacings, travel, lane, distributed, impact, max_spacings)
    found = influence_of(model).envelope(train, effect_from(effect, BEAM_EFFECTS), sections)
    rows = ([x, most.value, least.value] for x, (most, least) in zip(sections, found, strict=True))
    return [["x", "Maximum", "Minimum"], *rows]


@worksheet_function(
    Category.INFLUENCE,
    Example((*TRIANGULAR_TRUSS[:2], "AC", [30, 12], 4), row_with=(24, 0, 8), note="30 × 2/3 + 12 × 1/3"),
)
def TRUSS_MOVING_MAX(
    nodes: NodesTable,
    members: MembersTable,
    member: Bar,
    axles: Axles,
    spacings: Spacings = None,
    chord: Chord = None,
    travel: Travel = None,
    lane: Lane = None,
    distributed: Distributed = None,
    impact: Impact = None,
    max_spacings: MaxSpacings = None,
    units: VehicleUnits = None,
) -> object:
    """One row, as MOVING_MAX gives it, for the force in a truss bar."""
    model = unloaded_model(nodes, members, units)
    train = read_train(model, axles, spacings, travel, lane, distributed, impact, max_spacings)
    return extremes_row(influence_of(model, *chord or ()).extremes(train, "axial", member))


@worksheet_function(Category.INFLUENCE, Example(("HL-93 truck", "kip-ft"), row_with=("axles", 8, 32, 32)))
def VEHICLE(
    title: Annotated[
        str,
        "HL-93 truck, HL-93 tandem (either with + lane), HL-93 lane, LM1, LM1 tandem, HB 45 or Cooper E80",
    ],
    units: VehicleUnits = None,
) -> object:
    """A standard vehicle's figures, a row for each label. Lay out your own vehicle in the same way.

    The figures are from secondary sources: check them against the standard.
    """
    return vehicle_rows(vehicle(title, units))
