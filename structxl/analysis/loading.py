"""The loads table turned into what the equations need, for every load case at once."""

from dataclasses import dataclass

import numpy as np

from structxl.analysis.blocks import scatter
from structxl.model.model import Flags, Floats, Ints, Model
from structxl.model.vocabulary import GLOBAL_COMPONENTS, Direction, LoadType

# Three Gauss points integrate a linear load against a cubic exactly.
_GAUSS_PLACES = 0.5 + np.sqrt(0.15) * np.array([[-1.0], [0.0], [1.0]])
_GAUSS_WEIGHTS = np.array([[5.0], [8.0], [5.0]]) / 18


@dataclass(frozen=True, eq=False)
class Actions:
    """What acts on a structure, with a leading axis of cases. Node vectors are x, y, clockwise."""

    forces: Floats  # (cases, nodes, 3) in global axes, with member loads as their simple-span shares
    ground: Floats  # (cases, nodes, 3): movement of supports and spring bases
    free_deformation: Floats  # (cases, members, 3): stretch and end rotations with no end forces


@dataclass(frozen=True, eq=False)
class SpanLoads:
    """Forces and couples on members, in member axes: `across` is towards the right-hand face."""

    row: Ints  # in the loads table
    member: Ints
    a: Floats
    b: Floats
    value: Floats
    value2: Floats
    spread: Flags
    across: Floats  # these three are the share of the value that acts each way
    along: Floats
    couple: Floats


def span_loads(model: Model) -> SpanLoads:
    loads, members = model.loads, model.members
    row = np.flatnonzero(~loads.on_node & (loads.type <= LoadType.MOMENT.value))
    member, direction = loads.target[row], loads.direction[row]
    cos, sin = members.cos[member], members.sin[member]
    x, y, couple = GLOBAL_COMPONENTS[direction].T
    across = x * sin - y * cos + (direction == Direction.NORMAL.value)
    along = x * cos + y * sin + (direction == Direction.AXIAL.value)
    share = np.where(loads.projected[row], abs(across), 1.0)
    across = across * ~members.is_truss[member]
    a, b = loads.a[row], loads.b[row]
    return SpanLoads(
        row, member, a, b, loads.value[row], loads.value2[row], b > a, across * share, along * share, couple
    )


def imposed_strains(model: Model, factors: Floats) -> Floats:
    """Free deformations from temperature, gradient and misfit. `factors` is (cases, load rows)."""
    loads, members = model.loads, model.members
    strains = np.zeros((len(factors), len(members), 3))
    row = np.flatnonzero(loads.type >= LoadType.TEMPERATURE.value)
    if len(row):
        member, kind, amount = loads.target[row], loads.type[row], factors[:, row] * loads.value[row]
        growth = members.alpha[member] * members.length[member]
        stretch = np.where(kind == LoadType.TEMPERATURE, growth, kind == LoadType.MISFIT)
        rotation = np.where(kind == LoadType.GRADIENT, growth / (2 * members.depth[member]), 0)
        strains[..., 0] = scatter(member, amount * stretch, len(members))
        strains[..., 1] = scatter(member, amount * rotation, len(members))
        strains[..., 2] = -strains[..., 1]
    return strains


def build_actions(model: Model, spans: SpanLoads, case: Ints, cases: int) -> tuple[Actions, Floats]:
    """The actions of each case, given the case of each load row.

    Also what span loads add to N_start, N_end, V_start and V_end just inside each member's ends.
    """
    loads, members = model.loads, model.members
    n, m = len(model.nodes), len(members)
    effects = _simple_span_effects(model, spans)
    per_member = scatter(case[spans.row] * m + spans.member, effects, cases * m).reshape(-1, cases, m)

    # One scatter serves forces and settlements: the latter go to a second set of cases.
    on_node = np.flatnonzero(loads.on_node)
    group = case[on_node] + cases * (loads.type[on_node] == LoadType.SETTLEMENT.value)
    vectors = GLOBAL_COMPONENTS[loads.direction[on_node]].T * loads.value[on_node]
    nodal = scatter(group * n + loads.target[on_node], vectors, 2 * cases * n).T.reshape(2, cases, n, 3)

    across, along = effects[0:2], effects[2:4]
    cos, sin = members.cos[spans.member], members.sin[spans.member]
    ends = case[spans.row] * n + np.array([members.start[spans.member], members.end[spans.member]])
    shares = np.array([along * cos + across * sin, along * sin - across * cos]).reshape(2, -1)
    nodal[0, :, :, :2] += scatter(ends.ravel(), shares, cases * n).T.reshape(cases, n, 2)

    deformation = imposed_strains(model, (case == np.arange(cases)[:, None]) * 1.0)
    deformation[..., 1:] += per_member[4:6].transpose(1, 2, 0)
    return Actions(nodal[0], nodal[1], deformation), per_member[6:].transpose(1, 2, 0)


def _simple_span_effects(model: Model, spans: SpanLoads) -> Floats:
    """For each load on its member as a simple span, start then end of: the force passed to the joints
    across and along, the rotation, and N and V just inside."""
    members = model.members
    L, EI = members.length[spans.member], (members.E * members.I)[spans.member]
    extent = spans.b - spans.a
    place = (spans.a + extent * _GAUSS_PLACES) / L
    intensity = spans.value + (spans.value2 - spans.value) * _GAUSS_PLACES
    amount = intensity * _GAUSS_WEIGHTS * np.where(spans.spread, extent, 1.0)
    # The load's moments about the start, in fractions of the span. A couple is their derivative.
    m0, m1, m2, m3 = (amount * np.array([place**0, place, place * place, place * place * place])).sum(axis=1)
    across, along, couple = spans.across, spans.along, spans.couple / L
    first, second, third = (
        across * m1 + couple * m0,
        across * m2 + 2 * couple * m1,
        across * m3 + 3 * couple * m2,
    )
    start_across, start_along, end_along = across * m0 - first, along * (m0 - m1), along * m1
    flexibility = L * L / (6 * EI)
    at_start, at_end = m0 * (spans.b == 0), m0 * (spans.a == L)
    return np.array(
        [
            start_across,
            first,
            start_along,
            end_along,
            flexibility * (2 * first - 3 * second + third),
            flexibility * (third - first),
            start_along - along * at_start,
            along * at_end - end_along,
            start_across - across * at_start,
            across * at_end - first,
        ]
    )
