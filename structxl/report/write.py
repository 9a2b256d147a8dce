"""A model in, a finished report out."""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from structxl.errors import InputError, ModelWarning
from structxl.model.model import Model
from structxl.model.read import read_model
from structxl.report.calc_book import report_book
from structxl.report.calculation import calculate
from structxl.report.options import choices_for
from structxl.report.outputs import Destinations, is_folder, write_whole
from structxl.report.pdf import find_libreoffice, to_pdf

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Request:
    """What the user asked of every report in a run."""

    options: Mapping[str, object] = field(default_factory=dict)
    office: str | None = None
    logo: PathLike | None = None


@dataclass(frozen=True)
class Outcome:
    """What a written report says, in brief."""

    title: str
    methods: list[str]
    notes: list[str]
    warnings: list[str]
    failed_checks: list[str]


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
    given = {"office": request.office, "logo": request.logo and str(Path(request.logo).absolute())}
    title_block = {**model.title_block, **{name: str(text) for name, text in given.items() if text}}
    model = replace(model, title_block=title_block)
    calculation = calculate(model, choices_for(model, request.options))
    content = report_book(calculation).to_bytes()
    write_whole(path, to_pdf([content])[0] if is_pdf else content)
    return Outcome(
        model.title, calculation.methods, calculation.notes, calculation.warnings, calculation.failed_checks
    )
