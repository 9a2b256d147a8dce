"""Which table a name means, which column a heading means, and the unit that a heading carries."""

import re
from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from structxl.model.units import is_unit
from structxl.model.words import fold

TABLES = ("nodes", "members", "loads", "combinations")
REQUIRED = {
    "nodes": ("node", "x"),
    "members": ("start", "end"),
    "loads": ("type", "on", "value"),
    "combinations": ("combination",),
}
NUMBER_COLUMNS = frozenset(
    {"x", "y", "kx", "ky", "kr", "angle"}
    | {"E", "I", "A", "alpha", "depth", "length"}
    | {"value", "value2", "a", "b"}
)
NOTE = "note"


def by_spelling(synonyms: Mapping[str, str]) -> dict[str, str]:
    """From each name's synonyms, split by commas, to the name for each folded spelling."""
    return {
        fold(spelling): name
        for name, others in synonyms.items()
        for spelling in (name, *filter(None, others.split(",")))
    }


_TABLE_NAMES = by_spelling(
    {
        "nodes": "node, joints, joint, node table, nodes table",
        "members": "member, elements, bars, member table, members table",
        "loads": "load, loading, loadings, load table, loads table",
        "combinations": "combination, combos, load combinations, combinations table",
    }
)
SPELLINGS = {
    "nodes": by_spelling(
        {
            "node": "nodes, joint, joints, node name, node id, node no, node number, joint name, joint id, "
            "joint no",
            "x": "x coord, x coordinate, coord x, x position",
            "y": "y coord, y coordinate, coord y, y position",
            "support": "supports, support type, restraint, restraints, fixity, support condition, bc",
            "kx": "spring x, x spring",
            "ky": "spring y, y spring",
            "kr": "kθ, k theta, k rot, spring r, rotational spring",
            "angle": "roller angle, support angle, skew, skew angle",
        }
    ),
    "members": by_spelling(
        {
            "member": "members, element, bar, member name, member id, member no, member number, element id",
            "start": "from, start node, start joint, from node, from joint, node start, node i, i node, "
            "node 1, joint 1, joint i, end 1, near",
            "end": "to, end node, end joint, to node, to joint, node end, node j, j node, node 2, joint 2, "
            "joint j, end 2, far, j",
            "type": "kind, member type, element type",
            "E": "modulus, young's modulus, youngs modulus, elastic modulus, modulus of elasticity",
            "I": "inertia, moment of inertia, second moment, second moment of area, "
            "ix, ixx, iy, iyy, iz, izz",
            "A": "area, section area, cross section area, cross sectional area",
            "hinge": "hinges, hinged, release, releases, end release, end releases, moment release",
            "alpha": "α, cte, expansion, thermal expansion, coefficient of thermal expansion",
            "depth": "section depth, d, h",
            "length": "l, span, member length",
        }
    ),
    "loads": by_spelling(
        {
            "type": "load type, kind",
            "on": "target, applied to, applied on, acts on, member, node, joint, element, span, "
            "member or node, "
            "node or member, member/node, node/member",
            "value": "magnitude, intensity, load value, amount, value 1, w, w1, p, start value",
            "value2": "w2, end value, magnitude 2, intensity 2",
            "a": "from, start, distance, x1",
            "b": "to, end, x2",
            "direction": "dir, sense, load direction",
            "projected": "projection, on plan",
            "case": "load case, lc, cases",
            "unit": "units",
        }
    ),
    "combinations": by_spelling(
        {"combination": "combinations, combo, comb, load combination, load combo, combination name"}
    ),
}
# A property may be named and lettered at once: Young's modulus, E.
SPELLINGS["members"] |= {
    spelling + fold(column): column
    for spelling, column in SPELLINGS["members"].items()
    if column in ("E", "I", "A", "alpha") and len(spelling) > 3
}
# Headings that stand for the first of these columns that no other heading gives.
_LABELS = ("name", "label", "id", "ref", "mark", "no", "number", "#")
_STAND_INS: dict[str, dict[str, tuple[str, ...]]] = {
    "nodes": {**dict.fromkeys((*_LABELS, "point"), ("node", NOTE)), "type": ("support",)},
    "members": {**dict.fromkeys(_LABELS, ("member", NOTE)), "beam": ("member",)},
    "loads": {
        "load": ("type", "value"),
        **dict.fromkeys(("at", "location", "position"), ("on", "a")),
        "x": ("a",),
        "force": ("value",),
        **dict.fromkeys(_LABELS, (NOTE,)),
    },
    "combinations": dict.fromkeys((*_LABELS, "case", "loadcase"), ("combination", NOTE)),
}
_NOTES = re.compile(r"#.+|(notes?|comments?|remarks?|descriptions?|desc|references?|source)(\b|[\d_]).*")
_TRAILING_UNIT = re.compile(r"([^(\[{,]+?) ?(?:[(\[{](.*)[)\]}]|, ?(.+))")
_TWO_NAMES = re.compile(r"([^(\[,]+),([^(\[,]+)[(\[](.*)[)\]]")
_UNIT_GAP = re.compile(r" in | ?/ ?|[ _]")


