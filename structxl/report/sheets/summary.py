"""The first page: what the structure is, what governs, and whether the checks pass."""

import operator
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from structxl.analysis.results import END_FORCE_KEYS
from structxl.errors import name_list
from structxl.report.calculation import MOVING_LOADS, Calculation, redundants
from structxl.report.drawings import picture, train_picture
from structxl.report.figures.case import CaseFigures, unit_of
from structxl.report.figures.governing import SHARE_OF_SPAN, extreme_reactions
from structxl.report.figures.quoting import as_span_over, in_customary_unit, place_of
from structxl.report.layout.notices import LIVE_CHECKS_PASS, current
from structxl.report.layout.steps_sheet import PICTURE_WIDTH, Illustration
from structxl.report.sheets.results import reaction_keys, reactions_at, supports_of
from structxl.working import Working
from structxl.working.content import Note, RowStyle, Step, Table
from structxl.working.draft import FAILS, NOT_COMPARED, REGENERATE
from structxl.working.expressions import (
    STALE,
    Expr,
    Num,
    Text,
    call,
    choose,
    constant,
    total,
    value_of,
)
from structxl.working.quantities import decimals_for
from structxl.working.working import OK, Verdict

_IGNORE_AXIAL_STRAIN = {"moment-distribution", "slope-deflection"}
_COMBINATION, _QUOTED = "Combination", "That is"
_FIXED_LOADS_ALONE = "Of the fixed loads alone. Moving and patterned loads are under Influence line, below."
# In inches. A tall structure of more members than a portal needs more height for its labels.
_SKETCH_HEIGHT, _TALL_SKETCH_HEIGHT, _PORTAL_MEMBERS = 3.0, 5.0, 5
# More rows than these belong on the later sheets.
_MOST_REACTIONS, _MOST_ANSWERS, _MOST_CHECKS = 24, 8, 6


def summary_steps(
    calculation: Calculation,
    checks: Mapping[str, Sequence[Verdict]],
) -> tuple[list[Step], list[Text]]:
    """`checks` are by sheet. Also returns the verdicts that it shows."""
    opening = Step("")
    for text in (_description(calculation), *calculation.notes):
        opening.note(text)
    steps = [opening, _sketches(calculation)]
    if calculation.figures:
        steps += [_governing(calculation), _reactions(calculation.figures)]
    if MOVING_LOADS in calculation.methods:
        for step in steps[2:]:
            step.items.insert(0, Note(_FIXED_LOADS_ALONE))
    steps += filter(None, map(_answers, calculation.workings))
    for step in steps:
        _drop_idle_columns(step, has_cases=bool(calculation.model.cases))
    step, verdicts = _checks(checks)
    return [*steps, step] if verdicts else steps, verdicts


def _sketches(calculation: Calculation) -> Step:
    model, train = calculation.model, calculation.train
    case = calculation.choices.values.get("case")
    is_tall = len(model.members) > _PORTAL_MEMBERS and np.ptp(model.nodes.y) > np.ptp(model.nodes.x) / 2
    height = _TALL_SKETCH_HEIGHT if is_tall else _SKETCH_HEIGHT
    pictures = [picture(model, case=case, width=PICTURE_WIDTH, height=height)]
    if train and (train.axles or train.distributed):
        pictures.append(train_picture(model, train, width=PICTURE_WIDTH))
    return Illustration("", pictures=pictures)


def _drop_idle_columns(step: Step, *, has_cases: bool) -> None:
    """With only one loading, its name would be on every row. In the usual units, nothing is quoted."""
    for table in (item for item in step.items if isinstance(item, Table)):
        kept = [
            (has_cases or heading != _COMBINATION)
            and (heading != _QUOTED or any(row.cells[k] is not None for row in table.rows))
            for k, (heading, _) in enumerate(table.columns)
        ]
        table.columns = tuple(compress(table.columns, kept))
        table.rows = [replace(row, cells=tuple(compress(row.cells, kept))) for row in table.rows]


