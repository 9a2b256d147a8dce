"""One cell, as a sheet, a file or a DataFrame passes it, to a number, a name or a flag.

Each parser raises InputError with the cause and the remedy; the caller adds the place.
"""

import datetime
import math
import re
import unicodedata
from decimal import Decimal
from numbers import Real

import numpy as np

from structxl.errors import InputError
from structxl.model.limits import MAX_TEXT

DOUBTFUL = "?"

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\xad"))
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN_CHARACTERS = _INVISIBLE | _FULL_WIDTH
MINUS_SIGNS = str.maketrans("\u2212\u2010\u2011\u2012\u2013\u2014", "------")
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_ERROR = re.compile(
    r"#(N/A|N/D|NV|DIV/0!|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|FIELD!|BLOCKED!|CONNECT!|BUSY!|UNKNOWN!"
    r"|PYTHON!|GETTING_DATA|STRUCTXL:.*|[^\W\d]+[!?]|##+)|Err:\d{3}",
    re.DOTALL,
)
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[.,]?[0-9]+(?:[.,][0-9]+|[ '’][0-9]{3}(?![0-9]))*\.?)"
    r"(?:[eE](?P<e>[-+]?[0-9]+)| ?[xX×*·] ?10 ?(?:(?:\^|\*\*) ?\(?(?P<power>[-+]?[0-9]+)\)?"
    r"|(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)))? ?(?P<rest>.*)"
)
_PLAIN_NAME = re.compile(r"\w{1,99}", re.ASCII)
_BARE_POWER = re.compile(r"^[-+]?(?=10 ?[\^⁻⁰¹²³⁴⁵⁶⁷⁸⁹])")
_BY_DECIMAL_MARK = {
    ".": re.compile(
        r"(?:[0-9]*|[1-9][0-9]{0,2}(?:[, '’][0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})(?:\.[0-9]*)?"
    ),
    ",": re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}(?:[. '’][0-9]{3})+)(?:,[0-9]*)?"),
}
_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "t", "1", "1.0", "x", "✓", "projected"), True),
    **dict.fromkeys(("wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar"), True),
    **dict.fromkeys(("false", "no", "n", "f", "0", "0.0", "-"), False),
    **dict.fromkeys(("falsch", "faux", "falso", "onwaar"), False),
}
_DATES = (datetime.date, datetime.time, datetime.timedelta, np.datetime64)


class Unreadable:
    """Stands in for a cell whose value a file does not hold. It is an error only if it is read."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


class Formatted(float):
    """A number whose cell's format shows a unit after it, as 0 "mm" does. What is seen is what is read."""

    unit: str


def tidy(text: str) -> str:
    """One spelling for text that looks the same: its spaces, accents and invisible characters settled."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_PLAIN_CHARACTERS))
    return " ".join(text.split())


def is_blank(cell: object) -> bool:
    """None, or text with nothing to see. NaN is not blank: it is usually a sum gone wrong."""
    if isinstance(cell, str):
        return not (cell.strip() if cell.isascii() else tidy(cell))
    return cell is None


def is_unfilled(cell: object) -> bool:
    """Blank, or the dash that a table shows where a column does not apply."""
    if isinstance(cell, str):
        return not (cell.strip() if cell.isascii() else tidy(cell).translate(MINUS_SIGNS)).strip("-")
    return cell is None


def is_error(cell: object) -> bool:
    """A spreadsheet's error value, passed as its text."""
    return isinstance(cell, str) and _ERROR.fullmatch(cell.strip()) is not None


