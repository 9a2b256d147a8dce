"""A grid of cells from a worksheet or a CSV file, before any table has been found in it."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from structxl.model.tables.table import column_letters


class Merge(NamedTuple):
    top: int
    bottom: int
    left: int
    right: int


@dataclass(frozen=True)
class Sheet:
    name: str  # the tab's, or the file's without its extension
    source: str  # for messages
    # Only the rows that hold something, by their number and in order. A blank cell is None.
    rows: dict[int, list[Any]]
    is_worksheet: bool = False
    merges: list[Merge] = field(default_factory=list)
    has_commas: bool = False  # between its cells, where a decimal comma would split a number

    def cell(self, row: int, column: int) -> Any:
        cells = self.rows.get(row, ())
        return cells[column] if column < len(cells) else None

    def place(self, row: int, column: int) -> str:
        if self.is_worksheet:
            return f"{self.source}, cell {column_letters(column)}{row}"
        return f"{self.source}, row {row}"
