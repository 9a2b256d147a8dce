"""The members table, read and checked."""

import numpy as np

from structxl.errors import name_list
from structxl.model.cells import is_numeric, shown, tidy
from structxl.model.limits import MAX_MAGNITUDE
from structxl.model.model import Flags, Floats, Ints, Members, Nodes
from structxl.model.tables import columns
from structxl.model.tables.columns import UNKNOWN, Register
from structxl.model.tables.notation import Notation
from structxl.model.tables.table import Table
from structxl.model.units import AREA, EXPANSION, INERTIA, LENGTH, MODULUS
from structxl.model.words import Hinge, MemberType, hinge_from, member_type_from

# A difference of coordinates below this share of the largest coordinate is round-off.
_ROUND_OFF = 1e-13
# How far a length typed for information may be from the true one, having been rounded.
_ROUNDED_LENGTH = 0.02
_LARGEST_ALPHA = 1e-3
_HINGED_ENDS = np.array([(False, False), (True, False), (False, True), (True, True)])


def read_members(
    table: Table, nodes: Nodes, node_names: Register, notation: Notation
) -> tuple[Members, Register, tuple[str, ...]]:
    """The members, their names, and which of E, I and A took their defaults."""
    start, end = _ends(table, "start", node_names), _ends(table, "end", node_names)
    name, remedy = _names(table, nodes, start, end)
    is_truss = columns.codes(table, "type", member_type_from, MemberType.FRAME).astype(bool)
    hinged = _HINGED_ENDS[_hinges(table, nodes, start, end)]
    hinged[is_truss] = True
    E = columns.numbers(table, "E", notation, MODULUS)
    I = columns.numbers(table, "I", notation, INERTIA)
    A = columns.numbers(table, "A", notation, AREA)
    alpha = columns.numbers(table, "alpha", notation, EXPANSION)
    depth = columns.numbers(table, "depth", notation, LENGTH)
    length, cos, sin = _geometry(table, name, nodes, start, end)
    members = Members(name, start, end, length, cos, sin, is_truss, E, I, A, hinged, alpha, depth)
    defaulted = _settle_stiffness(table, members)
    _check_extras(table, members, notation)
    return members, Register(table, "member", name, remedy), defaulted


def _ends(table: Table, column: str, register: Register) -> Ints:
    try:
        return np.fromiter(map(register.index.__getitem__, table.cells[column]), np.intp, len(table))
    except (KeyError, TypeError):
        pass
    names = columns.names(table, column)
    found = [register.find(name) for name in names]
    for row, node in enumerate(found):
        if node == UNKNOWN:
            if column in table.cells and register.is_whole and (names[row] or row not in table.unread):
                table.refuse_cell(
                    row, column, columns.unknown_name(table, names[row], "node", register.index)
                )
            table.unread.add(row)
    return np.array(found, dtype=np.intp)


def _names(table: Table, nodes: Nodes, start: Ints, end: Ints) -> tuple[list[str], str]:
    """With the remedy for a name used twice."""
    given = columns.names(table, "member")
    if "\n# " in "\n".join(["", *given]):
        marked = name_list(f"'{name}'" for name in given if name.startswith("# "))
        table.problems.warn(
            f"{table.title}: {marked} was read as a member. To leave one out, delete its row."
        )
    if "" not in given:
        return given, ""
    node = [*nodes.name, ""]  # the last is for UNKNOWN
    names = [
        name or (node[i] + node[j] if node[i] and node[j] else "")
        for name, i, j in zip(given, start.tolist(), end.tolist(), strict=True)
    ]
    return (
        names,
        "A member with no name is called by its start and end: remove one, or name it under 'member'.",
    )


def _hinges(table: Table, nodes: Nodes, start: Ints, end: Ints) -> Ints:
    """A hinge is placed by a word, or by the name of the node at that end."""
    if "hinge" in table.cells:
        cells = table.cells["hinge"] = list(table.cells["hinge"])
        for row, cell in enumerate(cells):
            if (
                not isinstance(cell, str)
                or cell in hinge_from.numbers
                or min(start[row], end[row]) == UNKNOWN
            ):
                continue
            ends = {
                nodes.name[start[row]].casefold(): Hinge.START,
                nodes.name[end[row]].casefold(): Hinge.END,
            }
            # A 1 may only mean yes.
            if (place := ends.get(tidy(cell).casefold())) and not is_numeric(cell):
                if hinge_from.knows(cell) and hinge_from(cell) != place:
                    table.refuse_cell(
                        row, "hinge", f"{shown(cell)} could mean either end. Write start or end."
                    )
                cells[row] = place.word
    return columns.codes(table, "hinge", hinge_from, Hinge.NONE)


