"""Classification, and the working for reactions and for a truss's bar forces."""

from typing import Annotated

from structxl.methods.classification import classification
from structxl.methods.joints import joints
from structxl.methods.reactions import reactions
from structxl.methods.sections import sections
from structxl_udfs.arguments import Words
from structxl_udfs.declaration import Category, Example, worksheet_function
from structxl_udfs.examples import SIMPLE_BEAM, TRIANGULAR_TRUSS, TWO_SPAN_BEAM
from structxl_udfs.models import (
    CaseName,
    CombinationsTable,
    FinalOnly,
    LoadsTable,
    MembersTable,
    NodesTable,
    UnitsName,
    cached_model,
    unloaded_model,
)


@worksheet_function(
    Category.STATICS,
    Example(TWO_SPAN_BEAM[:2], row_with=("Degree of indeterminacy", 2), note="5 reactions, 3 equations"),
)
def CLASSIFY(
    nodes: NodesTable,
    members: MembersTable,
    units: UnitsName = None,
    final_only: FinalOnly = False,
) -> object:
    """Whether a structure is stable, and its degree of indeterminacy, external and internal.

    It shows the count, then the true stability from rank. An unstable structure is not an error here: the
    result says which joints can move, and why.
    """
    return classification(unloaded_model(nodes, members, units)).to_rows(final_only=final_only)


@worksheet_function(Category.STATICS, Example(SIMPLE_BEAM, row_with=("Ry at A", 30), note="wL/2"))
def REACTIONS_WORKING(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    final_only: FinalOnly = False,
) -> object:
    """The working for a determinate structure's reactions, from its equations of equilibrium.

    It takes compound beams and three-hinged frames too, with one unknown to an equation where it can.
    """
    model = cached_model(nodes, members, loads, combinations, units)
    return reactions(model, case).to_rows(final_only=final_only)


@worksheet_function(
    Category.STATICS,
    Example(TRIANGULAR_TRUSS, row_with=("BD", -12.5, "Compression"), note="7.5 at D, over a sine of 0.6"),
)
def METHOD_OF_JOINTS(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    final_only: FinalOnly = False,
) -> object:
    """The working by the method of joints for every bar of a determinate truss. Tension is positive.

    It shows the reactions, the zero-force members, and ΣFx and ΣFy at each joint in turn.
    """
    model = cached_model(nodes, members, loads, combinations, units)
    return joints(model, case).to_rows(final_only=final_only)


@worksheet_function(
    Category.STATICS,
    Example(
        (*TRIANGULAR_TRUSS, None, None, None, "AC"),
        row_with=("AC", 10, "Tension"),
        note="(4.5 × 8 + 4 × 6)/6, by moments about B",
    ),
)
def METHOD_OF_SECTIONS(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    member: Annotated[
        Words | None, "The bars wanted. By default, a section through the most heavily loaded"
    ] = None,
    final_only: FinalOnly = False,
) -> object:
    """The working by the method of sections for chosen bars of a truss. Tension is positive.

    It finds the cuts, and shows each free body, the moment centre or direction, and the equation.
    """
    model = cached_model(nodes, members, loads, combinations, units)
    return sections(model, case, member=member).to_rows(final_only=final_only)