def _description(calculation: Calculation) -> str:
    model = calculation.model
    kind = "beam" if model.is_beam else "plane truss" if model.is_truss else "plane frame"
    count = len(model.members)
    text = f"A {kind} of {count:,} member{'s' * (count > 1)} and {len(model.nodes):,} nodes"
    if not calculation.instability:
        degree = redundants(model)
        text += f", statically indeterminate to degree {degree:,}" if degree else ", statically determinate"
        text += " in bending" * (model.is_beam and not model.nodes.is_skewed)
    text += f". Units are {model.units.force} and {model.units.length}"
    text += "." if model.units.stated else " (assumed)."
    if titles := dict.fromkeys(_method_of(working) for working in calculation.workings):
        sheets = "sheets" if len(calculation.workings) > 1 else "sheet"
        text += f" The hand working is on the {sheets} headed {name_list(titles)}."
    is_stretched = not (model.members.is_truss | model.members.is_rigid).all()
    if is_stretched and not model.is_beam and _IGNORE_AXIAL_STRAIN.intersection(calculation.methods):
        text += " The results include axial strain, which the hand working ignores."
    if not len(model.loads) and MOVING_LOADS not in calculation.methods:
        text += " It has no loads, so there are no results to give."
    if len(calculation.results) > 1:
        text += f" The combinations are {name_list(each.case or '' for each in calculation.results)}."
    return text


def _method_of(working: Working) -> str:
    return working.title.removesuffix(f": {working.case}")


def _governing(calculation: Calculation) -> Step:
    step, units = Step("Governing results"), calculation.figures[0].units
    table = step.table("Greatest", "Value", _QUOTED, "Where", _COMBINATION)
    decimals = max((decimals_for(float(calculation.model.members.length.max())) or 0) - 1, 0)
    for label, kind, unit, worst, occurs in calculation.governing:
        is_live = isinstance(worst.value, Expr)
        if not is_live and not value_of(occurs):
            continue
        if kind == SHARE_OF_SPAN:
            quoted: Text | None = as_span_over(worst.value)
        else:
            quoted = in_customary_unit(worst.value, units.label(unit))
        cells = (
            choose(occurs, worst.value, 0.0),
            None if quoted is None else choose(occurs, quoted, ""),
            choose(occurs, place_of(worst, decimals, units.length), "none"),
            choose(occurs, worst.case, ""),
        )
        shown = (None if cell is None else current(cell, is_live=is_live) for cell in cells)
        table.add(label, *shown, unit=unit)
    return step


def _reactions(cases: Sequence[CaseFigures]) -> Step:
    step = Step("Reactions")
    model = cases[0].results.model
    supports, keys = supports_of(model), reaction_keys(model)
    if len(supports) * len(cases) > _MOST_REACTIONS:
        sheet = "Results" if len(cases) == 1 else "Envelope"
        step.note(f"The greatest and least at any support. The {sheet} sheet gives every support's.")
        table = step.table("Reaction", "Value", "Support", _COMBINATION)
        for key in keys:
            for word, worst in extreme_reactions(cases, key):
                table.add(
                    f"{word} {key}", *map(current, (worst.value, worst.name, worst.case)), unit=unit_of(key)
                )
        return step
    table = step.table("Support", *((key, unit_of(key)) for key in keys), _COMBINATION)
    for case in cases:
        for row in supports:
            style: RowStyle = "rule" if row == supports[-1] else "plain"
            table.add(model.nodes.name[row], *reactions_at(case, row, keys, current), case.title, style=style)
    return step


def _answers(working: Working) -> Step | None:
    """Those that the tables of results do not give already."""
    answers = [
        answer
        for answer in working.answers
        if not answer.name.startswith(("reactions.", "displacements.", "redundants."))
        and not answer.name.endswith(END_FORCE_KEYS)
    ][:_MOST_ANSWERS]
    if not answers:
        return None
    step = Step(working.title)
    for answer in answers:
        step.line(answer.label, current(constant(answer.number)), answer.unit)
    return step


def _checks(checks: Mapping[str, Sequence[Verdict]]) -> tuple[Step, list[Text]]:
    step = Step("Checks")
    table = step.table("Sheet", "Check", "Verdict")
    is_brief = sum(map(len, checks.values())) > _MOST_CHECKS
    shown = []
    for title, verdicts in checks.items():
        if is_brief and len(verdicts) > 1:
            failures = [verdict for verdict in verdicts if value_of(verdict.text) != OK]
            verdicts = [Verdict(f"All {len(verdicts)} checks", _overall(verdicts)), *failures]
        for position, verdict in enumerate(verdicts):
            table.add(None if position else title, verdict.label, verdict.text)
            shown.append(verdict.text)
    return step, shown


def _overall(verdicts: Sequence[Verdict]) -> Text:
    """A failure if there is one; else, after an edit, that the live checks pass."""

    def count(text: str) -> Num:
        return total(choose(call("EXACT", operator.eq, verdict.text, text), 1.0, 0.0) for verdict in verdicts)

    passed, withdrawn = count(OK), count(NOT_COMPARED)
    outcome = choose(passed + withdrawn < len(verdicts), FAILS, choose(withdrawn > 0, LIVE_CHECKS_PASS, OK))
    return choose(STALE, REGENERATE, outcome)
