"""A workbook whose cells may hold expressions, which become formulas that carry their values."""

import re
from copy import copy
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.worksheet import Worksheet

from structxl.errors import InputError
from structxl.report.workbook import styles
from structxl.report.workbook.formulas import Formulas, Place
from structxl.report.workbook.saving import Extras, printable, saved
from structxl.report.workbook.styles import Look
from structxl.working.expressions import Expr

SPARE_SHEET = "Auxiliary"

_MOST_TITLE_CHARACTERS, _MOST_FORMULA_CHARACTERS = 31, 8192


class Book:
    def __init__(self) -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.active)
        self.workbook.calculation.fullCalcOnLoad = True
        # openpyxl has no public way to set the font that column widths are counted in.
        self.workbook._fonts = IndexedList([styles.DEFAULT])
        self.workbook._named_styles["Normal"].font = styles.DEFAULT
        self.formulas = Formulas(SPARE_SHEET)
        self._styles: dict[Look, Any] = {}
        self._extras: dict[str, Extras] = {}

    def add_sheet(self, title: str) -> Worksheet:
        """With the nearest title that Excel accepts and the workbook does not have yet."""
        stem = re.sub(r"\s+", " ", re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", printable(title))).strip()
        taken = {name.casefold() for name in self.workbook.sheetnames}
        name, number = stem[:_MOST_TITLE_CHARACTERS].strip(), 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem[: _MOST_TITLE_CHARACTERS - 4].strip()} {number}"
        self._extras[name] = Extras()
        return self.workbook.create_sheet(name)

    def spare_sheet(self) -> Worksheet:
        """Hidden. It holds whatever formulas and charts need but no sheet shows."""
        if SPARE_SHEET not in self._extras:
            self.add_sheet(SPARE_SHEET).sheet_state = "hidden"
        return self.workbook[SPARE_SHEET]

    def put(self, sheet: Worksheet, row: int, column: int, content: Any, look: Look | None = None) -> Cell:
        """A number, text, expression or blank. Text stays text even if it starts with "="."""
        self.formulas.show(content, Place(sheet.title, row, column))
        cell = sheet.cell(row, column)
        if not isinstance(content, Expr):
            _set_plain(cell, content)
        if look:
            self._style(cell, look)
        return cell

    def merge(
        self, sheet: Worksheet, top: int, left: int, bottom: int, right: int, look: Look | None = None
    ) -> None:
        """Every cell takes the look, as a border needs."""
        if (top, left) != (bottom, right):
            first, last = Place(sheet.title, top, left), Place(sheet.title, bottom, right)
            self._extras[sheet.title].merges.append(first.range_to(last, sheet.title))
        for row in range(top, bottom + 1):
            for column in range(left, right + 1) if look else ():
                if (row, column) != (top, left):
                    self.formulas.show(None, Place(sheet.title, row, column))
                self._style(sheet.cell(row, column), look)

    def _style(self, cell: Cell, look: Any) -> None:
        if look in self._styles:
            cell._style = copy(self._styles[look])
            return
        cell.font, cell.alignment, cell.number_format = look.font, look.alignment, look.number_format
        if look.fill:
            cell.fill = look.fill
        if look.border:
            cell.border = look.border
        self._styles[look] = copy(cell._style)

    def put_formula(self, sheet: Worksheet, row: int, column: int, formula: str, value: Any) -> Cell:
        cell = sheet.cell(row, column, printable(formula))
        if len(formula) > _MOST_FORMULA_CHARACTERS:
            raise InputError(
                f"The formula for {sheet.title}!{cell.coordinate} is longer than Excel allows. "
                "Use shorter names, or ask for one case or another method."
            )
        self._extras[sheet.title].values[row, column] = value
        return cell

    def to_bytes(self) -> bytes:
        """Call once, when everything has been put."""
        sheets = {sheet.title: sheet for sheet in self.workbook.worksheets}
        for place, formula, value in self.formulas.formulas():
            sheet = sheets.get(place.sheet) or sheets.setdefault(SPARE_SHEET, self.spare_sheet())
            if formula is None:
                _set_plain(sheet.cell(place.row, place.column), value)
            else:
                self.put_formula(sheet, place.row, place.column, formula, value)
        return saved(self.workbook, self._extras)


def _set_plain(cell: Cell, content: Any) -> None:
    if isinstance(content, str):
        cell.value = printable(content) or None
        if content:
            cell.data_type = "s"
    else:
        cell.value = content
