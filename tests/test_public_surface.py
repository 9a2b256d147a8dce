"""Whatever has been released keeps working: a name or an argument may be added, but never changed.

After adding one, record it with `python tests/test_public_surface.py`.
"""

import inspect
import json
from pathlib import Path

import click

import structxl
import structxl_udfs
from structxl.cli import main

RECORD = Path(__file__).with_name("public_surface.json")


def arguments_of(function):
    """In order; `?` marks an optional one, and `=` one that is passed only by name."""
    return [
        each.name + "=" * (each.kind is each.KEYWORD_ONLY) + "?" * (each.default is not each.empty)
        for each in inspect.signature(function).parameters.values()
        if each.kind is not each.VAR_KEYWORD
    ]


def surface():
    found = {}
    for package in (structxl, structxl_udfs):
        for name in package.__all__:
            thing = getattr(package, name)
            is_function = callable(thing) and not inspect.isclass(thing)
            is_called = is_function or name in ("Influence", "Train")
            found[f"{package.__name__}.{name}"] = arguments_of(thing) if is_called else []
    context = click.Context(main)
    for command in main.list_commands(context):
        for parameter in main.get_command(context, command).params:
            found |= {f"structxl {command} {flag}": [] for flag in parameter.opts if flag.startswith("-")}
    return found


def test_what_is_recorded_still_works():
    present = surface()
    for name, recorded in json.loads(RECORD.read_text(encoding="utf-8")).items():
        arguments = recorded.split()
        assert present[name][: len(arguments)] == arguments, name
        assert all(added.endswith("?") for added in present[name][len(arguments) :]), name


def test_everything_public_is_recorded():
    assert sorted(surface()) == sorted(json.loads(RECORD.read_text(encoding="utf-8")))


if __name__ == "__main__":
    lines = {name: " ".join(arguments) for name, arguments in surface().items()}
    RECORD.write_text(json.dumps(lines, indent=0, sort_keys=True) + "\n", encoding="utf-8")
