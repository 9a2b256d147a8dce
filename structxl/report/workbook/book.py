"""A workbook whose formulas carry their values, saved whole or not at all.

openpyxl stores a formula or a value, never both, and previews and pandas read only values. So the values
are put into the XML that openpyxl produced.
"""

import re
from copy import copy
from io import BytesIO
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.worksheet import Worksheet

from structxl.errors import InputError
from structxl.report.workbook import styles
from structxl.report.workbook.formulas import Formulas, Place
from structxl.report.workbook.styles import Look
from structxl.working.expressions import Expr

SPARE_SHEET = "Auxiliary"

_FORMULA_CELL = re.compile(r'<c r="([A-Z]+\d+)"([^>]*)>(<f[ >][^<]*</f>)<v\s*(?:/>|></v>)')
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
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
        self._values: dict[str, dict[str, Any]] = {}

    def add_sheet(self, title: str) -> Worksheet:
        """With the nearest title that Excel accepts and the workbook does not have yet."""
        stem = re.sub(r"\s+", " ", re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", printable(title))).strip()
        taken = {name.casefold() for name in self.workbook.sheetnames}
        name, number = stem[:_MOST_TITLE_CHARACTERS].strip(), 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem[: _MOST_TITLE_CHARACTERS - 4].strip()} {number}"
        self._values[name] = {}
        return self.workbook.create_sheet(name)

    def spare_sheet(self) -> Worksheet:
        """Hidden. It holds whatever formulas and charts need but no sheet shows."""
        if SPARE_SHEET not in self._values:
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
        """Every cell takes the look, as a border needs. openpyxl's own way slows with each range merged."""
        if (top, left) != (bottom, right):
            sheet.merged_cells.ranges.add(CellRange(None, left, top, right, bottom))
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
        self._values[sheet.title][cell.coordinate] = value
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
        plain, finished = BytesIO(), BytesIO()
        self.workbook.save(plain)
        parts = {sheet.path.lstrip("/"): self._values[sheet.title] for sheet in self.workbook.worksheets}
        with ZipFile(plain) as source, ZipFile(finished, "w", ZIP_DEFLATED) as target:
            for name in source.namelist():
                content = source.read(name)
                if parts.get(name):
                    content = _with_values(content.decode(), parts[name]).encode()
                target.writestr(name, content)
        return finished.getvalue()


def printable(text: str) -> str:
    """Without the characters that a workbook cannot hold."""
    return _NOT_XML.sub(" ", text)


def _set_plain(cell: Cell, content: Any) -> None:
    if isinstance(content, str):
        cell.value = printable(content) or None
        if content:
            cell.data_type = "s"
    else:
        cell.value = content


def _with_values(xml: str, values: dict[str, Any]) -> str:
    def filled(match: re.Match[str]) -> str:
        coordinate, attributes, formula = match.groups()
        value = values[coordinate]
        if isinstance(value, str):
            kind, text = ' t="str"', escape(printable(value))
        elif isinstance(value, bool):
            kind, text = ' t="b"', str(int(value))
        elif value != value:
            kind, text = ' t="e"', "#DIV/0!"
        else:
            kind, text = "", repr(float(value) + 0.0)
        return f'<c r="{coordinate}"{attributes}{kind}>{formula}<v>{text}</v>'

    return _FORMULA_CELL.sub(filled, xml)
