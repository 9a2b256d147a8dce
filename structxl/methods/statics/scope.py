"""What statics by hand can take on, and what to advise when it cannot."""

import numpy as np

from structxl.methods.limits import MOST_LOADS, MOST_MEMBERS, MOST_REDUNDANTS
from structxl.methods.live import LiveModel
from structxl.methods.statics.primary import Statics
from structxl.model.model import Flags, Model
from structxl.model.vocabulary import Direction, LoadType


def two_force_members(model: Model) -> Flags:
    """Truss bars, and frame members that act as such: hinged at both ends, with nothing to bend them.

    A beam's members are never counted, so that it keeps its live spans.
    """
    members, loads = model.members, model.loads
    is_lengthwise = np.isin(loads.type, (LoadType.TEMPERATURE, LoadType.MISFIT)) | (
        loads.direction == Direction.AXIAL
    )
    is_bent = np.isin(np.arange(len(members)), loads.target[~loads.on_node & ~is_lengthwise])
    return members.is_truss | (members.hinged.all(axis=1) & ~is_bent & (not model.is_beam))


def is_pin_jointed(model: Model) -> bool:
    return bool(two_force_members(model).all())


def statics_of(model: Model, case: str | None, title: str) -> Statics:
    """With every two-force member taken as a bar."""
    return Statics(LiveModel(model, case, title, bars=two_force_members(model)))


def method_for_forces(model: Model, case: str | None) -> str:
    """The name of one that does work on this structure, for a refusal to offer."""
    return method_suiting(statics_of(model, case, ""))


def method_suiting(statics: Statics) -> str:
    model, redundants = statics.model, statics.degree - len(statics.idle_reactions)
    if not redundants:
        return "joints" if statics.live.is_truss else "reactions"
    fits = redundants <= MOST_REDUNDANTS and len(model.members) <= MOST_MEMBERS
    return "force-method" if fits and len(model.loads) <= MOST_LOADS else "`structxl solve`"
