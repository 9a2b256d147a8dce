"""A structure's forces, as the findings that a working ends with."""

from collections.abc import Iterator

from structxl.methods.conclusion import Finding, end_force
from structxl.methods.live import LiveModel
from structxl.methods.statics import Forces
from structxl.methods.statics.overall import reaction_findings
from structxl.working.expressions import is_zero


def main_forces(live: LiveModel, forces: Forces) -> Iterator[Finding]:
    """Reactions, end moments and bar forces."""
    yield from reaction_findings(live, forces.reactions)
    for member in live.members:
        if member.is_truss:
            yield end_force(member, "N_start", forces.end_forces(member)["N_start"])
        else:
            yield end_force(member, "M_start", forces.start(member)[2])
            yield end_force(member, "M_end", forces.end(member)[2])


def other_forces(live: LiveModel, forces: Forces) -> Iterator[Finding]:
    """The frame members' shears, and their axial forces where they have any."""
    for member in live.members:
        if not member.is_truss:
            figures = forces.end_forces(member)
            axial = ["N_start", "N_end"] * (not (is_zero(figures["N_start"]) and is_zero(figures["N_end"])))
            for key in ("V_start", "V_end", *axial):
                yield end_force(member, key, figures[key])
