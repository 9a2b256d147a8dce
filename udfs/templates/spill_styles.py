"""The look of cells that a function fills. They move as it grows, so they are styled by what they hold."""

from collections.abc import Iterable
from typing import Any

from openpyxl.cell.cell import Cell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from structxl.report.workbook import styles
from structxl.templates.grid import PASSED, Grid, conditional_decimals

_ROWS = 2000
_PLAIN_NUMBER = "0.000"
# The sizes between which a figure would lose its digits, or outgrow its column, and its decimals there.
_NUMBERS = ((1e-300, 1e-4, None), (1e-4, 0.1, 5), (1e4, 1e8, 0), (1e8, 1e300, None))
_ALARMS = ("FAILS", "DIFFERS", "EXCEEDS", "NOT CONV", "Warning:", "#STRUCTXL")

_RULED = styles.ROW_BORDERS["plain"]
_HEADING = {"font": Font(color=styles.NAVY), "fill": PatternFill(bgColor=styles.HEADING_FILL.fgColor.rgb)}


def style_working(grid: Grid, columns: int, cells: Iterable[Cell]) -> None:
    """`grid` stands at the working's first cell, under a blank row. There is room for `columns`."""
    row, edge = grid.row, f"${get_column_letter(columns)}"
    numbers, below = (f"COUNT($B{each}:{edge}{each})" for each in (row, row + 1))
    here, rest = f"A{row}", f"A{row}:{edge}{row}"
    # In LibreOffice, text straight from a function is equal to no other: hence LEN, and &"".
    is_step = f"AND(LEN({here})>0,LEN($B{row}&$A{row - 1}&$B{row - 1}&$C{row - 1})=0)"
    is_heading = f"AND(LEN({here})>0,LEN($B{row})>0,{numbers}=0,OR({below}>0,LEN($C{row})>0))"
    is_in_table = f"AND({numbers}>0,SUMPRODUCT(LEN({rest}))>0)"
    rules = [
        (is_step, {"font": Font(bold=True, color=styles.NAVY)}),
        (is_heading, _HEADING),
        (is_in_table, {"border": _RULED}),
    ]
    _style(grid, columns, cells, rules)


def style_table(grid: Grid, cells: Iterable[Cell]) -> None:
    """A table with one heading row, as wide as the band, at whose first cell `grid` stands."""
    here = grid.place().coordinate
    rules = [
        (f"AND(ROW()=ROW($A${grid.row}),LEN({here})>0)", _HEADING),
        (f"LEN({here})>0", {"border": _RULED}),
    ]
    _style(grid, grid.columns, cells, rules)


def _style(grid: Grid, columns: int, cells: Iterable[Cell], rules: list[tuple[str, Any]]) -> None:
    sheet, here = grid.sheet, grid.place().coordinate
    dimensions = [sheet.column_dimensions[get_column_letter(grid.left + k)] for k in range(columns)]
    for column in dimensions[grid.columns :]:
        column.width = dimensions[grid.columns - 1].width
    for target, index in [
        *zip(dimensions, range(columns), strict=True),
        *((c, c.column - grid.left) for c in cells),
    ]:
        target.font, target.number_format = styles.TEXT, _PLAIN_NUMBER
        target.alignment = styles.RIGHT if index else styles.LEFT
    is_alarm = ",".join(f'EXACT(LEFT({here},{len(word)}),"{word}")' for word in _ALARMS)
    first_rules: list[tuple[str, Any]] = [
        (f"OR({is_alarm})", {"font": Font(bold=True, color=styles.RED)}),
        (f'{here}&""="OK"', {"font": PASSED, "border": _RULED}),
    ]
    for least, most, decimals in _NUMBERS:
        style = {"numFmt": conditional_decimals(decimals), "border": _RULED}
        first_rules.append((f"AND(ABS(N({here}))>={least:G},ABS(N({here}))<{most:G})", style))
    for formula, style in [*first_rules, *rules]:
        grid.restyle_when(grid.area(_ROWS, 0, columns), formula, **style)
