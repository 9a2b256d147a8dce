"""A table with its headings recognised, which knows where each of its cells came from."""

from collections.abc import Callable
from typing import Any

import numpy as np

from structxl.errors import InputError, name_list
from structxl.model.cells import is_blank, is_unfilled, name_from, shown, tidy
from structxl.model.headings import NOTE, NUMBER_COLUMNS, REQUIRED, Heading, misspelt_column, read_headings
from structxl.model.model import Flags
from structxl.model.problems import Problems
from structxl.model.tables.shapes import RawTable, raw_table
from structxl.model.tables.unknown_columns import may_be_input, remedy_for
from structxl.model.units import is_unit
from structxl.model.vocabulary import COLUMNS

_EXACT = {name: frozenset(columns) for name, columns in COLUMNS.items()}


def column_letters(index: int) -> str:
    """0 is A, and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


class Table:
    """In the combinations table, every column but the first is kept under its own heading."""

    def __init__(self, name: str, source: Any, problems: Problems) -> None:
        self.name = name
        self.problems = problems
        self.cells: dict[str, list[Any]] = {}
        self.units: dict[str, list[str]] = {}  # from the headings, row by row
        self.unread: set[int] = set()  # rows with a cell that was refused: rules pass over them
        self.is_broken = False  # a heading was refused, so a blank may not be what it seems
        self._positions: dict[str, int] = {}
        try:
            self._raw = raw_table(name, source)
        except InputError as error:
            self._raw = RawTable()
            self.refuse_whole(str(error))
        self.rows = self._raw.rows
        # Headings with no rows under them may be a row whose headings were left out.
        if self.rows or (self._raw.headings and not all(map(is_blank, self._raw.headings))):
            self._bind()

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def is_sound(self) -> bool:
        return not (self.is_broken or self.unread)

    @property
    def title(self) -> str:
        return f"{self.name} ({self._raw.source})" if self._raw.source else self.name

    def place(self, row: int, column: str) -> str:
        raw = self._raw
        text = f"{self.name}, row {self.rows[row]}, column {column}"
        if raw.first_column is not None and column in self._positions:
            letters = column_letters(raw.first_column + self._positions[column])
            return f"{text} ({raw.source}, cell {letters}{self.rows[row]})"
        return f"{text} ({raw.source})" if raw.source else text

    def refuse_cell(self, row: int, column: str, message: object) -> None:
        self.unread.add(row)
        self.problems.refuse(f"{self.place(row, column)}: {message}")

    def refuse(self, where: Flags, column: str, message: Callable[[int], str]) -> None:
        """Apply a rule to the whole table. The message is built only for rows that break it."""
        if not np.count_nonzero(where) or self.is_broken:
            return
        for row in np.flatnonzero(where).tolist():
            if row not in self.unread:
                self.problems.refuse(
                    "" if self.problems.is_full else f"{self.place(row, column)}: {message(row)}"
                )

    def refuse_whole(self, message: str) -> None:
        self.is_broken = True
        self.problems.refuse(f"{self.title}: {message}")

    def _bind(self) -> None:
        raw, exact = self._raw, _EXACT.get(self.name, ())
        for position, heading in enumerate(raw.headings):
            if type(heading) is not str or heading not in exact or heading in self.cells:
                self.cells.clear()
                self._bind_loosely()
                break
            self.cells[heading] = raw.columns[position]
            self._positions[heading] = position
        self._drop_blank_rows()
        self._take_units_row()
        missing = [column for column in REQUIRED[self.name] if column not in self.cells]
        if missing and (self.rows or not raw.rows) and not self.is_broken:
            self.refuse_whole(
                f"there is no column headed {name_list(missing)}. The table needs "
                f"{name_list(REQUIRED[self.name])}, in a heading row above its rows."
            )

    def _bind_loosely(self) -> None:
        texts = [self._heading_text(cell) for cell in self._raw.headings]
        for position, heading in enumerate(read_headings(self.name, texts)):
            text, cells = texts[position], self._raw.columns[position]
            if self.name == "combinations" and text and heading.column != "combination":
                # A load case may have any name; what is only a note is found once the cases are known.
                heading = Heading(text)
            elif heading.column == NOTE:
                continue
            if heading.column is None:
                self._judge_unknown(text, position, cells)
            else:
                self._add(heading.column, heading.unit, position, texts)

    def _heading_text(self, cell: object) -> str:
        try:
            return name_from(cell)
        except InputError as error:
            self.refuse_whole(f"in the heading row, {error}")
            return NOTE

    def _add(self, column: str, unit: str, position: int, texts: list[str]) -> None:
        """Two headings may share a column, as `node` and `member` do for loads, if no row uses both."""
        cells = self._raw.columns[position]
        if column not in self.cells:
            self.cells[column], self._positions[column] = list(cells), position
            if unit:
                self.units[column] = [unit] * len(cells)
            return
        for row, cell in enumerate(cells):
            if is_unfilled(cell):
                continue
            if not is_unfilled(self.cells[column][row]):
                first, second = texts[self._positions[column]], texts[position]
                self.refuse_whole(
                    f"the headings '{first}' and '{second}' both mean {column}, and row {self.rows[row]} "
                    "fills in both. Keep one."
                )
                return
            self.cells[column][row] = cell
            if unit or column in self.units:
                self.units.setdefault(column, [""] * len(cells))[row] = unit

    def _judge_unknown(self, text: str, position: int, cells: list[Any]) -> None:
        filled = [(row, cell) for row, cell in enumerate(cells) if not is_unfilled(cell)]
        if not filled:
            return
        meant = next(((row, cell) for row, cell in filled if may_be_input(self.name, cell)), None)
        as_note = "If it is only for your own use, start its heading with 'note'."
        if not text:
            if meant:
                letters = column_letters((self._raw.first_column or 0) + position)
                which = position + 1 if self._raw.first_column is None else letters
                self.refuse_whole(
                    f"row {self.rows[meant[0]]} has {shown(meant[1])} in column {which}, which has no "
                    f"heading. Give the column a heading, or move the value to its own. {as_note}"
                )
            return
        if meant or misspelt_column(self.name, text):
            remedy = remedy_for(self.name, text)
            self.refuse_whole(f"{shown(text)} is not a heading of this table. {remedy} {as_note}")
        else:
            self.problems.warn(
                f"{self.title}: the column headed {shown(text)} was taken as notes, and not read."
            )

    def _drop_blank_rows(self) -> None:
        key = self.cells.get(REQUIRED[self.name][0]) or [None] * len(self)
        try:
            if all(map(str.strip, key)):
                return
        except TypeError:
            pass
        columns = self.cells.values()
        # An unticked box is FALSE even in a row that is not in use.
        blank = {
            row
            for row, cell in enumerate(key)
            if is_unfilled(cell) and all(cells[row] is False or is_unfilled(cells[row]) for cells in columns)
        }
        if blank and columns:
            self._drop(blank)

    def _take_units_row(self) -> None:
        """A row of units may stand under the headings."""
        if not self.rows or not self.cells:
            return
        key = self.cells.get("on" if self.name == "loads" else REQUIRED[self.name][0], [None])[0]
        if isinstance(key, str):
            if key.lower().strip("()[]-: ") not in ("", "unit", "units") and not is_unfilled(key):
                return
        elif key is not None:
            return
        units = {}
        for column in NUMBER_COLUMNS.intersection(self.cells):
            cell = self.cells[column][0]
            if is_blank(cell):
                continue
            if not isinstance(cell, str):
                return
            if not is_unfilled(unit := tidy(cell).strip("()[]")):
                units[column] = unit
        if any(is_unit(unit.split(",")[0].split(" or ")[0]) for unit in units.values()):
            self.units.update({column: [unit] * len(self) for column, unit in units.items()})
            self._drop({0})

    def _drop(self, rows: set[int]) -> None:
        kept = [row for row in range(len(self)) if row not in rows]
        self.rows = [self.rows[row] for row in kept]
        for columns in (self.cells, self.units):
            for column, cells in columns.items():
                columns[column] = [cells[row] for row in kept]
