"""The hand working behind the moving-load and pattern-load functions."""

from typing import Annotated

from structxl.analysis.influence.words import BEAM_EFFECTS, effect_from
from structxl.methods.influence_line.working import Request, work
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
    FinalOnly,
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
    read_train,
)


@worksheet_function(
    Category.INFLUENCE,
    Example(
        (15, "moment", 5, [8, 5], 3, None, None, "left to right", None, [5, 0, 3]),
        row_with=("Maximum moment at the section (kN·m)", 79.7111),
        note="the peak lies between two trials",
    ),
)
def MOVING_WORKING(
    spans: Spans,
    effect: Effect,
    section: Section,
    axles: Axles = None,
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
    final_only: FinalOnly = False,
) -> object:
    """The working for MOVING_MAX: the influence line, its areas, and the table of trial positions.

    With no train, it is the working for the line alone.
    """
    model = beam_of(spans, supports, EI, units)
    train = (
        read_train(model, axles, spacings, travel, lane, distributed, impact, max_spacings)
        if axles or spacings or lane or distributed
        else None
    )
    request = Request(effect_from(effect, BEAM_EFFECTS), section, side=side, train=train)
    return work(model, request).to_rows(final_only=final_only)


@worksheet_function(
    Category.INFLUENCE,
    Example((9, [8, 6, 4], [3, 1.5]), row_with=("Absolute maximum moment", 26), note="under the second axle"),
)
def ABS_MAX_WORKING(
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
    effect: Annotated[str, "moment (the default) or shear"] = "moment",
    final_only: FinalOnly = False,
) -> object:
    """The working for ABS_MAX_MOMENT or ABS_MAX_SHEAR, with the centre-line rule on a simple span, and
    then the train's envelopes."""
    model = beam_of(spans, supports, EI, units)
    train = read_train(model, axles, spacings, travel, lane, distributed, impact, max_spacings)
    request = Request(effect_from(effect, ("moment", "shear")), train=train)
    return work(model, request).to_rows(final_only=final_only)


@worksheet_function(
    Category.INFLUENCE,
    Example(
        (*TRIANGULAR_TRUSS[:2], "AC", [30, 12], 4),
        row_with=("Maximum force in AC (kN)", 24),
        note="30 × 2/3 + 12 × 1/3",
    ),
)
def TRUSS_MOVING_WORKING(
    nodes: NodesTable,
    members: MembersTable,
    member: Bar,
    axles: Axles = None,
    spacings: Spacings = None,
    chord: Chord = None,
    travel: Travel = None,
    lane: Lane = None,
    distributed: Distributed = None,
    impact: Impact = None,
    max_spacings: MaxSpacings = None,
    units: VehicleUnits = None,
    final_only: FinalOnly = False,
) -> object:
    """The working for TRUSS_MOVING_MAX. With no train, it is the working for the bar's influence line."""
    model = unloaded_model(nodes, members, units)
    train = (
        read_train(model, axles, spacings, travel, lane, distributed, impact, max_spacings)
        if axles or spacings or lane or distributed
        else None
    )
    request = Request("axial", member=member, chord=chord, train=train)
    return work(model, request).to_rows(final_only=final_only)


@worksheet_function(
    Category.DESIGN,
    Example(
        ([6, 6, 6], "moment", 6, 10, 20), row_with=("Minimum moment at B", -120), note="-gL²/10 - 7qL²/60"
    ),
)
def PATTERN_WORKING(
    spans: Spans,
    effect: Effect,
    section: Section,
    dead: Annotated[float, "A load per length on every span"],
    live: Annotated[float, "A load per length on whichever whole spans are adverse"],
    supports: Supports = None,
    EI: Stiffness = None,
    side: SectionSide = None,
    final_only: FinalOnly = False,
) -> object:
    """The working for uniform pattern load at one section: the influence line's area, span by span."""
    request = Request(effect_from(effect, BEAM_EFFECTS), section, side=side, dead=dead, live=live)
    return work(beam_of(spans, supports, EI), request).to_rows(final_only=final_only)
