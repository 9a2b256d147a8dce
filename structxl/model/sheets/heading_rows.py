"""Finds the heading rows of a sheet."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby
from typing import Any

from structxl.model.cells import is_numeric, tidy
from structxl.model.headings import NOTE, REQUIRED, SPELLINGS, misspelt_column, read_headings, table_named
from structxl.model.limits import MAX_SHEET_ROWS
from structxl.model.sheets.sheet import Sheet
from structxl.model.tables.shapes import heading_texts, loose_name
from structxl.model.words import fold

OPTIONS = "options"

_RESULT = re.compile(
    r"(r[xy]|reactions?|[du][xy]|rotation|displacement|deflection|ordinate|fem|df|shear|[mnv](start|end|max|min)"
    r"|[mnv]|k|slope|moment|axial|force)(\(.*|\[.*|,.*)?"
)
# A row is looked at closely only if it has one of these, which keeps a long table quick.
_KEY_WORDS = {
    spelling
    for table, spellings in SPELLINGS.items()
    for spelling, column in spellings.items()
    if column in REQUIRED[table]
} | {"option", "options"}
_UNIT_OPENS = re.compile(r"[(\[,]")
_MOST_TITLE_ROWS = 3


@dataclass(frozen=True, eq=False)
class HeadingRow:
    table: str
    sheet: Sheet
    row: int
    left: int
    texts: list[str]
    columns: list[str | None]  # what each heading means
    is_complete: bool  # it has the required headings, rightly spelt

    @property
    def right(self) -> int:
        """The first column past it."""
        return self.left + len(self.texts)

    @property
    def place(self) -> str:
        return self.sheet.place(self.row, self.left)

    @property
    def unknown(self) -> list[str]:
        return [
            text for text, column in zip(self.texts, self.columns, strict=True) if text and column is None
        ]

    @property
    def holds_results(self) -> bool:
        return any(map(is_result, self.unknown))

    @property
    def is_titled(self) -> bool:
        """Its sheet, or a title just above it, has the table's name."""
        above = (self.sheet.cell(self.row - up, self.left) for up in range(1, _MOST_TITLE_ROWS + 1))
        return self.table in map(table_named, (self.sheet.name, *heading_texts(above)))

    def position(self, column: str) -> int | None:
        return self.left + self.columns.index(column) if column in self.columns else None

    def names_under(self, *columns: str, stop: int | None = None) -> set[str]:
        """Every name in those columns, casefolded, down to the row before `stop` or the foot of the sheet."""
        positions = [position for column in columns if (position := self.position(column)) is not None]
        numbers = range(self.row + 1, stop or MAX_SHEET_ROWS + 2)
        rows = (row for number, row in self.sheet.rows.items() if number in numbers)
        return {loose_name(row[i]).casefold() for row in rows for i in positions if i < len(row)} - {""}


def heading_rows(sheet: Sheet) -> list[HeadingRow]:
    found = [
        heading
        for number, row in sheet.rows.items()
        if any(isinstance(cell, str) and _has_key_word(cell) for cell in row)
        for heading in _headings_in(sheet, number)
    ]
    # A sheet named after a table holds one, so that headings that are all unknown are refused, not missed.
    table = table_named(sheet.name)
    if table and all(heading.table != table for heading in found):
        for number, row in sheet.rows.items():
            filled = [i for i, cell in enumerate(row) if cell is not None]
            if len(filled) > 1 and all(heading.row != number for heading in found):
                return [*found, _as_table(table, sheet, number, filled[0], filled[-1] + 1)]
    return found


def with_one_tier(sheet: Sheet) -> Sheet:
    """Headings in two tiers, such as Node beside Coordinates over x and y, brought down to the lower."""
    grouped = {
        merge.top
        for merge in sheet.merges
        if merge.top == merge.bottom and isinstance(sheet.cell(merge.top + 1, merge.left), str)
        if _has_key_word(sheet.cell(merge.top + 1, merge.left))
    }
    tall = [merge for merge in sheet.merges if merge.top in grouped and merge.bottom == merge.top + 1]
    if not tall:
        return sheet
    rows = dict(sheet.rows)
    for top, bottom, left, _ in tall:
        if sheet.cell(top, left) is not None:
            rows[bottom] = rows[bottom] + [None] * (left + 1 - len(rows[bottom]))
            rows[top] = list(rows[top])
            rows[bottom][left], rows[top][left] = rows[top][left], None
    return replace(
        sheet, rows={number: row for number, row in rows.items() if any(cell is not None for cell in row)}
    )


