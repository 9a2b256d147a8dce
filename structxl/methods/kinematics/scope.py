"""What the displacement methods cannot take on."""

from structxl.errors import NotApplicable
from structxl.methods.limits import check_members
from structxl.methods.statics.scope import is_pin_jointed, method_for_forces
from structxl.model.model import Model


def refuse_unsuitable(model: Model, case: str | None, method: str) -> None:
    check_members(model)
    if is_pin_jointed(model):
        raise NotApplicable(
            f"{method} finds the moments at rigid joints, and a truss has none. "
            f"Use {method_for_forces(model, case)}."
        )
