"""Ordinates and areas of influence lines, for a downward unit load."""

from typing import Annotated

from structxl.analysis.influence.words import BEAM_EFFECTS, effect_from
from structxl.errors import InputError
from structxl_udfs.arguments import NumberGrid
from structxl_udfs.beams import (
    Effect,
    Section,
    SectionSide,
    Spans,
    Stiffness,
    Supports,
    beam_of,
)
from structxl_udfs.declaration import Category, Example, worksheet_function
from structxl_udfs.examples import TRIANGULAR_TRUSS
from structxl_udfs.models import (
    MembersTable,
    NodesTable,
    UnitsName,
    unloaded_model,
)
from structxl_udfs.trains import Bar, Chord, influence_of

LoadPositions = Annotated[
    NumberGrid, "Where the unit load stands, from the left end: one cell or a range. Off the ends gives 0"
]


@worksheet_function(
    Category.INFLUENCE, Example((15, 5, [0, 5, 8]), [0, 10 / 3, 7 / 3], note="ab/L at the section")
)
def IL_MOMENT(
    spans: Spans,
    section: Section,
    positions: LoadPositions,
    supports: Supports = None,
    EI: Stiffness = None,
    side: SectionSide = None,
) -> object:
    """Influence ordinates for the sagging moment at a section, in the shape of positions."""
    line = influence_of(beam_of(spans, supports, EI)).line("moment", section, side)
    return positions.shaped(line(positions.values))


@worksheet_function(
    Category.INFLUENCE, Example((15, 5, [3, 5, 9]), [-0.2, 2 / 3, 0.4], note="-x/L, then 1 - x/L")
)
def IL_SHEAR(
    spans: Spans,
    section: Section,
    positions: LoadPositions,
    supports: Supports = None,
    EI: Stiffness = None,
    side: SectionSide = None,
    load_side: Annotated[
        str | None, "For a load on the section: just left or right of it. By default the larger in size"
    ] = None,
) -> object:
    """Influence ordinates for the shear at a section, in the shape of positions.

    A section on a support is just to its right, unless side says left or it is the right end.
    """
    line = influence_of(beam_of(spans, supports, EI)).line("shear", section, side)
    return positions.shaped(line(positions.values, load_side))


@worksheet_function(
    Category.INFLUENCE, Example(([10, 10], 2, [5, 10]), [0.6875, 1], note="11/16 for a load at mid-span")
)
def IL_REACTION(
    spans: Spans,
    support: Annotated[int, "Which span end, counted from 1 at the left"],
    positions: LoadPositions,
    supports: Supports = None,
    EI: Stiffness = None,
) -> object:
    """Influence ordinates for an upward reaction, in the shape of positions."""
    model = beam_of(spans, supports, EI)
    if not 1 <= support <= len(model.nodes):
        raise InputError(
            f"support: there is no span end {support:g}. Count from 1 at the left to {len(model.nodes)}."
        )
    line = influence_of(model).line("reaction", model.nodes.name[support - 1])
    return positions.shaped(line(positions.values))


@worksheet_function(Category.INFLUENCE, Example((6, 3, 3, None, 1000), 0.0045, note="L³/48EI"))
def IL_DEFLECTION(
    spans: Spans, section: Section, positions: LoadPositions, supports: Supports = None, EI: Stiffness = None
) -> object:
    """Influence ordinates for the downward deflection at a section, in the shape of positions."""
    line = influence_of(beam_of(spans, supports, EI)).line("deflection", section)
    return positions.shaped(line(positions.values))


@worksheet_function(
    Category.INFLUENCE, Example((15, "shear", 5), [[10 / 3, -5 / 6]], note="b²/2L and -a²/2L")
)
def IL_AREAS(
    spans: Spans,
    effect: Effect,
    section: Section,
    supports: Supports = None,
    EI: Stiffness = None,
    side: SectionSide = None,
) -> object:
    """One row: the positive area under an influence line, and the negative."""
    line = influence_of(beam_of(spans, supports, EI)).line(effect_from(effect, BEAM_EFFECTS), section, side)
    return [list(line.areas)]


@worksheet_function(
    Category.INFLUENCE,
    Example((*TRIANGULAR_TRUSS[:2], "AC", [4, 8]), [1 / 3, 2 / 3], note="M/h, with M = L/4 at mid-span"),
)
def IL_TRUSS(
    nodes: NodesTable,
    members: MembersTable,
    member: Bar,
    positions: LoadPositions,
    chord: Chord = None,
    units: UnitsName = None,
) -> object:
    """Influence ordinates for the force in a truss bar, in the shape of positions.

    Simple stringers carry the load to the joints of the chord.
    """
    line = influence_of(unloaded_model(nodes, members, units), *chord or ()).line("axial", member)
    return positions.shaped(line(positions.values))


@worksheet_function(Category.INFLUENCE, Example((*TRIANGULAR_TRUSS[:2], "AC"), [[16 / 3, 0]], note="L²/8h"))
def IL_TRUSS_AREAS(
    nodes: NodesTable, members: MembersTable, member: Bar, chord: Chord = None, units: UnitsName = None
) -> object:
    """One row: the positive area under the influence line for a truss bar's force, and the negative."""
    line = influence_of(unloaded_model(nodes, members, units), *chord or ()).line("axial", member)
    return [list(line.areas)]
