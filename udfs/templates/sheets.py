"""The sheets that the functions fill."""

from collections.abc import Mapping, Sequence

from structxl.report import styles
from structxl.report.formulas import Place
from structxl.report.page import NOTICE_ROW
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
_LABEL_WIDTH, _FIGURE_WIDTH = 240.0, 62.0
_LEAST_COLUMNS, _STYLED_COLUMNS = 7, 60
_NAMES, _FIGURES = 30, 48
_COLUMNS_A_PICTURE = 11


class Sheets:
    def __init__(self, book: SpillingBook, title: str, terms: Mapping[str, Term]) -> None:
        """`terms` are offered to every function."""
        self.book, self.title, self.terms = book, title, terms
        self._points = Grid.hidden(book, "Points")

    def call(self, function: str, **given: Term | str | float) -> Term:
        terms = {name: term if isinstance(term, Term) else Term.literal(term) for name, term in given.items()}
        return call(function, {**self.terms, **terms})

    def set_aside(self, term: Term) -> Place:
        """On the hidden sheet, with room to grow downwards, and for the cause of a failure."""
        first = self._points.place()
        self.book.spill(first, term)
        self._points.left += max(_COLUMNS_A_PICTURE, len(term.value[0]) + 1)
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
        figures = max(len(working.value[0]), _LEAST_COLUMNS) - 1
        grid = Grid.page(self.book, name, self.title, [_LABEL_WIDTH, *[_FIGURE_WIDTH] * figures])
        grid.row += 1
        style_working(grid, _STYLED_COLUMNS, self.book.spill(grid.place(), working))
        self.notice(grid, [grid.place()], warning)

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

    def picture(self, grid: Grid, rows: int, effect: str) -> Place:
        """Gives the first cell of its points."""
        height = round(rows * styles.LINE_HEIGHT / sum(grid.widths), 2)
        first = self.set_aside(self.call("CHART_POINTS", effect=effect, height=height))

        def part(offset: int) -> Place:
            return first._replace(column=first.column + offset)

        colour = RED if effect == "loads" else BLUE
        structure = Curve(part(layout.STRUCTURE), layout.ROWS, BLACK, 1.5)
        labels = [Labels(part(layout.NAMES), _NAMES, BLACK), Labels(part(layout.FIGURES), _FIGURES, colour)]
        curve = Curve(part(layout.CURVE), layout.ROWS, colour)
        add_picture(grid, rows, Picture(structure, [curve], labels, (0.0, 1.0), (0.0, height)))
        return first

    def finish(self) -> bytes:
        return self.book.to_bytes()
