"""The stored values of a workbook, as sheets of cells."""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import lru_cache
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import EMPTY_CELL
from openpyxl.utils import range_boundaries

from structxl.errors import InputError
from structxl.model.cells import Formatted, Unreadable, is_blank, is_error
from structxl.model.files.xlsx_archive import Archive, Worksheet, slimmed
from structxl.model.limits import MAX_CELLS, MAX_ROWS, MAX_SHEET_ROWS, check_limit
from structxl.model.sheets.sheet import Merge, Sheet
from structxl.model.units import is_unit
from structxl.model.vocabulary import FORMAT_NAME, FORMAT_VERSION, INPUT_SHEET_NAME

Address = tuple[str, int, int]  # sheet, row number, column from 0

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_NOT_STORED = Unreadable(
    "the cell holds a formula with no stored value. Open the workbook in Excel or LibreOffice, recalculate "
    "it (in LibreOffice, with Ctrl+Shift+F9) and save it."
)
_UNIT_FORMAT = re.compile(r'(?:General|[#0,]*0(?:\.[0#]+)?(?:E\+0+)?)((?:"[^"]*"|\\.| )+)(?:;.*)?')


def read_workbook(data: bytes, name: str) -> list[Sheet]:
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(f"{name} is encrypted. Open it with its password, and save a copy without one.")
        raise InputError(
            f"{name} is an old .xls workbook, or an encrypted one. Open it and save it as .xlsx, "
            "with no password."
        )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on each feature that it passes over
            return _read_sheets(slimmed(data))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except MemoryError:
        raise InputError(
            f"{name} is too large for the memory at hand. Copy the tables to a new workbook."
        ) from None
    except Exception as error:  # a damaged archive can fail in any of zipfile, zlib, expat and openpyxl
        raise InputError(
            f"{name} is corrupt, or is not an .xlsx workbook ({str(error)[:100] or type(error).__name__}). "
            "Open it in Excel or LibreOffice and save it again as .xlsx."
        ) from error


def _read_sheets(archive: Archive) -> list[Sheet]:
    with closing(load_workbook(archive.file, read_only=True, data_only=True, keep_links=False)) as book:
        parts = {title: archive.worksheets[book[title]._worksheet_path] for title in _input_titles(book)}
        check_limit(
            max((part.rows for part in parts.values()), default=0), MAX_ROWS, "filled rows in a sheet"
        )
        check_limit(sum(part.cells for part in parts.values()), MAX_CELLS, "cells")
        sheets = {
            title: Sheet(title, f"sheet '{title}'", {}, True, _merges(part)) for title, part in parts.items()
        }
        # The cells that would be formulas never calculated, if they are formulas at all.
        empty: set[Address] = set()
        zero: set[Address] = set()
        for address, cell in _cells(book, sheets):
            if not is_blank(cell.value):
                _put(sheets, address, _value_of(cell))
                if cell.value == 0 and archive.recalculates_on_load:
                    zero.add(address)
            elif cell.data_type != "str":
                empty.add(address)
    with_formulas = [title for title, part in parts.items() if part.has_formulas]
    if with_formulas and (empty or zero):
        with closing(load_workbook(archive.file, read_only=True, keep_links=False)) as book:
            formulas = {address for address, cell in _cells(book, with_formulas) if cell.data_type == "f"}
        # Some libraries store 0 for every formula, and leave the sums to Excel.
        for address in formulas if formulas <= zero | empty else formulas & empty:
            _put(sheets, address, _NOT_STORED)
    return [replace(sheet, rows=dict(sorted(sheet.rows.items()))) for sheet in sheets.values()]


def _input_titles(book: Any) -> list[str]:
    """Every worksheet, unless structxl wrote the workbook and named the one that holds input."""
    names = {name.lower(): defined for name, defined in book.defined_names.items()}
    version = re.search(r"\d+", names[FORMAT_NAME].attr_text or "") if FORMAT_NAME in names else None
    if version and int(version[0]) > FORMAT_VERSION:
        raise InputError(
            f"a newer structxl wrote it, in format {version[0]}, and this one reads up to {FORMAT_VERSION}. "
            "To read it, upgrade structxl."
        )
    titles = [sheet.title for sheet in book.worksheets]
    if INPUT_SHEET_NAME not in names:
        return titles
    title = (names[INPUT_SHEET_NAME].attr_text or "").lstrip("=").rpartition("!")[0]
    title = title[1:-1].replace("''", "'") if title.startswith("'") else title
    if title not in titles:
        raise InputError(
            f"the defined name {INPUT_SHEET_NAME} no longer points at a sheet. In the Name Manager, "
            "point it at any cell of the sheet that holds the input tables."
        )
    return [title]


def _cells(book: Any, titles: Iterable[str]) -> Iterator[tuple[Address, Any]]:
    count = 0
    for title in titles:
        sheet = book[title]
        sheet.reset_dimensions()  # the stated size may be far too large, or too small
        for number, row in enumerate(sheet.iter_rows(), 1):
            if row or number > MAX_SHEET_ROWS:
                count += len(row)
                check_limit(number, MAX_SHEET_ROWS, "rows")
                check_limit(count, MAX_CELLS, "cells")
                for column, cell in enumerate(row):
                    if cell is not EMPTY_CELL:
                        yield (title, number, column), cell


def _put(sheets: dict[str, Sheet], address: Address, value: object) -> None:
    title, number, column = address
    row = sheets[title].rows.setdefault(number, [])
    if column >= len(row):
        row.extend([None] * (column + 1 - len(row)))
    row[column] = value


def _value_of(cell: Any) -> object:
    value = cell.value
    if cell.data_type == "e" and not is_error(value):
        return Unreadable(f"the cell holds the error {value}. Mend the formula behind it.")
    if cell.data_type == "n" and cell.has_style and (unit := _unit_shown(cell.number_format)):
        value = Formatted(value * 100 if unit == "%" else value)
        value.unit = unit
    return value


@lru_cache(maxsize=256)
def _unit_shown(number_format: str) -> str:
    if re.fullmatch(r"[0#.,]+%", number_format):
        return "%"
    match = _UNIT_FORMAT.fullmatch(number_format)
    unit = re.sub(r'\\(.)|"', r"\1", match[1]).strip() if match else ""
    return unit if is_unit(unit) else ""


def _merges(part: Worksheet) -> list[Merge]:
    bounds = map(range_boundaries, part.merges)
    return [Merge(top, bottom, left - 1, right - 1) for left, top, right, bottom in bounds]
