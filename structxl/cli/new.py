"""`structxl new`: a template workbook to start from."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from structxl.errors import InputError, name_list, suggestion
from structxl.report.outputs import Destinations, is_folder, write_whole

if TYPE_CHECKING:
    from structxl.templates.catalogue import Template


@click.command()
@click.argument("name", required=False)
@click.option("-o", "--output", metavar="OUT", help="An .xlsx file or a folder. By default, this folder.")
def new(name: str | None, output: str | None) -> None:
    """Write a template workbook, or with no NAME list them. No file is ever overwritten."""
    if name is None:
        if output is not None:
            raise InputError("Name the template to write. `structxl new` lists them.")
        _list_templates()
        return
    template = _template_named(name)
    path = _destination(template, output or ".")
    write_whole(path, template.build())
    click.echo(f"Wrote {path}")


def _list_templates() -> None:
    # Imported here and below, as listing the commands loads this module.
    from structxl_udfs.templates.catalogue import KINDS, TEMPLATES

    width = max(map(len, TEMPLATES))
    for kind, templates in KINDS.items():
        click.echo(f"{kind}:")
        for template in templates:
            click.echo(f"  {template.name:<{width}}  {template.summary}")
        click.echo()
    click.echo("To write one: structxl new NAME")


def _template_named(typed: str) -> "Template":
    from structxl_udfs.templates.catalogue import TEMPLATES

    name = typed.strip().casefold().removesuffix(".xlsx").replace("_", "-").replace(" ", "-")
    if name in TEMPLATES:
        return TEMPLATES[name]
    begun = [each for each in TEMPLATES if each.startswith(f"{name}-")]
    if len(begun) == 1:
        return TEMPLATES[begun[0]]
    if begun:
        raise InputError(f"'{typed}' could be any of {name_list(begun)}. Give the whole name.")
    raise InputError(f"There is no template '{typed}'. {suggestion(name, TEMPLATES)}")


def _destination(template: "Template", output: str) -> Path:
    path = Path(output)
    if is_folder(output):
        return Destinations([]).free(path, template.name, lambda each: not os.path.lexists(each))
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"Cannot write {path}: a template is an .xlsx file. Name it so.")
    if os.path.lexists(path):
        raise InputError(f"{path} already exists, and is never overwritten. Choose another name.")
    return path
