"""The sheets of a calculation, put together."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from structxl.model.model import Model
from structxl.report.calculation import Calculation
from structxl.report.figures.case import CaseFigures
from structxl.report.layout import notices
from structxl.report.layout.steps_sheet import Contents, StepsSheet
from structxl.report.layout.title_block import Letterhead, Logo
from structxl.report.sheets.assumptions import assumptions_steps
from structxl.report.sheets.envelope import envelope_steps
from structxl.report.sheets.guard import write_guard
from structxl.report.sheets.inputs import write_inputs
from structxl.report.sheets.results import results_steps
from structxl.report.sheets.summary import summary_steps
from structxl.report.workbook.book import Book
from structxl.working import Working
from structxl.working.quantities import UnitLabels
from structxl.working.working import Links, Verdict

# A report with no working and more members than this holds plain numbers, struck out after an edit.
_MOST_WITHDRAWN = 500
# Members times cases. Beyond it the diagrams take far longer than they are worth.
_MOST_DRAWN = 6_000


def calc_book(
    model: Model,
    workings: Sequence[Working],
    letterhead: Letterhead | None = None,
    unseen: Sequence[Links] = (),
) -> Book:
    """The inputs, the workings that point at them, and the guard. `unseen` are of workings on no sheet."""
    letterhead = letterhead or Letterhead({**model.title_block, "title": model.title})
    book = Book()
    links = [*(working.links for working in workings), *unseen]
    inputs = write_inputs(book, letterhead, model, links)
    for working in workings:
        StepsSheet(book, letterhead, Contents.of(working))
    write_guard(book, inputs, links)
    return book


def report_book(calculation: Calculation, logo: Logo | None = None) -> Book:
    """The whole report. The summary is written last, as its cells point at the others."""
    choices, workings = calculation.choices, calculation.workings
    model = replace(calculation.model, options=choices.as_stored())
    letterhead = Letterhead(
        {**model.title_block, "title": model.title}, choices.values.get("paper", "A4"), logo
    )
    unseen = [case.unseen for case in (*calculation.figures, *calculation.separate_figures) if case.unseen]
    book = calc_book(model, workings, letterhead, unseen)
    checks: dict[str, Sequence[Verdict]] = {working.title: working.verdicts for working in workings}
    checks |= _write_results(book, letterhead, calculation)

    cases = calculation.figures
    units = cases[0].units if cases else UnitLabels.of(model)
    assumptions = Contents(
        "Assumptions and signs", assumptions_steps(calculation), units, _notice(calculation)
    )
    steps, verdicts = summary_steps(calculation, checks)
    summary = Contents(
        "Summary", steps, units, _notice(calculation), calculation.warnings, verdicts, scales=_scales(cases)
    )
    for contents, position in ((assumptions, 1), (summary, 0)):
        sheet = StepsSheet(book, letterhead, contents).sheet
        book.workbook.move_sheet(sheet, position - book.workbook.index(sheet))
    return book


def _write_results(book: Book, letterhead: Letterhead, calculation: Calculation) -> dict[str, list[Verdict]]:
    cases, notice = calculation.figures, _notice(calculation)
    every = [*cases, *calculation.separate_figures]
    count = len(calculation.model.members)
    shown = notices.current if calculation.workings or count <= _MOST_WITHDRAWN else _as_it_is
    checks = {}
    for case in every:
        book.formulas.set_aside(case.rows)
        steps, verdict = results_steps(case, shown, is_drawn=count * len(every) <= _MOST_DRAWN)
        title = "Results" if case.results.case is None and len(every) == 1 else f"Results: {case.title}"
        contents = Contents(title, steps, case.units, notice, verdicts=[verdict.text], scales=case.scales)
        StepsSheet(book, letterhead, contents)
        checks[title] = [verdict]
    if len(cases) > 1:
        contents = Contents(
            "Envelope", envelope_steps(cases, shown), cases[0].units, notice, scales=_scales(cases)
        )
        StepsSheet(book, letterhead, contents)
    return checks


def _notice(calculation: Calculation) -> Any:
    return notices.edited() if calculation.workings else notices.out_of_date()


def _scales(cases: Sequence[CaseFigures]) -> dict[str, float]:
    return {unit: max(case.scales[unit] for case in cases) for unit in (cases[0].scales if cases else ())}


def _as_it_is(figure: Any) -> Any:
    return figure
