"""Finds a model in sheets of cells: its tables, where each ends, and the labelled values around them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from structxl.errors import InputError, name_list
from structxl.model.build import Contents
from structxl.model.cells import is_numeric
from structxl.model.headings import REQUIRED, TABLES
from structxl.model.particulars import set_option
from structxl.model.sheets.heading_rows import OPTIONS, HeadingRow, heading_rows, with_one_tier
from structxl.model.sheets.labels import read_labels
from structxl.model.sheets.sheet import Sheet
from structxl.model.sheets.strays import warn_of_strays, warn_of_words_beside
from structxl.model.sheets.table_rows import Row, TableRows, is_factor, rows_under
from structxl.model.tables.shapes import from_rows, is_caption, loose_name


def contents_of_sheets(sheets: list[Sheet], folder: Path, semicolons: bool = False) -> Contents:
    return _Layout(list(map(with_one_tier, sheets)), folder, Contents(semicolons=semicolons)).read()


@dataclass
class _Layout:
    sheets: list[Sheet]
    folder: Path
    contents: Contents
    headings: list[HeadingRow] = field(default_factory=list)  # every one, results included
    chosen: dict[str, HeadingRow] = field(default_factory=dict)
    # The rows and columns that each table covers, where no cell is a label.
    taken: list[tuple[HeadingRow, range, range]] = field(default_factory=list)

    def read(self) -> Contents:
        self.headings = [heading for sheet in self.sheets for heading in heading_rows(sheet)]
        for table in TABLES:
            self._choose(table)
        self._refuse_missing()
        self.contents.problems.raise_any()
        for table, heading in self.chosen.items():
            self._read_table(table, heading)
        for heading in self.headings:
            if heading.table == OPTIONS:
                self._read_options(heading)
        self._read_surroundings()
        return self.contents

    def _read_surroundings(self) -> None:
        with_tables = {heading.sheet.source for heading in self.chosen.values()}
        outside = {sheet.source: self._outside_tables(sheet) for sheet in self.sheets}
        for source in sorted(outside, key=lambda each: each not in with_tables):
            read_labels(outside[source], self.contents, self.folder, source in with_tables)
        for source, sheet in outside.items():
            warn_of_strays(sheet, self.contents, source in with_tables, self._is_name)
        for heading, rows, _ in self.taken:
            if heading.table != OPTIONS:
                warn_of_words_beside(outside[heading.sheet.source], heading, rows, self.contents)

    def _names_in(self, table: str, *columns: str) -> set[str]:
        heading = self.chosen[table]
        return heading.names_under(*columns, stop=self._next_heading(heading))

    @cached_property
    def _node_names(self) -> set[str]:
        return self._names_in("nodes", "node")

    @cached_property
    def _member_names(self) -> set[str]:
        return self._names_in("members", "member")

    @cached_property
    def _possible_nodes(self) -> set[str]:
        """For use while it is not yet known where the table ends."""
        return self.chosen["nodes"].names_under("node") if "nodes" in self.chosen else set()

    def _is_name(self, cell: object) -> bool:
        """A node's or a member's, which may be its two nodes' run together."""
        name, nodes = loose_name(cell).casefold(), self._node_names
        is_pair = any(name[:cut] in nodes and name[cut:] in nodes for cut in range(len(name)))
        return is_pair or name in nodes or name in self._member_names

    def _choose(self, table: str) -> None:
        candidates = [each for each in self.headings if each.table == table]
        false = {each for each in candidates if self._is_false(each, candidates[0])}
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
            places = "; ".join(each.place for each in [first, *rivals][:8])
            self.contents.problems.refuse(
                f"{table}: there is more than one such table: {places}. Make them one, or remove the "
                "heading row of any that is not input."
            )
        for other in candidates:
            if rank(other) != best and not other.holds_results and (other.is_complete or other.is_titled):
                self.contents.problems.warn(
                    f"{table}: the table at {first.place} was read, and the one like it at "
                    f"{other.place} was not."
                )

    def _is_false(self, heading: HeadingRow, first: HeadingRow) -> bool:
        """A member from node I to node J is no heading row, nor is a label such as Combination: ULS."""
        if heading.table == "members" and heading is not first and "member" not in heading.columns:
            ends = (heading.position(column) for column in REQUIRED["members"])
            names = {loose_name(heading.sheet.cell(heading.row, at)) for at in ends if at is not None}
            return {name.casefold() for name in names} <= self._possible_nodes
        if heading.table != "combinations" or heading.is_titled:
            return False
        cases = self.chosen["loads"].names_under("case") if "loads" in self.chosen else set()
        others = {text.casefold() for text in heading.unknown}
        below = heading.sheet.rows.get(heading.row + 1)
        if others & cases:
            return below is not None and not any(map(is_numeric, below[heading.left : heading.right]))
        has_factors = any(map(is_factor, (below or [])[heading.left + 1 : heading.right]))
        return (
            heading.holds_results or len(heading.texts) < 3 or any(map(is_numeric, others)) or not has_factors
        )

    def _refuse_missing(self) -> None:
        for table in TABLES[:2]:
            if table not in self.chosen:
                searched = name_list(sheet.source for sheet in self.sheets)
                self.contents.problems.refuse(
                    f"{table}: no such table was found in {searched}. "
                    f"It needs a heading row with {name_list(REQUIRED[table])}."
                )

    def _next_heading(self, heading: HeadingRow) -> int | None:
        """The number of the next heading row in the same columns."""
        below = [
            other.row
            for other in self.headings
            if other.sheet is heading.sheet
            and other.row > heading.row
            and other.left < heading.right
            and heading.left < other.right
            and (other.is_complete or other.row - 1 not in other.sheet.rows or other in self.chosen.values())
        ]
        return min(below, default=None)

    def _reach(self, heading: HeadingRow) -> int | None:
        """Rows are read past the last heading, to catch a value that has none.

        A worksheet may have sums to the side, but in a CSV file a row that is too long is split wrongly.
        """
        sheet = heading.sheet
        is_alone = all(other.sheet is not sheet or other.left < heading.right for other in self.headings)
        is_ragged = not sheet.is_worksheet and len(sheet.rows[heading.row]) == heading.right
        return None if is_alone and is_ragged else heading.right + 1

    def _read_table(self, table: str, heading: HeadingRow) -> None:
        sheet, left, right = heading.sheet, heading.left, heading.right
        names = self._names_in("members", "start", "end") if table == "nodes" else self._node_names
        rows = self._without_options(heading, rows_under(heading, self._next_heading(heading)))
        body = TableRows(heading, names).body(rows, self._reach(heading), self.contents.problems)
        self.taken.append(
            (heading, range(heading.row, (body[-1][0] if body else heading.row) + 1), range(left, right))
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

    def _without_options(self, heading: HeadingRow, rows: Iterable[Row]) -> Iterator[Row]:
        """A long list of values may run from the options, at the side, in under a table."""
        crossing = {
            number
            for other in self.headings
            if other.table == OPTIONS and other.sheet is heading.sheet and other.left < heading.left
            for number, _, gap in self._option_rows(other)
            if gap > heading.left
        }
        for count, (number, row) in enumerate(rows, 1):
            if number not in crossing:
                yield number, row
            elif number == heading.row + count:
                self.contents.problems.refuse(
                    f"options: the values at {heading.sheet.place(number, heading.left)} run into the "
                    f"{heading.table} table. Move one of the two tables."
                )

    def _option_rows(self, heading: HeadingRow) -> Iterator[tuple[int, list[Any], int]]:
        """Each with the column of the first blank after its name."""
        for count, (number, row) in enumerate(rows_under(heading, self._next_heading(heading)), 1):
            if number != heading.row + count:
                return
            yield number, row, [*row, None].index(None, heading.left + 1)

    def _read_options(self, heading: HeadingRow) -> None:
        sheet, left, last = heading.sheet, heading.left, heading.row
        for number, row, gap in self._option_rows(heading):
            last, place = number, f"options ({sheet.place(number, left)})"
            set_option(self.contents, row[left], row[left + 1 : gap], place, typed=sheet.is_worksheet)
            if not is_caption(after := sheet.cell(number, gap + 1)) and is_numeric(after):
                self.contents.problems.refuse(f"{place}: a blank cell breaks the values. Close the gap.")
        self.taken.append((heading, range(heading.row, last + 1), range(left, 2**14)))

    def _outside_tables(self, sheet: Sheet) -> Sheet:
        """The sheet with its tables blanked out."""
        taken = [(rows, columns) for each, rows, columns in self.taken if each.sheet is sheet]
        rest = {}
        for number, row in sheet.rows.items():
            for rows, columns in taken:
                if number in rows:
                    row = [
                        *row[: columns.start],
                        *[None] * len(row[columns.start : columns.stop]),
                        *row[columns.stop :],
                    ]
            if row.count(None) < len(row):
                rest[number] = row
        return replace(sheet, rows=rest)
