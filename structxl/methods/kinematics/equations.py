"""Simultaneous equations, shown as a table and solved as a hand would where it can."""

from collections.abc import Sequence

from structxl.working.content import Step
from structxl.working.expressions import Matrix, Num, constant, is_zero, solve_linear


def solve_equations(
    step: Step,
    equations: Sequence[str],
    columns: Sequence[tuple[str, str]],
    coefficients: Sequence[Sequence[Num]],
    right: Sequence[Num],
) -> list[Num]:
    """`columns` heads each unknown and then the right-hand side. The caller shows the unknowns."""
    left = [[constant(cell) for cell in row] for row in coefficients]
    sides = [constant(cell) for cell in right]
    table = step.table("Equation", *columns)
    for name, row, side in zip(equations, left, sides, strict=True):
        table.add(name, *row, side)
    if all(is_zero(cell) for i, row in enumerate(coefficients) for j, cell in enumerate(row) if i != j):
        return [side / left[k][k] for k, side in enumerate(sides)]
    return list(solve_linear(Matrix(left), Matrix([[side] for side in sides]))[0])
