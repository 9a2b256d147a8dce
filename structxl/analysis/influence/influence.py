"""A model's influence lines and its response to moving loads."""

from collections.abc import Iterable, Sequence

from structxl.analysis.influence.absolute import critical_section
from structxl.analysis.influence.deck import Deck
from structxl.analysis.influence.extremes import Extremes, Peak, extremes, worst
from structxl.analysis.influence.line import InfluenceLine
from structxl.analysis.influence.train import Train
from structxl.analysis.influence.vehicles import train_from
from structxl.analysis.influence.words import effect_from, side_from
from structxl.errors import InputError, name_list
from structxl.model.cells import number_from
from structxl.model.limits import check_limit
from structxl.model.model import Model

MAX_SECTIONS = 10_000


class Influence:
    """Influence lines and moving loads on a beam or truss. The model's own loads play no part.

    On a truss the load travels along `chord`: lower (the default), upper, or a list of joints. Distances
    are horizontal, from the left end. `effect` is moment, shear, reaction, deflection or axial; `at` is a
    distance or a joint's name, or for axial a bar's name. A train may be given as a vehicle's name.
    """

    def __init__(self, model: Model, chord: Sequence[str] | None = None) -> None:
        self._deck = Deck(model, chord)

    def line(self, effect: str, at: float | str, side: str | None = None) -> InfluenceLine:
        """A section on a support is just to its `side`: by default the right."""
        return lines_of(self._deck, effect, at, side)[0]

    def extremes(self, train: Train | str, effect: str, at: float | str, side: str | None = None) -> Extremes:
        """The greatest and least effect at one place: by default on its worse side."""
        train = self._in_model_units(train)
        return worst(extremes(line, train) for line in lines_of(self._deck, effect, at, side))

    def envelope(self, train: Train | str, effect: str, places: Iterable[float | str]) -> list[Extremes]:
        """`extremes` at each of several places."""
        train, places = self._in_model_units(train), list(places)
        check_limit(len(places), MAX_SECTIONS, "sections")
        return [self.extremes(train, effect, at) for at in places]

    def max_moment(self, train: Train | str) -> Peak:
        """The greatest sagging moment anywhere on a beam."""
        train = self._in_model_units(train)
        return self.extremes(train, "moment", critical_section(self._deck, train)).maximum

    def absolute(self, train: Train | str, effect: str) -> Extremes:
        """The greatest and least moment or shear anywhere on a beam."""
        effect = effect_from(effect, ("moment", "shear"))
        # Under downward loads shear only falls along a span, so it and hogging both peak at a joint.
        found = worst(self.envelope(train, effect, self._deck.x.tolist()))
        return found._replace(maximum=self.max_moment(train)) if effect == "moment" else found

    def _in_model_units(self, train: Train | str) -> Train:
        return train_from(train, self._deck.model)


def lines_of(deck: Deck, effect: str, at: float | str, side: str | None = None) -> list[InfluenceLine]:
    """One line, or where the two sides of the section differ and neither is chosen, both."""
    effect, chosen, model = effect_from(effect), side_from(side), deck.model
    if effect == "axial":
        return [deck.axial(model.member_index(str(at)))]
    if isinstance(at, str):
        node = model.node_index(at)
        if effect in ("reaction", "deflection"):
            return [deck.reaction(node) if effect == "reaction" else deck.joint_deflection(node)]
        if node not in deck.nodes:
            raise InputError(f"section: the load does not pass {at}. Name a joint on the deck.")
        at = deck.place_of(node)
    section = number_from(at)
    if effect == "reaction":
        return [deck.reaction(support_at(deck, section))]
    cuts = deck.cuts(section, chosen)
    if effect == "deflection":
        return [deck.deflection(cuts[0])]
    if effect == "shear":
        return [deck.shear(cut) for cut in cuts]
    return [deck.moment(cut) for cut in (cuts if cuts[0].span != cuts[-1].span else cuts[:1])]


def support_at(deck: Deck, section: float) -> int:
    found = [node for node in deck.supports if abs(deck.place_of(node) - section) <= deck.near]
    if len(found) != 1:
        names = deck.model.nodes.name
        raise InputError(
            f"section: a reaction needs the position of one support, and there are {len(found)} at "
            f"{section:.10g}. The supports are "
            f"{name_list(f'{names[k]} at {deck.place_of(k):.10g}' for k in deck.supports)}."
        )
    return found[0]
