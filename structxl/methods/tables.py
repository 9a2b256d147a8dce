"""Ways of showing figures that several methods use."""

from collections.abc import Sequence

from structxl.working.content import Cell, Step
from structxl.working.expressions import Expr, Matrix, Num, constant, is_zero, solve_linear, total

Heading = str | tuple[str, str]  # with its unit


def unless_zero(number: Num) -> Num | None:
    """A cell that is left blank where the structure has no such term."""
    return None if is_zero(number) else number


def in_a_cell(number: Num) -> Num:
    """So that formulas point at it; a zero stays plain, and so drops out of them."""
    return 0.0 if is_zero(number) else constant(number)


def filled_table(
    step: Step,
    columns: Sequence[Heading],
    rows: Sequence[Sequence[Cell]],
    caption: str = "",
    last: Sequence[Cell] = (),
    folded: Sequence[bool] = (),
    *,
    has_coefficients: bool = False,
) -> None:
    """A table of whole rows, if there are any, less the columns that they all leave blank.

    `last` is a row of totals, and `folded` says which rows are hidden.
    """
    every = [*rows, last] if last else rows
    if not every:
        return
    kept = [k for k in range(len(columns)) if any(row[k] is not None for row in every)]
    table = step.table(*(columns[k] for k in kept), caption=caption)
    table.has_coefficients = has_coefficients
    for number, row in enumerate(every):
        is_folded = any(folded[number : number + 1])
        table.add(*(row[k] for k in kept), style="total" if row is last else "plain", folded=is_folded)


def summed_table(
    step: Step,
    columns: Sequence[Heading],
    rows: Sequence[Sequence[Cell]],
    caption: str,
    summed: int = 1,
    folded: Sequence[bool] = (),
) -> list[Num]:
    """A `filled_table` whose last `summed` columns are added up. Returns their sums."""
    cells = [[row[k] for row in rows if row[k] is not None] for k in range(-summed, 0)]
    sums = [total(cell for cell in column if isinstance(cell, Expr | float)) for column in cells]
    shown = [each if column else None for each, column in zip(sums, cells, strict=True)]
    last = ["Sum", *[None] * (len(columns) - summed - 1), *shown]
    filled_table(step, columns, rows, caption, last if rows[1:] else (), folded)
    return sums


def solve_equations(
    step: Step,
    equations: Sequence[str],
    columns: Sequence[Heading],
    coefficients: Sequence[Sequence[Num]],
    right: Sequence[Num],
) -> list[Num]:
    """Show simultaneous equations, and solve them by division where that is enough.

    `columns` heads each unknown and then the right-hand side. The caller shows the unknowns.
    """
    left = [[constant(cell) for cell in row] for row in coefficients]
    sides = [constant(cell) for cell in right]
    table = step.table("Equation", *columns)
    for name, row, side in zip(equations, left, sides, strict=True):
        table.add(name, *row, side)
    if all(is_zero(cell) for i, row in enumerate(coefficients) for j, cell in enumerate(row) if i != j):
        return [side / left[k][k] for k, side in enumerate(sides)]
    step.note("The equations are solved together, by inverting the matrix of their coefficients.")
    return list(solve_linear(Matrix(left), Matrix([[side] for side in sides]))[0])
