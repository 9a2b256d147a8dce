"""Moment distribution and slope-deflection: from a model, or from three rows typed by hand."""

import math
from typing import Annotated

from structxl.errors import InputError
from structxl.methods.kinematics.frame import Modified
from structxl.methods.moment_distribution import moment_distribution
from structxl.methods.moment_distribution.cycles import Cycles
from structxl.methods.moment_distribution.typed_table import typed_table
from structxl.methods.slope_deflection import slope_deflection
from structxl_udfs.arguments import Line, NumberGrid, Words
from structxl_udfs.declaration import Category, Example, worksheet_function
from structxl_udfs.examples import TWO_SPAN_BEAM
from structxl_udfs.models import (
    CaseName,
    CombinationsTable,
    FinalOnly,
    LoadsTable,
    MembersTable,
    NodesTable,
    UnitsName,
    cached_model,
)


@worksheet_function(
    Category.INDETERMINATE, Example(([[0.8, 1.2]],), [[0.4, 0.6]], note="K/ΣK"), aliases=("DIST_FACTOR",)
)
def DF(
    stiffnesses: Annotated[NumberGrid, "The stiffness of each member at one joint, such as 4EI/L or 3EI/L"],
) -> object:
    """Distribution factors: each stiffness over their sum, in the shape of the range."""
    if min(stiffnesses) < 0:
        raise InputError(f"stiffnesses: {min(stiffnesses):g} is negative. Give 0 for an overhang, or more.")
    whole = math.fsum(stiffnesses)
    if not whole:
        raise InputError("stiffnesses: they are all 0, so nothing holds the joint. Give one above 0.")
    return stiffnesses.shaped(stiffness / whole for stiffness in stiffnesses)


@worksheet_function(
    Category.INDETERMINATE,
    Example(
        ([["AB", "BA", "BC", "CB"]], [[0, 0.4, 0.6, 0]], [[0, 0, -80, 80]]),
        row_with=("Final", 16, 32, -32, 104),
        note="B shares 80 as 32 and 48, and half of each is carried over",
    ),
)
def HARDY_CROSS(
    ends: Annotated[Words, "A label for each member end, near joint first: AB, BA, BC, CB, or N1-N2"],
    df: Annotated[Line, "The distribution factor of each end: 0 at a fixed support, 1 at a pinned end"],
    fem: Annotated[Line, "The fixed-end moment of each end, clockwise positive. A blank or a dash is 0"],
    cycles: Cycles = None,
    modified: Annotated[
        bool | None, "TRUE if the DFs use 3EI/L for members that end at a pin, FALSE if they use 4EI/L"
    ] = None,
) -> object:
    """The moment distribution table, without sway, from end labels, DFs and fixed-end moments.

    All joints are balanced at once. The table ends on a balance row, and its last row is the final moments.
    DFs are used as typed: where rounding leaves a joint slightly out of balance, its next balance takes that
    up. An overhang has DF 0, and its static moment as its FEM; its tip may be left out.

    With modified stiffness nothing is carried over to a pinned end. If `modified` is left out, that is
    assumed only where a loaded member's FEM at its pin is already 0, and the first cell then says so. With
    `modified` TRUE, the column for a pinned end or for an end beyond a line of symmetry may be left out.
    """
    return typed_table(ends, df, fem, cycles, modified)


@worksheet_function(
    Category.INDETERMINATE,
    Example(TWO_SPAN_BEAM, row_with=("Total", -42.965, 101.57, -101.57, 0), note="by slope-deflection"),
)
def MOMENT_DIST(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    modified: Modified = False,
    cycles: Cycles = None,
    final_only: FinalOnly = False,
) -> object:
    """The whole working of a beam or frame by moment distribution, with a stage for each sway."""
    model = cached_model(nodes, members, loads, combinations, units)
    return moment_distribution(model, case, modified=modified, cycles=cycles).to_rows(final_only=final_only)


@worksheet_function(
    Category.INDETERMINATE,
    Example(TWO_SPAN_BEAM, row_with=("M BA (kN·m)", 101.57), note="by moment distribution"),
)
def SLOPE_DEFLECTION(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    modified: Modified = False,
    final_only: FinalOnly = False,
) -> object:
    """The whole working of a beam or frame by the slope-deflection equations, with any sway."""
    model = cached_model(nodes, members, loads, combinations, units)
    return slope_deflection(model, case, modified=modified).to_rows(final_only=final_only)
