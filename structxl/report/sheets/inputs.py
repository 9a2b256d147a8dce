"""The sheet that holds the model. The working's formulas point here, and the reader reads it back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.worksheet import Worksheet

from structxl.model.model import Model
from structxl.model.vocabulary import FORMAT_NAME, FORMAT_VERSION, INPUT_SHEET_NAME
from structxl.report.layout import notices, page
from structxl.report.layout.page import Entry, Line, Page
from structxl.report.layout.title_block import PAGE_WIDTH, Letterhead, field_address
from structxl.report.sheets.input_tables import InputTable, input_tables
from structxl.report.workbook import drop_downs, styles
from structxl.report.workbook.book import Book
from structxl.report.workbook.formulas import Place
from structxl.report.workbook.styles import Look
from structxl.report.workbook.text_size import PADDING, line_count, width_of
from structxl.working.expressions import Address
from structxl.working.working import Links

_TITLE = "Inputs"
_LIVE_LEGEND = (
    "Yellow cells are live: edit them and the working follows. The formulas cannot follow a grey cell, a "
    "blank one or a new row. After such an edit, run structxl report on this workbook."
)
_FIXED_LEGEND = "This report does not follow its inputs. After an edit, run structxl report on this workbook."
_UNITS = {
    "x": "{L}",
    "y": "{L}",
    "kx": "{F}/{L}",
    "ky": "{F}/{L}",
    "kr": "{F}·{L}/rad",
    "angle": "degrees",
    "E": "{F}/{L}²",
    "I": "{L}⁴",
    "A": "{L}²",
    "alpha": "1/degree",
    "depth": "{L}",
    "a": "{L}",
    "b": "{L}",
}
_LOAD_UNITS = {
    "point": "{F}",
    "udl": "{F}/{L}",
    "linear": "{F}/{L}",
    "moment": "{F}·{L}",
    "settlement": "{L} or rad",
    "temperature": "degrees",
    "gradient": "degrees",
    "misfit": "{L}",
}
_CAPTIONS = {
    "combinations": "The factor on each load case.",
    "options": "The choices that this report was written with. Any force is in {F}, and any length in {L}.",
}
_KEPT_WHOLE = 30
# A longer number would fill its cell. Neither format for one can hide a number that is typed over it.
_MOST_CHARACTERS = 7
_TEXT, _EXPONENT, _ROUNDED = "@", "0.0##E+00", "[>=0.01]0.0####;[<=-0.01]-0.0####;General"
_NARROWEST, _WIDEST = 42.0, 75.0

_HEADING = Look(styles.BOLD, styles.CENTRED, styles.HEADING_FILL, styles.INPUT_BORDER, "@")
_ASIDE = Look(styles.LABEL, styles.UNWRAPPED, number_format="@")
_REMARK = Look(styles.TEXT, styles.INDENTED)


@dataclass
class InputCells:
    """What was written, for the guard that watches it."""

    sheet: Worksheet
    values: dict[Place, Any] = field(default_factory=dict)
    live: set[Place] = field(default_factory=set)
    headings: list[tuple[Place, list[str]]] = field(default_factory=list)


def write_inputs(book: Book, letterhead: Letterhead, model: Model, links: Sequence[Links]) -> InputCells:
    """Before any other sheet, as its title block is the one that is typed in and read back."""
    options = dict(model.options)
    for each in links:
        options |= each.options
    tables = [*input_tables(model), *_options_table(options)]
    widths = _widths(tables)
    # These two have no label in the title block, so they are kept beside it, off the printed page.
    aside = {"Office": 1, "Logo": 2}
    book.formulas.inputs[field_address("office")] = Place(_TITLE, aside["Office"], len(widths) + 3)
    notice = notices.stale() if links else notices.out_of_date()
    sheet = Page(book, _TITLE, letterhead, widths=widths, notice=notice)
    for label, row in aside.items():
        book.put(sheet.sheet, row, len(widths) + 2, label, _ASIDE)
        book.put(sheet.sheet, row, len(widths) + 3, model.title_block.get(label.lower()), _ASIDE)
    mark_as_inputs(sheet.sheet)

    written = InputCells(sheet.sheet)
    sheet.paragraph(_TITLE, page.TITLE)
    sheet.paragraph(_LIVE_LEGEND if any(each.followed for each in links) else _FIXED_LEGEND)
    sheet.gap()
    _write_units(sheet, written, model)
    for table in tables:
        sheet.gap(9.0)
        sheet.paragraph(table.name.capitalize(), page.STEP, keeps=True)
        sheet.paragraph(_caption(table, model), keeps=True)
        _write_table(sheet, written, table, links)
    sheet.finish()
    notices.highlight_notice(sheet.sheet)
    return written


def mark_as_inputs(sheet: Worksheet) -> None:
    """So that the model reader passes over the other sheets' tables of results."""
    for name, text in ((INPUT_SHEET_NAME, f"{sheet.title}!$A$1"), (FORMAT_NAME, str(FORMAT_VERSION))):
        sheet.parent.defined_names[name] = DefinedName(name, attr_text=text)


def _options_table(options: Mapping[str, tuple[float | str, ...]]) -> list[InputTable]:
    rows: dict[int | str, list[Any]] = {name: [name, *values] for name, values in options.items() if values}
    return [InputTable("options", ["option", "value"], rows)] if rows else []


