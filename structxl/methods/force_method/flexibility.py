"""The gaps that the loads open, and the flexibility coefficients, by virtual work."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations_with_replacement
from typing import NamedTuple

from structxl.methods.force_method.cases import Cases, State, UnitCase, work
from structxl.methods.force_method.deformations import axial_force_of, elastic, end_moments_of
from structxl.methods.force_method.free_spans import work_free_spans
from structxl.methods.statics import Unknown
from structxl.methods.statics.unknowns import SIDES
from structxl.methods.tables import Heading, filled_table
from structxl.methods.work.actions import axial_drop, springs_of
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, is_zero, total
from structxl.working.quantities import (
    AXIAL_RIGIDITY,
    DISPLACEMENT,
    FORCE,
    INTENSITY,
    LENGTH,
    MOMENT,
    RIGIDITY,
    ROTATION,
    ROTATIONAL_STIFFNESS,
)

_BENDING, _AXIAL, _SPRINGS = "Bending", "Axial strain", "Springs"
_FORMULAS = {
    _BENDING: (
        "Σ ∫mᵢM dx/EI adds to Δᵢ, and Σ ∫mᵢmⱼ dx/EI to fᵢⱼ",
        "∫mM dx/EI = m start × θ start + m end × θ end",
        "θ start = [(2M start − M end)L/6 + φ start]/EI,   θ end = [(2M end − M start)L/6 + φ end]/EI",
    ),
    _AXIAL: ("Σ nᵢNL/EA adds to Δᵢ, and Σ nᵢnⱼL/EA to fᵢⱼ",),
    _SPRINGS: ("Σ rᵢR/k adds to Δᵢ, and Σ rᵢrⱼ/k to fᵢⱼ",),
}

# The unit case that does the work, and the case whose deformation it works through: None for the loads.
Product = tuple[UnitCase, UnitCase | None]


class Part(NamedTuple):
    """A member or a spring: the cells that begin its row, and its forces that do work."""

    cells: list[Cell]
    forces: Sequence[Unknown]


@dataclass(eq=False)
class Source:
    """One kind of strain. The terms are headings that take the cases' marks."""

    caption: str
    columns: Sequence[Heading]
    parts: list[Part]
    load_term: str
    unit_term: str
    square: str
    sums: dict[Product, Num] = field(default_factory=dict)

    def heading(self, product: Product) -> Heading:
        one, other = product
        if other is None:
            return self.load_term.format(one.mark), one.units.movement
        term = self.square.format(one.mark) if one is other else self.unit_term.format(one.mark, other.mark)
        return term, flexibility_unit(one, other)


def flexibility_unit(one: UnitCase, other: UnitCase) -> str:
    return f"{one.units.movement} per {other.redundant.unit}"


