"""Which rows under a heading row are the table's: a sheet also holds sums, notes and results."""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

from structxl.errors import InputError
from structxl.model.cells import Unreadable, is_error, is_numeric, quantity_from
from structxl.model.headings import NOTE, REQUIRED
from structxl.model.problems import Problems
from structxl.model.sheets.heading_rows import HeadingRow
from structxl.model.tables.shapes import is_caption, is_load_in_one_cell, loose_name
from structxl.model.words import load_type_from, support_from

Row = tuple[int, list[Any]]  # with its number
Body = list[Row]

_LARGEST_FACTOR = 10


def rows_under(heading: HeadingRow, stop: int | None) -> Iterator[Row]:
    """Those with something in the table's columns, down to the row before `stop`."""
    for number, row in heading.sheet.rows.items():
        if number == stop:
            return
        if number > heading.row and any(cell is not None for cell in row[heading.left : heading.right]):
            yield number, row


@dataclass(frozen=True)
class TableRows:
    heading: HeadingRow
    node_names: Collection[str]  # casefolded, as the other table of nodes and members gives them

    def body(self, rows: Iterable[Row], reach: int | None, problems: Problems) -> Body:
        """Rows straight under the headings are the table's. After a blank row, only those that look it.

        Each is cut off at the column `reach`.
        """
        heading = self.heading
        body: Body = []
        previous, is_unbroken, other_table = heading.row, True, 0
        for number, row in rows:
            is_unbroken = is_unbroken and number == previous + 1
            previous = number
            if is_unbroken or (not other_table and self._may_belong(row)):
                body.append((number, row[heading.left : reach]))
                is_unbroken = True
            elif not other_table:
                other_table = number if self._is_all_words(row) else 0
            elif heading.table != "loads" and self._surely_belongs(row):  # loads are sought everywhere
                problems.warn(
                    f"{heading.table}: {heading.sheet.place(number, heading.left)} looks like one of the "
                    f"{heading.table}, but was not read, as row {other_table} seems to begin another table. "
                    "If it is input, move it up."
                )
        above = heading.sheet.rows.get(heading.row - 1, [])
        if heading.table != "combinations" and self._surely_belongs(above):
            problems.refuse(
                f"{heading.table}: {heading.sheet.place(heading.row - 1, heading.left)} looks like one of "
                f"the {heading.table}, but is above the heading row. Move the headings to the top."
            )
        self._fill_merged(body)
        if reach is None:
            self._warn_of_split_numbers(body, problems)
        return body

    def _warn_of_split_numbers(self, body: Body, problems: Problems) -> None:
        """A decimal comma pushes a row's last cell past the headings, or into a column of notes."""
        width = len(self.heading.texts)
        notes = [k for k, column in enumerate(self.heading.columns) if column == NOTE]
        all_trail = len(body) > 1 and all(len(row) > width for _, row in body)
        for number, row in body if self.heading.sheet.has_commas else ():
            splits = [k for k, pair in enumerate(pairwise(row), 1) if _may_be_one_number(*pair)]
            if splits and (any(row[width:]) or len(row) > width and not all_trail):
                sign = "has more cells than there are headings"
            elif splits and any(splits[0] <= k < len(row) and str(row[k]).isdigit() for k in notes):
                sign = "has a bare number among its notes"
            else:
                continue
            problems.warn(
                f"{self.heading.sheet.place(number, 0)} {sign}. If a comma has split a number in two, put "
                "the number in quotes."
            )
            return

    @cached_property
    def _positions(self) -> list[int | None]:
        return [self.heading.position(column) for column in REQUIRED[self.heading.table]]

    def _required(self, row: list[Any]) -> list[Any]:
        return [row[i] if i is not None and i < len(row) else None for i in self._positions]

    def _filled(self, row: list[Any]) -> list[Any]:
        return [cell for cell in row[self.heading.left : self.heading.right] if cell is not None]

    def _is_all_words(self, row: list[Any]) -> bool:
        filled = self._filled(row)
        return len(filled) > 1 and not any(is_numeric(cell) or _is_unknowable(cell) for cell in filled)

    def _is_node(self, cell: object) -> bool:
        return loose_name(cell).casefold() in self.node_names

    def _surely_belongs(self, row: list[Any]) -> bool:
        cells = self._required(row)
        if self.heading.table == "loads":
            return load_type_from.knows(cells[0]) and cells[1] is not None and is_numeric(cells[2])
        if self.heading.table == "combinations":
            factors = [cell for cell in self._filled(row) if cell is not cells[0]]
            is_named = cells[0] is not None and not self._is_node(cells[0])
            return (
                is_named and bool(factors) and all(is_factor(cell) and is_numeric(cell) for cell in factors)
            )
        return self.heading.table == "members" and all(map(self._is_node, cells))

    def _may_belong(self, row: list[Any]) -> bool:
        """It errs towards yes: a wrong row is then refused, where a missed one would be lost."""
        table, cells, filled = self.heading.table, self._required(row), self._filled(row)
        if len(filled) > 1 and all(map(_is_unknowable, cells)):
            return True
        if table == "nodes":
            name, x = cells
            is_named = self._is_node(name) or _is_unknowable(name) or any(map(support_from.knows, filled))
            return is_named and x is not None
        if table == "members":
            return any(map(self._is_node, cells)) and (None not in cells or not is_caption(filled[0]))
        if table == "loads":
            kind, on, value = cells
            if load_type_from.knows(kind) or is_load_in_one_cell(kind):
                return len(filled) > 1 or is_load_in_one_cell(kind)
            return on is not None and (is_numeric(value) or _is_unknowable(value))
        return cells[0] is not None and any(is_factor(cell) for cell in filled if cell is not cells[0])

    def _fill_merged(self, body: Body) -> None:
        """A cell merged down several rows, such as a load case, gives its value to each."""
        heading, numbers = self.heading, [number for number, _ in body]
        for merge in heading.sheet.merges:
            if merge.top > heading.row and heading.left <= merge.left < heading.right:
                column = merge.left - heading.left
                for _, row in body[bisect_right(numbers, merge.top) : bisect_right(numbers, merge.bottom)]:
                    row.extend([None] * (column + 1 - len(row)))
                    row[column] = heading.sheet.cell(merge.top, merge.left)


def is_factor(cell: object) -> bool:
    """Whether the cell may be a combination's factor."""
    try:
        number, unit = quantity_from(cell, "," if "," in str(cell) else None)
    except InputError:
        return _is_unknowable(cell)
    return unit == "%" or (not unit and abs(number) <= _LARGEST_FACTOR)


def _may_be_one_number(whole: object, decimals: object) -> bool:
    return str(whole).lstrip("+-−").isdigit() and str(decimals)[:1].isdigit() and "." not in str(decimals)


def _is_unknowable(cell: object) -> bool:
    return isinstance(cell, Unreadable) or is_error(cell)
