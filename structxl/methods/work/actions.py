"""What a loading does to one member or support, in the form that does work."""

from structxl.methods.live import NOTHING, Loading, Member
from structxl.methods.statics import Statics, Unknown
from structxl.methods.statics.lines import tidy
from structxl.working.expressions import Num, is_zero, total


def axial_drop(loading: Loading, member: Member) -> Num:
    """How far the mean axial force falls short of the force at the start, through loads along the member."""
    return total(
        tidy(load.along) * (load.resultant - load.first_moment / member.L) for load in loading.on(member)
    )


def ground_movements(statics: Statics) -> dict[Unknown, Num]:
    """Each settlement, measured along the reaction that it moves."""
    live, found = statics.live, {}
    for reaction, direction in statics.reactions.items():
        settlement = live.loading.settlements.get(live.nodes[reaction.place], NOTHING)
        movement = total(share * part for share, part in zip(direction, settlement, strict=True))
        if not is_zero(movement):
            found[reaction] = movement
    return found


def springs_of(statics: Statics) -> dict[Unknown, Num]:
    """The stiffness behind each reaction that is a spring's."""
    stiffnesses = {reaction: statics.spring_of(reaction) for reaction in statics.reactions}
    return {reaction: k for reaction, k in stiffnesses.items() if not is_zero(k)}
