"""Reactions, end forces and displacements: a whole table, or one figure."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Annotated, Any

import numpy as np

from structxl.analysis.influence.words import pick
from structxl.analysis.results import DISPLACEMENT_KEYS, END_FORCE_KEYS, REACTION_KEYS, Results
from structxl.errors import InputError, name_list
from structxl.model.model import Floats
from structxl.working.plain import warning_rows
from structxl_udfs.declaration import Category, Example, worksheet_function
from structxl_udfs.diagrams import ROUND_OFF, force_noise, notes_on, without_round_off
from structxl_udfs.examples import SIMPLE_BEAM, TRIANGULAR_TRUSS, TWO_SPAN_BEAM
from structxl_udfs.models import (
    CaseName,
    CombinationsTable,
    JointName,
    LoadsTable,
    MemberName,
    MembersTable,
    NodesTable,
    UnitsName,
    solved,
)


@worksheet_function(
    Category.RESULTS,
    Example(SIMPLE_BEAM, [["Node", "Rx", "Ry", "M"], ["A", 0, 30, 0], ["B", 0, 30, 0]], note="wL/2"),
)
def REACTIONS(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """A table of the reactions at every support: Rx to the right, Ry upwards, M clockwise.

    Spring forces are reactions. Any warnings follow the table.
    """
    results = solved(nodes, members, loads, case, combinations, units)
    supported = np.flatnonzero(results.model.nodes.has_reaction)
    names = [results.model.nodes.name[node] for node in supported]
    return [*_table("Node", REACTION_KEYS, names, _reactions(results)[supported]), *notes_on(results)]


@worksheet_function(
    Category.RESULTS, Example((*TWO_SPAN_BEAM, "B", "Ry"), 146.23, note="by slope-deflection")
)
def REACTION(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    joint: JointName,
    component: Annotated[str, "Rx (to the right), Ry (upwards) or M (clockwise)"],
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """One reaction at one support."""
    results = solved(nodes, members, loads, case, combinations, units)
    joints = results.model.nodes
    index = results.model.node_index(joint)
    if not joints.has_reaction[index]:
        supported = name_list(joints.name[each] for each in np.flatnonzero(joints.has_reaction))
        raise InputError(
            f"joint: {joint} has no support or spring, so no reaction. The supports are {supported}."
        )
    return _reactions(results)[index, _column(component, REACTION_KEYS)]


@worksheet_function(
    Category.RESULTS,
    Example(
        TWO_SPAN_BEAM, row_with=("AB", -42.965, 101.57, 0, 0, 38.279, -61.721), note="by slope-deflection"
    ),
)
def END_FORCES(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """A table of every member's end moments (clockwise), axial forces (tension positive) and shears.

    N and V are the diagram values just inside each end. Any warnings follow the table.
    """
    results = solved(nodes, members, loads, case, combinations, units)
    names = results.model.members.name
    return [*_table("Member", END_FORCE_KEYS, names, _end_forces(results)), *notes_on(results)]


@worksheet_function(
    Category.RESULTS, Example((*TRIANGULAR_TRUSS, "BD", "N_start"), -12.5, note="by the method of joints")
)
def END_FORCE(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    member: MemberName,
    component: Annotated[str, "M_start, M_end, N_start, N_end, V_start or V_end"],
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """One end moment (clockwise), axial force (tension positive) or shear of one member."""
    results = solved(nodes, members, loads, case, combinations, units)
    return _end_forces(results)[results.model.member_index(member), _column(component, END_FORCE_KEYS)]


@worksheet_function(
    Category.RESULTS,
    Example(
        SIMPLE_BEAM,
        [["Node", "dx", "dy", "rotation"], ["A", 0, 0, 0.0045], ["B", 0, 0, -0.0045]],
        note="wL³/24EI",
    ),
)
def DISPLACEMENTS(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """A table of every node's movement: dx to the right, dy upwards, rotation clockwise in radians.

    A pin joint has no one rotation, and shows a dash. Any warnings follow the table.
    """
    results = solved(nodes, members, loads, case, combinations, units)
    table = _table("Node", DISPLACEMENT_KEYS, results.model.nodes.name, _displacements(results))
    for node in np.flatnonzero(~results.model.rigidly_joined):
        table[node + 1][-1] = "-"
    return [*table, *notes_on(results, shows_movement=True)]


@worksheet_function(
    Category.RESULTS, Example((*TRIANGULAR_TRUSS, "C", "dy"), -0.0095, note="by virtual work")
)
def DISPLACEMENT(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    joint: JointName,
    component: Annotated[str, "dx (to the right), dy (upwards) or rotation (clockwise, in radians)"],
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """One movement of one node."""
    results = solved(nodes, members, loads, case, combinations, units)
    movement = _displacements(results)[results.model.node_index(joint), _column(component, DISPLACEMENT_KEYS)]
    if np.isnan(movement):
        raise InputError(
            f"joint: no member is rigidly joined to {joint}, so each turns by its own amount there. "
            "Use SLOPE_AT for the end of a member."
        )
    return movement


@worksheet_function(Category.RESULTS, Example(SIMPLE_BEAM, [["No warnings"]]))
def MODEL_WARNINGS(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
) -> object:
    """A column of the warnings about a model and its solution, or "No warnings".

    A function that returns one figure has no room for them, so keep this on any sheet that uses one.
    """
    results = solved(nodes, members, loads, case, combinations, units)
    return warning_rows(results.warnings) or [["No warnings"]]


def _column(component: str, keys: Sequence[str]) -> int:
    return keys.index(pick(component, dict(zip(keys, keys, strict=True)), "component"))


def _table(heading: str, keys: Sequence[str], names: Iterable[str], values: Floats) -> list[list[Any]]:
    return [[heading, *keys], *([name, *row] for name, row in zip(names, values.tolist(), strict=True))]


@lru_cache(1)
def _reactions(results: Results) -> Floats:
    force, moment = force_noise(results)
    return without_round_off(results.reactions, [force, force, moment])


@lru_cache(1)
def _end_forces(results: Results) -> Floats:
    force, moment = force_noise(results)
    return without_round_off(results.end_forces, [moment] * 2 + [force] * 4)


@lru_cache(1)
def _displacements(results: Results) -> Floats:
    as_lengths = np.array([1, 1, results.model.members.length.max()])
    largest = np.nanmax(abs(results.displacements * as_lengths))
    return without_round_off(results.displacements, ROUND_OFF * largest / as_lengths)
