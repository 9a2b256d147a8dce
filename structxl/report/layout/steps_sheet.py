"""Steps of notes, tables, charts and pictures, laid out as a sheet of the report."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from structxl.report.drawings import Picture, sketch_picture
from structxl.report.layout import notices, page
from structxl.report.layout.charts import add_chart
from structxl.report.layout.page import Entry, Line, Page
from structxl.report.layout.tables import TableLayout, columns_for
from structxl.report.layout.title_block import PAGE_WIDTH, Letterhead
from structxl.report.workbook.book import Book
from structxl.report.workbook.formulas import Place
from structxl.report.workbook.images import place_image
from structxl.working import Working
from structxl.working.content import Chart, Note, Step, Table
from structxl.working.expressions import Expr, Text
from structxl.working.figures import Figures
from structxl.working.quantities import COUNT, LENGTH, RATIO, UnitLabels

# In inches. It fits even where Excel, on the screen, makes the columns narrower than on paper.
PICTURE_WIDTH = 6.6

# A beam's three charts fit on one page.
_CHART_HEIGHT, _LEGEND_HEIGHT = 160.0, 25.0
_OPENING_NOTES, _LOOK_AHEAD = 2, 4
_BLANK_ROW = 15.0
_POINTS_AN_INCH = 72


@dataclass(eq=False)
class Illustration(Step):
    """A step that ends with drawings."""

    pictures: Sequence[Picture] = ()


@dataclass(eq=False)
class Contents:
    """What one sheet says."""

    title: str
    steps: Sequence[Step]
    units: UnitLabels
    notice: Text
    warnings: Sequence[str] = ()
    verdicts: Collection[Text] = ()
    is_numbered: bool = False
    # The size of each kind of result, for a sheet whose figures of one kind all have the same decimals.
    scales: Mapping[str, float] | None = None

    @classmethod
    def of(cls, working: Working) -> "Contents":
        verdicts = [verdict.text for verdict in working.verdicts]
        return cls(
            working.title, working.steps, working.units, notices.stale(), working.warnings, verdicts, True
        )


class StepsSheet:
    def __init__(self, book: Book, letterhead: Letterhead, contents: Contents) -> None:
        self._contents = contents
        figures = Figures(contents.steps, contents.scales)
        self._layouts = {
            item: TableLayout(item, figures, contents.units)
            for step in contents.steps
            for item in step.items
            if isinstance(item, Table)
        }
        count = columns_for(self._layouts.values())
        widths = [PAGE_WIDTH / count] * count
        self._page = Page(book, contents.title, letterhead, widths=widths, notice=contents.notice)
        self.sheet = self._page.sheet
        self._charts: list[tuple[Chart, list[Line]]] = []
        self._pictures: list[tuple[Picture, list[Line]]] = []

        self._page.paragraph(contents.title, page.TITLE, keeps=True)
        for warning in contents.warnings:
            self._page.paragraph(f"Warning: {warning}", page.ALERT)
        for number, step in enumerate(contents.steps, 1):
            self._step(step, f"{number}.  {step.title}" if contents.is_numbered else step.title)
        self._page.finish()
        self._draw()
        notices.highlight_notice(self.sheet)
        notices.strike_out_if_invalid(self.sheet)
        notices.colour_verdicts(self.sheet, self._places(contents.verdicts))
        for unit, cells in _live_figures(self._layouts).items():
            cells.sort(key=lambda cell: -abs(cell.value))
            notices.keep_digits(self.sheet, self._places(cells), abs(cells[0].value), unit)

    def _places(self, cells: Iterable[Any]) -> list[Place]:
        formulas = self._page.book.formulas
        shown = (place for cell in cells if isinstance(cell, Expr) for place in formulas.places_of(cell))
        return list(dict.fromkeys(place for place in shown if place.sheet == self.sheet.title))

    def _step(self, step: Step, heading: str) -> None:
        sheet = self._page
        if heading:
            sheet.gap(7.0)
            sheet.paragraph(heading, page.STEP, keeps=True)
        if step.sketch:
            self._add_picture(sketch_picture(step.sketch, width=PICTURE_WIDTH))
        for position, item in enumerate(step.items):
            rest = step.items[position + 1 : position + 1 + _LOOK_AHEAD]
            if isinstance(item, Note):
                # A note introduces whatever figures follow it, and a step never starts with a stub.
                keeps = bool(rest) and (
                    item.is_formula or not _is_prose(rest[0]) or position < _OPENING_NOTES
                )
                sheet.paragraph(item.text, page.SYMBOLS if item.is_formula else page.PROSE, keeps=keeps)
            elif isinstance(item, Table):
                sheet.gap(3.0)
                sheet.add(self._layouts[item].lines(sheet, keeps_with_next=_concludes(rest)))
                sheet.gap(5.0)
            else:
                self._add_chart(item)
        for picture in step.pictures if isinstance(step, Illustration) else ():
            self._flag_drawing()
            self._add_picture(picture)

    def _add_chart(self, chart: Chart) -> None:
        if any(notices.is_stored(y) for series in chart.series for y in series.y):
            self._flag_drawing()
        self._page.paragraph(chart.title, page.CAPTION, keeps=True)
        self._charts.append((chart, self._room(_CHART_HEIGHT + _LEGEND_HEIGHT * (len(chart.series) > 1))))

    def _add_picture(self, picture: Picture) -> None:
        self._pictures.append((picture, self._room(picture.height * _POINTS_AN_INCH)))

    def _flag_drawing(self) -> None:
        flag = Entry(1, len(self._page.widths), notices.old_drawing(), page.NOTICE)
        self._page.add([Line(12.0, [flag], keeps=True)])

    def _room(self, height: float) -> list[Line]:
        whole, rest = divmod(height, _BLANK_ROW)
        lines = [*(Line(_BLANK_ROW, keeps=True) for _ in range(int(whole))), Line(rest + 2)]
        self._page.add(lines)
        return lines

    def _draw(self) -> None:
        book, widths = self._page.book, self._page.widths
        for chart, lines in self._charts:
            rows = range(lines[0].row, lines[-1].row + 1)
            add_chart(book, self.sheet, chart, self._contents.units, rows, range(1, len(widths) + 1))
        for picture, lines in self._pictures:
            size = picture.width * _POINTS_AN_INCH, picture.height * _POINTS_AN_INCH
            place_image(self.sheet, picture.png, lines[0].row, widths, (0, 0), size)


def _is_prose(item: Note | Table | Chart) -> bool:
    return isinstance(item, Note) and not item.is_formula


def _concludes(items: Sequence[Note | Table | Chart]) -> bool:
    """Whether they complete the table before them, as its equations, results, verdict or last words do."""
    for position, item in enumerate(items):
        if not isinstance(item, Note):
            is_new_subject = any(map(_is_prose, items[:position]))
            return isinstance(item, Table) and not item.has_headings and not is_new_subject
    return bool(items)


def _live_figures(tables: Iterable[Table]) -> dict[str, list[Expr]]:
    """By unit, those in view that an edit to the loads or stiffnesses may shrink."""
    found = defaultdict(list)
    for table in tables:
        for row in (row for row in table.rows if not row.folded):
            for column, cell in enumerate(row.cells):
                if isinstance(cell, Expr) and isinstance(cell.value, float) and not notices.is_stored(cell):
                    found[table.unit_at(row, column)].append(cell)
    return {unit: cells for unit, cells in found.items() if unit not in (RATIO, COUNT, LENGTH)}