class Flexibility:
    """The elastic part of every gap and coefficient. `write` waits until the final bar forces are known."""

    def __init__(self, cases: Cases, step: Step) -> None:
        self._cases, self._step = cases, step
        statics = cases.statics
        self._bent = [m for m in statics.live.members if any(map(cases.is_stressed, end_moments_of(m)))]
        self.free_spans = work_free_spans(step, statics.live.loading, self._bent)
        self._strains: dict[UnitCase | None, State] = {
            None: elastic(statics, cases.primary, self.free_spans),
            **{unit: elastic(statics, unit.forces) for unit in cases.units},
        }
        self._products: list[Product] = [
            *((unit, None) for unit in cases.units),
            *combinations_with_replacement(cases.units, 2),
        ]
        self.sources = [each for each in (self._bending(), self._axial(), self._springs()) if each.parts]
        self._terms = {source: self._work_out(source) for source in self.sources}

    def gap_parts(self, unit: UnitCase) -> dict[str, Num]:
        return {source.caption: source.sums[unit, None] for source in self.sources}

    def coefficients(self) -> dict[tuple[UnitCase, UnitCase], Num]:
        found = {}
        for one, other in combinations_with_replacement(self._cases.units, 2):
            found[one, other] = found[other, one] = total(each.sums[one, other] for each in self.sources)
        return found

    def write(self, final: Mapping[Unknown, Num]) -> None:
        if not self._cases.are_few:
            self._step.note(
                "Each gap or flexibility is the sum of unit case i's forces, each times the deformation that "
                "it works through: under the loads for Δᵢ, and under Xⱼ = 1 for fᵢⱼ."
            )
        for source in self.sources:
            for formula in _FORMULAS[source.caption]:
                self._step.formula(formula)
            if self._cases.are_few:
                self._write_products(source, final)
            else:
                self._write_strains(source, final)

    def _work_out(self, source: Source) -> dict[Product, list[Num]]:
        terms = {}
        for one, other in self._products:
            strains = self._strains[other]
            terms[one, other] = [work(one.forces, strains, part.forces) for part in source.parts]
            source.sums[one, other] = total(terms[one, other])
        return terms

    def _write_products(self, source: Source, final: Mapping[Unknown, Num]) -> None:
        shown = [product for product in self._products if not is_zero(source.sums[product])]
        closing = self._closing(source, final)
        table = self._step.table(
            *source.columns, *map(source.heading, shown), *closing, caption=source.caption
        )
        for row, part in enumerate(source.parts):
            terms = [self._terms[source][product][row] for product in shown]
            table.add(*part.cells, *terms, *(column[row] for column in closing.values()))
        if source.parts[1:]:
            blanks = [None] * (len(source.columns) - 1)
            table.add("Sum", *blanks, *(source.sums[product] for product in shown), style="total")

    def _write_strains(self, source: Source, final: Mapping[Unknown, Num]) -> None:
        """With many redundants the products would fill pages, so each is left as force × deformation."""
        closing = self._closing(source, final)
        rows = [
            [*part.cells, *(column[row] for column in closing.values())]
            for row, part in enumerate(source.parts)
        ]
        filled_table(self._step, [*source.columns, *closing], rows, source.caption)
        name_of, units = self._cases.statics.name_of, self._cases.units
        forces = [force for part in source.parts for force in part.forces if self._cases.is_stressed(force)]
        for kind, movement, words in ((MOMENT, ROTATION, "rotation θ"), (FORCE, DISPLACEMENT, "extension")):
            columns = [(f"{unit.symbol} = 1", f"{movement} per {unit.redundant.unit}") for unit in units]
            rows = [
                [name_of(force), *(strains.get(force) for strains in self._strains.values())]
                for force in forces
                if force.unit == kind
            ]
            caption = f"{source.caption}: the {words} that each force works through"
            filled_table(self._step, [("Force", ""), ("Loads", movement), *columns], rows, caption)

    def _closing(self, source: Source, final: Mapping[Unknown, Num]) -> dict[Heading, list[Num]]:
        if source.caption != _AXIAL:
            return {}
        return {("N + ΣnX", FORCE): [final.get(part.forces[0], 0.0) for part in source.parts]}

    def _bending(self) -> Source:
        cases = self._cases
        # With a single redundant there is room for its moments too.
        states = {("M", MOMENT): cases.primary}
        if len(cases.units) == 1:
            states["m₁", cases.units[0].units.moment] = cases.units[0].forces
        parts = []
        for member in self._bent:
            ends = end_moments_of(member)
            moments = [state.get(end, 0.0) for state in states.values() for end in ends]
            parts.append(Part([member.name, member.L, member.EI, *moments], ends))
        columns = [("Member", ""), ("L", LENGTH), ("EI", RIGIDITY)]
        columns += [(f"{symbol} {side}", unit) for symbol, unit in states for side in SIDES]
        return Source(_BENDING, columns, parts, "∫m{}M/EI", "∫m{}m{}/EI", "∫m{}²/EI")

    def _axial(self) -> Source:
        """Every bar of a truss is listed; of the other members, those that a redundant stretches."""
        cases, live = self._cases, self._cases.statics.live
        parts = []
        for member in live.members:
            force = axial_force_of(member)
            if member.EA is not None and (member.is_truss or cases.is_stressed(force)):
                name = member.name + ", mean" * (not is_zero(axial_drop(live.loading, member)))
                forces = [cases.primary.get(force, 0.0), *cases.unit_values(force)]
                parts.append(Part([name, member.L, member.EA, *forces], [force]))
        columns = [("Member", ""), ("L", LENGTH), ("EA", AXIAL_RIGIDITY), ("N", FORCE)]
        columns += [(f"n{unit.mark}", unit.units.force) for unit in cases.units]
        return Source(_AXIAL, columns, parts, "n{}NL/EA", "n{}n{}L/EA", "n{}²L/EA")

    def _springs(self) -> Source:
        cases = self._cases
        springs = {each: k for each, k in springs_of(cases.statics).items() if cases.is_stressed(each)}
        kinds = {
            FORCE: [("k", INTENSITY), ("R", FORCE)],
            MOMENT: [("kr", ROTATIONAL_STIFFNESS), ("M", MOMENT)],
        }
        present = [kind for kind in kinds if any(spring.unit == kind for spring in springs)]
        parts = []
        for spring, k in springs.items():
            cells: list[Cell] = [cases.statics.name_of(spring)]
            for kind in present:
                cells += [k, cases.primary.get(spring, 0.0)] if kind == spring.unit else [None, None]
            parts.append(Part(cells, [spring]))
        columns = [("Spring", ""), *(heading for kind in present for heading in kinds[kind])]
        return Source(_SPRINGS, columns, parts, "r{}R/k", "r{}r{}/k", "r{}²/k")
