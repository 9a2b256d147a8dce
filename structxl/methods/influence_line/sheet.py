"""The working for one influence line, and for the loads that stand on it."""

from collections.abc import Sequence

from structxl.analysis.influence.deck import Deck
from structxl.analysis.influence.extremes import extremes, worst
from structxl.analysis.influence.words import DIRECTIONS
from structxl.methods.conclusion import Finding
from structxl.methods.influence_line.areas import exact_pattern_extremes, pattern_extremes, signed_areas
from structxl.methods.influence_line.beam import Beam
from structxl.methods.influence_line.hand_table import Worst, hand_table
from structxl.methods.influence_line.line import LiveLine
from structxl.methods.influence_line.subject import Subject
from structxl.methods.influence_line.train import LiveTrain
from structxl.methods.influence_line.truss import truss_pieces
from structxl.methods.live import LiveModel
from structxl.working.content import Step, Table
from structxl.working.expressions import Num, choose, constant, is_zero, maximum, minimum, value_of
from structxl.working.quantities import COUNT, LENGTH

_SENSES = ("maximum", "minimum")
_POSITION, _SPACING = "Position of the leading axle", "Variable spacing"


class Sheet:
    """Writes the steps, and gathers the figures to be compared with the stiffness method's."""

    def __init__(
        self, live: LiveModel, deck: Deck, train: LiveTrain | None, pattern: tuple[Num, Num] | None
    ) -> None:
        self._live, self._draft, self._deck = live, live.draft, deck
        self._train, self._pattern = train, pattern
        self.beam = Beam(live, deck) if deck.model.is_beam else None
        self.findings: dict[str, Finding] = {}
        self._prefix = self._suffix = ""

    def work(self, subjects: list[Subject], section: Num) -> None:
        for subject in subjects:
            if len(subjects) > 1 and subject.cut:
                self._prefix, self._suffix = f"{subject.cut.side}.", f", just {subject.cut.side}"
            self._work(subject, section)
        if len(subjects) > 1 and (self._train or self._pattern):
            self._worse_side()

    def _step(self, title: str) -> Step:
        return self._draft.step(title + self._suffix)

    def _find(self, name: str, label: str, number: Num, unit: str, exact: float, scale: float) -> None:
        name = self._prefix + name
        self.findings[name] = Finding(name, label, constant(number), unit, lambda _: exact, scale)
        self._draft.answer(name, label, self.findings[name].number, unit)

    def _work(self, subject: Subject, section: Num) -> None:
        train, step = self._train, self._draft.step(f"Influence line for {subject.title}")
        if self.beam:
            line = LiveLine(subject, self.beam.pieces(step, subject, section))
        else:
            line = LiveLine(subject, truss_pieces(self._live, self._deck, step, subject))
        line.show_pieces(
            step, for_train=bool(train and train.marks), with_areas=bool(train and train.spreads)
        )
        line.show_ordinates(self._draft, self._step("Ordinates"))
        areas = signed_areas(self._draft, self._step("Areas"), line)
        if train:
            self._moving_load(line, train, areas)
        scale = subject.scale * self._deck.length
        if self._pattern:
            model, (dead, live) = self._deck.model, self._pattern
            found = pattern_extremes(self._step("Pattern load"), line, model, dead, live)
            exact = exact_pattern_extremes(line, model, value_of(dead), value_of(live))
            for sense, number, figure in zip(_SENSES, found, exact, strict=True):
                label, size = (
                    f"Pattern load: {sense} {subject.title}",
                    scale * (abs(value_of(dead)) + value_of(live)),
                )
                self._find(f"pattern.{sense}", label, number, line.units.effect, figure, size)
        for sign, area, figure in zip(("positive", "negative"), areas, subject.exact[0].areas, strict=True):
            self._find(
                f"areas.{sign}",
                f"{sign.capitalize()} area, for {subject.title}",
                area,
                line.units.area,
                figure,
                scale,
            )

    def _moving_load(self, line: LiveLine, train: LiveTrain, areas: tuple[Num, Num]) -> None:
        subject, unit, figures = line.subject, line.units.effect, train.figures
        peaks = worst(extremes(each, figures) for each in subject.exact)
        found = (
            hand_table(self._draft, self._step("Trial positions"), line, train, peaks) if train.marks else []
        )
        table = self._step("Maximum and minimum").table("Quantity", "Maximum", "Minimum")
        if found:
            _show_places(table, found)
        values = _with_impact_and_lane(table, train, [each.value for each in found], areas, unit)
        table.add(subject.title[0].upper() + subject.title[1:], *values, style="total", unit=unit)

        per_length = figures.lane + sum(w for w, _, _ in figures.distributed)
        scale = subject.scale * (sum(figures.axles) + per_length * self._deck.length)
        for k, sense in enumerate(_SENSES):
            self._find(sense, f"{sense.capitalize()} {subject.title}", values[k], unit, peaks[k].value, scale)
            if found:
                self._answer_place(sense, found[k])

    def _answer_place(self, sense: str, found: Worst) -> None:
        for name, label, number, unit in (
            ("position", _POSITION, found.position, LENGTH),
            ("travel", "Travel (+1 is to the right)", found.way, COUNT),
            ("spacing", _SPACING, found.spacing, LENGTH),
        ):
            if number is not None:
                label = f"{label}, for the {sense}{self._suffix}"
                self._draft.answer(f"{self._prefix}{sense}.{name}", label, number, unit)

    def _worse_side(self) -> None:
        step, exact = self._draft.step("The worse side"), self._live.exact
        self._prefix = self._suffix = ""
        for kind in [""] * bool(self._train) + ["pattern."] * bool(self._pattern):
            for sense, pick in zip(_SENSES, (maximum, minimum), strict=True):
                sides = [self.findings[f"{side}.{kind}{sense}"] for side in ("left", "right")]
                number, first = pick(each.number for each in sides), sides[0]
                label = first.label.replace("just left of", "at")
                step.line(label, number, first.unit, style="total")
                figure = value_of(pick(each.read_exact(exact) for each in sides))
                self._find(kind + sense, label, number, first.unit, figure, first.scale)


def _show_places(table: Table, found: Sequence[Worst]) -> None:
    _, trials, positions, ways, spacings = zip(*found, strict=True)
    table.add("Governing trial", *trials, unit=COUNT)
    table.add(_POSITION, *positions, unit=LENGTH)
    table.add("Travel", *(choose(way > 0, DIRECTIONS[1], DIRECTIONS[-1]) for way in ways))
    if spacings[0] is not None:
        table.add(_SPACING, *spacings, unit=LENGTH)


def _with_impact_and_lane(
    table: Table, train: LiveTrain, values: list[Num], areas: tuple[Num, Num], unit: str
) -> list[Num]:
    """`values` are the extremes from the trials, of which a lane load alone has none."""
    if values and (train.figures.lane or train.figures.impact):
        table.add("Z, from the trials", *values, unit=unit)
    if values and not is_zero(train.impact):
        values = [value * (1 + train.impact) for value in values]
        table.add("Z × (1 + dynamic allowance)", *values, unit=unit)
    values = values or [0.0, 0.0]
    if is_zero(train.lane):
        return values
    lanes = [train.lane * area for area in areas]
    table.add("Lane load × adverse area", *lanes, unit=unit)
    return [value + lane for value, lane in zip(values, lanes, strict=True)]
