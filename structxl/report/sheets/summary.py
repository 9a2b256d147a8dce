"""The first page: what the structure is, what governs, and whether the checks pass."""

import operator
from collections.abc import Mapping, Sequence
from dataclasses import replace

from structxl.analysis.results import END_FORCE_KEYS
from structxl.errors import name_list
from structxl.model.model import Model
from structxl.report.calculation import Calculation, redundants
from structxl.report.drawings import picture
from structxl.report.figures.case import CaseFigures, unit_of
from structxl.report.figures.governing import Governing, extreme_reactions
from structxl.report.layout.notices import LIVE_CHECKS_PASS, current
from structxl.report.layout.steps_sheet import PICTURE_WIDTH, Illustration
from structxl.report.sheets.results import reaction_keys, reactions_at, supports_of
from structxl.working import Working
from structxl.working.content import RowStyle, Step, Table
from structxl.working.draft import FAILS, NOT_COMPARED, REGENERATE
from structxl.working.expressions import (
    STALE,
    Expr,
    Num,
    Text,
    call,
    choose,
    constant,
    figure,
    phrase,
    total,
    value_of,
)
from structxl.working.quantities import decimals_for
from structxl.working.working import OK, Verdict

_IGNORE_AXIAL_STRAIN = {"moment-distribution", "slope-deflection"}
_COMBINATION = "Combination"
_SKETCH_HEIGHT = 3.0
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
    case = calculation.choices.values.get("case")
    sketch = picture(calculation.model, case=case, width=PICTURE_WIDTH, height=_SKETCH_HEIGHT)
    steps = [opening, Illustration("", pictures=[sketch])]
    if calculation.figures:
        steps += [
            _governing(calculation.governing, calculation.model),
            _reactions(calculation.figures),
        ]
    steps += filter(None, map(_answers, calculation.workings))
    if not calculation.model.cases:
        for step in steps:
            _drop_combinations(step)
    step, verdicts = _checks(checks)
    return [*steps, step] if verdicts else steps, verdicts


def _drop_combinations(step: Step) -> None:
    """With only one loading, the last column would say the same on every row."""
    for table in step.items:
        if isinstance(table, Table) and table.columns[-1].heading == _COMBINATION:
            table.columns = table.columns[:-1]
            table.rows = [replace(row, cells=row.cells[:-1]) for row in table.rows]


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
        text += f" Worked by hand: {'; '.join(titles)}."
    is_stretched = not (model.members.is_truss | model.members.is_rigid).all()
    if is_stretched and not model.is_beam and _IGNORE_AXIAL_STRAIN.intersection(calculation.methods):
        text += " The results include axial strain, which the hand working ignores."
    if len(calculation.results) > 1:
        text += f" The combinations are {name_list(each.case or '' for each in calculation.results)}."
    return text


def _method_of(working: Working) -> str:
    return working.title.removesuffix(f": {working.case}")


def _governing(results: Sequence[Governing], model: Model) -> Step:
    step = Step("Governing results")
    table = step.table("Greatest", "Value", "Where", _COMBINATION)
    decimals = max((decimals_for(float(model.members.length.max())) or 0) - 1, 0)
    for label, _, unit, worst, occurs in results:
        is_live = isinstance(worst.value, Expr)
        if not is_live and not occurs:
            continue
        where = worst.name
        if worst.place is not None:
            where = phrase(
                where, ", ", figure(worst.place, decimals), f" {model.units.length} from its start"
            )
        cells = (
            choose(occurs, worst.value, 0.0),
            choose(occurs, where, "none"),
            choose(occurs, worst.case, ""),
        )
        table.add(label, *(current(cell, is_live=is_live) for cell in cells), unit=unit)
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
