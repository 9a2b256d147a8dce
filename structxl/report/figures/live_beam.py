"""What a beam's reactions imply: its end moments, and how its nodes move."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from structxl.methods.live import NOTHING, LiveModel, Member, Node
from structxl.report.figures.live_span import LiveSpan, Rows, moment_about_end
from structxl.working.expressions import Matrix, Num, is_zero, solve_linear, total, value_of

# By node: the upward force and the clockwise moment.
Reactions = Mapping[Node, tuple[Num, Num]]


def from_the_left(live: LiveModel) -> list[Member]:
    return sorted(live.members, key=lambda member: value_of(member.start.x + member.end.x))


def sense_of(member: Member) -> int:
    """-1 for a member drawn right to left, whose M and deflection are positive the other way."""
    return 1 if value_of(member.cos) > 0 else -1


def left_and_right(member: Member) -> tuple[Node, ...]:
    return member.ends[:: sense_of(member)]


def end_moments(live: LiveModel, reactions: Reactions, rows: Rows) -> dict[Member, tuple[Num, ...]]:
    """By statics from the left end."""
    found: dict[Member, tuple[Num, ...]] = {}
    V: Num = 0.0
    M: Num = 0.0
    for member in from_the_left(live):
        node, loads, sense = left_and_right(member)[0], live.loading.on(member), sense_of(member)
        (Ry, held), (_, force, couple) = reactions[node], live.loading.joint_forces.get(node, NOTHING)
        V, left = V + Ry + force, M + held + couple
        about_start = total(load.moment_about_start for load in loads)
        M = left + V * member.L + (moment_about_end(member, loads) if sense > 0 else about_start)
        found[member] = (left, -M)[::sense]
        rows.append((V, M, *found[member]))
        V -= sense * total(load.resultant * load.across for load in loads)
    return found


def end_movements(
    live: LiveModel, reactions: Reactions, spans: Mapping[Member, LiveSpan], rows: Rows
) -> dict[Member, list[tuple[Num, Num]]]:
    """Each member's deflection and slope at its start and at its end, in its own signs."""
    bending = {member: span.end_slopes() for member, span in spans.items()}
    drops = _support_drops(live, reactions)
    if free := [node for node in live.nodes if node not in drops]:
        drops |= _free_drops(free, drops, _slope_equations(live, reactions, bending))
    rows += [(drop,) for drop in drops.values()]
    found = {}
    for member, turns in bending.items():
        start, end = (sense_of(member) * drops[node] for node in member.ends)
        chord = (end - start) / member.L
        found[member] = [(start, chord + turns[0]), (end, chord + turns[1])]
        rows += found[member]
    return found


def _support_drops(live: LiveModel, reactions: Reactions) -> dict[Node, Num]:
    drops = {}
    for node in live.nodes:
        _, rise, _ = live.loading.settlements.get(node, NOTHING)
        if node.held[1]:
            drops[node] = -rise
        elif not is_zero(node.springs[1]):
            drops[node] = reactions[node][0] / node.springs[1] - rise
    return drops


# A sum of multiples of the nodes' drops, and a constant under None.
_Linear = dict[Node | None, Num]


def _slope_equations(
    live: LiveModel, reactions: Reactions, bending: Mapping[Member, tuple[Num, Num]]
) -> list[_Linear]:
    """Members that are rigidly joined to a node turn together, and with any support that holds it."""
    equations = []
    for node, ends in live.ends_at.items():
        slopes: list[_Linear] = []
        for member, side in ends:
            if not member.hinged[side]:
                left, right = left_and_right(member)
                slopes.append({left: -1 / member.L, right: 1 / member.L, None: bending[member][side]})
        turn = live.loading.settlements.get(node, NOTHING)[2]
        if node.held[2] or not is_zero(node.springs[2]):
            slopes.append({None: turn if node.held[2] else turn - reactions[node][1] / node.springs[2]})
        for one, other in pairwise(slopes):
            equations.append({key: one.get(key, 0.0) - other.get(key, 0.0) for key in {**one, **other}})
    return equations


def _free_drops(
    free: Sequence[Node], known: Mapping[Node, Num], equations: Sequence[_Linear]
) -> dict[Node, Num]:
    """An indeterminate beam has equations to spare, so independent ones are picked."""
    factors: list[list[Num]] = []
    totals = []
    for equation in equations:
        trial = [*factors, [equation.get(node, 0.0) for node in free]]
        if np.linalg.matrix_rank([list(map(value_of, row)) for row in trial]) == len(trial):
            factors = trial
            given = (equation[node] * drop for node, drop in known.items() if node in equation)
            totals.append([-(equation[None] + total(given))])
    if len(free) == 1:
        return {free[0]: totals[0][0] / factors[0][0]}
    return dict(zip(free, solve_linear(Matrix(factors), Matrix(totals))[0], strict=True))
