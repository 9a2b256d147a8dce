"""Points for a chart that follows a model's tables."""

from typing import Annotated

from structxl.analysis.influence.words import effect_from
from structxl.errors import InputError
from structxl_udfs.charting.layout import EFFECTS
from structxl_udfs.declaration import Category, Example, worksheet_function
from structxl_udfs.examples import SIMPLE_BEAM
from structxl_udfs.models import (
    CaseName,
    CombinationsTable,
    LoadsTable,
    MembersTable,
    NodesTable,
    UnitsName,
    cached_model,
    cached_solve,
)


@worksheet_function(
    Category.RESULTS,
    Example((*SIMPLE_BEAM, "moment"), row_with=("45.00",), note="wL²/8"),
)
def CHART_POINTS(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    effect: Annotated[str, "loads, moment, shear, axial or deflection"],
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    height: Annotated[float, "The chart's height over its width, from 0.1 to 2. By default 0.5"] = 0.5,
) -> object:
    """750 rows of x, y and text that draw a structure, with its loads or a diagram, on a scatter chart whose
    axes run from 0 to 1 and from 0 to height. The function templates plot them.

    Rows 1 to 250 are the structure, 251 to 670 the diagram, 671 to 700 the nodes' names, and the rest the
    figures, largest first. Each line is unbroken, so draw the structure on top.
    """
    # Imported here, as the other functions have no use for the drawing code.
    from structxl_udfs.charting.table import chart_table

    effect = effect_from(effect, EFFECTS)
    if not 0.1 <= height <= 2:
        raise InputError(f"height is {height:g}. Give a share of the width, from 0.1 to 2.")
    model = cached_model(nodes, members, loads, combinations, units)
    results = None if effect == "loads" else cached_solve(model, case)
    return chart_table(model, results, model.case_name(case), effect, height)
