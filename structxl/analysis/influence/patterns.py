"""Pattern load on a continuous beam, without trying every pattern.

The worst pattern at a place loads just those spans whose own effect there is adverse. That choice changes
only where one span's diagram crosses zero, so a few patterns for each span cover the whole beam.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from structxl.analysis import polynomials
from structxl.analysis.piecewise import Piecewise
from structxl.analysis.results import Results
from structxl.analysis.solve import analyse
from structxl.errors import InputError, suggestion
from structxl.model.limits import MAX_COMBINATIONS, check_limit
from structxl.model.model import Flags, Floats, Model

MAX_PATTERNED_SPANS = 50
# A span whose effect is below this share of the largest is left unloaded.
_NEGLIGIBLE = 1e-11


def spans_at(model: Model, x: Floats) -> list[str]:
    """Names such as A-B. A span runs from support to support, and an overhang is one too."""
    nodes = model.nodes
    bears = (
        nodes.held[:, 1] | (nodes.springs[:, 1] > 0) | (nodes.x == nodes.x.min()) | (nodes.x == nodes.x.max())
    )
    ends = sorted(np.flatnonzero(bears), key=nodes.x.__getitem__)
    return [
        f"{nodes.name[ends[k]]}-{nodes.name[ends[k + 1]]}" for k in np.searchsorted(nodes.x[ends[1:-1]], x)
    ]


def patterned(model: Model, pattern: str, cases: Sequence[str]) -> Model:
    """The model with a combination for each of `cases` under each pattern that governs somewhere."""
    live = model.case_name(pattern)
    if live not in model.cases:
        raise InputError(f"pattern: '{pattern}' is a combination. {suggestion(pattern, model.cases)}")
    if not model.is_beam:
        raise InputError("pattern: the model is not a level beam. Give each pattern as a combination.")
    split, parts = _split_by_span(model, model.cases.index(live))
    patterns = _governing([analyse(split, part) for part in parts.values()])
    names = [model.case_name(case) for case in cases] or [None]
    check_limit(len(names) * len(patterns), MAX_COMBINATIONS, "patterns in all the combinations")
    combinations = {}
    for name in names:
        factors = dict(zip(model.cases, model.case_factors(name).tolist(), strict=False))
        if not factors[live]:
            combinations[str(name)] = factors
            continue
        for loaded in patterns:
            spans = [span for span, is_loaded in zip(parts, loaded, strict=True) if is_loaded]
            where = ", ".join(spans) or "no span"
            title = f"{name}: {live} on {where}" if name else f"{live} on {where}"
            combinations[title] = factors | {parts[span]: factors[live] for span in spans}
    return replace(split, combinations=combinations)


def _split_by_span(model: Model, live: int) -> tuple[Model, dict[str, str]]:
    """The live loads on each span made a load case of their own, and those cases' names by span."""
    loads, members, x = model.loads, model.members, model.nodes.x
    rows = np.flatnonzero(loads.case == live)
    if not len(rows):
        raise InputError(f"pattern: no load belongs to '{model.cases[live]}'. Name the live load's case.")
    middles = (x[members.start] + x[members.end]) / 2
    places = np.array([(x if loads.on_node[row] else middles)[loads.target[row]] for row in rows])
    spans = list(dict.fromkeys(spans_at(model, np.sort(places))))
    check_limit(len(spans), MAX_PATTERNED_SPANS, "spans with a pattern load")
    case = loads.case.copy()
    case[rows] = [len(model.cases) + spans.index(span) for span in spans_at(model, places)]
    parts = {span: f"{model.cases[live]} [{span}]" for span in spans}
    return replace(model, loads=replace(loads, case=case), cases=(*model.cases, *parts.values())), parts


def _governing(parts: Sequence[Results]) -> Flags:
    """(patterns, spans), with the fewest spans first, so that a tie names no span that adds nothing."""
    signs = np.concatenate(
        [np.sign(effects) * (abs(effects) > _NEGLIGIBLE * abs(effects).max()) for effects in _effects(parts)]
    )
    patterns = np.unique(np.concatenate([signs > 0, signs < 0]), axis=0)[::-1]
    return patterns[np.argsort(patterns.sum(axis=1), kind="stable")]


def _effects(parts: Sequence[Results]) -> Iterator[Floats]:
    """For each kind of effect, (places, spans): each span's share, at a place for every set of signs."""
    at_nodes = np.nan_to_num([np.column_stack([part.reactions, part.displacements]) for part in parts])
    yield from at_nodes.T
    diagrams = [[part.member(name) for part in parts] for name in parts[0].model.members.name]
    for key in ("N", "V", "M", "deflection"):
        yield np.concatenate([_between_zeros([getattr(each, key) for each in row]) for row in diagrams])


def _between_zeros(curves: Sequence[Piecewise]) -> Floats:
    coefficients = np.concatenate([curve.coefficients for curve in curves], axis=1)
    starts, ends = np.concatenate([[curve.breaks[:-1], curve.breaks[1:]] for curve in curves], axis=1)
    zeros = starts + polynomials.roots_within(coefficients, ends - starts)
    knots = np.unique(np.concatenate([starts, ends, zeros.ravel()]))
    return np.column_stack([curve((knots[:-1] + knots[1:]) / 2) for curve in curves])
