"""Slopes and deflections from the elastic curve, and the check against a limit."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated

from structxl.methods.conjugate_beam import conjugate_beam
from structxl.methods.deflection_limit import deflection_limit
from structxl.methods.double_integration import double_integration
from structxl.methods.moment_area import moment_area
from structxl.working import Working
from structxl.working.quantities import FORCE, MOMENT
from structxl_udfs.arguments import Words
from structxl_udfs.declaration import Category, Example, WorksheetFunction, worksheet_function
from structxl_udfs.examples import SIMPLE_BEAM
from structxl_udfs.models import (
    CaseName,
    CombinationsTable,
    Distances,
    FinalOnly,
    LoadsTable,
    MembersTable,
    NodesTable,
    UnitsName,
    cached_model,
)


def _rows(working: Working, final_only: bool) -> object:
    """The final figures leave out the forces that were found on the way."""
    wanted = tuple(answer for answer in working.answers if answer.unit not in (FORCE, MOMENT))
    return replace(working, answers=wanted).to_rows(final_only=final_only)


def _curve_function(method: Callable[..., Working], description: str) -> WorksheetFunction:
    """The three methods take the same arguments and give the same answers."""

    def body(
        nodes: NodesTable,
        members: MembersTable,
        loads: LoadsTable,
        case: CaseName = None,
        combinations: CombinationsTable = None,
        units: UnitsName = None,
        joint: Annotated[str | None, "One joint. By default, every joint and the greatest deflection"] = None,
        member: Annotated[
            Words | None, "Members, for their greatest deflection or for places on them"
        ] = None,
        at: Distances = None,
        final_only: FinalOnly = False,
    ) -> object:
        model = cached_model(nodes, members, loads, combinations, units)
        return _rows(method(model, case, joint=joint, member=member, at=list(at or ())), final_only)

    body.__doc__ = description
    example = Example(SIMPLE_BEAM, row_with=("Greatest deflection, downwards", 0.0084375), note="5wL⁴/384EI")
    return WorksheetFunction(body, method.__name__.upper(), Category.DEFLECTION, example)


DOUBLE_INTEGRATION = _curve_function(
    double_integration,
    """The working by double integration for the slopes and deflections of a beam or frame.

    It shows M(x), EIθ(x) and EIv(x) by segment, the conditions, the constants, and the greatest deflection
    with its place. Redundants are found from the same conditions.
    """,
)
MOMENT_AREA = _curve_function(
    moment_area,
    """The working by the moment-area theorems for the slopes and deflections of a beam.

    It shows the M/EI diagram by parts with their areas and centroids, then the tangential deviations. The
    beam may be stepped, overhanging, hinged or indeterminate.
    """,
)
CONJUGATE_BEAM = _curve_function(
    conjugate_beam,
    """The working by the conjugate beam for the slopes and deflections of a beam.

    It shows the change of supports, the M/EI loading and the conjugate reactions, then the conjugate shear
    and moment, which are the real slope and deflection.
    """,
)


@worksheet_function(
    Category.DESIGN,
    Example(
        (*SIMPLE_BEAM, 360),
        row_with=("A-B, between supports", 6, 0.0084375, 0.016667, 0.50625),
        note="5wL⁴/384EI against L/360",
    ),
)
def DEFLECTION_LIMIT(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    limit: Annotated[float, "n in the limit span/n, such as 360"],
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    member: Annotated[Words | None, "Check only the spans that hold these members"] = None,
    final_only: FinalOnly = False,
) -> object:
    """The check of each span's greatest deflection against span/n, and the I needed to meet it.

    Deflection is measured from the line between a span's supports. A cantilever's span is its own length.
    With I left blank there is no verdict, only the I needed; with E blank too, the EI needed.
    """
    model = cached_model(nodes, members, loads, combinations, units)
    return _rows(deflection_limit(model, case, limit=limit, member=member), final_only)
