"""The function template for influence lines and moving loads on a continuous beam."""

from collections.abc import Sequence

from structxl.report.layout.charts import add_chart
from structxl.report.workbook import styles
from structxl.report.workbook.formulas import Place
from structxl.templates.examples import BRIDGE
from structxl.templates.grid import Grid
from structxl.templates.lookups import typed
from structxl.working.content import Chart, Column, Series
from structxl.working.expressions import Num, maximum, minimum, value_of
from structxl.working.lookups import in_order
from structxl.working.quantities import UnitLabels
from structxl_udfs.templates.bridge_inputs import BridgeInputs
from structxl_udfs.templates.sheets import Sheets
from structxl_udfs.templates.spills import SpillingBook, Term

_LINE_PARTS, _ENVELOPE_PARTS = 80, 36
# A share of the beam's length: points this far each side of a jump show both of its values.
_HAIR = 1e-6
_CHART_ROWS = 17


def build() -> bytes:
    book = SpillingBook()
    inputs = BridgeInputs(book)
    sheets = Sheets(book, BRIDGE.title, inputs.terms)
    results = Grid.page(book, "Results", BRIDGE.title)
    spills = _write_extremes(sheets, results)
    sheets.notice(inputs.grid, spills, inputs.warning)
    stations = Grid.hidden(book, "Stations")
    stations.plain_row(*inputs.places)
    spills += _write_lines(sheets, results, stations, inputs)
    sheets.notice(results, spills, inputs.warning)
    envelopes = Grid.page(book, "Envelopes", BRIDGE.title)
    sheets.notice(envelopes, _write_envelopes(sheets, envelopes, stations, inputs), inputs.warning)
    sheets.working("Worst at the section", sheets.call("MOVING_WORKING"), inputs.warning)
    greatest = sheets.call("ABS_MAX_WORKING", effect="moment")
    sheets.working("Greatest moment", greatest, inputs.warning)
    return book.to_bytes()


def _write_extremes(sheets: Sheets, grid: Grid) -> list[Place]:
    sheets.caption(grid, Term.literal("The train stands where its leading axle is."))
    tables = {
        "At the section": (
            ["", "Maximum", "Minimum", "Train, for maximum", "Travel", "Train, for minimum", "Travel"],
            {effect.capitalize(): sheets.call("MOVING_MAX", effect=effect) for effect in ("moment", "shear")},
        ),
        "Anywhere on the beam": (
            ["", "Greatest", "At x", "Train", "Travel"],
            {"Sagging": sheets.call("ABS_MAX_MOMENT"), "Shear": sheets.call("ABS_MAX_SHEAR")},
        ),
    }
    spills = []
    for heading, (headings, rows) in tables.items():
        grid.heading(heading)
        grid.headings(headings, lines=2)
        for label, term in rows.items():
            grid.cell(0, label)
            for column in range(1, grid.columns):
                grid.cell(column, None, alignment=styles.RIGHT).number_format = styles.number_format(2)
            spills.append(grid.place(1))
            sheets.book.spill(spills[-1], term)
            grid.row += 1
    return spills


def _write_lines(sheets: Sheets, grid: Grid, stations: Grid, inputs: BridgeInputs) -> list[Place]:
    places, term = _stations(stations, inputs, _LINE_PARTS, [inputs.section])
    spills = []
    for effect in ("moment", "shear"):
        line = sheets.call(f"IL_{effect.upper()}", positions=term)
        spills.append(sheets.set_aside(line))
        series = [Series(effect, places, _column(sheets, spills[-1], line, 0))]
        _plot(grid, f"Influence line for the {effect} at the section", "Unit load at x", "Ordinate", series)
    return spills


def _write_envelopes(sheets: Sheets, grid: Grid, stations: Grid, inputs: BridgeInputs) -> list[Place]:
    sheets.caption(
        grid, Term.literal("Straight lines join the sections: the exact peaks are on the Results sheet.")
    )
    places, term = _stations(stations, inputs, _ENVELOPE_PARTS, inputs.places[1:-1])
    spills = []
    for effect in ("moment", "shear"):
        table = sheets.call("MOVING_ENVELOPE", effect=effect, sections=term)
        spills.append(sheets.set_aside(table))
        series = [
            Series(table.value[0][k], places, _column(sheets, spills[-1], table, k)[1:]) for k in (1, 2)
        ]
        _plot(
            grid, f"Envelope of {effect}", "x", effect.capitalize(), series, positive_down=effect == "moment"
        )
    return spills


def _stations(grid: Grid, inputs: BridgeInputs, parts: int, jumps: Sequence[Num]) -> tuple[list[Num], Term]:
    """Even steps, the span ends, and both sides of each jump, from the left."""
    length = inputs.places[-1]
    beside = [maximum([minimum([x + side * _HAIR * length, length]), 0.0]) for x in jumps for side in (-1, 1)]
    unsorted = [*inputs.places, *(length * (k / parts) for k in range(1, parts)), *beside]
    places = in_order(unsorted)
    first = grid.place(1)
    for row in zip(unsorted, places, strict=True):
        grid.plain_row(*row)
    return places, Term.of_cells(first, [[value_of(x)] for x in places], grid.place(1, -1))


def _column(sheets: Sheets, first: Place, spill: Term, across: int) -> list[Num]:
    """The cells of one column of a spill, for a chart to point at."""
    cells: list[Num] = []
    for row, values in enumerate(spill.value, first.row):
        place = Place(first.sheet, row, first.column + across)
        cells.append(cell := typed(first.sheet, row, place.coordinate, values[across]))
        sheets.book.formulas.inputs[cell.address] = place
    return cells


def _plot(
    grid: Grid, heading: str, x: str, y: str, series: list[Series], positive_down: bool = False
) -> None:
    grid.heading(heading)
    chart = Chart(heading, Column(x), Column(y, "{F}"), series, positive_down)
    rows = range(grid.row, grid.row + _CHART_ROWS)
    add_chart(grid.book, grid.sheet, chart, UnitLabels(), rows, range(1, grid.columns + 1))
    grid.row += _CHART_ROWS
