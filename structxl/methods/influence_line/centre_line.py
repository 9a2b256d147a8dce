"""The absolute maximum moment on a simple span, by the centre-line rule."""

from collections.abc import Iterator, Sequence

from structxl.methods.influence_line.line import same_place_within
from structxl.methods.influence_line.train import Axle, LiveTrain
from structxl.working.content import Step, Table
from structxl.working.draft import Draft
from structxl.working.expressions import Num, all_of, choose, constant, maximum, total, value_of
from structxl.working.lookups import column_of, entry, row_of
from structxl.working.quantities import FORCE, LENGTH, MOMENT

MOST_AXLES = 20
_ALWAYS_TRIED = 6  # axles in a group, whether or not it fits on the span at present


def rule_applies(train: LiveTrain) -> bool:
    figures = train.figures
    return 0 < len(figures.axles) <= MOST_AXLES and all(figures.axles) and not (figures.lane or train.spreads)


def centre_line_rule(draft: Draft, train: LiveTrain, L: Num, way: int) -> tuple[Num, Num]:
    """The greatest moment, before any dynamic allowance, and its section."""
    step, axles = draft.step("The centre-line rule"), train.axles
    table = _introduce(step, train, L, way)
    trials = [
        trial for first, last in _groups(draft, axles, L) for trial in _try(table, axles, first, last, L, way)
    ]
    sections, moments = zip(*trials, strict=True)
    for P, _ in axles:
        draft.holds(P > 0)
    greatest = maximum(moments)
    section = entry(column_of(sections), row_of(greatest, column_of(moments)))
    step.line("Absolute maximum moment", greatest, MOMENT, style="total")
    step.line("at x", section, LENGTH)
    return greatest, section


def _introduce(step: Step, train: LiveTrain, L: Num, way: int) -> Table:
    heading_for = "right" if way > 0 else "left"
    step.note(
        "The moment under an axle is greatest when mid-span lies halfway between that axle and the resultant "
        "R of the axles on the span. Every group of axles is tried, since the worst may leave some off; a "
        f"trial counts only if just that group is then on the span. The train heads to the {heading_for}"
        + ("; the other way gives the mirror image." if len(train.figures.directions) > 1 else ".")
    )
    step.line("Span, L", L, LENGTH)
    step.formula(
        f"d = distance of R behind the axle;  x = L/2 {'+' if way > 0 else '−'} d/2;  "
        "M = R(L − d)²/4L − Σ Pe, for the axles on the span at distances e ahead of it"
    )
    return step.table(
        "On the span",
        "Under",
        ("R", FORCE),
        ("d", LENGTH),
        ("x", LENGTH),
        ("Σ Pe", MOMENT),
        "Counts",
        ("M", MOMENT),
    )


def _try(
    table: Table, axles: Sequence[Axle], first: int, last: int, L: Num, way: int
) -> Iterator[tuple[Num, Num]]:
    """Adds a row for each axle of one group, and gives its section and moment."""
    near = same_place_within(L)
    group = axles[first : last + 1]
    R = total(P for P, _ in group)
    centre = total(P * mark.behind for P, mark in group) / R
    for k, (_, mark) in enumerate(group):
        d = centre - mark.behind if last > first else 0.0
        ahead = total(P * (mark.behind - other.behind) for P, other in group[:k])
        # Each axle's distance from the support that the train is heading for.
        reach = [(L - d) / 2 + (each.mark.behind - mark.behind) for each in axles]
        fits = [reach[first] >= -near, reach[last] <= L + near]
        fits += [z <= near for z in reach[:first][-1:]] + [z >= L - near for z in reach[last + 1 :][:1]]
        counts = all_of(fits)
        section = constant((L + way * d) / 2)
        moment = choose(counts, R * (L - d) ** 2 / (4 * L) - ahead, 0.0)
        names = f"axles {first + 1} to {last + 1}" if last > first else mark.name
        cells = (R, d, section, ahead, choose(counts, "yes", "no"), moment)
        table.add(names, mark.name, *cells, folded=not value_of(counts) and len(group) < len(axles))
        yield section, moment


def _groups(draft: Draft, axles: Sequence[Axle], L: Num) -> Iterator[tuple[int, int]]:
    """The first and last axle of each run that could be on the span together, the longest first."""
    for first in range(len(axles)):
        last = first
        while last + 1 < len(axles) and (
            last + 1 - first < _ALWAYS_TRIED
            or draft.holds(axles[last + 1].mark.behind - axles[first].mark.behind < L)
        ):
            last += 1
        yield from ((first, end) for end in range(last, first - 1, -1))
