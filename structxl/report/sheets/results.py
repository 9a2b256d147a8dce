"""The results for one combination: diagrams, reactions, member forces and displacements."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from structxl.analysis.results import REACTION_KEYS
from structxl.model.model import Model, Nodes
from structxl.model.vocabulary import Direction, LoadType
from structxl.report.drawings import picture
from structxl.report.figures.case import CaseFigures, unit_of
from structxl.report.figures.diagrams import beam_diagrams
from structxl.report.figures.equilibrium import applied, resisting
from structxl.report.layout.steps_sheet import PICTURE_WIDTH, Illustration
from structxl.working.content import Step
from structxl.working.draft import FAILS, NOT_COMPARED
from structxl.working.expressions import EDITED, Num, choose, value_of
from structxl.working.quantities import FORCE, LENGTH, MOMENT
from structxl.working.working import OK, Verdict

# How a figure is put in a cell: see `notices.current`.
Shown = Callable[[Any], Any]

_EQUILIBRIUM = "Reactions balance the loads"
_TOLERANCE, _ROUND_OFF = 1e-6, 1e-9
_PICTURE_HEIGHT = 4.0


def results_steps(case: CaseFigures, shown: Shown, *, is_drawn: bool) -> tuple[list[Step], Verdict]:
    equilibrium = Step("Equilibrium")
    verdict = _check_equilibrium(equilibrium, case, shown)
    reactions = Step("Reactions")
    keys = reaction_keys(case.results.model)
    reactions.note(_signs(turns="M" in keys))
    table = reactions.table("Support", *((key, unit_of(key)) for key in keys))
    for row in supports_of(case.results.model):
        table.add(case.results.model.nodes.name[row], *reactions_at(case, row, keys, shown))
    steps = [reactions, equilibrium, *_member_steps(case, shown), _displacements(case, shown)]
    return [_diagrams(case), *steps] if is_drawn else steps, verdict


def supports_of(model: Model) -> list[int]:
    return np.flatnonzero(model.nodes.has_reaction).tolist()


def reaction_keys(model: Model) -> list[str]:
    holds_a_turn = model.nodes.held[:, 2].any() or model.nodes.springs[:, 2].any()
    return ["Rx"] * has_axial_force(model) + ["Ry"] + ["M"] * bool(holds_a_turn)


def reactions_at(case: CaseFigures, row: int, keys: Sequence[str], shown: Shown) -> list[Any]:
    """Blank where the support gives no such restraint."""
    nodes = case.results.model.nodes
    return [shown(case.nodes[key][row]) if restrains(nodes, row, key) else None for key in keys]


def restrains(nodes: Nodes, row: int, key: str) -> bool:
    freedom = REACTION_KEYS.index(key)
    return bool(nodes.held[row, freedom] or nodes.springs[row, freedom] or nodes.angle[row] and freedom < 2)


def has_axial_force(model: Model) -> bool:
    """A beam's tables leave it out unless a load could cause some."""
    loads = model.loads
    is_along = np.isin(loads.direction, (Direction.LEFT, Direction.RIGHT, Direction.AXIAL))
    stretches = np.isin(loads.type, (LoadType.TEMPERATURE, LoadType.MISFIT))
    return not model.is_beam or model.nodes.is_skewed or bool((is_along | stretches).any())


def _signs(*, turns: bool) -> str:
    return "Positive to the right, upward and clockwise." if turns else "Positive to the right and upward."


def _diagrams(case: CaseFigures) -> Step:
    model = case.results.model
    kinds = ["axial"] * has_axial_force(model)
    if not case.curves:
        kinds = ["moment", "shear"] * (not model.is_truss) + kinds + ["deflection"]
    pictures = [
        picture(model, kind, case.results.case, width=PICTURE_WIDTH, height=_PICTURE_HEIGHT) for kind in kinds
    ]
    return Illustration("Diagrams", [*(beam_diagrams([case]) if case.curves else ())], pictures)


