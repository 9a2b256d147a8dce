"""The force method's working."""

from typing import Annotated

from structxl.methods.force_method import force_method
from structxl_udfs.arguments import Words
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
    Category.INDETERMINATE,
    Example(TWO_SPAN_BEAM, row_with=("X₁ = Ry at B", 146.23), note="by slope-deflection"),
)
def FORCE_METHOD(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    redundant: Annotated[
        Words | None, "The redundants, such as Ry at B, M BA or N AC. By default a sound set is chosen"
    ] = None,
    final_only: FinalOnly = False,
) -> object:
    """The working by the force method for an indeterminate beam, frame or truss.

    It shows the primary and unit cases, the gaps, the flexibility matrix, and the final forces.
    """
    model = cached_model(nodes, members, loads, combinations, units)
    return force_method(model, case, redundant=redundant).to_rows(final_only=final_only)
