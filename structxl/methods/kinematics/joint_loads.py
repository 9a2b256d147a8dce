"""The loads carried to the joints by statics alone: along simple spans, and inwards along overhangs."""

from structxl.methods.kinematics.frame import End, Frame, Pair, across, along, dot, unless_zero
from structxl.methods.live import NOTHING, Member, Node
from structxl.methods.span_loads import SpanLoad
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero, total
from structxl.working.quantities import FORCE, LENGTH, MOMENT


class JointLoads:
    """Making one writes its step of the working."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        step = Step("Loads carried to the joints")
        # What each end of a simply supported member passes to its joint: across it, and along it.
        self.shears: dict[Member, Pair] = {}
        self.thrusts: dict[Member, Pair] = {}
        self._share_span_loads(step)
        self.direct = self._gather(step)
        # With whatever hangs from each joint on overhangs.
        self.carried = dict(self.direct)
        self.arm_moments: dict[End, Num] = {}
        self._carry_along_arms(step)
        if step.items:
            frame.draft.steps.append(step)

    def _share_span_loads(self, step: Step) -> None:
        loaded = self._frame.loading.span_loads
        if not loaded:
            return
        step.note(
            "Each loaded member is first taken as simply supported. W is a load's resultant across the "
            "member, towards its right-hand face, and m is its clockwise moment about the member's start."
        )
        step.formula("S end = Σm/L,   S start = ΣW − S end")
        table = step.table(
            "Member", "Load", ("W", FORCE), ("m", MOMENT), ("L", LENGTH), ("S start", FORCE), ("S end", FORCE)
        )
        for member in filter(loaded.__contains__, self._frame.members):
            loads = loaded[member]
            forces = [load.resultant * load.across for load in loads]
            moments = [load.moment_about_start for load in loads]
            self.shears[member] = shares = _lever_rule(forces, moments, member.L)
            for load, W, m in zip(loads, forces, moments, strict=True):
                table.add(member.name, load.label, W, m, *((member.L, *shares) if load is loads[-1] else ()))
        axial = {
            member: [load for load in loads if not is_zero(load.along)] for member, loads in loaded.items()
        }
        if any(axial.values()):
            self._share_axial_loads(step, {member: loads for member, loads in axial.items() if loads})

    def _share_axial_loads(self, step: Step, axial: dict[Member, list[SpanLoad]]) -> None:
        step.note("H is a load's resultant along the member, from start to end, at x from the start.")
        step.formula("H end = ΣHx/L,   H start = ΣH − H end")
        table = step.table(
            "Member",
            "Load",
            ("H", FORCE),
            ("Hx", MOMENT),
            ("L", LENGTH),
            ("H start", FORCE),
            ("H end", FORCE),
        )
        for member, loads in axial.items():
            forces = [load.resultant * load.along for load in loads]
            moments = [load.first_moment * load.along for load in loads]
            self.thrusts[member] = shares = _lever_rule(forces, moments, member.L)
            for load, H, Hx in zip(loads, forces, moments, strict=True):
                table.add(member.name, load.label, H, Hx, *((member.L, *shares) if load is loads[-1] else ()))

    def _gather(self, step: Step) -> dict[Node, Pair]:
        frame = self._frame
        direct: dict[Node, Pair] = {}
        rows = []
        for node in frame.nodes:
            x, y, couple = frame.loading.joint_forces.get(node, NOTHING)
            shares = [
                (found[member][side], direction(member))
                for member, side in frame.live.ends_at[node]
                for found, direction in ((self.shears, across), (self.thrusts, along))
                if member in found
            ]
            direct[node] = (
                total([x, *(share * direction[0] for share, direction in shares)]),
                total([y, *(share * direction[1] for share, direction in shares)]),
            )
            cells = [x, y, couple, *direct[node]]
            if not all(map(is_zero, cells)):
                rows.append((node.name, *map(unless_zero, cells)))
        if rows:
            step.note(
                "P is the load applied to a joint plus its members' shares; x is to the right and y up."
            )
            table = step.table(
                "Joint",
                ("Applied x", FORCE),
                ("Applied y", FORCE),
                ("Couple C", MOMENT),
                ("Px", FORCE),
                ("Py", FORCE),
            )
            for row in rows:
                table.add(*row)
        return direct

    def _carry_along_arms(self, step: Step) -> None:
        frame = self._frame
        if not frame.arms:
            return
        step.note(
            "An overhang's moments follow from statics, working in from its tip. F is P at the outer joint "
            "plus all that hangs beyond it, and Q is the part of F that turns the member clockwise."
        )
        step.formula("M inner = −(M outer + QL)")
        table = step.table(
            "Inner end",
            ("Fx", FORCE),
            ("Fy", FORCE),
            ("Q", FORCE),
            ("L", LENGTH),
            ("M outer", MOMENT),
            ("M inner", MOMENT),
        )
        for arm in frame.arms:
            outer, inner = arm.tip.node, arm.root.node
            Fx, Fy = self.carried[outer]
            Q = arm.outward * dot((Fx, Fy), across(arm.member))
            M_outer = self.left_for(arm.tip)
            M_inner = -(M_outer + Q * arm.member.L)
            self.arm_moments |= {arm.tip: M_outer, arm.root: M_inner}
            self.carried[inner] = (self.carried[inner][0] + Fx, self.carried[inner][1] + Fy)
            table.add(arm.root.name, Fx, Fy, Q, arm.member.L, M_outer, M_inner)

    def left_for(self, end: End) -> Num:
        """The moment at an end that alone balances its joint's couple and the overhangs there."""
        others = (self.arm_moments.get(other, 0.0) for other in self._frame.at[end.node] if other is not end)
        return self._frame.couple_on(end.node) - total(others)


def _lever_rule(forces: list[Num], moments: list[Num], L: Num) -> Pair:
    at_end = total(moments) / L
    return total(forces) - at_end, at_end
