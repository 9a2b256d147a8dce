"""The unknowns, the boundary conditions, and the EI in terms of which all is written."""

from structxl.methods.kinematics.frame import Frame, Role
from structxl.methods.kinematics.linkage import Sway
from structxl.methods.kinematics.sways import sway_numbers, why_no_sway
from structxl.methods.live import Member, Node
from structxl.methods.slope_deflection.linear import Unknown
from structxl.working.content import Step
from structxl.working.expressions import constant, is_zero, value_of
from structxl.working.quantities import LENGTH, MODULUS, RIGIDITY, SECOND_MOMENT


class Unknowns:
    """Making one writes the first steps of the working."""

    def __init__(self, frame: Frame, sways: list[Sway]) -> None:
        self._frame = frame
        self.rotations = {
            node: Unknown(k, f"θ{node.name}" if len(node.name) == 1 else f"θ({node.name})", is_sway=False)
            for k, node in enumerate(frame.turning)
        }
        self.sways = [
            Unknown(k, f"Δ{number}", is_sway=True)
            for k, number in enumerate(sway_numbers(sways), len(self.rotations))
        ]
        self.all = [*self.rotations.values(), *self.sways]
        self._state_conditions(frame.draft.step("Unknowns and boundary conditions"), sways)
        # A typed stiffness of 1 is the EI of a problem set in multiples of EI.
        reference = min(frame.spans or frame.members, key=lambda m: (value_of(m.EI) != 1, value_of(m.EI)))
        self.EI = reference.EI
        self.ratios = {member: constant(member.EI / self.EI) for member in frame.spans}
        if frame.spans:
            self._list_members(frame.draft.step("Members"), reference)

    def _state_conditions(self, step: Step, sways: list[Sway]) -> None:
        step.note("Frame members bend but do not stretch. End moments and rotations are clockwise positive.")
        for node in self._frame.joints:
            step.formula(f"Joint {node.name}: {self._condition(node)}")
        for unknown, sway in zip(self.sways, sways, strict=True):
            step.formula(
                f"Sway: {unknown.symbol} is unknown, and moves {sway.prop.node.name} {sway.prop.words}"
            )
        if not sways:
            step.note(why_no_sway(self._frame))

    def _condition(self, node: Node) -> str:
        if node in self.rotations:
            return f"{self.rotations[node].symbol} is unknown"
        if node.held[2]:
            is_turned = not is_zero(self._frame.ground_turn(node))
            return "θ is the turn imposed on the support" if is_turned else "θ = 0, held by the support"
        if any(end.role is Role.PIN for end in self._frame.at[node]):
            return "an end pin, whose known moment eliminates θ"
        return "every member is hinged here, so no θ is needed"

    def _list_members(self, step: Step, reference: Member) -> None:
        step.note(f"EI stands for that of {reference.name}. Each member's own is r times as much.")
        unit = self._frame.stiffness_unit
        table = step.table(
            "Member",
            ("L", LENGTH),
            ("E", unit(MODULUS)),
            ("I", unit(SECOND_MOMENT)),
            ("E × I", unit(RIGIDITY)),
            "r",
        )
        for member, r in self.ratios.items():
            table.add(member.name, member.L, member.E, member.I, member.EI, r)
