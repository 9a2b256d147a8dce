"""A train's envelopes along a beam. They come from the exact search, and are stored rather than live."""

from collections.abc import Mapping

import numpy as np

from structxl.analysis.influence.deck import Deck
from structxl.analysis.influence.extremes import Extremes
from structxl.analysis.influence.influence import Influence
from structxl.analysis.influence.train import Train
from structxl.working.content import Chart, Column, Series, Step
from structxl.working.draft import Draft
from structxl.working.expressions import EDITED, Num, choose, constant
from structxl.working.quantities import FORCE, LENGTH, MOMENT

_Section = tuple[str, float, str | None]  # a label, x and the side

_MOST_SECTIONS = 120
_UNITS = {"moment": MOMENT, "shear": FORCE}


def show_envelopes(
    draft: Draft, deck: Deck, influence: Influence, train: Train, worst: float, known: Mapping[str, Extremes]
) -> None:
    """`worst` is the section that was worked: the table includes it, so that the chart shows the peak.

    `known` has the absolute extremes already found, by effect, since the search is slow.
    """
    step = draft.step("Envelopes")
    step.note_with_aside(
        "The same calculation at other sections, by the exact search.",
        "These figures are stored, not live, so they are withdrawn when an input is edited.",
    )
    anywhere = {effect: known.get(effect) or influence.absolute(train, effect) for effect in _UNITS}
    _show_absolute(draft, step, anywhere, train)
    table = step.table("Reaction at", ("x", LENGTH), ("Maximum", FORCE), ("Minimum", FORCE))
    for node in deck.supports:
        name = deck.model.nodes.name[node]
        found = influence.extremes(train, "reaction", name)
        table.add(name, *map(_stored, (deck.place_of(node), *(peak.value for peak in found))))
    _show_sections(step, influence, train, _sections(deck, worst))


def _show_sections(step: Step, influence: Influence, train: Train, sections: list[_Section]) -> None:
    headings = [
        (f"{symbol} {word}", unit)
        for symbol, unit in (("M", MOMENT), ("V", FORCE))
        for word in ("max", "min")
    ]
    table, rows = step.table("Section", ("x", LENGTH), *headings), []
    for label, x, side in sections:
        peaks = (peak for effect in _UNITS for peak in influence.extremes(train, effect, x, side))
        rows.append([constant(x), *(_stored(peak.value) for peak in peaks)])
        table.add(label, *rows[-1])
    xs, *columns = zip(*rows, strict=True)
    for (effect, unit), (most, least) in zip(_UNITS.items(), (columns[:2], columns[2:]), strict=True):
        series = [Series("Maximum", xs, most), Series("Minimum", xs, least)]
        name = effect.capitalize()
        step.chart(
            Chart(f"{name} envelope", Column("x", LENGTH), Column(name, unit), series, effect == "moment")
        )


def _show_absolute(draft: Draft, step: Step, anywhere: Mapping[str, Extremes], train: Train) -> None:
    spacing = [("Variable spacing", LENGTH)] * bool(train.slack)
    for effect, unit in _UNITS.items():
        table = step.table(
            f"{effect.capitalize()} anywhere",
            ("Value", unit),
            ("At x", LENGTH),
            ("Position", LENGTH),
            *spacing,
            "Travel",
        )
        for word, peak in zip(("Maximum", "Minimum"), anywhere[effect], strict=True):
            where = [peak.section, peak.position, *[peak.spacing] * len(spacing), peak.direction]
            value = _stored(peak.value)
            table.add(word, value, *map(_stored, where * bool(peak.value)))
            draft.answer(f"envelope.{effect}.{word.lower()}", f"{word} {effect} anywhere", value, unit)


def _sections(deck: Deck, worst: float) -> list[_Section]:
    """Tenth points, or fewer on a long beam, with both sides of every joint."""
    parts = int(np.clip(_MOST_SECTIONS // len(deck.lengths), 2, 10))
    names = [deck.model.nodes.name[node] for node in deck.nodes]
    sections: list[_Section] = []
    for span in range(len(deck.lengths)):
        first, *inner, last = np.linspace(deck.x[span], deck.x[span + 1], parts + 1).tolist()
        sections += [(f"right of {names[span]}", first, "right"), *(("", x, None) for x in inner)]
        sections.append((f"left of {names[span + 1]}", last, "left"))
    if all(abs(x - worst) > deck.near for _, x, _ in sections):
        sections.append(("worst", worst, None))
    return sorted(sections, key=lambda section: section[1])


def _stored(value: float | str | None) -> Num:
    return choose(EDITED, "", value)
