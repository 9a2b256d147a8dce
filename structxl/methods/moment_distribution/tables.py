"""The stiffness table, and the distribution table that each stage fills in."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from structxl.methods.kinematics.frame import End, Frame, Role
from structxl.methods.moment_distribution.balancing import Cycle, TableColumn, balance_cycles
from structxl.methods.tables import unless_zero
from structxl.working.content import Cell, RowStyle, Step, Table
from structxl.working.expressions import Num, is_zero, largest_size, total, value_of
from structxl.working.quantities import (
    LENGTH,
    MODULUS,
    MOMENT,
    RATIO,
    RIGIDITY,
    ROTATIONAL_STIFFNESS,
    SECOND_MOMENT,
)

# A hand table stops about here: when no balancing moment exceeds this share of the largest moment.
_WORTH_SHOWING = 2e-3


@dataclass(frozen=True, eq=False)
class Distributed:
    moments: dict[End, Num]
    last_balance: Num  # its largest figure, or a plain 0 if nothing was left to carry over


def distribution_factors(frame: Frame) -> dict[End, Num]:
    """For the ends at joints that turn."""
    step = frame.draft.step("Stiffness and distribution factors")
    unit = frame.stiffness_unit
    if frame.live.model.has_relative_stiffness:
        step.note("The stiffnesses are relative: only their ratios affect the moments.")
    table = step.table(
        "Member", ("L", LENGTH), ("E", unit(MODULUS)), ("I", unit(SECOND_MOMENT)), ("EI", unit(RIGIDITY))
    )
    for member in frame.members:
        table.add(member.name, member.L, member.E, member.I, member.EI)
    if not frame.turning:
        step.note("No joint needs balancing.")
        return {}
    step.formula("K = 4EI/L, or 3EI/L where the far end is released;   DF = K/ΣK, and 0 at a fixed support")
    K_unit = unit(ROTATIONAL_STIFFNESS)
    table = step.table("Joint", "End", "Stiffness", ("K", K_unit), ("ΣK", K_unit), "DF")
    factors = {}
    for node in frame.turning:
        ends = frame.at[node]
        stiffnesses = [_stiffness(frame, end) for end in ends]
        joint_total = total(K for _, K in stiffnesses)
        for end, (words, K) in zip(ends, stiffnesses, strict=True):
            factors[end] = K / joint_total
            first, last = end is ends[0], end is ends[-1]
            table.add(
                node.name if first else None,
                end.name,
                words,
                K,
                joint_total if last else None,
                factors[end],
                style="rule" if last else "plain",
            )
    return factors


class Distribution:
    """Writes `cycles` balance rows for each stage. With `fold`, the small ones are shown as one row."""

    def __init__(self, frame: Frame, factors: Mapping[End, Num], cycles: int, *, fold: bool) -> None:
        self._ends, self._cycles, self._fold = frame.ends, cycles, fold
        self._caption = frame.draft.units.heading("End moments", MOMENT)
        place = {end: k for k, end in enumerate(frame.ends)}
        self._columns = [
            TableColumn(
                end.node, factors.get(end, 0.0), place[frame.far[end]] if frame.factors(end).far else None
            )
            for end in frame.ends
        ]

    def run(self, step: Step, fem: Mapping[End, Num], couples: Mapping[Hashable, Num]) -> Distributed:
        ends, start = self._ends, [fem.get(end, 0.0) for end in self._ends]
        cycles = list(islice(balance_cycles(self._columns, start, couples), self._cycles + 1))
        is_exact = all(map(is_zero, cycles.pop().carried or ()))
        shown = self._worth_showing(cycles, start) if self._fold else len(cycles)

        table = step.table("End", *(end.name for end in ends), caption=self._caption)
        table.unit = MOMENT
        table.add("Joint", *(end.node.name for end in ends))
        table.add("DF", *map(_shown_factor, ends, self._columns), style="rule", unit=RATIO)
        table.add("FEM", *start)
        rows = [start, *_write(table, cycles[:shown], folded=False)]
        folded = _write(table, cycles[shown:], folded=True)
        if folded:
            rows.append([total(column) for column in zip(*folded, strict=True)])
            table.add(f"Cycles {shown + 1} to {len(cycles)}", *map(unless_zero, rows[-1]))
        moments = [total(column) for column in zip(*rows, strict=True)]
        table.add("Total", *moments, style="total")
        last = 0.0 if is_exact else largest_size(cycles[-1].balance)
        return Distributed(dict(zip(ends, moments, strict=True)), last)

    @staticmethod
    def _worth_showing(cycles: Sequence[Cycle], fem: Sequence[Num]) -> int:
        def largest(row: Sequence[Num]) -> float:
            return max(abs(value_of(moment)) for moment in row)

        small = _WORTH_SHOWING * max(largest(fem), largest(cycles[0].balance))
        return next((cycle.number for cycle in cycles if largest(cycle.balance) <= small), len(cycles))


def _stiffness(frame: Frame, end: End) -> tuple[str, Num]:
    if end.member is None:
        return "kr", end.node.springs[2]
    multiple = frame.factors(end).near
    return f"{multiple}EI/L" if multiple else end.role.value, multiple * end.member.EI / end.member.L


def _shown_factor(end: End, column: TableColumn) -> Cell:
    return end.role.value if end.role in (Role.HINGE, Role.PIN) else column.df


def _write(table: Table, cycles: Sequence[Cycle], *, folded: bool) -> list[list[Num]]:
    """The rows that hold anything."""
    written = []
    for cycle in cycles:
        for label, row in cycle.rows:
            if not all(map(is_zero, row)):
                style: RowStyle = "rule" if row is cycle.balance else "plain"
                table.add(label, *map(unless_zero, row), style=style, folded=folded)
                written.append(row)
    return written
