"""Which influence line a working is about."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from structxl.analysis.influence.deck import Cut, Deck
from structxl.analysis.influence.influence import lines_of, support_at
from structxl.analysis.influence.line import InfluenceLine
from structxl.errors import InputError
from structxl.working.quantities import AREA, DISPLACEMENT, FORCE, LENGTH, MOMENT, RATIO


class EffectUnits(NamedTuple):
    effect: str
    ordinate: str
    area: str


_LEVER = "{L!s}"  # reads as LENGTH, but is a kind apart, lest the spans set the decimals of the ordinates
_OF_FORCE = EffectUnits(FORCE, RATIO, LENGTH)
_UNITS = {
    "moment": EffectUnits(MOMENT, _LEVER, AREA),
    "deflection": EffectUnits(DISPLACEMENT, DISPLACEMENT + " per {F}", DISPLACEMENT + " per {F}/{L}"),
}


@dataclass(frozen=True, eq=False)
class Subject:
    """One line: for a section's `cut`, a `node`'s reaction or deflection, or a bar."""

    effect: str
    title: str
    # By the stiffness method, to compare with. Two differ only for a load exactly on a shear section.
    exact: list[InfluenceLine]
    scale: float  # a typical ordinate, even where the line itself is all zero
    cut: Cut | None = None
    node: int | None = None
    member: int | None = None

    @property
    def units(self) -> EffectUnits:
        return _UNITS.get(self.effect, _OF_FORCE)


def subjects_at(deck: Deck, effect: str, at: float | str, side: str | None) -> list[Subject]:
    """One; or two, where a support makes the sides of a section differ and neither is chosen."""
    lines, model = lines_of(deck, effect, at, side), deck.model
    scale = max(lines[0].size, _least_scale(deck, effect))
    if effect == "axial":
        member = model.member_index(str(at))
        return [Subject(effect, f"force in {model.members.name[member]}", lines, scale, member=member)]
    if effect == "reaction" or effect == "deflection" and isinstance(at, str) and not model.is_beam:
        node = model.node_index(at) if isinstance(at, str) else support_at(deck, at)
        return [Subject(effect, f"{effect} at {model.nodes.name[node]}", lines, scale, node=node)]
    cuts = deck.cuts(float(lines[0].section or 0), lines[0].side if side else None)
    if 0 < cuts[0].into < deck.lengths[cuts[0].span]:
        return [Subject(effect, f"{effect} at the section", lines, scale, cuts[0])]
    node = deck.nodes[cuts[0].span + (cuts[0].into > 0)]
    name, nodes = model.nodes.name[node], model.nodes
    holds_turning = nodes.held[node, 2] or nodes.springs[node, 2] > 0
    jumps = {"moment": holds_turning, "shear": node in deck.supports}.get(effect, False)
    if not jumps:
        return [Subject(effect, f"{effect} at {name}", lines, scale, cuts[0])]
    return [
        Subject(effect, f"{effect} just {cut.side} of {name}", [line], scale, cut)
        for cut, line in zip(cuts, lines, strict=True)
    ]


def _least_scale(deck: Deck, effect: str) -> float:
    members = deck.model.members
    if effect != "deflection":
        return 0.1 * (deck.length if effect == "moment" else 1)
    section = np.where(members.is_truss, members.A, members.I / members.length**2)
    return 1e-3 * float((members.length / (members.E * section)).min())


def named_place(
    deck: Deck, effect: str | None, section: float | None, joint: str | None, member: str | None
) -> tuple[str, float | str | None]:
    """The effect and the place that the options name between them; None if they name no place."""
    model = deck.model
    if effect is None and not model.is_truss:
        effect = "moment"
    elif effect is None and member is None and joint is not None:
        effect = "reaction" if model.node_index(joint) in deck.supports else "deflection"
    if effect in (None, "axial"):
        if member is None and section is not None:
            raise InputError("section: a bar's force needs the bar. Name it with member, or give an effect.")
        return "axial", member
    if section is not None or joint is not None:
        return effect, joint if section is None else section
    if member is not None and model.is_beam and effect != "reaction":
        span = deck.members.tolist().index(model.member_index(member))
        return effect, float(deck.x[span : span + 2].mean())
    return effect, None


def usual_place(deck: Deck, effect: str) -> float | str:
    """What an engineer would look at first."""
    model, supports = deck.model, deck.supports
    names = model.nodes.name
    if effect == "axial":
        sizes = [deck.axial(bar).size for bar in range(len(model.members))]
        return model.members.name[int(np.argmax(np.round(sizes, 9)))]
    if effect == "reaction":
        return names[supports[int(len(supports) > 2)]]
    places = np.array([deck.place_of(node) for node in supports])
    if np.ptp(places) > deck.near:
        longest = int(np.diff(places).round(9).argmax())
        middle = float(places[longest : longest + 2].mean())
    else:
        middle = float(places[0] if effect != "deflection" else deck.length * (places[0] < deck.length / 2))
    nearest = int(abs(deck.x - middle).argmin())
    at_joint = model.is_truss or abs(deck.x[nearest] - middle) <= deck.near
    if effect == "moment" and not deck.moment(deck.cuts(middle)[0]).size and len(deck.lengths) > 1:
        return float(deck.x[max(nearest - 1, 0) :][:2].mean())  # a hinge has no moment to show
    return names[deck.nodes[nearest]] if at_joint else middle
