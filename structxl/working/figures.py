"""How each number in a working is shown: its decimals, and whether it is only round-off."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from structxl.working.content import Cell, Row, Step, Table
from structxl.working.expressions import value_of
from structxl.working.quantities import RATIO, decimals_for

# A figure this far below the largest of its kind is the round-off of a zero.
_ROUND_OFF = 1e-11
# A figure this far below its neighbours would lose its digits in their format.
_OWN_FORMAT = 1e-2


class Figures:
    """Figures in one table with one unit share their decimals, so that they line up."""

    def __init__(self, steps: Iterable[Step]) -> None:
        self._largest: defaultdict[object, float] = defaultdict(float)
        for step in steps:
            for table in step.items:
                if isinstance(table, Table):
                    self._measure(table)

    def value(self, table: Table, row: Row, column: int) -> Cell:
        value = value_of(row.cells[column])
        if isinstance(value, bool):
            return "yes" if value else "no"
        if value is None or isinstance(value, str):
            return value
        return 0.0 if abs(value) <= self.noise(table, table.unit_at(row, column)) else float(value)

    def decimals(self, table: Table, row: Row, column: int) -> int | None:
        """None calls for an exponent."""
        unit = table.unit_at(row, column)
        largest = self._largest[table, unit]
        own = self._largest[table, unit, column if row.unit is None else id(row)]
        if unit == table.unit:
            own = largest
        noise = self.noise(table, unit)
        if unit == RATIO and own > noise or 1e4 * noise < own < _OWN_FORMAT * largest and not row.folded:
            largest = own
        if not table.has_headings and own > 1e4 * noise:
            largest = own
        return decimals_for(largest if largest > 1e4 * noise else self._largest[unit] * (unit != RATIO), unit)

    def noise(self, table: Table, unit: str) -> float:
        """Unitless figures have no common scale across a working, so only their own table counts."""
        return (
            _ROUND_OFF * 1e-3 * self._largest[table, unit]
            if unit == RATIO
            else _ROUND_OFF * self._largest[unit]
        )

    def _measure(self, table: Table) -> None:
        largest = self._largest
        for row, column, size in _sizes(table):
            unit = table.unit_at(row, column)
            for key in (unit, (table, unit), (table, unit, column if row.unit is None else id(row))):
                if size > largest[key]:
                    largest[key] = size


def _sizes(table: Table) -> Iterator[tuple[Row, int, float]]:
    for row in table.rows:
        for column, cell in enumerate(row.cells):
            value = value_of(cell)
            if value is not None and not isinstance(value, str | bool):
                yield row, column, abs(value)
