"""The I, or the EI, that would just meet the limit."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from structxl.analysis.solve import analyse
from structxl.errors import InputError, NotApplicable, name_list
from structxl.methods.deflection_limit.spans import Span
from structxl.methods.elastic.structure import Structure
from structxl.working.content import Step
from structxl.working.expressions import EDITED, Num, choose, maximum, value_of
from structxl.working.quantities import RATIO, RIGIDITY, SECOND_MOMENT

# Trials double or halve I this many times before giving up.
_MOST_DOUBLINGS = 40


def _other_causes(structure: Structure) -> list[str]:
    """Whatever keeps deflections from being proportional to 1/I."""
    loading = structure.live.loading
    causes = {
        "springs": structure.has_springs,
        "support movement": bool(loading.settlements),
        "changes of length": not all(each.is_nothing for each in structure.stretches.values()),
        "a temperature gradient": bool(loading.gradient),
    }
    return [cause for cause, acts in causes.items() if acts]


def write_stiffness_needed(
    step: Step, structure: Structure, spans: Sequence[Span], n: Num, ratio: Num
) -> None:
    """`ratio` is the greatest deflection over the allowed one."""
    causes = _other_causes(structure)
    if not causes:
        step.note(
            "Deflection is proportional to 1/EI, so every member's stiffness is scaled by the same factor."
        )
        step.formula("factor = greatest δ ÷ allowed δ        needed = factor × given")
        _write_needed(step, structure, ratio, lambda number: number)
        return
    if structure.gives_coefficients and (_lacks_E(structure) or "A" in structure.live.model.defaulted):
        raise NotApplicable(
            f"With {name_list(causes)}, deflections are not proportional to 1/EI, so a limit needs real "
            "stiffness. Give E for every member and A for every truss bar, or use double-integration."
        )
    step.note(f"With {name_list(causes)}, deflection is not proportional to 1/I: scaling I would mislead.")
    factor = _factor_by_trial(lambda factor: _ratio_with(structure, spans, value_of(n), factor))
    if isinstance(factor, str):
        step.note(choose(EDITED, "Regenerate this sheet for the I that the edited inputs need.", factor))
        return
    step.note_with_aside(
        "These figures were found by trial, with the stiffness method and every I scaled alike.",
        "They are stored, and withdrawn when an input is edited. Enter the chosen I, and read its check.",
    )
    _write_needed(step, structure, factor, lambda number: choose(EDITED, "regenerate", value_of(number)))


def _lacks_E(structure: Structure) -> bool:
    return bool((structure.live.model.members.E == 1).all())


def _write_needed(step: Step, structure: Structure, factor: Num, shown: Callable[[Num], Num]) -> None:
    name, unit = ("EI", RIGIDITY) if _lacks_E(structure) else ("I", SECOND_MOMENT)
    given = {run: run.EI if name == "EI" else run.member.I for run in structure.bending}
    needed = {run: shown(factor * each) for run, each in given.items()}
    table = step.table("Member", (f"{name} given", unit), ("Factor", RATIO), (f"{name} needed", unit))
    for run, each in given.items():
        table.add(run.name, each, shown(factor), needed[run])
    label = f"{name} needed" + " by the stiffest member, all scaled alike" * (len(given) > 1)
    largest = shown(maximum(needed.values()))
    step.line(label, largest, unit, style="total")
    structure.draft.answer(f"{name}_needed", label, largest, unit)
    if len(set(map(value_of, given.values()))) > 1:
        for run, each in needed.items():
            structure.draft.answer(
                f"members.{run.name}.{name}_needed", f"{name} needed by {run.name}", each, unit
            )


def _ratio_with(structure: Structure, spans: Sequence[Span], n: float, factor: float) -> float:
    model = structure.live.model
    scaled = replace(model, members=replace(model.members, I=model.members.I * factor))
    try:
        results = analyse(scaled, structure.draft.case)
    except InputError:  # So far out of proportion to the springs or the areas that it cannot be solved.
        return math.nan
    return max(span.exact_deflection(results) * n / value_of(span.length()) for span in spans)


def _factor_by_trial(ratio_at: Callable[[float], float]) -> float | str:
    """The factor on I at which the limit is just met, or the reason that there is none."""
    from scipy.optimize import brentq

    # A slighter member can pass where a stiffer one fails, when a settlement bends it.
    factors = (2.0**k for k in (*range(_MOST_DOUBLINGS), *range(-1, -_MOST_DOUBLINGS, -1)))
    passing = next((factor for factor in factors if ratio_at(factor) <= 1), None)
    if passing is None:
        return (
            "No I that was tried meets the limit: the deflection comes from these causes, not from the loads."
        )
    for _ in range(_MOST_DOUBLINGS):
        if ratio_at(passing / 2) > 1:
            return float(
                brentq(lambda factor: ratio_at(factor) - 1, passing / 2, passing, xtol=1e-12 * passing)
            )
        passing /= 2
    return "The limit is met however small I is, so it sets no least I."
