"""A beam's live curves as charts along its whole length: sagging and downward positive."""

from collections.abc import Mapping, Sequence

from structxl.methods.live import Member, Node
from structxl.report.figures.case import UNITS, CaseFigures
from structxl.report.figures.live_beam import left_and_right, sense_of
from structxl.report.figures.live_span import Curve, Point
from structxl.report.layout.charts import Diagram
from structxl.working.content import Column, Series
from structxl.working.expressions import Num, all_of, choose, is_zero, size, value_of
from structxl.working.lookups import greatest, least
from structxl.working.quantities import LENGTH

_TITLES = {
    "V": ("Shear force", "V"),
    "M": ("Bending moment, on the tension side (sagging positive)", "M"),
    "deflection": ("Deflection (downward positive)", "Deflection"),
}
# With more, the labels would run together.
_MOST_LABELLED_SPANS = 8
_ALIKE, _ROUND_OFF = 1e-4, 1e-6


def beam_diagrams(cases: Sequence[CaseFigures]) -> list[Diagram]:
    """With a line for each case."""
    found = []
    for kind, (title, symbol) in _TITLES.items():
        by_case = [_along_beam(_without_round_off(case, kind), kind) for case in cases]
        lines = [
            Series(case.title, *_joined(list(curves.values())))
            for case, curves in zip(cases, by_case, strict=True)
        ]
        spans = _spans(by_case[0])
        if len(cases) == 1 and len(spans) <= _MOST_LABELLED_SPANS:
            peaks = _span_peaks(spans)
        else:
            peaks = _extremes([curve for curves in by_case for curve in curves.values()])
        nodes = dict.fromkeys(node for member in by_case[0] for node in member.ends)
        supports = [node.x for node in nodes if _is_supported(node)]
        axes = Column("x", LENGTH), Column(symbol, UNITS[kind])
        found.append(Diagram(title, *axes, lines, kind != "V", peaks, supports))
    return found


def _without_round_off(case: CaseFigures, kind: str) -> Mapping[Member, Curve]:
    """A chart of nothing else, as when a settlement strains nothing, would scale it up to fill the page."""
    curves, noise = case.curves[kind], _ROUND_OFF * case.scales[UNITS[kind]]
    if any(abs(value_of(value)) > noise for curve in curves.values() for value in curve.values):
        return curves

    def clean(value: Num) -> Num:
        return choose(size(value) > noise, value, 0.0)

    return {
        member: Curve(places, list(map(clean, values)), *(Point(x, clean(y)) for x, y in peaks))
        for member, (places, values, *peaks) in curves.items()
    }


def _along_beam(curves: Mapping[Member, Curve], kind: str) -> dict[Member, Curve]:
    found = {}
    for member, curve in curves.items():
        sense = sense_of(member)
        sign = 1 if kind == "V" else sense
        peaks = [Point(member.start.x + sense * x, sign * y) for x, y in (curve.highest, curve.lowest)]
        places = [member.start.x + sense * x for x in curve.places[::sense]]
        found[member] = Curve(places, [sign * value for value in curve.values[::sense]], *peaks[::sign])
    return found


def _joined(curves: Sequence[Curve]) -> tuple[list[Num], list[Num]]:
    return [x for curve in curves for x in curve.places], [y for curve in curves for y in curve.values]


def _is_supported(node: Node) -> bool:
    return any(node.held) or not all(map(is_zero, node.springs))


def _spans(curves: Mapping[Member, Curve]) -> list[list[Curve]]:
    spans: list[list[Curve]] = []
    for member, curve in curves.items():
        if not spans or _is_supported(left_and_right(member)[0]):
            spans.append([])
        spans[-1].append(curve)
    return spans


def _extremes(curves: Sequence[Curve]) -> list[Point]:
    highs, lows = [curve.highest for curve in curves], [curve.lowest for curve in curves]
    return [
        Point(found.pick([point.x for point in points]), found.value)
        for points, find in ((highs, greatest), (lows, least))
        for found in [find([point.value for point in points])]
    ]


def _span_peaks(spans: Sequence[Sequence[Curve]]) -> list[Point]:
    """Each span's ends and extremes. One that would repeat its neighbour is made 0, which has no label."""

    def unless_like(point: Point, others: Sequence[Point]) -> Point:
        differs = all_of(size(point.value - other.value) > _ALIKE * size(point.value) for other in others)
        return Point(point.x, choose(differs, point.value, 0.0))

    peaks = []
    previous: list[Point] = []
    for curves in spans:
        ends = [Point(curves[k].places[k], curves[k].values[k]) for k in (0, -1)]
        peaks += [unless_like(ends[0], previous), ends[1]]
        peaks += [unless_like(point, ends) for point in _extremes(curves)]
        previous = ends[1:]
    return peaks
