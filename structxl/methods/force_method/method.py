"""The force method as a whole."""

from collections.abc import Sequence
from typing import Annotated

from structxl.errors import NotApplicable
from structxl.methods.conclusion import conclude
from structxl.methods.force_method.analysis import work_redundants
from structxl.methods.force_method.releases import choose_releases
from structxl.methods.limits import check_size
from structxl.methods.options import listed
from structxl.methods.statics import Statics
from structxl.methods.statics.scope import method_suiting, statics_of
from structxl.methods.work.findings import main_forces, other_forces
from structxl.model.model import Model
from structxl.working import Working


def force_method(
    model: Model,
    case: str | None = None,
    *,
    redundant: Annotated[
        Sequence[str] | None,
        "The redundants: a reaction (Ry at B), an end moment (M BA) or a bar force (N AC)",
    ] = None,
) -> Working:
    """The reactions and member forces of an indeterminate beam, frame or truss, from compatibility."""
    check_size(model)
    statics = statics_of(model, case, "Force method")
    live = statics.live
    if not statics.degree:
        raise _nothing_to_release(statics, "This structure is statically determinate")
    if statics.degree == len(statics.idle_reactions):
        raise _nothing_to_release(
            statics, "With nothing acting along it, this beam is statically determinate"
        )
    releases = choose_releases(statics, listed(redundant))
    solution = work_redundants(statics, releases)
    for unit, value in solution.redundants.items():
        label = f"{unit.symbol} = {statics.name_of(unit.redundant)}"
        live.draft.answer(f"redundants.X{unit.number}", label, value, unit.redundant.unit)
    return conclude(live, [*main_forces(live, solution.forces), *other_forces(live, solution.forces)])


def _nothing_to_release(statics: Statics, reason: str) -> NotApplicable:
    return NotApplicable(
        f"{reason}, so the force method has no redundant to find. Use "
        f"{method_suiting(statics)} for its forces, or virtual-work for a movement."
    )
