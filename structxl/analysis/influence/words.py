"""The words that choose an effect, a side and a direction of travel."""

from collections.abc import Mapping
from typing import TypeVar

from structxl.analysis.piecewise import Side
from structxl.errors import InputError, suggestion
from structxl.model.words import fold

T = TypeVar("T")

BEAM_EFFECTS = ("moment", "shear", "reaction", "deflection")
EFFECTS = (*BEAM_EFFECTS, "axial")
# By the sign of the train's movement along x.
DIRECTIONS = {1: "left to right", -1: "right to left"}

_EFFECT_SYNONYMS = {
    "m": "moment",
    "bm": "moment",
    "bendingmoment": "moment",
    "v": "shear",
    "sf": "shear",
    "shearforce": "shear",
    "n": "axial",
    "force": "axial",
    "axialforce": "axial",
    "barforce": "axial",
    "r": "reaction",
}
_SIDES: dict[str, Side] = {"left": "left", "right": "right"}
_TRAVEL = {"both": (1, -1), **{words: (sign,) for sign, words in DIRECTIONS.items()}}


def effect_from(typed: str, allowed: tuple[str, ...] = EFFECTS) -> str:
    synonym = _EFFECT_SYNONYMS.get(fold(str(typed)))
    return synonym if synonym in allowed else pick(typed, {word: word for word in allowed}, "effect")


def side_from(typed: str | None, argument: str = "side") -> Side | None:
    return None if typed is None else pick(typed, _SIDES, argument)


def directions_from(travel: str) -> tuple[int, ...]:
    return pick(travel, _TRAVEL, "travel")


def pick(typed: str, choices: Mapping[str, T], argument: str) -> T:
    """The meaning of a word, whatever its capitals and spaces."""
    for word, meaning in choices.items():
        if fold(word) == fold(str(typed)):
            return meaning
    raise InputError(f"{argument}: '{typed}' is not a choice here. {suggestion(str(typed), choices)}")
