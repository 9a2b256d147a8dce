"""A beam's M/EI diagram cut into simple shapes, each with its area and centroid."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from structxl.errors import NotApplicable
from structxl.methods.elastic.charts import CURVATURE
from structxl.methods.elastic.curves import note_new_segments, write_curves
from structxl.methods.elastic.linear import Linear, Symbol
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.shape import Shape
from structxl.methods.elastic.structure import Structure
from structxl.methods.elastic.subjects import Subjects
from structxl.methods.segments import Segment, cuts_of, note_hidden_rows, segment_names, segments
from structxl.methods.span_loads import Couple
from structxl.model.model import Model
from structxl.working.content import Step
from structxl.working.expressions import Num, choose, is_zero, largest_size, total, value_of
from structxl.working.quantities import DISPLACEMENT, LENGTH, RIGIDITY, ROTATION

# An area this small beside the largest is no part of the diagram, until an edit makes it one.
_NO_AREA = 1e-9


class Figure(NamedTuple):
    """Its area is `fullness` × base × height, at `centroid` × base from the left. Both are fractions."""

    name: str
    fullness: tuple[int, int]
    centroid: tuple[int, int]
    formula: str


_TRIANGLES = "Triangle of height h = M/EI at one end:   A = bh/2, with its centroid b/3 from that end"
_CUBICS = (
    "Cubic from a load that tapers from w at one end:   h = wb²/16EI at mid-length, A = 2bh/3, with its "
    "centroid 7b/15 from that end"
)
FALLING = Figure("left triangle", (1, 2), (1, 3), _TRIANGLES)
RISING = Figure("right triangle", (1, 2), (2, 3), _TRIANGLES)
PARABOLA = Figure("parabola", (2, 3), (1, 2), "Parabola from a uniform load:   h = wb²/8EI, A = 2bh/3")
LEFT_CUBIC = Figure("left cubic", (2, 3), (7, 15), _CUBICS)
RIGHT_CUBIC = Figure("right cubic", (2, 3), (8, 15), _CUBICS)
RECTANGLE = Figure("gradient", (1, 1), (1, 2), "Rectangle from a gradient:   h = αΔT/depth, A = bh")


class Part(NamedTuple):
    run: Run
    label: str
    figure: Figure
    base: Num
    height: Num
    area: Num
    centroid: Num  # along the beam
    moment: Num  # area × centroid


class Sums(NamedTuple):
    area: Linear
    moment: Linear  # ΣA·x̄

    def moment_about(self, x: Num) -> Linear:
        """Positive for a positive area to the left of x."""
        return self.area * x - self.moment


def require_beam(model: Model, method: str) -> None:
    if not model.is_beam and not model.is_truss:
        raise NotApplicable(
            f"The {method} method is for beams: frame members end to end on one level line. "
            "Use double-integration or virtual-work."
        )


class Diagram:
    """The parts under the loads, and under a unit value of each redundant."""

    def __init__(
        self, structure: Structure, moments: Mapping[Run, Sequence[Segment]], subjects: Subjects
    ) -> None:
        self._structure = structure
        self._loaded = [part for run, pieces in moments.items() for part in self._load_parts(run, pieces)]
        self._places = subjects.cuts
        self._unit = {
            symbol: [part for run in moments for part in self._unit_parts(run, symbol)]
            for symbol in structure.redundants
        }

    def reach(self, origin: Num, run: Run, x: Num | None = None) -> Sums:
        """From a joint at `origin` to the far end of a member, or to a place x at which that is cut.

        Both are measured along the beam.
        """
        low, high = sorted((value_of(origin), _middle(run)))

        def share(part: Part, amount: Num) -> Num:
            if part.run is not run:
                return amount if low < _middle(part.run) < high else 0.0
            if x is None:
                return amount
            return choose(part.centroid < x if value_of(origin) == low else part.centroid > x, amount, 0.0)

        def sums(name: str) -> Linear:
            def of(parts: Sequence[Part]) -> Num:
                return total(share(part, getattr(part, name)) for part in parts)

            return Linear.of(of(self._loaded), {symbol: of(parts) for symbol, parts in self._unit.items()})

        return Sums(sums("area"), sums("moment"))

    def write(self, step: Step) -> None:
        step.note(
            "On each segment, of length b, the diagram is two triangles between its end ordinates, plus the "
            "curve of any distributed load on a simple span of that length. Centroids x̄ are along the beam."
        )
        table = step.table("Member", ("Left end, x along the beam", LENGTH), ("EI", RIGIDITY))
        for run in self._structure.runs:
            table.add(run.name, run.ends[0].x, run.EI)
        every = [part for parts in (self._loaded, *self._unit.values()) for part in parts]
        for formula in dict.fromkeys(part.figure.formula for part in every):
            step.formula(formula)
        _write_parts(step, "Under the loads" if self._unit else "", self._loaded)
        for symbol, parts in self._unit.items():
            _write_parts(step, f"Under a unit value of {symbol.name}", parts, f" per {symbol.unit}")

    def _load_parts(self, run: Run, pieces: Sequence[Segment]) -> Iterator[Part]:
        has_couples = any(isinstance(load, Couple) for load in run.loads)
        ends_at_zero = is_zero(self._structure.last_moments[run].known) and not has_couples
        for name, piece in zip(segment_names(run.name, pieces), pieces, strict=True):
            M, b = piece.M, piece.length
            w = M.derivative().derivative() * -1.0
            heights = {
                FALLING: M(piece.start) / run.EI,
                RISING: 0.0 if ends_at_zero and piece is pieces[-1] else M(piece.end) / run.EI,
            }
            if w.degree < 1:
                heights[PARABOLA] = w(0.0) * b**2 / (8 * run.EI)
            else:
                heights[LEFT_CUBIC] = w(piece.start) * b**2 / (16 * run.EI)
                heights[RIGHT_CUBIC] = w(piece.end) * b**2 / (16 * run.EI)
            yield from _parts(run, name, piece.start, b, heights | {RECTANGLE: run.curvature})

    def _unit_parts(self, run: Run, symbol: Symbol) -> Iterator[Part]:
        structure = self._structure
        first, V = structure.moments[run].share(symbol), structure.shears[run].share(symbol)
        cuts = cuts_of(structure.draft, run.member, (), self._places.get(run, ()))
        for piece in segments(cuts, (), 0.0, V, first):
            last = structure.last_moments[run].share(symbol) if piece.end is run.L else piece.M(piece.end)
            heights = {FALLING: piece.M(piece.start) / run.EI, RISING: last / run.EI}
            yield from _parts(run, run.name, piece.start, piece.length, heights)


def begin_search(shape: Shape, subjects: Subjects, reasoning: str) -> Step | None:
    """The step for the greatest deflection, if it is wanted, as far as the curves that are searched."""
    if not subjects.searched:
        return None
    step = shape.structure.draft.step("Greatest deflection")
    step.note(f"{reasoning} Here x is from the member's left end.")
    write_curves(step, (curve for run in subjects.searched for curve in shape.curves[run]))
    note_new_segments(step, {run: shape.segments[run] for run in subjects.searched})
    return step


def _middle(run: Run) -> float:
    return value_of(run.ends[0].x) + value_of(run.L) / 2


def _parts(run: Run, name: str, start: Num, base: Num, heights: Mapping[Figure, Num]) -> Iterator[Part]:
    left = run.ends[0].x + start
    for figure, height in heights.items():
        if not is_zero(height):
            area = figure.fullness[0] * base * height / figure.fullness[1]
            centroid = left + figure.centroid[0] * base / figure.centroid[1]
            yield Part(run, f"{name}: {figure.name}", figure, base, height, area, centroid, area * centroid)


def _write_parts(step: Step, caption: str, parts: Sequence[Part], per: str = "") -> None:
    if not parts:
        step.note(f"{caption or 'Under the loads'}, nothing bends.")
        return
    columns = ("Area A", ROTATION + per), ("Centroid x̄", LENGTH), ("A·x̄", DISPLACEMENT + per)
    table = step.table("Part", ("Base b", LENGTH), ("Height h", CURVATURE + per), *columns, caption=caption)
    least = _NO_AREA * largest_size(part.area for part in parts)
    hidden = [part for part in parts if abs(value_of(part.area)) < value_of(least)]
    for part in parts:
        cells = part.base, part.height, part.area, part.centroid, part.moment
        table.add(part.label, *cells, folded=any(part is each for each in hidden))
    in_use = [largest_size(part.area for part in hidden) > least] if hidden else []
    note_hidden_rows(step, "a new part of the diagram", in_use)
