"""Envelopes over load combinations and over patterns of live load, naming what governs."""

from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from functools import lru_cache
from typing import Annotated, Any

import numpy as np

from structxl.analysis.influence.combinations import Bounds, Envelope, envelope
from structxl.analysis.influence.deck import Deck
from structxl.analysis.influence.influence import support_at
from structxl.analysis.influence.words import BEAM_EFFECTS, EFFECTS, effect_from
from structxl.errors import InputError
from structxl.model.continuous_beam import continuous_beam
from structxl.model.model import Loads, Model
from structxl.working.plain import warning_rows
from structxl_udfs.arguments import NumberGrid, Table, Words
from structxl_udfs.beams import (
    Effect,
    Spans,
    Stiffness,
    Supports,
    stiffness_of,
)
from structxl_udfs.declaration import Category, Example, worksheet_function
from structxl_udfs.examples import SIMPLE_BEAM
from structxl_udfs.models import (
    CombinationsTable,
    LoadsTable,
    MembersTable,
    NodesTable,
    UnitsName,
    cached_build,
    cached_model,
)

_HEADINGS = ("Maximum", "Minimum", "Maximum under", "Minimum under")


@worksheet_function(
    Category.DESIGN,
    Example(
        (
            *SIMPLE_BEAM[:2],
            [["type", "on", "value", "case"], ["udl", "AB", 10, "dead"], ["udl", "AB", -12, "wind"]],
            "moment",
            None,
            [["combination", "dead", "wind"], ["gravity", 1.4, 0], ["uplift", 0.9, 1]],
        ),
        [["Member", *_HEADINGS], ["AB", 63, -13.5, "gravity", "uplift"]],
        note="wL²/8, with w = 14 and -3",
    ),
)
def ENVELOPE(
    nodes: NodesTable,
    members: MembersTable,
    loads: LoadsTable,
    effect: Annotated[str, "moment, shear, axial, deflection or reaction"],
    case: Annotated[
        Words | None,
        "The combinations or load cases to cover. By default every combination, or else every case",
    ] = None,
    combinations: CombinationsTable = None,
    units: UnitsName = None,
    member: Annotated[str | None, "Just this member"] = None,
    positions: Annotated[NumberGrid | None, "Distances from that member's start, for a row at each"] = None,
    pattern: Annotated[
        str | None, "On a beam, the load case to place on the worst choice of whole spans"
    ] = None,
) -> object:
    """A table of the maximum and minimum over the load combinations, and the one that governs each: exact
    for every member, at points along one, or for every reaction.

    Any warnings follow the table.
    """
    model, effect = cached_model(nodes, members, loads, combinations, units), effect_from(effect, EFFECTS)
    found = _envelope(model, tuple(case or ()), pattern)
    if effect == "reaction":
        if member or positions:
            raise InputError("member: reactions are at supports. Leave out member and positions.")
        reactions = found.to_dict()["reactions"].items()
        rows = [(f"{key} at {node}", bounds) for node, row in reactions for key, bounds in row.items()]
        acting = [(name, bounds) for name, bounds in rows if bounds and (bounds.maximum or bounds.minimum)]
        return _table("Reaction", acting, found)
    if positions is None:
        names = [member] if member else model.members.name
        return _table("Member", ((name, found.over(name, effect)) for name in names), found)
    if member is None:
        raise InputError("member: positions are measured along a member. Name it.")
    return _table("x", zip(positions, found.along(member, effect, positions.values), strict=True), found)


@worksheet_function(
    Category.DESIGN,
    Example(
        ([6, 6, 6], "moment", 6, 10, 20),
        [["x", *_HEADINGS], [6, -24, -120, "live on C-D", "live on A-B, B-C"]],
        note="-gL²/10, with qL²/60 or -7qL²/60",
    ),
)
def PATTERN_ENVELOPE(
    spans: Spans,
    effect: Effect,
    sections: Annotated[
        NumberGrid | None,
        "Distances from the left end. Leave them out for the exact extremes of each span, or every reaction",
    ],
    dead: Annotated[
        Table | None, "Always there: a load per length, for all spans or one for each; or a loads table"
    ],
    live: Annotated[Table, "Likewise, but placed on whichever whole spans are adverse"],
    supports: Supports = None,
    EI: Stiffness = None,
) -> object:
    """A table of the maximum and minimum on a continuous beam under pattern live load, and the spans that
    are loaded for each. Span ends are lettered A, B, C... from the left.

    Give factored loads. A section on a support takes the worse side.
    """
    model = cached_build(_dead_and_live, list(spans), dead, live, supports, stiffness_of(spans, EI))
    found, effect, deck = _envelope(model, (), "live"), effect_from(effect, BEAM_EFFECTS), Deck(model)
    if effect == "reaction":
        nodes = deck.supports if sections is None else [support_at(deck, x) for x in sections]
        reactions = found.to_dict()["reactions"]
        return _table("x", ((deck.place_of(k), reactions[model.nodes.name[k]]["Ry"]) for k in nodes), found)
    if sections is None:
        return _table("Span", ((name, found.over(name, effect)) for name in model.members.name), found)
    return _table("x", ((x, _on_worse_side(found, deck, effect, x)) for x in sections), found)


@lru_cache(8)
def _envelope(model: Model, cases: Sequence[str], pattern: str | None) -> Envelope:
    return envelope(model, cases, pattern=pattern)


def _dead_and_live(spans: list[float], dead: Table, live: Table, supports: Words, EI: list[float]) -> Model:
    models = [continuous_beam(spans, loads, supports, EI) for loads in (dead, live)]
    if any(model.cases for model in models):
        raise InputError("dead, live: each is one load case, at its full value. Leave out the case column.")
    parts = [replace(model.loads, case=np.full(len(model.loads), k)) for k, model in enumerate(models)]
    columns = (np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(Loads))
    return replace(models[0], loads=Loads(*columns), cases=("dead", "live"))


def _on_worse_side(found: Envelope, deck: Deck, effect: str, x: float) -> Bounds:
    places = {(deck.model.members.name[span], into) for span, into, _ in deck.cuts(x)}
    sides = [found.along(member, effect, into)[0] for member, into in sorted(places)]
    most, least = max(sides, key=lambda each: each.maximum), min(sides, key=lambda each: each.minimum)
    return Bounds(*most[:2], *least[2:])


def _table(heading: str, rows: Iterable[tuple[Any, Any]], found: Envelope) -> list[list[Any]]:
    figures = ([name, b.maximum, b.minimum, b.maximum_case, b.minimum_case] for name, b in rows)
    return [[heading, *_HEADINGS], *figures, *warning_rows(found.warnings)]
