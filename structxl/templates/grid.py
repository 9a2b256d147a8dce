"""Writes down a band of columns on a sheet: headings, paragraphs and cells to fill in.

Unlike a report's pages, every row has one height, so that bands and charts can stand side by side.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from openpyxl.cell.cell import Cell
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Font, Protection
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.worksheet import Worksheet

from structxl.report.layout.page import NOTICE_ROW
from structxl.report.layout.title_block import Letterhead, field_address, set_up_sheet, write_title_block
from structxl.report.workbook import drop_downs, styles
from structxl.report.workbook.book import Book
from structxl.report.workbook.formulas import Place
from structxl.report.workbook.text_size import line_count
from structxl.templates.lookups import typed
from structxl.working.expressions import Input, Text, value_of

UNITS = ("kN-m", "N-mm", "kN-mm", "N-m", "kip-ft", "kip-in", "lb-ft", "lb-in")
# In points.
COLUMN_WIDTH = 50.0
PORTRAIT = (COLUMN_WIDTH,) * 11

PASSED = Font(bold=True, color="1E7B34")
MIDDLE = Alignment(horizontal="center", vertical="center", shrink_to_fit=True)

_TOP_LEFT = Alignment(horizontal="left", vertical="top", wrap_text=True)
_WIDEST_PORTRAIT = 780.0
_FREE_FORMAT = 300


@dataclass
class Grid:
    """Columns count from 0 within the band."""

    book: Book
    sheet: Worksheet
    widths: Sequence[float]
    left: int = 1
    row: int = 1

    @classmethod
    def page(cls, book: Book, name: str, title: str, widths: Sequence[float] = PORTRAIT) -> "Grid":
        """A sheet to print, under a title block that is filled in on the workbook's first sheet."""
        sheet = book.add_sheet(name)
        letterhead = Letterhead({"title": title})
        set_up_sheet(sheet, widths, letterhead.paper, NOTICE_ROW)
        # A wide first column would otherwise squeeze the title.
        write_title_block(book, sheet, [min(widths[0], COLUMN_WIDTH), *widths[1:]], letterhead, name)
        for address, place in book.formulas.inputs.items():
            if address == field_address(str(address.column)) and place.sheet == sheet.title:
                _mark_as_input(sheet[place.coordinate])
        if sum(widths) > _WIDEST_PORTRAIT:
            sheet.page_setup.orientation = "landscape"
        sheet.sheet_format.defaultRowHeight = styles.LINE_HEIGHT
        sheet.freeze_panes = f"A{NOTICE_ROW + 1}"
        return cls(book, sheet, widths, row=NOTICE_ROW + 1)

    @classmethod
    def hidden(cls, book: Book, name: str) -> "Grid":
        sheet = book.add_sheet(name)
        sheet.sheet_state = "hidden"
        return cls(book, sheet, PORTRAIT)

    @property
    def columns(self) -> int:
        return len(self.widths)

    def band(self, first: int = 0, columns: int | None = None) -> "Grid":
        """Another band that starts at this one's row. It may lie beyond this one, off the printed page."""
        widths = [*self.widths, *PORTRAIT, *PORTRAIT][first:][: columns or self.columns - first]
        return replace(self, left=self.left + first, widths=widths)

    def place(self, column: int = 0, down: int = 0) -> Place:
        return Place(self.sheet.title, self.row + down, self.left + column)

    def area(self, rows: int, first: int = 0, columns: int | None = None) -> str:
        """Such as "A5:C9", from this row down."""
        last = first + (columns or self.columns - first) - 1
        return f"{self.place(first).coordinate}:{self.place(last, rows - 1).coordinate}"

    def cell(
        self,
        column: int,
        content: Any,
        font: Font = styles.TEXT,
        alignment: Alignment = styles.LEFT_SHRUNK,
        *,
        span: int = 1,
        rows: int = 1,
    ) -> Cell:
        first = self.left + column
        cell = self.book.put(self.sheet, self.row, first, content)
        cell.font, cell.alignment = font, alignment
        self.book.merge(self.sheet, self.row, first, self.row + rows - 1, first + span - 1)
        return cell

    def plain_row(self, *cells: Any) -> None:
        for column, content in enumerate(cells):
            self.book.put(self.sheet, self.row, self.left + column, content)
        self.row += 1

    def title(self, text: Text) -> None:
        self.cell(0, text, styles.TITLE, span=self.columns, rows=2)
        self.row += 2

    def heading(self, text: Text) -> None:
        self.cell(0, text, styles.STEP, Alignment(vertical="bottom"), span=self.columns, rows=2)
        self.row += 2

    def paragraph(self, text: Text, font: Font = styles.TEXT) -> None:
        lines = line_count(value_of(text), font, sum(self.widths))
        self.cell(0, text, font, _TOP_LEFT, span=self.columns, rows=lines)
        self.row += lines

    def notice(self, text: Text) -> None:
        """What is wrong, if anything. It stays in view, and is on every printed page."""
        replace(self, row=NOTICE_ROW).cell(0, text, styles.ALERT, styles.LEFT, span=self.columns)
        self.sheet.row_dimensions[NOTICE_ROW].height = 2 * styles.LINE_HEIGHT

    def headings(self, texts: Sequence[Text], *, lines: int = 1, centred: bool = False) -> None:
        for column, text in enumerate(texts):
            alignment = styles.CENTRED if centred else styles.RIGHT_WRAPPED if column else styles.LEFT
            self.cell(column, text, styles.BOLD, alignment, rows=lines).fill = styles.HEADING_FILL
        self.row += lines

    def entry(self, column: int, content: Any, choices: Sequence[str] = ()) -> Cell:
        """A cell for the user to fill in. Formulas that use an `Input` will point here."""
        if isinstance(content, Input):
            self.book.formulas.inputs[content.address] = self.place(column)
        cell = self.cell(column, value_of(content), styles.LIVE_INPUT, MIDDLE)
        cell.border = styles.INPUT_BORDER
        _mark_as_input(cell)
        if choices:
            self.offer(cell.coordinate, choices)
        return cell

    def units_entry(self) -> Input:
        units = typed("title block", 0, "units", UNITS[0])
        self.cell(0, "units", styles.BOLD)
        self.entry(1, units, UNITS)
        self.row += 1
        return units

    def offer(self, area: str, choices: Sequence[str] | str, *, strict: bool = True) -> None:
        drop_downs.offer(self.sheet, area, choices, strict=strict)

    def restyle_when(self, area: str, formula: str, **style: Any) -> None:
        """`formula` is written for the area's first cell. Only the first style that applies is used."""
        rule = Rule("expression", formula=[formula], dxf=DifferentialStyle(**style), stopIfTrue=True)
        self.sheet.conditional_formatting.add(area, rule)


def conditional_decimals(decimals: int | None) -> NumberFormat:
    """A number format for `restyle_when`, which needs a number that no other format has."""
    return NumberFormat(_FREE_FORMAT + (-1 if decimals is None else decimals), styles.number_format(decimals))


def _mark_as_input(cell: Cell) -> None:
    cell.fill, cell.protection = styles.LIVE_FILL, Protection(locked=False)
