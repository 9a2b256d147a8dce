"""A workbook saved with each formula's value beside it.

openpyxl stores a formula or a value, never both, and previews and pandas read only values. So it is left to
write everything but the cells, which are written here, and several times sooner.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from io import BytesIO
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import MultiCellRange
from openpyxl.worksheet.worksheet import Worksheet

_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_CELLS = re.compile(r"<sheetData\s*(?:/>|>.*</sheetData>)", re.DOTALL)
_DIMENSION = re.compile(r'(?<=<dimension ref=")[^"]*')
_MERGES = re.compile(r"<mergeCells.*</mergeCells>")


@dataclass
class Extras:
    """What a sheet has that openpyxl cannot hold, or holds too slowly."""

    values: dict[tuple[int, int], Any] = field(default_factory=dict)  # of formulas, by row and column
    merges: list[str] = field(default_factory=list)


def printable(text: str) -> str:
    """Without the characters that a workbook cannot hold."""
    return _NOT_XML.sub(" ", text)


def saved(workbook: Workbook, extras: Mapping[str, Extras]) -> bytes:
    """`extras` are by sheet. No part bears a date, which shows that no script has saved the file since."""
    # First, as it adds the cells' styles to the workbook.
    cells = {sheet: "".join(_rows(sheet, extras[sheet.title].values)) for sheet in workbook.worksheets}
    shell, finished = BytesIO(), BytesIO()
    with ExitStack() as stack:
        for sheet in cells:
            stack.enter_context(_emptied(sheet, extras[sheet.title].merges))
        workbook.save(shell)
    sheets = {sheet.path.lstrip("/"): sheet for sheet in cells}
    with ZipFile(shell) as source, ZipFile(finished, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if (sheet := sheets.get(name)) is not None:
                content = _filled(content.decode(), sheet, cells[sheet], extras[sheet.title].merges).encode()
            target.writestr(ZipInfo(name), content, ZIP_DEFLATED, compresslevel=3)
    return finished.getvalue()


@contextmanager
def _emptied(sheet: Worksheet, merges: Sequence[str]) -> Iterator[None]:
    """Linked cells stay, for their links to be written; and one merged range, to mark where all belong."""
    kept = sheet._cells, sheet.row_dimensions
    sheet._cells = {place: cell for place, cell in sheet._cells.items() if cell.hyperlink}
    sheet.row_dimensions = {}
    sheet.merged_cells = MultiCellRange(" ".join(merges[:1]))
    try:
        yield
    finally:
        sheet._cells, sheet.row_dimensions = kept


def _filled(xml: str, sheet: Worksheet, rows: str, merges: Sequence[str]) -> str:
    ranges = "".join(f'<mergeCell ref="{each}"/>' for each in merges)
    before, after = _CELLS.split(xml)
    before = _DIMENSION.sub(sheet.calculate_dimension(), before)
    after = _MERGES.sub(f'<mergeCells count="{len(merges)}">{ranges}</mergeCells>', after)
    return f"{before}<sheetData>{rows}</sheetData>{after}"


def _rows(sheet: Worksheet, values: Mapping[tuple[int, int], Any]) -> Iterator[str]:
    by_row = defaultdict(list)
    for place, cell in sorted(sheet._cells.items()):
        by_row[place[0]].append(_cell(cell, values.get(place)))
    for row in sorted({*by_row, *sheet.row_dimensions}):
        settings = "".join(f' {name}="{value}"' for name, value in sheet.row_dimensions.get(row, ()))
        yield f'<row r="{row}"{settings}>{"".join(by_row[row])}</row>'


def _cell(cell: Cell, result: Any) -> str:
    content = cell.value
    opening = f'<c r="{get_column_letter(cell.column)}{cell.row}"'
    if cell.has_style:
        opening += f' s="{cell.style_id}"'
    if content is None or content == "":
        return f"{opening}/>" if cell.has_style else ""
    if cell.data_type == "s":
        return f'{opening} t="inlineStr"><is><t xml:space="preserve">{escape(content)}</t></is></c>'
    formula = f"<f>{escape(content[1:])}</f>" if cell.data_type == "f" else ""
    kind, text = _stored(result if formula else content)
    return f"{opening}{kind}>{formula}<v>{text}</v></c>"


def _stored(value: Any) -> tuple[str, str]:
    if isinstance(value, str):
        return ' t="str"', escape(printable(value))
    if isinstance(value, bool):
        return ' t="b"', str(int(value))
    if not math.isfinite(value):
        return ' t="e"', "#DIV/0!"
    return "", repr(float(value) + 0.0).removesuffix(".0")
