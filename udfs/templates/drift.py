"""A sheet that checks each storey's drift against a share of its height."""

from collections.abc import Sequence
from typing import Any

from structxl.report.workbook import styles
from structxl.templates.drift import EXCEEDS
from structxl.templates.examples import Example
from structxl.templates.grid import PASSED, Grid
from structxl.templates.topics import Storey
from structxl.working.working import OK
from structxl_udfs.templates.sheets import Sheets
from structxl_udfs.templates.spills import Term

_GUIDE = (
    "A storey's drift is how far its upper joint moves to the right of its lower joint, and may be no more "
    "than h/n, where h is the height between them. Name a service combination, and give real values of E and "
    "I."
)
_HEADINGS = (
    "upper joint",
    "lower joint",
    "case",
    "n",
    "h",
    "dx upper",
    "dx lower",
    "Drift",
    "h/n",
    "Ratio",
    "Verdict",
)
_DECIMALS = (2, 5, 5, 5, 5, 3, 0)
_ROWS = 10


def write_drift(sheets: Sheets, storeys: Sequence[Storey], example: Example) -> None:
    grid = Grid.page(sheets.book, "Drift", sheets.title)
    grid.title("Drift")
    grid.paragraph(_GUIDE)
    sheets.caption(grid, Term.literal("A drift is positive to the right."))
    grid.headings(_HEADINGS, centred=True)
    last = len(_HEADINGS) - 1
    grid.restyle_when(grid.area(_ROWS, last), f'{grid.place(last).coordinate}="{OK}"', font=PASSED)
    failed = f"SUMPRODUCT(--ISERROR({grid.area(_ROWS, last)}))>0"
    sheets.notice(
        grid, [], f'IF({failed},"Check the joints, case and n of each row, and the Inputs sheet.","")'
    )
    heights = {node["node"]: node["y"] for node in example.nodes}
    for k in range(_ROWS):
        # A spare row has the formulas of a filled one, and is blank.
        storey, is_filled = storeys[min(k, len(storeys) - 1)], k < len(storeys)
        for column, value in enumerate(storey):
            grid.entry(column, value if is_filled else None)
        terms = _figures(sheets, grid, storey, heights[storey.upper] - heights[storey.lower])
        for column, (term, decimals) in enumerate(zip(terms, _DECIMALS, strict=True), len(storey)):
            cell = grid.cell(column, None, styles.ALERT if column == last else styles.TEXT, styles.RIGHT)
            cell.number_format, cell.border = styles.number_format(decimals), styles.ROW_BORDERS["plain"]
            formula = f'IF({grid.place().coordinate}="","",{term.text})'
            sheets.book.spill(grid.place(column), Term(formula, term.value if is_filled else ""))
        grid.row += 1


def _figures(sheets: Sheets, grid: Grid, storey: Storey, height: float) -> list[Term]:
    upper, lower, case, n, h, top, foot, drift, allowed, ratio, _ = (
        grid.place(column).coordinate for column in range(len(_HEADINGS))
    )

    def level(joint: str) -> str:
        return f'VLOOKUP({joint},nodes,MATCH("y",INDEX(nodes,1,0),0),FALSE)'

    def dx(cell: str, joint: Any) -> Term:
        found = sheets.call(
            "DISPLACEMENT", joint=Term(cell, joint), component="dx", case=Term(case, storey.case)
        )
        return Term(f"INDEX({found.text},1,1)", found.value[0][0])

    moves = [dx(upper, storey.upper), dx(lower, storey.lower)]
    sway, limit = moves[0].value - moves[1].value, abs(height) / storey.n
    return [
        Term(f"ABS({level(upper)}-{level(lower)})", abs(height)),
        *moves,
        Term(f"{top}-{foot}", sway),
        Term(f"IF({n}>0,{h}/{n},NA())", limit),
        Term(f"ABS({drift})/{allowed}", abs(sway) / limit),
        Term(f'IF({ratio}<=1,"{OK}","{EXCEEDS}")', OK if abs(sway) <= limit else EXCEEDS),
    ]
