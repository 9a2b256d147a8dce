"""Simultaneous equations, given as a function that says how far any trial values are from meeting them."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from structxl.errors import NotApplicable
from structxl.working.content import Step
from structxl.working.expressions import Num

Key = TypeVar("Key")
MOST_UNKNOWNS = 80


def solve_equations(
    step: Step,
    equations: Sequence[str],
    unknowns: Mapping[Key, tuple[str, str]],
    misfits: Callable[[Mapping[Key, Num], bool], Sequence[Num]],
) -> dict[Key, Num]:
    """Show and solve them. Each unknown has a name and a unit.

    `misfits(values, imposed)` is linear in the values, of which absent ones are 0; only with `imposed`
    does it include the constant terms.
    """
    if len(unknowns) > MOST_UNKNOWNS:
        raise NotApplicable(
            f"The line needs {len(unknowns)} simultaneous equations, and a working shows at most "
            f"{MOST_UNKNOWNS}. The IL_ and MOVING_ worksheet functions give the results without the working."
        )
    if not unknowns:
        return {}
    columns = [misfits({key: 1.0}, False) for key in unknowns]
    right: dict[str, Sequence[Num]] = {"Right side": [-misfit for misfit in misfits({}, True)]}
    names = [name for name, _ in unknowns.values()]
    (values,) = step.solve(equations, names, list(zip(*columns, strict=True)), right)
    for (name, unit), value in zip(unknowns.values(), values, strict=True):
        step.line(name, value, unit)
    return dict(zip(unknowns, values, strict=True))
