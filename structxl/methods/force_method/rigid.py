"""Redundants that strain nothing, since they only push along axially rigid members.

Compatibility reads 0 = 0 for them. They are found as if those members had one and the same very large EA.
"""

from typing import NamedTuple

import numpy as np

from structxl.methods.force_method.cases import Cases, State, UnitCase, label_of, typical_length, work
from structxl.methods.force_method.deformations import axial_force_of
from structxl.methods.force_method.imposed import imposed_on
from structxl.methods.statics import Statics, Unknown
from structxl.methods.statics.rank import independent_rows, null_spaces
from structxl.methods.tables import summed_table, unless_zero
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, constant, is_zero, largest_size, size, total, value_of
from structxl.working.quantities import FORCE, LENGTH, MOMENT

_ROUND_OFF = 1e-9


class Sharing(NamedTuple):
    """Σ zNL = 0, as `from_loads` + Σ `coefficients` × X = 0."""

    self_stress: State
    from_loads: Num
    coefficients: list[Num]


def strainless_stresses(cases: Cases) -> dict[UnitCase, State]:
    """Each self-stress that strains nothing, by the redundant whose equation it replaces.

    They follow from the members' directions alone, so no edit that a sheet follows can change them.
    """
    statics, units = cases.statics, cases.units
    forces = statics.unknowns
    length = typical_length(statics)
    matrix = np.array([[value_of(unit.forces.get(force, 0.0)) for unit in units] for force in forces])
    matrix /= np.array([[length if force.unit == MOMENT else 1.0] for force in forces])
    matrix /= np.linalg.norm(matrix, axis=0)
    _, mixtures = null_spaces(matrix[[_strains(statics, force) for force in forces]])
    # Forces before moments, and of those the ones that strain least when they act alone.
    order = sorted(
        range(len(units)), key=lambda k: (units[k].redundant.unit == MOMENT, -np.linalg.norm(mixtures[k]))
    )
    replaced = [order[row] for row in independent_rows(mixtures[order])]
    stresses = matrix @ mixtures @ np.linalg.inv(mixtures[replaced])
    found: dict[UnitCase, State] = {}
    for k, stress in zip(replaced, stresses.T, strict=True):
        stress = stress / stress[forces.index(units[k].redundant)]
        found[units[k]] = {
            force: constant(float(f"{amount:.14g}"))
            for force, amount in zip(forces, stress, strict=True)
            if abs(amount) > _ROUND_OFF * abs(stress).max()
        }
    return found


def work_sharing(step: Step, cases: Cases, stresses: dict[UnitCase, State]) -> dict[UnitCase, Sharing]:
    step.note(
        "The axial forces z below balance one another and strain nothing, since the members are axially "
        "rigid, so compatibility cannot find their size. They are shared as members of equal EA would share."
    )
    step.formula("Σ zNL + Σⱼ (Σ znⱼL) Xⱼ = 0")
    return {unit: _share(step, cases, unit, stress) for unit, stress in stresses.items()}


def rigid_stretches(statics: Statics, forces: State) -> State:
    """NL for each rigid member: its stretch if EA were 1."""
    rigid = {axial_force_of(member): member.L for member in statics.live.members if member.EA is None}
    return {force: forces.get(force, 0.0) * L for force, L in rigid.items()}


def _share(step: Step, cases: Cases, unit: UnitCase, stress: State) -> Sharing:
    statics = cases.statics
    _assume_nothing_is_forced(statics, stress)
    stretches = [rigid_stretches(statics, each) for each in (cases.primary, *(u.forces for u in cases.units))]
    rows: list[list[Cell]] = [
        [
            label_of(statics, force),
            statics.live.members[force.place].L,
            z,
            *(unless_zero(z * each[force]) for each in stretches),
        ]
        for force, z in stress.items()
        if not force.is_reaction
    ]
    columns = [("Force", ""), ("L", LENGTH), ("z", ""), ("zNL", f"{FORCE}·{LENGTH}")]
    columns += [(f"zn{each.mark}L", each.units.moment) for each in cases.units]
    from_loads, *coefficients = summed_table(
        step, columns, rows, f"With {unit.symbol} = 1", summed=len(columns) - 3
    )
    return Sharing(stress, from_loads, coefficients)


def _assume_nothing_is_forced(statics: Statics, stress: State) -> None:
    """Imposed movements that cancel today would, if edited, need an infinite force."""
    terms = [work(stress, cause.deformations) for cause in imposed_on(statics)]
    statics.live.draft.holds(size(total(terms)) <= _ROUND_OFF * largest_size(terms))


def _strains(statics: Statics, force: Unknown) -> bool:
    if force.is_reaction:
        return not is_zero(statics.spring_of(force))
    return force.unit == MOMENT or statics.live.members[force.place].EA is not None
