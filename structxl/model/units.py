"""Units as engineers write them, converted by pint.

The spelling is read here rather than by pint, to which "kn" is a knot, "Nm" a yarn count and "lb" a mass.
"""

import math
import re
from collections import Counter
from functools import cache, lru_cache
from typing import Any, NamedTuple

from structxl.errors import InputError
from structxl.model.cells import MINUS_SIGNS, SUPERSCRIPTS, is_blank, name_from, shown
from structxl.model.model import Units


class Dimension(NamedTuple):
    label: str
    example: str
    force: int = 0
    length: int = 0
    temperature: int = 0
    angle: int = 0


LENGTH = Dimension("a length", "m, mm or ft", length=1)
AREA = Dimension("an area", "mm2, cm2 or in2", length=2)
INERTIA = Dimension("a second moment of area", "mm4, cm4 or in4", length=4)
MODULUS = Dimension("a modulus", "GPa, N/mm2 or ksi", force=1, length=-2)
FORCE = Dimension("a force", "kN or kip", force=1)
FORCE_PER_LENGTH = Dimension("a force per length", "kN/m or kip/ft", force=1, length=-1)
MOMENT = Dimension("a moment", "kNm or kip-ft", force=1, length=1)
MOMENT_PER_ANGLE = Dimension("a moment per angle", "kNm/rad", force=1, length=1, angle=-1)
ROTATION = Dimension("a rotation", "rad or deg", angle=1)
SLOPE = Dimension("an angle", "deg or rad", angle=1)  # the one angle that is held in degrees
TEMPERATURE = Dimension("a change of temperature", "°C or °F", temperature=1)
EXPANSION = Dimension("an expansion per degree", "/°C or /°F", temperature=-1)
FACTOR = Dimension("a plain number", "none")


class Symbol(NamedTuple):
    label: str
    pint: str
    powers: tuple[int, int, int, int]  # of force, length, temperature and angle


def _symbols(powers: tuple[int, int, int, int], *entries: tuple[str, str, str]) -> dict[str, Symbol]:
    return {
        spelling: Symbol(label, pint, powers)
        for label, pint, others in entries
        for spelling in (label.lower(), *others.split())
    }


_FORCES = _symbols(
    (1, 0, 0, 0),
    ("N", "newton", "newton newtons"),
    ("daN", "decanewton", ""),
    ("kN", "kilonewton", "kilonewton kilonewtons"),
    ("MN", "meganewton", ""),
    ("kgf", "force_kilogram", "kg"),
    ("tf", "force_metric_ton", "t tonne tonnes"),
    ("lb", "force_pound", "lbf lbs pound pounds"),
    ("kip", "kip", "kips k"),
)
_LENGTHS = _symbols(
    (0, 1, 0, 0),
    ("mm", "millimeter", "millimetre millimetres millimeter millimeters"),
    ("cm", "centimeter", "centimetre centimetres centimeter centimeters"),
    ("dm", "decimeter", ""),
    ("m", "meter", "metre metres meter meters"),
    ("km", "kilometer", ""),
    ("in", "inch", 'inch inches "'),
    ("ft", "foot", "foot feet '"),
    ("yd", "yard", ""),
)
_DEGREES = _symbols(
    (0, 0, 1, 0),
    ("°C", "delta_degC", "c degc celsius k °k kelvin"),
    ("°F", "delta_degF", "f degf fahrenheit"),
)
_SYMBOLS = {
    **_DEGREES,
    **_FORCES,
    **_LENGTHS,
    **_symbols(
        (1, -2, 0, 0),
        *((f"{prefix}Pa", f"{prefix}Pa", "") for prefix in ("", "k", "M", "G")),
        ("psi", "psi", ""),
        ("ksi", "ksi", ""),
        ("psf", "force_pound / foot ** 2", ""),
        ("ksf", "kip / foot ** 2", ""),
    ),
    **_symbols((1, -1, 0, 0), ("plf", "force_pound / foot", ""), ("klf", "kip / foot", "")),
    **_symbols(
        (0, 0, 0, 1),
        ("rad", "radian", "rads radian radians"),
        ("mrad", "milliradian", ""),
        ("deg", "degree", "° degree degrees"),
    ),
}
_IMPERIAL = ("in", "ft", "yd")
_LOOKALIKES = str.maketrans(
    {"º": "°", "˚": "°", "℃": "°C", "℉": "°F", "′": "'", "’": "'", "″": '"', "”": '"', "⋅": "*", "·": "*"}
)
_MULTIPLIER = re.compile(r"[x×*]? ?(?:10 ?\^ ?\(?|1?e)([-+]?\d{1,2})(?!\d)\)?")
_TERM = re.compile(
    r"""(?P<join>[-*./ ()]*)(?P<word>[a-z°]+|['"])(?:\^?\(?(?P<power>-?[1-9])(?![\d.]))?\)?\.?"""
)


class _Unit(NamedTuple):
    multiplier: float
    symbols: dict[Symbol, int]

    @property
    def powers(self) -> list[int]:
        return [sum(symbol.powers[i] * power for symbol, power in self.symbols.items()) for i in range(4)]


