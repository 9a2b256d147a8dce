"""A model in, a finished report out."""

import gc
import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from structxl.errors import InputError, ModelWarning
from structxl.model.model import Model
from structxl.model.read import read_model
from structxl.report.calc_book import report_book
from structxl.report.calculation import Calculation, calculate
from structxl.report.figures.case import ALL_LOADS
from structxl.report.layout.title_block import Letterhead, Logo
from structxl.report.options import PAPERS, choices_for, paper_name
from structxl.report.outputs import Destinations, is_folder, mark_origin, name_of, write_whole
from structxl.report.pdf import find_libreoffice, to_pdf
from structxl.working.expressions import value_of
from structxl.working.quantities import decimals_for, format_number

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Request:
    """What the user asked of every report in a run."""

    options: Mapping[str, object] = field(default_factory=dict)
    office: str | None = None
    logo: PathLike | None = None

    def letterhead(self) -> Letterhead:
        """For a sheet that belongs to no one model."""
        paper = paper_name(str(self.options.get("paper") or PAPERS[0]))
        return Letterhead(
            {"office": self.office or ""}, paper, Logo.read(Path(self.logo)) if self.logo else None
        )


class Peak(NamedTuple):
    kind: str
    value: float
    unit: str
    where: str


@dataclass(frozen=True)
class Outcome:
    """What a written report says, in brief."""

    title: str
    methods: list[str]
    notes: list[str]
    warnings: list[str]
    failed_checks: list[str]
    governing: list[Peak]
    moving_loads: list[str]

    @property
    def concerns(self) -> list[str]:
        failures = (f"Check failed: {check}." for check in self.failed_checks)
        return [*(f"Warning: {warning}" for warning in self.warnings), *failures]


def write_report(
    model: Model | PathLike,
    output: PathLike | None = None,
    *,
    methods: str | Sequence[str] | None = None,
    case: str | None = None,
    paper: str | None = None,
    office: str | None = None,
    logo: PathLike | None = None,
    **options: Any,
) -> Path:
    """Write the calc sheets of a model, or of the model in a file, as .xlsx or .pdf. Returns where.

    `output` is a file or a folder; for a model in a file it may be left out. `options` are the methods'
    keywords. Each warning and failed check in the report is also issued as a `ModelWarning`.
    """
    source = Path(model) if isinstance(model, str | os.PathLike) else None
    request = Request({"method": methods, "case": case, "paper": paper, **options}, office, logo)
    path = destination(source, output)
    outcome = write_one(model if isinstance(model, Model) else read_model(model), source, path, request)
    for message in [*outcome.warnings, *(f"Check failed: {check}" for check in outcome.failed_checks)]:
        warnings.warn(message, ModelWarning, stacklevel=2)
    return path


def destination(source: Path | None, output: PathLike | None, *, with_pdf: bool = False) -> Path:
    destinations = Destinations([source] if source else [])
    if output is not None and not is_folder(output):
        return destinations.named(Path(output))
    if source is None:
        raise InputError("This model is not from a file, so name the report's file, such as calc.xlsx.")
    return destinations.for_model(source, None if output is None else Path(output), with_pdf=with_pdf)


def write_one(model: Model, source: Path | None, path: Path, request: Request) -> Outcome:
    is_pdf = path.suffix.lower() == ".pdf"
    if is_pdf:
        find_libreoffice()
    model, logo = _with_office(model, request)
    with _no_garbage_collection():
        calculation = calculate(model, choices_for(model, request.options))
        book = report_book(calculation, logo)
        mark_origin(book.workbook.properties, name_of(source) if source else "")
        content = book.to_bytes()
    write_whole(path, to_pdf([content])[0] if is_pdf else content)
    return Outcome(
        model.title,
        calculation.methods,
        calculation.notes,
        calculation.warnings,
        calculation.failed_checks,
        _peaks(calculation),
        list(_moving_loads(calculation)),
    )


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """A large report is a great many objects, all in use. Searching them would take a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _with_office(model: Model, request: Request) -> tuple[Model, Logo | None]:
    """A logo that only the model names may be on someone else's disk, so its loss is just a warning."""
    given = {"office": request.office, "logo": request.logo and Path(request.logo).absolute()}
    title_block = {**model.title_block, **{name: str(text) for name, text in given.items() if text}}
    model = replace(model, title_block=title_block)
    try:
        return model, Logo.read(Path(title_block["logo"])) if "logo" in title_block else None
    except InputError as error:
        if request.logo:
            raise
        return replace(model, warnings=(*model.warnings, str(error))), None


def _peaks(calculation: Calculation) -> list[Peak]:
    found = []
    for each in calculation.governing:
        if value_of(each.occurs):
            value, name, _, case, *_ = map(value_of, each.worst)
            where = name if case == ALL_LOADS else f"{name}, {case}"
            found.append(Peak(each.kind, value, calculation.figures[0].units.label(each.unit), where))
    return found


def _moving_loads(calculation: Calculation) -> Iterator[str]:
    for working in calculation.workings:
        for answer in working.answers:
            if answer.name in ("maximum", "minimum"):
                value = value_of(answer.number)
                figure = format_number(value, decimals_for(abs(value)))
                unit = working.units.label(answer.unit)
                yield f"{answer.label}, from the moving load alone: {figure} {unit}."
