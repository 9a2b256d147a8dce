"""The steps with which both methods open: the frame locked and propped, and the ways it could sway."""

from structxl.methods.kinematics.frame import Frame, added
from structxl.methods.kinematics.linkage import Linkage
from structxl.methods.kinematics.locked import locked_forces
from structxl.methods.kinematics.overhangs import Overhangs
from structxl.methods.kinematics.simple_spans import SimpleSpans
from structxl.methods.kinematics.sways import UnitSway, describe_sways
from structxl.methods.tables import filled_table, unless_zero
from structxl.working.expressions import is_zero
from structxl.working.quantities import FORCE


class ProppedFrame:
    """Making one writes its steps of the working."""

    def __init__(self, frame: Frame, linkage: Linkage) -> None:
        self.frame, self.linkage = frame, linkage
        self.overhangs = Overhangs(frame)
        self.imposed = linkage.imposed_movement()
        self.locked = locked_forces(frame, self.overhangs, self.imposed)
        self.simple = SimpleSpans(frame)
        self.sways = self._sways() if linkage.sways else []

    def _sways(self) -> list[UnitSway]:
        frame, hanging = self.frame, self.overhangs.hanging
        spanning = [*frame.spans, *frame.bars]
        carried = added(hanging, [*self.simple.shear_pushes(spanning), *self.simple.thrust_pushes(spanning)])
        if frame.loading.span_loads or frame.arms:
            step = frame.draft.step("Loads carried to the joints")
            self.simple.write(step)
            step.note(
                "P is the load on a joint: what is applied there or hangs from it on an overhang, plus its "
                "share of each member's loads. x is to the right and y is up."
            )
            rows = [
                (node.name, *map(unless_zero, hanging[node]), *carried[node])
                for node in frame.joints
                if not all(map(is_zero, carried[node]))
            ]
            columns = ((name, FORCE) for name in ("Applied x", "Applied y", "Px", "Py"))
            filled_table(step, ["Joint", *columns], rows)
        return describe_sways(frame, self.linkage.sways, carried)
