"""Ways of showing figures that both methods use."""

from collections.abc import Sequence

from structxl.working.content import Cell, Step
from structxl.working.expressions import Matrix, Num, constant, is_zero, solve_linear

Heading = str | tuple[str, str]  # with its unit


def unless_zero(number: Num) -> Num | None:
    """A cell that is left blank where the structure has no such term."""
    return None if is_zero(number) else number


def filled_table(
    step: Step,
    columns: Sequence[Heading],
    rows: Sequence[Sequence[Cell]],
    caption: str = "",
    last: Sequence[Cell] = (),
) -> None:
    """A table of whole rows, less any column that they all leave blank. `last` is a row of totals."""
    every = [*rows, last] if last else rows
    kept = [k for k in range(len(columns)) if any(row[k] is not None for row in every)]
    table = step.table(*(columns[k] for k in kept), caption=caption)
    for row in every:
        table.add(*(row[k] for k in kept), style="total" if row is last else "plain")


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
