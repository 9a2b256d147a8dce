"""How much room text takes in Arial. A spreadsheet never fits a row's height to merged cells by itself."""

import math
from functools import lru_cache

from openpyxl.styles import Font

# In ems, and on the generous side.
_WIDTHS = {
    **dict.fromkeys("iljI.,:;!|' ft/·", 0.28),
    **dict.fromkeys("r()[]-²³⁴₀₁₂₃₄", 0.36),
    **dict.fromkeys("ckszxvyJ", 0.5),
    **dict.fromkeys("abdeghnopquL0123456789_", 0.56),
    **dict.fromkeys("=+−×<>FTZ", 0.6),
    **dict.fromkeys("mwMW%", 0.86),
}
_OTHER, _IDEOGRAPH, _FIRST_IDEOGRAPH = 0.72, 1.0, 0x2E80
_BOLD = 1.08
# On the screen, Excel rounds a column down to whole pixels a digit, and so narrower than on paper.
_ALLOWANCE = 1.06
PADDING = 4.0


def width_of(text: str, font: Font) -> float:
    """In points."""
    return _ems(text) * font.sz * _ALLOWANCE * (_BOLD if font.b else 1)


def longest_word(text: str, font: Font) -> float:
    return max((width_of(word, font) for word in text.split()), default=0.0)


def line_count(text: str, font: Font, cell_width: float) -> int:
    room = cell_width - PADDING
    if "\n" in text:
        return sum(line_count(part, font, cell_width) for part in text.split("\n"))
    if width_of(text, font) <= room:
        return 1
    space = width_of(" ", font)
    lines, used = 1, -space
    for word in text.split(" "):
        width = width_of(word, font)
        if used + space + width <= room:
            used += space + width
        else:
            lines += (used > 0) + max(math.ceil(width / room) - 1, 0)
            used = width % room
    return lines


@lru_cache(maxsize=4096)
def _ems(text: str) -> float:
    return sum(_WIDTHS.get(each, _IDEOGRAPH if ord(each) >= _FIRST_IDEOGRAPH else _OTHER) for each in text)
