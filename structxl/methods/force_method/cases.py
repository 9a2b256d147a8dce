"""The primary case and the unit cases, each reduced to the forces that do work."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from structxl.methods.force_method.releases import Releases
from structxl.methods.live import Loading
from structxl.methods.statics import Forces, Statics, Unknown
from structxl.methods.tables import filled_table, in_a_cell
from structxl.methods.work.actions import axial_drop
from structxl.methods.work.units import PerUnit
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero, total
from structxl.working.quantities import FORCE, MOMENT

# Forces, or the deformations that they work through. A member's N_start stands for its mean axial force,
# or its stretch. Whatever is zero for all inputs is absent.
State: TypeAlias = dict[Unknown, Num]

# Up to this many redundants, there is room to show every product, and every zero.
_FEW = 3
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True, eq=False)
class UnitCase:
    redundant: Unknown
    number: int  # from 1
    forces: State

    @property
    def mark(self) -> str:
        return str(self.number).translate(_SUBSCRIPTS)

    @property
    def symbol(self) -> str:
        return f"X{self.mark}"

    @property
    def units(self) -> PerUnit:
        return PerUnit.of(self.redundant.unit)


@dataclass(frozen=True, eq=False)
class Cases:
    statics: Statics
    primary: State
    units: Sequence[UnitCase]

    @property
    def are_few(self) -> bool:
        return len(self.units) <= _FEW

    def is_stressed(self, force: Unknown) -> bool:
        """Whether any redundant causes this force, so that its deformation enters a gap."""
        return any(force in unit.forces for unit in self.units)

    def unit_values(self, force: Unknown) -> list[Num | None]:
        return [unit.forces.get(force, 0.0 if self.are_few else None) for unit in self.units]


def state_of(statics: Statics, loading: Loading, forces: Forces) -> State:
    found = {}
    for unknown in statics.unknowns:
        force = forces[unknown]
        if unknown.key == "N_start":
            force = force - axial_drop(loading, statics.live.members[unknown.place])
        if not is_zero(force):
            found[unknown] = in_a_cell(force)
    return found


def work(forces: State, deformations: State, among: Sequence[Unknown] | None = None) -> Num:
    """Σ force × deformation."""
    return total(forces.get(each, 0.0) * deformations.get(each, 0.0) for each in among or forces)


def work_cases(statics: Statics, releases: Releases, primary_step: Step, unit_step: Step) -> Cases:
    structure, loading = statics.primary(releases.all), statics.live.loading
    primary = state_of(statics, loading, structure.solve(loading, step=primary_step))
    units = [
        UnitCase(
            redundant, number, state_of(statics, Loading(), structure.solve(Loading(), {redundant: 1.0}))
        )
        for number, redundant in enumerate(releases.redundants, 1)
    ]
    cases = Cases(statics, primary, units)
    _write_unit_cases(unit_step, cases)
    return cases


def typical_length(statics: Statics) -> float:
    """For comparing moments with forces."""
    return float(f"{statics.model.members.length.max():.1g}")


def label_of(statics: Statics, force: Unknown) -> str:
    """An axial force that varies along its member is given as its mean."""
    name = statics.name_of(force)
    if force.key != "N_start":
        return name
    varies = not is_zero(axial_drop(statics.live.loading, statics.live.members[force.place]))
    return f"{name}, mean" if varies else name


def _write_unit_cases(step: Step, cases: Cases) -> None:
    statics = cases.statics
    moments = "" if statics.live.is_truss else ", the clockwise end moments m"
    step.note(
        "Each redundant in turn is set to 1 on the primary structure, with no load, and statics gives the "
        f"reactions r{moments} and the tensions n. Any that are not listed are zero."
    )
    for unit_of_row, caption in ((FORCE, "Forces"), (MOMENT, "Moments")):
        columns = [(f"{unit.symbol} = 1", unit.units.unit_for(unit_of_row)) for unit in cases.units]
        rows = [
            [statics.name_of(force), *cases.unit_values(force)]
            for force in statics.unknowns
            if force.unit == unit_of_row and cases.is_stressed(force)
        ]
        filled_table(step, [(caption[:-1], ""), *columns], rows, f"{caption} due to unit redundants")
