"""The deflected shape by integrating EI v″ = −M twice along each member."""

from collections.abc import Mapping, Sequence

from structxl.methods.elastic.curves import Curve, integrated, write_curves, write_moments
from structxl.methods.elastic.linear import Linear, tabulate
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.shape import Shape
from structxl.methods.elastic.structure import Structure
from structxl.methods.elastic.walk import Leg, Tangent, Walk
from structxl.working.expressions import is_zero
from structxl.working.quantities import DISPLACEMENT, LENGTH, RIGIDITY, ROTATION


def integrate_twice(structure: Structure) -> Shape:
    """Write the working as far as the constants of integration."""
    draft = structure.draft
    moments = write_moments(structure, {})
    integrals = {run: integrated(run, pieces) for run, pieces in moments.items()}
    walk = _Integration(structure, _write_integrals(structure, integrals))
    walk.walk()
    step = draft.step("Conditions")
    step.note(
        f"The curve is followed outwards from {walk.origin().name}."
        + " Members that meet share their joint's movement, and its slope too unless they are hinged to it."
        * (len(structure.runs) > 1)
        + " At a joint, u is to the right and v is downwards." * (not structure.is_level)
    )
    step.formula("θ(L) = θ(0) + F(L)/EI        v(L) = v(0) + θ(0)·L + G(L)/EI")
    if not structure.is_level:
        step.formula("For a member at φ to x:   across it, u·sin φ + v·cos φ;   along it, u·cos φ − v·sin φ")
    shape = Shape(walk, walk.solve(step), moments)
    shape.write_joints(draft.step("Slopes and deflections at the joints"))
    shape.write_constants(draft.step("Constants of integration"))
    return shape


class _Integration(Walk):
    def __init__(self, structure: Structure, gains: Mapping[Run, Tangent]) -> None:
        super().__init__(structure)
        self._gains = gains

    def carry(self, leg: Leg, near: Tangent) -> Tangent:
        gain = self._gains.get(leg.run, Tangent(Linear(), Linear()))
        if leg.far:
            return Tangent(
                near.slope + gain.slope, near.deflection + near.slope * leg.run.L + gain.deflection
            )
        slope = near.slope - gain.slope
        return Tangent(slope, near.deflection - slope * leg.run.L - gain.deflection)


def _write_integrals(structure: Structure, integrals: Mapping[Run, Sequence[Curve]]) -> dict[Run, Tangent]:
    """Return F(L)/EI and G(L)/EI for each member."""
    step = structure.draft.step("Integrate twice")
    if all(is_zero(run.curvature) for run in integrals):
        step.formula("EI d²v/dx² = −M(x)")
    else:
        step.formula("EI d²v/dx² = −M(x) − EIκ, where a gradient gives κ = αΔT/depth")
    step.formula("EIθ(x) = F(x) + C₁        EIv(x) = G(x) + C₁x + C₂")
    step.note(
        "F and G are the first and second integrals. They start from zero, and run on without a step from "
        "one segment to the next, so each member has just two constants."
    )
    write_curves(step, (curve for curves in integrals.values() for curve in curves), "F", "G")
    gains = {run: _gain(structure, curves[-1]) for run, curves in integrals.items()}
    columns = ("L", LENGTH), ("EI", RIGIDITY), ("F(L)/EI", ROTATION), ("G(L)/EI", DISPLACEMENT)
    table = step.table("Member", *columns, caption="Under the loads" if structure.redundants else "")
    for run, (slope, deflection) in gains.items():
        table.add(run.name, run.L, run.EI, slope.known, deflection.known)
    if structure.redundants:
        step.formula("A unit redundant adds m = m₀ + V₀x:   F = −m₀x − V₀x²/2        G = −m₀x²/2 − V₀x³/6")
        tabulate(step, "Member", {run.name: gain.slope for run, gain in gains.items()}, ROTATION, "F(L)/EI")
        rows = {run.name: gain.deflection for run, gain in gains.items()}
        tabulate(step, "Member", rows, DISPLACEMENT, "G(L)/EI")
    return gains


def _gain(structure: Structure, last: Curve) -> Tangent:
    run, L = last.run, last.run.L
    m, V = structure.moments[run].unknown_part, structure.shears[run].unknown_part
    return Tangent(
        Linear(last.slope(L)) - (m * L + V * L**2 / 2) / run.EI,
        Linear(last.deflection(L)) - (m * L**2 / 2 + V * L**3 / 6) / run.EI,
    )
