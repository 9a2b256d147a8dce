"""Warns of what looks like input but stands outside the tables, so that it is not lost in silence."""

import re
from collections.abc import Collection
from typing import Any

from structxl.model.build import Contents
from structxl.model.cells import is_numeric
from structxl.model.heading_rows import bare_heading, is_result
from structxl.model.headings import SPELLINGS, table_named
from structxl.model.particulars import label_of
from structxl.model.shapes import is_load_in_one_cell
from structxl.model.sheet import Sheet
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


def warn_of_strays(sheet: Sheet, contents: Contents, holds_table: bool) -> None:
    """`sheet` holds only the cells that are outside the tables."""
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
        elif "loads" not in contents.tables and _is_load(filled):
            problems.warn(
                f"{sheet.place(number, row.index(filled[0]))} looks like a load, but was not read: there is "
                "no table headed type, on and value."
            )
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


def _is_load(cells: Collection[Any]) -> bool:
    return len(cells) > 2 and any(map(load_type_from.knows, cells)) and any(map(is_numeric, cells))


def _warn_of_units(sheet: Sheet, number: int, contents: Contents) -> None:
    for column, cell in enumerate(sheet.rows[number]):
        if isinstance(cell, str) and (unit := _OTHER_UNITS.search(cell)):
            contents.problems.warn(
                f"{sheet.place(number, column)} speaks of {unit[1]}, but numbers with no unit were taken as "
                "kN and m. To change that, type units in one cell and, say, N-mm or kip-ft in the next."
            )
