"""Everything that a report says, before any of it is laid out: which cases, and by which methods."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

from structxl.analysis.influence.train import Train
from structxl.analysis.influence.vehicles import train_from
from structxl.analysis.results import Results
from structxl.analysis.solve import analyse
from structxl.errors import InputError, NotApplicable, name_list
from structxl.methods.registry import method_named
from structxl.methods.statics.scope import is_pin_jointed
from structxl.model.model import NO_CASE, Model
from structxl.report.figures.case import CaseFigures
from structxl.report.figures.following import case_figures, charted_figures
from structxl.report.figures.governing import Governing, governing_results
from structxl.report.options import Choices, method_options
from structxl.working import Working

# Past these, nobody would read a working that they had not asked for.
MOST_FRAME_MEMBERS, MOST_TRUSS_MEMBERS, MOST_MEMBER_CASES = 40, 80, 800

MOVING_LOADS = "influence-line"
# Where several methods take an option, the first of these that does is the one that it calls for.
_CALLED_FOR = ("virtual-work", "moment-distribution", MOVING_LOADS, "deflection-limit")


@dataclass(eq=False)
class Calculation:
    model: Model
    choices: Choices
    # What is designed for: the chosen case, each combination, or all the loads. Empty if unstable.
    results: list[Results] = field(default_factory=list)
    # Each load case alone, where no combination says how they act together.
    separate_cases: list[Results] = field(default_factory=list)
    workings: list[Working] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    instability: str = ""
    # Of `results` and `separate_cases`. A model with no loads, as for a moving load, has none worth giving.
    figures: list[CaseFigures] = field(default_factory=list)
    separate_figures: list[CaseFigures] = field(default_factory=list)

    @cached_property
    def train(self) -> Train | None:
        options = self.choices.taken_by(MOVING_LOADS) if MOVING_LOADS in self.methods else {}
        given = {each.name: options[each.name] for each in fields(Train) if each.name in options}
        vehicle = options.get("vehicle")
        return train_from(vehicle, self.model, **given) if vehicle or given else None

    @cached_property
    def governing(self) -> list[Governing]:
        return governing_results(self.figures) if self.figures else []

    @property
    def warnings(self) -> list[str]:
        sources: list[Model | Results | Working] = [
            self.model,
            *self.results,
            *self.separate_cases,
            *self.workings,
        ]
        messages = [self.instability, *(message for source in sources for message in source.warnings)]
        return list(dict.fromkeys(filter(None, messages)))

    @property
    def failed_checks(self) -> list[str]:
        return [
            f"{working.title}: {check}"
            for working in self.workings
            for check, passes in working.checks.items()
            if not passes
        ]


def calculate(model: Model, choices: Choices) -> Calculation:
    calculation = Calculation(model, choices)
    named = list(dict.fromkeys(choices.values.get("method", ())))
    if "case" in choices.values:
        cases = [model.case_name(choices.values["case"])]
    else:
        cases = [*model.combinations] or [None]
    try:
        calculation.results = [analyse(model, case) for case in cases]
    except InputError as error:
        if named != ["classification"]:
            raise
        calculation.instability = f"There are no results. {error}"
    if calculation.results and cases == [None] and len(model.cases) > 1:
        _add_separate_cases(calculation)
    if named:
        _refuse_unused_options(choices, named)
        for method in named:
            _work(calculation, method, cases)
    else:
        _choose_and_work(calculation, cases)
    if len(model.loads):
        _add_figures(calculation)
    return calculation


def _add_figures(calculation: Calculation) -> None:
    count, workings = len(calculation.model.members), calculation.workings
    cases = len(calculation.results) + len(calculation.separate_cases)
    is_small = count <= MOST_FRAME_MEMBERS and count * cases <= MOST_MEMBER_CASES
    figures_of = charted_figures if workings and is_small else case_figures
    calculation.figures = [figures_of(results, workings) for results in calculation.results]
    calculation.separate_figures = [figures_of(results, ()) for results in calculation.separate_cases]


def _add_separate_cases(calculation: Calculation) -> None:
    model = calculation.model
    calculation.notes.append(
        f"The model has no combinations, so {name_list(model.cases)} act together, each at a factor of 1."
    )
    if not (model.loads.case == NO_CASE).any():
        try:
            calculation.separate_cases = [analyse(model, case) for case in model.cases]
        except InputError as error:
            calculation.notes.append(f"The load cases are not given separately. {error}")


def _refuse_unused_options(choices: Choices, methods: Sequence[str]) -> None:
    for name in _unused_options(choices, methods):
        if name in choices.given:
            option = method_options()[name]
            raise InputError(
                f"{option.flag} is not an option of {name_list(methods)}. Leave it out, or add "
                f"{' or '.join(f'--method {method}' for method in option.methods)}."
            )


def _unused_options(choices: Choices, methods: Sequence[str]) -> list[str]:
    options = method_options()
    return [
        name
        for name, value in choices.values.items()
        if name in options and value is not False and not set(options[name].methods).intersection(methods)
    ]


def _work(calculation: Calculation, method: str, cases: Sequence[str | None]) -> None:
    """For every case or for none."""
    workings = []
    for case in cases:
        try:
            workings.append(
                method_named(method)(calculation.model, case, **calculation.choices.taken_by(method))
            )
        except NotApplicable as error:
            where = f" to {case}" if workings else ""
            raise NotApplicable(f"{method} does not apply{where}. {error}") from None
        if workings[-1].case is None:  # the same whatever the loads
            break
    calculation.workings += workings
    calculation.methods.append(method)


def _choose_and_work(calculation: Calculation, cases: Sequence[str | None]) -> None:
    model, choices = calculation.model, calculation.choices
    count = len(model.members)
    most = MOST_TRUSS_MEMBERS if model.is_truss else MOST_FRAME_MEMBERS
    reasons = []
    if count > most or count * len(cases) > MOST_MEMBER_CASES:
        each = f" in each of {len(cases)} combinations" if count <= most else ""
        reasons.append(
            f"The model is too large for hand working ({count:,} members{each}). To ask for one all the "
            "same, name it with --method."
        )
    elif len(model.loads) or not _unused_options(choices, ()):
        for candidates in _fitting_methods(model):
            refusals = []
            for method in sorted(candidates, key=lambda each: -len(choices.taken_by(each))):
                try:
                    _work(calculation, method, cases)
                    break
                except NotApplicable as error:
                    refusals.append(str(error))
            else:
                reasons.append(refusals[0])
    while unused := _unused_options(choices, calculation.methods):
        takers = method_options()[unused[0]].methods
        _work(calculation, next((method for method in _CALLED_FOR if method in takers), takers[0]), cases)
    if reasons:
        lead = (
            [] if calculation.workings else ["This report gives the results alone, by the stiffness method."]
        )
        calculation.notes.append(" ".join([*lead, *reasons]))


def _fitting_methods(model: Model) -> list[tuple[str, ...]]:
    """For each part of the calculation, the methods to try in turn."""
    if redundants(model) > 0:
        if is_pin_jointed(model):
            return [("force-method",)]
        return [("moment-distribution", "slope-deflection", "force-method")]
    if is_pin_jointed(model):
        return [("joints", "reactions"), ("virtual-work",)]
    # The methods for deflection begin by finding the reactions.
    return [("double-integration",) * model.is_beam + ("virtual-work", "reactions", "moment-distribution")]


def redundants(model: Model) -> int:
    """Of a stable structure: unknown forces less equations. A beam's axial forces are left out of both."""
    nodes, members = model.nodes, model.members
    restraints = nodes.held.astype(int) + (nodes.springs > 0)
    moments = int((~members.hinged).sum()) + int((restraints[:, 2] - 1)[model.rigidly_joined].sum())
    if model.is_beam and not nodes.is_skewed:
        return moments + int(restraints[:, 1].sum()) - len(nodes)
    return moments + len(members) + int(restraints[:, :2].sum()) - 2 * len(nodes)
