"""A train in live numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from structxl.analysis.influence.train import Train
from structxl.analysis.influence.vehicles import vehicle
from structxl.working.draft import Draft
from structxl.working.expressions import Num, constant, is_zero
from structxl.working.quantities import FORCE, INTENSITY, LENGTH


class Mark(NamedTuple):
    """An axle, or one end of a distributed load."""

    name: str
    behind: Num  # the leading axle, with a variable spacing at its least
    in_rear: bool  # behind that spacing


class Axle(NamedTuple):
    P: Num
    mark: Mark


class Spread(NamedTuple):
    name: str
    w: Num
    front: Mark
    back: Mark | None  # None if it has no end


@dataclass(frozen=True, eq=False)
class LiveTrain:
    figures: Train
    axles: Sequence[Axle]
    spreads: Sequence[Spread]
    lane: Num
    impact: Num

    @property
    def marks(self) -> list[Mark]:
        ends = (mark for spread in self.spreads for mark in (spread.front, spread.back) if mark)
        return [*(axle.mark for axle in self.axles), *ends]


def live_train(draft: Draft, train: Train, is_standard: bool) -> LiveTrain:
    """Write the train's step. A standard vehicle's own figures are not inputs: its name is."""

    def sizes(name: str, values: Sequence[float], is_input: bool = not is_standard) -> Sequence[Num]:
        if not (is_input and values):
            return [constant(value) for value in values]
        cells = draft.option(name, values)
        for cell in cells:
            if cell.value >= 0:
                draft.holds(cell >= 0)
        return cells

    _record_choices(draft, train, is_standard)
    behind = accumulate(sizes("spacings", train.spacings), initial=0.0)
    last_in_front = len(train.axles) if train.variable is None else train.variable
    axles = [
        Axle(P, Mark(f"axle {k + 1}", distance, k > last_in_front))
        for k, (P, distance) in enumerate(zip(sizes("axles", train.axles), behind, strict=False))
    ]
    flat = sizes("distributed", [each for load in train.distributed for each in load if each < math.inf])
    spreads = [_spread(draft, train, k, flat[3 * k : 3 * k + 3]) for k in range(len(train.distributed))]
    own_lane = vehicle(train.name, train.units).lane if is_standard else 0.0
    lane = sizes("lane", [train.lane], train.lane != own_lane)[0] if train.lane else 0.0
    impact = sizes("impact", [train.impact], is_input=True)[0] if train.impact else 0.0
    if own_lane and train.lane != own_lane:
        draft.holds(lane > 0)  # a blank or zero would bring the vehicle's own back
    live = LiveTrain(train, axles, spreads, lane, impact)
    _show(draft, live, is_standard)
    return live


def _record_choices(draft: Draft, train: Train, is_standard: bool) -> None:
    if is_standard:
        draft.record_choice("vehicle", [train.name])
    elif train.slack:
        draft.record_choice("max_spacings", train.max_spacings)
        draft.record_choice("spacing_step", [train.spacing_step] * bool(train.spacing_step))
    if len(train.directions) == 1:
        draft.record_choice("travel", [train.travel])


def _spread(draft: Draft, train: Train, k: int, cells: Sequence[Num]) -> Spread:
    name = f"UDL {k + 1}" if len(train.distributed) > 1 else "UDL"
    w, *ends = cells
    front, *back = (
        Mark(f"{word} of {name}", cell, bool(train.is_in_rear(distance)))
        for word, cell, distance in zip(("front", "back"), ends, train.distributed[k][1:], strict=False)
    )
    if back:
        draft.holds(ends[1] > ends[0])
    return Spread(name, w, front, back[0] if back else None)


def _show(draft: Draft, live: LiveTrain, is_standard: bool) -> None:
    train = live.figures
    step = draft.step(f"The train: {train.name}" if train.name else "The train")
    if is_standard:
        step.note("The vehicle's figures are from secondary sources: check them against the standard.")
    if live.marks:
        ways = "both ways" if len(train.directions) > 1 else f"{train.travel} only"
        step.note(f"It travels {ways}. Its position is that of its leading axle, from the left end.")
    if live.axles:
        table = step.table("Load", ("P", FORCE), ("Behind the leading axle", LENGTH))
        for P, mark in live.axles:
            table.add(mark.name, P, mark.behind)
    if live.spreads:
        table = step.table(
            "Load", ("w", INTENSITY), ("Front, behind the leading axle", LENGTH), ("Back", LENGTH)
        )
        for name, w, front, back in live.spreads:
            table.add(name, w, front.behind, back.behind if back else "no end")
    if (k := train.variable) is not None:
        steps = f", in steps of {train.spacing_step:g}" * bool(train.spacing_step)
        step.note(
            f"The spacing between axles {k + 1} and {k + 2} is shown at its least. It can open to "
            f"{train.max_spacings[k]:.6g}{steps}."
        )
    if not is_zero(live.lane):
        step.line("Lane load, on the adverse lengths", live.lane, INTENSITY)
    if not is_zero(live.impact):
        step.line("Dynamic allowance, on all but the lane load", live.impact)
