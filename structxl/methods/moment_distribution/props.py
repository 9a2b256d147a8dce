"""The force in each prop at the end of a stage, by virtual work in its sway."""

from typing import NamedTuple

from structxl.methods.kinematics.locked import Forces
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.kinematics.sways import turned_members
from structxl.methods.tables import Heading, filled_table, unless_zero
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, is_zero, total
from structxl.working.quantities import FORCE, LENGTH, MOMENT

_COLUMNS: list[Heading] = ["Member", ("M start + M end", MOMENT), ("L", LENGTH), ("V", FORCE), ("T", FORCE)]
# With more sways than these there is no room to repeat their δ/Δ, which the step on sway lists.
_MOST_RATIOS_SHOWN = 3


class _Row(NamedTuple):
    cells: list[Cell]  # under _COLUMNS
    ratios: list[Num]  # how far its force moves in each unit sway
    terms: list[Num]  # what it adds to each prop's force


def prop_forces(propped: ProppedFrame, step: Step, forces: Forces, *, loaded: bool) -> list[Num]:
    sways = propped.sways
    rows = _rows(propped, forces)
    if loaded:
        rows.append(_Row(["Loads, −U", *[None] * 4], [0.0] * len(sways), [-sway.work for sway in sways]))
    props = [total(row.terms[k] for row in rows) for k in range(len(sways))]

    symbol = "R" if loaded else "R′"
    shown = sways if len(sways) <= _MOST_RATIOS_SHOWN else []
    ratios = [f"δ/{sway.name}" + f" or e/{sway.name}" * bool(sway.stretches) for sway in shown]
    filled_table(
        step,
        [*_COLUMNS, *ratios, *((f"Adds to {symbol}{sway.number}", FORCE) for sway in sways)],
        [
            [*row.cells, *map(unless_zero, [*row.ratios[: len(shown)], *row.terms])]
            for row in rows
            if not all(map(is_zero, row.terms))
        ],
        caption="Prop force" + "s" * (len(sways) > 1),
        last=[f"Sum, {symbol}", *[None] * (4 + len(shown)), *props],
    )
    return props


def _rows(propped: ProppedFrame, forces: Forces) -> list[_Row]:
    frame, sways, rows = propped.frame, propped.sways, []
    for member in turned_members(frame, sways):
        turning = total(forces.moments[end] for end in frame.ends_of[member])
        V = -turning / member.L
        ratios = [sway.chords.get(member, 0.0) for sway in sways]
        rows.append(_Row([member.name, turning, member.L, V, None], ratios, [V * each for each in ratios]))
    for tie, T in forces.tensions.items():
        ratios = [sway.stretches.get(tie, 0.0) for sway in sways]
        rows.append(_Row([tie.name, None, None, None, T], ratios, [T * each for each in ratios]))
    return rows
