"""The final forces: those of the primary case, and each unit case times its redundant."""

from collections.abc import Mapping

from structxl.methods.force_method.cases import Cases, State, UnitCase, label_of
from structxl.methods.force_method.deformations import axial_force_of, end_moments_of
from structxl.methods.statics import Forces, Statics, Unknown
from structxl.methods.tables import filled_table, unless_zero
from structxl.methods.work.actions import axial_drop
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, is_zero, total
from structxl.working.quantities import FORCE, LENGTH, MOMENT


def superpose(step: Step, cases: Cases, redundants: Mapping[UnitCase, Num]) -> State:
    statics = cases.statics
    step.formula("Final = primary + Σ (unit case × X)")
    final: State = {}
    rows: dict[str, list[list[Cell]]] = {FORCE: [], MOMENT: []}
    for force in statics.unknowns:
        primary = cases.primary.get(force, 0.0)
        added = [unit.forces.get(force, 0.0) * X for unit, X in redundants.items()]
        if not cases.are_few:
            added = [total(added)]
        if not is_zero(value := total([primary, *added])):
            final[force] = value
            if not _is_shown_already(statics, force):
                rows[force.unit].append([label_of(statics, force), primary, *map(unless_zero, added), value])
    headings = [f"Due to {unit.symbol}" for unit in redundants] if cases.are_few else ["Due to all X"]
    for unit, name in ((FORCE, "Force"), (MOMENT, "Moment")):
        columns = [(name, ""), *((heading, unit) for heading in ("Primary", *headings, "Final"))]
        filled_table(step, columns, rows[unit], f"{name}s")
    return final


def _is_shown_already(statics: Statics, force: Unknown) -> bool:
    """The sum for a bar that stretches is in the table of axial strain."""
    if force.is_reaction:
        return False
    member = statics.live.members[force.place]
    return member.is_truss and member.EA is not None


def with_shears(step: Step, statics: Statics, final: State) -> Forces:
    """Complete the final forces from each member's free body."""
    loading = statics.live.loading
    values = {force: final.get(force, 0.0) for force in statics.unknowns}
    rows: list[list[Cell]] = []
    for member in statics.live.members:
        loads = loading.on(member)
        N = values[axial_force_of(member)] + axial_drop(loading, member)
        values[axial_force_of(member)] = N
        if member.is_truss:
            continue
        moments = [final.get(end, 0.0) for end in end_moments_of(member)]
        W = total(load.resultant * load.across for load in loads)
        turning = total(load.moment_about_start for load in loads)
        V_end = -total([*moments, turning]) / member.L
        V_start, N_end = V_end + W, N - total(load.resultant * load.along for load in loads)
        for key, value in (("V_start", V_start), ("V_end", V_end), ("N_end", N_end)):
            values[Unknown(member.index, key)] = value
        rows.append([member.name, member.L, *moments, *map(unless_zero, (W, turning)), V_start, V_end])
    if rows:
        step.note(
            "Each member's shears follow from its end moments and its loads, of which W is the resultant "
            "across the member and T the clockwise moment about its start."
        )
        step.formula("V end = −(M start + M end + T)/L,   V start = V end + W")
    columns = [
        ("Member", ""),
        ("L", LENGTH),
        ("M start", MOMENT),
        ("M end", MOMENT),
        ("W", FORCE),
        ("T", MOMENT),
    ]
    filled_table(step, [*columns, ("V start", FORCE), ("V end", FORCE)], rows, "End shears")
    return Forces(statics.assembly, loading, values)
