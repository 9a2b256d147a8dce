"""The loads summed straight from their table, to be set against the stiffness solution's reactions."""

import numpy as np

from structxl.analysis.loading import span_loads
from structxl.analysis.results import Results
from structxl.model.model import Floats
from structxl.model.vocabulary import GLOBAL_COMPONENTS, LoadType


def applied(results: Results) -> Floats:
    """(3, loads): each load's x and y components, and its clockwise moment about the first node."""
    model = results.model
    loads, members = model.loads, model.members
    factors = model.case_factors(results.case)[loads.case]
    rows = np.flatnonzero(loads.on_node & (loads.type != LoadType.SETTLEMENT))
    vectors = GLOBAL_COMPONENTS[loads.direction[rows]].T * loads.value[rows] * factors[rows]
    on_nodes = _about_first_node(results, loads.target[rows], vectors)

    spans = span_loads(model)
    extent = spans.b - spans.a
    resultant = (spans.value + spans.value2) / 2 * np.where(spans.spread, extent, 1.0)
    first_moment = resultant * (spans.a + spans.b) / 2 + (spans.value2 - spans.value) * extent**2 / 12
    cos, sin = members.cos[spans.member], members.sin[spans.member]
    vectors = factors[spans.row] * np.array(
        [
            resultant * (spans.along * cos + spans.across * sin),
            resultant * (spans.along * sin - spans.across * cos),
            first_moment * spans.across + spans.value * spans.couple,
        ]
    )
    return np.hstack([on_nodes, _about_first_node(results, members.start[spans.member], vectors)])


def resisting(results: Results) -> Floats:
    """Likewise for each reaction."""
    supports = np.flatnonzero(results.model.nodes.has_reaction)
    return _about_first_node(results, supports, results.reactions[supports].T)


def _about_first_node(results: Results, at: np.ndarray, vectors: Floats) -> Floats:
    nodes = results.model.nodes
    Fx, Fy, M = vectors
    return np.array([Fx, Fy, M + Fx * (nodes.y[at] - nodes.y[0]) - Fy * (nodes.x[at] - nodes.x[0])])
