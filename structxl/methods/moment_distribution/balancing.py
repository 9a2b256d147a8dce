"""Hardy Cross's iteration, on plain or live numbers. All joints are balanced at once."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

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
    columns: Sequence[TableColumn],
    fem: Sequence[Num],
    couples: Mapping[Hashable, Num] | None = None,
    shortfalls: Mapping[Hashable, float] | None = None,
) -> Iterator[Cycle]:
    """Cycles without end: take as many as are wanted. `couples` are clockwise, on the joints.

    `shortfalls` say by how much a joint's rounded DFs miss 1. What they leave over goes in its next balance.
    """
    joints: dict[Hashable, list[int]] = {}
    for k, column in enumerate(columns):
        joints.setdefault(column.joint, []).append(k)
    shares = [-column.df for column in columns]
    moments, applied = list(fem), couples or {}
    for number in count(1):
        excess = {
            joint: total([moments[k] for k in ends]) - applied.get(joint, 0.0)
            for joint, ends in joints.items()
        }
        balance = [share * excess[column.joint] for share, column in zip(shares, columns, strict=True)]
        yield Cycle(number, moments if number > 1 else None, balance)
        applied = {joint: -share * excess[joint] for joint, share in (shortfalls or {}).items()}
        moments = [0.0] * len(columns)
        for column, moment in zip(columns, balance, strict=True):
            if column.far is not None:
                moments[column.far] = moment / 2
