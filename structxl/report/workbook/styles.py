"""The look of a calc sheet."""

from dataclasses import dataclass
from functools import cache

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

FACE = "Arial"
NAVY, RED, GREY = "1F3864", "C00000", "6B6F76"
HAIR, THIN = Side(style="hair", color="A0A0A0"), Side(style="thin", color="404040")

# Column widths are counted in digits of this font.
DEFAULT = Font(name=FACE, size=10, family=2)
TEXT = Font(name=FACE, size=9)
BOLD = Font(name=FACE, size=9, bold=True)
SMALL_BOLD = Font(name=FACE, size=8, bold=True)
LABEL = Font(name=FACE, size=7.5, color=GREY)
SYMBOLS = Font(name=FACE, size=9, italic=True, color=NAVY)
STEP = Font(name=FACE, size=10.5, bold=True, color=NAVY)
TITLE = Font(name=FACE, size=14, bold=True, color=NAVY)
ALERT = Font(name=FACE, size=9, bold=True, color=RED)
LIVE_INPUT = Font(name=FACE, size=9, color="0000C0")

HEADING_FILL = PatternFill("solid", fgColor="DDE3EE")
LIVE_FILL = PatternFill("solid", fgColor="FFF6CC")
FIXED_FILL = PatternFill("solid", fgColor="EEEEEE")

ROW_BORDERS = {
    "plain": Border(bottom=HAIR),
    "heading": Border(bottom=THIN),
    "rule": Border(bottom=THIN),
    "total": Border(top=THIN, bottom=THIN),
}
INPUT_BORDER = Border(*[Side(style="thin", color="C8C8C8")] * 4)

UNWRAPPED = Alignment(horizontal="left", vertical="center")
LEFT = Alignment(horizontal="left", vertical="center", wrap_text=True)
INDENTED = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)
CENTRED = Alignment(horizontal="center", vertical="center", wrap_text=True)
RIGHT_WRAPPED = Alignment(horizontal="right", vertical="center", wrap_text=True)
# Shrinking, a number that an edit has lengthened never turns to ####.
RIGHT = Alignment(horizontal="right", vertical="center", shrink_to_fit=True)
CENTRED_SHRUNK = Alignment(horizontal="center", vertical="center", shrink_to_fit=True)
LEFT_SHRUNK = Alignment(horizontal="left", vertical="center", shrink_to_fit=True)

LINE_HEIGHT = 12.75


@dataclass(frozen=True, eq=False)
class Look:
    """A cell's whole style. A book works each one out once, so reuse them."""

    font: Font = TEXT
    alignment: Alignment = LEFT
    fill: PatternFill | None = None
    border: Border | None = None
    number_format: str = "General"


@cache
def number_format(decimals: int | None) -> str:
    if decimals is None:
        return "0.000E+00"
    return f"0.{'0' * decimals}" if decimals else "0"
