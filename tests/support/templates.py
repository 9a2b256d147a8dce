"""Open a template, and find its cells by what they show, as a user would."""

from functools import cache
from io import BytesIO

import openpyxl

from structxl_udfs.templates.catalogue import TEMPLATES


@cache
def built(name):
    return TEMPLATES[name].build()


def opened(name, *, values=False):
    """With formulas or with stored values. Saving drops the values, so that a host must calculate."""
    return openpyxl.load_workbook(BytesIO(built(name)), data_only=values)


def find(sheet, text, occurrence=0):
    """The cell whose text is `text`, alone or before a unit in brackets."""
    found = [
        cell
        for row in sheet.iter_rows()
        for cell in row
        if isinstance(cell.value, str) and text in (cell.value, cell.value.split(" (")[0])
    ]
    return found[occurrence]


def type_rows(sheet, row, column, rows, room=0, width=0):
    """Type from that cell on, after clearing `room` rows of `width` cells."""
    for down, cells in [*enumerate([[None] * width] * room), *enumerate(rows)]:
        for across, value in enumerate(cells):
            sheet.cell(row + down, column + across).value = value


def table_under(heading, width, *, down=1):
    """The rows under a heading cell, as far as the first whose first cell is blank."""
    rows = []
    while heading.offset(down + len(rows), 0).value not in (None, ""):
        rows.append([heading.offset(down + len(rows), across).value for across in range(width)])
    return rows


def error_cells(workbook, *, hidden=True):
    return [
        f"{sheet.title}!{cell.coordinate}"
        for sheet in workbook
        if hidden or sheet.sheet_state == "visible"
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "e"
    ]


def notice(sheet):
    return sheet["A5"].value or ""
