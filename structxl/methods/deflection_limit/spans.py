"""Real spans: straight lengths between supports, however many members they are drawn with."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from structxl.analysis.piecewise import Piecewise
from structxl.analysis.results import Results
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.structure import Structure
from structxl.methods.live import Node
from structxl.methods.polynomial import Polynomial
from structxl.working.expressions import Num, total, value_of

# The sine of an angle that rounded coordinates can leave between members meant to be in line.
_IN_LINE = 5e-3


@dataclass(frozen=True, eq=False)
class Span:
    ends: tuple[Node, Node]
    bearings: Sequence[Node]  # both ends, or a cantilever's root
    runs: Sequence[Run]

    @property
    def name(self) -> str:
        return "-".join(node.name for node in self.ends)

    @property
    def kind(self) -> str:
        return "between supports" if self.bearings[1:] else f"cantilever from {self.bearings[0].name}"

    def length(self) -> Num:
        return total(run.L for run in self.runs)

    def datum(self, run: Run, across: Callable[[Node], Num]) -> Polynomial:
        """The line that deflections are measured from, given the joints' movements across the member."""
        near = across(self.bearings[0])
        if not self.bearings[1:]:
            return Polynomial((near,))
        start, end = (_along(run, node) for node in self.bearings)
        tilt = (across(self.bearings[1]) - near) / (end - start)
        return Polynomial((near - tilt * start, tilt))

    def exact_deflection(self, results: Results) -> float:
        """The greatest, whole or from the datum, by the stiffness solution."""
        return max(self._exact_on(run, results) for run in self.runs)

    def _exact_on(self, run: Run, results: Results) -> float:
        def across(node: Node) -> Num:
            dx, dy, _ = results.displacements[node.index].tolist()
            return dx * value_of(run.sin) - dy * value_of(run.cos)

        datum, curve = self.datum(run, across), results.member(run.name).deflection
        at_start, tilt = value_of(datum.coefficient(0)), value_of(datum.coefficient(1))
        if run.is_reversed:
            at_start = -(at_start + tilt * value_of(run.L))
        coefficients = curve.coefficients.copy()
        coefficients[0] -= at_start + tilt * curve.breaks[:-1]
        coefficients[1] -= tilt
        return max(abs(each.largest().value) for each in (curve, Piecewise(curve.breaks, coefficients)))


def spans_of(structure: Structure) -> list[Span]:
    return [span for line in _straight_lines(structure.bending) for span in _divided(structure, line)]


def _along(run: Run, node: Node) -> Num:
    first = run.ends[0]
    return (node.x - first.x) * run.cos + (node.y - first.y) * run.sin


def _straight_lines(runs: Sequence[Run]) -> Iterator[list[Run]]:
    pending = list(runs)
    while pending:
        line = [pending.pop(0)]
        for run in line:
            joined = [
                other
                for other in pending
                if set(other.ends) & set(run.ends)
                and abs(value_of(line[0].cos * other.sin - line[0].sin * other.cos)) < _IN_LINE
            ]
            line += joined
            pending = [other for other in pending if other not in joined]
        yield line


def _divided(structure: Structure, line: Sequence[Run]) -> Iterator[Span]:
    place = {node: value_of(_along(line[0], node)) for run in line for node in run.ends}
    nodes = sorted(place, key=place.__getitem__)
    bearings = [
        node
        for node in nodes
        if _is_supported(structure, node, line[0]) or _is_carried(structure, node, nodes)
    ]
    # A straight line that nothing bears on squarely stands only by its slight kinks.
    bearings = bearings or [nodes[0], nodes[-1]]
    for ends in pairwise(dict.fromkeys([nodes[0], *bearings, nodes[-1]])):
        runs = [
            run for run in line if all(place[ends[0]] <= place[node] <= place[ends[1]] for node in run.ends)
        ]
        if runs:
            yield Span(ends, [node for node in ends if node in bearings], runs)


def _is_supported(structure: Structure, node: Node, run: Run) -> bool:
    """By a support or a spring that acts across the member."""
    return any(
        abs(x * value_of(run.sin) - y * value_of(run.cos)) > _IN_LINE
        for reaction, (x, y, _) in structure.statics.reactions.items()
        if reaction.place == node.index
    )


def _is_carried(structure: Structure, node: Node, line: Sequence[Node]) -> bool:
    """By other members that reach the ground without coming back to the line, as a bracket's do not."""
    reached = [node]
    for each in reached:
        for member, side in structure.live.ends_at[each]:
            if (far := member.ends[1 - side]) not in line and far not in reached:
                reached.append(far)
    return any(structure.live.model.nodes.has_reaction[each.index] for each in reached[1:])