class Heading(NamedTuple):
    column: str | None  # None when it is not one of the table's
    unit: str = ""


def table_named(text: str) -> str | None:
    """The table that a sheet, a file, a key or a title is named after: "2. Joints" is nodes."""
    return _TABLE_NAMES.get(fold(text).strip("0123456789:#[]()"))


def nearest(text: str, spellings: Collection[str]) -> str | None:
    """The folded spelling of which the text looks like a slip."""
    folded = fold(text)[:60]
    alike = [each for each in spellings if len(each) > 2 and abs(len(each) - len(folded)) <= 3]
    close = get_close_matches(folded, alike, 1, 0.75)
    return close[0] if close else None


def is_note(text: str) -> bool:
    return _NOTES.fullmatch(text.casefold()) is not None


@lru_cache(maxsize=4096)
def misspelt_column(table: str, text: str) -> str | None:
    spelling = nearest(_splits(text)[-1][0], SPELLINGS[table]) or nearest(text, SPELLINGS[table])
    return SPELLINGS[table][spelling] if spelling else None


def read_headings(table: str, texts: Sequence[str]) -> list[Heading]:
    spellings, stand_ins = SPELLINGS[table], _STAND_INS[table]
    headings = [Heading(NOTE if is_note(text) else None) for text in texts]
    waiting = []
    for i, text in enumerate(texts):
        for name, unit in _splits(text):
            if name in spellings:
                headings[i] = Heading(spellings[name], unit)
                break
            if name in stand_ins:
                waiting.append((list(stand_ins).index(name), i, name, unit))
                break
    taken = {heading.column for heading in headings}
    # Beside a j, an i is the start node, and only a second one is the second moment of area.
    if table == "members" and "start" not in taken and {"i", "j"} <= {text.lower() for text in texts}:
        headings[texts.index("i" if "i" in texts else "I")] = Heading("start")
    for _, i, name, unit in sorted(waiting):
        column = next((each for each in stand_ins[name] if each == NOTE or each not in taken), None)
        headings[i] = Heading(column, unit)
        taken.add(column)
    return headings


@lru_cache(maxsize=4096)
def _splits(text: str) -> tuple[tuple[str, str], ...]:
    """Each way to read a heading as a folded name and a unit."""
    text = text[:120].rstrip(":*? ")
    splits = [(fold(text.replace(",", "")), "")]
    if named_twice := _TWO_NAMES.fullmatch(text):
        splits.append((fold(named_twice[1] + named_twice[2]), named_twice[3].strip()))
    if bracketed := _TRAILING_UNIT.fullmatch(text):
        name, unit = bracketed[1], (bracketed[2] or bracketed[3] or "").strip()
        splits.append((fold(name), "" if not fold(unit) else unit))
    else:
        for gap in _UNIT_GAP.finditer(text):
            if is_unit(text[gap.end() :]):
                splits.append((fold(text[: gap.start()]), text[gap.end() :]))
                break
    return tuple(splits)
