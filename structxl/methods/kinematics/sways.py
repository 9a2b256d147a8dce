"""The sways as a checker sees them, and the force in each prop by virtual work."""

from dataclasses import dataclass

from structxl.methods.kinematics.frame import Frame, chord_movement, dot, unless_zero
from structxl.methods.kinematics.joint_loads import JointLoads
from structxl.methods.kinematics.linkage import Sway
from structxl.methods.kinematics.locked import Forces
from structxl.methods.live import Member
from structxl.working.content import Step
from structxl.working.expressions import Num, constant, is_zero, total
from structxl.working.quantities import FORCE, LENGTH, MOMENT


@dataclass(frozen=True, eq=False)
class UnitSway:
    """What a unit movement at one prop does."""

    number: str  # blank when it is the only one
    sway: Sway
    chords: dict[Member, Num]  # δ, for the members that turn
    stretches: list[Num]  # e, for each tie
    work: Num  # of the loads

    @property
    def name(self) -> str:
        return f"Δ{self.number}"


def describe_sways(frame: Frame, sways: list[Sway], loads: JointLoads) -> list[UnitSway]:
    if not sways:
        return []
    step = frame.draft.step("Sway")
    ways = "one way" if len(sways) == 1 else f"{len(sways)} independent ways"
    step.note(
        f"With a pin at every joint, and no member changing length, the structure could move in {ways}. "
        "A prop stops each. For a unit movement at one prop, dx and dy are the joints' movements, and δ is "
        "the movement of one end of a member across it, positive when the chord turns clockwise."
    )
    step.formula("Work of the loads, U = Σ(Px·dx + Py·dy)")
    numbers = [""] if len(sways) == 1 else [str(k) for k in range(1, len(sways) + 1)]
    works = [_joint_movements(frame, step, *pair, loads) for pair in zip(sways, numbers, strict=True)]
    units = []
    for sway, number, work in zip(sways, numbers, works, strict=True):
        chords = {member: chord_movement(member, sway.movement) for member in frame.spans}
        turning: dict[Member, Num] = {m: constant(delta) for m, delta in chords.items() if not is_zero(delta)}
        stretches = [_cell(tie.stretch(sway.movement)) for tie in frame.ties]
        units.append(UnitSway(number, sway, turning, stretches, work))
    turned = turned_members(frame, units)
    if turned:
        table = step.table("Member", *(f"δ/{unit.name}" for unit in units), caption="Chord movements")
        for member in turned:
            table.add(member.name, *(unit.chords.get(member) for unit in units))
    if frame.ties:
        table = step.table(
            "Bar or spring", *(f"e/{unit.name}" for unit in units), caption="Stretch of bars and springs"
        )
        for k, tie in enumerate(frame.ties):
            table.add(tie.name, *(unless_zero(unit.stretches[k]) for unit in units))
    return units


def turned_members(frame: Frame, sways: list[UnitSway]) -> list[Member]:
    return [member for member in frame.spans if any(member in sway.chords for sway in sways)]


def prop_forces(
    frame: Frame, step: Step, sways: list[UnitSway], forces: Forces, symbol: str, *, loaded: bool
) -> list[Num]:
    """The force that each prop applies, in the direction of its sway."""
    table = step.table(
        "Member",
        ("ΣM", MOMENT),
        ("L", LENGTH),
        ("V or T" if frame.ties else "V", FORCE),
        *((f"Prop {sway.number}".strip(), FORCE) for sway in sways),
        caption="Prop force" + "s" * (len(sways) > 1),
    )
    rows: list[list[Num]] = []
    for member in turned_members(frame, sways):
        turning = total(forces.moments[end] for end in frame.ends_of[member])
        V = -turning / member.L
        rows.append([V * sway.chords.get(member, 0.0) for sway in sways])
        table.add(member.name, turning, member.L, V, *map(unless_zero, rows[-1]))
    for k, (tie, T) in enumerate(zip(frame.ties, forces.tensions, strict=True)):
        if not is_zero(T):
            rows.append([T * sway.stretches[k] for sway in sways])
            table.add(tie.name, None, None, T, *map(unless_zero, rows[-1]))
    if loaded:
        rows.append([-sway.work for sway in sways])
        table.add("Loads, −U", None, None, None, *rows[-1])
    props = [total(row[k] for row in rows) for k in range(len(sways))]
    table.add(symbol, None, None, None, *props, style="total")
    return props


def _joint_movements(frame: Frame, step: Step, sway: Sway, number: str, loads: JointLoads) -> Num:
    table = step.table(
        "Joint",
        "dx",
        "dy",
        ("Px", FORCE),
        ("Py", FORCE),
        ("Work", FORCE),
        caption=f"Sway Δ{number}: prop at {sway.prop.node.name}, moved {sway.prop.words}",
    )
    works = []
    for node in filter(sway.movement.__contains__, frame.joints):
        dx, dy = map(_cell, sway.movement[node])
        works.append(dot(loads.carried[node], (dx, dy)))
        table.add(node.name, dx, dy, *map(unless_zero, (*loads.carried[node], works[-1])))
    work = total(works)
    table.add(f"U{number}", None, None, None, None, work, style="total")
    return work


def _cell(ratio: Num) -> Num:
    return ratio if is_zero(ratio) else constant(ratio)
