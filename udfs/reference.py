"""Writes the function reference: `python -m structxl_udfs.reference docs/functions.md`."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from structxl_udfs import examples
from structxl_udfs.catalogue import catalogue
from structxl_udfs.cells import as_rows
from structxl_udfs.declaration import Category, Example, WorksheetFunction

_INTRODUCTION = """\
# Worksheet functions

<!-- Generated from udfs/functions/ by: python -m structxl_udfs.reference docs/functions.md -->

The same functions work in [Excel and LibreOffice](excel.md), and in Python after
`from structxl_udfs import FEM_UDL`. An argument in `[brackets]` may be left out or blank. In the examples,
`{1,2;3,4}` stands for a range, with semicolons between its rows, and a name such as `simple_beam.nodes` for a
table of the [example models](#example-models). The tests run every example.
"""
_MODELS = {name.lower(): model for name, model in vars(examples).items() if name.isupper()}
_TABLES = {
    f"{name}.{part}": table
    for name, model in _MODELS.items()
    for part, table in zip(("nodes", "members", "loads"), model, strict=False)
}


def reference() -> str:
    aliases = {alias for function in catalogue().values() for alias in function.aliases}
    functions = [function for name, function in catalogue().items() if name not in aliases]
    topics = {category: [each for each in functions if each.category is category] for category in Category}
    topics = {category: members for category, members in topics.items() if members}
    index = [
        [category.value, ", ".join(f"[{each.name}](#{each.name.lower()})" for each in members)]
        for category, members in topics.items()
    ]
    blocks = [_INTRODUCTION.rstrip(), _table([["Topic", "Functions"], *index])]
    for category, members in topics.items():
        blocks += [f"## {category.value}", *(block for each in members for block in _entry(each))]
    blocks.append("## Example models")
    for name, table in _TABLES.items():
        blocks += [f"`{name}`", _table(table)]
    return "\n\n".join(blocks) + "\n"


def _entry(function: WorksheetFunction) -> Iterator[str]:
    yield f"### {function.name}"
    yield f"`{function.usage}`" + "".join(f", also named `{alias}`" for alias in function.aliases)
    yield function.description
    yield _table([["Argument", "Meaning"], *([f"`{each.name}`", each.help] for each in function.arguments)])
    example = function.example
    call = ", ".join(map(_argument, example.arguments))
    yield f"`={function.name}({call})` {_outcome(example)}" + (f" ({example.note})." if example.note else ".")


def _outcome(example: Example) -> str:
    if example.expected is None:
        return f"has a row that holds {', '.join(map(_literal, example.row_with))}"
    return f"gives `{_argument(example.expected)}`"


def _argument(value: Any) -> str:
    for name, table in _TABLES.items():
        if value is table:
            return name
    if not isinstance(value, list | tuple):
        return "" if value is None else _literal(value)
    return "{" + ";".join(",".join(map(_literal, row)) for row in as_rows(value)) + "}"


def _literal(cell: Any) -> str:
    return f'"{cell or ""}"' if isinstance(cell, str | None) else _text(cell)


def _text(cell: Any) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    return f"{cell:.6g}" if isinstance(cell, int | float) else cell or ""


def _table(rows: Sequence[Sequence[Any]]) -> str:
    lines = ["| " + " | ".join(_text(cell).replace("|", r"\|") for cell in row) + " |" for row in rows]
    return "\n".join([lines[0], "|" + "---|" * len(rows[0]), *lines[1:]])


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(reference(), encoding="utf-8", newline="\n")
