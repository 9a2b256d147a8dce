"""What a sheet says and does once its inputs are no longer those that it was written for."""

from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl.formatting.formatting import ConditionalFormatting
from openpyxl.formatting.rule import FormulaRule, Rule
from openpyxl.styles import Font, PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from structxl.report.layout.page import NOTICE_ROW
from structxl.report.workbook import styles
from structxl.report.workbook.formulas import Place
from structxl.working.draft import NOT_COMPARED, REGENERATE
from structxl.working.expressions import EDITED, STALE, Expr, Text, choose
from structxl.working.quantities import DISPLACEMENT, ROTATION, decimals_for
from structxl.working.working import OK

LIVE_CHECKS_PASS = "the live checks pass"

_EXPONENT_FORMAT_ID = 11  # built in
_FIRST_FORMAT_ID = 1000  # clear of the cells' own
# By the share of its first size below which the largest figure has fallen.
_MORE_DECIMALS = {0.09: 2, 0.0009: 4}
_MOST_RANGES = 1000
_NOTICE = f"$A${NOTICE_ROW}"
_INVALID = "NOT VALID"
_STALE = f"{_INVALID}: an edit is beyond these formulas. Run structxl report on this file to {REGENERATE}."
_EDITED = "Inputs edited: blank figures were not live. Run structxl report on this file to renew them."
_OUT_OF_DATE = f"{_INVALID}: the inputs have been edited. Run structxl report on this file for new results."


def stale() -> Text:
    """For a sheet whose every figure follows the inputs."""
    return choose(STALE, _STALE, "")


def edited() -> Text:
    """For a sheet that also has stored figures."""
    return choose(STALE, _STALE, choose(EDITED, _EDITED, ""))


def out_of_date() -> Text:
    """For a report in which nothing is live."""
    return choose(EDITED, _OUT_OF_DATE, "")


def old_drawing() -> Text:
    return choose(EDITED, "OUT OF DATE: the drawing below does not follow the edit to the inputs.", "")


def current(figure: Any, *, is_live: bool = False) -> Any:
    """A live figure until the formulas cannot follow an edit, and a stored one until any edit."""
    return choose(STALE if is_live or isinstance(figure, Expr) else EDITED, "", figure)


def is_stored(cell: Any) -> bool:
    """Whether any edit withdraws it."""
    return isinstance(cell, Expr) and cell.op == "IF" and cell.args[0] is EDITED


def highlight_notice(sheet: Worksheet) -> None:
    rule = FormulaRule([f"LEN({_NOTICE})>0"], fill=PatternFill(bgColor="FFE3E0"))
    sheet.conditional_formatting.add(f"A{NOTICE_ROW}", rule)


def colour_verdicts(sheet: Worksheet, places: Iterable[Place]) -> None:
    for cell in (place.coordinate for place in places):
        passes, waits = f'{cell}="{OK}"', f'OR({cell}="{NOT_COMPARED}",{cell}="{LIVE_CHECKS_PASS}")'
        for test, colour in ((passes, "1B6E3C"), (waits, styles.GREY), (f"LEN({cell})>0", styles.RED)):
            rule = FormulaRule([test], stopIfTrue=True, font=Font(bold=True, color=colour))
            sheet.conditional_formatting.add(cell, rule)


def keep_digits(sheet: Worksheet, places: Sequence[Place], largest: float, unit: str) -> None:
    """Give figures of one kind more decimals once an edit has shrunk the largest, which is first.

    Typing a real E over a relative 1 shrinks displacements so far that they need exponents.
    """
    decimals = decimals_for(largest, unit)
    if not largest or decimals is None:
        return
    formats = {
        share: NumberFormat(_FIRST_FORMAT_ID + decimals + more, styles.number_format(decimals + more))
        for share, more in _MORE_DECIMALS.items()
    }
    if unit in (DISPLACEMENT, ROTATION):
        formats[min(formats)] = NumberFormat(_EXPONENT_FORMAT_ID, "0.00E+00")
    anchor = f"${get_column_letter(places[0].column)}${places[0].row}"
    cells = " ".join(place.coordinate for place in places[:_MOST_RANGES])
    rules = sheet.conditional_formatting
    target = ConditionalFormatting(cells)
    for share in sorted(formats):
        test = f"ABS({anchor})<{largest * share:.2E}"
        rules.add(target, Rule("expression", formula=[test], dxf=DifferentialStyle(numFmt=formats[share])))


def strike_out_if_invalid(sheet: Worksheet) -> None:
    """It reads the sheet's own notice, as Excel stores a rule that looks at another sheet differently."""
    first = f"A{NOTICE_ROW + 1}"
    test = f'AND(LEFT({_NOTICE},{len(_INVALID)})="{_INVALID}",ISNUMBER({first}))'
    rule = FormulaRule([test], font=Font(strike=True, color="A0A0A0"))
    sheet.conditional_formatting.add(f"{first}:{get_column_letter(sheet.max_column)}{sheet.max_row}", rule)
