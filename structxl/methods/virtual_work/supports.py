"""The work of the virtual reactions, on springs and on supports that move."""

from structxl.methods.statics import Unknown
from structxl.methods.tables import in_a_cell, summed_table
from structxl.methods.virtual_work.systems import Systems
from structxl.methods.work.actions import ground_movements, springs_of
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, total
from structxl.working.quantities import FORCE, INTENSITY, LENGTH, MOMENT, ROTATIONAL_STIFFNESS


def work_supports(step: Step, systems: Systems) -> dict[str, Num]:
    """The sums, by their symbols."""
    found = {}
    if springs := springs_of(systems.statics):
        found["Σ rR/k"] = total(_springs(step, systems, springs, kind) for kind in (FORCE, MOMENT))
    if movements := ground_movements(systems.statics):
        step.note("A support's movement s is positive along its reaction: right, up or clockwise.")
        found["Σ −rs"] = total(_movements(step, systems, movements, kind) for kind in (FORCE, MOMENT))
    return found


def _springs(step: Step, systems: Systems, springs: dict[Unknown, Num], kind: str) -> Num:
    rows: list[list[Cell]] = []
    for spring, k in springs.items():
        if spring.unit == kind:
            R, r = in_a_cell(systems.real[spring]), in_a_cell(systems.virtual[spring])
            rows.append([systems.statics.name_of(spring), k, R, r, r * R / k])
    caption, stiffness = (
        ("Springs", INTENSITY) if kind == FORCE else ("Rotational springs", ROTATIONAL_STIFFNESS)
    )
    units = systems.units
    columns = [
        ("Spring", ""),
        ("k", stiffness),
        ("R", kind),
        ("r", units.unit_for(kind)),
        ("rR/k", units.movement),
    ]
    return summed_table(step, columns, rows, caption)[0]


def _movements(step: Step, systems: Systems, movements: dict[Unknown, Num], kind: str) -> Num:
    rows: list[list[Cell]] = []
    for reaction, s in movements.items():
        if reaction.unit == kind:
            r = in_a_cell(systems.virtual[reaction])
            rows.append([systems.statics.name_of(reaction), s, r, -r * s])
    caption, amount = ("Support movements", LENGTH) if kind == FORCE else ("Support rotations", "rad")
    units = systems.units
    columns = [("Reaction", ""), ("s", amount), ("r", units.unit_for(kind)), ("−rs", units.movement)]
    return summed_table(step, columns, rows, caption)[0]
