"""The distribution table from three rows typed by hand: end labels, DFs and fixed-end moments."""

import math
import re
from collections import defaultdict
from collections.abc import Container, Hashable, Sequence
from itertools import islice

from structxl.errors import InputError, name_list
from structxl.methods.moment_distribution.balancing import Cycle, TableColumn, balance_cycles
from structxl.methods.moment_distribution.cycles import MOST_FIGURES, check_cycles
from structxl.methods.moment_distribution.end_labels import EndLabel, read_labels
from structxl.model.cells import is_unfilled, number_from
from structxl.model.limits import MAX_COLUMNS, MAX_CYCLES, check_limit
from structxl.working.expressions import value_of

# The most by which a DF written to two decimals is out.
_ROUNDING = 0.00501
_MOST_SHORTFALL = 0.05  # at a joint, however many members meet there
_ROUND_OFF = 1e-12
_CONVERGED_WITHIN = 1e-8


def typed_table(
    ends: Sequence[str],
    df_cells: Sequence[object],
    fem_cells: Sequence[object],
    cycles: int | None,
    modified: bool | None,
) -> list[list[object]]:
    """With `modified`, nothing is carried over to a pinned end. With None, the FEMs decide."""
    _check_sizes(ends, cycles)
    typed = _TypedEnds(read_labels(ends), _figures("df", df_cells, ends), may_omit_ends=bool(modified))
    fem = [moment or 0.0 for moment in _figures("fem", fem_cells, ends)]
    pins = typed.released_pins(fem) if modified is None else typed.pins if modified else []
    columns = typed.columns(pins)

    small = _CONVERGED_WITHIN * max(map(abs, fem))
    rows: list[tuple[str, Sequence[float]]] = [("FEM", fem)]
    # The DFs at a joint add up to 1 or very nearly, so each cycle about halves what is unbalanced.
    for cycle in islice(balance_cycles(columns, fem, shortfalls=typed.shortfalls), cycles or MAX_CYCLES):
        rows += [(label, list(map(value_of, row))) for label, row in cycle.rows]
        converged = _left_to_do(columns, cycle, typed.shortfalls) <= small
        if converged and cycles is None:
            break
    final = [math.fsum(column) for column in zip(*(row for _, row in rows), strict=True)]
    corner = f"End (no carry-over to {name_list(ends[k] for k in pins)})" if pins else "End"
    return [
        [corner, *ends],
        ["DF", *typed.df],
        *([label, *row] for label, row in rows),
        ["Final" if converged else "Final (stopped early)", *final],
    ]


