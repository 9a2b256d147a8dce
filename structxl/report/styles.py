"""The look of a calc sheet."""

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

_FACE = "Arial"
_HAIR, _THIN = Side(style="hair", color="A0A0A0"), Side(style="thin")

TEXT = Font(name=_FACE, size=9)
BOLD = Font(name=_FACE, size=9, bold=True)
SYMBOLS = Font(name=_FACE, size=9, italic=True)
STEP = Font(name=_FACE, size=11, bold=True, color="1F3864")
TITLE = Font(name=_FACE, size=14, bold=True, color="1F3864")
ALERT = Font(name=_FACE, size=10, bold=True, color="C00000")
LIVE_INPUT = Font(name=_FACE, size=9, color="0000C0")

HEADING_FILL = PatternFill("solid", fgColor="DDE3EE")
LIVE_FILL = PatternFill("solid", fgColor="FFF6CC")
FIXED_FILL = PatternFill("solid", fgColor="EEEEEE")

ROW_BORDERS = {
    "plain": Border(bottom=_HAIR),
    "heading": Border(bottom=_THIN),
    "rule": Border(bottom=_THIN),
    "total": Border(top=_THIN, bottom=_THIN),
}

LEFT = Alignment(horizontal="left", vertical="center", wrap_text=True)
RIGHT = Alignment(horizontal="right", vertical="center")
RIGHT_WRAPPED = Alignment(horizontal="right", vertical="center", wrap_text=True)

LINE_HEIGHT = 12.5


def number_format(decimals: int | None) -> str:
    if decimals is None:
        return "0.000E+00"
    return f"0.{'0' * decimals}" if decimals else "0"
