"""What the beam templates share: their sheets, the loads table, the refusal of bad input and the checks."""

from collections.abc import Sequence
from itertools import pairwise

from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from structxl.report.workbook import styles
from structxl.report.workbook.book import Book
from structxl.templates.beams.diagrams import Diagrams
from structxl.templates.beams.loads import TYPES, TypedLoad
from structxl.templates.beams.plots import Plots, Prop
from structxl.templates.beams.spans import SPAN_NAMES
from structxl.templates.beams.steps import LiveUnits, write_checks, write_steps
from structxl.templates.grid import MIDDLE, Grid
from structxl.templates.lookups import equal, first_fault
from structxl.templates.pictures import add_picture
from structxl.working.content import Step
from structxl.working.expressions import (
    Condition,
    Input,
    Num,
    Text,
    all_of,
    choose,
    largest_size,
    negation,
    phrase,
    size,
)
from structxl.working.quantities import FORCE, INTENSITY, LENGTH, MOMENT
from structxl.working.working import OK

_GUIDE = (
    "Fill in the yellow cells, all in the units chosen below. Loads and settlement are positive downwards, "
    "reactions upwards. Couples, end moments and reaction moments are positive clockwise. In the diagrams a "
    "sagging moment is positive and is drawn below the beam, and V = dM/dx."
)
# Inputs fill the columns before this one, and what is wrong with them is shown in the rest.
_FAULT_COLUMN = 6
_SKETCH_ROWS, _DIAGRAM_ROWS, _WORKING_ROWS = 9, 14, 42
_CLOSED = 1e-8


class BeamBook:
    """Write the inputs, `accept` them, then write the working, add the checks and `finish`."""

    def __init__(self, name: str, title: str, working_columns: int) -> None:
        book = self._book = Book()
        self.inputs, self._results = (Grid.page(book, sheet, title) for sheet in ("Inputs", "Results"))
        self._working = Grid.page(book, "Working", title, [100.0, *[56.0] * working_columns])
        self.hidden, self._points = (Grid.hidden(book, sheet) for sheet in ("Diagrams", "Points"))
        self._faults: list[Text] = []
        self._checks: list[tuple[str, Text]] = []

        self._beside = self.inputs.band(self.inputs.columns + 1, self.inputs.columns)
        self.inputs.title(name)
        self.inputs.paragraph(_GUIDE)
        self.units = LiveUnits(self.inputs.units_entry())
        self.hidden.plain_row(self.units.force, self.units.length)
        self._sketch = self.inputs.band()
        self._sketch.row += 1
        self.inputs.row += _SKETCH_ROWS + 1

    def fault(self, message: Text) -> None:
        """Show what is wrong beside the row of inputs that has just been written, and go to the next."""
        grid = self.inputs
        grid.cell(_FAULT_COLUMN, message, styles.ALERT, span=grid.columns - _FAULT_COLUMN)
        self._faults.append(message)
        grid.row += 1

    def loads_table(self, heading: str, rows: Sequence[tuple[Input | str, TypedLoad, Text]]) -> None:
        """Each row is its span or its label, its cells and its fault."""
        grid, label = self.inputs, self.units.heading
        grid.heading("Loads")
        grid.paragraph(
            phrase(
                *(label("A point load", FORCE), label(" or a moment", MOMENT), " stands at a. "),
                label("A udl or linear load", INTENSITY),
                " runs from a to b, by default the whole span; a linear load goes from value to value2. ",
                "a and b are both from the span's left end.",
            )
        )
        grid.headings(
            [heading, "type", "value", "value2", label("a", LENGTH), label("b", LENGTH)], centred=True
        )
        grid.offer(grid.area(len(rows), 1, 1), TYPES)
        for first, load, message in rows:
            if isinstance(first, Input):
                grid.entry(0, first, SPAN_NAMES)
            else:
                grid.cell(0, first, alignment=MIDDLE)
            for column, cell in enumerate(load, 1):
                grid.entry(column, cell)
            self.fault(message)

    def accept(self) -> Condition:
        """Whether the inputs are sound. Unless they are, the working must be fed nothing."""
        is_marked = negation(equal(phrase(*self._faults), ""))
        self._refusal = first_fault([*self.units.faults, (is_marked, "Mend the inputs marked in red.")])
        self._accepted = equal(self._refusal, "")
        self.hidden.plain_row(self._refusal, self._accepted)
        self._checks.append(("The inputs are sound", choose(self._accepted, OK, "REFUSED")))
        return self._accepted

    def write_working(self, steps: Sequence[Step], hidden: Step) -> None:
        grid = self._working
        _break_between(grid.sheet, [*write_steps(grid, steps, self.units), grid.row])
        write_steps(self.hidden, [hidden], self.units, numbered=False)

    def check(self, label: str, out_by: Num, allowed: Num, failure: str = "FAILS") -> None:
        self.hidden.plain_row(label, out_by, allowed)
        self._checks.append((label, choose(self._accepted, choose(size(out_by) <= allowed, OK, failure), "")))

    def check_equilibrium(self, diagrams: Diagrams, largest_moment: Num) -> None:
        loads, length = [each.load for each in diagrams.loads], diagrams.length
        scale = largest_moment + largest_size(load.M for load in loads)
        scale += largest_size(load.resultant for load in loads) * length
        self.hidden.plain_row(scale)
        left_over = diagrams.left_over
        self.check("Vertical equilibrium: the shear diagram closes", left_over.V * length, _CLOSED * scale)
        self.check("Moment equilibrium: the moment diagram closes", left_over.M, _CLOSED * scale)

    def finish(self, results: Sequence[Step], diagrams: Diagrams, props: Sequence[Prop]) -> bytes:
        write_steps(self._results, results, self.units, numbered=False)
        write_checks(self._results, self._checks)
        self._draw(Plots(self._points, diagrams, props))
        passes = all_of(equal(verdict, OK) for _, verdict in self._checks)
        failure = choose(passes, "", "A check on the Results sheet has failed: do not use these figures.")
        notice = choose(self._accepted, failure, phrase("There are no results. ", self._refusal))
        for grid in (self.inputs, self._results, self._working):
            grid.notice(notice)
        sheet = self.inputs.sheet
        sheet.print_area = f"A1:{self.inputs.place(self.inputs.columns - 1, -1).coordinate}"
        sheet.page_setup.fitToHeight = self._results.sheet.page_setup.fitToHeight = 1
        # Locked, with no password: a load in an inserted row would be left out without a word.
        sheet.protection.enable()
        sheet.protection.formatCells = sheet.protection.formatColumns = False
        return self._book.to_bytes()

    def _draw(self, plots: Plots) -> None:
        """The diagrams stand beside the inputs too, off the printed page, to be seen while typing."""
        add_picture(self._sketch, _SKETCH_ROWS, plots.loads())
        for name, unit, picture in (
            ("Bending moment", MOMENT, plots.moment()),
            ("Shear", FORCE, plots.shear()),
        ):
            for grid in (self._results, self._beside):
                grid.heading(self.units.heading(name, unit))
                add_picture(grid, _DIAGRAM_ROWS, picture)


def _break_between(sheet: Worksheet, starts: Sequence[int]) -> None:
    """Start a new page rather than split a step."""
    used = 0
    for start, end in pairwise(starts):
        height = sum(not sheet.row_dimensions[row].hidden for row in range(start, end))
        if used and used + height > _WORKING_ROWS:
            sheet.row_breaks.append(Break(start - 1))
            used = 0
        used += height
