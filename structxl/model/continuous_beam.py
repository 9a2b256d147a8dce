"""A continuous beam from its spans, supports and loads, with no nodes table."""

from collections.abc import Sequence
from itertools import accumulate, count, islice, product
from numbers import Real
from string import ascii_uppercase
from typing import Any

from structxl.errors import InputError, suggestion
from structxl.model.cells import is_blank, name_from, number_from, shown
from structxl.model.limits import MAX_SPANS, check_limit
from structxl.model.model import Model
from structxl.model.read import model_from_tables
from structxl.model.vocabulary import HELD_BY_SUPPORT, Support
from structxl.model.words import fold, support_from

SUPPORT_WORDS = ("pin", "roller", "fixed", "free", "hinge")


def continuous_beam(
    spans: Sequence[float],
    loads: Any = None,
    supports: Sequence[str] | None = None,
    EI: float | Sequence[float] | None = None,
    combinations: Any = None,
) -> Model:
    """A level beam whose span ends are A, B, C... and whose spans are 1, 2, 3..., from the left.

    `loads` is a loads table in which `on` is a span's number or a span end's letter; or else a uniform
    load, one for all the spans or one for each. `supports` has a word for each span end: pin, roller,
    fixed, free, or hinge (an unsupported internal hinge). `EI` is one value or one for each span.
    """
    lengths = _positive(spans, "spans")
    check_limit(len(lengths), MAX_SPANS, "spans")
    kinds, hinges = _supports(supports, len(lengths))
    names = list(
        islice(("".join(each) for n in count(1) for each in product(ascii_uppercase, repeat=n)), len(kinds))
    )
    nodes = [
        {"node": name, "x": x, "support": kind.word}
        for name, x, kind in zip(names, accumulate(lengths, initial=0.0), kinds, strict=True)
    ]
    members: list[dict[str, Any]] = [
        {
            "member": str(end),
            "start": names[end - 1],
            "end": names[end],
            "hinge": "end" if end in hinges else None,
        }
        for end in range(1, len(names))
    ]
    if EI is not None:
        for member, stiffness in zip(
            members, _for_each_span(_positive(EI, "EI"), lengths, "EI"), strict=True
        ):
            member.update(E=stiffness, I=1.0)
    try:
        return model_from_tables(nodes, members, _loads_table(loads, lengths), combinations)
    except InputError as error:
        if EI is None and "real stiffness" in str(error):
            raise InputError("EI: a settlement needs the beam's real stiffness. Give EI.") from None
        raise


def _listed(values: Any) -> list[Any]:
    return [values] if isinstance(values, str | Real) else list(values)


def _positive(values: Any, name: str) -> list[float]:
    try:
        numbers = [number_from(value) for value in _listed(values)]
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if not numbers or min(numbers) <= 0:
        raise InputError(f"{name}: each must be greater than 0, and there must be at least one.")
    return numbers


def _for_each_span(values: list[Any], lengths: list[float], name: str) -> list[Any]:
    if len(values) not in (1, len(lengths)):
        raise InputError(
            f"{name}: {len(values)} values do not suit {len(lengths)} spans. Give one, or one for each span."
        )
    return values * (len(lengths) // len(values))


def _supports(words: Sequence[str] | None, spans: int) -> tuple[list[Support], set[int]]:
    """The support at each span end, and the span ends that are hinges."""
    given = ["roller"] * (spans + 1) if words is None else _listed(words)
    if len(given) != spans + 1:
        raise InputError(
            f"supports: there are {len(given)} for {spans + 1} span ends. Give one word for each span end."
        )
    hinges = {end for end, word in enumerate(given) if fold(name_from(word)) == "hinge"}
    if hinges & {0, spans}:
        raise InputError(
            "supports: a hinge joins two spans, so it cannot end the beam. For a hinged support, write pin."
        )
    kinds = [Support.FREE if end in hinges else _support(word) for end, word in enumerate(given)]
    # A beam on rollers alone is meant to stand, and its loads do not push it along.
    if Support.ROLLER in kinds and not HELD_BY_SUPPORT[kinds, 0].any():
        kinds[kinds.index(Support.ROLLER)] = Support.PIN
    return kinds, hinges


def _support(word: str) -> Support:
    try:
        if (kind := support_from(word)) is not None:
            return kind
    except InputError:
        pass
    raise InputError(f"supports: {shown(word)} is not a support. {suggestion(str(word), SUPPORT_WORDS)}")


def _loads_table(loads: Any, lengths: list[float]) -> Any:
    intensities = _uniform_loads(loads, len(lengths))
    if intensities is None:
        return loads
    rows = enumerate(_for_each_span(intensities, lengths, "loads"), 1)
    return [{"type": "udl", "on": str(span), "value": w} for span, w in rows]


def _uniform_loads(loads: Any, spans: int) -> list[float] | None:
    """The numbers in a single cell, a row or a column; None for anything else, which must be a table."""
    loads = loads.tolist() if hasattr(loads, "tolist") else loads
    if not isinstance(loads, str | Real | list | tuple):
        return None
    rows = [row if isinstance(row, list | tuple) else [row] for row in _listed(loads)]
    cells = [cell for row in rows for cell in row]
    has_headings = any(isinstance(cell, dict) or fold(str(cell)) == "type" for cell in cells)
    if not cells or has_headings or 1 < len(rows) < len(cells):
        return None
    # A blank is an unloaded span. Dropping it would spread a lone load over every span.
    while len(cells) > spans and is_blank(cells[-1]):
        cells.pop()
    try:
        return [0.0 if is_blank(cell) else number_from(cell) for cell in cells]
    except InputError as error:
        raise InputError(f"loads: {error} For other loads, give a table with a heading row.") from None
