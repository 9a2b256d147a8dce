"""`structxl draw`: the structure and its diagrams as PNG or SVG files."""

import os
import re
from itertools import count
from pathlib import Path

import click

from structxl.errors import InputError
from structxl.model.read import read_model
from structxl.report.drawings import HEIGHT, KINDS, WIDTH
from structxl.report.outputs import is_folder, write_whole

_FORMATS = ("png", "svg")
# Written near the start of each file, so that a later run knows which it may replace.
_MAKER = "structxl draw"
_HEAD_BYTES = 2048


@click.command()
@click.argument("source", metavar="MODEL", type=click.Path(path_type=Path))
@click.option("-o", "--output", metavar="OUT", help="A .png or .svg file, or a folder.")
@click.option(
    "--kind",
    "kinds",
    multiple=True,
    type=click.Choice(KINDS, case_sensitive=False),
    help="May be repeated. Without it: the structure if OUT is a file, otherwise all that apply.",
)
@click.option(
    "--case", metavar="NAME", help="A load case or combination. Without it, all loads act at factor 1."
)
@click.option(
    "--format", "form", type=click.Choice(_FORMATS, case_sensitive=False), help="For a folder. Default: png."
)
@click.option("--compression-side", is_flag=True, help="Draw moments on the compression side.")
@click.option("--width", default=WIDTH, show_default=True, metavar="INCHES", help="As printed.")
@click.option("--height", default=HEIGHT, show_default=True, metavar="INCHES", help="The greatest.")
def draw(
    source: Path,
    output: str | None,
    kinds: tuple[str, ...],
    case: str | None,
    form: str | None,
    compression_side: bool,
    width: float,
    height: float,
) -> None:
    """Draw the structure, its shear, moment and axial force, and its deflected shape.

    MODEL is an .xlsx, .json or .toml file, or a folder of CSV tables.
    """
    # Imported here, as listing the commands loads this module.
    from structxl.report.drawings.page import compose
    from structxl.report.drawings.render import to_file

    named = None if output is None or is_folder(output) else Path(output)
    form = _format_of(named, form) if named else form or "png"
    model = read_model(source)
    case = model.case_name(case)
    if named:
        stem, usual = named.with_suffix(""), ["structure"]
    else:
        home = source.resolve() if source.is_dir() else source
        name = "-".join(filter(None, [home.name if home.is_dir() else home.stem, case and _for_file(case)]))
        stem = Path(output or home.parent) / name
        usual = [kind for kind in KINDS if not (model.is_truss and kind in ("shear", "moment"))]
    chosen = list(dict.fromkeys(kinds)) or usual

    warnings: tuple[str, ...] = ()
    for kind in chosen:
        page = compose(model, kind, case, not compression_side, width, height)
        path = named if named and len(chosen) == 1 else _free_path(f"{stem}-{kind}", form)
        write_whole(path, to_file(page, form, _MAKER))
        click.echo(f"Wrote {path}")
        warnings += page.warnings
    for warning in dict.fromkeys(warnings):
        click.echo(f"Warning: {warning}", err=True)


def _format_of(path: Path, asked: str | None) -> str:
    form = path.suffix[1:].lower()
    if form not in _FORMATS:
        raise InputError(f"Cannot write {path}: a drawing is a .png or an .svg file. Name it so.")
    if asked not in (None, form):
        raise InputError(f"Cannot write {path} as {asked}. Leave out --format, or change the file's name.")
    return form


def _for_file(name: str) -> str:
    return re.sub(r"[^\w.+-]+", "_", name)[:60]


def _free_path(stem: str, form: str) -> Path:
    """The first of stem, stem-2 and so on that is not a file of the user's own."""
    paths = (Path(f"{stem}{f'-{copy}' * (copy > 1)}.{form}") for copy in count(1))
    return next(path for path in paths if _may_replace(path))


def _may_replace(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return _MAKER.encode() in file.read(_HEAD_BYTES)
    except OSError:
        # If it is not there, writing it will either succeed or say why not.
        return not os.path.lexists(path)
