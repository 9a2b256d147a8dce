"""Overhangs and cantilever arms, whose moments follow from statics alone."""

from structxl.methods.kinematics.frame import Arm, End, Frame, Pair, across, added, along, dot
from structxl.methods.span_loads import Couple, SpanLoad
from structxl.working.content import Cell, Table
from structxl.working.expressions import Num, is_zero, total
from structxl.working.quantities import FORCE, LENGTH, MOMENT

Action = tuple[str, Cell, Cell, Num]  # what it is, its force, its lever arm and its clockwise moment


class Overhangs:
    """Making one writes its step of the working."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self.moments: dict[End, Num] = {}
        # The force applied to each joint, with all that hangs from it.
        self.hanging = frame.applied_forces()
        if frame.arms:
            self._work_inwards()

    def left_for(self, end: End) -> Num:
        """The moment at an end that alone balances its joint's couple and the overhangs there."""
        others = (self.moments.get(other, 0.0) for other in self._frame.at[end.node] if other is not end)
        return self._frame.couple_on(end.node) - total(others)

    def _work_inwards(self) -> None:
        step = self._frame.draft.step("Overhangs")
        step.note(
            "An overhang's moments follow from statics, working in from its tip. Q is a force across it, "
            "positive when it turns the overhang clockwise, at a lever arm x from the inner end."
        )
        step.formula("M inner = −(ΣQx + clockwise couples)")
        table = step.table("Member", "Load", ("Q", FORCE), ("x", LENGTH), ("Moment", MOMENT))
        for arm in self._frame.arms:
            self._balance(table, arm)
            self._pass_inwards(arm)

    def _balance(self, table: Table, arm: Arm) -> None:
        member, tip = arm.member, arm.tip
        self.moments[tip] = self.left_for(tip)
        Q = arm.outward * dot(self.hanging[tip.node], across(member))
        actions = [action for load in self._frame.loading.on(member) for action in _actions(arm, load)]
        actions.append((f"force at {tip.node.name}", Q, member.L, Q * member.L))
        actions.append((f"M {tip.name}", None, None, self.moments[tip]))
        actions = [action for action in actions if not is_zero(action[-1])]
        for action in actions:
            table.add(member.name, *action)
        self.moments[arm.root] = -total(action[-1] for action in actions)
        table.add(f"M {arm.root.name}", None, None, None, self.moments[arm.root], style="total")

    def _pass_inwards(self, arm: Arm) -> None:
        member, inner = arm.member, arm.root.node
        pushes: list[tuple[Num, Pair]] = [(1.0, self.hanging[arm.tip.node])]
        for load in self._frame.loading.on(member):
            pushes.append((load.resultant * load.across, across(member)))
            pushes.append((load.resultant * load.along, along(member)))
        self.hanging = added(self.hanging, ((inner, *push) for push in pushes))


def _actions(arm: Arm, load: SpanLoad) -> list[Action]:
    if isinstance(load, Couple):
        return [(load.label, None, None, load.M)]
    actions: list[Action] = []
    for suffix, force, place in load.parts:
        Q = arm.outward * force * load.across
        x = place if arm.outward > 0 else arm.member.L - place
        actions.append((load.label + suffix, Q, x, Q * x))
    return actions
