"""A truss's influence line: an ordinate at each joint of the chord, and straight lines between."""

from collections.abc import Mapping, Sequence

from structxl.analysis.influence.deck import Deck
from structxl.methods.influence_line.equations import solve_equations
from structxl.methods.influence_line.line import Break, Piece
from structxl.methods.influence_line.subject import Subject
from structxl.methods.influence_line.truss_section import ordinates_by_statics
from structxl.methods.live import LiveModel, Node
from structxl.methods.polynomial import Polynomial
from structxl.working.content import Step
from structxl.working.expressions import Num, total
from structxl.working.quantities import LENGTH

Freedom = tuple[Node, int]  # along the joint's own x or y

_RELEASES = {
    "axial": "make the bar longer by a unit length",
    "reaction": "move the support down by a unit distance",
    "deflection": "put a unit load at the place (by Maxwell's theorem)",
}


def truss_pieces(live: LiveModel, deck: Deck, step: Step, subject: Subject) -> list[Piece]:
    chord = [live.nodes[node] for node in deck.nodes]
    step.note(
        f"The load travels along {', '.join(joint.name for joint in chord)}. Simple stringers carry it to "
        "those joints, so the line is straight between them. Ordinates η are for a downward unit load"
        + (", with tension positive." if subject.effect == "axial" else ".")
    )
    x = [joint.x - chord[0].x for joint in chord]
    ordinates = ordinates_by_statics(live, step, subject, chord, x)
    if ordinates is None:
        ordinates = _Movements(live, deck, subject).sinking(step, chord)
        table = step.table("Joint", ("x", LENGTH), ("η = its downward movement", subject.units.ordinate))
        for joint, place, ordinate in zip(chord, x, ordinates, strict=True):
            table.add(joint.name, place, ordinate)
    breaks = [
        Break(joint.name, place, joint in (chord[0], chord[-1]) and _is_tip(joint, subject))
        for joint, place in zip(chord, x, strict=True)
    ]
    return [
        Piece(start, end, Polynomial((low, (high - low) / (end.x - start.x))))
        for start, end, low, high in zip(breaks, breaks[1:], ordinates, ordinates[1:], strict=False)
    ]


def _is_tip(end: Node, subject: Subject) -> bool:
    """Whether a load on an end of the chord can have any effect."""
    return end.index == subject.node or not (end.held[1] and (end.held[0] or not end.axis[1]))


class _Movements:
    """Müller-Breslau's principle, for a truss that one section does not settle."""

    def __init__(self, live: LiveModel, deck: Deck, subject: Subject) -> None:
        self._live, self._subject = live, subject
        rigidities = [bar.E if bar.EA is None else bar.EA for bar in live.members]
        self._EA = rigidities[0]
        self._stiffness = [EA / self._EA / bar.L for bar, EA in zip(live.members, rigidities, strict=True)]
        self._freedoms = [(node, axis) for node in live.nodes for axis in (0, 1) if not node.held[axis]]
        self._loads: dict[int | None, float] = {}
        if subject.cut is not None:
            span, into, _ = subject.cut
            share = float(into / deck.lengths[span])
            self._loads = {deck.nodes[span]: 1 - share, deck.nodes[span + 1]: share}
        elif subject.effect == "deflection":
            self._loads = {subject.node: 1.0}

    def sinking(self, step: Step, chord: Sequence[Node]) -> list[Num]:
        step.note(
            "By Müller-Breslau's principle the line is the shape that the chord takes if we "
            f"{_RELEASES[self._subject.effect]}. The joints move by u to the right and v upwards (along and "
            "across the surface, at a sloping roller) until the forces on each balance. "
            "EA₀ is the first bar's."
        )
        step.formula("N/EA₀ = k × stretch, where stretch = (u₂ − u₁)cos + (v₂ − v₁)sin, less any lack of fit")
        table = step.table("Bar", ("L", LENGTH), "cos", "sin", "k = EA/EA₀L")
        for bar, k in zip(self._live.members, self._stiffness, strict=True):
            table.add(bar.name, bar.L, bar.cos, bar.sin, k)
        equations = [f"ΣF{'xy'[axis]} at {node.name}" for node, axis in self._freedoms]
        unknowns = {(node, axis): (f"{'uv'[axis]} {node.name}", "") for node, axis in self._freedoms}
        values = solve_equations(step, equations, unknowns, self._out_of_balance)
        return [-self._movement(joint, values, True)[1] for joint in chord]

    def _ground(self, node: Node, imposed: bool) -> float:
        return -float(imposed and self._subject.effect == "reaction" and node.index == self._subject.node)

    def _movement(self, node: Node, values: Mapping[Freedom, Num], imposed: bool) -> tuple[Num, Num]:
        (cos, sin), ground = node.axis, self._ground(node, imposed)
        u, v = (
            ground * (sin, cos)[axis] if node.held[axis] else values.get((node, axis), 0.0) for axis in (0, 1)
        )
        return u * cos - v * sin, u * sin + v * cos

    def _out_of_balance(self, values: Mapping[Freedom, Num], imposed: bool) -> list[Num]:
        live = self._live
        moves = {node: self._movement(node, values, imposed) for node in live.nodes}
        resisting: dict[Node, list[tuple[Num, Num]]] = {}
        for node, (u, v) in moves.items():
            kx, ky, _ = node.springs
            load = self._loads.get(node.index, 0.0) * imposed
            resisting[node] = [
                (kx * u / self._EA, (ky * (v - self._ground(node, imposed)) + load) / self._EA)
            ]
        for bar, k in zip(live.members, self._stiffness, strict=True):
            (u1, v1), (u2, v2) = moves[bar.start], moves[bar.end]
            too_long = float(imposed and bar.index == self._subject.member)
            N = k * ((u2 - u1) * bar.cos + (v2 - v1) * bar.sin - too_long)
            resisting[bar.start].append((-N * bar.cos, -N * bar.sin))
            resisting[bar.end].append((N * bar.cos, N * bar.sin))
        gaps = []
        for node, axis in self._freedoms:
            (cos, sin), (x, y) = node.axis, map(total, zip(*resisting[node], strict=True))
            gaps.append(y * cos - x * sin if axis else x * cos + y * sin)
        return gaps