def _member_steps(case: CaseFigures, shown: Shown) -> list[Step]:
    model, columns = case.results.model, case.members
    forces = Step("Member forces")
    if model.is_truss:
        forces.note("Tension is positive.")
        is_steady = list(map(value_of, columns["N_start"])) == list(map(value_of, columns["N_end"]))
        headings = {"N_start": "N"} if is_steady else _spelt_out("N_start", "N_end")
        _fill(forces, "Member", model.members.name, columns, headings, shown)
        return [forces]
    forces.note(
        "End moments are clockwise positive, and tension is positive. V and N are just inside each end."
    )
    keys = ["M_start", "M_end", "V_start", "V_end", *["N_start", "N_end"] * has_axial_force(model)]
    _fill(forces, "Member", model.members.name, columns, _spelt_out(*keys), shown)

    extremes = Step("Extremes along each member")
    extremes.note(
        "M is positive with tension on the right-hand face, walking from start to end, and deflection is "
        "positive towards that face. Each place is measured from the member's start."
    )
    headings = {}
    for key, heading in (("M", "M"), ("deflection", "Defl.")):
        for end in ("max", "min"):
            headings |= {f"{key}_{end}": f"{heading} {end}", f"{key}_{end}_at": "at"}
    _fill(extremes, "Member", model.members.name, columns, headings, shown)
    return [forces, extremes]


def _displacements(case: CaseFigures, shown: Shown) -> Step:
    model = case.results.model
    step = Step("Joint displacements")
    step.note(_signs(turns=bool(model.rigidly_joined.any())))
    columns: dict[str, Sequence[Num | None]] = {**case.nodes}
    turns = zip(case.nodes["rotation"], model.rigidly_joined.tolist(), strict=True)
    columns["rotation"] = [rotation if is_joined else None for rotation, is_joined in turns]
    keys = ["dx"] * has_axial_force(model) + ["dy"] + ["rotation"] * bool(model.rigidly_joined.any())
    _fill(step, "Node", model.nodes.name, columns, _spelt_out(*keys), shown)
    return step


def _spelt_out(*keys: str) -> dict[str, str]:
    return {key: key.replace("_", " ") for key in keys}


def _fill(
    step: Step,
    label: str,
    names: Sequence[str],
    columns: Mapping[str, Sequence[Num | None]],
    headings: Mapping[str, str],
    shown: Shown,
) -> None:
    units = [LENGTH if key.endswith("_at") else unit_of(key) for key in headings]
    table = step.table(label, *zip(headings.values(), units, strict=True))
    for name, *figures in zip(names, *(columns[key] for key in headings), strict=True):
        table.add(name, *(None if figure is None else shown(figure) for figure in figures))


def _check_equilibrium(step: Step, case: CaseFigures, shown: Shown) -> Verdict:
    nodes = case.results.model.nodes
    loads, reactions = applied(case.results), resisting(case.results)
    force = max(abs(loads[:2]).sum() + abs(reactions[:2]).sum(), case.scales[FORCE])
    moment = abs(loads[2]).sum() + force * float(np.hypot(np.ptp(nodes.x), np.ptp(nodes.y)))
    step.note("Of the stiffness solution, against the loads summed from the inputs.")
    table = step.table("Sum", "Loads", "Reactions", "Out by")
    table.has_mixed_units = True
    sums = (("ΣFx", FORCE, force), ("ΣFy", FORCE, force), (f"ΣM about {nodes.name[0]}", MOMENT, moment))
    passes = True
    for (label, unit, scale), load, reaction in zip(sums, loads.sum(1), reactions.sum(1), strict=True):
        figures = [
            float(each) if abs(each) > _ROUND_OFF * scale else 0.0
            for each in (load, reaction, load + reaction)
        ]
        table.add(label, *map(shown, figures), unit=unit)
        passes &= bool(abs(load + reaction) <= _TOLERANCE * scale)
    verdict = Verdict(_EQUILIBRIUM, choose(EDITED, NOT_COMPARED, OK if passes else FAILS))
    step.table("", "").add(verdict.label, verdict.text, style="total")
    return verdict
