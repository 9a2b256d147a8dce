"""The greatest and least of each result over the combinations."""

from collections.abc import Sequence
from typing import Any

from structxl.report.figures.case import UNITS, CaseFigures
from structxl.report.figures.diagrams import beam_diagrams
from structxl.report.figures.governing import Worst, highest, lowest, share_units, worst_of
from structxl.report.sheets.results import Shown, has_axial_force, reaction_keys, restrains, supports_of
from structxl.working.content import Step
from structxl.working.expressions import Num

# More lines than this cannot be told apart.
_MOST_CHARTED = 8
_TITLES = {"M": "Bending moment", "V": "Shear force", "N": "Axial force", "deflection": "Deflection"}


def envelope_steps(cases: Sequence[CaseFigures], shown: Shown) -> list[Step]:
    model = cases[0].results.model
    kinds = ["M", "V"] * (not model.is_truss) + ["N"] * has_axial_force(model)
    kinds += ["deflection"] * (not model.is_truss and share_units(cases))
    steps = []
    if all(case.curves for case in cases) and len(cases) <= _MOST_CHARTED and share_units(cases):
        steps.append(Step("Diagrams", [*beam_diagrams(cases)]))

    steps.append(Step("Reactions"))
    table = steps[-1].table("Support", "Greatest", "Combination", "Least", "Combination")
    for key in reaction_keys(model):
        for row in supports_of(model):
            if restrains(model.nodes, row, key):
                values = [case.nodes[key][row] for case in cases]
                table.add(
                    f"{key} at {model.nodes.name[row]}",
                    *_bounds(cases, values, values, shown),
                    unit=UNITS[key],
                )
    for kind in kinds:
        steps.append(Step(f"{_TITLES[kind]}, anywhere along each member"))
        unit = UNITS[kind]
        table = steps[-1].table("Member", ("Greatest", unit), "Combination", ("Least", unit), "Combination")
        for row, name in enumerate(model.members.name):
            highs, lows = ([case.members[f"{kind}_{end}"][row] for case in cases] for end in ("max", "min"))
            table.add(name, *_bounds(cases, highs, lows, shown))
    return steps


def _bounds(
    cases: Sequence[CaseFigures], highs: Sequence[Num], lows: Sequence[Num], shown: Shown
) -> list[Any]:
    cells = []
    for values, rank in ((highs, highest), (lows, lowest)):
        candidates = [Worst(value, "", None, case.title) for value, case in zip(values, cases, strict=True)]
        worst = worst_of(candidates, rank)
        cells += [shown(worst.value), shown(worst.case)]
    return cells
