"""Sharing a page's equal columns among those of a table."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from structxl.report.layout.title_block import PAGE_WIDTH
from structxl.report.workbook import styles
from structxl.report.workbook.text_size import PADDING, longest_word, width_of

# In points.
INDENT = 9.0
_NARROWEST_FIGURES = 37.0
_WIDEST_TEXT, _WIDEST_LABEL, _NARROWEST_WRAPPED = 0.6 * PAGE_WIDTH, 0.3 * PAGE_WIDTH, 0.2 * PAGE_WIDTH
# Three, less what wrapping wastes.
_HEADING_LINES = 2.4
# Where room is short, a figure shrinks to fit its cell, and this much goes unnoticed.
_SHRUNK = 0.88


class Need(NamedTuple):
    """The widths, in points at the usual size of type, between which a table's column may be set."""

    least: float
    best: float
    is_text: bool


def need_of(heading: str, texts: Iterable[str], widest_figure: str, *, is_first: bool) -> Need:
    best = max((width_of(text, styles.BOLD) for text in texts), default=0.0)
    is_text = bool(best) and not widest_figure
    margin = PADDING + INDENT * (is_text and not is_first)
    least = margin + max(
        longest_word(heading, styles.BOLD) * 0.96,
        width_of(heading, styles.BOLD) / _HEADING_LINES,
        width_of(widest_figure, styles.TEXT) * _SHRUNK,
        min(best, _NARROWEST_WRAPPED - margin),
    )
    least = min(max(least, _NARROWEST_FIGURES), _WIDEST_LABEL)
    best = max(best, width_of(widest_figure, styles.TEXT))
    return Need(least, min(max(best + margin, least), _WIDEST_TEXT), is_text)


def spans_for(needs: Sequence[Need], count: int, size: float) -> list[int]:
    """Text is wrapped if that gets the table across the page, and otherwise only if it is long."""

    def span(width: float) -> int:
        return max(1, math.ceil(width * size / styles.TEXT.sz * count / PAGE_WIDTH - 1e-6))

    least, best = [span(need.least) for need in needs], [span(need.best) for need in needs]
    if sum(least) > count:
        return [span(min(need.best if need.is_text else need.least, _WIDEST_LABEL)) for need in needs]
    while sum(best) > count:
        best[max(range(len(best)), key=lambda k: (best[k] > least[k], best[k]))] -= 1
    return best


def bands_for(spans: Sequence[int], count: int) -> list[list[int]]:
    """As few as fit, and of much the same width. Each repeats the first column."""

    def filled_to(width: int) -> list[list[int]]:
        bands, used = [[0]], spans[0]
        for column in range(1, len(spans)):
            if len(bands[-1]) > 1 and used + spans[column] > width:
                bands.append([0])
                used = spans[0]
            bands[-1].append(column)
            used += spans[column]
        return bands

    return min(map(filled_to, range(1, count + 1)), key=len)
