"""A model as one mapping, which is what a JSON or TOML file holds."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from structxl.errors import suggestion
from structxl.model.build import Contents
from structxl.model.cells import is_blank, shown
from structxl.model.headings import TABLES, is_note, nearest, table_named
from structxl.model.particulars import LABELS, label_of, set_option, set_particular
from structxl.model.tables.shapes import loose_name
from structxl.model.words import fold

_KEYS = (*TABLES, "title", "units", "title_block", "options")


def contents_of_mapping(document: Mapping[Any, Any], folder: Path | None = None) -> Contents:
    contents = Contents()
    for key, value in document.items():
        text = key if type(key) is str and key in _KEYS else loose_name(key)
        if table := text if text in TABLES else table_named(text):
            if table in contents.tables:
                contents.problems.refuse(
                    f"{table}: the table is given twice, once as '{text}'. Make them one."
                )
            contents.tables[table] = value
        elif label := label_of(text):
            set_particular(contents, label, _units_text(value) if label == "units" else value, label, folder)
        elif fold(text) in ("titleblock", "options"):
            _read_group(contents, fold(text), value, folder)
        elif not (is_note(text) or text.startswith(("$", "_"))):
            _judge_unknown(contents, text, value)
    return contents


def _units_text(value: object) -> object:
    """Units may also be given as {"force": "kN", "length": "m"}."""
    return " ".join(map(loose_name, value.values())) if isinstance(value, Mapping) else value


def _read_group(contents: Contents, group: str, entries: object, folder: Path | None) -> None:
    if not isinstance(entries, Mapping):
        if not is_blank(entries):
            contents.problems.refuse(f'{group}: give names with their values, as in {{"name": "value"}}.')
        return
    for key, value in entries.items():
        if group == "options":
            cells = value if isinstance(value, list | tuple) else [value]
            set_option(contents, key, cells, f"options, {shown(key)}")
        elif label := label_of(key):
            set_particular(contents, label, value, label, folder)
        else:
            remedy = suggestion(loose_name(key), dict.fromkeys(LABELS.values()))
            contents.problems.warn(f"title_block: {shown(key)} was not read. {remedy}")


def _judge_unknown(contents: Contents, key: str, value: object) -> None:
    """What may be a table or the units is refused; anything else cannot change the answer."""
    is_table = isinstance(value, list | tuple) and any(
        isinstance(row, Mapping | list | tuple) for row in value
    )
    message = f"{shown(key)} is not a part of a model"
    if is_table or hasattr(value, "columns") or nearest(key, [*TABLES, "units", "options"]):
        contents.problems.refuse(f"{message}. {suggestion(key, _KEYS)}")
    else:
        contents.problems.warn(
            f"{message}, and was not read. A choice for a hand method goes under 'options'."
        )
