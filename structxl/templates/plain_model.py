"""A workbook that holds a model and nothing else, for `structxl solve` and `structxl report`."""

from structxl.report.workbook import styles
from structxl.report.workbook.book import Book
from structxl.templates.examples import CONTINUOUS_BEAM
from structxl.templates.grid import Grid
from structxl.templates.model_tables import write_model_table

_SPARE_ROWS = 6
_WIDTHS = (63.0,) * 8
_TABLES = {
    "nodes": (("node", "x", "support"), "x is measured from the left."),
    "members": (
        ("start", "end", "E", "I"),
        "A member is named after its ends. E and I may be left blank throughout.",
    ),
    "loads": (
        ("type", "on", "value", "value2", "a", "b", "direction"),
        "A load acts down unless told otherwise. a and b are both measured from the member's start.",
    ),
}


def build() -> bytes:
    book = Book()
    grid = Grid.page(book, "Model", CONTINUOUS_BEAM.title, _WIDTHS)
    grid.units_entry()
    for name, (headings, hint) in _TABLES.items():
        rows = CONTINUOUS_BEAM.tables[name]
        grid.heading(name.capitalize())
        grid.paragraph(hint, styles.SYMBOLS)
        write_model_table(grid, name, headings, rows, len(rows) + _SPARE_ROWS)
    return book.to_bytes()
