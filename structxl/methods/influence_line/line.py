"""An influence line in live numbers: its pieces, and how a load anywhere finds its ordinate."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from structxl.methods.influence_line.subject import Subject
from structxl.methods.polynomial import Polynomial
from structxl.model.model import SAME_PLACE
from structxl.working.content import Chart, Column, Series, Step
from structxl.working.draft import Draft
from structxl.working.expressions import (
    EDITED,
    Num,
    all_of,
    call,
    choose,
    constant,
    is_zero,
    maximum,
    size,
    value_of,
)
from structxl.working.lookups import column_of, entry
from structxl.working.quantities import COUNT, LENGTH

SECTION = "the section"
_DIVISIONS = 10  # of a curved span, in the table of ordinates


class Break(NamedTuple):
    """A joint or the section."""

    name: str
    x: Num
    jumps: bool = False  # whether the line can, whatever the inputs become


class Piece(NamedTuple):
    start: Break
    end: Break
    shape: Polynomial  # in s, the distance from its start

    @property
    def name(self) -> str:
        return f"{self.start.name} to {self.end.name}"

    @property
    def width(self) -> Num:
        return self.end.x - self.start.x

    @property
    def area(self) -> Num:
        return self.shape.antiderivative()(self.width)


class Lean(NamedTuple):
    """Which ordinate a load on a jump takes: that to its left (-1) or right (1)."""

    side: int = 1
    keeps_tips: bool = False  # a load on either tip still counts


class Reading(NamedTuple):
    """The line at one place."""

    x: Num
    piece: Num
    s: Num
    shape: Polynomial


def same_place_within(length: Num) -> float:
    """How near two places on `length` must be to count as one. One digit keeps formulas short."""
    return float(f"{SAME_PLACE * value_of(length):.0e}")


class LiveLine:
    """A section on a joint has a piece of no width, for a load that stands exactly on it."""

    def __init__(self, subject: Subject, pieces: Sequence[Piece]) -> None:
        self.subject, self.units = subject, subject.units
        self.degree = max(1, *(piece.shape.degree for piece in pieces))
        self.pieces = [piece for piece in pieces if not is_zero(piece.width)]
        self.breaks = [self.pieces[0].start, *(piece.end for piece in self.pieces)]
        self.length = self.breaks[-1].x
        self.near = same_place_within(self.length)
        self._rows = list(pieces)
        self._starts = [constant(x) for x in (*(piece.start.x for piece in pieces), self.length)]
        self._coefficients = [
            [constant(c) for c in (*(piece.shape.coefficient(power) for piece in pieces), 0.0)]
            for power in range(self.degree + 1)
        ]
        self._areas_before = [
            constant(area) for area in accumulate((piece.area for piece in pieces), initial=0.0)
        ]
        self._inside, self._from = column_of(self._starts[:-1]), column_of(self._starts)
        self._columns = [column_of(cells) for cells in self._coefficients]
        self._before = column_of(self._areas_before)

    @property
    def whole_area(self) -> Num:
        return self._areas_before[-1]

    def read(self, x: Num, lean: Lean) -> Reading:
        probe, near = x + lean.side * self.near, self.near
        on = [x >= -near, x <= self.length + near] if lean.keeps_tips else [probe > 0, probe < self.length]
        piece = call("MATCH", _piece_number, probe, self._inside)
        if lean.keeps_tips:
            piece = choose(probe < 0, 1.0, piece)
        piece = constant(choose(all_of(on), piece, float(len(self._starts))))
        s = maximum([x - entry(self._from, piece), 0.0])
        return Reading(x, piece, s, Polynomial(tuple(entry(column, piece) for column in self._columns)))

    def area_up_to(self, reading: Reading) -> Num:
        """From the left end, for a reading that leans right."""
        area = entry(self._before, reading.piece) + reading.shape.antiderivative()(reading.s)
        return choose(reading.x + self.near > 0, area, 0.0)

    def show_pieces(self, step: Step, *, for_train: bool, with_areas: bool) -> None:
        terms = ["c₀", "c₁·s", "c₂·s²", "c₃·s³"][: self.degree + 1]
        step.formula(f"η = {' + '.join(terms)}, where s is measured from the start of the piece")
        table = step.table(
            "Piece",
            *[("No.", COUNT)] * for_train,
            ("From x", LENGTH),
            ("c₀", self.units.ordinate),
            *(term[:2] for term in terms[1:]),
            *[("Area before it", self.units.area)] * with_areas,
        )
        names = [f"on {each.start.name}" if is_zero(each.width) else each.name for each in self._rows]
        for k, name in enumerate([*names, *["off the ends"] * for_train]):
            cells = [self._starts[k], *(column[k] for column in self._coefficients)]
            table.add(name, *[k + 1.0] * for_train, *cells, *[self._areas_before[k]] * with_areas)

    def show_ordinates(self, draft: Draft, step: Step) -> None:
        """A table and a chart, with both sides of a jump."""
        unit = self.units.ordinate
        table = step.table("Unit load", ("x", LENGTH), ("η", unit), ("Stiffness method", unit))
        points, agrees = [], []
        for label, piece, share in self._stations():
            x = constant(piece.end.x if share == 1 else piece.start.x + share * piece.width)
            ordinate = constant(piece.shape(x - piece.start.x))
            exact = self.subject.exact[0](value_of(x), "left" if share else "right")
            table.add(label, x, ordinate, choose(EDITED, "", exact))
            points.append((x, ordinate))
            agrees.append(size(ordinate - exact) <= 1e-6 * self.subject.scale)
        label = f"Ordinates of {self.subject.title} agree with the stiffness solution"
        step.table("", "").add(label, draft.verdict(label, all_of(agrees), failure="DIFFERS", stored=True))
        xs, ordinates = zip(*points, strict=True)
        axes = Column("Position of the unit load", LENGTH), Column("η", unit)
        step.chart(Chart(f"Influence line for {self.subject.title}", *axes, [Series("η", xs, ordinates)]))

    def _stations(self) -> list[tuple[str, Piece, float]]:
        stations = []
        for k, piece in enumerate(self.pieces):
            start, end = piece.start, piece.end
            if not k or start.jumps:
                is_split = start.jumps and piece is not self._rows[0]
                stations.append(
                    (f"just right of {start.name}" if is_split else f"at {start.name}", piece, 0.0)
                )
            parts = 1 if piece.shape.degree < 2 else _DIVISIONS // (1 + (SECTION in (start.name, end.name)))
            stations += [("", piece, part / parts) for part in range(1, parts)]
            is_split = end.jumps and piece is not self._rows[-1]
            stations.append((f"just left of {end.name}" if is_split else f"at {end.name}", piece, 1.0))
        return stations


def _piece_number(x: float, starts: np.ndarray) -> float:
    return float(np.searchsorted(starts[:, 0], x, "right"))
