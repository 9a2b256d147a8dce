"""What a model carries beside its tables: title, units, title block and options."""

import datetime
import re
from collections.abc import Iterable
from pathlib import Path

from structxl.errors import InputError
from structxl.model.build import Contents
from structxl.model.cells import Formatted, is_blank, is_numeric, name_from, number_from, tidy
from structxl.model.headings import by_spelling
from structxl.model.units import units_from
from structxl.model.words import fold

LABELS = by_spelling(
    {
        "title": "model title, calculation title, calc title, subject",
        "units": "unit, unit system, model units",
        "project": "project name, project title",
        "job": "job no, job number, job ref, job #, project no, project number",
        "by": "calc by, calcs by, calculated by, made by, prepared by, designed by, engineer, author",
        "checked": "checked by, checker, chk, chkd",
        "date": "calc date",
        "revision": "rev, rev no",
        "office": "company, firm",
        "logo": "logo file",
    }
)


def label_of(cell: object) -> str | None:
    return LABELS.get(fold(tidy(cell)).rstrip(":=")) if isinstance(cell, str) and len(cell) < 40 else None


def set_particular(
    contents: Contents, label: str, cell: object, place: str, folder: Path | None = None
) -> None:
    """The first value for a label stands. Only the units can change an answer, so only they are refused."""
    if is_blank(cell):
        return
    try:
        if label == "units":
            units = units_from(cell)
            if contents.units.stated and units != contents.units:
                raise InputError(f"the units are given both as {contents.units} and as {units}. Keep one.")
            contents.units = units
        elif label == "title":
            contents.title = contents.title or _text(cell)
        elif label == "logo" and folder:
            contents.title_block.setdefault(label, str(folder.absolute() / _text(cell).replace("\\", "/")))
        else:
            contents.title_block.setdefault(label, _text(cell))
    except InputError as error:
        if label == "units":
            contents.problems.refuse(f"{place}: {error}")
        else:
            contents.problems.warn(f"{place} was left out: {error}")


def set_option(
    contents: Contents, keyword: object, cells: Iterable[object], place: str, typed: bool = True
) -> None:
    """Where cells are not `typed`, as in a CSV file, text that is a plain number is one."""
    try:
        key = re.sub(r"[\s-]+", "_", name_from(keyword).lower().strip("-: "))
        values = tuple(
            _option_value(cell, typed, contents.semicolons) for cell in cells if not is_blank(cell)
        )
        if values and (not key or key in contents.options):
            raise InputError(
                f"the option '{key}' is given twice. Keep one." if key else "the option has no name."
            )
    except InputError as error:
        contents.problems.refuse(f"{place}: {error}")
        return
    if values:
        contents.options[key] = values


def _option_value(cell: object, typed: bool, semicolons: bool) -> float | str:
    if isinstance(cell, Formatted):  # as text, so that its unit is not lost
        return f"{cell:.15g} {cell.unit}"
    if not is_numeric(cell):
        return name_from(cell)
    if not isinstance(cell, str):
        return number_from(cell)
    try:
        return (
            name_from(cell) if typed else number_from(cell, "," if semicolons and "." not in cell else None)
        )
    except InputError:
        return name_from(cell)


def _text(cell: object) -> str:
    if isinstance(cell, datetime.date):
        return cell.isoformat()[:10]
    return name_from(str(cell) if isinstance(cell, Path) else cell)
