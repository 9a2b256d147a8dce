"""Movements by virtual work: one figure, a truss's table, or the whole working."""

from dataclasses import replace
from typing import Annotated, Any

from structxl.errors import InputError, NotApplicable, name_list
from structxl.methods.virtual_work import virtual_work
from structxl.methods.virtual_work.choice import check_joint_can_move, direction_named
from structxl.model.model import Model
from structxl.model.vocabulary import GLOBAL_COMPONENTS
from structxl.working import Working
from structxl.working.content import Table
from structxl.working.plain import headings, warning_rows
from structxl_udfs.arguments import Words
from structxl_udfs.declaration import Category, Example, worksheet_function
from structxl_udfs.examples import SIMPLE_BEAM, TRIANGULAR_TRUSS
from structxl_udfs.models import (
    CaseName,
    CombinationsTable,
    Distances,
    FinalOnly,
    JointName,
    LoadsTable,
    MembersTable,
    NodesTable,
    UnitsName,
    cached_model,
    cached_solve,
)

PositiveDirection = Annotated[str, "The direction that counts as positive: down, up, left or right"]

_NOT_TRUSS_BARS = (
    "members: this function is for truss bars, which {} are not. Set their type to truss, or use "
    "VIRTUAL_WORK for a beam or frame."
)


@worksheet_function(
    Category.DEFLECTION, Example((*TRIANGULAR_TRUSS, "C", "down"), 0.0095, note="Σ nNL/EA by hand")
)
def TRUSS_DISP(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    joint: JointName,
    direction: PositiveDirection,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """The movement of a truss joint by virtual work, positive along the direction given.

    The truss may be indeterminate, and may carry temperature, misfit and settlement. One that is too large
    to work by hand is solved by the stiffness method, which gives the same figure.
    """
    model = cached_model(nodes, members, loads, combinations, units)
    node, way = model.node_index(joint), direction_named(direction)
    if way is None:
        raise InputError(f"direction: '{direction}' is not a direction. Write down, up, left or right.")
    if not model.members.is_truss.any() and "I" in model.defaulted and model.rigidly_joined.any():
        raise InputError(_NOT_TRUSS_BARS.format(name_list(model.members.name)))
    check_joint_can_move(model, node, way)
    try:
        working = _checked(model, case, joint, direction)
    except NotApplicable:
        parts = GLOBAL_COMPONENTS[way]
        return cached_solve(model, case).displacements[node, parts != 0] @ parts[parts != 0]
    _, movement = _work_rows(working)[-1]
    return movement


@worksheet_function(
    Category.DEFLECTION,
    Example(
        (*TRIANGULAR_TRUSS, "C", "down"),
        row_with=("BD", 10, 2e-4, 200e6, -12.5, -0.8333, 0.002604),
        note="N and n by the method of joints",
    ),
)
def TRUSS_DISP_TABLE(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    joint: JointName,
    direction: PositiveDirection,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """The virtual work table behind TRUSS_DISP: member, L, A, E, N, n, nNL/EA and the sum.

    Temperature and misfit add columns; springs and settlements add a table each. The movement comes last,
    then any warnings. In an indeterminate truss N is the final force, and n is on a released truss.
    """
    model = cached_model(nodes, members, loads, combinations, units)
    if not model.is_truss:
        frames = name_list(
            name for name, bar in zip(model.members.name, model.members.is_truss, strict=True) if not bar
        )
        raise InputError(_NOT_TRUSS_BARS.format(frames))
    working = _checked(model, case, joint, direction)
    return [*_work_rows(working), *warning_rows(working.warnings)]


@worksheet_function(
    Category.DEFLECTION,
    Example(
        (*SIMPLE_BEAM, None, None, None, None, "down", "AB", 3),
        row_with=("Δ, positive downwards", 0.0084375),
        note="5wL⁴/384EI",
    ),
)
def VIRTUAL_WORK(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    joint: Annotated[
        str | None, "The joint whose movement is wanted. By default, whatever moves most"
    ] = None,
    direction: Annotated[str | None, "The positive direction: down, up, left, right, cw or ccw"] = None,
    member: Annotated[Words | None, "A member, for a place along it or for its end at a hinge"] = None,
    at: Distances = None,
    final_only: FinalOnly = False,
) -> object:
    """The working by virtual work for a movement or rotation of any beam, frame or truss.

    It shows the real and virtual forces, then M(x), m(x) and ∫Mm/EI for each segment and nNL/EA for each
    member with an area. An indeterminate structure is first solved by the force method.
    """
    model = cached_model(nodes, members, loads, combinations, units)
    working = virtual_work(model, case, joint=joint, direction=direction, member=member, at=list(at or ()))
    asked_for = tuple(each for each in working.answers if each.name.startswith(("movements.", "places.")))
    return replace(working, answers=asked_for).to_rows(final_only=final_only)


def _checked(model: Model, case: str | None, joint: str, direction: str) -> Working:
    """A figure shown without its checks must have passed them."""
    working = virtual_work(model, case, joint=joint, direction=direction)
    if not all(working.checks.values()):
        raise NotApplicable(
            "The structure is too near to being a mechanism for the hand working to keep its accuracy. "
            "Use DISPLACEMENT."
        )
    return working


def _work_rows(working: Working) -> list[list[Any]]:
    """The tables that sum the work, ending with the movement."""
    *_, sum_of_work, _checks = working.steps
    rows: list[list[Any]] = []
    for table in sum_of_work.items:
        if isinstance(table, Table):
            rows += [headings(working, table)] * table.has_headings
            rows += [
                [working.figures.value(table, row, k) for k in range(len(row.cells))] for row in table.rows
            ]
    return rows
