"""A working laid out on a sheet of equal columns."""

import math
from typing import Any

from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from structxl.report import styles
from structxl.report.book import Book
from structxl.working import Working
from structxl.working.content import Note, Table
from structxl.working.draft import REGENERATE
from structxl.working.expressions import STALE, Expr, choose, value_of
from structxl.working.plain import headings, row_label

_PAGE_COLUMNS = 10
_COLUMN_WIDTH = 11
_MOST_SPAN = 5


class WorkingSheet:
    def __init__(self, book: Book, working: Working) -> None:
        self._book, self._working = book, working
        self.sheet = sheet = book.add_sheet(working.title)
        self._row = 1
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.fitToHeight = 0
        for column in range(1, _PAGE_COLUMNS + 1):
            sheet.column_dimensions[get_column_letter(column)].width = _COLUMN_WIDTH
        self._paragraph(working.title, styles.TITLE)
        self._paragraph(choose(STALE, f"An edit is beyond these formulas: {REGENERATE}.", ""), styles.ALERT)
        for warning in working.warnings:
            self._paragraph(f"Warning: {warning}", styles.ALERT)
        for number, step in enumerate(working.steps, 1):
            self._paragraph(f"{number}. {step.title}", styles.STEP)
            for item in step.items:
                if isinstance(item, Note):
                    self._paragraph(item.text, styles.SYMBOLS if item.is_formula else styles.TEXT)
                elif isinstance(item, Table):
                    self._table(item)
            self._row += 1

    def _paragraph(self, text: Any, font: Font) -> None:
        cell = self._put(1, _PAGE_COLUMNS, text)
        cell.font, cell.alignment = font, styles.LEFT
        lines = _lines(value_of(text), _PAGE_COLUMNS * 9 / font.size)
        self.sheet.row_dimensions[self._row].height = lines * styles.LINE_HEIGHT * font.size / 9 + 2
        self._row += 1

    def _put(self, column: int, span: int, content: Any) -> Any:
        if span > 1:
            self.sheet.merge_cells(None, self._row, column, self._row, column + span - 1)
        return self._book.put(self.sheet, self._row, column, content)

    def _table(self, table: Table) -> None:
        if table.caption:
            self._paragraph(table.caption, styles.BOLD)
        spans = [self._span(table, column) for column in range(len(table.columns))]
        bands: list[list[int]] = [[0]]
        for column in range(1, len(spans)):
            if len(bands[-1]) > 1 and sum(spans[k] for k in bands[-1]) + spans[column] > _PAGE_COLUMNS:
                bands.append([0])
            bands[-1].append(column)
        for band in bands:
            self._band(table, band, spans)
            self._row += 1

    def _span(self, table: Table, column: int) -> int:
        working = self._working
        texts = [
            row_label(working, table, row) if column == 0 else value_of(row.cells[column])
            for row in table.rows
        ]
        longest = max((len(text) for text in texts if isinstance(text, str)), default=1)
        return max(1, min(_MOST_SPAN, math.ceil(longest / (_COLUMN_WIDTH + 2))))

    def _band(self, table: Table, band: list[int], spans: list[int]) -> None:
        working = self._working
        starts = [1 + sum(spans[k] for k in band[:position]) for position in range(len(band))]
        if table.has_headings:
            names = headings(working, table)
            for k, start in zip(band, starts, strict=True):
                cell = self._put(start, spans[k], names[k])
                cell.font, cell.fill = styles.BOLD, styles.HEADING_FILL
                cell.alignment = styles.RIGHT_WRAPPED if k else styles.LEFT
            self._finish_row(max(_lines(names[k], spans[k] * 0.85) for k in band))
        for row in table.rows:
            lines = 1
            for k, start in zip(band, starts, strict=True):
                content = row.cells[k]
                if k == 0 and not isinstance(content, Expr):
                    content = row_label(working, table, row)
                cell = self._put(start, spans[k], content)
                cell.font = styles.BOLD if row.style in ("total", "heading") else styles.TEXT
                cell.border = styles.ROW_BORDERS[row.style]
                if isinstance(value_of(content), str):
                    cell.alignment = styles.RIGHT_WRAPPED if k and spans[k] == 1 else styles.LEFT
                    lines = max(lines, _lines(value_of(content), spans[k]))
                else:
                    cell.number_format = styles.number_format(working.figures.decimals(table, row, k))
            if not table.has_headings and row.unit:
                self._put(starts[-1] + spans[band[-1]], 1, working.units.label(row.unit)).font = styles.TEXT
            if row.folded:
                dimensions = self.sheet.row_dimensions[self._row]
                dimensions.outlineLevel, dimensions.hidden = 1, True
            self._finish_row(lines)

    def _finish_row(self, lines: int) -> None:
        if lines > 1:
            self.sheet.row_dimensions[self._row].height = lines * styles.LINE_HEIGHT
        self._row += 1


def _lines(text: str, span: float) -> int:
    return max(1, math.ceil(len(text) / (span * (_COLUMN_WIDTH + 2))))
