"""The sheets that the functions fill."""

from collections.abc import Mapping, Sequence

from structxl.report.layout.page import NOTICE_ROW
from structxl.report.workbook import styles
from structxl.report.workbook.formulas import Place
from structxl.templates.grid import PORTRAIT, Grid
from structxl.templates.pictures import BLACK, BLUE, RED, Curve, Labels, Picture, add_picture
from structxl_udfs.charting import layout
from structxl_udfs.templates.spill_styles import style_table, style_working
from structxl_udfs.templates.spills import SpillingBook, Term, call

_NOT_RUN = (
    "The functions did not run. Install the add-in (structxl install), or mend an error value among the "
    "inputs."
)
# The first holds the notes, which the functions break into lines to suit it.
_LABEL_WIDTH, _FIGURE_WIDTH = 272.0, 54.0
_LETTER_WIDTH, _MOST_HEADING_WIDTH = 4.6, 96.0
_LEAST_COLUMNS, _STYLED_COLUMNS = 7, 60


def _working_widths(rows: Sequence[Sequence[object]]) -> list[float]:
    """A spilled heading shrinks to fit, as a row cannot grow, so each column suits the example's longest."""
    _, *columns = zip(*rows, strict=True)
    letters = [max(len(cell) if isinstance(cell, str) else 0 for cell in column) for column in columns]
    letters += [0] * (_LEAST_COLUMNS - 1 - len(letters))
    return [_LABEL_WIDTH, *(min(max(_FIGURE_WIDTH, n * _LETTER_WIDTH), _MOST_HEADING_WIDTH) for n in letters)]


class Sheets:
    def __init__(self, book: SpillingBook, title: str, terms: Mapping[str, Term]) -> None:
        """`terms` are offered to every function."""
        self.book, self.title, self.terms = book, title, terms
        self._points = Grid.hidden(book, "Points")

    def call(self, function: str, **given: Term | str | float) -> Term:
        terms = {name: term if isinstance(term, Term) else Term.literal(term) for name, term in given.items()}
        return call(function, self.terms, terms)

    def set_aside(self, term: Term) -> Place:
        """On the hidden sheet, with room to grow downwards, and for the cause of a failure."""
        first = self._points.place()
        self.book.spill(first, term)
        self._points.left += len(term.value[0]) + 2
        return first

    def notice(self, grid: Grid, spills: Sequence[Place], otherwise: str) -> None:
        """Say why a spill has failed, or else what the formula `otherwise` says: at first, nothing."""
        for first in reversed(spills):
            result, cause = (
                first._replace(column=first.column + k).seen_from(grid.sheet.title) for k in (0, 1)
            )
            reason = f'IF(ISNUMBER(FIND("#STRUCTXL",{cause})),{cause},"{_NOT_RUN}")'
            otherwise = f"IF(ISERROR({result}),{reason},{otherwise})"
        grid.notice("")
        self.book.put_formula(grid.sheet, NOTICE_ROW, 1, f"={otherwise}", "")

    def working(self, name: str, working: Term, warning: str) -> None:
        grid = Grid.page(self.book, name, self.title, _working_widths(working.value))
        grid.row += 1
        style_working(grid, _STYLED_COLUMNS, self.book.spill(grid.place(), working))
        # A warning of the method's own follows the title, and may be too long for its cell.
        own = grid.place(down=1).coordinate
        self.notice(grid, [grid.place()], f'IF(LEFT({own},8)="Warning:",{own},{warning})')

    def tables(self, name: str, caption: Term, tables: Mapping[str, Term], warning: str) -> None:
        """Side by side, so that each can grow."""
        widths = [width for term in tables.values() for width in (*[56.0] * len(term.value[0]), 16.0)]
        grid = Grid.page(
            self.book, name, self.title, [*widths, *PORTRAIT][: max(len(widths) - 1, len(PORTRAIT))]
        )
        self.caption(grid, caption)
        spills, first = [], 0
        for heading, term in tables.items():
            band = grid.band(first, len(term.value[0]))
            band.heading(heading)
            style_table(band, self.book.spill(band.place(), term))
            spills.append(band.place())
            first += band.columns + 1
        self.notice(grid, spills, warning)

    def caption(self, grid: Grid, words: Term) -> None:
        """A line that gives the units, then `words`."""
        units = self.terms["units"]
        grid.cell(0, None, span=grid.columns)
        formula, text = f'="In "&{units.text}&". "&{words.text}', f"In {units.value}. {words.value}"
        self.book.put_formula(grid.sheet, grid.row, grid.left, formula, text)
        grid.row += 1

    def picture(self, grid: Grid, rows: int, effect: str, **given: Term) -> Place:
        """Gives the first cell of its points."""
        height = round(rows * styles.LINE_HEIGHT / sum(grid.widths), 2)
        first = self.set_aside(self.call("CHART_POINTS", effect=effect, height=height, **given))

        def part(rows: range) -> tuple[Place, int]:
            return first._replace(row=first.row + rows.start), len(rows)

        colour = RED if effect == "loads" else BLUE
        structure, curve = Curve(*part(layout.STRUCTURE), BLACK, 1.5), Curve(*part(layout.CURVE), colour)
        labels = [Labels(*part(layout.NAMES), BLACK), Labels(*part(layout.FIGURES), colour)]
        add_picture(grid, rows, Picture(structure, [curve], labels, (0.0, 1.0), (0.0, height)))
        return first
