"""∫Mm dx/EI segment by segment, and the curvature that a temperature gradient adds."""

from collections.abc import Iterator
from typing import NamedTuple

from structxl.methods.live import Member
from structxl.methods.polynomial import POWERS, Polynomial
from structxl.methods.virtual_work.systems import Systems
from structxl.methods.work.tables import blank_if_zero, in_a_cell, write_table
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num
from structxl.working.quantities import FORCE, INTENSITY, LENGTH, MOMENT, RIGIDITY

_REAL_UNITS = (MOMENT, FORCE, INTENSITY, "{F}/{L}²")


class _Length(NamedTuple):
    member: Member
    name: str
    start: Num
    end: Num
    M: Polynomial
    m: Polynomial


def work_bending(step: Step, systems: Systems) -> dict[str, Num]:
    """The sums, by their symbols."""
    lengths = list(_lengths(systems))
    if not any(each.m.degree >= 0 for each in lengths):
        return {}
    step.note(
        "x runs from each member's start. M and m are positive with tension on the right-hand face, walking "
        "from start to end: sagging, for a beam drawn left to right."
    )
    found = {}
    if any(each.M.degree >= 0 for each in lengths):
        _write_coefficients(step, systems, lengths)
        found["Σ ∫Mm dx/EI"] = _integrate(step, systems, lengths)
    if heated := [each for each in lengths if each.member in systems.live.loading.gradient]:
        found["Σ (αΔT/d) ∫m dx"] = _gradient(step, systems, heated)
    return found


def _lengths(systems: Systems) -> Iterator[_Length]:
    for member in systems.live.members:
        pairs = [] if member.is_truss else systems.segments_of(member)
        for number, (real, virtual) in enumerate(pairs, 1):
            name = f"{member.name} ({number})" if pairs[1:] else member.name
            yield _Length(member, name, real.start, real.end, _in_cells(real.M), _in_cells(virtual.M))


def _in_cells(moment: Polynomial) -> Polynomial:
    return Polynomial(tuple(map(in_a_cell, moment.coefficients)))


def _write_coefficients(step: Step, systems: Systems, lengths: list[_Length]) -> None:
    def term(power: int) -> str:
        return f"× {POWERS[power]}" if power else "constant"

    virtual_units = systems.units.moment, systems.units.force
    columns = [(f"M: {term(power)}", unit) for power, unit in enumerate(_REAL_UNITS)]
    columns += [(f"m: {term(power)}", unit) for power, unit in enumerate(virtual_units)]
    rows: list[list[Cell]] = [
        [
            each.name,
            *(blank_if_zero(each.M.coefficient(power)) for power in range(len(_REAL_UNITS))),
            *(blank_if_zero(each.m.coefficient(power)) for power in range(len(virtual_units))),
        ]
        for each in lengths
    ]
    write_table(step, "Coefficients of the bending moments", [("Segment", ""), *columns], rows)


def _integrate(step: Step, systems: Systems, lengths: list[_Length]) -> Num:
    step.formula("∫Mm dx = Σ cₖ(toᵏ⁺¹ − fromᵏ⁺¹)/(k + 1),   where M(x) × m(x) = Σ cₖxᵏ")
    rows: list[list[Cell]] = []
    for each in lengths:
        EI = each.member.EI
        integral = (each.M * each.m).integral(each.start, each.end)
        rows.append([each.name, each.start, each.end, each.M.text(), each.m.text(), EI, integral / EI])
    columns = [("Segment", ""), ("From", LENGTH), ("To", LENGTH), ("M(x)", MOMENT)]
    columns += [("m(x)", systems.units.moment), ("EI", RIGIDITY), ("∫Mm dx/EI", systems.units.movement)]
    return write_table(step, "Bending", columns, rows, sums=slice(-1, None))[0]


def _gradient(step: Step, systems: Systems, lengths: list[_Length]) -> Num:
    loading = systems.live.loading
    rows: list[list[Cell]] = []
    for each in lengths:
        member, length = each.member, each.end - each.start
        mean = in_a_cell(each.m((each.start + each.end) / 2))
        particulars = [member.alpha, loading.gradient[member], member.depth]
        rows.append([each.name, *particulars, length, mean, loading.free_curvature(member) * length * mean])
    columns = [("Segment", ""), ("α", "per °"), ("ΔT", "°"), ("Depth d", LENGTH), ("Length", LENGTH)]
    columns += [("Mean m", systems.units.moment), ("(αΔT/d) ∫m dx", systems.units.movement)]
    return write_table(step, "Temperature gradient", columns, rows, sums=slice(-1, None))[0]
