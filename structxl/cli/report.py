"""`structxl report`: calc sheets for one model or for many."""

from pathlib import Path
from typing import Any

import click

from structxl.methods.registry import METHODS
from structxl.model.read import read_model
from structxl.report.options import PAPERS, Option, method_options
from structxl.report.write import Request, destination, write_one

_PLACEHOLDERS = {int: "N", float: "NUMBER", str: "TEXT"}


@click.command()
@click.argument("models", nargs=-1, required=True, metavar="MODEL...")
@click.option("-o", "--output", metavar="OUT", help="An .xlsx or .pdf file, or a folder.")
@click.option("--method", multiple=True, metavar="NAME", help=f"May be repeated: {', '.join(METHODS)}.")
@click.option("--case", metavar="NAME", help="One load case or combination, not every combination.")
@click.option("--paper", metavar="SIZE", help=f"{' or '.join(PAPERS)}.")
@click.option("--office", metavar="NAME", help="The office's name, for the title block.")
@click.option("--logo", metavar="FILE", help="A PNG or JPEG picture, for the title block.")
def report(
    models: tuple[str, ...], output: str | None, office: str | None, logo: str | None, **options: Any
) -> None:
    """Write calc sheets: the inputs, the hand working in live formulas, the results and the checks."""
    for source in map(Path, models):
        path = destination(source, output)
        outcome = write_one(read_model(source), source, path, Request(options, office, logo))
        for message in [*outcome.notes, *outcome.warnings, *outcome.failed_checks]:
            click.echo(message, err=True)
        click.echo(f"Wrote {path}")


def _flag(option: Option) -> click.Option:
    text = f"{option.help.rstrip('.')} [{', '.join(option.methods)}]."
    if option.kind is bool:
        return click.Option([f"{option.flag}/--no-{option.flag[2:]}"], default=None, help=text)
    placeholder = _PLACEHOLDERS[option.kind] + ",..." * option.is_list
    return click.Option([option.flag], multiple=option.is_list, metavar=placeholder, help=text)


report.params += map(_flag, method_options().values())
