"""Text files as Windows and spreadsheets save them, and CSV with any of the usual separators."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from structxl.errors import InputError
from structxl.model.cells import is_blank, tidy
from structxl.model.headings import NOTE, TABLES, read_headings
from structxl.model.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_SHEET_ROWS, check_limit
from structxl.model.particulars import label_of
from structxl.model.sheets.sheet import Sheet

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = "\t;,|"
_SAMPLE_ROWS = 60
_END = "\uffff"


def decode(data: bytes, name: str) -> str:
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and data[:200].count(0) > len(data[:200]) // 4:
        encodings = ["utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        with suppress(UnicodeError):
            text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
            if "\0" not in text:
                return text
    raise InputError(f"{name} is not text in UTF-8, UTF-16 or Windows-1252. Save it again as UTF-8.")


def read_csv(data: bytes, path: Path) -> tuple[Sheet, str]:
    """With the separator that it uses."""
    text = decode(data, path.name)
    _check_size(text, path.name)
    declared = re.match(r'"?sep=(.)', text, re.IGNORECASE)
    separator = declared[1] if declared and declared[1] in _SEPARATORS else _separator_of(text)
    rows, cells = {}, 0
    # An unclosed quote swallows the last line, which shows it.
    records = _records(f"{text}\n{_END}", separator)
    number = 0
    try:
        for number, record in enumerate(records, 1):
            check_limit(len(record), MAX_COLUMNS, "columns")
            if any(record) and record != [_END] and not (declared and number == 1):
                cells += len(record)
                check_limit(cells, MAX_CELLS, "cells")
                _refuse_swallowed_rows(record, separator)
                row = [None if is_blank(cell) else cell for cell in record]
                if any(row):
                    rows[number] = row
                    check_limit(len(rows), MAX_ROWS, "filled rows or more")
    except (csv.Error, InputError) as error:
        raise InputError(f"{path.name}, row {number + isinstance(error, csv.Error)}: {error}") from None
    return Sheet(path.stem, path.name, rows, has_commas=separator == ","), separator


def _check_size(text: str, name: str) -> None:
    """Before parsing, as one endless row would otherwise be held whole."""
    try:
        check_limit(max(map(text.count, "\r\n")) - 1, MAX_SHEET_ROWS, "rows")
        check_limit(max(map(text.count, _SEPARATORS)), MAX_CELLS, "cells")
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _records(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _refuse_swallowed_rows(record: list[str], separator: str) -> None:
    for cell in record:
        if "\n" in cell or "\r" in cell:
            lines = cell.splitlines()[1:]
            if _END in lines or any(line.count(separator) >= max(len(record) - 1, 2) for line in lines):
                raise InputError(
                    'a quotation mark (") is not closed, so it hides the rows after it. Close or remove it.'
                )


def _separator_of(text: str) -> str:
    """The one that splits the most headings and labels apart; commas may also be decimal or prose."""

    def words_found(separator: str) -> int:
        found = 0
        with suppress(csv.Error):
            for record in islice(filter(any, _records(text[:100_000], separator)), _SAMPLE_ROWS):
                if 1 < len(record) <= MAX_COLUMNS:
                    texts = [tidy(cell) for cell in record]
                    known = (
                        {each.column for each in read_headings(table, texts)} - {None, NOTE}
                        for table in TABLES
                    )
                    found = max(
                        found, *map(len, known), label_of(texts[0]) is not None, texts[0].lower() == "option"
                    )
        return found

    return max((each for each in _SEPARATORS if each in text), key=words_found, default=",")
