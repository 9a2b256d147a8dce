"""Hardy Cross's iteration, on plain or live numbers. All joints are balanced at once."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from structxl.working.expressions import Num, total


@dataclass(frozen=True, eq=False)
class TableColumn:
    """A member's end. `far` is the column to which it carries over, if there is one."""

    joint: Hashable
    df: Num
    far: int | None


@dataclass(frozen=True, eq=False)
class Cycle:
    """A balance row, and the row of moments carried over just before it, which the first cycle lacks."""

    number: int
    carried: list[Num] | None
    balance: list[Num]

    @property
    def rows(self) -> list[tuple[str, list[Num]]]:
        carried = [] if self.carried is None else [(f"Carry-over {self.number - 1}", self.carried)]
        return [*carried, (f"Balance {self.number}", self.balance)]


def balance_cycles(
    columns: Sequence[TableColumn], fem: Sequence[Num], couples: Mapping[Hashable, Num] | None = None
) -> Iterator[Cycle]:
    """Cycles without end: take as many as are wanted. `couples` are clockwise, on the joints."""
    joints: dict[Hashable, list[int]] = {}
    for k, column in enumerate(columns):
        joints.setdefault(column.joint, []).append(k)
    shares = [-column.df for column in columns]

    def balanced(moments: Sequence[Num], applied: Mapping[Hashable, Num]) -> list[Num]:
        excess = {
            joint: total([moments[k] for k in ends]) - applied.get(joint, 0.0)
            for joint, ends in joints.items()
        }
        return [share * excess[column.joint] for share, column in zip(shares, columns, strict=True)]

    cycle = Cycle(1, None, balanced(fem, couples or {}))
    while True:
        yield cycle
        carried: list[Num] = [0.0] * len(columns)
        for column, moment in zip(columns, cycle.balance, strict=True):
            if column.far is not None:
                carried[column.far] = moment / 2
        cycle = Cycle(cycle.number + 1, carried, balanced(carried, {}))
