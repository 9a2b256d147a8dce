"""∫Mm dx/EI segment by segment, and the curvature that a temperature gradient adds."""

from dataclasses import replace

from structxl.methods.conclusion import scales_of
from structxl.methods.polynomial import POWERS, Polynomial
from structxl.methods.segments import Segment, note_spares
from structxl.methods.tables import filled_table, in_a_cell, summed_table, unless_zero
from structxl.methods.virtual_work.systems import Length, Systems
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, value_of
from structxl.working.quantities import FORCE, INTENSITY, LENGTH, LOAD_GRADIENT, MOMENT, RIGIDITY

_REAL_UNITS = (MOMENT, FORCE, INTENSITY, LOAD_GRADIENT)


def work_bending(step: Step, systems: Systems) -> dict[str, Num]:
    """The sums, by their symbols."""
    lengths = _lengths(systems)
    if not any(each.virtual.M.degree >= 0 for each in lengths):
        return {}
    step.note(
        "x runs from each member's start. M and m are positive with tension on the right-hand face, walking "
        "from start to end: sagging, for a beam drawn left to right."
    )
    found = {}
    if any(each.real.M.degree >= 0 for each in lengths):
        _write_coefficients(step, systems, lengths)
        found["Σ ∫Mm dx/EI"] = _integrate(step, systems, lengths)
    if heated := [each for each in lengths if each.member in systems.live.loading.gradient]:
        found["Σ (αΔT/d) ∫m dx"] = _gradient(step, systems, heated)
    note_spares(step, ((each.member, each.real.length) for each in lengths if each.is_spare))
    return found


def _lengths(systems: Systems) -> list[Length]:
    return [
        each._replace(real=_in_cells(each.real), virtual=_in_cells(each.virtual))
        for member in systems.live.members
        if not member.is_truss
        for each in systems.lengths_of(member)
    ]


def _in_cells(segment: Segment) -> Segment:
    return replace(segment, M=Polynomial(tuple(map(in_a_cell, segment.M.coefficients))))


def _spare(lengths: list[Length]) -> list[bool]:
    return [each.is_spare for each in lengths]


def _write_coefficients(step: Step, systems: Systems, lengths: list[Length]) -> None:
    def term(power: int) -> str:
        return f"× {POWERS[power]}" if power else "constant"

    virtual_units = systems.units.moment, systems.units.force
    columns = [(f"M: {term(power)}", unit) for power, unit in enumerate(_REAL_UNITS)]
    columns += [(f"m: {term(power)}", unit) for power, unit in enumerate(virtual_units)]
    rows: list[list[Cell]] = [
        [
            each.name,
            *(unless_zero(each.real.M.coefficient(power)) for power in range(len(_REAL_UNITS))),
            *(unless_zero(each.virtual.M.coefficient(power)) for power in range(len(virtual_units))),
        ]
        for each in lengths
    ]
    filled_table(
        step,
        [("Segment", ""), *columns],
        rows,
        "Coefficients of the bending moments",
        folded=_spare(lengths),
        has_coefficients=True,
    )


def _integrate(step: Step, systems: Systems, lengths: list[Length]) -> Num:
    step.formula("∫Mm dx = Σ cₖ(toᵏ⁺¹ − fromᵏ⁺¹)/(k + 1),   where M(x) × m(x) = Σ cₖxᵏ")
    real_scale = scales_of(systems.live.exact)[MOMENT]
    virtual_scale = max(
        abs(value_of(each.virtual.M(x))) for each in lengths for x in (each.real.start, each.real.end)
    )
    rows: list[list[Cell]] = []
    for each in lengths:
        EI, reach = each.member.EI, value_of(each.member.L)
        bounds = each.real.start, each.real.end
        equations = (
            each.real.M.text(*bounds, reach, real_scale),
            each.virtual.M.text(*bounds, reach, virtual_scale),
        )
        integral = (each.real.M * each.virtual.M).integral(*bounds)
        rows.append([each.name, *bounds, *equations, EI, integral / EI])
    columns = [("Segment", ""), ("From", LENGTH), ("To", LENGTH), ("M(x)", MOMENT)]
    columns += [("m(x)", systems.units.moment), ("EI", RIGIDITY), ("∫Mm dx/EI", systems.units.movement)]
    return summed_table(step, columns, rows, "Bending", folded=_spare(lengths))[0]


def _gradient(step: Step, systems: Systems, lengths: list[Length]) -> Num:
    loading = systems.live.loading
    rows: list[list[Cell]] = []
    for each in lengths:
        member, length = each.member, each.real.length
        mean = in_a_cell(each.virtual.M((each.real.start + each.real.end) / 2))
        particulars = [member.alpha, loading.gradient[member], member.depth]
        rows.append([each.name, *particulars, length, mean, loading.free_curvature(member) * length * mean])
    columns = [("Segment", ""), ("α", "per °"), ("ΔT", "°"), ("Depth d", LENGTH), ("Length", LENGTH)]
    columns += [("Mean m", systems.units.moment), ("(αΔT/d) ∫m dx", systems.units.movement)]
    return summed_table(step, columns, rows, "Temperature gradient", folded=_spare(lengths))[0]
