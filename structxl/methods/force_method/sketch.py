"""The primary structure, as a model to be drawn."""

from dataclasses import replace

import numpy as np

from structxl.methods.force_method.cases import Cases, UnitCase
from structxl.methods.force_method.releases import Releases
from structxl.methods.statics import Statics, Unknown
from structxl.model.model import Nodes
from structxl.model.vocabulary import HELD_BY_SUPPORT
from structxl.working.content import PrimarySketch, SketchedRedundant
from structxl.working.expressions import is_zero

_MOST_REDUNDANTS_DRAWN = 12
_AXES = {"Rx": 0, "Ry": 1, "M": 2}


def primary_sketch(cases: Cases, releases: Releases) -> PrimarySketch | None:
    """None if it would be too crowded to read, or would need a support that has no symbol."""
    statics, model = cases.statics, cases.statics.model
    # A guide keeps its symbol: the thrust that it loses is zero anyway.
    idle = [each for each in releases.idle if model.nodes.held[each.place, 1]]
    nodes = _without_restraints(statics, [each for each in (*releases.redundants, *idle) if each.is_reaction])
    if nodes is None or len(cases.units) > _MOST_REDUNDANTS_DRAWN:
        return None
    hinged = model.members.hinged.copy()
    for each in releases.redundants:
        if each.key in ("M_start", "M_end"):
            hinged[each.place, each.side] = True
    primary = replace(model, nodes=nodes, members=replace(model.members, hinged=hinged))
    return PrimarySketch(primary, [_sketched(statics, unit) for unit in cases.units])


def _without_restraints(statics: Statics, reactions: list[Unknown]) -> Nodes | None:
    nodes = statics.model.nodes
    held, springs = nodes.held.copy(), nodes.springs.copy()
    for each in reactions:
        if not is_zero(statics.spring_of(each)):
            springs[each.place, _AXES[each.key]] = 0
        else:
            held[each.place, _AXES.get(each.key, slice(2))] = False
    matches = (held[:, None] == HELD_BY_SUPPORT).all(axis=2)
    if not matches.any(axis=1).all():
        return None
    return replace(nodes, support=np.argmax(matches, axis=1), springs=springs)


def _sketched(statics: Statics, unit: UnitCase) -> SketchedRedundant:
    force = unit.redundant
    if force.is_reaction:
        return SketchedRedundant(unit.symbol, force.place, None, statics.reactions[force])
    joint = None if force.key == "N_start" else statics.live.members[force.place].ends[force.side].index
    return SketchedRedundant(unit.symbol, joint, force.place)
