"""The conjugate beam: loaded with M/EI, its shear is the real slope and its moment the real deflection."""

from itertools import pairwise
from typing import NamedTuple

from structxl.methods.elastic.answers import finish, write_points
from structxl.methods.elastic.charts import curvature_chart
from structxl.methods.elastic.curves import write_moments
from structxl.methods.elastic.linear import Linear, sum_of
from structxl.methods.elastic.parts import Diagram, Sums, begin_search, require_beam
from structxl.methods.elastic.shape import Shape
from structxl.methods.elastic.structure import Structure
from structxl.methods.elastic.subjects import AtOption, JointOption, MemberOption, Point, Subjects
from structxl.methods.elastic.walk import Leg, Tangent, Walk
from structxl.methods.live import Node
from structxl.methods.tables import filled_table, unless_zero
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero, value_of
from structxl.working.quantities import DISPLACEMENT, LENGTH, ROTATION

# By whether the real beam's deflection and slope are restrained there: the real support, then the conjugate.
_AT_AN_END = {
    (True, True): ("fixed end", "free end"),
    (True, False): ("simple support", "simple support"),
    (False, True): ("guided end", "guided end"),
    (False, False): ("free end", "fixed end"),
}
_WITHIN = {
    (True, True): ("fixed support", "cut right through"),
    (True, False): ("simple support", "hinge"),
    (False, True): ("guide", "shear release"),
    (False, False): ("", ""),
}


def conjugate_beam(
    model: Model,
    case: str | None = None,
    *,
    joint: JointOption = None,
    member: MemberOption = None,
    at: AtOption = None,
) -> Working:
    """Its supports, loading and reactions. By default, every joint and the greatest deflection."""
    require_beam(model, "conjugate-beam")
    structure = Structure(model, case, "Conjugate beam")
    draft, subjects = structure.draft, Subjects.of(structure, joint, member, at)
    moments = write_moments(structure, subjects.cuts)
    _write_supports(draft.step("The conjugate beam's supports"), structure)
    diagram = Diagram(structure, moments, subjects)
    loading = draft.step("The conjugate beam's loading")
    loading.note("The load is M/EI, downwards where M sags. Each part acts at its centroid.")
    diagram.write(loading)

    walk = _Conjugate(structure, diagram)
    walk.walk()
    tangents = {point: walk.at_point(point) for point in subjects.points}
    walk.write(step := draft.step("Equilibrium of the conjugate beam"))
    shape = Shape(walk, walk.solve(step), moments)
    (draft.steps[-1] if structure.redundants else loading).chart(curvature_chart(shape))
    _write_reactions(draft.step("Conjugate reactions"), shape)

    step = draft.step("Conjugate shear and moment: the real slope and deflection")
    shape.write_joints(step, "V′ = θ", "M′ = v")
    found = {point: (θ(shape.values), v(shape.values)) for point, (θ, v) in tangents.items()}
    at_points = write_points(step, shape, found)
    reasoning = (
        "The conjugate moment is greatest where the conjugate shear is zero. Along each segment they are "
        "polynomials: V′ = θ and M′ = v."
    )
    return finish(shape, subjects, at_points, begin_search(shape, subjects, reasoning))


class _Section(NamedTuple):
    x: Num
    loads: Sums  # to its left
    moment: Linear  # of those loads, about it


