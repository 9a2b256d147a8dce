"""The steps from the choice of redundants to the final forces."""

from collections.abc import Mapping
from typing import NamedTuple

from structxl.errors import name_list
from structxl.methods.force_method.cases import Cases, State, UnitCase, typical_length, work_cases
from structxl.methods.force_method.compatibility import Compatibility
from structxl.methods.force_method.flexibility import Flexibility
from structxl.methods.force_method.free_spans import Pair
from structxl.methods.force_method.imposed import work_imposed
from structxl.methods.force_method.releases import Releases
from structxl.methods.force_method.rigid import strainless_stresses, work_sharing
from structxl.methods.force_method.sketch import primary_sketch
from structxl.methods.force_method.superposition import superpose, with_shears
from structxl.methods.limits import MOST_REDUNDANTS, check_count
from structxl.methods.live import Member
from structxl.methods.statics import Forces, Statics, Unknown, check_equilibrium
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero, largest_size
from structxl.working.quantities import COUNT, FORCE, MOMENT

_SENSES = {
    "Rx": "to the right",
    "Ry": "upwards",
    "R": "square to the roller's surface",
    "M": "clockwise",
    "N_start": "in tension",
    "M_start": "clockwise on the member",
    "M_end": "clockwise on the member",
}


class Solution(NamedTuple):
    redundants: dict[UnitCase, Num]
    forces: Forces


def work_redundants(statics: Statics, releases: Releases, purpose: str = "") -> Solution:
    """Write the whole method, with its live checks, into the draft."""
    check_count(len(releases.redundants), MOST_REDUNDANTS, "redundants")
    draft = statics.live.draft
    first = draft.step("Redundants")
    if purpose:
        first.note(purpose)
    primary = draft.step("Primary structure under the loads")
    cases = work_cases(statics, releases, primary, draft.step("Unit cases"))
    primary.sketch = primary_sketch(cases, releases)
    _write_redundants(first, cases, releases)

    integrals = draft.step("Gaps and flexibilities")
    integrals.note(
        "By virtual work, with unit case i as the virtual forces: the primary case gives the gap Δᵢ, and "
        "unit case j gives the flexibility fᵢⱼ, which equals fⱼᵢ."
    )
    flexibility = Flexibility(cases, integrals)
    # Its tables follow the elastic ones, which cannot be written until the end.
    imposed_part = Step("")
    imposed = work_imposed(imposed_part, cases)
    stresses = strainless_stresses(cases)
    sharing = work_sharing(draft.step("Axially rigid members"), cases, stresses) if stresses else {}
    compatibility = Compatibility(cases, flexibility, imposed, sharing)
    redundants = compatibility.solve(draft.step("Compatibility"))

    last = draft.step("Superposition")
    final = superpose(last, cases, redundants)
    flexibility.write(final)
    integrals.items += imposed_part.items
    forces = with_shears(last, statics, final)

    scale = _force_scale(cases, flexibility.free_spans, final)
    draft.checks_step.line("Largest force, which sets the tolerances", scale, FORCE)
    check_equilibrium(statics.live, forces.reactions, least_force=scale)
    compatibility.check(final, scale)
    return Solution(redundants, forces)


def _force_scale(cases: Cases, free_spans: Mapping[Member, Pair], final: State) -> Num:
    """Moments count too: a redundant or a reaction may be zero by symmetry, leaving only round-off."""
    forces, moments = (
        largest_size(
            value for state in (cases.primary, final) for each, value in state.items() if each.unit == kind
        )
        for kind in (FORCE, MOMENT)
    )
    length = typical_length(cases.statics)
    rotations = largest_size(each for pair in free_spans.values() for each in pair)
    return largest_size([forces, moments / length, rotations / length**2])


def write_idle(step: Step, statics: Statics, releases: Releases) -> None:
    if releases.idle:
        names = name_list(map(statics.name_of, releases.idle))
        verb = "are" if releases.idle[1:] else "is"
        step.note(f"Nothing acts along the beam, so {names} {verb} zero and {verb} simply released.")


def _write_redundants(step: Step, cases: Cases, releases: Releases) -> None:
    statics = cases.statics
    within = len(statics.unknowns) - len(statics.reactions)
    if statics.live.is_truss:
        step.formula("Degree = m + r − 2j")
        words = "Bars, m", "Reactions, r", "Equations, 2j"
    else:
        step.formula("Degree = member forces + reactions − equations")
        step.note(
            "A frame member has three unknown forces, less one for each hinge, and a bar has one. A joint "
            "gives three equations, or two if nothing there takes a moment."
        )
        words = "Member forces", "Reactions", "Equations"
    for label, count in zip(words, (within, len(statics.reactions), statics.equations), strict=True):
        step.line(label, float(count), COUNT)
    step.line("Degree of indeterminacy", float(statics.degree), COUNT, style="total")
    write_idle(step, statics, releases)
    step.note("With these released, the primary structure that remains is stable and determinate.")
    table = step.table("Redundant", "Force", "Positive", "Release")
    for unit in cases.units:
        force = unit.redundant
        table.add(unit.symbol, statics.name_of(force), _SENSES[force.key], _release_of(statics, force))


def _release_of(statics: Statics, force: Unknown) -> str:
    if force.is_reaction:
        return "restraint removed" if is_zero(statics.spring_of(force)) else "spring cut"
    if force.unit != FORCE:
        return "hinge inserted"
    return "bar cut" if statics.live.members[force.place].is_truss else "free to slide"
