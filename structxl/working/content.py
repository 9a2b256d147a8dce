"""What a working is made of: steps that hold notes, tables and charts.

An `Expr` lives in the first table cell that holds it. Any formula that uses it points at a cell that
shows it, and one that no table holds is written out inside the formulas that use it. So a method chooses
what a checker sees simply by what it puts in tables.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from structxl.errors import InputError
from structxl.model.model import Model
from structxl.working.expressions import Expr, Matrix, Num, Text, constant, solve_linear, value_of
from structxl.working.quantities import RATIO

Cell: TypeAlias = Expr | float | str | None
# "rule" has a line beneath it, as a balance row has by hand; "total" is bold with a line above.
RowStyle: TypeAlias = Literal["plain", "heading", "rule", "total"]


class Column(NamedTuple):
    heading: str
    unit: str = RATIO


@dataclass(frozen=True)
class Row:
    cells: tuple[Cell, ...]
    style: RowStyle = "plain"
    unit: str | None = None  # for the whole row, in place of the columns' units
    # Takes part in the arithmetic but is too small to matter: grouped away in a sheet, left out of text.
    folded: bool = False


@dataclass(eq=False)
class Table:
    """The first column labels the rows. With no headings at all, it is a list of lines."""

    columns: tuple[Column, ...]
    caption: str = ""
    rows: list[Row] = field(default_factory=list)
    # Units vary by both row and column, so no figure is small beside another: each has its own decimals.
    has_mixed_units: bool = False
    # Its figures multiply others, so each needs its digits however small it is beside its neighbours.
    has_coefficients: bool = False
    # In place of the columns' units, for figures that all share their decimals. The caption should state it.
    unit: str | None = None

    @property
    def has_headings(self) -> bool:
        return any(column.heading for column in self.columns)

    def add(
        self, *cells: Cell, style: RowStyle = "plain", unit: str | None = None, folded: bool = False
    ) -> None:
        """Cells left off the end are blank."""
        if len(cells) > len(self.columns):
            raise ValueError(f"{len(cells)} cells for {len(self.columns)} columns")
        for cell in cells:
            value = value_of(cell)
            if isinstance(value, float) and not math.isfinite(value):
                raise InputError(f"'{value_of(cells[0])}' cannot be computed: check the sizes of the inputs.")
        self.rows.append(Row(cells + (None,) * (len(self.columns) - len(cells)), style, unit, folded))

    def unit_at(self, row: Row, column: int) -> str:
        return (self.unit or self.columns[column].unit) if row.unit is None else row.unit


@dataclass(frozen=True, eq=False)
class Note:
    """A paragraph, or with `is_formula` a formula in symbols, which stands above its numbers."""

    text: Text
    is_formula: bool = False
    # The end of the text, where that is true only of a sheet of live formulas.
    about_sheet: str = ""

    @property
    def plain_text(self) -> str:
        return value_of(self.text).removesuffix(self.about_sheet).rstrip()


class Series(NamedTuple):
    name: str
    x: Sequence[Num]
    y: Sequence[Num]


@dataclass(frozen=True, eq=False)
class Chart:
    """Straight lines through points: a native chart in a sheet, and absent from other renderings."""

    title: str
    x_axis: Column
    y_axis: Column
    series: Sequence[Series]
    positive_down: bool = False


class SketchedForce(NamedTuple):
    name: str
    joint: int
    x: float  # its positive direction
    y: float


@dataclass(frozen=True, eq=False)
class FreeBodySketch:
    """Part of a truss, cut free, for a sheet to draw. With no figures, it stays true for new loads."""

    model: Model
    joints: Sequence[int]
    forces: Sequence[SketchedForce]  # loads and reactions
    centres: Sequence[tuple[str, float, float]]  # of moments, with no name if at a joint


class SketchedRedundant(NamedTuple):
    """A reaction at `joint`, the moment at the end of `member` there, or with no joint its axial force."""

    name: str
    joint: int | None
    member: int | None
    direction: tuple[float, float, float] = (0.0, 0.0, 1.0)  # of a reaction: x, y, clockwise


@dataclass(frozen=True, eq=False)
class PrimarySketch:
    """A structure with its redundants released, for a sheet to draw."""

    model: Model  # less the restraints removed, and with the hinges inserted
    redundants: Sequence[SketchedRedundant]


Sketch: TypeAlias = FreeBodySketch | PrimarySketch


@dataclass(eq=False)
class Step:
    title: str
    items: list[Note | Table | Chart] = field(default_factory=list)
    sketch: Sketch | None = field(default=None, kw_only=True)

    def note(self, text: Text) -> None:
        self.items.append(Note(text))

    def note_with_aside(self, text: str, about_sheet: str) -> None:
        self.items.append(Note(f"{text} {about_sheet}", about_sheet=about_sheet))

    def formula(self, symbols: Text) -> None:
        self.items.append(Note(symbols, is_formula=True))

    def chart(self, chart: Chart) -> None:
        self.items.append(chart)

    def table(self, *columns: str | tuple[str, str], caption: str = "") -> Table:
        """Each column is a heading, or (heading, unit)."""
        table = Table(tuple(Column(c) if isinstance(c, str) else Column(*c) for c in columns), caption)
        self.items.append(table)
        return table

    def line(self, words: Text, number: Num, unit: str = RATIO, *, style: RowStyle = "plain") -> None:
        """One figure with its meaning: `line("Δ = Σ nNL/EA", delta, DISPLACEMENT)`."""
        last = self.items[-1] if self.items else None
        lines = last if isinstance(last, Table) and not last.has_headings else self.table("", "")
        lines.add(words, number, style=style, unit=unit)

    def solve(
        self,
        equations: Sequence[str],
        unknowns: Sequence[str],
        coefficients: Sequence[Sequence[Num]],
        right_sides: dict[str, Sequence[Num]],
    ) -> list[list[Expr]]:
        """Show simultaneous equations as a table, and return the unknowns for each named right-hand side.

        The caller shows the unknowns, with their units. Raises numpy's LinAlgError if they are singular.
        """
        left = [[constant(cell) for cell in row] for row in coefficients]
        right = [[constant(cell) for cell in row] for row in zip(*right_sides.values(), strict=True)]
        table = self.table("Equation", *unknowns, *right_sides)
        for name, factors, totals in zip(equations, left, right, strict=True):
            table.add(name, *factors, *totals)
        return solve_linear(Matrix(left), Matrix(right))
