"""What temperature, misfit and the movement of the supports add to the gaps."""

from collections.abc import Iterator
from typing import NamedTuple

from structxl.methods.force_method.cases import Cases, State, UnitCase, work
from structxl.methods.force_method.deformations import axial_force_of, end_moments_of
from structxl.methods.statics import Statics
from structxl.methods.tables import summed_table
from structxl.methods.work.actions import ground_movements
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num
from structxl.working.quantities import LENGTH, MOMENT


class Imposed(NamedTuple):
    """A deformation that needs no force."""

    label: str
    formula: str
    amount: Num
    is_rotation: bool
    deformations: State


def imposed_on(statics: Statics) -> Iterator[Imposed]:
    """A support's movement is given reversed, since its work stands on the other side of the equation."""
    loading = statics.live.loading
    for member, rise in loading.temperature.items():
        assert member.alpha is not None
        stretch = member.alpha * rise * member.L
        label = f"Temperature of {member.name}: αΔTL"
        yield Imposed(label, "Σ nᵢαΔTL", stretch, False, {axial_force_of(member): stretch})
    for member, excess in loading.misfit.items():
        yield Imposed(f"Misfit of {member.name}: δ", "Σ nᵢδ", excess, False, {axial_force_of(member): excess})
    for member in loading.gradient:
        turn, (start, end) = loading.free_curvature(member) * member.L / 2, end_moments_of(member)
        label = f"Gradient on {member.name}: αΔTL/2d"
        yield Imposed(label, "Σ (mᵢ start − mᵢ end)αΔTL/2d", turn, True, {start: turn, end: -turn})
    for reaction, movement in ground_movements(statics).items():
        label = f"Movement along {statics.name_of(reaction)}: s"
        yield Imposed(label, "Σ −rᵢs", movement, reaction.unit == MOMENT, {reaction: -movement})


def work_imposed(step: Step, cases: Cases) -> dict[UnitCase, Num]:
    """Each gap's share. A released support's own movement is left out: it is where the gap must end."""
    released = {unit.redundant for unit in cases.units if unit.redundant.is_reaction}
    causes = [
        cause
        for cause in imposed_on(cases.statics)
        if released.isdisjoint(cause.deformations) and any(map(cases.is_stressed, cause.deformations))
    ]
    if causes:
        step.formula(f"{' + '.join(dict.fromkeys(cause.formula for cause in causes))} adds to Δᵢ")
    rows: list[list[Cell]] = [
        [
            cause.label,
            *((None, cause.amount) if cause.is_rotation else (cause.amount, None)),
            *(work(unit.forces, cause.deformations) for unit in cases.units),
        ]
        for cause in causes
    ]
    columns = [("Cause", ""), ("Length", LENGTH), ("Rotation", "rad")]
    columns += [(f"Adds to Δ{unit.mark}", unit.units.movement) for unit in cases.units]
    sums = summed_table(step, columns, rows, "Imposed movements", summed=len(columns) - 3)
    return dict(zip(cases.units, sums, strict=True))
