"""Text as outlines: exact sizes without a renderer, and many times quicker to draw than `Text`."""

import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.textpath import text_to_path
from numpy.typing import NDArray

Points = NDArray[np.complexfloating]

# As shares of the font size: the height of a line's box, and its middle above the baseline.
LINE_HEIGHT = 1.0
MIDDLE = 0.3

_FAMILY = "DejaVu Sans"  # comes with matplotlib
_FALLBACKS = (
    *("Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Nirmala UI", "Leelawadee UI"),
    *("Arial Unicode MS", "PingFang SC", "Noto Sans CJK JP", "Noto Sans CJK SC", "WenQuanYi Zen Hei"),
)
_NO_GLYPH = "□"


class Outline(NamedTuple):
    """At a font size of 1, from the left end of the baseline."""

    points: Points
    codes: NDArray[np.uint8]
    width: float


def printable(text: str, most: int = 200) -> str:
    """One line of at most `most` characters, with a box for any that no font here can draw."""
    line = " ".join(text.split())
    if len(line) > most:
        line = f"{line[: most // 2]}…{line[-(most // 2 - 1) :]}"
    return "".join(letter if _family_of(letter) else _NO_GLYPH for letter in line)


def font_for(text: str, bold: bool) -> FontProperties:
    families = dict.fromkeys([_FAMILY, *filter(None, map(_family_of, text))])
    # A fallback may have no bold face, which matplotlib would report each time.
    return _font(tuple(families), bold and len(families) == 1)


@lru_cache(maxsize=4096)
def outline(text: str, bold: bool) -> Outline:
    """`text` must be printable."""
    if len(text) > 1 and all(map(_stands_alone, text)):
        letters = [outline(letter, bold) for letter in text]
        starts = np.cumsum([0.0, *(letter.width for letter in letters)])
        return Outline(
            np.concatenate([letter.points + x for letter, x in zip(letters, starts, strict=False)]),
            np.concatenate([letter.codes for letter in letters]),
            float(starts[-1]),
        )
    font, size = font_for(text, bold), text_to_path.FONT_SCALE
    vertices, codes = text_to_path.get_text_path(font, text)
    points = np.reshape(np.array(vertices, dtype=float), (-1, 2)) @ np.array([1, 1j]) / size
    # Measured between bars, as matplotlib gives the width of the ink and not of the advance.
    framed, frame = (
        text_to_path.get_text_width_height_descent(s, font, False)[0] for s in (f"|{text}|", "||")
    )
    return Outline(points, np.array(codes, dtype=np.uint8), (framed - frame) / font.get_size_in_points())


@cache
def _stands_alone(letter: str) -> bool:
    """Its shape and place do not depend on its neighbours."""
    return letter < "\u0300" or unicodedata.category(letter)[0] in "SP"


@cache
def _font(families: tuple[str, ...], bold: bool) -> FontProperties:
    weight = "bold" if bold else "normal"
    return FontProperties(family=list(families), style="normal", weight=weight, stretch="normal", size=10)


@cache
def _family_of(letter: str) -> str | None:
    if unicodedata.category(letter)[0] == "C":
        return None
    for family in (_FAMILY, *_FALLBACKS):
        if family in _installed() and get_font(findfont(_font((family,), False))).get_char_index(ord(letter)):
            return family
    return None


@cache
def _installed() -> frozenset[str]:
    return frozenset(font.name for font in fontManager.ttflist)
