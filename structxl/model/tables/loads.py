"""The loads table, read into columns. The rules that a load must obey are in load_rules."""

from collections.abc import Collection
from itertools import repeat

import numpy as np

from structxl.errors import InputError, name_list
from structxl.model import units
from structxl.model.cells import is_unfilled, name_from
from structxl.model.model import NO_CASE, SAME_PLACE, Flags, Floats, Ints, Loads, Members
from structxl.model.tables import columns
from structxl.model.tables.columns import UNKNOWN, Register
from structxl.model.tables.notation import Notation
from structxl.model.tables.table import Table
from structxl.model.vocabulary import Direction, LoadType
from structxl.model.words import direction_from, load_type_from


def of_types(*types: LoadType) -> Flags:
    """A mask to index by `Loads.type`. Its last entry is for a type that was refused."""
    return np.array([*(each in types for each in LoadType), False])


DISTRIBUTED = of_types(LoadType.UDL, LoadType.LINEAR)
CONCENTRATED = of_types(LoadType.POINT, LoadType.MOMENT)
_DEFAULT_DIRECTION = np.where(of_types(LoadType.MOMENT), Direction.CW, Direction.DOWN).astype(np.intp)
_DIMENSIONS = {
    LoadType.POINT: units.FORCE,
    LoadType.UDL: units.FORCE_PER_LENGTH,
    LoadType.LINEAR: units.FORCE_PER_LENGTH,
    LoadType.MOMENT: units.MOMENT,
    LoadType.SETTLEMENT: units.LENGTH,
    LoadType.TEMPERATURE: units.TEMPERATURE,
    LoadType.GRADIENT: units.TEMPERATURE,
    LoadType.MISFIT: units.LENGTH,
}


def read_loads(
    table: Table,
    members: Members,
    registers: tuple[Register, Register],
    factored_cases: Collection[str],
    notation: Notation,
) -> tuple[Loads, tuple[str, ...]]:
    """The loads as typed, with NaN for a blank number, and the names of their cases."""
    kind = columns.codes(table, "type", load_type_from, UNKNOWN)
    direction = _DEFAULT_DIRECTION[kind]
    if "direction" in table.cells:
        typed = columns.codes(table, "direction", direction_from, UNKNOWN)
        np.copyto(direction, typed, where=typed >= 0)

    def dimension(row: int) -> units.Dimension | None:
        if kind[row] == LoadType.SETTLEMENT and direction[row] >= Direction.CW:
            return units.ROTATION
        return _DIMENSIONS.get(kind[row])

    if "unit" in table.cells:
        _take_units_column(table)
    value = columns.numbers(table, "value", notation, dimension)
    value2 = columns.numbers(table, "value2", notation, dimension)
    a = columns.numbers(table, "a", notation, units.LENGTH)
    b = columns.numbers(table, "b", notation, units.LENGTH)
    a_given, b_given = a == a, b == b
    projected = columns.flags(table, "projected")
    case, cases = _cases(table, factored_cases)
    on_node, target = _targets(table, kind, a, members, registers)
    rows = table.rows
    row = np.arange(rows.start, rows.stop) if isinstance(rows, range) else np.array(rows, dtype=np.intp)
    loads = Loads(
        kind, on_node, target, value, value2, a, b, a_given, b_given, direction, projected, case, row
    )
    return loads, cases


def spans_of(loads: Loads, members: Members) -> Floats:
    """The length of each load's member: 0 on a node."""
    span = members.length.take(loads.target, mode="clip")
    span[loads.on_node] = 0
    return span


def fill_in_defaults(loads: Loads, span: Floats) -> None:
    """Make checked loads what the model promises: no blanks, and places snapped to the member's ends."""
    np.copyto(loads.value2, loads.value, where=loads.type != int(LoadType.LINEAR))
    spread = DISTRIBUTED[loads.type]
    loads.a[~loads.a_given] = 0
    np.copyto(loads.b, span, where=~loads.b_given)
    for place, given in ((loads.a, loads.a_given), (loads.b, loads.b_given)):
        if np.count_nonzero(given):
            place[place <= SAME_PLACE * span] = 0
            np.copyto(place, span, where=place >= (1 - SAME_PLACE) * span)
            given &= spread | (CONCENTRATED[loads.type] & ~loads.on_node & (place is loads.a))
    np.copyto(loads.b, loads.a, where=~spread)