class _TypedEnds:
    """Checked labels and DFs. Each end is known by its place in the row."""

    def __init__(self, labels: list[EndLabel], df: Sequence[float | None], may_omit_ends: bool) -> None:
        self._labels, self.df = labels, [factor or 0.0 for factor in df]
        self._at: dict[str, list[int]] = defaultdict(list)
        for k, label in enumerate(labels):
            self._at[label.near].append(k)
        place = {(label.near, label.far): k for k, label in enumerate(labels)}
        self._far = [place.get((label.far, label.near)) for label in labels]
        self._turning = {joint for joint, ends in self._at.items() if any(df[k] for k in ends)}
        for k, factor in enumerate(df):
            self._check_far_end(k, may_omit_ends)
            self._check_factor(k, factor)
        shortfalls = {joint: self._shortfall(joint) for joint in self._at if joint in self._turning}
        self.shortfalls: dict[Hashable, float] = {j: s for j, s in shortfalls.items() if abs(s) > _ROUND_OFF}
        stiff = ([k for k in ends if df[k]] for ends in self._at.values())
        self.pins = [ends[0] for ends in stiff if len(ends) == 1]

    def released_pins(self, fem: Sequence[float]) -> list[int]:
        """A loaded member has an FEM of 0 at a pin only if it was adjusted, as it is for 3EI/L."""
        free = {
            k: far
            for k in self.pins
            if not fem[k] and self._is_alone(k) and (far := self._far[k]) is not None and self.df[far]
        }
        return list(free) if any(fem[far] for far in free.values()) else []

    def columns(self, pins: Sequence[int]) -> list[TableColumn]:
        # An end with no stiffness at a joint that turns is an overhang or a hinge: its moment is final.
        limp = [k for k, label in enumerate(self._labels) if label.near in self._turning and not self.df[k]]
        closed = {*pins, *limp}
        return [
            TableColumn(label.near, factor, None if far in closed else far)
            for label, factor, far in zip(self._labels, self.df, self._far, strict=True)
        ]

    def _is_alone(self, k: int) -> bool:
        return len(self._at[self._labels[k].near]) == 1

    def _is_tip(self, k: int) -> bool:
        far, root = self._far[k], self._labels[k].far
        return self._is_alone(k) and far is not None and not self.df[far] and root in self._turning

    def _check_far_end(self, k: int, may_omit_ends: bool) -> None:
        label = self._labels[k]
        may_stop = (may_omit_ends or not self.df[k]) and label.far not in self._at and not self._is_alone(k)
        if self._far[k] is None and not may_stop:
            other = ("" if len(label.far + label.near) == 2 else "-").join((label.far, label.near))
            raise InputError(
                f"ends: '{label.typed}' has no far end. Add a column for {other}, with DF 0 if it is fixed "
                "or 1 if it is pinned. If its DF already allows for a pin or for symmetry there, set "
                "modified to TRUE. An overhang has DF 0."
            )

    def _check_factor(self, k: int, factor: float | None) -> None:
        label = self._labels[k]
        # Some books leave a blank at a fixed end, and others at a pinned one.
        if factor is None and label.near not in self._turning and not self._is_tip(k):
            raise InputError(
                f"df: {label.typed} has none. Type 0 if that end is fixed, or 1 if it is pinned."
            )
        if factor is not None and not 0 <= factor <= 1 + _ROUNDING:
            raise InputError(
                f"df: the DF of {label.typed} is {factor:g}. It must be from 0 to 1: the end's stiffness "
                "over the sum at its joint, as the function DF gives."
            )

    def _shortfall(self, joint: str) -> float:
        """By how much rounding makes the DFs miss 1, as 0.33, 0.33 and 0.33 do."""
        ends = self._at[joint]
        whole = math.fsum(self.df[k] for k in ends)
        if abs(whole - 1) > min(_ROUNDING * len(ends), _MOST_SHORTFALL):
            raise InputError(
                f"df: the DFs at joint {joint} ({name_list(self._labels[k].typed for k in ends)}) add up to "
                f"{whole:.4g}. They must add up to 1, or all be 0 at a fixed support."
            )
        return 1 - whole


def _figures(name: str, cells: Sequence[object], ends: Sequence[str]) -> list[float | None]:
    """A number for each end, or None for a blank or a dash."""
    if len(cells) < len(ends) or not all(map(is_unfilled, cells[len(ends) :])):
        given = max(min(len(cells), len(ends)), sum(not is_unfilled(cell) for cell in cells))
        raise InputError(
            f"{name} has {given} numbers, but there are {len(ends)} ends. Give one in line with each end."
        )
    figures = []
    for end, cell in zip(ends, cells, strict=False):
        try:
            figures.append(None if is_unfilled(cell) else _number_or_fraction(cell))
        except InputError as error:
            raise InputError(f"{name}: at {end}, {error}") from None
    return figures


def _number_or_fraction(cell: object) -> float:
    fraction = re.fullmatch(r"(\d+) */ *([1-9]\d*)", cell.strip()) if isinstance(cell, str) else None
    return number_from(fraction[1]) / number_from(fraction[2]) if fraction else number_from(cell)


def _check_sizes(ends: Sequence[str], cycles: int | None) -> None:
    check_limit(len(ends), MAX_COLUMNS, "ends")
    if cycles is not None:
        check_cycles(cycles)
        check_limit(2 * cycles * len(ends), MOST_FIGURES, "figures in the table for so many cycles")


def _left_to_do(columns: Sequence[TableColumn], cycle: Cycle, shortfalls: Container[Hashable]) -> float:
    """The largest balancing moment that calls for another cycle."""
    moments = zip(columns, cycle.balance, strict=True)
    unsettled = (moment for column, moment in moments if column.far is not None or column.joint in shortfalls)
    return max((abs(value_of(moment)) for moment in unsettled), default=0.0)