class _Conjugate(Walk):
    """Sections are taken from the left, through the conjugate's loads and upward reactions."""

    slope_name, deflection_name = "V′", "M′"

    def __init__(self, structure: Structure, diagram: Diagram) -> None:
        super().__init__(structure)
        self._diagram = diagram
        self._upward: dict[Node, Linear] = {}
        self._sections: dict[str, _Section] = {}

    def origin(self) -> Node:
        return self.structure.runs[0].ends[0]

    def slope_leaving(self, leg: Leg) -> Linear:
        runs, node = self.structure.runs, leg.run.ends[0]
        if leg.run is runs[0]:
            self._upward[node] = super().slope_leaving(leg)
            return self._upward[node]
        behind = runs[runs.index(leg.run) - 1]
        if not (behind.hinged[1] or leg.run.hinged[0]):
            return self.slopes[behind, 1]
        self._upward[node] = self.unknown(f"R′ at {node.name}", ROTATION)
        return self.slopes[behind, 1] + self._upward[node]

    def carry(self, leg: Leg, near: Tangent) -> Tangent:
        first, last = leg.run.ends
        return self._cut(last.name, last.x, first, self._diagram.reach(self.origin().x, leg.run))

    def at_point(self, point: Point) -> Tangent:
        first = point.run.ends[0]
        x = first.x + point.x
        return self._cut(
            point.name.capitalize(), x, first, self._diagram.reach(self.origin().x, point.run, x)
        )

    def write(self, step: Step) -> None:
        origin = self.origin().name
        step.note(
            "Take the part to the left of a section at x. R′ is an upward conjugate reaction, at xR. "
            f"The one at {origin} is written V′ at {origin}."
        )
        step.formula(f"V′ = ΣR′ − ΣA        M′ = M′ at {origin} + ΣR′·(x − xR) − (x·ΣA − ΣA·x̄)")
        sums = ("Load to its left, ΣA", ROTATION), ("ΣA·x̄", DISPLACEMENT), ("x·ΣA − ΣA·x̄", DISPLACEMENT)
        caption = "Under the loads" if self.structure.redundants else ""
        table = step.table("Section", ("x", LENGTH), *sums, caption=caption)
        for label, (x, (area, moment), about) in self._sections.items():
            table.add(label, x, area.known, moment.known, about.known)

    def _cut(self, name: str, x: Num, last_passed: Node, loads: Sums) -> Tangent:
        origin = self.origin()
        self._sections[name] = section = _Section(x, loads, loads.moment_about(x))
        upward = {node: R for node, R in self._upward.items() if value_of(node.x) <= value_of(last_passed.x)}
        moments = [self.movements[origin][1], *(R * (x - node.x) for node, R in upward.items())]
        return Tangent(sum_of(list(upward.values())) - loads.area, sum_of(moments) - section.moment)


def _write_supports(step: Step, structure: Structure) -> None:
    step.note(
        "The conjugate's shear V′ stands for the real slope, and its moment M′ for the real deflection. So "
        "it has a reaction wherever the real slope or deflection is free to start, stop or jump, and a "
        "release wherever a real support fixes one."
    )
    table = step.table("Joint", "Real beam", "Conjugate beam")
    runs = structure.runs
    moves = False
    for node in (runs[0].ends[0], *(run.ends[1] for run in runs)):
        hinged = [member.hinged[side] for member, side in structure.live.ends_at[node]]
        keys = {each.key for each in structure.supports if each.place == node.index}
        restraint = bool(keys & {"Ry", "R"}), "M" in keys and not all(hinged)
        real, conjugate = (_WITHIN if hinged[1:] else _AT_AN_END)[restraint]
        if hinged[1:] and any(hinged):
            real = f"hinge at a {real}" if real else "hinge"
            conjugate = f"simple support and {conjugate}" if conjugate else "simple support"
        if any(restraint) and (
            "R" in keys
            or node in structure.live.loading.settlements
            or not all(map(is_zero, node.springs[1:]))
        ):
            real, conjugate, moves = f"{real} that moves", f"{conjugate}, loaded by the movement", True
        if real:
            table.add(node.name, real, conjugate)
    if moves:
        step.note(
            "Where a real support sinks, M′ equals that movement; where one turns, V′ equals the rotation."
        )
    if structure.redundants:
        step.note(
            "The real beam is indeterminate, so its conjugate is a mechanism. The redundants take the values "
            "at which its loading holds it in equilibrium."
        )


def _write_reactions(step: Step, shape: Shape) -> None:
    """Each is the jump in V′, or in M′ at an end."""
    runs = shape.structure.runs
    step.note("A force R′ is upwards, and a moment is clockwise. Each is the jump in V′ or M′ at its joint.")
    first, last = runs[0].ends[0], runs[-1].ends[1]
    rows: list[tuple[str, Num, Num]] = [(first.name, shape.slopes[runs[0], 0], shape.movements[first][1])]
    for left, right in pairwise(runs):
        if left.hinged[1] or right.hinged[0]:
            rows.append((left.ends[1].name, shape.slopes[right, 0] - shape.slopes[left, 1], 0.0))
    moment = 0.0 if _stays_level(shape.structure, last) else -shape.movements[last][1]
    rows.append((last.name, -shape.slopes[runs[-1], 1], moment))
    cells = [[name, *map(unless_zero, pair)] for name, *pair in rows if not all(map(is_zero, pair))]
    filled_table(step, ["Joint", ("Force R′", ROTATION), ("Moment", DISPLACEMENT)], cells)


def _stays_level(structure: Structure, node: Node) -> bool:
    """On a rigid support that does not sink, where the conjugate can have no moment."""
    return structure.is_level and node.held[1] and node not in structure.live.loading.settlements