def is_result(text: str) -> bool:
    """Whether a heading is one that a table of results would have."""
    return _RESULT.fullmatch(fold(text)) is not None


@lru_cache(maxsize=4096)
def bare_heading(text: str) -> str:
    """Folded, and without its unit."""
    return fold(_UNIT_OPENS.split(tidy(text[:60]), maxsplit=1)[0]).rstrip(":*")


def _has_key_word(text: str) -> bool:
    return bare_heading(text) in _KEY_WORDS


def _runs(row: list[Any]) -> Iterator[tuple[int, int]]:
    """The stretches of a row that have no blank cell."""
    left = 0
    for is_filled, cells in groupby(row, key=lambda cell: cell is not None):
        right = left + len(list(cells))
        if is_filled:
            yield left, right
        left = right


def _headings_in(sheet: Sheet, number: int) -> Iterator[HeadingRow]:
    """Tables may stand side by side, and one table may have blank columns in it."""
    runs = list(_runs(sheet.rows[number]))
    while runs:
        left, right = runs.pop(0)
        best, taken = _recognise(sheet, number, left, right), 0
        for count, (next_left, next_right) in enumerate(runs[:20], 1):
            alone = _recognise(sheet, number, next_left, next_right)
            if alone and alone.is_complete and best and best.is_complete:
                break
            wider = _recognise(sheet, number, left, next_right)
            if (
                wider
                and _continues(wider, next_left - left)
                and (not alone or not alone.is_complete or wider.table == alone.table)
            ):
                best, taken = wider, count
            elif best and best.is_complete:
                break
        del runs[:taken]
        if best:
            yield best


def _continues(heading: HeadingRow, offset: int) -> bool:
    """Whether the headings from `offset` on add to those before them, rather than begin something else."""
    if heading.table == OPTIONS:
        return False
    columns = [
        column or (misspelt_column(heading.table, text) if text else None)
        for text, column in zip(heading.texts, heading.columns, strict=True)
    ]
    before, after = set(columns[:offset]) - {None, NOTE}, set(columns[offset:]) - {None}
    is_apart = any(map(is_result, heading.texts[offset:]))
    if heading.table == "combinations":  # a load case may be called M or N, but not node
        is_apart = is_apart and any(table_named(text) for text in heading.texts[offset:])
        return bool(before) and "combination" not in after and not is_apart
    return bool(before and after) and not (before & after or is_apart)


def _as_table(table: str, sheet: Sheet, number: int, left: int, right: int) -> HeadingRow:
    texts = heading_texts(sheet.rows[number][left:right])
    columns = [heading.column for heading in read_headings(table, texts)]
    return HeadingRow(table, sheet, number, left, texts, columns, set(REQUIRED[table]) <= set(columns))


def _recognise(sheet: Sheet, number: int, left: int, right: int) -> HeadingRow | None:
    cells = sheet.rows[number][left:right]
    if len(cells) < 2:
        return None
    first, second = map(fold, heading_texts(cells[:2]))
    if first in ("option", "options") and second in ("value", "values"):
        return HeadingRow(OPTIONS, sheet, number, left, heading_texts(cells), [NOTE] * len(cells), True)
    # Only load cases may be numbers.
    tables: Collection[str] = ("combinations",) if any(map(is_numeric, cells)) else REQUIRED
    candidates = [_as_table(table, sheet, number, left, right) for table in tables]
    return max(
        (each for each in candidates if _is_likely(each)),
        key=lambda each: (
            each.is_complete,
            each.columns[0] == "combination" and first in _KEY_WORDS,
            -len(each.unknown),
        ),
        default=None,
    )


def _is_likely(heading: HeadingRow) -> bool:
    """It has the required headings, or would have but for a slip."""
    required = set(REQUIRED[heading.table])
    if heading.table == "combinations":
        named = heading.position("combination")
        return named is not None and (_has_key_word(heading.texts[named - heading.left]) or heading.is_titled)
    if heading.is_complete:
        return True
    if heading.holds_results or not required.intersection(heading.columns):
        return False
    meant = {*heading.columns, *(misspelt_column(heading.table, text) for text in heading.unknown)} - {
        None,
        NOTE,
    }
    return required <= meant or (
        len(required - meant) == 1
        and len(meant) >= 2
        and (len(meant) > 2 or heading.is_titled or heading.table == "loads" and "value" in meant)
    )
