"""The deflected shape once the unknowns are found, and the live checks on it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from structxl.analysis.results import REACTION_KEYS
from structxl.methods.conclusion import Finding, end_force, reaction
from structxl.methods.elastic.curves import Curve, integrated, write_segments
from structxl.methods.elastic.linear import Symbol
from structxl.methods.elastic.peaks import Peak, slope_unless_at_end
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.walk import Walk
from structxl.methods.live import Node
from structxl.methods.polynomial import Polynomial
from structxl.methods.segments import Segment
from structxl.methods.statics import check_equilibrium
from structxl.methods.statics.unknowns import SIDES
from structxl.working.content import Step
from structxl.working.expressions import Num, largest_size, maximum, minimum
from structxl.working.quantities import DISPLACEMENT, EI_DEFLECTION, FORCE, LENGTH, MOMENT, RIGIDITY, ROTATION

_TOLERANCE = 1e-7
# A slope this small beside a peak changes the deflection only by its square.
_FLAT = 1e-5


class Shape:
    def __init__(
        self, walk: Walk, values: Mapping[Symbol, Num], moments: Mapping[Run, list[Segment]]
    ) -> None:
        self.structure = structure = walk.structure
        self.values, self._conditions = values, walk.conditions
        self.movements = {node: (u(values), v(values)) for node, (u, v) in walk.movements.items()}
        evaluated = {slope: slope(values) for slope in walk.slopes.values()}
        self.slopes = {end: evaluated[slope] for end, slope in walk.slopes.items()}
        self.rotations = {node: evaluated[slope] for node, slope in walk.rotations.items()}
        self.reactions = {each: size(values) for each, size in structure.reactions.items()}
        self._end_moments = {
            run: (structure.moments[run](values), structure.last_moments[run](values)) for run in moments
        }
        self.segments = self._write_final_forces(moments) if structure.redundants else moments
        self._constants = {
            run: (run.EI * self.slopes[run, 0], run.EI * self.across(run, run.ends[0]))
            for run in structure.bending
        }
        self.curves = {run: integrated(run, self.segments[run], *C) for run, C in self._constants.items()}

    @property
    def all_curves(self) -> list[Curve]:
        return [curve for curves in self.curves.values() for curve in curves]

    def across(self, run: Run, node: Node) -> Num:
        """A joint's movement towards a member's right-hand face."""
        u, v = self.movements[node]
        return u * run.sin + v * run.cos

    def forces(self) -> list[Finding]:
        """The reactions and end moments, which the working finds on its way."""
        structure = self.structure
        found = [
            end_force(run.member, f"M_{SIDES[side ^ run.is_reversed]}", moment)
            for run, (first, last) in self._end_moments.items()
            for side, moment in enumerate((first, -last))
        ]
        keys = {(each.place, each.key) for each in self.reactions if structure.finds_reactions}
        return found + [
            reaction(node, key, component)
            for node, vector in structure.statics.assembly.reaction_vectors(self.reactions).items()
            for key, component in zip(REACTION_KEYS, vector, strict=True)
            if (node.index, key) in keys or (key != "M" and (node.index, "R") in keys)
        ]

    def write_joints(self, step: Step, slope: str = "Slope θ", deflection: str = "Deflection v") -> None:
        """A row for each joint, and for each side of a hinge."""
        structure = self.structure
        sideways = [] if structure.is_level else [("Movement u, to the right", DISPLACEMENT)]
        columns = (f"{slope}, clockwise", ROTATION), *sideways, (f"{deflection}, down", DISPLACEMENT)
        table = step.table("Joint", *columns)
        rows = {
            structure.end_name(run, side): (
                self.slopes[run, side],
                *self.movements[node][structure.is_level :],
            )
            for run in structure.runs
            for side, node in enumerate(run.ends)
        }
        for label, cells in rows.items():
            table.add(label, *cells)

    def write_constants(self, step: Step) -> None:
        step.formula("C₁ = EIθ and C₂ = EIv at x = 0")
        table = step.table("Member", ("EI", RIGIDITY), ("C₁", RIGIDITY), ("C₂", EI_DEFLECTION))
        for run, constants in self._constants.items():
            table.add(run.name, run.EI, *constants)

    def check(self, peaks: Iterable[Mapping[Run, Peak]]) -> None:
        """`peaks` holds the outcome of each search that the working made."""
        structure, draft = self.structure, self.structure.draft
        if structure.finds_reactions:
            check_equilibrium(structure.live, structure.statics.assembly.reaction_vectors(self.reactions))
        found = [each for search in peaks for each in search.items()]
        draft.checks_step.line("Longest member", self._length, LENGTH)
        scale = self._scale([peak.deflection for _, peak in found])
        draft.checks_step.line("Movement against which round-off is judged", scale, DISPLACEMENT)
        gaps: dict[str, list[Num]] = {DISPLACEMENT: [], ROTATION: []}
        for condition in self._conditions:
            gaps[condition.unit].append(condition.gap(self.values))
        for run, curves in self.curves.items():
            gaps[DISPLACEMENT].append(curves[-1].deflection(run.L) - self.across(run, run.ends[1]))
            gaps[ROTATION].append(curves[-1].slope(run.L) - self.slopes[run, 1])
        for name, unit, size in (
            ("Deflections", DISPLACEMENT, scale),
            ("Slopes", ROTATION, scale / self._length),
        ):
            draft.check(
                f"{name} fit every joint and support", largest_size(gaps[unit]), _TOLERANCE * size, unit
            )
        if found:
            tilt = largest_size(slope_unless_at_end(run, peak) for run, peak in found)
            draft.check("The slope is zero at each peak", tilt, _FLAT * scale / self._length, ROTATION)

    @cached_property
    def _length(self) -> Num:
        return maximum(run.L for run in self.structure.runs)

    def _scale(self, deflections: Sequence[Num]) -> Num:
        """Not zero even when the loads stand on the supports, or restraints undo a gradient."""
        structure, L = self.structure, self._length
        force = largest_size(
            size.known if each.unit == FORCE else size.known / L for each, size in structure.reactions.items()
        )
        return maximum(
            [
                largest_size([*deflections, *(each for pair in self.movements.values() for each in pair)]),
                largest_size(dict.fromkeys(self.slopes.values())) * L,
                largest_size(run.curvature for run in structure.bending) * L**2,
                1e-3 * force * L**3 / minimum(run.EI for run in structure.bending),
            ]
        )

    def _write_final_forces(self, moments: Mapping[Run, list[Segment]]) -> dict[Run, list[Segment]]:
        structure = self.structure
        step = structure.draft.step("Forces with the redundants in place")
        if structure.finds_reactions:
            for each, size in self.reactions.items():
                step.line(f"Reaction {structure.statics.name_of(each)}", size, each.unit)
        table = step.table("Member", ("V at x = 0", FORCE), ("M at x = 0", MOMENT), ("M at x = L", MOMENT))
        found = {}
        for run, pieces in moments.items():
            V, M = structure.shears[run], structure.moments[run]
            table.add(run.name, V(self.values), *self._end_moments[run])
            added = Polynomial((M.unknown_part(self.values), V.unknown_part(self.values)))
            found[run] = [replace(piece, M=piece.M + added) for piece in pieces]
        step.formula("M(x) = M(x) of the released structure + Σ redundant × (m₀ + V₀x) of its unit value")
        write_segments(step, found)
        return found
