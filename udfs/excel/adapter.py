"""Presents a declared function to xlwings, and answers its calls."""

import inspect
from collections.abc import Callable, Sequence
from functools import cache
from textwrap import shorten, wrap
from typing import Any

from structxl_udfs.cells import OMITTED, SheetCells
from structxl_udfs.declaration import WorksheetFunction
from structxl_udfs.excel.names import vba_argument_names

CATEGORY = "Structural (structxl)"
# Excel's limit for a description, and in older versions for a piece of text in a returned array.
MAX_TEXT = 255

# COM passes an error cell as this number plus the error's own, and a real number always as a float.
_ERROR_BASE = -2146828288
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}
_LEFT_OUT = SheetCells(OMITTED)


def wizard_text(text: str) -> str:
    return shorten(text, MAX_TEXT, placeholder="...")


def answer_excel(function: WorksheetFunction, given: Sequence[Any]) -> list[list[Any]]:
    rows = function.in_sheet([value.rows if isinstance(value, SheetCells) else value for value in given])
    return rows if len(rows) == len(rows[0]) == 1 else _within_text_limit(rows)


def _within_text_limit(rows: list[list[Any]]) -> list[list[Any]]:
    """Long text carries on in rows of its own."""
    fitted = []
    for row in rows:
        pieces = [
            wrap(cell, MAX_TEXT) if isinstance(cell, str) and len(cell) > MAX_TEXT else [cell] for cell in row
        ]
        for line in range(max(map(len, pieces))):
            fitted.append([piece[line] if line < len(piece) else "" for piece in pieces])
    return fitted


@cache
def decorated(function: WorksheetFunction) -> Any:
    """A stand-in with the signature that VBA needs, under xlwings' decorators."""
    import xlwings as xw

    def stand_in(*given: Any) -> Any:
        return answer_excel(function, given)

    names = vba_argument_names(function)
    parameter = inspect.Parameter
    marked: Any = stand_in
    marked.__name__ = function.name
    marked.__doc__ = wizard_text(function.summary)
    marked.__annotations__ = {}
    marked.__signature__ = inspect.Signature(
        [
            parameter(
                name, parameter.POSITIONAL_OR_KEYWORD, default=_LEFT_OUT if each.optional else parameter.empty
            )
            for name, each in zip(names, function.arguments, strict=True)
        ]
    )
    for name, argument in zip(names, function.arguments, strict=True):
        marked = xw.arg(name, _converter(), ndim=2, err_to_str=True, doc=argument.help)(marked)
    # Outermost, or xlwings resets the category.
    return xw.func(category=CATEGORY)(marked)


@cache
def _converter() -> Callable[..., Any]:
    from xlwings.conversion import Converter

    class SheetCellsConverter(Converter):
        @classmethod
        def read_value(cls, value: list[list[Any]], options: Any) -> SheetCells:
            # xlwings knows only the errors of old versions of Excel, and leaves the rest as numbers.
            return SheetCells([[_error_text(c) if type(c) is int else c for c in row] for row in value])

    return SheetCellsConverter


def _error_text(code: int) -> int | str:
    number = code - _ERROR_BASE
    return _ERRORS.get(number, "#UNKNOWN!") if 2000 <= number < 2100 else code