def units_from(cell: object) -> Units:
    """The model's units from text such as "kN-m", "N, mm" or "kips and feet"."""
    if isinstance(cell, Units):
        return cell
    if is_blank(cell):
        return Units()
    words = [word for word in re.findall(r"[^\W_]+", name_from(cell).lower()) if word != "and"]
    symbols = [_split(word, _SYMBOLS) for word in words]
    found = [symbol for parts in symbols for symbol in parts]
    forces, lengths = ([each for each in found if each.powers == kind[2:]] for kind in (FORCE, LENGTH))
    if all(symbols) and len(forces) == len(lengths) == 1:
        units = Units(forces[0].label, lengths[0].label, stated=True)
        # What follows from them may be listed too, as in "N, mm, MPa".
        if all(
            each == degree_of(units) or (each.powers == MODULUS[2:] and is_own(each.label, MODULUS, units))
            for each in found
            if each not in forces + lengths
        ):
            return units
    raise InputError(
        f"{shown(cell)} is not a system of units. Give one force and one length, such as kN-m, N-mm, "
        "kip-ft or kip-in."
    )


def is_unit(text: str) -> bool:
    unit = _parse(text, thermal=False)
    return unit is not None and any(unit.powers)


@lru_cache(maxsize=256)
def conversion(text: str, wanted: Dimension, units: Units) -> float:
    """The factor from a unit to the model's. Of a list, such as "kN, kN/m", the one that fits is taken."""
    if wanted is FACTOR and text == "%":
        return 0.01
    fitting = set()
    for choice in re.split(r"[,;|]| or ", text):
        unit = _parse(choice, thermal=bool(wanted.temperature))
        if unit is None:
            raise InputError(
                f"{shown(choice.strip())} is not a unit that structxl knows. For {wanted.label} use, "
                f"say, {wanted.example}."
            )
        # Outside US practice, 10k is as likely to be ten thousand.
        if choice.strip().lower() == "k" and wanted is FORCE and units.length not in _IMPERIAL:
            raise InputError("'k' could be kips or thousands. Write kip, kN or the number in full.")
        force, length, temperature, angle = unit.powers
        if (force, length, temperature) == wanted[2:5] and angle in (0, wanted.angle):
            fitting.add(unit.multiplier * _factor(unit, wanted, units))
    if len(fitting) != 1:
        raise InputError(
            f"{shown(text)} is not {'one' if fitting else 'a'} unit of {wanted.label}, which is what this "
            f"needs. Use, say, {wanted.example}."
        )
    return fitting.pop()


@lru_cache(maxsize=256)
def is_own(text: str, wanted: Dimension, units: Units) -> bool:
    """Whether a unit that suits `wanted` is the model's own, as a bare number's is taken to be."""
    factor = conversion(text, wanted, units)
    if wanted.temperature:  # the scale alone matters: alpha's heading often has a power of ten
        return math.isclose(math.log10(factor), round(math.log10(factor)), abs_tol=1e-9)
    return factor == 1 or wanted is FACTOR


def degree_of(units: Units) -> Symbol:
    return _DEGREES["f" if units.length in _IMPERIAL else "c"]


def _factor(unit: _Unit, wanted: Dimension, units: Units) -> float:
    own = {
        _FORCES[units.force.lower()]: wanted.force,
        _LENGTHS[units.length]: wanted.length,
        degree_of(units): wanted.temperature,
        _SYMBOLS["deg" if wanted is SLOPE else "rad"]: unit.powers[3],
    }
    if all(symbol in own for symbol in unit.symbols):
        return 1.0
    registry = _registry()
    ratio = registry.Quantity(1.0)
    for symbols, sign in ((unit.symbols, 1), (own, -1)):
        for symbol, power in symbols.items():
            ratio = ratio * registry.Unit(symbol.pint) ** (sign * power)
    # Fifteen figures, so that 200 GPa is shown as 200000000 and not 199999999.99999997.
    return float(f"{ratio.to('dimensionless').magnitude:.15g}")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _split(word: str, known: dict[str, Symbol]) -> list[Symbol]:
    """One symbol, or a force and a length run together as in kNm and ftkip. Empty if it is neither."""
    if word in known:
        return [known[word]]
    for cut in range(min(len(word), 12) - 1, 0, -1):
        head, tail = word[:cut], word[cut:]
        if head in _FORCES and tail in _LENGTHS or head in _LENGTHS and tail in ("kip", "kips", "lb", "lbs"):
            return [known[head], known[tail]]
    return []


def _parse(text: str, thermal: bool) -> _Unit | None:
    if len(text) > 60 or re.search(r"\bm(N|Pa)", text):  # milli, where mega is surely meant
        return None
    text = re.sub("(?=[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹])(?<![⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹^])", "^", text.strip())
    text = text.translate(_LOOKALIKES).translate(SUPERSCRIPTS).translate(MINUS_SIGNS).lower()
    text = re.sub(r" ?(\*\*|\^) ?", "^", re.sub(r"\bper\b", "/", text))
    text = re.sub(r"(°|\bdeg(rees?)?) ?(?=[cfk]\b)", "°", text)
    text = re.sub(r"\bsq\.? ?([a-z]+)", r"\g<1>2", text)
    text = re.sub(r"^(.+?) ?([x×] ?10\^[-+]?\d\d?)$", r"\2 \1", text)  # mm4 x 10^6
    multiplier = _MULTIPLIER.match(text)
    text = re.sub(r"^ ?1 ?(?=/)", "", text[multiplier.end() if multiplier else 0 :]).rstrip()
    known = {**_SYMBOLS, **_DEGREES} if thermal else _SYMBOLS
    symbols: Counter[Symbol] = Counter()
    position, sign = 0, 1
    while position < len(text):
        term = _TERM.match(text, position)
        parts = _split(term["word"], known) if term else []
        if not term or not parts:
            return None
        if "/" in term["join"]:
            sign = -1
        for part in parts[:-1]:
            symbols[part] += sign
        symbols[parts[-1]] += sign * int(term["power"] or 1)
        position = term.end()
    if not symbols and not multiplier:
        return None
    return _Unit(float(f"1e{multiplier[1]}") if multiplier else 1.0, dict(symbols))
