"""Labelled values around a sheet's tables: the title, the units and the title block."""

import re
from pathlib import Path
from typing import Any

from structxl.errors import InputError
from structxl.model.build import Contents
from structxl.model.particulars import label_of, set_particular
from structxl.model.sheets.sheet import Sheet
from structxl.model.units import units_from

_UNITS_IN_ONE_CELL = re.compile(r"\W*(?:all )?units?\b(?: are)?(?: in\b(?= \w+\W+\w))?(.*)", re.IGNORECASE)


def read_labels(sheet: Sheet, contents: Contents, folder: Path, holds_table: bool) -> None:
    """`sheet` holds only the cells that are outside the tables."""
    widths = {(merge.top, merge.left): merge.right - merge.left for merge in sheet.merges}
    for number, row in sheet.rows.items():
        for column, cell in enumerate(row):
            if not isinstance(cell, str):
                continue
            text, _, value = cell.partition(":")
            label = label_of(text)
            at = column if value.strip() else column + widths.get((number, column), 0) + 1
            given = value if at == column else sheet.cell(number, at)
            if system := _system_at(sheet, number, column, at):
                label, given = "units", system
            elif label is None or label_of(given) or (":" not in cell and _follows_other_text(row, column)):
                continue
            place = f"{label} ({sheet.place(number, at)})"
            # Prose, and other people's sheets, may speak of units in any way.
            if label == "units" and not system and (at == column or not holds_table):
                if given is not None:
                    contents.problems.warn(f"{place} was not read: write the units as, say, kN-m.")
            else:
                set_particular(contents, label, given, place, folder)


def _follows_other_text(row: list[Any], column: int) -> bool:
    """Labels may stand in a line with their values, but a bare word in the midst of a row is no label."""
    return column > 0 and row[column - 1] is not None and not label_of(row[max(column - 2, 0)])


def _system_at(sheet: Sheet, number: int, column: int, beside: int) -> str | None:
    """The units that a cell announces: in itself, in the one or two cells beside it, or below it."""
    cell = sheet.cell(number, column)
    match = _UNITS_IN_ONE_CELL.fullmatch(cell)
    if not match and label_of(cell.partition(":")[0]) != "units":
        return None
    own = match[1] if match else cell.partition(":")[2]
    first, second = (sheet.cell(number, max(beside, column + 1) + step) for step in (0, 1))
    texts = [own, f"{own} {first}", first, second if first is None else f"{first} {second}"]
    if cell.strip(": ").lower() == "units":
        texts.append(sheet.cell(number + 1, column))
    return next(filter(_is_system, texts), None)


def _is_system(cell: object) -> bool:
    try:
        return units_from(cell).stated
    except InputError:
        return False