def _geometry(
    table: Table, name: list[str], nodes: Nodes, start: Ints, end: Ints
) -> tuple[Floats, Floats, Floats]:
    """Length, cosine and sine; NaN where an end is unknown."""
    points = np.empty((2, len(nodes) + 1))
    points[0, :-1], points[1, :-1], points[:, -1] = nodes.x, nodes.y, np.nan  # the last is for UNKNOWN
    run = points.take(end, axis=1) - points.take(start, axis=1)
    extent = np.fmax.reduce(abs(points), axis=None)
    run[abs(run) <= max(_ROUND_OFF * extent, 1 / MAX_MAGNITUDE)] = 0
    length = np.hypot(run[0], run[1])
    if np.count_nonzero(length) < len(length):

        def no_length(i: int) -> str:
            first, second = nodes.name[start[i]], nodes.name[end[i]]
            if first == second:
                return (
                    f"member {name[i]} starts and ends at node {first}, so it has zero length. "
                    "Give it two nodes."
                )
            return (
                f"member {name[i]} has zero length: nodes {first} and {second} are at the same place. "
                "Check their coordinates."
            )

        table.refuse(length == 0, "end", no_length)
        length[length == 0] = np.nan
    run /= length
    return length, run[0], run[1]


def _settle_stiffness(table: Table, members: Members) -> tuple[str, ...]:
    """Check E, I and A, and fill in their blanks."""
    bars = members.is_truss
    bar_count = np.count_nonzero(bars)
    frames = ~bars
    if bar_count:
        members.I[bars & ~(members.I > 0)] = np.nan
    defaulted = []
    for column, values, needed in (
        ("E", members.E, bars | frames),
        ("I", members.I, frames),
        ("A", members.A, bars),
    ):
        if np.count_nonzero(values >= 1 / MAX_MAGNITUDE) == len(values):
            continue
        blank = np.isnan(values)
        if column in table.cells:
            _check_stiffness(table, members, column, needed, blank)
        if np.count_nonzero(needed & blank) and blank[needed].all():
            defaulted.append(column)
        values[blank] = 1
        if column == "A":
            values[blank & frames] = np.inf
    has_area = bar_count or np.count_nonzero(np.inf > members.A)
    if has_area and bar_count < len(bars) and ("I" in defaulted) != ("A" in defaulted):
        blank_one, given = ("I", "A") if "I" in defaulted else ("A", "I")
        table.problems.warn(
            f"{table.title}: {blank_one} is blank, and so taken as 1, while {given} is given. How bending "
            f"and stretching share the load depends on both: give {blank_one} too."
        )
    return tuple(defaulted)


def _check_stiffness(table: Table, members: Members, column: str, needed: Flags, blank: Flags) -> None:
    values = getattr(members, column)
    rigid = " For an axially rigid frame member, leave it blank." if column == "A" else ""
    table.refuse(
        values < 1 / MAX_MAGNITUDE,
        column,
        lambda i: f"{column} of member {members.name[i]} is {values[i]:g}. Give a positive stiffness.{rigid}",
    )
    given = ~blank & needed if column == "I" else ~blank
    if np.count_nonzero(given):
        example = members.name[int(given.argmax())]
        table.refuse(
            blank & needed,
            column,
            lambda i: (
                f"{column} is blank for member {members.name[i]} but given for {example}. Give it for "
                "every member that needs it, or for none."
            ),
        )


def _check_extras(table: Table, members: Members, notation: Notation) -> None:
    name = members.name
    if "depth" in table.cells:
        table.refuse(
            members.depth < 1 / MAX_MAGNITUDE,
            "depth",
            lambda i: f"the depth of member {name[i]} is {members.depth[i]:g}. Give a positive one, or none.",
        )
    if "alpha" in table.cells and (large := np.flatnonzero(abs(members.alpha) > _LARGEST_ALPHA)).size:
        table.problems.warn(
            f"{table.title}: alpha is {members.alpha[large[0]]:g} for {name_list(name[i] for i in large)}, "
            "far above any building material's (steel is 12e-6 per °C). Check its power of ten."
        )
    if "length" in table.cells:
        typed = columns.numbers(table, "length", notation, LENGTH)
        table.refuse(
            abs(typed - members.length) > _ROUNDED_LENGTH * members.length,
            "length",
            lambda i: (
                f"member {name[i]} is given a length of {typed[i]:g}, but its nodes are "
                f"{members.length[i]:g} apart. Lengths come from the nodes: mend one or the other."
            ),
        )
