"""The words that cells may hold, with the synonyms that engineers use for them."""

import re
from collections.abc import Mapping
from typing import Generic, TypeVar

from structxl.errors import InputError, suggestion
from structxl.model.cells import name_from, shown, tidy
from structxl.model.vocabulary import Direction, LoadType, Support, Word

W = TypeVar("W", bound=Word)

_SEPARATORS = re.compile(r"[\s_./\-\u2010-\u2015\u2212]+")
_SIGN = re.compile(r"^[-\u2010-\u2015\u2212]|[-\u2010-\u2015\u2212]$")
_ACCENTS = str.maketrans("éèê", "eee")


class MemberType(Word):
    FRAME = 0
    TRUSS = 1


class Hinge(Word):
    """One bit for each end."""

    NONE = 0
    START = 1
    END = 2
    BOTH = 3


def fold(text: str) -> str:
    """Text with its letter case, spaces and punctuation set aside: "Roller X" is "rollerx"."""
    return _SEPARATORS.sub("", text.casefold().translate(_ACCENTS))


class Lexicon(Generic[W]):
    """Looks a cell up among the words of one kind.

    `synonyms` gives each word's, split by commas. `advice` is the remedy for words with two meanings.
    """

    def __init__(self, kind: str, synonyms: Mapping[W, str], advice: Mapping[str, str] | None = None) -> None:
        self.kind = kind
        self._advice = {
            fold(word): text for words, text in (advice or {}).items() for word in words.split(",")
        }
        self.numbers = {word.word: int(word) for word in synonyms}
        self._folded = {
            fold(spelling): word
            for word, others in synonyms.items()
            for spelling in (word.word, *filter(None, others.split(",")))
        }

    def __call__(self, cell: object) -> W | None:
        """The word in a cell, or None for a blank or a dash."""
        text = name_from(cell)
        folded = fold(text)
        if not folded:
            return None
        # A minus sign may mean the opposite: "-down" is not "down".
        if folded in self._folded and not _SIGN.search(text):
            return self._folded[folded]
        remedy = self._advice.get(folded) or suggestion(text, self.numbers)
        raise InputError(f"{shown(cell)} is not a {self.kind}. {remedy}")

    def knows(self, cell: object) -> bool:
        return isinstance(cell, str) and fold(tidy(cell)) in self._folded


support_from = Lexicon(
    "support",
    {
        Support.FIXED: "fix, fixed end, fixed support, encastre, encastered, built in, clamped, fully fixed",
        Support.PIN: "pinned, pin support, pinned support",
        Support.ROLLER: "rollers, roller y, y roller, roller support, rocker",
        Support.ROLLER_X: "x roller",
        Support.GUIDE: "guided",
        Support.SLIDER: "",
        Support.FREE: "none, no, free end, unsupported",
    },
    {
        "hinge, hinged": "For a hinged support write pin. An internal hinge goes in the hinge column of "
        "the members table.",
        "simple, simply supported": "Write pin if it holds x and y, or roller if it holds y alone.",
        "spring, elastic": "Leave the support blank, and give the spring's stiffness under kx, ky or kr.",
    },
)
member_type_from = Lexicon(
    "member type",
    {
        MemberType.FRAME: "beam, column, beam column, frame member, girder, rafter",
        MemberType.TRUSS: "bar, truss bar, truss member, pin ended",
    },
)
hinge_from = Lexicon(
    "place for a hinge",
    {
        Hinge.START: "at start, from, i, near",
        Hinge.END: "at end, to, j, far",
        Hinge.BOTH: "both ends, start and end, start end, start+end, start & end, ij",
        Hinge.NONE: "no, neither, false",
    },
)
load_type_from = Lexicon(
    "load type",
    {
        LoadType.POINT: "point load, pl, force, concentrated, concentrated load, point force",
        LoadType.UDL: "uniform, uniform load, distributed, distributed load, uniformly distributed, "
        "uniformly distributed load, line, line load, partial udl, patch",
        LoadType.LINEAR: "linear load, trapezoidal, trapezoid, triangular, triangle, varying, "
        "linearly varying, uvl, vdl",
        LoadType.MOMENT: "couple, point moment, applied moment",
        LoadType.SETTLEMENT: "support settlement, support movement, support displacement, settle",
        LoadType.TEMPERATURE: "temp, thermal, temperature change, temperature rise",
        LoadType.GRADIENT: "temperature gradient, thermal gradient, temp gradient",
        LoadType.MISFIT: "lack of fit, fabrication error",
    },
)
direction_from = Lexicon(
    "direction",
    {
        Direction.DOWN: "downward, downwards, gravity, ↓",
        Direction.UP: "upward, upwards, uplift, ↑",
        Direction.LEFT: "leftward, leftwards, to the left, ←",
        Direction.RIGHT: "rightward, rightwards, to the right, →",
        Direction.NORMAL: "perpendicular, transverse",
        Direction.AXIAL: "along, longitudinal",
        Direction.CW: "clockwise, ↻",
        Direction.CCW: "acw, anticlockwise, counterclockwise, ↺",
    },
)