def _take_units_column(table: Table) -> None:
    """A column of units stands for a heading that differs from row to row."""
    for row, cell in enumerate(table.cells["unit"]):
        try:
            if not is_unfilled(cell):
                for column in ("value", "value2"):
                    table.units.setdefault(column, [""] * len(table))[row] = name_from(cell)
        except InputError as error:
            table.refuse_cell(row, "unit", error)


def _cases(table: Table, factored_cases: Collection[str]) -> tuple[Ints, tuple[str, ...]]:
    """'Dead' and 'dead' are one case, unless the combinations give each its own factors."""
    if "case" not in table.cells:
        return columns.filled(len(table), NO_CASE, np.intp), ()
    names = columns.names(table, "case")
    index = {"": NO_CASE}
    cases: list[str] = []
    first_spelling: dict[str, str] = {}
    for name in dict.fromkeys(filter(None, names)):
        first = first_spelling.setdefault(columns.loosely(name), name)
        if first == name or (first in factored_cases and name in factored_cases):
            index[name] = len(cases)
            cases.append(name)
        else:
            index[name] = index[first]
            table.problems.warn(
                f"{table.title}: the cases '{first}' and '{name}' were taken as one, '{first}'."
            )
    return np.array(list(map(index.__getitem__, names)), dtype=np.intp), tuple(cases)


def _targets(
    table: Table, kind: Ints, a: Floats, members: Members, registers: tuple[Register, Register]
) -> tuple[Flags, Ints]:
    names = columns.names(table, "on")
    node, member = (
        np.fromiter(map(each.index.get, names, repeat(UNKNOWN)), np.intp, len(names)) for each in registers
    )
    on_node = node >= 0
    for row in (on_node == (member >= 0)).nonzero()[0].tolist():
        name = names[row]
        if not on_node[row]:
            node[row], member[row] = (register.find(name) for register in registers)
            on_node[row] = node[row] >= 0
        if node[row] == member[row] == UNKNOWN:
            _refuse_target(table, row, name, registers)
    shared = on_node & (member >= 0)
    if np.count_nonzero(shared):
        # Numbered nodes and members share names, but only one reading of a load is ever legal.
        unplaced = CONCENTRATED[kind] & np.isnan(a)
        on_node &= ~shared | unplaced | (kind == LoadType.SETTLEMENT)
        # An 'a' of 0 may be only a filler.
        at_other_node = CONCENTRATED[kind] & (a == 0) & (members.start[member] != node)
        doubtful = np.flatnonzero(shared & ((unplaced & ~members.is_truss[member]) | at_other_node))
        if doubtful.size:
            table.problems.warn(
                f"{table.title}: a node and a member share the name "
                f"{name_list(dict.fromkeys(names[i] for i in doubtful))}. A point load or moment was put on "
                "the node where 'a' is blank, and on the member where 'a' is given, even as 0."
            )
    np.copyto(member, node, where=on_node)
    return on_node, member


def _refuse_target(table: Table, row: int, name: str, registers: tuple[Register, Register]) -> None:
    nodes, members = registers
    if name and name[::-1] in members.index:
        table.refuse_cell(
            row,
            "on",
            f"there is no member '{name}', but there is '{name[::-1]}'. Use that name, and measure a and b "
            "from its start.",
        )
    elif (
        "on" in table.cells and (name or row not in table.unread) and all(each.is_whole for each in registers)
    ):
        choices = {} if table.problems.is_full else members.index | nodes.index
        table.refuse_cell(row, "on", columns.unknown_name(table, name, "node or member", choices))
    table.unread.add(row)
