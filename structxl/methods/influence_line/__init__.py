"""Influence lines by Müller-Breslau's principle, and the worst place for a train or a pattern load."""

from collections.abc import Sequence
from typing import Annotated

from structxl.analysis.influence.train import Train
from structxl.analysis.influence.vehicles import train_from
from structxl.errors import InputError
from structxl.methods.influence_line.working import Request, work
from structxl.methods.options import listed
from structxl.model.model import Model
from structxl.working import Working

Figures = Sequence[float] | None


def influence_line(
    model: Model,
    case: str | None = None,
    *,
    effect: Annotated[str | None, "moment, shear, reaction, deflection, or axial for a truss bar"] = None,
    section: Annotated[float | None, "The section's distance from the left end"] = None,
    side: Annotated[str | None, "For a section on a support: just left or right of it"] = None,
    joint: Annotated[str | None, "The joint to work at"] = None,
    member: Annotated[Sequence[str] | None, "The member to work on"] = None,
    chord: Annotated[
        Sequence[str] | None, "Where a load crosses a truss: lower, upper, or the joints"
    ] = None,
    vehicle: Annotated[
        str | Train | None, "A standard vehicle, such as 'HL-93 truck', LM1 or 'HB 45'"
    ] = None,
    axles: Annotated[Figures, "The axle loads, leading axle first"] = None,
    spacings: Annotated[Figures, "The distance from each axle to the next"] = None,
    max_spacings: Annotated[Figures, "The spacings again, with one that varies at its longest"] = None,
    spacing_step: Annotated[float | None, "The steps in which that spacing varies, if not freely"] = None,
    distributed: Annotated[
        Figures, "A travelling load per length, then how far behind the leading axle it starts and ends"
    ] = None,
    lane: Annotated[float | None, "A load per length, on the adverse lengths only"] = None,
    impact: Annotated[float | None, "The dynamic allowance, such as 0.33, on all but the lane"] = None,
    travel: Annotated[str | None, "both, 'left to right' or 'right to left'"] = None,
    dead: Annotated[float | None, "For pattern loading: a load per length on every span"] = None,
    live: Annotated[float | None, "For pattern loading: a load per length on the adverse spans"] = None,
) -> Working:
    """An influence line with its ordinates and areas, and the extremes of any train on it.

    With a train but no section, a beam is worked at its worst section. The model's own loads play no part.
    """
    model.case_name(case)
    bars = listed(member)
    if len(bars) > 1:
        raise InputError("member: an influence line is for one member. Name one at a time.")
    given: dict[str, object] = {"axles": axles, "spacings": spacings, "distributed": distributed}
    given |= {"max_spacings": max_spacings, "spacing_step": spacing_step}
    given |= {"lane": lane, "impact": impact, "travel": travel}
    train = None
    if vehicle is not None or any(value is not None for value in given.values()):
        train = train_from(vehicle, model, **given)
    is_standard = isinstance(vehicle, str)
    bar = bars[0] if bars else None
    return work(model, Request(effect, section, joint, bar, side, chord, train, is_standard, dead, live))
