"""Finds a model in sheets of cells: its tables, where each ends, and the labelled values around them."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from structxl.errors import InputError, name_list
from structxl.model.build import Contents
from structxl.model.cells import Unreadable, is_error, is_numeric, number_from
from structxl.model.heading_rows import OPTIONS, HeadingRow, heading_rows
from structxl.model.headings import REQUIRED, TABLES
from structxl.model.particulars import label_of, set_option, set_particular
from structxl.model.shapes import from_rows, loose_name
from structxl.model.sheet import Sheet
from structxl.model.units import units_from
from structxl.model.words import load_type_from

Body = list[tuple[int, list[Any]]]

_LARGEST_FACTOR = 10
_LOADS_IN_NAME = re.compile(r"(?<![a-z])load(s|ings?)?(?![a-z])")


def contents_of_sheets(sheets: list[Sheet], folder: Path, semicolons: bool = False) -> Contents:
    return _Layout(sheets, folder, Contents(semicolons=semicolons)).read()


@dataclass
class _Layout:
    sheets: list[Sheet]
    folder: Path
    contents: Contents
    headings: list[HeadingRow] = field(default_factory=list)  # every one, results included
    chosen: dict[str, HeadingRow] = field(default_factory=dict)
    # The rows and columns that each table covers, where no cell is a label.
    taken: list[tuple[Sheet, range, range]] = field(default_factory=list)
    node_names: set[str] = field(default_factory=set)

    def read(self) -> Contents:
        self.headings = [heading for sheet in self.sheets for heading in heading_rows(sheet)]
        for table in TABLES:
            self._choose(table)
            if table == "nodes" and table in self.chosen:
                self.node_names = self.chosen[table].names_under("node")
        self._refuse_missing()
        self.contents.problems.raise_any()
        for table, heading in self.chosen.items():
            self._read_table(table, heading)
        for heading in self.headings:
            if heading.table == OPTIONS:
                self._read_options(heading)
        with_tables = {heading.sheet.source for heading in self.chosen.values()}
        for sheet in sorted(self.sheets, key=lambda each: each.source not in with_tables):
            self._read_labels(sheet, sheet.source in with_tables)
            if sheet.source not in with_tables and sheet.rows and _LOADS_IN_NAME.search(sheet.name.lower()):
                self.contents.problems.warn(
                    f"{sheet.source} was not read: it has no table headed type, on and value. If it holds loads, "
                    "move them to the loads table."
                )
        return self.contents

    def _choose(self, table: str) -> None:
        candidates = [each for each in self.headings if each.table == table]
        false = [each for each in candidates if self._is_false(each, candidates[0])]
        self.headings = [each for each in self.headings if each not in false]
        candidates = [each for each in candidates if each not in false]

        def rank(heading: HeadingRow) -> tuple[bool, ...]:
            if table == "combinations":
                return (heading.is_complete,)
            return (not heading.holds_results, heading.is_complete, not heading.unknown or heading.is_titled)

        if not candidates:
            return
        best = max(map(rank, candidates))
        first, *rivals = [each for each in candidates if rank(each) == best]
        self.chosen[table] = first
        if rivals:
            self.contents.problems.refuse(
                f"{table}: there is more than one such table: {'; '.join(each.place for each in [first, *rivals][:8])}. "
                "Make them one, or remove the heading row of any that is not input."
            )
        for other in candidates:
            if rank(other) != best and not other.holds_results and (other.is_complete or other.is_titled):
                self.contents.problems.warn(
                    f"{table}: the table at {first.place} was read, and the one like it at {other.place} was not."
                )

    def _is_false(self, heading: HeadingRow, first: HeadingRow) -> bool:
        """A member from node I to node J is no heading row, nor is a label such as Combination: ULS."""
        if heading.table == "members" and heading is not first and "member" not in heading.columns:
            ends = [
                text
                for text, column in zip(heading.texts, heading.columns, strict=True)
                if column in REQUIRED["members"]
            ]
            return {text.casefold() for text in ends} <= self.node_names
        if heading.table == "combinations" and not heading.is_titled:
            cases = self.chosen["loads"].names_under("case") if "loads" in self.chosen else set()
            if cases.intersection(text.casefold() for text in heading.unknown):
                return not any(
                    map(
                        is_numeric, heading.sheet.rows.get(heading.row + 1, [0])[heading.left : heading.right]
                    )
                )
            factors = heading.sheet.rows.get(heading.row + 1, [])[heading.left + 1 : heading.right]
            return heading.holds_results or len(heading.texts) < 3 or not any(map(_is_factor, factors))
        return False

    def _refuse_missing(self) -> None:
        for table in TABLES[:2]:
            if table not in self.chosen:
                self.contents.problems.refuse(
                    f"{table}: no such table was found in {name_list(sheet.source for sheet in self.sheets)}. It needs "
                    f"a heading row with {name_list(REQUIRED[table])}."
                )

    def _rows_under(self, heading: HeadingRow) -> Iterator[tuple[int, list[Any]]]:
        """Down to the next heading row in the same columns."""
        below = [
            other.row
            for other in self.headings
            if other.sheet is heading.sheet
            and other.row > heading.row
            and other.left < heading.right
            and heading.left < other.right
            and (other.is_complete or other.row - 1 not in other.sheet.rows or other in self.chosen.values())
        ]
        stop = min(below, default=None)
        for number, row in heading.sheet.rows.items():
            if number == stop:
                return
            if number > heading.row and any(cell is not None for cell in row[heading.left : heading.right]):
                yield number, row

    def _read_table(self, table: str, heading: HeadingRow) -> None:
        """The rows straight under the headings are the table's. After a blank row, only those that look it."""
        sheet, left, right = heading.sheet, heading.left, heading.right
        belongs = self._test_for(heading)
        body: Body = []
        previous, is_unbroken, other_table = heading.row, True, 0
        for number, row in self._rows_under(heading):
            is_unbroken = is_unbroken and number == previous + 1
            previous = number
            filled = [cell for cell in row[left:right] if cell is not None]
            if is_unbroken or (not other_table and belongs(row)):
                # One column more, to catch a value that has no heading.
                body.append((number, row[left : right + 1]))
                is_unbroken = True
            elif other_table and table in ("members", "loads") and belongs(row, surely=True):
                self.contents.problems.warn(
                    f"{table}: {sheet.place(number, left)} looks like one of the {table}, but was not read, as "
                    f"row {other_table} seems to begin another table. If it is input, move it up."
                )
            elif len(filled) > 1 and not other_table and not any(map(is_numeric, filled)):
                other_table = number
        _fill_merged(sheet, heading, body)
        self.taken.append(
            (sheet, range(heading.row, max([heading.row, *(n for n, _ in body)]) + 1), range(left, right))
        )
        try:
            self.contents.tables[table] = from_rows(
                table,
                sheet.rows[heading.row][left:right],
                body,
                sheet.source,
                left if sheet.is_worksheet else None,
            )
        except InputError as error:
            raise InputError(f"{table} ({sheet.source}): {error}") from None

    def _test_for(self, heading: HeadingRow) -> Callable[..., bool]:
        """Whether a row looks like one of this table's. It errs towards yes: a wrong row is then refused."""
        positions = [heading.position(column) for column in REQUIRED[heading.table]]
        ends = self.chosen["members"].names_under("start", "end") if heading.table == "nodes" else set()

        def belongs(row: list[Any], surely: bool = False) -> bool:
            cells = [row[i] if i is not None and i < len(row) else None for i in positions]
            names = [loose_name(cell).casefold() for cell in cells]
            whole = row[heading.left : heading.right]
            if (
                not surely
                and None not in cells
                and any(map(_is_unknowable, cells))
                and len(whole) - whole.count(None) > 1
            ):
                return True
            if heading.table == "nodes":
                return names[0] in ends and cells[1] is not None
            if heading.table == "members":
                known = [name in self.node_names for name in names]
                return all(known) if surely else any(known) and None not in cells
            if heading.table == "loads":
                typed, valued = load_type_from.knows(cells[0]), bool(names[1]) and is_numeric(cells[2])
                return typed and valued if surely else valued or (typed and cells[1:] != [None, None])
            return bool(names[0]) and any(_is_factor(cell) for cell in whole if cell is not cells[0])

        return belongs

    def _read_options(self, heading: HeadingRow) -> None:
        sheet, left, last = heading.sheet, heading.left, heading.row
        for number, row in self._rows_under(heading):
            if number != last + 1:
                break
            last = number
            values = row[left + 1 :]
            set_option(
                self.contents,
                row[left],
                values[: [*values, None].index(None)],
                f"options ({sheet.place(number, left)})",
                typed=sheet.is_worksheet,
            )
        self.taken.append((sheet, range(heading.row, last + 1), range(left, 2**14)))

    def _read_labels(self, sheet: Sheet, holds_table: bool) -> None:
        taken = [(rows, columns) for each, rows, columns in self.taken if each is sheet]
        widths = {(merge.top, merge.left): merge.right - merge.left for merge in sheet.merges}
        for number, row in sheet.rows.items():
            covered = [columns for rows, columns in taken if number in rows]
            for column, cell in enumerate(row):
                if not isinstance(cell, str) or any(column in columns for columns in covered):
                    continue
                text, _, value = cell.partition(":")
                label = label_of(text)
                if label is None or (
                    column and row[column - 1] is not None and not label_of(row[max(column - 2, 0)])
                ):
                    continue
                at = column if value.strip() else column + widths.get((number, column), 0) + 1
                given = value if at == column else sheet.cell(number, at)
                if label_of(given):  # a row of headings
                    continue
                place = f"{label} ({sheet.place(number, at)})"
                # Prose, and other people's sheets, may speak of units in any way.
                if label == "units" and (at == column or not holds_table) and not _is_system(given):
                    if given is not None:
                        self.contents.problems.warn(f"{place} was not read: write the units as, say, kN-m.")
                    continue
                set_particular(self.contents, label, given, place, self.folder)


def _fill_merged(sheet: Sheet, heading: HeadingRow, body: Body) -> None:
    """A cell merged down several rows, such as a load case, gives its value to each."""
    numbers = [number for number, _ in body]
    for merge in sheet.merges:
        if merge.top > heading.row and heading.left <= merge.left < heading.right:
            column = merge.left - heading.left
            for _, row in body[bisect_right(numbers, merge.top) : bisect_right(numbers, merge.bottom)]:
                row.extend([None] * (column + 1 - len(row)))
                row[column] = sheet.cell(merge.top, merge.left)


def _is_unknowable(cell: object) -> bool:
    return isinstance(cell, Unreadable) or is_error(cell)


def _is_factor(cell: object) -> bool:
    try:
        return abs(number_from(cell, ",") if "," in str(cell) else number_from(cell)) <= _LARGEST_FACTOR
    except InputError:
        return _is_unknowable(cell)


def _is_system(cell: object) -> bool:
    try:
        return units_from(cell).stated
    except InputError:
        return False
