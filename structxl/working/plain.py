"""A working without its formulas: as cells, DataFrames or terminal text."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from structxl.working.content import Note, Row, Table
from structxl.working.quantities import format_number

if TYPE_CHECKING:
    import pandas as pd

    from structxl.working.working import Working

_PAGE_WIDTH = 110
# Spilled text cannot run on into the next cell, so a note is broken to suit one wide column.
NOTE_WIDTH = 60


def rows(working: "Working") -> list[list[Any]]:
    lines: list[list[Any]] = [[working.title], *warning_rows(working.warnings)]
    for number, step in enumerate(working.steps, 1):
        lines += [[], [f"{number}. {step.title}"]]
        for item in step.items:
            if isinstance(item, Note):
                lines += [[line] for line in _short_lines(item.plain_text)]
            elif isinstance(item, Table):
                lines += [[item.caption]] if item.caption else []
                lines += [headings(working, item)] if item.has_headings else []
                lines += [_values(working, item, row) for row in item.rows if not row.folded]
    return _rectangle(lines)


def final_rows(working: "Working") -> list[list[Any]]:
    """A failed check or a warning stays with the figures, since nothing else here would show it."""
    label = working.units.label
    figures = working.results
    lines = [[answer.label, figures[answer.name], label(answer.unit)] for answer in working.answers]
    failed = [[f"Check failed: {check}"] for check, passed in working.checks.items() if not passed]
    return _rectangle([*lines, *failed, *warning_rows(working.warnings)])


def frames(working: "Working") -> "dict[str, pd.DataFrame]":
    import pandas as pd

    found: dict[str, pd.DataFrame] = {}
    for step in working.steps:
        for table in step.items:
            if not isinstance(table, Table):
                continue
            name = stem = f"{step.title}: {table.caption}" if table.caption else step.title
            copy = 1
            while name in found:
                copy += 1
                name = f"{stem} ({copy})"
            names = headings(working, table) if table.has_headings else ["Quantity", "Value", "Unit"]
            found[name] = pd.DataFrame([_values(working, table, row) for row in table.rows], columns=names)
    return found


def text(working: "Working") -> str:
    lines = [working.title, "=" * len(working.title)]
    for (warning,) in warning_rows(working.warnings):
        lines += textwrap.wrap(warning, _PAGE_WIDTH)
    for number, step in enumerate(working.steps, 1):
        lines += ["", f"{number}. {step.title}"]
        for item in step.items:
            if isinstance(item, Note):
                lines += textwrap.wrap(item.plain_text, _PAGE_WIDTH, initial_indent="    " * item.is_formula)
            elif isinstance(item, Table):
                lines += ["", *([item.caption] if item.caption else []), *_table_text(working, item)]
    return "\n".join(lines)


def headings(working: "Working", table: Table) -> list[str]:
    return [working.units.heading(*column) for column in table.columns]


def row_label(working: "Working", table: Table, row: Row) -> Any:
    """A row with its own unit names it beside its label; a line has a cell for it instead."""
    label = working.figures.value(table, row, 0)
    if row.unit and table.has_headings and isinstance(row.cells[0], str):
        return working.units.heading(row.cells[0], row.unit)
    return label


def aligned(grid: Sequence[Sequence[str]], is_text: Sequence[bool], *, ruled: bool = True) -> list[str]:
    """Columns padded to line up, in as many bands as the page needs, each repeating the first column."""
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    bands: list[list[int]] = [[0]]
    for column in range(1, len(widths)):
        if len(bands[-1]) > 2 and sum(widths[k] + 2 for k in bands[-1]) + widths[column] > _PAGE_WIDTH:
            bands.append([0])
        bands[-1].append(column)
    lines: list[str] = []
    for band in bands:
        block = [
            "  ".join(
                row[k].ljust(widths[k]) if is_text[k] else row[k].rjust(widths[k]) for k in band
            ).rstrip()
            for row in grid
        ]
        if ruled:
            block.insert(1, "  ".join("-" * widths[k] for k in band))
        lines += [""] * bool(lines) + block
    return lines


def _table_text(working: "Working", table: Table) -> list[str]:
    shown = [row for row in table.rows if not row.folded]
    values = [_values(working, table, row) for row in shown]
    grid = [
        [
            format_number(cell, working.figures.decimals(table, row, k))
            if isinstance(cell, float)
            else cell or ""
            for k, cell in enumerate(cells)
        ]
        for row, cells in zip(shown, values, strict=True)
    ]
    if table.has_headings:
        grid.insert(0, headings(working, table))
    if not grid:
        return []
    is_text = [not any(isinstance(cells[k], float) for cells in values) for k in range(len(grid[0]))]
    return aligned(grid, is_text, ruled=table.has_headings)


def _values(working: "Working", table: Table, row: Row) -> list[Any]:
    cells = [row_label(working, table, row)]
    cells += [working.figures.value(table, row, column) for column in range(1, len(row.cells))]
    return cells if table.has_headings else [*cells, working.units.label(row.unit or "")]


def _short_lines(note: str) -> list[str]:
    """Formulas that stand side by side part before any of them is broken."""
    parts = note.split("   ") if len(note) > NOTE_WIDTH else [note]
    return [line for part in parts for line in textwrap.wrap(part.strip(), NOTE_WIDTH)]


def warning_rows(warnings: Iterable[str]) -> list[list[str]]:
    return [[f"Warning: {warning}"] for warning in dict.fromkeys(warnings)]


def _rectangle(lines: Iterable[Sequence[Any]]) -> list[list[Any]]:
    listed = [["" if cell is None else cell for cell in line] for line in lines]
    width = max(map(len, listed), default=0)
    return [line + [""] * (width - len(line)) for line in listed]
