"""A continuous beam given as spans, supports and loads, with no nodes table."""

from functools import lru_cache
from typing import Annotated

import numpy as np

from structxl.analysis.results import Results
from structxl.model.continuous_beam import continuous_beam
from structxl_udfs.arguments import NumberGrid, Numbers, Table, Words
from structxl_udfs.beams import (
    Spans,
    Stiffness,
    Supports,
    stiffness_of,
)
from structxl_udfs.declaration import Category, Example, worksheet_function
from structxl_udfs.diagrams import (
    Diagram,
    EffectName,
    SideName,
    extremes_table,
    force_noise,
    notes_on,
    without_round_off,
)
from structxl_udfs.models import (
    CaseName,
    CombinationsTable,
    cached_build,
    cached_solve,
)

BeamLoads = Annotated[
    Table,
    "A uniform load, for all spans or one for each; or a loads table with its heading row, in which 'on' is "
    "a span's number (1, 2, ...) or a span end's letter (A, B, ...), and a and b are within the span",
]
Positions = Annotated[NumberGrid, "Distances from the left end of the beam: one cell or a range"]


@worksheet_function(
    Category.CONTINUOUS_BEAM,
    Example(
        ([6, 6], 10),
        [["Support", "x", "R", "M"], ["A", 0, 22.5, 0], ["B", 6, 75, 0], ["C", 12, 22.5, 0]],
        note="3wL/8 and 10wL/8",
    ),
)
def BEAM_REACTIONS(
    spans: Spans,
    loads: BeamLoads,
    supports: Supports = None,
    EI: Stiffness = None,
    case: CaseName = None,
    combinations: CombinationsTable = None,
) -> object:
    """A table of a continuous beam's reactions: R upwards and M clockwise.

    Any warnings follow the table.
    """
    results = _solved(spans, loads, supports, EI, case, combinations)
    nodes = results.model.nodes
    reactions = without_round_off(results.reactions[:, 1:], force_noise(results))
    rows = ([nodes.name[end], nodes.x[end], *reactions[end]] for end in np.flatnonzero(nodes.has_reaction))
    return [["Support", "x", "R", "M"], *rows, *notes_on(results)]


@worksheet_function(
    Category.CONTINUOUS_BEAM, Example(([6, 6], 10, [2.25, 6]), [25.3125, -45], note="9wL²/128 and -wL²/8")
)
def BEAM_MOMENT(
    spans: Spans,
    loads: BeamLoads,
    positions: Positions,
    supports: Supports = None,
    EI: Stiffness = None,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    side: SideName = None,
) -> object:
    """The bending moment at points on a continuous beam, sagging positive, in the shape of positions."""
    results = _solved(spans, loads, supports, EI, case, combinations)
    return _whole_beam(results, "moment").at(positions, side)


@worksheet_function(
    Category.CONTINUOUS_BEAM,
    Example(
        (8, [["type", "on", "value", "a"], ["point", 1, 32, 4]], [0, 8], ["fixed", "roller"]),
        [22, -10],
        note="11P/16 and -5P/16",
    ),
)
def BEAM_SHEAR(
    spans: Spans,
    loads: BeamLoads,
    positions: Positions,
    supports: Supports = None,
    EI: Stiffness = None,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    side: SideName = None,
) -> object:
    """The shear V = dM/dx at points on a continuous beam, in the shape of positions."""
    results = _solved(spans, loads, supports, EI, case, combinations)
    return _whole_beam(results, "shear").at(positions, side)


@worksheet_function(Category.CONTINUOUS_BEAM, Example((3, 10, 3, "fixed, free", 9000), 0.005, note="wL³/6EI"))
def BEAM_SLOPE(
    spans: Spans,
    loads: BeamLoads,
    positions: Positions,
    supports: Supports = None,
    EI: Stiffness = None,
    case: CaseName = None,
    combinations: CombinationsTable = None,
    side: SideName = None,
) -> object:
    """The slope at points on a continuous beam, clockwise in radians, in the shape of positions."""
    results = _solved(spans, loads, supports, EI, case, combinations)
    return _whole_beam(results, "slope").at(positions, side)


@worksheet_function(Category.CONTINUOUS_BEAM, Example((6, 10, 3, None, 20000), 0.0084375, note="5wL⁴/384EI"))
def BEAM_DEFLECTION(
    spans: Spans,
    loads: BeamLoads,
    positions: Positions,
    supports: Supports = None,
    EI: Stiffness = None,
    case: CaseName = None,
    combinations: CombinationsTable = None,
) -> object:
    """The deflection at points on a continuous beam, downwards, in the shape of positions."""
    results = _solved(spans, loads, supports, EI, case, combinations)
    return _whole_beam(results, "deflection").at(positions, None)


@worksheet_function(
    Category.CONTINUOUS_BEAM,
    Example(
        ([6, 6], 10, "moment"), row_with=("2", 25.3125, -45, 9.75, 6), note="9wL²/128 at 3L/8 from the end"
    ),
)
def BEAM_EXTREMES(
    spans: Spans,
    loads: BeamLoads,
    effect: EffectName,
    supports: Supports = None,
    EI: Stiffness = None,
    case: CaseName = None,
    combinations: CombinationsTable = None,
) -> object:
    """A table of the exact maximum and minimum in each span, with their distances from the left end.

    Any warnings follow the table.
    """
    results = _solved(spans, loads, supports, EI, case, combinations)
    return extremes_table(results, effect, "Span", results.model.nodes.x)


@worksheet_function(Category.CONTINUOUS_BEAM, Example(([6, 6], 10), [[4.5, 7.5]], note="3L/4 from each end"))
def BEAM_CONTRAFLEXURE(
    spans: Spans,
    loads: BeamLoads,
    supports: Supports = None,
    EI: Stiffness = None,
    case: CaseName = None,
    combinations: CombinationsTable = None,
) -> object:
    """One row: the distances from the left end at which the moment changes sign, or "none"."""
    results = _solved(spans, loads, supports, EI, case, combinations)
    return _whole_beam(results, "moment").sign_changes()


def _solved(
    spans: Numbers,
    loads: Table,
    supports: Words | None,
    EI: Numbers | None,
    case: str | None,
    combinations: Table | None,
) -> Results:
    stiffness = stiffness_of(spans, EI)
    return cached_solve(
        cached_build(continuous_beam, list(spans), loads, supports, stiffness, combinations), case
    )


@lru_cache(8)
def _whole_beam(results: Results, effect: str) -> Diagram:
    return Diagram.along(results, results.model.members.name, effect)
