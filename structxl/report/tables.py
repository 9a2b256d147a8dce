"""A table of figures set out over a page's equal columns, in bands if it is too wide for one."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

from structxl.report import styles
from structxl.report.page import CAPTION, COLUMNS, Entry, Line, Page
from structxl.report.styles import Look
from structxl.report.text_size import PADDING, line_count, longest_word, width_of
from structxl.report.title_block import PAGE_WIDTH
from structxl.working.content import Row, Table
from structxl.working.expressions import Expr, value_of
from structxl.working.figures import Figures
from structxl.working.quantities import UnitLabels

# With smaller type, for a sheet that has a wide table.
NARROW_COLUMNS = 13

# A table of up to this many rows is never split, and a longer one never within a few rows of an end.
_KEPT_WHOLE, _KEPT_AT_ENDS = 16, 3
_INDENT = 9.0
_WIDEST_TEXT, _WIDEST_LABEL, _NARROWEST_WRAPPED = 0.6 * PAGE_WIDTH, 0.3 * PAGE_WIDTH, 0.2 * PAGE_WIDTH
_HEADING_LINES = 3


class _Need(NamedTuple):
    """The widths, in points, between which a table's column may be set."""

    least: float
    best: float
    is_text: bool


class TableLayout:
    def __init__(self, table: Table, figures: Figures, units: UnitLabels) -> None:
        self._table, self._figures = table, figures
        self._headings = [units.heading(*column) for column in table.columns]
        self._stacked = [
            f"{name}\n({label})" if (label := units.label(unit)) else name for name, unit in table.columns
        ]
        named = _rows_naming_their_unit(table)
        self._cells = [self._contents(row, units, k in named) for k, row in enumerate(table.rows)]
        self._shown = [cells for row, cells in zip(table.rows, self._cells, strict=True) if not row.folded]
        if not table.has_headings:
            self._headings.append("")
        self._needs = [self._need(column) for column in range(len(self._headings))]

    def is_wide(self) -> bool:
        """Whether it is worth smaller type to get more of it across the page."""
        return self._table.has_headings and len(self._bands(self._spans(COLUMNS), COLUMNS)) > 1

    def lines(self, page: Page) -> Iterator[Line]:
        count = len(page.widths)
        spans = self._spans(count)
        bands = self._bands(spans, count)
        for number, band in enumerate(bands, 1):
            caption = self._table.caption
            if len(bands) > 1:
                caption = f"{caption}, part" if caption else "Part"
                caption += f" {number} of {len(bands)}"
            if number > 1:
                yield Line(8.0)
            if caption:
                yield page.text_line(caption, CAPTION, keeps=True)
            yield from self._band(band, spans, page.widths[0], count > COLUMNS)

    def _contents(self, row: Row, units: UnitLabels, names_unit: bool) -> list[Any]:
        """A row with its own unit names it beside its label; a line has a cell for it instead."""
        label, *others = (self._plain(row, column) for column in range(len(row.cells)))
        if not self._table.has_headings:
            return [label, *others, units.label(row.unit or "") or None]
        if names_unit and row.unit and isinstance(label, str):
            label = units.heading(label, row.unit)
        return [label, *others]

    def _plain(self, row: Row, column: int) -> Any:
        cell = row.cells[column]
        return (
            cell if cell is None or isinstance(cell, Expr) else self._figures.value(self._table, row, column)
        )

    def _need(self, column: int) -> _Need:
        heading = self._headings[column]
        texts = {_longest_text(cells[column]) for cells in self._shown} - {""}
        has_numbers = any(_is_number(cells[column]) for cells in self._shown)
        is_text = bool(texts) and not has_numbers
        margin = PADDING + _INDENT * (is_text and column > 0)
        best = max((width_of(text, styles.TEXT) for text in texts), default=0.0) * 1.04
        least = max(
            longest_word(heading, styles.BOLD) * 0.96,
            width_of(heading, styles.BOLD) / (_HEADING_LINES - 0.6),
            min(best, _NARROWEST_WRAPPED - margin),
        )
        least = min(least, _WIDEST_LABEL - margin)
        return _Need(least + margin, min(max(best, least) + margin, _WIDEST_TEXT), is_text)

    def _spans(self, count: int) -> list[int]:
        """Text is wrapped if that gets the table across the page, and otherwise only if it is long."""
        unit = PAGE_WIDTH / count
        scale = styles.SMALL_TEXT.sz / styles.TEXT.sz if count > COLUMNS else 1.0

        def span(width: float) -> int:
            return max(1, math.ceil(width * scale / unit - 1e-6))

        least, best = [span(need.least) for need in self._needs], [span(need.best) for need in self._needs]
        if not self._table.has_headings:
            # Lines of figures then line up down the whole sheet.
            best[0] = max(best[0], count // 2)
        if sum(least) > count:
            return [min(each, span(_WIDEST_LABEL)) for each in best]
        while sum(best) > count:
            best[max(range(len(best)), key=lambda k: (best[k] > least[k], best[k]))] -= 1
        return best

    @staticmethod
    def _bands(spans: Sequence[int], count: int) -> list[list[int]]:
        """As few as fit, and of much the same width. Each repeats the first column."""

        def filled_to(width: int) -> list[list[int]]:
            bands, used = [[0]], spans[0]
            for column in range(1, len(spans)):
                if len(bands[-1]) > 1 and used + spans[column] > width:
                    bands.append([0])
                    used = spans[0]
                bands[-1].append(column)
                used += spans[column]
            return bands

        return min(map(filled_to, range(1, count + 1)), key=len)

    def _band(self, band: list[int], spans: list[int], unit: float, is_small: bool) -> Iterator[Line]:
        table = self._table
        starts = [1 + sum(spans[k] for k in band[:position]) for position in range(len(band))]
        sides = ["left" if k == 0 else "indented" if self._needs[k].is_text else "right" for k in band]
        columns = list(zip(band, starts, sides, strict=True))
        headings = []
        if table.has_headings:
            font = _look("right", "top", is_small).font
            is_tight = any(width_of(self._headings[k], font) > spans[k] * unit - 2 * PADDING for k in band)
            names = self._stacked if is_tight else self._headings
            entries = [
                Entry(start, spans[k], names[k], _look(side, "top", is_small)) for k, start, side in columns
            ]
            headings.append(Line(_height(entries, unit) + 2, entries, keeps=True))
            yield from headings
        remaining = count = len(self._shown)
        for row, cells in zip(table.rows, self._cells, strict=True):
            remaining -= not row.folded
            style = row.style if table.has_headings or row.style != "plain" else "line"
            entries = [
                Entry(start, spans[k], cells[k], self._look_of(row, k, cells[k], side, style, is_small))
                for k, start, side in columns
                if cells[k] is not None or not row.folded
            ]
            if row.folded:
                yield Line(0.0, entries, keeps=remaining > 0, is_folded=True)
                continue
            near_an_end = min(remaining, count - remaining) < _KEPT_AT_ENDS
            keeps = remaining > 0 and (count <= _KEPT_WHOLE or near_an_end or row.style == "heading")
            yield Line(_height(entries, unit), entries, keeps, headings)

    def _look_of(self, row: Row, column: int, cell: Any, side: str, style: str, is_small: bool) -> Look:
        if not _is_number(cell):
            return _look(side, style, is_small)
        number_format = _number_format(self._figures, self._table, row, column)
        return _look("label" if column == 0 else "number", style, is_small, number_format)


def _rows_naming_their_unit(table: Table) -> set[int]:
    """Down a long sum in one unit, as in a distribution, only the first row and the total name it."""
    named: set[int] = set()
    for _, group in groupby(enumerate(table.rows), key=lambda pair: pair[1].unit):
        run = list(group)
        is_sum = len(run) > _KEPT_AT_ENDS and run[-1][1].style == "total"
        named.update(k for k, row in run if not is_sum or k == run[0][0] or row.style == "total")
    return named


def _number_format(figures: Figures, table: Table, row: Row, column: int) -> str:
    decimals = figures.decimals(table, row, column)
    if decimals is not None or figures.value(table, row, column) != 0:
        return styles.number_format(decimals)
    # An exponent would show the round-off of this zero; but an edit may give it a real value.
    noise = f"{max(figures.noise(table, table.unit_at(row, column)), 1e-20):.21f}".rstrip("0")
    exponent = styles.number_format(None)
    return f"[>{noise}]{exponent};[<-{noise}]-{exponent};0"


def _is_number(cell: Any) -> bool:
    value = value_of(cell)
    return value is not None and not isinstance(value, str)


def _longest_text(cell: Any) -> str:
    """Of all that the cell may come to show."""
    if isinstance(cell, Expr) and cell.op == "IF":
        return max(_longest_text(cell.args[1]), _longest_text(cell.args[2]), key=len)
    value = value_of(cell)
    return value if isinstance(value, str) else ""


def _height(entries: Sequence[Entry], unit: float) -> float:
    lines = 1
    for _, span, content, look in entries:
        text = value_of(content)
        if look and isinstance(text, str):
            lines = max(lines, line_count(text, look.font, span * unit - _INDENT * look.alignment.indent))
    return styles.LINE_HEIGHT + (lines - 1) * (styles.LINE_HEIGHT - 1.5)


_ALIGNMENTS = {
    "left": styles.LEFT,
    "indented": styles.INDENTED,
    "right": styles.RIGHT_WRAPPED,
    "number": styles.RIGHT,
    "label": styles.LEFT_SHRUNK,
}


@cache
def _look(side: str, style: str, is_small: bool, number_format: str = "General") -> Look:
    """`style` is a row's, or "top" for the headings, or "line" for a figure with its meaning."""
    fonts = (styles.SMALL_TEXT, styles.SMALL_BOLD) if is_small else (styles.TEXT, styles.BOLD)
    return Look(
        fonts[style in ("top", "heading", "total")],
        _ALIGNMENTS[side],
        styles.HEADING_FILL if style == "top" else None,
        styles.ROW_BORDERS.get({"top": "heading", "line": "plain"}.get(style, style)),
        number_format,
    )
