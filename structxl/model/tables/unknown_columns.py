"""Whether a column that is not one of the table's may be passed over as notes."""

import numpy as np

from structxl.errors import suggestion
from structxl.model import words
from structxl.model.cells import is_error, is_numeric, tidy
from structxl.model.headings import misspelt_column
from structxl.model.units import is_unit
from structxl.model.vocabulary import COLUMNS

_LEXICONS = {
    "nodes": (words.support_from,),
    "members": (words.hinge_from, words.member_type_from),
    "loads": (words.direction_from, words.load_type_from),
    "combinations": (),
}
_ADVICE = {
    "ei": "Give E and I in columns of their own; if only EI is known, put it under E and 1 under I.",
    "ea": "Give E and A in columns of their own; if only EA is known, put it under E and 1 under A.",
    "hinge": "Hinges go in one column of the members table, headed hinge: start, end or both.",
    "z": "The structure is plane: x is to the right and y is up.",
}


def may_be_input(table: str, cell: object) -> bool:
    """Only prose may be passed over: a number, a unit or one of the table's words may be meant."""
    if not isinstance(cell, str):
        return isinstance(cell, bool | np.bool_ | list | dict) or is_numeric(cell)
    text = tidy(cell)
    if is_numeric(text):
        unit = text.lstrip("0123456789.,+-−eE ")
        return not any(map(str.isalpha, unit)) or is_unit(unit) or "^" in unit
    if is_word_of(table, text) or is_error(text):
        return True
    return text.casefold() in ("yes", "true") or text == "m" or (len(text) > 1 and is_unit(text))


def is_word_of(table: str, cell: object) -> bool:
    return any(lexicon.knows(cell) for lexicon in _LEXICONS[table])


def remedy_for(table: str, heading: str) -> str:
    guess = misspelt_column(table, heading)
    return _ADVICE.get(words.fold(heading.split()[0])) or (
        f"Did you mean '{guess}'?" if guess else suggestion(heading, COLUMNS[table])
    )
