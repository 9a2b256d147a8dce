"""How each number in a working is shown: its decimals, and whether it is only round-off."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from structxl.working.content import Cell, Row, Step, Table
from structxl.working.expressions import value_of
from structxl.working.quantities import COUNT, EI_DEFLECTION, FORCE, LENGTH, MOMENT, RATIO, decimals_for

# A figure this far below the largest of its kind is the round-off of a zero.
_ROUND_OFF = 1e-11
# Likewise for a final result, which may come from an iteration that was stopped.
_RESULT_ROUND_OFF = 1e-6
# Below this, it is too near round-off to set a format by.
_NEGLIGIBLE = 1e-7
# A figure this far below its neighbours would lose its digits in their format.
_OWN_FORMAT, _OWN_UNITLESS_FORMAT = 1e-2, 1e-1
# The fewest significant figures from which a column or a coefficient can be checked.
_LEAST_DIGITS = 3


class Figures:
    """Figures in one table with one unit share their decimals, so that they line up.

    So do all the forces, and all the moments, except in a table of far smaller ones.

    `scales` gives the natural size of some units' figures. These then share decimals across every table.
    """

    def __init__(self, steps: Iterable[Step], scales: Mapping[str, float] | None = None) -> None:
        self._scales = scales or {}
        self._largest: defaultdict[object, float] = defaultdict(float)
        self._by_row: set[Table] = set()
        self._decimals: dict[object, int | None] = {}
        for step in steps:
            for table in step.items:
                if isinstance(table, Table):
                    self._measure(table)
        self._size_vanished_kinds()

    def value(self, table: Table, row: Row, column: int) -> Cell:
        value = value_of(row.cells[column])
        if isinstance(value, bool):
            return "yes" if value else "no"
        if value is None or isinstance(value, str):
            return value
        return 0.0 if abs(value) <= self.noise(table, table.unit_at(row, column)) else float(value)

    def decimals(self, table: Table, row: Row, column: int) -> int | None:
        """None calls for an exponent."""
        group = self._group(table, row, column)
        unit = table.unit_at(row, column)
        if group not in self._decimals:
            own = self._largest[group]
            decimals = decimals_for(self._size(table, row, unit, own), unit)
            stands_alone = not (self._scales or row.unit is not None and table.has_headings or table.unit)
            is_real = own > _NEGLIGIBLE * max(self._largest[unit], self._largest[table, unit])
            self._decimals[group] = _widened(decimals, own, unit) if stands_alone and is_real else decimals
        if table.has_coefficients and isinstance(value := self.value(table, row, column), float) and value:
            return _widened(self._decimals[group], abs(value), unit)
        return self._decimals[group]

    def noise(self, table: Table, unit: str) -> float:
        """Unitless figures have no common scale across a working, so only their own table counts."""
        if table.has_mixed_units:
            return 0.0
        if unit in self._scales:
            return _RESULT_ROUND_OFF * self._largest[unit]
        return _ROUND_OFF * (1e-3 * self._largest[table, unit] if unit == RATIO else self._largest[unit])

    def _size(self, table: Table, row: Row, unit: str, own: float) -> float:
        """That which sets the decimals of a group whose largest figure is `own`."""
        if unit in self._scales and not table.has_mixed_units:
            return self._largest[unit] * (self._largest[unit] > _RESULT_ROUND_OFF * self._scales[unit])
        largest, least = self._largest[table, unit], self.noise(table, unit) * _NEGLIGIBLE / _ROUND_OFF
        if (
            unit in (FORCE, MOMENT)
            and not table.has_mixed_units
            and largest >= _OWN_FORMAT * self._largest[unit]
        ):
            return self._largest[unit]
        share = _OWN_UNITLESS_FORMAT if unit == RATIO else _OWN_FORMAT
        if own > least and (not table.has_headings or own < share * largest and not row.folded):
            return own
        return largest if largest > least else self._largest[unit] * (unit != RATIO)

    def _group(self, table: Table, row: Row, column: int) -> tuple[object, ...]:
        """A row where rows have their own units, and otherwise a column."""
        unit = table.unit_at(row, column)
        if table.has_mixed_units:
            return table, unit, id(row), column
        is_row = row.unit is not None or table in self._by_row and unit == RATIO
        return table, unit, id(row) if is_row else column

    def _size_vanished_kinds(self) -> None:
        """Where all the figures of a kind are round-off, the others say how large a real one would be."""
        length = self._largest[LENGTH]
        force = max(self._largest[FORCE], self._largest[MOMENT] / length) if length else 0.0
        for unit, power in ((FORCE, 0), (MOMENT, 1), (EI_DEFLECTION, 3)):
            if 0 < self._largest[unit] < _ROUND_OFF * force * length**power:
                self._largest[unit] = force * length**power

    def _measure(self, table: Table) -> None:
        largest = self._largest
        if any(row.unit for row in table.rows):
            self._by_row.add(table)
        for row, column, size in _sizes(table):
            group = self._group(table, row, column)
            if size > largest[group]:
                for key in (group,) if table.has_mixed_units else (group, group[:2], group[1]):
                    largest[key] = max(largest[key], size)


def _widened(decimals: int | None, size: float, unit: str) -> int | None:
    """Enough to check a figure of this size by."""
    needed = _LEAST_DIGITS - 1 - math.floor(math.log10(size * (1 + 1e-9)))
    if decimals is None or unit == COUNT or decimals >= needed:
        return decimals
    return None if decimals_for(size) is None else needed


def _sizes(table: Table) -> Iterator[tuple[Row, int, float]]:
    for row in table.rows:
        for column, cell in enumerate(row.cells):
            value = value_of(cell)
            if value is not None and not isinstance(value, str | bool):
                yield row, column, abs(value)
