"""A table in any of its shapes (DataFrame, dict rows, dict of columns, rows of cells), as plain columns."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice, zip_longest
from operator import itemgetter
from typing import Any, NamedTuple

from structxl.errors import InputError
from structxl.model.cells import is_blank, is_error, is_numeric, is_unfilled, name_from, refuse_unusable, tidy
from structxl.model.headings import REQUIRED, read_headings
from structxl.model.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_SHEET_ROWS, check_limit
from structxl.model.tables.unknown_columns import is_word_of
from structxl.model.words import fold, load_type_from

Row = Sequence[Any]

_MOST_TITLE_ROWS = 20
_TOTALS = re.compile(r"(sub ?|grand )?totals?\b.*|sum|σ|∑")
_ASIDE_BEGINS = re.compile(r"\n(?:[^\w]|total|sub|sum|grand)")


class RawTable(NamedTuple):
    headings: Sequence[Any] = ()
    columns: Sequence[list[Any]] = ()
    rows: Sequence[int] = ()  # the numbers that the user sees
    source: str = ""  # "sheet 'Loads'" or "loads.csv"
    first_column: int | None = None  # on a worksheet, counting from 0


_EMPTY = RawTable()


def raw_table(name: str, table: Any) -> RawTable:
    if isinstance(table, RawTable):
        return table
    if type(table) is not list:
        if is_blank(table):
            return _EMPTY
        if hasattr(table, "columns") and hasattr(table, "iloc"):
            return _from_frame(table)
        if isinstance(table, Mapping):
            return _from_mapping(name, table)
        if not _is_row(table):
            if is_error(table):
                refuse_unusable(table)
            raise InputError("this is one value, not a table. Give the heading row and the rows under it.")
        table = list(islice(table, MAX_SHEET_ROWS + 1))
    check_limit(len(table), MAX_SHEET_ROWS, "rows")
    kinds = set(map(type, table))
    if kinds == {dict}:
        return _from_dicts(table)
    if kinds and all(issubclass(kind, Mapping) for kind in kinds):
        return _from_dicts(list(map(dict, table)))
    if kinds in ({list}, {tuple}):
        return _from_clean_range(name, table) or _from_range(name, table)
    if not any(map(_is_row, table)):  # a range of one row arrives flat
        table = [table]
    for number, row in enumerate(table, 1):
        if isinstance(row, Mapping) or not (row is None or _is_row(row)):
            raise InputError(
                f"row {number} is not of the same kind as the others. Give every row as named values, or "
                "every row as a list of cells with the headings first."
            )
    return _from_range(
        name, [row if type(row) is list else [] if row is None else list(row) for row in table]
    )


def from_rows(
    name: str,
    heading: Row,
    body: Sequence[tuple[int, Row]],
    source: str = "",
    first_column: int | None = None,
) -> RawTable:
    """From a heading row and the numbered rows under it, leaving out subheadings and totals."""
    _check_size(len(body), max(len(heading), max((len(row) for _, row in body), default=0)))
    columns = [each.column for each in read_headings(name, heading_texts(heading))]
    required = [i for i, column in enumerate(columns) if column in REQUIRED[name]]
    kept = [(number, row) for number, row in body if not _is_aside(name, row, required)]
    cells = list(zip_longest(heading, *(row for _, row in kept)))
    return RawTable(
        [column[0] for column in cells],
        [list(column[1:]) for column in cells],
        [number for number, _ in kept],
        source,
        first_column,
    )


def heading_texts(cells: Iterable[Any]) -> list[str]:
    """For recognising a heading row; what cannot be a heading is blank."""
    return [loose_name(cell) for cell in cells]


def loose_name(cell: object) -> str:
    try:
        return name_from(cell)
    except InputError:
        return ""


def is_caption(cell: object) -> bool:
    """Whether a cell alone in its row is prose, and not the start of a row or a row typed in one cell."""
    if not isinstance(cell, str) or is_error(cell) or load_type_from.knows(cell):
        return False
    text = tidy(cell)
    if text.startswith("#"):
        return True
    if is_load_in_one_cell(text) or len(re.findall(r"[,;|\t]\S", cell)) >= 2:
        return False
    return bool(re.search("[ ,;|]", text)) or (len(text) >= 5 and not re.search(r"\d", text))


def is_load_in_one_cell(cell: object) -> bool:
    """Such as "udl AB 5", which is what pasted text or the wrong separator gives."""
    if not isinstance(cell, str):
        return False
    first, *others = re.split("[ ,;|]+", tidy(cell))
    return load_type_from.knows(first) and any(map(is_numeric, others))


def _is_row(row: object) -> bool:
    return isinstance(row, Iterable) and not isinstance(row, str | bytes) and getattr(row, "ndim", 1) > 0


def _is_aside(name: str, row: Row, required: list[int]) -> bool:
    """A blank row, a subheading, a total, or a row put out of use with "# "."""
    first = next((i for i, cell in enumerate(row) if not is_unfilled(cell)), None)
    if first is None:
        return True
    label = row[first].lstrip().casefold() if isinstance(row[first], str) else ""
    is_comment = label.startswith("# ")
    is_total = len(required) > 1 and _TOTALS.fullmatch(label.rstrip(": ")) is not None
    if len(required) > 1 and all(i < len(row) and not is_blank(row[i]) for i in required):
        # Should a node really be so named, its members will miss it.
        return first in required and (is_comment or (is_total and name == "nodes"))
    return is_comment or is_total or (is_caption(row[first]) and all(map(is_unfilled, row[first + 1 :])))


def _check_size(rows: int, columns: int) -> None:
    check_limit(rows, MAX_ROWS, "rows")
    check_limit(columns, MAX_COLUMNS, "columns")
    check_limit(rows * columns, MAX_CELLS, "cells")


def _from_dicts(rows: Sequence[dict[Any, Any]]) -> RawTable:
    check_limit(len(rows), MAX_ROWS, "rows")
    keys = list(rows[0])
    if len(set().union(*rows)) > len(keys):
        keys = list(dict.fromkeys(chain.from_iterable(rows)))
    _check_size(len(rows), len(keys))
    return RawTable(keys, [_values_under(key, rows) for key in keys], range(1, len(rows) + 1))


def _values_under(key: object, rows: Sequence[dict[Any, Any]]) -> list[Any]:
    try:
        return list(map(itemgetter(key), rows))
    except KeyError:
        return [row.get(key) for row in rows]


def _from_frame(frame: Any) -> RawTable:
    _check_size(*frame.shape)
    series = [(label, frame.iloc[:, i]) for i, label in enumerate(frame.columns)]
    series += [
        (label, frame.index.get_level_values(i).to_series())
        for i, label in enumerate(frame.index.names)
        if label is not None and label not in frame.columns
    ]
    # pandas names a column that had no heading.
    headings = [None if str(label).startswith("Unnamed: ") else label for label, _ in series]
    return RawTable(headings, [_cells_of(column) for _, column in series], range(1, len(frame) + 1))


def _cells_of(column: Any) -> list[Any]:
    if hasattr(column, "isna"):  # to pandas, NaN is a blank
        return [
            None if missing else cell for cell, missing in zip(column.tolist(), column.isna(), strict=True)
        ]
    return column.tolist() if hasattr(column, "tolist") else list(islice(column, MAX_ROWS + 1))


def _from_mapping(name: str, table: Mapping[Any, Any]) -> RawTable:
    if not table:
        return _EMPTY
    if all(isinstance(row, Mapping) for row in table.values()) and name != "loads":
        # Rows under their names, as in [nodes.A] of a TOML file.
        return _from_dicts([{name.removesuffix("s"): key, **row} for key, row in table.items()])
    if not all(_is_row(column) and not isinstance(column, Mapping) for column in table.values()):
        raise InputError(f"this is not a table. Give a list of rows; in TOML, head each with [[{name}]].")
    columns = [_cells_of(column) for column in table.values()]
    if len(set(map(len, columns))) > 1:
        lengths = ", ".join(
            f"{loose_name(key)} {len(cells)}" for key, cells in zip(table, columns, strict=True)
        )
        raise InputError(f"the columns differ in length ({lengths}). Give each a cell for every row.")
    _check_size(len(columns[0]), len(columns))
    return RawTable(list(table), columns, range(1, len(columns[0]) + 1))


def _from_clean_range(name: str, rows: Sequence[Row]) -> RawTable | None:
    """The usual range, at a tenth of the cost: exact headings first, and no blank in a required column."""
    heading = rows[0]
    if set(map(type, heading)) != {str} or not set(heading).issuperset(REQUIRED[name]):
        return None
    if name == "combinations" or set(map(len, rows)) != {len(heading)}:
        return None
    _check_size(len(rows) - 1, len(heading))
    body = rows[1:]
    columns = [list(map(itemgetter(i), body)) for i in range(len(heading))]
    if any(_may_be_aside(columns[i]) for i in map(heading.index, REQUIRED[name])):
        return None
    return RawTable(heading, columns, range(2, len(rows) + 1))


def _may_be_aside(cells: list[Any]) -> bool:
    kinds = set(map(type, cells))
    if kinds != {str}:
        return not kinds <= {int, float}
    text = "\n".join(["", *cells, ""]).lower()
    return not text.isascii() or _ASIDE_BEGINS.search(text) is not None


def _from_range(name: str, rows: Sequence[Row]) -> RawTable:
    """The heading row may have a title above it, and the range any amount of blank around it."""
    filled = [(number, row) for number, row in enumerate(rows, 1) if not all(map(is_blank, row))]
    if not filled:
        return _EMPTY

    def headings_known(position: int) -> int:
        texts = heading_texts(filled[position][1][:MAX_COLUMNS])
        columns = {each.column for each in read_headings(name, texts)}
        return 2 * len(columns.intersection(REQUIRED[name])) + (sum(map(bool, map(fold, texts))) > 1)

    top = 0
    if headings_known(0) <= 2 * len(REQUIRED[name]):
        top = max(range(min(len(filled), _MOST_TITLE_ROWS)), key=headings_known)
    heading = filled[top][1]
    for number, row in filled[:top]:
        if name == "loads" and any(map(load_type_from.knows, row)) and any(map(is_numeric, row)):
            raise InputError(
                f"row {number} looks like a load, but is above the heading row. Move the headings to the top."
            )
    left = next(i for i, cell in enumerate(heading) if not is_blank(cell))
    body = filled[top + 1 :]
    if left and any(is_word_of(name, cell) for _, row in body for cell in row[:left]):
        left = 0  # more than row numbers or labels: it is to be refused for having no heading
    return from_rows(name, heading[left:], [(number, row[left:]) for number, row in body])
