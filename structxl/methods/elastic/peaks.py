"""The greatest deflection and its place, found afresh by the sheet whenever an input changes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from structxl.methods.elastic.curves import Curve
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.zeros import HALVINGS, NEWTON_STEPS, Search, zeros_of
from structxl.working.content import Step
from structxl.working.expressions import (
    Num,
    any_of,
    choose,
    constant,
    maximum,
    minimum,
    value_of,
)
from structxl.working.lookups import column_of, entry, row_of
from structxl.working.quantities import DISPLACEMENT, LENGTH, ROTATION

_SOUGHT = ("θ = 0", "M = 0", "V = 0")
# As a share of a length: nearer than this to an end is at it.
_AT_END = 1e-6


class Peak(NamedTuple):
    """A place on a member; x is from its first end."""

    x: Num
    slope: Num
    deflection: Num


def find_peaks(step: Step, curves: Mapping[Run, Sequence[Curve]]) -> dict[Run, Peak]:
    """Write the search, and return each member's deflection that is furthest from zero."""
    step.note_with_aside(
        "The deflection is greatest where the slope is zero, or at the end of a member. Between points of "
        "contraflexure the slope can pass through zero only once: halving traps each such place, and "
        "Newton's method, x − θ/θ′, sharpens it.",
        "Searches that found nothing when this sheet was written are folded away, but stay live.",
    )
    searches: dict[str, list[Search]] = {}
    candidates = {run: list(_candidates(pieces, searches)) for run, pieces in curves.items()}
    _write_searches(step, searches, curves)
    table = step.table(
        "Place", ("x", LENGTH), ("θ", ROTATION), ("v", DISPLACEMENT), caption="Places to compare"
    )
    found = {}
    for run, places in candidates.items():
        for label, place, is_shown in places:
            table.add(label, *place, folded=not is_shown)
        xs, slopes, deflections = zip(*(place for _, place, _ in places), strict=True)
        greatest = furthest_from_zero(deflections)
        found[run] = Peak(beside(greatest, deflections, xs), beside(greatest, deflections, slopes), greatest)
        table.add(f"Greatest on {run.name}", *found[run], style="total")
    return found


def furthest_from_zero(numbers: Sequence[Num]) -> Num:
    if len(numbers) == 1:
        return numbers[0]
    highest, lowest = maximum(numbers), minimum(numbers)
    return choose(highest >= -lowest, highest, lowest)


def beside(key: Num, keys: Sequence[Num], numbers: Sequence[Num]) -> Num:
    """The number that stands beside the first of `keys` that equals `key`."""
    if len(keys) == 1:
        return numbers[0]
    return entry(column_of(numbers), row_of(key, column_of(keys)))


def slope_unless_at_end(run: Run, peak: Peak) -> Num:
    """Zero at a true peak."""
    return choose(any_of([peak.x <= _AT_END * run.L, peak.x >= (1 - _AT_END) * run.L]), 0.0, peak.slope)


def _candidates(
    curves: Sequence[Curve], searches: dict[str, list[Search]]
) -> Iterator[tuple[str, Peak, bool]]:
    """Each with its label, and whether it is of interest with the present inputs."""
    run = curves[0].run
    yield f"{run.name}: at {run.ends[0].name}", _place(curves[0], 0.0), True
    for curve in curves:
        if curve is not curves[0]:
            is_inside = not curve.is_spare and value_of(curve.start) > _AT_END * value_of(run.L)
            yield f"{curve.name}: its start", _place(curve, curve.start), is_inside
        for x in zeros_of(curve.EIθ, curve.start, curve.end, searches.setdefault(curve.name, [])):
            yield f"{curve.name}: search for θ = 0", _place(curve, x), _is_turning_point(curve, value_of(x))
    yield f"{run.name}: at {run.ends[1].name}", _place(curves[-1], run.L), True


def _place(curve: Curve, x: Num) -> Peak:
    x = constant(x)
    return Peak(x, constant(curve.slope(x)), constant(curve.deflection(x)))


def _is_turning_point(curve: Curve, x: float) -> bool:
    near = _AT_END * value_of(curve.run.L)
    is_inside = value_of(curve.start) + near < x < value_of(curve.end) - near
    return is_inside and value_of(curve.EIθ(x - near)) * value_of(curve.EIθ(x + near)) < 0


def _write_searches(
    step: Step, searches: Mapping[str, Sequence[Search]], curves: Mapping[Run, Sequence[Curve]]
) -> None:
    by_name = {curve.name: curve for pieces in curves.values() for curve in pieces}
    rows = [
        (name, each, not each.order and _is_turning_point(by_name[name], value_of(each.trials[-1])))
        for name, group in searches.items()
        for each in group
    ]
    if not rows:
        return
    trials = [
        *(f"Halving {k + 1}" for k in range(HALVINGS)),
        *(f"Newton {k}" for k in range(1, NEWTON_STEPS)),
    ]
    table = step.table("Search", *((heading, LENGTH) for heading in ("From x", "To x", *trials)))
    for name, search, is_shown in rows:
        table.add(
            f"{name}: {_SOUGHT[search.order]}", search.start, search.end, *search.trials, folded=not is_shown
        )
    if not any(is_shown for _, _, is_shown in rows):
        table.add("None when written")
