"""The equations of compatibility, their solution, and the check that the gaps have closed."""

from collections.abc import Mapping, Sequence

from structxl.methods.force_method.cases import Cases, State, UnitCase, typical_length, work
from structxl.methods.force_method.deformations import elastic
from structxl.methods.force_method.flexibility import Flexibility, flexibility_unit
from structxl.methods.force_method.imposed import imposed_on
from structxl.methods.force_method.rigid import Sharing, rigid_stretches
from structxl.methods.tables import unless_zero
from structxl.methods.work.actions import ground_movements
from structxl.working.content import Step
from structxl.working.expressions import (
    Matrix,
    Num,
    constant,
    is_zero,
    largest_size,
    solve_linear,
    total,
)
from structxl.working.quantities import MOMENT, RATIO

_TOLERANCE = 1e-7


class Compatibility:
    """Δᵢ + Σ fᵢⱼXⱼ = sᵢ for each redundant, or for one that strains nothing, its sharing equation."""

    def __init__(
        self,
        cases: Cases,
        flexibility: Flexibility,
        imposed: Mapping[UnitCase, Num],
        sharing: Mapping[UnitCase, Sharing],
    ) -> None:
        self._cases, self._flexibility, self._sharing = cases, flexibility, sharing
        self._gap_parts = {
            unit: {**flexibility.gap_parts(unit), "Imposed": imposed[unit]}
            for unit in cases.units
            if unit not in sharing
        }
        self.gaps = {unit: total(parts.values()) for unit, parts in self._gap_parts.items()}
        f = flexibility.coefficients()
        self._rows = {
            unit: sharing[unit].coefficients if unit in sharing else [f[unit, each] for each in cases.units]
            for unit in cases.units
        }

    def solve(self, step: Step) -> dict[UnitCase, Num]:
        units, name_of = self._cases.units, self._cases.statics.name_of
        step.note(
            "Δᵢ is the movement along Xᵢ that the loads cause in the primary structure, and fᵢⱼ is that due "
            "to Xⱼ = 1. Together they must come to sᵢ, which is zero unless a released support has moved."
        )
        sides = self._write_gaps(step)
        step.formula("Δᵢ + Σⱼ fᵢⱼXⱼ = sᵢ" if units[1:] else "Δ₁ + f₁₁X₁ = s₁,   X₁ = (s₁ − Δ₁)/f₁₁")
        right = [constant(sides[unit]) for unit in units]
        left = [[constant(cell) for cell in self._rows[unit]] for unit in units]
        self._write_matrix(step, left, right)
        values: list[Num] = [right[0] / left[0][0]]
        if units[1:]:
            values = [*solve_linear(Matrix(left), Matrix([[side] for side in right]))[0]]
        for unit, value in zip(units, values, strict=True):
            step.line(f"{unit.symbol} = {name_of(unit.redundant)}", value, unit.redundant.unit, style="total")
        return dict(zip(units, values, strict=True))

    def check(self, final: State, force_scale: Num) -> None:
        """Virtual work once more, on the final forces: it must find no gap at any release."""
        statics = self._cases.statics
        strains = elastic(statics, final, self._flexibility.free_spans)
        causes = list(imposed_on(statics))
        length = typical_length(statics)
        arms = [length if unit.redundant.unit == MOMENT else 1.0 for unit in self._cases.units]
        for unit, row in self._rows.items():
            if unit in self._sharing:
                terms = [work(self._sharing[unit].self_stress, rigid_stretches(statics, final))]
                label, measure = "Σ zNL = 0 for", MOMENT
            else:
                terms = [
                    work(unit.forces, strains),
                    *(work(unit.forces, each.deformations) for each in causes),
                ]
                label, measure = "No gap is left at", unit.units.movement
            reach = largest_size(f * arm for f, arm in zip(row, arms, strict=True))
            scale = largest_size([reach * force_scale, *terms[1:]])
            statics.live.draft.check(f"{label} {unit.symbol}", total(terms), _TOLERANCE * scale, measure)

    def _write_gaps(self, step: Step) -> dict[UnitCase, Num]:
        """Returns each equation's right-hand side."""
        statics = self._cases.statics
        moved = ground_movements(statics)
        ends = {unit: moved.get(unit.redundant, 0.0) for unit in self.gaps}
        sides = {unit: ends[unit] - gap for unit, gap in self.gaps.items()}
        names = next(iter(self._gap_parts.values()), {})
        sources = [n for n in names if not all(is_zero(parts[n]) for parts in self._gap_parts.values())]
        sources *= len(sources) > 1
        has_moved = not all(map(is_zero, ends.values()))
        if self.gaps:
            table = step.table("Along", *sources, "Gap Δ", *["Support moves s"] * has_moved, caption="Gaps")
            for unit, gap in self.gaps.items():
                parts = [unless_zero(self._gap_parts[unit][name]) for name in sources]
                label = f"{unit.symbol}, {statics.name_of(unit.redundant)}"
                table.add(label, *parts, gap, *[ends[unit]] * has_moved, unit=unit.units.movement)
        return sides | {unit: -each.from_loads for unit, each in self._sharing.items()}

    def _write_matrix(self, step: Step, left: Sequence[Sequence[Num]], right: Sequence[Num]) -> None:
        units = self._cases.units
        is_uniform = not self._sharing and len({unit.redundant.unit for unit in units}) == 1
        per_unit = flexibility_unit(units[0], units[0]) if is_uniform else RATIO
        table = step.table(
            "Equation",
            *((f"× {unit.symbol}", per_unit) for unit in units),
            ("s − Δ", units[0].units.movement if is_uniform else RATIO),
            caption="Flexibility matrix",
        )
        table.has_mixed_units = not is_uniform
        for unit, factors, side in zip(units, left, right, strict=True):
            table.add(f"{'Sharing of' if unit in self._sharing else 'Along'} {unit.symbol}", *factors, side)
