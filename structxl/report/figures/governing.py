"""The worst of each kind of result, with its place and combination."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from structxl.model.model import Model
from structxl.report.figures.case import CaseFigures, unit_of
from structxl.working.expressions import Condition, Expr, Num, Text, size, total, value_of
from structxl.working.lookups import greatest
from structxl.working.quantities import RATIO

Rank = Callable[[Num], Num]

SHARE_OF_SPAN = "Share of span"
_NOTHING = 1e-6
# Of results this close the first is named, so that round-off, which differs between machines, has no say.
_TIE = 1e-10


class Worst(NamedTuple):
    """Wholly live or wholly stored, though a name that no edit can change is plain text."""

    value: Num
    name: Text  # of the member or node
    place: Num | None  # from the member's start
    case: Text
    # Of the member, where there is a place.
    start: Text = ""
    end: Text = ""
    length: Num = 0.0


class Governing(NamedTuple):
    label: str
    kind: str  # its column in a batch's index
    unit: str
    worst: Worst
    occurs: Condition  # false where there is no such force anywhere


def highest(number: Num) -> Num:
    return number


def lowest(number: Num) -> Num:
    return -number


# Label, kind, key, rank, and which of beam, frame and truss it is given for.
_RESULTS: list[tuple[str, str, str, Rank, str]] = [
    ("Sagging moment", "Moment", "M", highest, "b"),
    ("Hogging moment", "Moment", "M", lowest, "b"),
    ("Bending moment", "Moment", "M", size, "f"),
    ("Shear force", "Shear", "V", size, "bf"),
    ("Tension", "Tension", "N", highest, "bft"),
    ("Compression", "Compression", "N", lowest, "bft"),
    ("Deflection", "Displacement", "deflection", size, "b"),
    ("Deflection across a member", "Displacement", "deflection", size, "f"),
    ("Joint movement dx", "Displacement", "dx", size, "ft"),
    ("Joint movement dy", "Displacement", "dy", size, "ft"),
]


def worst_of(candidates: Sequence[Worst], rank: Rank) -> Worst:
    """Live only if every candidate is: one that had been withdrawn might have governed."""
    if not all(isinstance(each.value, Expr) for each in candidates):
        ranks = [value_of(rank(value_of(each.value))) for each in candidates]
        tied = max(ranks) - _TIE * abs(max(ranks))
        first = next(each for each, ranked in zip(candidates, ranks, strict=True) if ranked >= tied)
        return Worst(*map(value_of, first))
    found = greatest([rank(each.value) for each in candidates])
    return Worst(*(found.pick(column) for column in zip(*candidates, strict=True)))


def governing_results(cases: Sequence[CaseFigures]) -> list[Governing]:
    model = cases[0].results.model
    shape = "b" if model.is_beam else "t" if model.is_truss else "f"
    found = []
    for label, kind, key, rank, shapes in _RESULTS:
        if shape in shapes and (kind != "Displacement" or share_units(cases)):
            worst = worst_of([worst_of(_candidates(case, key), rank) for case in cases], rank)
            nothing = _NOTHING * max(case.scales[unit_of(key)] for case in cases)
            # A real result stays one, however small an edit makes it.
            least = 0.0 if value_of(rank(worst.value)) > nothing else nothing
            found.append(Governing(label, kind, unit_of(key), worst, rank(worst.value) > least))
            if label == "Deflection" and not cases[0].units.relative_to:
                found.append(_deflection_for_span(cases, found[-1].occurs))
    return found


def _deflection_for_span(cases: Sequence[CaseFigures], occurs: Condition) -> Governing:
    """A short span may fare worse than the one that deflects most."""
    candidates = [
        Worst(size(case.members[key][row]) / length, name, None, case.title)
        for case in cases
        for name, rows in _spans(case.results.model)
        for length in [total(case.lengths[row] for row in rows)]
        for row in rows
        for key in ("deflection_max", "deflection_min")
    ]
    return Governing("Deflection ÷ span", SHARE_OF_SPAN, RATIO, worst_of(candidates, highest), occurs)


def _spans(model: Model) -> Iterator[tuple[str, list[int]]]:
    """Each stretch of a beam between vertical supports or beyond the last, with its members."""
    nodes, members = model.nodes, model.members
    bears = nodes.held[:, 1] | (nodes.springs[:, 1] > 0)
    ends = [sorted(pair, key=nodes.x.__getitem__) for pair in zip(members.start, members.end, strict=True)]
    spans: list[list[int]] = []
    for row in sorted(range(len(members)), key=lambda row: nodes.x[ends[row][0]]):
        if not spans or bears[ends[row][0]] or ends[row][0] != ends[spans[-1][-1]][1]:
            spans.append([])
        spans[-1].append(row)
    for rows in spans:
        left, right = ends[rows[0]][0], ends[rows[-1]][1]
        kind = "span" if bears[left] and bears[right] else "cantilever"
        yield f"{kind} {nodes.name[left]} to {nodes.name[right]}", rows


def extreme_reactions(cases: Sequence[CaseFigures], key: str) -> list[tuple[str, Worst]]:
    """Stored, over every support."""
    nodes = cases[0].results.model.nodes
    candidates = [
        Worst(value_of(case.nodes[key][row]), nodes.name[row], None, case.title)
        for case in cases
        for row in nodes.has_reaction.nonzero()[0].tolist()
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
    members, names = model.members, model.nodes.name
    is_turned = (members.cos < 0) & model.is_beam & (kind in ("M", "deflection"))
    found = []
    for key in (f"{kind}_max", f"{kind}_min"):
        for row, value in enumerate(case.members[key]):
            worst = Worst(-value if is_turned[row] else value, members.name[row], None, case.title)
            if kind != "N":  # which is usually the same all along its member
                start, end = names[members.start[row]], names[members.end[row]]
                place = case.members[f"{key}_at"][row]
                worst = worst._replace(place=place, start=start, end=end, length=case.lengths[row])
            found.append(worst)
    return found
