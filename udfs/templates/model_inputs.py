"""The Inputs sheet of a function template: a model that the functions, `solve` and `report` all read."""

from collections.abc import Mapping, Sequence

from openpyxl.styles import PatternFill
from openpyxl.utils import absolute_coordinate
from openpyxl.workbook.defined_name import DefinedName

from structxl.model.vocabulary import COLUMNS
from structxl.report.sheets.inputs import mark_as_inputs
from structxl.report.workbook import styles
from structxl.templates.examples import Example, Rows
from structxl.templates.grid import Grid
from structxl.templates.model_tables import write_model_table
from structxl_udfs.templates.spills import SpillingBook, Term

WIDTHS = (44.0,) * 21
SKETCH_ROWS = 12

_GUIDE = (
    "Type in the yellow cells, and add rows at the foot of any table. A plain number is in the units chosen "
    "below; or type its own unit, as in 200 GPa. x is to the right and y is up. Loads act down, and couples "
    "clockwise, unless a direction is given; a and b are both measured from the member's start. End moments, "
    "rotations and reaction moments are clockwise positive, and tension is positive. Along a member, M is "
    "positive with tension on the right-hand face, walking from start to end (sagging, for a beam drawn left "
    "to right). A blank case means that all the loads act together."
)
_HEADINGS: dict[str, dict[str, Sequence[str]]] = {
    "frame": {
        "nodes": ("node", "x", "y", "support"),
        "members": ("start", "end", "E", "I", "A", "hinge"),
        "loads": COLUMNS["loads"],
    },
    "beam": {
        "nodes": ("node", "x", "support", "ky", "kr"),
        "members": ("start", "end", "E", "I", "hinge"),
        "loads": ("type", "on", "value", "value2", "a", "b", "direction", "case"),
    },
    "truss": {
        "nodes": ("node", "x", "y", "support", "angle"),
        "members": ("start", "end", "type", "E", "A", "alpha"),
        "loads": ("type", "on", "value", "direction", "case"),
    },
}
_CHOICES = {"direction": ("down", "up", "left", "right"), "modified": ("yes", "no")}
_ROWS_MARKED, _ROWS_READ = 18, 400
_COMBINATIONS, _CASES = 8, ("dead", "live", "wind", "snow")
_COMBINATIONS_COLUMN, _SKETCH_COLUMN = 4, 11


class ModelInputs:
    """`terms` are what the sheet offers to the functions, by the names of their arguments."""

    def __init__(self, book: SpillingBook, heading: str, example: Example) -> None:
        model = example.model
        self.kind = "truss" if model.is_truss else "beam" if model.is_beam else "frame"
        self.grid = grid = Grid.page(book, "Inputs", example.title, WIDTHS)
        self.terms: dict[str, Term] = {}
        mark_as_inputs(grid.sheet)
        grid.title(heading)
        grid.paragraph(_GUIDE)
        self.sketch = grid.band(_SKETCH_COLUMN)
        combinations = self._combinations(
            grid.band(_COMBINATIONS_COLUMN, len(_CASES) + 2), example.combinations
        )
        options = grid.band(0, 3)
        grid.row += SKETCH_ROWS
        first = 0
        for name, headings in _HEADINGS[self.kind].items():
            self._table(grid.band(first, len(headings)), name, headings, example.tables[name])
            first += len(headings) + 1
        self._options(options, example, {"case": combinations, "joint": self._node_names})

    def _table(self, grid: Grid, name: str, headings: Sequence[str], rows: Rows) -> None:
        grid.heading(name.capitalize())
        self._name(grid, name, headings, rows, _ROWS_READ)
        body = grid.band()
        body.row += 1
        write_model_table(grid, name, headings, rows, _ROWS_MARKED, _ROWS_READ)
        if name == "nodes":
            self._node_names = absolute_coordinate(body.area(_ROWS_READ, 0, 1))
        elif name == "members":
            body.offer(body.area(_ROWS_READ, 0, 2), self._node_names, strict=False)
        # Below the marked rows, the yellow keeps one row ahead of the typing.
        above = f"${grid.place(0, -1).coordinate}:${grid.place(grid.columns - 1).coordinate}"
        fill = PatternFill(bgColor=styles.LIVE_FILL.fgColor.rgb)
        area = grid.area(_ROWS_READ - _ROWS_MARKED)
        grid.restyle_when(area, f"COUNTA({above})>0", fill=fill, border=styles.INPUT_BORDER)

    def _combinations(self, grid: Grid, rows: Rows) -> str:
        """Gives the range of their names."""
        grid.heading("Combinations")
        headings = ["combination", *_CASES]
        self._name(grid, "combinations", [*headings, None], rows, _COMBINATIONS + 1)
        for column, case in enumerate(_CASES, 1):
            grid.entry(column, case).font = styles.BOLD
        grid.cell(0, headings[0], styles.BOLD).fill = styles.HEADING_FILL
        grid.row += 1
        names = absolute_coordinate(grid.area(_COMBINATIONS, 0, 1))
        for k in range(_COMBINATIONS):
            for column, heading in enumerate(headings):
                grid.entry(column, rows[k].get(heading) if k < len(rows) else None)
            grid.row += 1
        return names

    def _options(self, grid: Grid, example: Example, ranges: Mapping[str, str]) -> None:
        options, case = (
            example.options,
            example.combinations[0]["combination"] if example.combinations else None,
        )
        grid.row += 1
        units = grid.units_entry()
        self._define("units", Term.of_cells(grid.place(1, -1), units.value))
        grid.row += 1
        grid.headings(["option", "value"])
        for name, values in {"case": [case], **options}.items():
            if name == "method":
                continue
            grid.cell(0, name)
            cell = grid.entry(1, values[0], _CHOICES.get(name, ()))
            if name in ranges:
                grid.offer(cell.coordinate, ranges[name], strict=False)
            self.terms[name] = Term.of_cells(grid.place(1), values[0])
            grid.row += 1
        # Only `structxl report` reads this one.
        grid.cell(0, "method", styles.LABEL)
        grid.cell(1, ", ".join(options["method"]), styles.LABEL, span=2)

    def _name(self, grid: Grid, name: str, headings: Sequence[str | None], rows: Rows, room: int) -> None:
        cells = [list(headings), *([row.get(heading or "") for heading in headings] for row in rows)]
        self._define(name, Term.of_cells(grid.place(), cells, grid.place(len(headings) - 1, room)))

    def _define(self, name: str, term: Term) -> None:
        self.grid.book.workbook.defined_names[name] = DefinedName(name, attr_text=term.text)
        self.terms[name] = Term(name, term.value)
