"""The distribution table from three rows typed by hand: end labels, DFs and fixed-end moments."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import islice

from structxl.errors import InputError, name_list
from structxl.methods.moment_distribution.balancing import Cycle, TableColumn, balance_cycles
from structxl.methods.moment_distribution.cycles import MOST_FIGURES, check_cycles
from structxl.methods.moment_distribution.end_labels import EndLabel, read_labels
from structxl.model.limits import MAX_COLUMNS, MAX_CYCLES, check_limit
from structxl.working.expressions import value_of

# The most by which a DF written to two decimals is out.
_ROUNDING = 0.00501
_CONVERGED_WITHIN = 1e-8


def typed_table(
    ends: Sequence[str], df: Sequence[float], fem: Sequence[float], cycles: int | None, modified: bool | None
) -> list[list[object]]:
    """With `modified`, nothing is carried over to a pinned end. With None, the FEMs decide."""
    _check_sizes(ends, df, fem, cycles)
    typed = _TypedEnds(read_labels(ends), df)
    pins = typed.released_pins(fem) if modified is None else typed.pins if modified else []
    columns = typed.columns(pins)

    small = _CONVERGED_WITHIN * max(map(abs, fem))
    rows: list[tuple[str, Sequence[float]]] = [("FEM", fem)]
    # The DFs at a joint add up to 1, so each cycle halves what is unbalanced, and convergence is certain.
    for cycle in islice(balance_cycles(columns, fem), cycles or MAX_CYCLES):
        rows += [(label, list(map(value_of, row))) for label, row in cycle.rows]
        converged = _left_to_carry(columns, cycle) <= small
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

    def __init__(self, labels: list[EndLabel], df: Sequence[float]) -> None:
        self._labels, self.df = labels, list(df)
        self._at: dict[str, list[int]] = defaultdict(list)
        for k, label in enumerate(labels):
            self._at[label.near].append(k)
        place = {(label.near, label.far): k for k, label in enumerate(labels)}
        self._far = [place.get((label.far, label.near)) for label in labels]
        for k in range(len(labels)):
            self._check_end(k)
        self._turning = {joint for joint, ends in self._at.items() if any(df[k] for k in ends)}
        for joint in filter(self._turning.__contains__, self._at):
            self._remove_rounding(joint)
        self.pins = [k for k, factor in enumerate(self.df) if factor == 1]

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

    def _check_end(self, k: int) -> None:
        label, factor = self._labels[k], self.df[k]
        is_overhang = factor == 0 and label.far not in self._at and not self._is_alone(k)
        if self._far[k] is None and not is_overhang:
            other = ("" if len(label.typed) == 2 else "-").join((label.far, label.near))
            raise InputError(
                f"ends: '{label.typed}' has no far end. Add a column for {other}, with DF 0 if it is fixed "
                "or 1 if it is pinned. Only an overhang, whose DF is 0, may leave out its free tip."
            )
        if not 0 <= factor <= 1 + _ROUNDING:
            raise InputError(
                f"df: the DF of {label.typed} is {factor:g}. It must be from 0 to 1: the end's stiffness "
                "over the sum at its joint, as the function DF gives."
            )

    def _remove_rounding(self, joint: str) -> None:
        """Otherwise 0.33, 0.33 and 0.33 would leave the joint out of balance."""
        ends = self._at[joint]
        whole = math.fsum(self.df[k] for k in ends)
        if abs(whole - 1) > _ROUNDING * len(ends):
            raise InputError(
                f"df: the DFs at joint {joint} ({name_list(self._labels[k].typed for k in ends)}) add up to "
                f"{whole:.4g}. They must add up to 1, or all be 0 at a fixed support."
            )
        for k in ends:
            self.df[k] /= whole


def _check_sizes(ends: Sequence[str], df: Sequence[float], fem: Sequence[float], cycles: int | None) -> None:
    for name, values in (("df", df), ("fem", fem)):
        if len(values) != len(ends):
            raise InputError(
                f"{name} has {len(values)} numbers, but there are {len(ends)} ends. "
                "Give one for each end, typing 0 rather than leaving a blank."
            )
    check_limit(len(ends), MAX_COLUMNS, "ends")
    if cycles is not None:
        check_cycles(cycles)
        check_limit(2 * cycles * len(ends), MOST_FIGURES, "figures in the table for so many cycles")


def _left_to_carry(columns: Sequence[TableColumn], cycle: Cycle) -> float:
    moments = zip(columns, cycle.balance, strict=True)
    return max((abs(value_of(moment)) for column, moment in moments if column.far is not None), default=0.0)
