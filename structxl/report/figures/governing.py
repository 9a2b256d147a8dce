"""The worst of each kind of result, with its place and combination."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from structxl.report.figures.case import CaseFigures, unit_of
from structxl.report.lookups import MOST_CHOICES, greatest
from structxl.working.expressions import Condition, Expr, Num, Text, size, value_of

Rank = Callable[[Num], Num]

_NOTHING = 1e-6


class Worst(NamedTuple):
    """Wholly live or wholly stored, though a name that no edit can change is plain text."""

    value: Num
    name: Text  # of the member or node
    place: Num | None  # from the member's start
    case: Text


class Governing(NamedTuple):
    label: str
    unit: str
    worst: Worst
    occurs: Condition  # false where there is no such force anywhere


def highest(number: Num) -> Num:
    return number


def lowest(number: Num) -> Num:
    return -number


def worst_of(candidates: Sequence[Worst], rank: Rank) -> Worst:
    """Live only if every candidate is: one that had been withdrawn might have governed."""
    if len(candidates) > MOST_CHOICES or not all(isinstance(each.value, Expr) for each in candidates):
        return Worst(*map(value_of, max(candidates, key=lambda each: value_of(rank(value_of(each.value))))))
    found = greatest([rank(each.value) for each in candidates])
    return Worst(*(found.pick(column) for column in zip(*candidates, strict=True)))


def governing_results(cases: Sequence[CaseFigures]) -> list[Governing]:
    model = cases[0].results.model
    wanted: list[tuple[str, str, Rank]] = []
    if model.is_beam:
        wanted += [("Sagging moment", "M", highest), ("Hogging moment", "M", lowest)]
    elif not model.is_truss:
        wanted += [("Bending moment", "M", size)]
    wanted += [("Shear force", "V", size)] * (not model.is_truss)
    wanted += [("Tension", "N", highest), ("Compression", "N", lowest)]
    if share_units(cases):
        label = "Deflection, downward" if model.is_beam else "Deflection across a member"
        wanted += [(label, "deflection", size)] * (not model.is_truss)
        wanted += [("Joint movement, dx", "dx", size), ("Joint movement, dy", "dy", size)] * (
            not model.is_beam
        )
    found = []
    for label, kind, rank in wanted:
        worst = worst_of([worst_of(_candidates(case, kind), rank) for case in cases], rank)
        scale = max(case.scales[unit_of(kind)] for case in cases)
        found.append(Governing(label, unit_of(kind), worst, rank(worst.value) > _NOTHING * scale))
    return found


def extreme_reactions(cases: Sequence[CaseFigures], key: str) -> list[tuple[str, Worst]]:
    """Stored, over every support."""
    nodes = cases[0].results.model.nodes
    candidates = [
        Worst(value_of(value), name, None, case.title)
        for case in cases
        for value, name, is_support in zip(
            case.nodes[key], nodes.name, nodes.has_reaction.tolist(), strict=True
        )
        if is_support
    ]
    return [("Greatest", worst_of(candidates, highest)), ("Least", worst_of(candidates, lowest))]


def share_units(cases: Sequence[CaseFigures]) -> bool:
    """Not so if some displacements are lengths and others coefficients of 1/EI."""
    return len({case.units for case in cases}) == 1


def _candidates(case: CaseFigures, kind: str) -> list[Worst]:
    model = case.results.model
    if kind in case.nodes and kind != "M":
        pairs = zip(case.nodes[kind], model.nodes.name, strict=True)
        return [Worst(value, name, None, case.title) for value, name in pairs]
    is_turned = (model.members.cos < 0) & model.is_beam & (kind in ("M", "deflection"))
    # An axial force is usually the same all along its member.
    return [
        Worst(-value if turned else value, name, None if kind == "N" else place, case.title)
        for key in (f"{kind}_max", f"{kind}_min")
        for value, name, place, turned in zip(
            case.members[key], model.members.name, case.members[f"{key}_at"], is_turned.tolist(), strict=True
        )
    ]
