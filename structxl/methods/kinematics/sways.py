"""The sways as a checker sees them: how the joints move, the chords turn and the loads do work."""

from collections.abc import Mapping
from dataclasses import dataclass

from structxl.methods.kinematics.frame import Frame, Movement, Pair, Tie, chord_movement, dot
from structxl.methods.kinematics.linkage import Freedom, Sway
from structxl.methods.live import Member, Node
from structxl.methods.tables import in_a_cell, unless_zero
from structxl.working.content import Step
from structxl.working.expressions import Num, constant, is_zero, total
from structxl.working.quantities import FORCE


@dataclass(frozen=True, eq=False)
class UnitSway:
    """What a unit movement at one prop does."""

    number: str  # blank when it is the only one
    prop: Freedom
    movement: Movement
    chords: dict[Member, Num]  # δ, for the members that turn
    stretches: dict[Tie, Num]  # e, for the ties that stretch
    work: Num  # of the loads

    @property
    def name(self) -> str:
        return f"Δ{self.number}"


def describe_sways(frame: Frame, sways: list[Sway], loads: Mapping[Node, Pair]) -> list[UnitSway]:
    step = frame.draft.step("Sway")
    ways = "one way" if len(sways) == 1 else f"{len(sways)} independent ways"
    step.note(
        f"With a pin at every joint, and no member changing length, the structure could move in {ways}. "
        "A prop would stop each. For a unit movement Δ at one prop, the joints move by dx and dy, and the "
        "loads P on them do work U. One end of a member moves across it by δ, positive when its chord turns "
        "clockwise."
    )
    if frame.live.model.is_beam:
        step.note("In a beam, the deflection of a joint that has no rigid support counts as a sway.")
    step.formula("U = Σ(Px·dx + Py·dy)")
    units = [_described(frame, step, *pair, loads) for pair in zip(sways, sway_numbers(sways), strict=True)]
    if turned := turned_members(frame, units):
        table = step.table("Member", *(f"δ/{unit.name}" for unit in units), caption="Chord movements")
        for member in turned:
            table.add(member.name, *(unit.chords.get(member) for unit in units))
    if stretched := [tie for tie in frame.ties if any(tie in unit.stretches for unit in units)]:
        table = step.table(
            "Bar or spring", *(f"e/{unit.name}" for unit in units), caption="Stretch e of bars and springs"
        )
        for tie in stretched:
            table.add(tie.name, *(unit.stretches.get(tie) for unit in units))
    return units


def why_no_sway(frame: Frame) -> str:
    joints = "every joint in place" + ", overhangs apart" * bool(frame.arms)
    return f"The supports and members hold {joints}, so there is no sway."


def sway_numbers(sways: list[Sway]) -> list[str]:
    return [""] if len(sways) == 1 else [str(k) for k in range(1, len(sways) + 1)]


def turned_members(frame: Frame, sways: list[UnitSway]) -> list[Member]:
    return [member for member in frame.spans if any(member in sway.chords for sway in sways)]


def _described(frame: Frame, step: Step, sway: Sway, number: str, loads: Mapping[Node, Pair]) -> UnitSway:
    table = step.table(
        "Joint",
        "dx",
        "dy",
        *((name, FORCE) for name in ("Px", "Py", "Work")),
        caption=f"Sway Δ{number}: {sway.prop.node.name} moves {sway.prop.words}",
    )
    movement: dict[Node, Pair] = {}
    works = []
    for node in filter(sway.movement.__contains__, frame.joints):
        dx, dy = map(in_a_cell, sway.movement[node])
        movement[node] = dx, dy
        works.append(dot(loads[node], (dx, dy)))
        table.add(node.name, dx, dy, *map(unless_zero, (*loads[node], works[-1])))
    work = total(works)
    table.add(f"U{number}", None, None, None, None, work, style="total")
    chords = {member: chord_movement(member, sway.movement) for member in frame.spans}
    stretches = {tie: tie.stretch(sway.movement) for tie in frame.ties}
    return UnitSway(
        number,
        sway.prop,
        movement,
        {member: constant(delta) for member, delta in chords.items() if not is_zero(delta)},
        {tie: constant(stretch) for tie, stretch in stretches.items() if not is_zero(stretch)},
        work,
    )
