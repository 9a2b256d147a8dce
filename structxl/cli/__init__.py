"""The `structxl` command."""

import io
import sys
from importlib import import_module
from typing import Any

import click

from structxl.errors import InputError
from structxl.version import __version__

BAD_INPUT = 2

# A command's module is imported only when it is used, so that `solve` starts quickly.
_COMMAND_MODULES = {
    "solve": "structxl.cli.solve",
    "report": "structxl.cli.report",
    "draw": "structxl.cli.draw",
    "new": "structxl.cli.new",
    "install": "structxl_udfs.commands",
    "uninstall": "structxl_udfs.commands",
    "doctor": "structxl_udfs.commands",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMAND_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module = _COMMAND_MODULES.get(cmd_name)
        return getattr(import_module(module), cmd_name) if module else None

    def main(self, *args: Any, **kwargs: Any) -> Any:
        # Redirected output on Windows defaults to a code page that has no Σ or ⁴.
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="replace")
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(BAD_INPUT)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="structxl")
def main() -> None:
    """Plane beams, frames and trusses, solved exactly and with the hand working shown."""
