"""A batch's governing results, a row for each model."""

import os
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from urllib.parse import quote

from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from structxl.report.batch import Job
from structxl.report.layout import page
from structxl.report.layout.title_block import TITLE_ROWS, Letterhead, set_up_sheet, write_title_block
from structxl.report.outputs import BATCH, mark_origin
from structxl.report.workbook import styles
from structxl.report.workbook.book import Book
from structxl.report.workbook.styles import Look
from structxl.report.workbook.text_size import line_count
from structxl.report.write import Outcome
from structxl.working.quantities import decimals_for

_NOTE = (
    "The greatest of each result under the fixed loads, with its sign, unit, member or node, and "
    "combination. Click a model to open its report. This index does not follow later edits."
)
_KINDS = ("Moment", "Shear", "Tension", "Compression", "Displacement")
_COLUMNS = (
    ("Model", 85),
    ("Title", 90),
    ("Status", 62),
    *(column for kind in _KINDS for column in ((kind, max(50, 5.8 * len(kind))), ("", 66))),
    ("Remarks", 140),
)
_HEADING_ROW = TITLE_ROWS + 2
_MOST_LINES = 30

_RULE = styles.ROW_BORDERS["plain"]
_HEADING = Look(styles.BOLD, styles.LEFT_SHRUNK, styles.HEADING_FILL, styles.ROW_BORDERS["heading"])
_TEXT, _ALERT = Look(border=_RULE), Look(styles.ALERT, border=_RULE)
_LINK = Look(Font(name=styles.FACE, size=9, color="0000C0", underline="single"), border=_RULE)

_Cell = tuple[float | str | None, Look]


def index_book(jobs: Sequence[Job], path: Path, letterhead: Letterhead) -> Book:
    book = Book()
    mark_origin(book.workbook.properties, BATCH)
    sheet = book.add_sheet("Index")
    widths = [float(width) for _, width in _COLUMNS]
    set_up_sheet(sheet, widths, letterhead.paper, _HEADING_ROW)
    sheet.page_setup.orientation = "landscape"
    write_title_block(book, sheet, widths, letterhead, "Index of reports")
    book.put(sheet, _HEADING_ROW - 1, 1, _NOTE, page.PROSE)
    book.merge(sheet, _HEADING_ROW - 1, 1, _HEADING_ROW - 1, len(widths))
    sheet.row_dimensions[_HEADING_ROW - 1].height = 2 * styles.LINE_HEIGHT
    for column, (heading, _) in enumerate(_COLUMNS, 1):
        book.put(sheet, _HEADING_ROW, column, heading, _HEADING)
    for row, job in enumerate(jobs, _HEADING_ROW + 1):
        lines = 1
        for column, (content, look) in enumerate(_cells(job), 1):
            cell = book.put(sheet, row, column, content, look)
            if look is _LINK:
                cell.hyperlink = _link(job.report, path.parent)
            if isinstance(content, str):
                lines = max(lines, line_count(content, look.font, widths[column - 1]))
        sheet.row_dimensions[row].height = min(lines, _MOST_LINES) * styles.LINE_HEIGHT
    sheet.freeze_panes = f"B{_HEADING_ROW + 1}"
    sheet.auto_filter.ref = f"A{_HEADING_ROW}:{get_column_letter(len(widths))}{_HEADING_ROW + len(jobs)}"
    return book


def _cells(job: Job) -> list[_Cell]:
    """A model's name links to its report."""
    outcome = job.outcome
    if outcome is None:
        blanks = [(None, _TEXT)] * 2 * len(_KINDS)
        return [(job.source.name, _TEXT), (None, _TEXT), ("NO REPORT", _ALERT), *blanks, (job.error, _ALERT)]
    status = "FAILS" if outcome.failed_checks else "WARNING" if outcome.warnings else "OK"
    remarks = " ".join([*outcome.moving_loads, *outcome.notes, *outcome.concerns, *filter(None, [job.error])])
    return [
        (job.source.name, _LINK),
        (outcome.title, _TEXT),
        (status, _TEXT if status == "OK" else _ALERT),
        *_results(outcome),
        (remarks, _TEXT),
    ]


def _results(outcome: Outcome) -> Iterator[_Cell]:
    for kind in _KINDS:
        found = [each for each in outcome.governing if each.kind == kind]
        if worst := max(found, key=lambda each: abs(each.value), default=None):
            yield worst.value, _number(decimals_for(abs(worst.value)))
            yield f" {worst.unit}, {worst.where}", _TEXT
        else:
            yield from [(None, _TEXT)] * 2


@cache
def _number(decimals: int | None) -> Look:
    return Look(alignment=styles.RIGHT, border=_RULE, number_format=styles.number_format(decimals))


def _link(report: Path, folder: Path) -> str:
    try:
        return quote(Path(os.path.relpath(report, folder)).as_posix(), errors="replace")
    except ValueError:  # on another drive
        return report.absolute().as_uri()
