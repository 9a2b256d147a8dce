"""N, V, M, slope and deflection along a member, with their extremes."""

from itertools import repeat
from typing import Annotated

from structxl_udfs.arguments import NumberGrid
from structxl_udfs.declaration import Category, Example, worksheet_function
from structxl_udfs.diagrams import Diagram, EffectName, SideName, extremes_table
from structxl_udfs.examples import SIMPLE_BEAM, TRIANGULAR_TRUSS, TWO_SPAN_BEAM
from structxl_udfs.models import (
    CaseName,
    CombinationsTable,
    LoadsTable,
    MemberName,
    MembersTable,
    NodesTable,
    UnitsName,
    solved,
)

Positions = Annotated[NumberGrid, "Distances from the member's start: one cell or a range"]


@worksheet_function(
    Category.RESULTS, Example((*TRIANGULAR_TRUSS, "AB", 5), -7.5, note="by the method of joints")
)
def AXIAL_AT(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    member: MemberName,
    positions: Positions,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    side: SideName = None,
) -> object:
    """The axial force at points along a member, tension positive, in the shape of positions."""
    results = solved(nodes, members, loads, case, combinations, units)
    return Diagram.along(results, [member], "axial").at(positions, side)


@worksheet_function(
    Category.RESULTS, Example((*SIMPLE_BEAM, "AB", [0, 1.5, 6]), [30, 15, -30], note="w(L/2 - x)")
)
def SHEAR_AT(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    member: MemberName,
    positions: Positions,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    side: SideName = None,
) -> object:
    """The shear V = dM/dx at points along a member, in the shape of positions."""
    results = solved(nodes, members, loads, case, combinations, units)
    return Diagram.along(results, [member], "shear").at(positions, side)


@worksheet_function(
    Category.RESULTS, Example((*SIMPLE_BEAM, "AB", [1.5, 3]), [33.75, 45], note="wx(L - x)/2")
)
def MOMENT_AT(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    member: MemberName,
    positions: Positions,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    side: SideName = None,
) -> object:
    """The bending moment at points along a member, in the shape of positions. Positive is tension on the
    right-hand face, walking from start to end: sagging, for a beam drawn left to right."""
    results = solved(nodes, members, loads, case, combinations, units)
    return Diagram.along(results, [member], "moment").at(positions, side)


@worksheet_function(Category.RESULTS, Example((*SIMPLE_BEAM, "AB", [0, 3]), [0.0045, 0], note="wL³/24EI"))
def SLOPE_AT(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    member: MemberName,
    positions: Positions,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """The slope at points along a member, clockwise in radians, in the shape of positions."""
    results = solved(nodes, members, loads, case, combinations, units)
    return Diagram.along(results, [member], "slope").at(positions, None)


@worksheet_function(Category.RESULTS, Example((*SIMPLE_BEAM, "AB", 3), 0.0084375, note="5wL⁴/384EI"))
def DEFLECTION_AT(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    member: MemberName,
    positions: Positions,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """The deflection at points along a member, in the shape of positions. Positive is towards the
    right-hand face: down, for a beam drawn left to right. It includes the movement of the ends."""
    results = solved(nodes, members, loads, case, combinations, units)
    return Diagram.along(results, [member], "deflection").at(positions, None)


@worksheet_function(
    Category.RESULTS, Example((*SIMPLE_BEAM, "AB", "moment"), [[45, 0, 3, 0]], note="wL²/8 at mid-span")
)
def MEMBER_EXTREMES(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    member: MemberName,
    effect: EffectName,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """One row: the exact maximum and minimum along a member, then the distance of each from its start."""
    results = solved(nodes, members, loads, case, combinations, units)
    return [Diagram.along(results, [member], effect).extremes()]


@worksheet_function(
    Category.RESULTS,
    Example(
        (*TWO_SPAN_BEAM, "moment"),
        row_with=("BC", 76.979, -101.57, 4.2255, 0),
        note="R²/2w at R/w from C, with R = 55.49",
    ),
)
def EXTREMES(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    effect: EffectName,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """A table of the exact maximum and minimum on every member, with their distances from its start.

    Any warnings follow the table.
    """
    results = solved(nodes, members, loads, case, combinations, units)
    return extremes_table(results, effect, "Member", repeat(0.0))


@worksheet_function(
    Category.RESULTS, Example((*TWO_SPAN_BEAM, "BC"), [[1.451]], note="2R/w from C, with R = 55.49")
)
def CONTRAFLEXURE(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    member: MemberName,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """One row: the distances from a member's start at which its moment changes sign, or "none"."""
    results = solved(nodes, members, loads, case, combinations, units)
    return Diagram.along(results, [member], "moment").sign_changes()
