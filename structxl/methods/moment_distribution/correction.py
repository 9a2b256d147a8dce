"""Adding the sway stages to the loaded one, in the proportions that leave no force in the props."""

import math
from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np

from structxl.errors import InputError
from structxl.methods.conclusion import without_round_off
from structxl.methods.kinematics.frame import End, Tie
from structxl.methods.kinematics.locked import Forces
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.moment_distribution.stages import Stage
from structxl.methods.tables import solve_equations, unless_zero
from structxl.working.content import Table
from structxl.working.expressions import Num, choose, largest_size, total, value_of
from structxl.working.quantities import FORCE, MOMENT

Part = TypeVar("Part", End, Tie)


def correction_factors(propped: ProppedFrame, stages: Sequence[Stage]) -> list[Num]:
    """One for each stage after the first."""
    sways = propped.sways
    step = propped.frame.draft.step("Correction for sway")
    step.note("The props are not really there, so the forces in each must add up to zero.")
    step.formula("R + k·R′ = 0" if len(sways) == 1 else "R + Σ k·R′ = 0, for each prop")
    try:
        factors = solve_equations(
            step,
            [f"Prop {sway.number}".strip() for sway in sways],
            [*((f"R′ of {stage.name}", FORCE) for stage in stages[1:]), ("−R", FORCE)],
            [[stage.props[k] for stage in stages[1:]] for k in range(len(sways))],
            [-R for R in stages[0].props],
        )
    except np.linalg.LinAlgError:
        factors = [math.nan]
    if not all(math.isfinite(value_of(k)) for k in factors):
        raise InputError("cycles: so few leave the sway undetermined. Give more, or leave cycles out.")
    factors = [without_round_off(k, scale=1.0) for k in factors]
    for sway, k in zip(sways, factors, strict=True):
        step.line(f"Correction factor k{sway.number}", k)
    if not any(map(value_of, factors)):
        still = "The props carry nothing, so these loads cause no sway and Stage I is the answer."
        step.note(choose(largest_size(factors) > 0, "", still))
    return factors


def final_forces(propped: ProppedFrame, stages: Sequence[Stage], factors: Sequence[Num]) -> Forces:
    step = propped.frame.draft.step("Final moments")
    step.formula("M = M(I) + k·M(II)" if len(factors) == 1 else "M = M(I) + Σ k·M(II)")
    scaled = (f"k{sway.number} × {stage.name}" for sway, stage in zip(propped.sways, stages[1:], strict=True))
    headings = ["Stage I", *scaled]
    table = step.table("End", *((heading, MOMENT) for heading in [*headings, "M"]))
    moments = _summed(table, [stage.forces.moments for stage in stages], factors)
    if not propped.frame.ties:
        return Forces(moments, {})
    table = step.table("Bar or spring", *((heading, FORCE) for heading in [*headings, "T"]))
    return Forces(moments, _summed(table, [stage.forces.tensions for stage in stages], factors))


def _summed(table: Table, stages: Sequence[Mapping[Part, Num]], factors: Sequence[Num]) -> dict[Part, Num]:
    sums = {}
    for part in stages[0]:
        terms = [k * stage[part] for k, stage in zip([1.0, *factors], stages, strict=True)]
        sums[part] = total(terms)
        table.add(part.name, *map(unless_zero, terms), sums[part])
    return sums
