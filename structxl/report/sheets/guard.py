"""A hidden sheet that compares the inputs with what they were, so that nothing stale passes for current.

It defines the cells behind STALE and EDITED. Every test fails safe: an error, as from a deleted or
inserted row, counts as an edit that the formulas cannot follow.
"""

from collections.abc import Iterator, Sequence

from openpyxl.utils import get_column_letter

from structxl.report.sheets.inputs import InputCells
from structxl.report.workbook.book import Book
from structxl.report.workbook.formulas import Place
from structxl.working.expressions import EDITED, STALE, Expr
from structxl.working.working import Links

# The copy of the inputs stands to the right of these columns.
_STATUS, _UNFOLLOWED, _EDITS, _ASSUMPTIONS = 1, 2, 3, 4
_COPY_OFFSET = 5
_ROWS_WATCHED_BELOW = 500


def write_guard(book: Book, inputs: InputCells, links: Sequence[Links]) -> None:
    sheet = book.add_sheet("Guard")
    sheet.sheet_state = "hidden"
    for place, value in inputs.values.items():
        book.put(sheet, place.row, place.column + _COPY_OFFSET, value)

    unfollowed, edits = list(_layout_tests(inputs)), []
    for first, last in _runs(inputs):
        now = first.range_to(last, sheet.title)
        was = [Place(sheet.title, place.row, place.column + _COPY_OFFSET) for place in (first, last)]
        # As text, a blank differs from 0; and LibreOffice's EXACT misjudges arrays of numbers.
        differences = f'SUMPRODUCT(1-EXACT({now}&"",{was[0].range_to(was[1], sheet.title)}&""))'
        if first in inputs.live:
            edits.append(differences)
            unfollowed.append(f"ABS(COUNT({now})-{last.row - first.row + 1})")
        else:
            unfollowed.append(differences)
    for column, tests in ((_UNFOLLOWED, unfollowed), (_EDITS, edits)):
        for row, test in enumerate(tests, 1):
            book.put_formula(sheet, row, column, f"=IFERROR({test},1)", 0)
    assumptions = [assumption for each in links for assumption in each.assumptions]
    for row, assumption in enumerate(assumptions, 1):
        book.put(sheet, row, _ASSUMPTIONS, Expr("IFERROR", (Expr("IF", (assumption, 0, 1), 0), 1), 0))

    def any_in(column: int, count: int) -> str:
        letter = get_column_letter(column)
        return f"SUM({letter}1:{letter}{max(count, 1)})>0"

    stale, edited = Place(sheet.title, 1, _STATUS), Place(sheet.title, 2, _STATUS)
    causes = f"{any_in(_UNFOLLOWED, len(unfollowed))},{any_in(_ASSUMPTIONS, len(assumptions))}"
    book.put_formula(sheet, stale.row, _STATUS, f"=OR({causes})", False)
    book.put_formula(
        sheet, edited.row, _STATUS, f"=OR({stale.coordinate},{any_in(_EDITS, len(edits))})", False
    )
    book.formulas.inputs |= {STALE.address: stale, EDITED.address: edited}


def _layout_tests(inputs: InputCells) -> Iterator[str]:
    """Nonzero when a heading is changed, or anything is added to, beside or below the tables."""
    for first, headings in inputs.headings:
        for column, heading in enumerate(headings, 1):
            quoted = heading[:250].replace('"', '""')
            yield f'1-EXACT({first._replace(column=column).seen_from("")},"{quoted}")'
    top = inputs.headings[0][0]
    last = Place(top.sheet, inputs.sheet.max_row + _ROWS_WATCHED_BELOW, inputs.sheet.max_column + 10)
    # iter_rows would make a cell of every blank.
    filled = sum(cell.value is not None for cell in inputs.sheet._cells.values() if cell.row >= top.row)
    yield f"ABS(COUNTA({top.range_to(last, '')})-{filled})"


def _runs(inputs: InputCells) -> Iterator[tuple[Place, Place]]:
    """Stretches down a column that are all live or all fixed."""
    places = sorted(inputs.values, key=lambda place: (place.column, place.row))
    first = places[0]
    for place, following in zip(places, [*places[1:], None], strict=True):
        if following != place._replace(row=place.row + 1) or (following in inputs.live) != (
            place in inputs.live
        ):
            yield first, place
            first = following or first
