"""A workbook whose formulas carry their values, saved whole or not at all.

openpyxl stores a formula or a value, never both, and previews and pandas read only values. So the values
are put into the XML that openpyxl produced.
"""

import re
from io import BytesIO
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.worksheet.worksheet import Worksheet

from structxl.report.formulas import Formulas, Place
from structxl.working.expressions import Expr

SPARE_SHEET = "Auxiliary"

_FORMULA_CELL = re.compile(r'<c r="([A-Z]+\d+)"([^>]*)>(<f[ >][^<]*</f>)<v\s*(?:/>|></v>)')
_MOST_TITLE_CHARACTERS = 31


class Book:
    def __init__(self) -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.active)
        self.workbook.calculation.fullCalcOnLoad = True
        self.formulas = Formulas(SPARE_SHEET)
        self._values: dict[str, dict[str, Any]] = {}

    def add_sheet(self, title: str) -> Worksheet:
        """With the nearest title that Excel accepts and the workbook does not have yet."""
        stem = re.sub(r"\s+", " ", re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", title)).strip()
        taken = {name.casefold() for name in self.workbook.sheetnames}
        name, copy = stem[:_MOST_TITLE_CHARACTERS].strip(), 1
        while name.casefold() in taken:
            copy += 1
            name = f"{stem[: _MOST_TITLE_CHARACTERS - 4].strip()} {copy}"
        self._values[name] = {}
        return self.workbook.create_sheet(name)

    def put(self, sheet: Worksheet, row: int, column: int, content: Any) -> Cell:
        """A number, text, expression or blank. Text stays text even if it starts with "="."""
        self.formulas.show(content, Place(sheet.title, row, column))
        cell = sheet.cell(row, column)
        if not isinstance(content, Expr):
            _set_plain(cell, content)
        return cell

    def put_formula(self, sheet: Worksheet, row: int, column: int, formula: str, value: Any) -> Cell:
        cell = sheet.cell(row, column, ILLEGAL_CHARACTERS_RE.sub(" ", formula))
        self._values[sheet.title][cell.coordinate] = value
        return cell

    def to_bytes(self) -> bytes:
        """Call once, when everything has been put."""
        for place, formula, value in self.formulas.formulas():
            if place.sheet not in self._values:
                self.add_sheet(SPARE_SHEET).sheet_state = "hidden"
            sheet = self.workbook[place.sheet]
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


def _set_plain(cell: Cell, content: Any) -> None:
    if isinstance(content, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", content) or None
        if content:
            cell.data_type = "s"
    else:
        cell.value = content


def _with_values(xml: str, values: dict[str, Any]) -> str:
    def filled(match: re.Match[str]) -> str:
        coordinate, attributes, formula = match.groups()
        value = values[coordinate]
        if isinstance(value, str):
            kind, text = ' t="str"', escape(ILLEGAL_CHARACTERS_RE.sub(" ", value))
        elif isinstance(value, bool):
            kind, text = ' t="b"', str(int(value))
        elif value != value:
            kind, text = ' t="e"', "#DIV/0!"
        else:
            kind, text = "", repr(float(value) + 0.0)
        return f'<c r="{coordinate}"{attributes}{kind}>{formula}<v>{text}</v>'

    return _FORMULA_CELL.sub(filled, xml)
