"""`structxl install`, `uninstall` and `doctor`."""

import sys
from pathlib import Path

import click

from structxl.errors import InputError
from structxl_udfs.doctor import examine, examine_windows
from structxl_udfs.excel import installation as excel
from structxl_udfs.libreoffice import installation as libreoffice
from structxl_udfs.libreoffice import uno_path

_FOLDER = click.Path(file_okay=False, path_type=Path)
_host = click.argument("host", type=click.Choice(["excel", "libreoffice"], case_sensitive=False))
_folder = click.option("--folder", type=_FOLDER, help="Excel: the add-in's folder, if not XLSTART.")
_profile = click.option(
    "--profile", type=_FOLDER, help="LibreOffice: the user profile, if not the usual one."
)


@click.command()
@_host
@_folder
@_profile
def install(host: str, folder: Path | None, profile: Path | None) -> None:
    """Add the worksheet functions to Excel or LibreOffice, for this user. Close it first."""
    _refuse_other_hosts_option(host, folder, profile)
    if host == "excel":
        click.echo(f"Installed {excel.install(_excel_folder(folder))}.")
        for problem in examine_windows() if sys.platform == "win32" else ():
            click.echo(f"Warning: {problem.text} {problem.remedy}", err=True)
    else:
        libreoffice.install(profile)
        click.echo("Installed the extension.")
        try:
            uno_path.add_signpost(Path(sys.prefix))
        except OSError:
            click.echo(
                "Warning: start LibreOffice from the desktop, not from this environment's shell.", err=True
            )
    click.echo(f"Start {'Excel' if host == 'excel' else 'Calc'} afresh and type =FEM_UDL(10,5) in a cell.")


@click.command()
@_host
@_folder
@_profile
def uninstall(host: str, folder: Path | None, profile: Path | None) -> None:
    """Take the worksheet functions out of Excel or LibreOffice. Close it first."""
    _refuse_other_hosts_option(host, folder, profile)
    if host == "excel":
        removed = excel.uninstall(_excel_folder(folder))
    elif removed := libreoffice.uninstall(profile):
        uno_path.remove_signpost(Path(sys.prefix))
    click.echo("Removed." if removed else "It was not installed.")


@click.command()
@_folder
@_profile
def doctor(folder: Path | None, profile: Path | None) -> None:
    """Check the set-up, and say how to mend it. Exits with status 1 if there is a problem."""
    problems = 0
    for finding in examine(folder or excel.startup_folder(), profile):
        problems += bool(finding.remedy)
        click.echo(f"PROBLEM: {finding.text}\n    {finding.remedy}" if finding.remedy else finding.text)
    if problems:
        sys.exit(1)
    click.echo("No problems found.")


def _refuse_other_hosts_option(host: str, folder: Path | None, profile: Path | None) -> None:
    if profile if host == "excel" else folder:
        raise click.UsageError("--folder is for excel, and --profile is for libreoffice.")


def _excel_folder(folder: Path | None) -> Path:
    chosen = folder or excel.startup_folder()
    if chosen is None:
        raise InputError(
            "The worksheet functions need Excel for Windows. Here, use 'structxl install libreoffice', or "
            "the formula templates and 'structxl report', which need no add-in."
        )
    return chosen
