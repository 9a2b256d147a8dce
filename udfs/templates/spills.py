"""Calls to the worksheet functions, stored as Excel 365 stores a formula that spills.

Stored as a plain formula, a call would gain an @ and give only its first value.
"""

import re
from collections.abc import Mapping
from io import BytesIO
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.cell.cell import Cell
from openpyxl.utils import absolute_coordinate

from structxl.report.workbook.book import Book
from structxl.report.workbook.formulas import Place
from structxl_udfs.catalogue import catalogue
from structxl_udfs.cells import OMITTED, as_rows

_SCHEMAS = "http://schemas.openxmlformats.org"
_METADATA = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    f'<metadata xmlns="{_SCHEMAS}/spreadsheetml/2006/main" '
    'xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">'
    '<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1" '
    'pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1" '
    'coerce="1" cellMeta="1"/></metadataTypes>'
    '<futureMetadata name="XLDAPR" count="1"><bk><extLst><ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">'
    '<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>'
    '<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)
# By part: its closing tag, and what is put before that.
_MENTIONS = {
    "[Content_Types].xml": (
        "</Types>",
        '<Override PartName="/xl/metadata.xml" '
        'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"/>',
    ),
    "xl/_rels/workbook.xml.rels": (
        "</Relationships>",
        f'<Relationship Id="rIdMetadata" Type="{_SCHEMAS}/officeDocument/2006/relationships/sheetMetadata" '
        'Target="metadata.xml"/>',
    ),
}
_FORMULA_CELL = re.compile(r'<c r="([A-Z]+\d+)"([^>]*)><f>')


class Term(NamedTuple):
    """Part of a formula, and its value as the workbook is written."""

    text: str
    value: Any

    @classmethod
    def literal(cls, value: str | float) -> "Term":
        return cls(f'"{value}"' if isinstance(value, str) else f"{value:g}", value)

    @classmethod
    def of_cells(cls, first: Place, value: Any, last: Place | None = None) -> "Term":
        corners = (absolute_coordinate(each.coordinate) for each in filter(None, (first, last)))
        return cls(f"'{first.sheet}'!{':'.join(corners)}", value)


def call(name: str, offered: Mapping[str, Term], given: Mapping[str, Term]) -> Term:
    """With the `given` arguments, and those `offered` that it takes. Its value is rows of cells."""
    function = catalogue()[name]
    if unknown := given.keys() - {argument.name for argument in function.arguments}:
        raise TypeError(f"{function.usage} does not take {', '.join(unknown)}.")
    named = {**offered, **given}
    terms = [named.get(argument.name, Term("", OMITTED)) for argument in function.arguments]
    text = ",".join(term.text for term in terms).rstrip(",")
    return Term(f"{name}({text})", as_rows(function(*(term.value for term in terms))))


class SpillingBook(Book):
    def __init__(self) -> None:
        super().__init__()
        self._spills: dict[str, dict[str, str]] = {}

    def spill(self, first: Place, term: Term) -> list[Cell]:
        """Gives the cells that it fills."""
        sheet, rows = self.workbook[first.sheet], as_rows(term.value)
        last = first._replace(row=first.row + len(rows) - 1, column=first.column + len(rows[0]) - 1)
        self._spills.setdefault(first.sheet, {})[first.coordinate] = first.range_to(last, first.sheet)
        cells = [
            self.put(sheet, row, column, value)
            for row, values in enumerate(rows, first.row)
            for column, value in enumerate(values, first.column)
            if value != ""
        ]
        return [self.put_formula(sheet, first.row, first.column, f"={term.text}", rows[0][0]), *cells]

    def to_bytes(self) -> bytes:
        plain, finished = BytesIO(super().to_bytes()), BytesIO()
        spills = {self.workbook[name].path.lstrip("/"): ranges for name, ranges in self._spills.items()}
        with ZipFile(plain) as source, ZipFile(finished, "w", ZIP_DEFLATED) as target:
            for name in source.namelist():
                content = source.read(name)
                if name in spills:
                    content = _with_spills(content.decode(), spills[name]).encode()
                elif name in _MENTIONS:
                    closing, mention = (text.encode() for text in _MENTIONS[name])
                    content = content.replace(closing, mention + closing)
                target.writestr(name, content)
            target.writestr("xl/metadata.xml", _METADATA)
        return finished.getvalue()


def _with_spills(xml: str, ranges: Mapping[str, str]) -> str:
    def marked(match: re.Match[str]) -> str:
        cell, attributes = match.groups()
        return (
            f'<c r="{cell}"{attributes} cm="1"><f t="array" ref="{ranges[cell]}">'
            if cell in ranges
            else match[0]
        )

    return _FORMULA_CELL.sub(marked, xml)
