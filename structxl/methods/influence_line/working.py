"""From the options to a finished working: which line, at which section, under what."""

from collections.abc import Sequence
from dataclasses import dataclass

from structxl.analysis.influence.deck import Deck
from structxl.analysis.influence.influence import Influence
from structxl.analysis.influence.train import Train
from structxl.analysis.influence.words import directions_from, effect_from, side_from
from structxl.errors import InputError, NotApplicable
from structxl.methods.conclusion import conclude
from structxl.methods.influence_line.centre_line import centre_line_rule, rule_applies
from structxl.methods.influence_line.envelopes import show_envelopes
from structxl.methods.influence_line.sheet import Sheet
from structxl.methods.influence_line.subject import Subject, named_place, subjects_at, usual_place
from structxl.methods.influence_line.train import LiveTrain, live_train
from structxl.methods.live import LiveModel
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.draft import Draft
from structxl.working.expressions import EDITED, Num, choose, constant, size, value_of
from structxl.working.quantities import LENGTH, MOMENT, UnitLabels

MOST_BEAM_MEMBERS, MOST_BARS = 40, 200
_SECTION_LABEL = "The section, from the left end"


@dataclass(frozen=True)
class Request:
    effect: str | None = None
    section: float | None = None
    joint: str | None = None
    member: str | None = None
    side: str | None = None
    chord: Sequence[str] | None = None
    train: Train | None = None
    is_standard: bool = False  # the train is a named vehicle, with its own axles
    dead: float | None = None
    live: float | None = None


def work(model: Model, request: Request) -> Working:
    _check_applies(model, request)
    deck = _deck(model, request)
    live = LiveModel(deck.model, None, "Influence line")
    draft = live.draft
    # The model's own loads play no part, so neither do the units or warnings of their solution.
    draft.units, draft.warnings = UnitLabels.of(model), list(model.warnings)
    effect = None if request.effect is None else effect_from(request.effect)
    effect, at = named_place(deck, effect, request.section, request.joint, request.member)
    _record(draft, request)
    train = live_train(draft, request.train, request.is_standard) if request.train else None
    sheet = Sheet(live, deck, train, _pattern(draft, request))
    if at is None and train and sheet.beam and effect in ("moment", "shear"):
        _work_worst_section(live, deck, sheet, effect, train)
    else:
        at = usual_place(deck, effect) if at is None else at
        subjects = subjects_at(deck, effect, at, side_from(request.side))
        section = _section(live, deck, subjects[0], at)
        if subjects[0].cut and sheet.beam:
            draft.answer("section", _SECTION_LABEL, section, LENGTH)
        sheet.work(subjects, section)
    draft.answers = dict(sorted(draft.answers.items(), key=lambda item: not _is_headline(item[0])))
    return conclude(live, list(sheet.findings.values()))


def _is_headline(name: str) -> bool:
    """These come first, since a report's summary has room for only a few answers."""
    return "." not in name or name.startswith(("envelope.", "pattern."))


def _check_applies(model: Model, request: Request) -> None:
    if not (model.is_beam or model.is_truss):
        raise NotApplicable(
            "Influence lines are worked for level beams and pin-jointed trusses. For a frame, put the load "
            "in one place and use force-method."
        )
    most = MOST_BEAM_MEMBERS if model.is_beam else MOST_BARS
    if len(model.members) > most:
        raise NotApplicable(
            f"The model has {len(model.members):,} members, and a working takes at most {most}. The IL_ and "
            "MOVING_ worksheet functions give the results without the working."
        )
    if model.is_beam and request.chord:
        raise InputError("chord: on a beam the load travels from end to end. Leave the chord out.")
    if model.is_truss and (request.dead or request.live):
        raise InputError(
            "dead, live: a pattern load is for the spans of a beam. On a truss, give a lane load."
        )


def _deck(model: Model, request: Request) -> Deck:
    deck = Deck(model, request.chord)
    bears_directly = model.is_truss and model.nodes.held[deck.nodes, 1].all()
    return Deck(model, "upper") if bears_directly and request == Request() else deck


def _record(draft: Draft, request: Request) -> None:
    for name in ("effect", "joint", "member", "side", "chord"):
        if choice := getattr(request, name):
            draft.record_choice(name, [choice] if isinstance(choice, str) else choice)
    if request.section is not None and request.joint is not None:
        draft.warn([f"The influence line is at the section given, not at joint {request.joint}."])


def _pattern(draft: Draft, request: Request) -> tuple[Num, Num] | None:
    if not (request.dead or request.live):
        return None
    (dead,), (live,) = (draft.option(name, [getattr(request, name) or 0.0]) for name in ("dead", "live"))
    if not draft.holds(live >= 0):
        raise InputError("live: it is negative. Give a downward load per length.")
    return dead, live


def _section(live: LiveModel, deck: Deck, subject: Subject, at: float | str) -> Num:
    """The section's distance from the left end. A section that is named follows its joint."""
    if isinstance(at, str):
        if subject.member is not None:
            return 0.0
        return constant(live.node(at).x - live.nodes[deck.nodes[0]].x)
    if subject.cut is not None and deck.model.is_beam:
        return live.draft.option("section", [at])[0]
    live.draft.record_choice("section", [at])
    if subject.node is not None:
        live.draft.holds(size(live.nodes[subject.node].x - live.nodes[deck.nodes[0]].x - at) <= deck.near)
    return at


def _work_worst_section(live: LiveModel, deck: Deck, sheet: Sheet, effect: str, train: LiveTrain) -> None:
    draft, influence = live.draft, Influence(deck.model)
    found = influence.absolute(train.figures, effect)
    peak = found.maximum if effect == "moment" and found.maximum.value > 0 else found.largest
    sense = "maximum" if peak is found.maximum else "minimum"
    beam, by_rule = sheet.beam, None
    if beam and beam.is_simple_span and effect == "moment" and rule_applies(train):
        by_rule, section = centre_line_rule(draft, train, beam.x[-1], *directions_from(peak.direction))
    else:
        section = constant(peak.section or 0.0)
        step = draft.step("The worst section")
        found_here = (
            f"An exact search of every section and every position of the train finds the absolute {sense} "
            f"{effect} here."
        )
        withdrawn = (
            "An input has been edited. The working below is still for this section, but another may now be "
            "worse. Write the report afresh to search again."
        )
        step.note(choose(EDITED, withdrawn, found_here))
        step.line("Section, x", section, LENGTH)
    draft.answer("section", _SECTION_LABEL, section, LENGTH)
    subjects = subjects_at(deck, effect, value_of(section), None)
    sheet.work([each for each in subjects if len(subjects) == 1 or each.exact[0].side == peak.side], section)
    at_section = sheet.findings[sense].number
    if by_rule is None:
        label = f"The section has the absolute {sense} {effect}"
        is_worst = size(at_section - peak.value) <= 1e-6 * sheet.findings[sense].scale
        verdict = draft.verdict(label, is_worst, stored=True)
        draft.checks_step.table("", "").add(label, verdict)
    else:
        gap = at_section - by_rule * (1 + train.impact)
        draft.check("The trials confirm the centre-line rule", gap, 1e-7 * at_section, MOMENT)
    show_envelopes(draft, deck, influence, train.figures, value_of(section), {effect: found})
