"""How one model writes its numbers: their units, and the decimal mark where they come as text."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from structxl.errors import InputError
from structxl.model.cells import DOUBTFUL, decimal_mark_of, is_unfilled, quantity_from, shown
from structxl.model.headings import NUMBER_COLUMNS
from structxl.model.limits import MAX_MAGNITUDE
from structxl.model.model import Units
from structxl.model.tables.table import Table
from structxl.model.units import Dimension, conversion, degree_of, is_own

# A column's, or where that depends on the row, a function of the row: None for one that was refused.
Dimensions = Dimension | Callable[[int], Dimension | None]

_INCHES = re.compile(r"""(?:ft|['′’])[- ]*(\d+(?:\.\d+)?) ?(?:in|["″”])""")
# A bare number is doubtful when its own column, or one of these, has another unit.
_KIN = {"x": ("y",), "y": ("x",), "a": ("x", "y", "b"), "b": ("x", "y", "a"), "value2": ("value",)}


class Notation:
    def __init__(self, units: Units, tables: Iterable[Table], semicolons: bool) -> None:
        self.units = units
        self.has_converted = False
        self.columns_read: list[tuple[Table, str, Dimensions]] = []
        self._tables = tables
        self._semicolons = semicolons  # a sign of a country where 1.250 may be over a thousand
        self._other_units: dict[object, str] = {}  # one that is not the model's, by _kind

    def number(self, cell: object, heading_unit: str, column: str, dimension: Dimension) -> float:
        number, unit = (cell, "") if type(cell) is float and math.isfinite(cell) else self._quantity(cell)
        if unit and (inches := _INCHES.fullmatch(unit)):
            number, unit = number + math.copysign(float(inches[1]) / 12, number), "ft"
        if unit := unit or heading_unit:
            number = float(f"{number * conversion(unit, dimension, self.units):.15g}")
            self.has_converted = self.has_converted or bool(dimension.force or dimension.length)
            if not is_own(unit, dimension, self.units):
                self._other_units.setdefault(_kind(column, dimension), unit)
        if not abs(number) <= MAX_MAGNITUDE:
            raise InputError(f"{shown(cell)} is over the limit of {MAX_MAGNITUDE:g}. Check it and its unit.")
        return number

    def warn_of_bare_numbers(self) -> None:
        """Beside x (mm), a y with no unit is probably not in metres. For tables that have no errors."""
        if not self._other_units:
            return
        for table, column, dimensions in self.columns_read:
            for row, dimension in self._bare_numbers(table, column, dimensions):
                kinds = (_kind(each, dimension) for each in (column, *_KIN.get(column, ())))
                if other := next(filter(None, map(self._other_units.get, kinds)), None):
                    own = degree_of(self.units).label if dimension.temperature else self.units
                    table.problems.warn(
                        f"{table.place(row, column)}: {shown(table.cells[column][row])} has no unit, and was "
                        f"taken to be in {own}, while numbers like it are in {other}. Write its unit."
                    )
                    break

    def _bare_numbers(
        self, table: Table, column: str, dimensions: Dimensions
    ) -> Iterator[tuple[int, Dimension]]:
        units = table.units.get(column)
        for row, cell in enumerate(table.cells[column]):
            if is_unfilled(cell) or (units and units[row]):
                continue
            number, unit = (cell, "") if type(cell) in (int, float) else self._quantity(cell)
            dimension = dimensions(row) if callable(dimensions) else dimensions
            if number and not unit and dimension:
                yield row, dimension

    def _quantity(self, cell: object) -> tuple[float, str]:
        try:
            return quantity_from(cell, DOUBTFUL)
        except InputError:
            if not isinstance(cell, str):
                raise
        marks = self._marks
        # One decimal comma among typed numbers does not make 7.071 seven thousand.
        if len(marks) > 1 or (marks == {","} and "." in cell and not self._semicolons):
            return quantity_from(cell, DOUBTFUL)
        return quantity_from(cell, next(iter(marks), DOUBTFUL if self._semicolons else None))

    @cached_property
    def _marks(self) -> set[str]:
        texts = {
            cell
            for table in self._tables
            for column, cells in table.cells.items()
            if column in NUMBER_COLUMNS or (table.name == "combinations" and column != "combination")
            for cell in cells
            if isinstance(cell, str)
        }
        return set(filter(None, map(decimal_mark_of, texts)))


def _kind(column: str, dimension: Dimension) -> object:
    """Numbers of one kind are expected in one unit. Temperatures and alpha must share a scale."""
    return "degrees" if dimension.temperature else (column, dimension)
