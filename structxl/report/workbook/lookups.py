"""Finding the greatest of some live numbers, and what stands beside it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from structxl.working.expressions import Expr, Matrix, Num, value_of


@dataclass(frozen=True, eq=False)
class Found:
    value: Num
    position: Expr | int  # from 1

    def pick(self, beside: Sequence[Any]) -> Any:
        """What stands in the same position among other numbers or texts. LibreOffice's CHOOSE stops at 30."""
        chosen = beside[value_of(self.position) - 1]
        if not isinstance(self.position, Expr) or all(each is chosen for each in beside):
            return chosen
        return Expr("INDEX", (_column(beside), self.position), value_of(chosen))


def greatest(numbers: Sequence[Num]) -> Found:
    return _found("MAX", numbers, max(map(value_of, numbers)))


def least(numbers: Sequence[Num]) -> Found:
    return _found("MIN", numbers, min(map(value_of, numbers)))


def in_order(numbers: Sequence[Num]) -> list[Num]:
    """Rising, whatever an edit does to them."""
    column = _column(numbers)
    return [
        Expr("SMALL", (column, rank), value) for rank, value in enumerate(sorted(map(value_of, numbers)), 1)
    ]


def _found(function: str, numbers: Sequence[Num], best: float) -> Found:
    position = [value_of(number) for number in numbers].index(best) + 1
    if len(numbers) == 1 or not any(isinstance(number, Expr) for number in numbers):
        return Found(numbers[position - 1], position)
    column = _column(numbers)
    value = Expr(function, (column,), best)
    return Found(value, Expr("MATCH", (value, column, 0), position))


def _column(numbers: Sequence[Num]) -> Matrix:
    return Matrix([[number] for number in numbers])
