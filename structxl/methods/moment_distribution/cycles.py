"""How many cycles to write, given that a sheet cannot add rows when its inputs change."""

import math
from numbers import Integral
from typing import Annotated

from structxl.errors import InputError
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.model.limits import MAX_CYCLES
from structxl.working.expressions import value_of

Cycles = Annotated[int | None, "Stop at this many balance rows. By default, run to convergence"]

MOST_FIGURES = 500_000  # in the distribution tables

_ACCURACY = 1e-8
# Beyond this, round-off outweighs what further cycles would add.
_MOST_CANCELLATION = 1e8
# Spare cycles, each of which allows for an edit that doubles the cancellation. Large frames get fewer.
_SPARE, _SPARE_WHEN_LARGE, _LARGE = 16, 2, 1_000


def check_cycles(cycles: int) -> None:
    if isinstance(cycles, bool) or not isinstance(cycles, Integral) or not 1 <= cycles <= MAX_CYCLES:
        raise InputError(
            f"cycles is {cycles!r}. Give a whole number from 1 to {MAX_CYCLES:,}, "
            "or leave it out to run to convergence."
        )


def cycles_to_converge(propped: ProppedFrame) -> int:
    """Every cycle at least halves the unbalanced moments, whatever the stiffnesses.

    What matters besides is cancellation: how far the fixed-end moments, those of the real sway included,
    exceed the final ones. The stiffness solution gauges that; it decides only the number of rows.
    """
    frame, sways = propped.frame, propped.sways
    exact = frame.live.exact
    fixed = max(abs(value_of(moment)) for moment in propped.locked.moments.values())
    for sway in sways:
        prop = sway.prop
        amount = abs(exact.displacements[prop.node.index, :2] @ prop.direction)
        unit = (abs(value_of(6 * m.EI * delta / m.L**2)) for m, delta in sway.chords.items())
        fixed += amount * max(unit, default=0.0)
    final = max(float(abs(exact.end_forces[:, :2]).max()), fixed / _MOST_CANCELLATION)
    cancellation = max(1.0, fixed / final) if final else 1.0
    is_large = len(frame.ends) * (1 + len(sways)) > _LARGE
    return math.ceil(math.log2(cancellation / _ACCURACY)) + (_SPARE_WHEN_LARGE if is_large else _SPARE)