def shown(cell: object) -> str:
    """A cell as a message quotes it."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, int) and abs(cell) > 1e30:
        return "a huge number"
    if isinstance(cell, list | tuple | dict):
        return "a list"
    text = str(cell).encode(errors="replace").decode()
    return f"'{text if len(text) <= 60 else text[:57] + '...'}'"


def refuse_unusable(cell: object) -> None:
    """Raise for a cell that can be nothing at all: an error value, a date, a list."""
    if isinstance(cell, str):
        if is_error(cell):
            raise InputError(f"the cell holds the error {shown(cell)}. Mend the formula behind it.")
        if len(cell) > MAX_TEXT:
            raise InputError(f"the text is longer than the limit of {MAX_TEXT:,} characters. Shorten it.")
    elif isinstance(cell, Unreadable):
        raise InputError(cell.reason)
    elif isinstance(cell, _DATES):
        raise InputError(
            f"the cell holds a date or time ({str(cell).removesuffix(' 00:00:00')}): Excel makes one of an "
            "entry such as 1-2. Type a name again with an apostrophe first ('1-2); for a number, set the "
            "cell's format to General and type it again."
        )
    elif cell is not None and not isinstance(cell, Real | Decimal | np.bool_):
        raise InputError(f"the cell holds {shown(cell)}. Give one number or one piece of text.")


def number_from(cell: object, decimal: str | None = None) -> float:
    """A finite number.

    `decimal` settles 1,250 and 1.250. It is the decimal mark, "." or ","; or None, to refuse the first
    and take the second as it stands; or DOUBTFUL, to refuse both.
    """
    number, unit = quantity_from(cell, decimal)
    if unit:
        raise InputError(f"{shown(cell)} is not a plain number. Type the number alone.")
    return number


def quantity_from(cell: object, decimal: str | None = None) -> tuple[float, str]:
    """A finite number and the text after it, which may be a unit: "200 GPa" is (200.0, "GPa")."""
    refuse_unusable(cell)
    if is_blank(cell):
        raise InputError("the cell is blank. Give a number.")
    if isinstance(cell, str):
        number, unit = _parse_quantity(cell, decimal)
    elif isinstance(cell, bool | np.bool_):
        raise InputError(f"{str(cell).upper()} is not a number. Give a number.")
    else:
        number, unit = _as_float(cell), cell.unit if isinstance(cell, Formatted) else ""
    if not math.isfinite(number):
        raise InputError(f"{shown(cell)} is not a finite number. Give a number, or leave the cell empty.")
    return number, unit


def is_numeric(cell: object) -> bool:
    """A number, or text that begins with one."""
    if isinstance(cell, str):
        return _match_number(cell) is not None
    return isinstance(cell, Real | Decimal) and not isinstance(cell, bool)


def decimal_mark_of(cell: str) -> str | None:
    """The decimal mark that a number in text proves: "," for 1,25 but None for 1,250."""
    marks = list(_readings(_match_number(cell)))
    return marks[0] if len(marks) == 1 else None


def name_from(cell: object) -> str:
    """A name, or "" for a blank. 1, 1.0 and "1" are one name."""
    if type(cell) is str and _PLAIN_NAME.fullmatch(cell):
        return cell
    refuse_unusable(cell)
    if cell is None:
        return ""
    if isinstance(cell, str):
        return tidy(cell).encode(errors="replace").decode()
    if isinstance(cell, bool | np.bool_):
        return str(cell).upper()
    number = _as_float(cell)
    if not math.isfinite(number):
        raise InputError(f"{shown(cell)} is not a name. Give a name, or leave the cell empty.")
    return str(int(cell)) if number.is_integer() else f"{number:.15g}"  # type: ignore[call-overload]


def flag_from(cell: object) -> bool:
    """Yes or no. A blank is no."""
    text = name_from(cell).casefold().translate(MINUS_SIGNS)
    if text and text not in _FLAGS:
        raise InputError(f"{shown(cell)} is neither yes nor no. Type TRUE or FALSE, or leave it blank.")
    return _FLAGS.get(text, False)


def _as_float(cell: object) -> float:
    try:
        return float(cell)  # type: ignore[arg-type]
    except (OverflowError, ValueError, TypeError):
        return math.inf


def _match_number(text: str) -> re.Match[str] | None:
    return _NUMBER.fullmatch(_BARE_POWER.sub(r"\g<0>1x", tidy(text[:MAX_TEXT]).translate(MINUS_SIGNS)))


def _readings(match: re.Match[str] | None) -> dict[str, str]:
    """By decimal mark, the digits in Python's spelling, for each mark that they could be using."""
    if match is None:
        return {}
    digits = match["digits"]
    readings = {
        mark: re.sub(f"[^0-9{mark}]", "", digits).replace(mark, ".")
        for mark, pattern in _BY_DECIMAL_MARK.items()
        if pattern.fullmatch(digits)
    }
    if match["e"] and len(set(readings.values())) > 1:  # thousands are never grouped in 1.250E+08
        return {mark: reading for mark, reading in readings.items() if mark in digits}
    return readings


def _parse_quantity(cell: str, decimal: str | None) -> tuple[float, str]:
    match = _match_number(cell)
    readings = _readings(match)
    if not match or not readings:
        raise InputError(f"{shown(cell)} is not a number. Type a number, such as 12.5 or 2e8.")
    if len(set(readings.values())) == 1:
        digits = next(iter(readings.values()))
    elif decimal in readings:
        digits = readings[decimal]
    elif decimal is None and "," not in match["digits"]:
        digits = readings["."]
    else:
        small, large = sorted(readings.values(), key=float)
        raise InputError(
            f"{shown(cell)} could be {float(small):.6g} or {large}, and nothing else in the input settles "
            f"which. Type {large} with no separator, or {small.replace('.', match['digits'][-4])}0."
        )
    power = match["e"] or match["power"] or (match["raised"] or "0").translate(SUPERSCRIPTS)
    return float(f"{match['sign']}{digits}e{power}"), match["rest"]
