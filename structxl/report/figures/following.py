"""Stored results replaced by live ones, wherever a working's answers allow."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from structxl.analysis.results import END_FORCE_KEYS, Results
from structxl.errors import NotApplicable
from structxl.methods.live import LiveModel, Member, Node
from structxl.methods.registry import method_named
from structxl.model.vocabulary import LoadType
from structxl.report.figures import live_beam
from structxl.report.figures.case import CaseFigures, stored_figures
from structxl.report.figures.live_span import Curve, LiveSpan
from structxl.working import Working
from structxl.working.content import Cell, Table
from structxl.working.expressions import Expr, Num, constant, is_zero

# A working's answers, by key and by row of the nodes or members table.
Given = dict[tuple[str, int], Num]

# Points for a whole beam's chart, and the fewest for any member of it.
_DIVISIONS, _LEAST_DIVISIONS, _MOST_DIVISIONS = 48, 8, 24
_UNSEEN_METHODS = ("reactions", "slope-deflection", "force-method")


def case_figures(results: Results, workings: Iterable[Working]) -> CaseFigures:
    """A hand figure is quoted only if it is the stiffness solution's too."""
    figures = stored_figures(results)
    given: Given = {}
    for working in workings:
        if working.case == results.case:
            given = _adopt_answers(figures, working) | given
    if given and not results.model.is_truss:
        _follow_members(figures, given)
    return figures


def charted_figures(results: Results, workings: Sequence[Working]) -> CaseFigures:
    """A beam's curves need its reactions. If no working gives them, one is worked on the hidden sheet."""
    figures, model = case_figures(results, workings), results.model
    if figures.curves or not model.is_beam or model.nodes.is_skewed:
        return figures
    for method in _UNSEEN_METHODS:
        with suppress(NotApplicable):
            unseen = method_named(method)(model, results.case)
            backed = case_figures(results, [*workings, unseen])
            if backed.curves:
                tables = (item for step in unseen.steps for item in step.items if isinstance(item, Table))
                backed.rows[:0] = [_live_numbers(row.cells) for table in tables for row in table.rows]
                backed.unseen = replace(unseen.links, options={})
                return backed
    return figures


def _live_numbers(cells: Iterable[Cell]) -> list[Num]:
    return [cell for cell in cells if isinstance(cell, Expr) and not isinstance(cell.value, str)]


def _adopt_answers(figures: CaseFigures, working: Working) -> Given:
    """All of them or none. Returns those taken."""
    model = figures.results.model
    found: Given = {}
    for answer in working.answers:
        table, _, rest = answer.name.partition(".")
        name, _, key = rest.rpartition(".")
        is_member = table == "members" and key in END_FORCE_KEYS
        if is_member or table in ("reactions", "displacements") and key in figures.nodes:
            found[key, (model.members if is_member else model.nodes).index[name]] = constant(answer.number)
    columns = figures.nodes | figures.members
    if not all(figures.agrees(key, number, columns[key][row]) for (key, row), number in found.items()):
        return {}
    varies = set(model.loads.target[~model.loads.on_node & (model.loads.type <= LoadType.LINEAR)].tolist())
    for (key, row), number in found.items():
        is_steady = key[0] == "N" and row not in varies
        for each in ("N_start", "N_end", "N_max", "N_min") if is_steady else (key,):
            if not isinstance(columns[each][row], Expr):
                columns[each][row] = number
    return found


def _follow_members(figures: CaseFigures, given: Given) -> None:
    live = LiveModel(figures.results.model, figures.results.case, "")
    reactions = _beam_reactions(live, given)
    moments = _given_moments(live, given)
    if reactions and not moments:
        moments = live_beam.end_moments(live, reactions, figures.rows)
    if not moments:
        return
    figures.lengths = [member.L for member in live.members]
    spans, shears, bending = {}, {}, {}
    for member in live_beam.from_the_left(live):
        M_start, M_end = moments[member]
        spans[member] = span = LiveSpan(member, live.loading, M_start, M_end, figures.rows)
        is_charted = bool(reactions) and span.is_curved
        shears[member], bending[member] = span.forces(_divisions(live, member) if is_charted else 1)
        V_start, *_, V_end = shears[member].values
        _adopt(figures, member, {"M_start": M_start, "M_end": M_end, "V_start": V_start, "V_end": V_end})
    curves = {"V": shears, "M": bending}
    if reactions:
        curves["deflection"] = _follow_movements(figures, live, reactions, spans)
    adopted = [_adopt_peaks(figures, kind, each) for kind, each in curves.items()]
    if reactions and all(adopted):
        figures.curves = curves


def _follow_movements(
    figures: CaseFigures, live: LiveModel, reactions: live_beam.Reactions, spans: Mapping[Member, LiveSpan]
) -> dict[Member, Curve]:
    curves = {}
    for member, ends in live_beam.end_movements(live, reactions, spans, figures.rows).items():
        curves[member] = spans[member].deflection(*ends[0], _divisions(live, member))
        for node, (deflection, slope), is_hinged in zip(member.ends, ends, member.hinged, strict=True):
            found = {"dy": -live_beam.sense_of(member) * deflection} | (
                {} if is_hinged else {"rotation": slope}
            )
            _adopt(figures, node, found)
    return curves


def _divisions(live: LiveModel, member: Member) -> int:
    lengths = live.model.members.length
    share = round(_DIVISIONS * lengths[member.index] / lengths.sum())
    return min(max(share, _LEAST_DIVISIONS), _MOST_DIVISIONS)


def _given_moments(live: LiveModel, given: Given) -> dict[Member, tuple[Num, ...]]:
    """Empty unless all are given."""
    try:
        return {
            member: tuple(
                0.0 if is_hinged else given[key, member.index]
                for key, is_hinged in zip(("M_start", "M_end"), member.hinged, strict=True)
            )
            for member in live.members
        }
    except KeyError:
        return {}


def _beam_reactions(live: LiveModel, given: Given) -> live_beam.Reactions:
    """Empty unless it is a beam on level supports, and all are given."""
    if not live.model.is_beam or live.model.nodes.is_skewed:
        return {}
    found = {}
    for node in live.nodes:
        pair = []
        for key, k in (("Ry", 1), ("M", 2)):
            is_restrained = node.held[k] or not is_zero(node.springs[k])
            if is_restrained and (key, node.index) not in given:
                return {}
            pair.append(given[key, node.index] if is_restrained else 0.0)
        found[node] = (pair[0], pair[1])
    return found


def _adopt_peaks(figures: CaseFigures, kind: str, curves: Mapping[Member, Curve]) -> bool:
    adopted = []
    for member, curve in curves.items():
        for key, peak in ((f"{kind}_max", curve.highest), (f"{kind}_min", curve.lowest)):
            adopted.append(_adopt(figures, member, {key: peak.value}))
            if adopted[-1]:
                figures.members[f"{key}_at"][member.index] = constant(peak.x)
    return all(adopted)


def _adopt(figures: CaseFigures, owner: Member | Node, numbers: Mapping[str, Num]) -> bool:
    """All of them or none. A figure that is live already stays as it is."""
    columns = figures.members if isinstance(owner, Member) else figures.nodes
    if not all(figures.agrees(key, number, columns[key][owner.index]) for key, number in numbers.items()):
        return False
    for key, number in numbers.items():
        if not isinstance(columns[key][owner.index], Expr):
            columns[key][owner.index] = constant(number)
    return True