def _widths(tables: Sequence[InputTable]) -> list[float]:
    """Equal, as on the other sheets, unless text needs more. A sheet still too wide is printed reduced."""
    rows = [row for table in tables for row in (table.headings, *table.rows.values())]
    needs = []
    for column in range(max(page.COLUMNS, *map(len, rows))):
        texts = {row[column] for row in rows if column < len(row) and isinstance(row[column], str)}
        longest = width_of(max(texts, key=len, default=""), styles.BOLD) + PADDING
        needs.append(min(max(longest, _NARROWEST), _WIDEST))
    usual = PAGE_WIDTH / page.COLUMNS
    while usual > _NARROWEST and sum(max(need, usual) for need in needs) > PAGE_WIDTH + 0.01:
        usual -= 0.2
    return [max(need, usual) for need in needs]


def _write_units(sheet: Page, written: InputCells, model: Model) -> None:
    units = str(model.units) if model.units.stated else None
    entries = [Entry(1, 1, "units", _HEADING), Entry(2, 1, units, _cell_look(_TEXT, False))]
    if units is None:
        entries.append(Entry(3, len(sheet.widths) - 2, "None are stated, so kN and m are assumed.", _REMARK))
    line = Line(styles.LINE_HEIGHT, entries)
    sheet.add([line])
    written.values[Place(_TITLE, line.row, 2)] = units


def _caption(table: InputTable, model: Model) -> str:
    """Gives the units, so that the headings stay exactly those of any other model."""
    if table.name in _CAPTIONS:
        return _CAPTIONS[table.name].format(F=model.units.force, L=model.units.length)
    kinds = dict.fromkeys(row[0] for row in table.rows.values() if table.name == "loads")
    by_unit: dict[str, list[str]] = {}
    for name, unit in [*((kind, _LOAD_UNITS[kind]) for kind in kinds), *_UNITS.items()]:
        if name in kinds or name in table.headings:
            by_unit.setdefault(unit.format(F=model.units.force, L=model.units.length), []).append(name)
    text = "; ".join(f"{', '.join(names)} in {unit}" for unit, names in by_unit.items())
    if table.name == "members" and model.members.is_rigid.any():
        return f"{text}. A frame member with no A is axially rigid."
    if "a" in table.headings or "b" in table.headings:
        return f"{text}, from the member's start."
    return f"{text}." if text else "There are no fixed loads."


def _write_table(sheet: Page, written: InputCells, table: InputTable, links: Sequence[Links]) -> None:
    """Its headings are never repeated, which would make two tables of it."""
    rows = list(table.rows.values())
    heading = _line(sheet, table.headings, [_HEADING] * len(table.headings), keeps=bool(rows))
    lines, addresses = [heading], []
    for number, (key, values) in enumerate(table.rows.items(), 1):
        # An option concerns only the workings that use it; a cell of the model concerns them all.
        users = [each for each in links if table.name != "options" or key in each.options]
        names = [k - 1 if table.name == "options" else table.headings[k] for k in range(len(values))]
        cells = [Address(table.name, key, name) for name in names]
        live = [bool(users) and all(cell in each.followed for each in users) for cell in cells]
        looks = [_cell_look(_format_of(value), flag) for value, flag in zip(values, live, strict=True)]
        keeps = number < len(rows) and (len(rows) <= _KEPT_WHOLE or number < 3)
        lines.append(_line(sheet, values, looks, keeps=keeps))
        addresses.append(zip(cells, values, live, strict=True))
    sheet.add(lines)
    _offer_words(sheet.sheet, table, [line.row for line in lines[1:]])

    written.headings.append((Place(_TITLE, heading.row, 1), table.headings))
    for line, row in zip(lines[1:], addresses, strict=True):
        for column, (address, value, is_live) in enumerate(row, 1):
            place = Place(_TITLE, line.row, column)
            written.values[place] = value
            if column > 1:
                sheet.book.formulas.inputs[address] = place
            if is_live:
                written.live.add(place)


def _offer_words(sheet: Worksheet, table: InputTable, rows: Sequence[int]) -> None:
    for column, heading in enumerate(table.headings, 1):
        if rows and (words := drop_downs.WORDS.get((table.name, heading))):
            letter = get_column_letter(column)
            drop_downs.offer(sheet, f"{letter}{rows[0]}:{letter}{rows[-1]}", words, strict=False)


def _line(sheet: Page, values: Sequence[Any], looks: Sequence[Look], *, keeps: bool) -> Line:
    cells = list(zip(values, looks, sheet.widths, strict=False))
    lines = max(line_count(value, look.font, width) for value, look, width in cells if isinstance(value, str))
    entries = [Entry(column, 1, value, look) for column, (value, look, _) in enumerate(cells, 1)]
    return Line(lines * styles.LINE_HEIGHT, entries, keeps)


def _format_of(value: Any) -> str:
    if isinstance(value, str):
        return _TEXT
    if value is None or len(f"{abs(value):.12g}") <= _MOST_CHARACTERS and not 0 < abs(value) < 1e-4:
        return "General"
    return _ROUNDED if 0.01 <= abs(value) < 1e4 else _EXPONENT


@cache
def _cell_look(number_format: str, is_live: bool) -> Look:
    font, fill = (styles.LIVE_INPUT, styles.LIVE_FILL) if is_live else (styles.TEXT, styles.FIXED_FILL)
    alignment = styles.CENTRED if number_format == _TEXT else styles.CENTRED_SHRUNK
    return Look(font, alignment, fill, styles.INPUT_BORDER, number_format)
