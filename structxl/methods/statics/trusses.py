"""What the methods of joints and of sections share: the truss's geometry, and its bar forces set out."""

from collections.abc import Sequence

from structxl.errors import NotApplicable, name_list
from structxl.methods.conclusion import Finding, end_force
from structxl.methods.limits import MOST_MEMBERS_FOR_STATICS, check_members
from structxl.methods.live import Member
from structxl.methods.statics.ledger import Ledger
from structxl.methods.statics.primary import Forces, Statics
from structxl.methods.statics.scope import method_suiting, statics_of
from structxl.methods.statics.unknowns import Unknown
from structxl.methods.statics.writing import note_imposed_movements, write_loads
from structxl.model.model import Model
from structxl.working.expressions import Num, Text, choose, constant, largest_size, size
from structxl.working.quantities import FORCE, LENGTH

# A force below this share of the largest is round-off, which site coordinates far from the origin magnify.
TOLERANCE = 1e-7


def force_in(bar: Member) -> Unknown:
    return Unknown(bar.index, "N_start")


def truss_statics(model: Model, case: str | None, title: str) -> Statics:
    """Raises NotApplicable for anything but a pin-jointed truss of a size to be worked by hand."""
    check_members(model, MOST_MEMBERS_FOR_STATICS)
    statics = statics_of(model, case, title)
    if bending := [member.name for member in statics.live.members if not member.is_truss]:
        raise NotApplicable(
            f"The {title.lower()} is for pin-jointed trusses, loaded at their joints, and "
            f"{name_list(bending, most=6)} can bend. Use {method_suiting(statics)}; or if every member is "
            "meant as a bar, give each the type truss."
        )
    return statics


def write_truss(ledger: Ledger, bars: Sequence[Member]) -> None:
    """The step that gives these bars' directions, and the loads."""
    live = ledger.assembly.live
    step = live.draft.step("Geometry and loads")
    step.note(
        "x is to the right and y is up. Every bar is taken to be in tension, pulling away from its joints, "
        "so a negative force is compression."
    )
    step.formula("cos θ = Δx/L and sin θ = Δy/L, from the bar's first joint to its second")
    table = step.table("Bar", "From", "To", ("L", LENGTH), "cos θ", "sin θ", caption="Bars")
    for bar in bars:
        table.add(bar.name, bar.start.name, bar.end.name, bar.L, bar.cos, bar.sin)
    write_loads(step, ledger)
    if loaded := [bar.name for bar in live.members if live.loading.on(bar)]:
        step.note(
            f"A load acts along {name_list(loaded)}. There N is the force that the bar's first joint "
            "applies, and the load is carried to its second joint."
        )
    note_imposed_movements(step, live.loading)


def write_bar_forces(ledger: Ledger, bars: Sequence[Member]) -> tuple[list[Finding], Num]:
    """The step that lists these bars' forces, each marked as tension or compression.

    Returns them as findings, and the largest force or load.
    """
    live = ledger.assembly.live
    forces = Forces(ledger.assembly, live.loading, ledger.values)
    rows: list[tuple[str, Num]] = []
    findings = []
    for bar in bars:
        ends = forces.end_forces(bar)
        places = {"N_start": f" at {bar.start.name}", "N_end": f" at {bar.end.name}"}
        for key, place in (places if live.loading.on(bar) else {"N_start": ""}).items():
            force: Num = constant(ends[key])
            rows.append((bar.name + place, force))
            findings.append(end_force(bar, key, force))
    step = live.draft.step("Bar forces")
    table = step.table("Bar", ("N", FORCE), "Nature")
    largest = largest_size([*(force for _, force in rows), *(load.size for load in ledger.loads)])
    for name, force in rows:
        table.add(name, force, _nature(force, largest))
    step.line("Largest force or load", largest, FORCE)
    return findings, largest


def _nature(force: Num, largest: Num) -> Text:
    return choose(
        size(force) <= TOLERANCE * largest, "Zero force", choose(force > 0, "Tension", "Compression")
    )
