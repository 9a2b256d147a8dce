"""From the end moments to shears, axial forces and reactions, with the checks of equilibrium."""

from collections.abc import Iterable, Iterator

from structxl.methods.conclusion import Finding, end_force, reaction
from structxl.methods.kinematics.axial import Tensions, overhang_tensions, span_tensions
from structxl.methods.kinematics.frame import NO_PAIR, Pair, Push, Role, Tie, across, added, along, dot
from structxl.methods.kinematics.linkage import freedoms_of
from structxl.methods.kinematics.locked import Forces
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.live import Member, Node, Vector
from structxl.methods.statics import check_equilibrium
from structxl.methods.tables import filled_table, unless_zero
from structxl.working.expressions import Num, is_zero, largest_size, maximum, total
from structxl.working.quantities import FORCE, LENGTH, MOMENT

_BALANCED = 1e-7


class FreeBodies:
    """Making one writes the last steps of the working."""

    def __init__(self, propped: ProppedFrame, final: Forces) -> None:
        self._propped, self._final = propped, final
        self._frame = frame = propped.frame
        self._shears = self._end_shears()
        known = overhang_tensions(propped) | {tie.bar: T for tie, T in final.tensions.items() if tie.bar}
        self._springs = {tie: T for tie, T in final.tensions.items() if tie.bar is None}
        pushes = [
            *self._shear_pushes(),
            *propped.simple.thrust_pushes(frame.live.members),
            *_axial_pushes(known),
            *_spring_pushes(self._springs.items()),
        ]
        pushed = added(frame.applied_forces(), pushes)
        tensions = span_tensions(propped, pushed, known)
        self._tensions = tensions | known
        self._unbalanced = added(pushed, _axial_pushes(tensions))
        self._reactions = self._support_reactions()

    def findings(self) -> list[Finding]:
        frame, found = self._frame, []
        for member in frame.members:
            for key, end in zip(("M_start", "M_end"), frame.ends_of[member], strict=True):
                found.append(end_force(member, key, self._final.moments[end]))
        for bar in frame.bars:
            if bar not in self._propped.simple.thrusts:
                found.append(end_force(bar, "N_start", self._tensions[bar]))
        for node, components in self._reactions.items():
            for key, number, acts in zip(("Rx", "Ry", "M"), components, _restrained(node), strict=True):
                if acts:
                    found.append(reaction(node, key, number))
        return found

    def check(self) -> Num:
        """Write the checks of equilibrium, and return the moment that is too small to matter in them."""
        frame, draft = self._frame, self._frame.draft
        longest = maximum(member.L for member in frame.members)
        scale = self._scale(longest)
        draft.checks_step.line("Size of the moments, by which the checks are judged", scale, MOMENT)
        check_equilibrium(frame.live, self._reactions, tolerance=_BALANCED, least_force=scale / longest)
        allowed = _BALANCED * scale
        if frame.turning:
            worst = largest_size(map(self._unbalanced_moment, frame.turning))
            draft.check("Moments balance at every joint", worst, allowed, MOMENT)
        props = [sway.prop for sway in self._propped.sways]
        if props:
            worst = largest_size(dot(self._unbalanced[prop.node], prop.direction) for prop in props)
            draft.check("No force is left in any prop", worst, allowed / longest, FORCE)
        return allowed

    def _scale(self, longest: Num) -> Num:
        """The locked frame counts too, since a settlement may leave the final one with no stress at all."""
        states = self._final, self._propped.locked
        moments = [moment for state in states for moment in state.moments.values()]
        forces = [
            *(V for shears in self._shears.values() for V in shears),
            *self._tensions.values(),
            *(T for state in states for T in state.tensions.values()),
        ]
        return maximum([largest_size(moments), largest_size(forces) * longest])

    def _unbalanced_moment(self, node: Node) -> Num:
        return total(self._final.moments[end] for end in self._frame.at[node]) - self._frame.couple_on(node)

    def _end_shears(self) -> dict[Member, Pair]:
        frame, simple = self._frame, self._propped.simple
        step = frame.draft.step("End shears")
        if not self._propped.sways:
            simple.write(step)
        step.note(
            "Each member is a free body. A shear is positive when it turns the member clockwise, "
            "and includes any load that stands on the very end."
        )
        step.formula("V = −(M start + M end)/L,   V start = V + S start,   V end = V − S end")
        shears, rows = {}, []
        for member in frame.members:
            M_start, M_end = (self._final.moments[end] for end in frame.ends_of[member])
            V = -(M_start + M_end) / member.L
            start, end = simple.shears.get(member, NO_PAIR)
            shears[member] = V + start, V - end
            loads = map(unless_zero, (start, end))
            rows.append((member.name, M_start, M_end, member.L, V, *loads, *shears[member]))
        forces = ((name, FORCE) for name in ("V", "S start", "S end", "V start", "V end"))
        filled_table(step, ["Member", ("M start", MOMENT), ("M end", MOMENT), ("L", LENGTH), *forces], rows)
        return shears

    def _shear_pushes(self) -> Iterator[Push]:
        for member, (start, end) in self._shears.items():
            yield member.start, start, across(member)
            yield member.end, -end, across(member)

    def _support_reactions(self) -> dict[Node, Vector]:
        frame = self._frame
        supports = [node for node in frame.joints if any(_restrained(node))]
        held = [
            (node, -dot(self._unbalanced[node], freedom.direction), freedom.direction)
            for node in supports
            for freedom in freedoms_of(node, held=True)
        ]
        forces = added(dict.fromkeys(supports, NO_PAIR), [*held, *_spring_pushes(self._springs.items())])
        reactions = {node: (*forces[node], self._reaction_moment(node)) for node in supports}
        step = frame.draft.step("Reactions")
        step.note("Each support balances its joint. Rx is to the right, Ry is up and M is clockwise.")
        step.formula(
            "Ry = V just to the right − V just to the left + downward load on the joint,   M = ΣM − couple"
            if frame.live.model.is_beam
            else "R = −(F + the pull of each N on the joint),   M = ΣM − couple"
        )
        rows = [
            (node.name, *(R if acts else None for R, acts in zip(found, _restrained(node), strict=True)))
            for node, found in reactions.items()
        ]
        filled_table(step, ["Support", ("Rx", FORCE), ("Ry", FORCE), ("M", MOMENT)], rows)
        return reactions

    def _reaction_moment(self, node: Node) -> Num:
        if node.held[2]:
            return self._unbalanced_moment(node)
        return -total(self._final.moments[end] for end in self._frame.at[node] if end.role is Role.SPRING)


def _axial_pushes(tensions: Tensions) -> Iterator[Push]:
    for member, N in tensions.items():
        yield member.start, N, along(member)
        yield member.end, -N, along(member)


def _spring_pushes(springs: Iterable[tuple[Tie, Num]]) -> Iterator[Push]:
    return ((node, -T, pull) for spring, T in springs for node, pull in spring.pulls)


def _restrained(node: Node) -> list[bool]:
    """Whether it has a reaction in x, in y and against turning."""
    held = [any(freedom.direction[axis] for freedom in freedoms_of(node, held=True)) for axis in (0, 1)]
    return [is_held or not is_zero(k) for is_held, k in zip([*held, node.held[2]], node.springs, strict=True)]
