"""The combinations table, read and checked."""

import numpy as np

from structxl.errors import name_list, suggestion
from structxl.model.cells import is_numeric, is_unfilled
from structxl.model.headings import is_note, nearest
from structxl.model.limits import MAX_COMBINATIONS
from structxl.model.tables import columns
from structxl.model.tables.columns import Register, loosely
from structxl.model.tables.notation import Notation
from structxl.model.tables.table import Table
from structxl.model.units import FACTOR
from structxl.model.words import fold

_LARGEST_USUAL_FACTOR = 4


def read_combinations(
    table: Table, cases: tuple[str, ...], cases_are_sound: bool, notation: Notation
) -> dict[str, dict[str, float]]:
    if len(table) > MAX_COMBINATIONS:
        table.refuse_whole(f"there are {len(table):,}, over the limit of {MAX_COMBINATIONS:,}. Use fewer.")
        return {}
    names = columns.names(table, "combination")
    factors: list[dict[str, float]] = [{} for _ in names]
    by_loose_name = {loosely(case): case for case in cases}
    for heading in [each for each in table.cells if each != "combination"]:
        case = heading if heading in cases else by_loose_name.get(loosely(heading))
        if case is None:
            if cases_are_sound:
                _judge_unknown(table, heading, cases)
            continue
        for row, factor in enumerate(columns.numbers(table, heading, notation, FACTOR).tolist()):
            if factor == factor:
                if case in factors[row]:
                    table.refuse_cell(row, heading, f"the case '{case}' has two factors. Keep one.")
                factors[row][case] = factor

    table.refuse(
        np.array([not name for name in names]), "combination", lambda i: "the cell is blank. Give a name."
    )
    table.refuse(
        np.array([loosely(name) in by_loose_name for name in names]),
        "combination",
        lambda i: f"the name '{names[i]}' is used twice: it is also a load case. Rename the combination.",
    )
    if cases_are_sound:
        table.refuse(
            np.array([not each for each in factors]),
            "combination",
            lambda i: f"'{names[i]}' has no factors. Give one under each load case that it includes.",
        )
    Register(table, "combination", names)
    combinations = dict(zip(names, factors, strict=True))
    _warn_of_slips(table, combinations, cases)
    return combinations


def _warn_of_slips(table: Table, combinations: dict[str, dict[str, float]], cases: tuple[str, ...]) -> None:
    large = [
        f"'{name}'"
        for name, factors in combinations.items()
        if any(abs(factor) > _LARGEST_USUAL_FACTOR for factor in factors.values())
    ]
    if large:
        table.problems.warn(
            f"{table.title}: there is a factor over {_LARGEST_USUAL_FACTOR} in {name_list(large)}. Check it, "
            "and that the row is meant as a combination."
        )
    used = {case for each in combinations.values() for case, factor in each.items() if factor}
    if unused := [f"'{case}'" for case in cases if case not in used]:
        table.problems.warn(f"{table.title}: no combination includes the load case {name_list(unused)}.")


def _judge_unknown(table: Table, heading: str, cases: tuple[str, ...]) -> None:
    """A column that is no load case may hold notes, or factors of 0."""
    filled = [
        cell for cell in table.cells[heading] if not (is_unfilled(cell) or str(cell).strip() in ("0", "0.0"))
    ]
    if is_note(heading) or not filled:
        return
    if any(map(is_numeric, filled)) or nearest(heading, [fold(case) for case in cases[:2000]]):
        remedy = suggestion(heading, cases) if cases else "Fill in the case column of the loads table."
        table.refuse_whole(f"no load has the case '{heading}', which heads a column. {remedy}")
    else:
        table.problems.warn(f"{table.title}: the column headed '{heading}' was taken as notes, and not read.")
