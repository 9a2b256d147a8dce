"""`structxl report`: calc sheets for one model or for many."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from structxl.cli import BAD_INPUT
from structxl.errors import InputError
from structxl.methods.registry import METHODS
from structxl.model.read import read_model
from structxl.report.options import PAPERS, Option, method_options
from structxl.report.outputs import is_folder, write_whole
from structxl.report.pdf import find_libreoffice, to_pdf

if TYPE_CHECKING:
    from structxl.report.batch import Job
    from structxl.report.write import Request

_PLACEHOLDERS = {int: "N", float: "NUMBER", str: "TEXT"}


@click.command()
@click.argument("models", nargs=-1, required=True, metavar="MODEL...")
@click.option("-o", "--output", metavar="OUT", help="An .xlsx or .pdf file, or a folder.")
@click.option("--method", multiple=True, metavar="NAME", help=f"May be repeated: {', '.join(METHODS)}.")
@click.option("--case", metavar="NAME", help="One load case or combination, not every combination.")
@click.option("--pdf", is_flag=True, help="Also write a PDF beside each workbook. Needs LibreOffice.")
@click.option("--paper", metavar="SIZE", help=f"{' or '.join(PAPERS)}.")
@click.option("--office", metavar="NAME", help="The office's name, for the title block.")
@click.option("--logo", metavar="FILE", help="A PNG or JPEG picture, for the title block.")
def report(
    models: tuple[str, ...],
    output: str | None,
    pdf: bool,
    office: str | None,
    logo: str | None,
    **options: Any,
) -> None:
    """Write calc sheets: the inputs, the hand working in live formulas, the results and the checks.

    MODEL is an .xlsx, .json or .toml file, a folder of CSV tables, or a folder of models. Without -o, each
    report is written beside its model as NAME-calc.xlsx. Several models also get an index workbook.
    """
    # Imported here and below, as listing the commands loads this module.
    from structxl.report.batch import models_among
    from structxl.report.write import Request

    if pdf:
        find_libreoffice()
    given = [Path(model) for model in models]
    sources = models_among(given)
    request = Request(options, office, logo)
    if len(sources) == 1 and (sources == given or output and not is_folder(output)):
        _report_one(sources[0], output, request, pdf)
    else:
        _report_many(sources, output, request, pdf)


def _report_one(source: Path, output: str | None, request: "Request", with_pdf: bool) -> None:
    from structxl.report.write import destination, write_one

    path = destination(source, output, with_pdf=with_pdf)
    outcome = write_one(read_model(source), source, path, request)
    for message in [*outcome.notes, *outcome.concerns]:
        click.echo(message, err=True)
    click.echo(f"Wrote {path}" + f" ({', '.join(outcome.methods)})" * bool(outcome.methods))
    if with_pdf and path.suffix.lower() != ".pdf":
        write_whole(path.with_suffix(".pdf"), to_pdf([path.read_bytes()])[0])
        click.echo(f"Wrote {path.with_suffix('.pdf')}")


def _report_many(sources: list[Path], output: str | None, request: "Request", with_pdf: bool) -> None:
    from tqdm import tqdm

    from structxl.report.batch import plan, run
    from structxl.report.sheets.index import index_book

    if output is not None and not is_folder(output):
        raise InputError(
            f"{len(sources)} models cannot share the one file {output}. Give a folder with -o, and add --pdf "
            "for PDFs."
        )
    letterhead = request.letterhead()
    planned, index = plan(sources, None if output is None else Path(output), with_pdf=with_pdf)
    finished = {}
    interval = 0.1 if sys.stderr.isatty() else 5
    for job in tqdm(run(planned, request), total=len(planned), unit="report", mininterval=interval):
        finished[job.source] = job
    jobs = [finished[job.source] for job in planned]
    if with_pdf:
        jobs = _with_pdfs(jobs)
    for job in jobs:
        for message in job.outcome.concerns if job.outcome else ():
            click.echo(f"{job.source}: {message}", err=True)
        if job.error:
            click.echo(f"Error: {job.source}: {job.error}", err=True)
    write_whole(index, index_book(jobs, index, letterhead).to_bytes())
    click.echo(f"Wrote {sum(job.outcome is not None for job in jobs)} of {len(jobs)} reports, and {index}")
    if any(job.error for job in jobs):
        raise click.exceptions.Exit(BAD_INPUT)


def _with_pdfs(jobs: "list[Job]") -> "list[Job]":
    """In one run of LibreOffice, which is slow to start."""
    written = [job for job in jobs if job.outcome]
    errors = {}
    for job, content in zip(written, to_pdf([job.report.read_bytes() for job in written]), strict=True):
        try:
            write_whole(job.report.with_suffix(".pdf"), content)
        except InputError as error:
            errors[job.source] = str(error)
    return [replace(job, error=errors.get(job.source, job.error)) for job in jobs]


def _flag(option: Option) -> click.Option:
    text = f"{option.help.rstrip('.')} [{', '.join(option.methods)}]."
    if option.kind is bool:
        return click.Option([f"{option.flag}/--no-{option.flag[2:]}"], default=None, help=text)
    placeholder = _PLACEHOLDERS[option.kind] + ",..." * option.is_list
    return click.Option([option.flag], multiple=option.is_list, metavar=placeholder, help=text)


report.params += map(_flag, method_options().values())
