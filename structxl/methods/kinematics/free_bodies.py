"""From the end moments to shears, axial forces and reactions, with the checks of equilibrium."""

from collections.abc import Iterable, Mapping

from structxl.methods.conclusion import Finding, end_force, reaction
from structxl.methods.kinematics.equations import solve_equations
from structxl.methods.kinematics.frame import Frame, Pair, Role, across, along, dot, unless_zero
from structxl.methods.kinematics.joint_loads import JointLoads
from structxl.methods.kinematics.linkage import Linkage, freedoms_of
from structxl.methods.kinematics.locked import Forces
from structxl.methods.live import Member, Node, Vector
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero, largest_size, maximum, total
from structxl.working.quantities import FORCE, LENGTH, MOMENT

_BALANCED = 1e-7
_NONE: Pair = (0.0, 0.0)

Push = tuple[Node, Num, Pair]  # a force on a joint: its size and its direction


class FreeBodies:
    """Making one writes the last steps of the working."""

    def __init__(self, frame: Frame, linkage: Linkage, loads: JointLoads, final: Forces) -> None:
        self._frame, self._linkage, self._loads, self._final = frame, linkage, loads, final
        self._shears = self._end_shears()
        pushes = [
            (node, sign * self._shears[member], across(member))
            for member in frame.spans
            for node, sign in zip(member.ends, (1, -1), strict=True)
        ]
        from_ties = [
            (node, -T, pull)
            for tie, T in zip(frame.ties, final.tensions, strict=True)
            for node, pull in tie.pulls
        ]
        self._pushed = _added(loads.carried, [*pushes, *from_ties])
        self._tensions = self._axial_forces()
        self._unbalanced = _added(
            self._pushed,
            (
                (node, sign * self._tensions[member], along(member))
                for member in frame.spans
                for node, sign in zip(member.ends, (1, -1), strict=True)
            ),
        )
        self._reactions = self._support_reactions()

    def findings(self) -> list[Finding]:
        frame, found = self._frame, []
        for member in frame.members:
            for key, end in zip(("M_start", "M_end"), frame.ends_of[member], strict=True):
                found.append(end_force(member, key, self._final.moments[end]))
        for tie, T in zip(frame.ties, self._final.tensions, strict=True):
            if tie.bar is not None and tie.bar not in self._loads.thrusts:
                found.append(end_force(tie.bar, "N_start", T))
        for node, components in self._reactions.items():
            for key, number, acts in zip(("Rx", "Ry", "M"), components, _restrained(node), strict=True):
                if acts:
                    found.append(reaction(node, key, number))
        return found

    def check(self, locked: Forces) -> Num:
        """Write the checks of equilibrium, and return the size of moment against which they are judged."""
        frame, final, draft = self._frame, self._final, self._frame.draft
        longest = maximum(member.L for member in frame.members)
        moment = largest_size(
            [*final.moments.values(), *locked.moments.values(), *map(frame.couple_on, frame.nodes)]
        )
        applied = [force[axis] for axis in (0, 1) for force in self._loads.direct.values()]
        force = largest_size([*applied, *locked.tensions, *self._shears.values(), *self._tensions.values()])
        scale = maximum([moment, force * longest])
        draft.checks_step.line("Size of the moments, by which the checks are judged", scale, MOMENT)

        def check_force(label: str, residual: Num) -> None:
            if not is_zero(residual):
                draft.check(label, residual, _BALANCED * scale / longest, FORCE)

        if frame.turning:
            worst = largest_size(map(self._unbalanced_moment, frame.turning))
            draft.check("Moments balance at every joint", worst, _BALANCED * scale, MOMENT)
        at_props = (dot(self._unbalanced[s.prop.node], s.prop.direction) for s in self._linkage.sways)
        check_force("No force is left in any prop", largest_size(at_props))
        acting = [(node, (*self._loads.direct[node], frame.couple_on(node))) for node in frame.nodes]
        acting += self._reactions.items()
        check_force("Loads and reactions: ΣFx = 0", total(vector[0] for _, vector in acting))
        check_force("Loads and reactions: ΣFy = 0", total(vector[1] for _, vector in acting))
        pivot = next(iter(self._reactions))
        turning = total(Fx * (node.y - pivot.y) - Fy * (node.x - pivot.x) + M for node, (Fx, Fy, M) in acting)
        draft.check(f"Loads and reactions: ΣM about {pivot.name} = 0", turning, _BALANCED * scale, MOMENT)
        return scale

    def _unbalanced_moment(self, node: Node) -> Num:
        return total(self._final.moments[end] for end in self._frame.at[node]) - self._frame.couple_on(node)

    def _end_shears(self) -> dict[Member, Num]:
        """Returns the part of each member's shear that its end moments cause."""
        frame = self._frame
        step = frame.draft.step("End shears")
        step.note("Each member is a free body. Its end shears include any load that stands on the very end.")
        step.formula("V = −(M start + M end)/L,   V start = V + S start,   V end = V − S end")
        table = step.table(
            "Member",
            ("M start", MOMENT),
            ("M end", MOMENT),
            ("L", LENGTH),
            *((name, FORCE) for name in ("V", "S start", "S end", "V start", "V end")),
        )
        shears = {}
        for member in frame.members:
            M_start, M_end = (self._final.moments[end] for end in frame.ends_of[member])
            shears[member] = V = -(M_start + M_end) / member.L
            start, end = self._loads.shears.get(member, _NONE)
            simple = map(unless_zero, (start, end))
            table.add(member.name, M_start, M_end, member.L, V, *simple, V + start, V - end)
        return shears

    def _axial_forces(self) -> dict[Member, Num]:
        """The mean tension in each member."""
        frame, loads = self._frame, self._loads
        tensions = self._linkage.tensions(self._pushed)
        for arm in frame.arms:
            tensions[arm.member] = arm.outward * dot(loads.carried[arm.tip.node], along(arm.member))
        for tie, T in zip(frame.ties, self._final.tensions, strict=True):
            if tie.bar is not None:
                tensions[tie.bar] = T
        if all(map(is_zero, tensions.values())) and not loads.thrusts:
            return tensions
        step = frame.draft.step("Axial forces")
        step.note(
            "F is the force on a joint from its load P, the shears V, and any overhang, bar or spring. "
            "Resolving at the joints, as in a truss, gives the axial force N, tension positive."
        )
        table = step.table("Joint", ("Fx", FORCE), ("Fy", FORCE))
        for node in frame.joints:
            table.add(node.name, *self._pushed[node])
        self._share_redundant(step, tensions)
        ends = [("N start", FORCE), ("N end", FORCE)] if loads.thrusts else []
        if ends:
            step.formula("N start = N + H start,   N end = N − H end")
        table = step.table("Member", ("N", FORCE), *ends)
        for member in frame.live.members:
            N, (start, end) = tensions[member], loads.thrusts.get(member, _NONE)
            table.add(member.name, N, *[N + start, N - end][: len(ends)])
        return tensions

    def _share_redundant(self, step: Step, tensions: dict[Member, Num]) -> None:
        """Add the self-stresses that members of equal EA would have."""
        states = self._linkage.self_stresses
        involved = [member for member in self._frame.spans if any(member in n for n in states.values())]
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

    def _support_reactions(self) -> dict[Node, Vector]:
        frame, final = self._frame, self._final
        supports = [node for node in frame.joints if any(_restrained(node))]
        held = [
            (node, -dot(self._unbalanced[node], freedom.direction), freedom.direction)
            for node in supports
            for freedom in freedoms_of(node, held=True)
        ]
        sprung = [
            (node, -T, pull)
            for tie, T in zip(frame.ties, final.tensions, strict=True)
            for node, pull in tie.pulls
            if tie.bar is None
        ]
        forces = _added(dict.fromkeys(supports, _NONE), [*held, *sprung])
        step = frame.draft.step("Reactions")
        step.note(
            "A support balances its joint: the load P, the members' forces V and N, and their end moments. "
            "Rx is to the right, Ry up and M clockwise."
        )
        table = step.table("Support", ("Rx", FORCE), ("Ry", FORCE), ("M", MOMENT))
        reactions: dict[Node, Vector] = {}
        for node in supports:
            spring = total(final.moments[end] for end in frame.at[node] if end.role is Role.SPRING)
            reactions[node] = (*forces[node], self._unbalanced_moment(node) if node.held[2] else -spring)
            cells = zip(reactions[node], _restrained(node), strict=True)
            table.add(node.name, *(number if acts else None for number, acts in cells))
        return reactions


def _restrained(node: Node) -> list[bool]:
    """Whether it has a reaction in x, in y and against turning."""
    held = [any(freedom.direction[axis] for freedom in freedoms_of(node, held=True)) for axis in (0, 1)]
    return [is_held or not is_zero(k) for is_held, k in zip([*held, node.held[2]], node.springs, strict=True)]


def _added(forces: Mapping[Node, Pair], pushes: Iterable[Push]) -> dict[Node, Pair]:
    summed = dict(forces)
    for node, force, (x, y) in pushes:
        summed[node] = (summed[node][0] + force * x, summed[node][1] + force * y)
    return summed
