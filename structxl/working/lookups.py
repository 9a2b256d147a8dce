"""Looking up live numbers: by row, by value or by rank, and what stands beside them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from structxl.working.expressions import Expr, Matrix, Num, call, value_of


def column_of(cells: Sequence[Num]) -> Matrix:
    return Matrix([[cell] for cell in cells])


def entry(column: Matrix, row: Num) -> Num:
    return call("INDEX", lambda cells, k: float(cells[int(k) - 1, 0]), column, row)


def row_of(wanted: Num | str, column: Matrix) -> Num:
    return call(
        "MATCH", lambda value, cells, _: float(np.argmax(cells[:, 0] == value) + 1), wanted, column, 0
    )


@dataclass(frozen=True, eq=False)
class Found:
    value: Num
    position: Expr | int  # from 1

    def pick(self, beside: Sequence[Any]) -> Any:
        """What stands in the same position among other numbers or texts. LibreOffice's CHOOSE stops at 30."""
        chosen = beside[value_of(self.position) - 1]
        if not isinstance(self.position, Expr) or all(each is chosen for each in beside):
            return chosen
        return Expr("INDEX", (column_of(beside), self.position), value_of(chosen))


def greatest(numbers: Sequence[Num]) -> Found:
    return _found("MAX", numbers, max(map(value_of, numbers)))


def least(numbers: Sequence[Num]) -> Found:
    return _found("MIN", numbers, min(map(value_of, numbers)))


def in_order(numbers: Sequence[Num]) -> list[Num]:
    """Rising, whatever an edit does to them."""
    column = column_of(numbers)
    return [
        Expr("SMALL", (column, rank), value) for rank, value in enumerate(sorted(map(value_of, numbers)), 1)
    ]


def _found(function: str, numbers: Sequence[Num], best: float) -> Found:
    position = [value_of(number) for number in numbers].index(best) + 1
    if len(numbers) == 1 or not any(isinstance(number, Expr) for number in numbers):
        return Found(numbers[position - 1], position)
    column = column_of(numbers)
    value = Expr(function, (column,), best)
    return Found(value, Expr("MATCH", (value, column, 0), position))
