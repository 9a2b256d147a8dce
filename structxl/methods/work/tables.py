"""Tables that leave out the columns for which a structure has no use."""

from collections.abc import Sequence

from structxl.working.content import Cell, Step
from structxl.working.expressions import Expr, Num, constant, is_zero, total

Heading = tuple[str, str]


def in_a_cell(number: Num) -> Num:
    """So that formulas point at it; a zero stays plain, and so drops out of them."""
    return 0.0 if is_zero(number) else constant(number)


def write_table(
    step: Step,
    caption: str,
    columns: Sequence[Heading],
    rows: Sequence[Sequence[Cell]],
    sums: slice = slice(0),
) -> list[Num]:
    """Write the columns that hold anything but blanks, and return the totals of those in `sums`."""
    summed = range(len(columns))[sums]
    totals = {k: total(_numbers([row[k] for row in rows])) for k in summed}
    if rows:
        used = [k for k in range(len(columns)) if any(row[k] is not None for row in rows)]
        table = step.table(*(columns[k] for k in used), caption=caption)
        for row in rows:
            table.add(*(row[k] for k in used))
        if totals and rows[1:]:
            table.add("Sum", *(totals.get(k) for k in used[1:]), style="total")
    return list(totals.values())


def blank_if_zero(number: Num) -> Num | None:
    return None if is_zero(number) else number


def _numbers(cells: Sequence[Cell]) -> list[Num]:
    return [cell for cell in cells if isinstance(cell, Expr | float)]
