"""Warns of what looks like input but stands outside the tables, so that it is not lost in silence."""

import re
from collections.abc import Callable, Collection
from typing import Any

from structxl.model.build import Contents
from structxl.model.cells import is_numeric, shown
from structxl.model.headings import SPELLINGS, table_named
from structxl.model.particulars import label_of
from structxl.model.sheets.heading_rows import HeadingRow, bare_heading, is_result
from structxl.model.sheets.sheet import Sheet
from structxl.model.tables.shapes import is_load_in_one_cell
from structxl.model.tables.unknown_columns import is_word_of
from structxl.model.words import load_type_from

_LOADS_IN_NAME = re.compile(r"(?<![a-z])load(s|ings?)?(?![a-z])")
_OTHER_UNITS = re.compile(
    r"(?:^|\bin |[(\[])(?:k?N[-, ]+)?(mm|millimet\w+|ft|feet|inches|kips?)\b(?![\^/])", re.IGNORECASE
)


def _spellings_of(*columns: str) -> set[str]:
    tables = (SPELLINGS["nodes"], SPELLINGS["members"])
    return {spelling for table in tables for spelling, column in table.items() if column in columns}


_SUBJECTS = _spellings_of("node", "member")
_PROPERTIES = _spellings_of("support", "kx", "ky", "kr", "E", "I", "A", "hinge") | {
    *("fx", "fy", "px", "py", "mz", "w", "udl", "load", "settlement", "spring", "ei")
}


def warn_of_strays(
    sheet: Sheet, contents: Contents, holds_table: bool, is_name: Callable[[object], bool]
) -> None:
    """`sheet` holds only the cells that are outside the tables. `is_name` knows the nodes and members."""
    problems = contents.problems
    if not holds_table and _is_unread_loads(sheet, contents):
        return
    for number, row in sheet.rows.items():
        filled = [cell for cell in row if cell is not None]
        if _heads_more_input(filled):
            problems.warn(
                f"The table at {sheet.place(number, row.index(filled[0]))} was not read. If it is input, "
                "move it into the nodes, members or loads table."
            )
        elif _is_load(filled, is_name, "loads" in contents.tables):
            place = sheet.place(number, row.index(filled[0]))
            if "loads" in contents.tables:
                problems.warn(f"{place} looks like a load, but was not read. Move it into the loads table.")
            else:
                problems.refuse(f"{place} looks like a load, but has no heading row: type, on and value.")
        if not contents.units.stated and (holds_table or label_of(sheet.name) == "units"):
            _warn_of_units(sheet, number, contents)


def _is_unread_loads(sheet: Sheet, contents: Contents) -> bool:
    if not (sheet.rows and _LOADS_IN_NAME.search(sheet.name.lower())):
        return False
    message = f"{sheet.source} was not read: it has no heading row with type, on and value"
    cells = (cell for row in sheet.rows.values() for cell in row)
    if table_named(sheet.name) == "loads" and any(map(is_load_in_one_cell, cells)):
        contents.problems.refuse(f"{message}, each in a cell of its own. Split the text into columns.")
    else:
        contents.problems.warn(f"{message}. If it holds loads, move them to the loads table.")
    return True


def _heads_more_input(cells: Collection[Any]) -> bool:
    """Such as node and support, or member, E and I: other programs keep these in tables of their own."""
    if not all(isinstance(cell, str) for cell in cells):
        return False
    words = list(map(bare_heading, cells))
    # A lone label with its value, such as Joint: A, is not a heading row.
    if not _SUBJECTS.intersection(words) or (len(words) == 2 and words[1] in ("a", "e", "i", "w")):
        return False
    return bool(_PROPERTIES.intersection(words)) and not any(map(is_result, cells))


def _is_load(cells: list[Any], is_name: Callable[[object], bool], has_loads: bool) -> bool:
    kinds = [i for i, cell in enumerate(cells) if load_type_from.knows(cell)]
    if not kinds or len(cells) < 3 or (has_loads and is_result(cells[kinds[0]])):  # as in Moment, AB, 45
        return False
    beside = cells[max(kinds[0] - 1, 0) : kinds[0] + 2]
    return any(
        is_name(name) and any(is_numeric(cell) for cell in cells if cell is not name) for name in beside
    )


def warn_of_words_beside(sheet: Sheet, heading: HeadingRow, rows: range, contents: Contents) -> None:
    """A direction, a support or a hinge, typed just outside its table's columns."""
    for number in filter(rows[1:].__contains__, sheet.rows):
        for column in (heading.left - 1, heading.right + 1):
            cell = sheet.cell(number, column) if column >= 0 else None
            if is_word_of(heading.table, cell) and len(str(cell)) > 1:
                contents.problems.warn(
                    f"{sheet.place(number, column)}: {shown(cell)} was not read, as it is outside the "
                    f"{heading.table} table's columns. If it is input, move it under its heading."
                )
                return


def _warn_of_units(sheet: Sheet, number: int, contents: Contents) -> None:
    for column, cell in enumerate(sheet.rows[number]):
        if isinstance(cell, str) and (unit := _OTHER_UNITS.search(cell)):
            contents.problems.warn(
                f"{sheet.place(number, column)} speaks of {unit[1]}, but numbers with no unit were taken as "
                "kN and m. To change that, type units in one cell and, say, N-mm or kip-ft in the next."
            )
