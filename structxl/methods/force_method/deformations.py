"""How forces strain the structure. Each deformation is keyed by the force that works through it."""

from collections.abc import Mapping

from structxl.methods.force_method.cases import State
from structxl.methods.force_method.free_spans import Pair
from structxl.methods.live import Member
from structxl.methods.statics import Statics, Unknown
from structxl.methods.work.actions import springs_of
from structxl.working.expressions import Num, is_zero


def end_moments_of(member: Member) -> tuple[Unknown, Unknown]:
    return Unknown(member.index, "M_start"), Unknown(member.index, "M_end")


def axial_force_of(member: Member) -> Unknown:
    return Unknown(member.index, "N_start")


def elastic(statics: Statics, forces: State, free_spans: Mapping[Member, Pair] | None = None) -> State:
    """Springs' movements, members' stretches, and their end rotations from the chord."""
    found: State = {spring: forces.get(spring, 0.0) / k for spring, k in springs_of(statics).items()}
    for member in statics.live.members:
        if member.EA is not None:
            found[axial_force_of(member)] = forces.get(axial_force_of(member), 0.0) * member.L / member.EA
        ends = end_moments_of(member)
        moments = [forces.get(end, 0.0) for end in ends]
        free: tuple[Num, Num] = (free_spans or {}).get(member, (0.0, 0.0))
        for side, end in enumerate(ends):
            if not member.hinged[side]:
                found[end] = ((2 * moments[side] - moments[1 - side]) * member.L / 6 + free[side]) / member.EI
    return {force: deformation for force, deformation in found.items() if not is_zero(deformation)}
