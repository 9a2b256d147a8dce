"""Axial forces, by resolving at the joints once the shears are known."""

from collections.abc import Mapping

from structxl.methods.kinematics.frame import NO_PAIR, Pair, along, dot
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.live import Member, Node
from structxl.methods.tables import solve_equations
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero, total
from structxl.working.quantities import FORCE, LENGTH, MOMENT

Tensions = dict[Member, Num]  # each the mean along its member


def overhang_tensions(propped: ProppedFrame) -> Tensions:
    tensions = {}
    for arm in propped.frame.arms:
        own = propped.simple.thrusts.get(arm.member, NO_PAIR)[arm.outward > 0]
        beyond = dot(propped.overhangs.hanging[arm.tip.node], along(arm.member))
        tensions[arm.member] = arm.outward * (own + beyond)
    return tensions


def span_tensions(propped: ProppedFrame, pushed: Mapping[Node, Pair], known: Tensions) -> Tensions:
    """The forces that balance `pushed`. Their step shows those already `known` too."""
    frame, thrusts = propped.frame, propped.simple.thrusts
    tensions = propped.linkage.tensions(pushed)
    if all(map(is_zero, (tensions | known).values())) and not thrusts:
        return tensions
    step = frame.draft.step("Axial forces")
    step.note(
        "F is the force on a joint from all but the axial forces still to be found: its loads, the end "
        "shears, and any overhang, bar or spring. Resolving at the joints, as in a truss, gives N, "
        "tension positive."
    )
    table = step.table("Joint", ("Fx", FORCE), ("Fy", FORCE))
    for node in frame.joints:
        table.add(node.name, *pushed[node])
    _share_redundant(step, propped.linkage.self_stresses, tensions)
    ends = [("N start", FORCE), ("N end", FORCE)] if thrusts else []
    if ends:
        step.formula("N start = N + H start,   N end = N − H end")
    table = step.table("Member", ("N", FORCE), *ends)
    for member in frame.live.members:
        N = tensions[member] if member in tensions else known[member]
        start, end = thrusts.get(member, NO_PAIR)
        table.add(member.name, N, *[N + start, N - end][: len(ends)])
    return tensions


def _share_redundant(step: Step, states: Mapping[Member, Tensions], tensions: Tensions) -> None:
    """Add the self-stresses that members of equal EA would have."""
    involved = [member for member in tensions if any(member in n for n in states.values())]
    if all(is_zero(tensions[member]) for member in involved):
        return
    step.note(
        "Statics leaves some axial forces open, so they share as in members of equal EA. N₀ is the force "
        "with the spare members cut, and n is that due to a unit tension X in one of them."
    )
    step.formula("Σ n(N₀ + Σ nX)L = 0 for each cut,   N = N₀ + Σ nX")
    table = step.table("Member", ("L", LENGTH), ("N₀", FORCE), *(f"n {cut.name}" for cut in states))
    for member in involved:
        table.add(member.name, member.L, tensions[member], *(n.get(member) for n in states.values()))
    redundants = solve_equations(
        step,
        [f"Cut {cut.name}" for cut in states],
        [*((f"X {cut.name}", LENGTH) for cut in states), ("= −Σ nN₀L", MOMENT)],
        [
            [total(n[m] * other[m] * m.L for m in n if m in other) for other in states.values()]
            for n in states.values()
        ],
        [-total(n[m] * tensions[m] * m.L for m in n) for n in states.values()],
    )
    for (cut, n), X in zip(states.items(), redundants, strict=True):
        step.line(f"X {cut.name}", X, FORCE)
        for member, ratio in n.items():
            tensions[member] += ratio * X
