"""Virtual work as a whole."""

from collections.abc import Sequence
from typing import Annotated

from structxl.errors import name_list
from structxl.methods.conclusion import Finding, conclude, displacement, scales_of, without_round_off
from structxl.methods.force_method.analysis import work_redundants, write_idle
from structxl.methods.force_method.releases import Releases, choose_releases
from structxl.methods.limits import check_size
from structxl.methods.live import Loading
from structxl.methods.options import listed
from structxl.methods.statics import Forces, Primary, Statics, check_equilibrium
from structxl.methods.statics.scope import statics_of
from structxl.methods.virtual_work.axial import work_axial
from structxl.methods.virtual_work.bending import work_bending
from structxl.methods.virtual_work.choice import choose_subjects
from structxl.methods.virtual_work.subjects import TURNING, AtJoint, OnMember, Subject, described
from structxl.methods.virtual_work.supports import work_supports
from structxl.methods.virtual_work.systems import Systems
from structxl.methods.work.findings import main_forces
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero, total
from structxl.working.quantities import LENGTH


def virtual_work(
    model: Model,
    case: str | None = None,
    *,
    joint: Annotated[str | None, "The joint whose movement is wanted"] = None,
    direction: Annotated[str | None, "The positive direction: down, up, left, right, cw or ccw"] = None,
    member: Annotated[Sequence[str] | None, "The members to work on"] = None,
    at: Annotated[Sequence[float] | None, "Distances from the member's start"] = None,
) -> Working:
    """A movement or rotation of a truss, beam or frame, by a unit load. By default, the greatest."""
    check_size(model)
    statics = statics_of(model, case, "Virtual work")
    live = statics.live
    subjects = choose_subjects(live, joint, direction, listed(member), listed(at))
    releases = choose_releases(statics)
    structure = statics.primary(releases.all)
    real = _real_forces(statics, releases, structure)
    findings: list[Finding] = []
    for subject in subjects:
        loading = subject.unit_loading()
        virtual = _virtual_forces(statics, releases, structure, subject, loading)
        systems = Systems(statics, real, subject, loading, virtual)
        findings.append(_record(systems, _sum_work(live.draft.step(described(subject)), systems)))
    return conclude(live, [*findings, *main_forces(live, real)])


def _real_forces(statics: Statics, releases: Releases, structure: Primary) -> Forces:
    if releases.redundants:
        purpose = "The structure is indeterminate, so its real forces are first found by the force method."
        return work_redundants(statics, releases, purpose).forces
    step = statics.live.draft.step("Real forces")
    write_idle(step, statics, releases)
    forces = structure.solve(statics.live.loading, step=step)
    check_equilibrium(statics.live, forces.reactions)
    return forces


def _virtual_forces(
    statics: Statics, releases: Releases, structure: Primary, subject: Subject, loading: Loading
) -> Forces:
    action = "couple" if subject.direction in TURNING else "load"
    step = statics.live.draft.step(f"Unit {action} at {subject.place}")
    effects = "r and bar forces n" if statics.live.is_truss else "r, bending moments m and axial forces n"
    step.note(f"A unit {action} acts alone, {subject.sense}. Its reactions {effects} are the virtual forces.")
    if isinstance(subject, OnMember) and subject.side is None:
        step.line(f"{subject.symbol}, from {subject.member.start.name}", subject.at, LENGTH)
        if subject.is_chosen:
            step.note("It bends most here under the inputs as first written. An edit may move the peak.")
    if not releases.redundants:
        return structure.solve(loading, step=step, symbols="nvm")
    step.note(
        "Any forces that balance it will serve, so it is put on the primary structure, with "
        f"{name_list(map(statics.name_of, releases.redundants))} released, and statics gives the rest."
    )
    forces = structure.solve(loading)
    table = step.table("Force", "Due to the unit " + action)
    for each in statics.unknowns:
        if not is_zero(forces[each]):
            table.add(statics.name_of(each), forces[each], unit=subject.units.unit_for(each.unit))
    return forces


def _sum_work(step: Step, systems: Systems) -> Num:
    tables = Step("")
    sums = work_bending(tables, systems) | work_axial(tables, systems) | work_supports(tables, systems)
    symbol = "θ" if systems.subject.direction in TURNING else "Δ"
    if sums:
        step.formula(f"1 × {symbol} = {' + '.join(sums)}")
    else:
        step.note("The virtual forces meet no deformation, so they do no work.")
        if any(member.is_truss and member.A is None for member in systems.live.members):
            step.note("A member of the type frame does not stretch unless its A is given.")
    step.items += tables.items
    for term, part in sums.items() if len(sums) > 1 else ():
        step.line(term, part, systems.units.movement)
    movement = without_round_off(total(sums.values()), scales_of(systems.live.exact)[systems.units.movement])
    step.line(f"{symbol}, positive {systems.subject.sense}", movement, systems.units.movement, style="total")
    return movement


def _record(systems: Systems, movement: Num) -> Finding:
    """As an answer along the unit load; and for a joint, also as `to_dict` has it."""
    subject, draft, unit = systems.subject, systems.live.draft, systems.units.movement
    name = f"movements.{subject.name}.{subject.direction.word}"
    draft.answer(name, described(subject), movement, unit)
    if isinstance(subject, AtJoint):
        key, sign = subject.component
        same = displacement(subject.node, key, sign * movement)
        draft.answer(same.name, same.label, same.number, unit)
    elif subject.side is None:
        label = f"{subject.symbol} on {subject.member.name}, from {subject.member.start.name}"
        draft.answer(f"places.{subject.name}", label, subject.at, LENGTH)
    return Finding(name, described(subject), movement, unit, subject.read_exact)
