"""Ordinates for a truss on a pin and a roller: reactions by the lever rule, a bar's force by one section."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from structxl.errors import name_list
from structxl.methods.influence_line.subject import Subject
from structxl.methods.live import LiveModel, Member, Node
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero, total, value_of
from structxl.working.quantities import LENGTH, RATIO

_PARALLEL = 1e-9


class _Equation(NamedTuple):
    """Clockwise moments about a point; or, with none, forces resolved along a direction."""

    words: str
    point: tuple[Num, Num] | None = None
    along: tuple[Num, Num] = (0.0, 1.0)

    def term(self, node: Node, Fx: Num, Fy: Num) -> Num:
        if self.point is None:
            return Fx * self.along[0] + Fy * self.along[1]
        return Fx * (node.y - self.point[1]) - Fy * (node.x - self.point[0])


class _Section(NamedTuple):
    bars: Sequence[Member]
    part: set[Node]
    equation: _Equation
    lever: Num  # the wanted bar's term for a unit tension


def ordinates_by_statics(
    live: LiveModel, step: Step, subject: Subject, chord: Sequence[Node], x: Sequence[Num]
) -> list[Num] | None:
    """None, with nothing written, where statics alone does not give them so simply."""
    supports = _pin_and_roller(live)
    if supports is None or subject.effect == "deflection":
        return None
    section = None if subject.member is None else _section_through(live, live.members[subject.member])
    if section is None and subject.member is not None:
        return None
    left, right = supports
    L = right.x - left.x
    step.formula(
        f"R at {right.name} = (distance of the load from {left.name})/L; the two reactions add up to 1"
    )
    step.line(f"L, from {left.name} to {right.name}", L, LENGTH)
    columns: list[str | tuple[str, str]] = [
        "Unit load at",
        ("x", LENGTH),
        f"R at {left.name}",
        f"R at {right.name}",
    ]
    if section:
        columns += _explain(step, section)
    table, ordinates = step.table(*columns), []
    for joint, place in zip(chord, x, strict=True):
        reactions = {left: (right.x - joint.x) / L, right: (joint.x - left.x) / L}
        cells = list(reactions.values())
        if section:
            upwards = {**reactions, joint: reactions.get(joint, 0.0) - 1}
            outer = total(
                section.equation.term(at, 0.0, F) for at, F in upwards.items() if at in section.part
            )
            cells += [outer, -outer / section.lever]
        table.add(joint.name, place, *cells)
        ordinates.append(cells[0 if left.index == subject.node else -1])
    return ordinates


def _explain(step: Step, section: _Section) -> list[str | tuple[str, str]]:
    bar, equation = section.bars[0], section.equation
    joints = name_list(node.name for node in sorted(section.part, key=lambda node: node.index))
    step.note(
        f"Cut {name_list(each.name for each in section.bars)}, and take the part that holds {joints}. "
        f"{equation.words}, so that {bar.name} is the only bar in the equation."
    )
    for axis, coordinate in zip("xy", equation.point or (), strict=False):
        step.line(f"That point's {axis}", coordinate, LENGTH)
    kind, unit = ("component", RATIO) if equation.point is None else ("moment", LENGTH)
    step.formula(f"η = −Σ/h, where Σ is the {kind} of the load and reactions on that part")
    step.line(f"h, the {kind} of a unit tension in {bar.name}", section.lever, unit)
    return [("Σ", unit), "η"]


def _pin_and_roller(live: LiveModel) -> list[Node] | None:
    held = [node for node in live.nodes if any(node.held[:2])]
    is_plain = not live.model.nodes.is_skewed and all(is_zero(k) for n in live.nodes for k in n.springs[:2])
    if is_plain and sorted(node.held[:2] for node in held) == [(False, True), (True, True)]:
        return sorted(held, key=lambda node: value_of(node.x))
    return None


def _section_through(live: LiveModel, bar: Member) -> _Section | None:
    """The first cut of at most three bars that leaves this one alone in an equation."""
    for others, part in _cuts(live, bar):
        equation = _leaving_out(others, bar)
        node, sign = (bar.start, 1) if bar.start in part else (bar.end, -1)
        lever = equation.term(node, sign * bar.cos, sign * bar.sin)
        if abs(value_of(lever)) > 1e-6 * (1 if equation.point is None else value_of(bar.L)):
            return _Section([bar, *others], part, equation, lever)
    return None


def _cuts(live: LiveModel, bar: Member) -> Iterator[tuple[Sequence[Member], set[Node]]]:
    """The other bars of each cut, and the smaller part. A cut must break every way round, so its other
    bars are sought only along one such way at a time."""
    pending: list[list[Member]] = [[]]
    for others in pending:
        reached = _reach(live, bar.start, {bar, *others})
        if bar.end not in reached:
            if all((each.start in reached) != (each.end in reached) for each in others):
                yield others, min(set(reached), set(live.nodes) - set(reached), key=len)
        elif len(others) < 2:
            pending += [[*others, each] for each in reached[bar.end]]


def _reach(live: LiveModel, start: Node, cut: set[Member]) -> dict[Node, list[Member]]:
    """Each joint still joined to `start`, and a shortest way there."""
    ways: dict[Node, list[Member]] = {start: []}
    queue = [start]
    for node in queue:
        for bar, side in live.ends_at[node]:
            if bar not in cut and (far := bar.ends[1 - side]) not in ways:
                ways[far] = [*ways[node], bar]
                queue.append(far)
    return ways


def _leaving_out(others: Sequence[Member], bar: Member) -> _Equation:
    if not others:
        return _Equation(f"Resolve along {bar.name}", along=(bar.cos, bar.sin))
    first, second = others[0], others[-1]
    crossing = first.cos * second.sin - first.sin * second.cos
    if abs(value_of(crossing)) < _PARALLEL:
        sign = 1 if value_of(first.cos) > 0 else -1
        words = f"Resolve at right angles to {first.name}" if value_of(first.sin) else "Resolve upwards"
        return _Equation(words, along=(-sign * first.sin, sign * first.cos))
    for node in set(first.ends) & set(second.ends):
        return _Equation(f"Take clockwise moments about {node.name}", (node.x, node.y))
    start = first.start
    reach = ((second.start.x - start.x) * second.sin - (second.start.y - start.y) * second.cos) / crossing
    words = f"Take clockwise moments about the point where {first.name} and {second.name} would meet"
    return _Equation(words, (start.x + reach * first.cos, start.y + reach * first.sin))
