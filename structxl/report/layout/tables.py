"""A table of figures set out over a page's equal columns, in bands if it is too wide for one."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from openpyxl.styles import Font

from structxl.report.layout.columns import INDENT, Need, bands_for, need_of, spans_for
from structxl.report.layout.page import CAPTION, COLUMNS, Entry, Line, Page
from structxl.report.layout.title_block import PAGE_WIDTH
from structxl.report.workbook import styles
from structxl.report.workbook.styles import Look
from structxl.report.workbook.text_size import PADDING, line_count, width_of
from structxl.working.content import Row, Table
from structxl.working.expressions import Expr, value_of
from structxl.working.figures import Figures
from structxl.working.quantities import UnitLabels, format_number

# How many columns a page may be divided into, and the sizes of type that a table may then be set in.
_GRIDS = {COLUMNS: (9.0,), 13: (8.0,), 16: (9.0, 7.5)}

# A table of up to this many rows is never split, and a longer one never within a few rows of an end.
_KEPT_WHOLE, _KEPT_AT_ENDS = 24, 3


def columns_for(layouts: Collection["TableLayout"]) -> int:
    """The fewest that save cutting tables into bands. The smallest type must spare every table the cut."""
    cuts = {count: sum(len(layout.setting(count).bands) - 1 for layout in layouts) for count in _GRIDS}
    return min((count for count in _GRIDS if count < max(_GRIDS) or not cuts[count]), key=cuts.__getitem__)


class _Setting(NamedTuple):
    size: float  # of type
    spans: list[int]
    bands: list[list[int]]


class TableLayout:
    def __init__(self, table: Table, figures: Figures, units: UnitLabels) -> None:
        self._table, self._figures = table, figures
        self._headings = [units.heading(*column) for column in table.columns]
        self._stacked = [
            f"{name}\n({label})" if (label := units.label(unit)) else name for name, unit in table.columns
        ]
        self._cells = [self._contents(row, units) for row in table.rows]
        self._shown = [pair for pair in zip(table.rows, self._cells, strict=True) if not pair[0].folded]
        if not table.has_headings:
            self._headings.append("")
        self._needs = [self._need(column) for column in range(len(self._headings))]

    def setting(self, count: int) -> _Setting:
        """On a page of so many columns."""
        spans = {size: spans_for(self._needs, count, size) for size in _GRIDS[count]}
        settings = (_Setting(size, each, bands_for(each, count)) for size, each in spans.items())
        return min(settings, key=lambda setting: len(setting.bands))

    def lines(self, page: Page, *, keeps_with_next: bool = False) -> Iterator[Line]:
        size, spans, bands = self.setting(len(page.widths))
        for number, band in enumerate(bands, 1):
            caption = self._table.caption
            if len(bands) > 1:
                caption = f"{caption}, part" if caption else "Part"
                caption += f" {number} of {len(bands)}"
            if number > 1:
                yield Line(8.0)
            if caption:
                yield page.text_line(caption, CAPTION, keeps=True)
            ends_kept = keeps_with_next and number == len(bands)
            yield from self._band(band, spans, page.widths[0], size, ends_kept=ends_kept)

    def _contents(self, row: Row, units: UnitLabels) -> list[Any]:
        """A row with its own unit names it beside its label; a line has a cell for it instead."""
        label, *others = (self._plain(row, column) for column in range(len(row.cells)))
        if not self._table.has_headings:
            return [label, *others, units.label(row.unit or "") or None]
        if row.unit and isinstance(label, str):
            label = units.heading(label, row.unit)
        return [label, *others]

    def _plain(self, row: Row, column: int) -> Any:
        cell = row.cells[column]
        return (
            cell if cell is None or isinstance(cell, Expr) else self._figures.value(self._table, row, column)
        )

    def _need(self, column: int) -> Need:
        texts = {_longest_text(cells[column]) for row, cells in self._shown if not _is_subheading(row)} - {""}
        numbers = [(value_of(cells[column]), row) for row, cells in self._shown if _is_number(cells[column])]
        figure = ""
        if numbers:
            value, row = max(numbers, key=lambda pair: abs(pair[0]))
            figure = format_number(-abs(value), self._figures.decimals(self._table, row, column))
        need = need_of(self._headings[column], texts, figure, is_first=column == 0)
        if column == 0 and not self._table.has_headings:
            # Lines of figures then line up down the whole sheet.
            return need._replace(best=max(need.best, PAGE_WIDTH / 2))
        return need

    def _band(
        self, band: list[int], spans: list[int], unit: float, size: float, *, ends_kept: bool
    ) -> Iterator[Line]:
        table = self._table
        starts = [1 + sum(spans[k] for k in band[:position]) for position in range(len(band))]
        sides = ["left" if k == 0 else "indented" if self._needs[k].is_text else "right" for k in band]
        columns = list(zip(band, starts, sides, strict=True))
        headings = [self._heading_line(columns, spans, unit, size)] if table.has_headings else []
        yield from headings
        remaining = count = len(self._shown)
        for row, cells in zip(table.rows, self._cells, strict=True):
            remaining -= not row.folded
            has_more = remaining > 0 or ends_kept
            entries = [
                Entry(start, spans[k], cells[k], self._look_of(row, k, cells[k], side, size))
                for k, start, side in columns
            ]
            if row.folded:
                # Its blanks are still put, so that a sum down the column is one range.
                entries = [
                    Entry(at, 1, cell, None if cell is None else look) for at, _, cell, look in entries
                ]
                yield Line(0.0, entries, keeps=has_more, is_folded=True)
                continue
            if _is_subheading(row):
                entries = [entries[0]._replace(span=sum(spans[k] for k in band))]
            near_an_end = min(remaining, count - remaining) < _KEPT_AT_ENDS
            keeps = has_more and (count <= _KEPT_WHOLE or near_an_end or row.style == "heading")
            yield Line(_height(entries, unit), entries, keeps, headings)

    def _heading_line(
        self, columns: list[tuple[int, int, str]], spans: list[int], unit: float, size: float
    ) -> Line:
        """If any heading is short of room, every unit goes on a line of its own."""
        font = _look("right", "top", size).font
        is_tight = any(
            width_of(self._headings[k], font) > spans[k] * unit - 2 * PADDING for k, _, _ in columns
        )
        names = self._stacked if is_tight else self._headings
        entries = [Entry(start, spans[k], names[k], _look(side, "top", size)) for k, start, side in columns]
        return Line(_height(entries, unit) + 2, entries, keeps=True)

    def _look_of(self, row: Row, column: int, cell: Any, side: str, size: float) -> Look:
        if not _is_number(cell):
            return _look(side, row.style, size)
        number_format = _number_format(self._figures, self._table, row, column)
        return _look("label" if column == 0 else "number", row.style, size, number_format)


def _number_format(figures: Figures, table: Table, row: Row, column: int) -> str:
    decimals = figures.decimals(table, row, column)
    if decimals is not None or figures.value(table, row, column) != 0:
        return styles.number_format(decimals)
    # An exponent would show the round-off of this zero; but an edit may give it a real value.
    noise = f"{max(figures.noise(table, table.unit_at(row, column)), 1e-20):.21f}".rstrip("0")
    exponent = styles.number_format(None)
    return f"[>{noise}]{exponent};[<-{noise}]-{exponent};0"


def _is_subheading(row: Row) -> bool:
    return row.style == "heading" and all(cell is None for cell in row.cells[1:])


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
            lines = max(lines, line_count(text, look.font, span * unit - INDENT * look.alignment.indent))
    return styles.LINE_HEIGHT + (lines - 1) * (styles.LINE_HEIGHT - 1.5)


_ALIGNMENTS = {
    "left": styles.LEFT,
    "indented": styles.INDENTED,
    "right": styles.RIGHT_WRAPPED,
    "number": styles.RIGHT,
    "label": styles.LEFT_SHRUNK,
}


@cache
def _look(side: str, style: str, size: float, number_format: str = "General") -> Look:
    """`style` is a row's, or "top" for the headings."""
    return Look(
        Font(name=styles.FACE, size=size, bold=style in ("top", "heading", "total")),
        _ALIGNMENTS[side],
        styles.HEADING_FILL if style == "top" else None,
        styles.ROW_BORDERS["heading" if style == "top" else style],
        number_format,
    )
