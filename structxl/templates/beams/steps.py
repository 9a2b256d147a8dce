"""Steps of working on a sheet, in units that the user chooses in a cell."""

import re
from collections.abc import Iterable, Sequence

from openpyxl.styles import Border, Font, Side

from structxl.report.workbook import styles
from structxl.templates.grid import PASSED, UNITS, Grid, conditional_decimals
from structxl.templates.lookups import Faults, is_one_of, unless_error, word
from structxl.working.content import Note, Step, Table
from structxl.working.expressions import Expr, Text, call, negation, phrase
from structxl.working.quantities import COUNT, RATIO, ROTATION
from structxl.working.working import OK

# A length that is too small for two decimals.
MOVEMENT = "{movement}"
# From this size on, a figure is shown whole.
LARGE = 10_000

_DECIMALS = {COUNT: 0, RATIO: 3, MOVEMENT: 4, ROTATION: None}
_UNSEEN = {"font": Font(color="FFFFFF"), "border": Border(bottom=Side(style="hair", color="FFFFFF"))}
_VERDICT_COLUMN = 8


class LiveUnits:
    """They only label the figures: nothing is converted."""

    def __init__(self, cell: Expr) -> None:
        self._text = text = word(cell)
        dash = call("FIND", lambda part, whole: whole.index(part) + 1, "-", text)
        self.force = unless_error(call("LEFT", lambda whole, n: whole[:n], text, dash - 1), "")
        self.length = unless_error(call("MID", lambda whole, k, n: whole[k - 1 :][:n], text, dash + 1, 9), "")

    @property
    def faults(self) -> Faults:
        return [(negation(is_one_of(self._text, UNITS)), "Choose the units from their list.")]

    def heading(self, name: str, unit: str) -> Text:
        if unit in (RATIO, COUNT, ROTATION):
            return name
        live = {"{F}": self.force, "{L}": self.length, MOVEMENT: self.length}
        return phrase(*(live.get(part, part) for part in re.split(r"(\{\w+\})", f"{name} ({unit})")))


def write_steps(grid: Grid, steps: Iterable[Step], units: LiveUnits, *, numbered: bool = True) -> list[int]:
    """Gives the row at which each step starts."""
    starts = []
    for count, step in enumerate(steps, 1):
        starts.append(grid.row)
        grid.heading(f"{count}. {step.title}" if numbered else step.title)
        for item in step.items:
            if isinstance(item, Note):
                grid.paragraph(item.text, styles.SYMBOLS if item.is_formula else styles.TEXT)
            elif isinstance(item, Table):
                _write_table(grid, item, units)
    return starts


def write_checks(grid: Grid, checks: Sequence[tuple[str, Text]]) -> None:
    grid.heading("Checks")
    passes = f'{grid.place(_VERDICT_COLUMN).coordinate}="{OK}"'
    grid.restyle_when(grid.area(len(checks), _VERDICT_COLUMN, 1), passes, font=PASSED)
    for label, verdict in checks:
        grid.cell(0, label, span=_VERDICT_COLUMN)
        grid.cell(_VERDICT_COLUMN, verdict, styles.ALERT, span=grid.columns - _VERDICT_COLUMN)
        grid.row += 1


def _write_table(grid: Grid, table: Table, units: LiveUnits) -> None:
    if table.caption:
        grid.paragraph(table.caption, styles.BOLD)
    if table.has_headings:
        grid.headings([units.heading(*column) for column in table.columns], lines=2)
    if grid.sheet.sheet_state == "visible":
        _restyle(grid, table)
    for row in table.rows:
        font = styles.BOLD if row.style in ("heading", "total") else styles.TEXT
        for k, content in enumerate(row.cells):
            if k == 0 and isinstance(content, str) and row.unit:
                content = units.heading(content, row.unit)
            cell = grid.cell(k, content, font, styles.RIGHT if k else styles.LEFT_SHRUNK)
            cell.border = styles.ROW_BORDERS[row.style]
            cell.number_format = styles.number_format(_DECIMALS.get(table.unit_at(row, k), 2))
            if row.style == "heading":
                cell.fill = styles.HEADING_FILL
        if row.folded:
            dimensions = grid.sheet.row_dimensions[grid.row]
            dimensions.outlineLevel, dimensions.hidden = 1, True
        grid.row += 1


def _restyle(grid: Grid, table: Table) -> None:
    """Hide what has no name, and drop the decimals of a large figure, as one in N and mm is."""
    area = grid.area(len(table.rows), 0, len(table.columns))
    here = grid.place().coordinate
    # Columns are named by a heading row, if there is one; otherwise rows, by their labels.
    name = here.replace(str(grid.row), f"${grid.row}") if table.rows[0].style == "heading" else f"${here}"
    grid.restyle_when(area, f'{name}=""', **_UNSEEN)
    grid.restyle_when(area, f"ABS(N({here}))>={LARGE:g}", numFmt=conditional_decimals(0))
