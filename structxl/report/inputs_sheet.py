"""The sheet that holds the model. The working's formulas point here, and the reader reads it back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.worksheet import Worksheet

from structxl.model.model import Model
from structxl.model.vocabulary import FORMAT_NAME, FORMAT_VERSION, INPUT_SHEET_NAME, TITLE_BLOCK_FIELDS
from structxl.report import styles
from structxl.report.book import Book
from structxl.report.formulas import Place
from structxl.report.input_tables import InputTable, input_tables
from structxl.working import Working
from structxl.working.expressions import Address

_CAPTIONS = {
    "nodes": "Coordinates in {L}; springs in {F}/{L} and {F}·{L}/rad; angles in degrees.",
    "members": "E in {F}/{L}², I in {L}⁴, A in {L}². A frame member with no A is axially rigid.",
    "loads": "Forces in {F}, distributed loads in {F}/{L}, couples in {F}·{L}; a and b in {L}.",
    "combinations": "The factor on each load case.",
    "options": "Choices for the hand methods.",
}


@dataclass
class InputCells:
    """What was written, for the guard that watches it."""

    sheet: Worksheet
    values: dict[Place, Any] = field(default_factory=dict)
    live: set[Place] = field(default_factory=set)
    headings: list[tuple[Place, list[str]]] = field(default_factory=list)


def write_inputs(book: Book, model: Model, workings: Sequence[Working]) -> InputCells:
    sheet = book.add_sheet("Inputs")
    book.workbook.defined_names[INPUT_SHEET_NAME] = DefinedName(
        INPUT_SHEET_NAME, attr_text=f"{sheet.title}!$A$1"
    )
    book.workbook.defined_names[FORMAT_NAME] = DefinedName(FORMAT_NAME, attr_text=str(FORMAT_VERSION))
    written = InputCells(sheet)
    book.put(sheet, 1, 1, "Inputs").font = styles.TITLE
    legend = (
        "Yellow cells are live: edit them and the working follows. Grey cells are fixed in this workbook."
    )
    book.put(sheet, 2, 1, legend).font = styles.TEXT

    labelled = {"title": model.title, "units": str(model.units) if model.units.stated else None}
    labelled |= {name: model.title_block.get(name) for name in TITLE_BLOCK_FIELDS}
    row = 4
    for label, value in labelled.items():
        book.put(sheet, row, 1, label).font = styles.BOLD
        book.put(sheet, row, 2, value).font = styles.TEXT
        if label == "units":
            written.values[Place(sheet.title, row, 2)] = value
        row += 1

    options = dict(model.options)
    for working in workings:
        options |= working.links.options
    for table in [*input_tables(model), *_options_table(options)]:
        book.put(sheet, row + 1, 1, table.name.capitalize()).font = styles.STEP
        caption = _CAPTIONS[table.name].format(F=model.units.force, L=model.units.length)
        book.put(sheet, row + 2, 1, caption).font = styles.SYMBOLS
        row = _write_table(book, written, table, row + 3, workings) + 1
    for column in "ABCDEFGHIJ":
        sheet.column_dimensions[column].width = 12
    return written


def _options_table(options: Mapping[str, tuple[float | str, ...]]) -> list[InputTable]:
    rows: dict[int | str, list[Any]] = {name: [name, *values] for name, values in options.items() if values}
    return [InputTable("options", ["option", "value"], rows)] if rows else []


def _write_table(
    book: Book, written: InputCells, table: InputTable, row: int, workings: Sequence[Working]
) -> int:
    sheet = written.sheet
    written.headings.append((Place(sheet.title, row, 1), table.headings))
    for column, heading in enumerate(table.headings, 1):
        cell = book.put(sheet, row, column, heading)
        cell.font, cell.fill = styles.BOLD, styles.HEADING_FILL
    for key, values in table.rows.items():
        row += 1
        # An option concerns only the workings that use it; a cell of the model concerns them all.
        users = [w for w in workings if table.name != "options" or key in w.links.options]
        for column, value in enumerate(values, 1):
            place = Place(sheet.title, row, column)
            address = Address(
                table.name, key, column - 2 if table.name == "options" else table.headings[column - 1]
            )
            if column > 1:
                book.formulas.inputs[address] = place
            is_live = (
                bool(users) and column > 1 and all(address in working.links.followed for working in users)
            )
            written.values[place] = value
            if is_live:
                written.live.add(place)
            cell = book.put(sheet, row, column, value)
            cell.font = styles.LIVE_INPUT if is_live else styles.TEXT
            cell.fill = styles.LIVE_FILL if is_live else styles.FIXED_FILL
            cell.border = styles.ROW_BORDERS["plain"]
    return row
