"""Stored results replaced by live ones, wherever a working's answers allow."""

from collections.abc import Iterable, Mapping

from structxl.analysis.results import END_FORCE_KEYS, Results
from structxl.methods.live import LiveModel, Member
from structxl.model.vocabulary import LoadType
from structxl.report.figures import live_beam
from structxl.report.figures.case import CaseFigures, stored_figures
from structxl.report.figures.live_span import Curve, LiveSpan
from structxl.working import Working
from structxl.working.expressions import Expr, Num, constant, is_zero, value_of

# Points for a whole beam's chart, and the fewest for any member of it.
_DIVISIONS, _LEAST_DIVISIONS, _MOST_DIVISIONS = 48, 8, 24


def case_figures(results: Results, workings: Iterable[Working]) -> CaseFigures:
    """A hand figure is quoted only if it is the stiffness solution's too."""
    figures = stored_figures(results)
    given: dict[tuple[str, int], Num] = {}
    for working in workings:
        if working.case == results.case:
            given = _adopt_answers(figures, working) | given
    if given and not results.model.is_truss:
        _follow_members(figures, given)
    return figures


def _adopt_answers(figures: CaseFigures, working: Working) -> dict[tuple[str, int], Num]:
    """All of them or none. Returns those taken, by key and row; a reaction's moment is "M"."""
    model = figures.results.model
    found = {}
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
    return dict(found)


def _follow_members(figures: CaseFigures, given: Mapping[tuple[str, int], Num]) -> None:
    model = figures.results.model
    live = LiveModel(model, figures.results.case, "")
    reactions = _beam_reactions(live, given)
    moments = {
        member: tuple(
            0.0 if is_hinged else given.get((key, member.index))
            for key, is_hinged in zip(("M_start", "M_end"), member.hinged, strict=True)
        )
        for member in (live_beam.from_the_left(live) if reactions else live.members)
    }
    if any(moment is None for pair in moments.values() for moment in pair):
        if not reactions:
            return
        moments = {**live_beam.end_moments(live, reactions, figures.rows)}
        for member, pair in moments.items():
            _adopt(figures, member, dict(zip(("M_start", "M_end"), pair, strict=True)))

    spans, divisions, curves = {}, {}, {"V": {}, "M": {}, "deflection": {}}
    for member, (start, end) in moments.items():
        share = round(_DIVISIONS * value_of(member.L) / model.members.length.sum())
        divisions[member] = min(max(share, _LEAST_DIVISIONS), _MOST_DIVISIONS) if reactions else 1
        spans[member] = span = LiveSpan(member, live.loading, start, end, figures.rows)
        curves["V"][member], curves["M"][member] = span.forces(divisions[member] if span.is_curved else 1)
        shears = curves["V"][member].values
        _adopt(figures, member, {"V_start": shears[0], "V_end": shears[-1]})
    if reactions:
        for member, start in live_beam.start_movements(live, reactions, spans, figures.rows).items():
            curves["deflection"][member] = spans[member].deflection(*start, divisions[member])
    adopted = [_adopt_peaks(figures, kind, each) for kind, each in curves.items()]
    if reactions and all(adopted):
        figures.curves = curves


def _beam_reactions(live: LiveModel, given: Mapping[tuple[str, int], Num]) -> live_beam.Reactions:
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


def _adopt(figures: CaseFigures, member: Member, numbers: Mapping[str, Num]) -> bool:
    columns = figures.members
    if not all(figures.agrees(key, number, columns[key][member.index]) for key, number in numbers.items()):
        return False
    for key, number in numbers.items():
        if not isinstance(columns[key][member.index], Expr):
            columns[key][member.index] = constant(number)
    return True
