"""A sheet filled from the top, line by line, and broken into printed pages where a reader would break it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from structxl.report.layout.columns import INDENT
from structxl.report.layout.title_block import (
    PAGE_HEIGHTS,
    PAGE_WIDTH,
    TITLE_ROWS,
    Letterhead,
    set_up_sheet,
    write_title_block,
)
from structxl.report.workbook import styles
from structxl.report.workbook.book import Book
from structxl.report.workbook.styles import Look
from structxl.report.workbook.text_size import line_count
from structxl.working.expressions import Text, value_of

NOTICE_ROW = TITLE_ROWS + 1
COLUMNS = 10

TITLE, STEP, CAPTION = Look(styles.TITLE), Look(styles.STEP), Look(styles.BOLD)
PROSE, ALERT = Look(), Look(styles.ALERT)
SYMBOLS = Look(styles.SYMBOLS, styles.INDENTED)
NOTICE = Look(styles.ALERT, styles.LEFT_SHRUNK)

# Printers round rows to their own dots, so a page is never quite filled.
_FILLED = 0.96
_NOTICE_HEIGHT = 15.0
# Heights are whole pixels. Rounded down instead, rows would slip from under a picture.
_PIXEL = 0.75
# Excel's limits.
_TALLEST_ROW, _MOST_BREAKS = 408.75, 1023


class Entry(NamedTuple):
    column: int
    span: int
    content: Any
    look: Look | None


@dataclass(eq=False, slots=True)
class Line:
    """One row of the sheet."""

    height: float
    entries: Sequence[Entry] = ()
    keeps: bool = False  # on one page with the next line
    headings: Sequence["Line"] = ()  # repeated above it if it starts a page
    is_folded: bool = False
    row: int = 0  # once written


class Page:
    """`notice` stands under the title block on every printed page, and stays in view on the screen."""

    def __init__(
        self,
        book: Book,
        title: str,
        letterhead: Letterhead,
        *,
        widths: Sequence[float] = (PAGE_WIDTH / COLUMNS,) * COLUMNS,
        notice: Text = "",
    ) -> None:
        self.book, self.widths = book, widths
        self.sheet = sheet = book.add_sheet(title)
        set_up_sheet(sheet, widths, letterhead.paper, NOTICE_ROW)
        sheet.freeze_panes = f"A{NOTICE_ROW + 1}"
        title_height = write_title_block(book, sheet, widths, letterhead, title)
        self._row, self._used = NOTICE_ROW, 0.0
        self._write(Line(_NOTICE_HEIGHT, [Entry(1, len(widths), notice, NOTICE)]))
        self._used = 0.0
        self._capacity = _FILLED * PAGE_HEIGHTS[letterhead.paper] - title_height - _NOTICE_HEIGHT
        self._pending: list[Line] = []

    def add(self, lines: Iterable[Line]) -> None:
        for line in lines:
            line.height = math.ceil(line.height / _PIXEL) * _PIXEL
            self._pending.append(line)
            if not line.keeps:
                self.flush()

    def paragraph(self, text: Text, look: Look = PROSE, *, keeps: bool = False) -> None:
        self.add([self.text_line(text, look, keeps=keeps)])

    def text_line(self, text: Text, look: Look, *, keeps: bool) -> Line:
        width = sum(self.widths) - INDENT * look.alignment.indent
        height = line_count(value_of(text), look.font, width) * 1.3 * look.font.sz + 3
        return Line(height, [Entry(1, len(self.widths), text, look)], keeps)

    def gap(self, height: float = 6.0) -> None:
        self.add([Line(height, keeps=bool(self._pending))])

    def flush(self) -> None:
        """Write what is waiting for the line that it keeps with."""
        group, self._pending = self._pending, []
        needed = sum(line.height for line in group)
        # The only blank line that does not keep is a gap, which is no loss at the foot of a page.
        if len(group) == 1 and not group[0].entries and self._used + needed > self._capacity:
            return
        if self._capacity - self._used < needed <= self._capacity:
            self._turn(group[0])
        for line in group:
            if self._used and self._used + line.height > self._capacity:
                self._turn(line)
            self._write(line)

    def finish(self) -> None:
        self.flush()
        self.sheet.print_area = f"A1:{get_column_letter(len(self.widths))}{self._row - 1}"

    def _turn(self, first: Line) -> None:
        if len(self.sheet.row_breaks.brk) < _MOST_BREAKS:
            self.sheet.row_breaks.append(Break(self._row - 1))
        self._used = 0.0
        for heading in first.headings:
            self._write(heading)

    def _write(self, line: Line) -> None:
        book, sheet, row = self.book, self.sheet, self._row
        for column, span, content, look in line.entries:
            book.put(sheet, row, column, content, look)
            if span > 1:
                book.merge(sheet, row, column, row, column + span - 1, look if look and look.border else None)
        dimensions = sheet.row_dimensions[row]
        if line.is_folded:
            dimensions.outlineLevel, dimensions.hidden = 1, True
            sheet.sheet_format.outlineLevelRow = 1
        else:
            dimensions.height = min(line.height, _TALLEST_ROW)
        line.row, self._row, self._used = row, row + 1, self._used + line.height
