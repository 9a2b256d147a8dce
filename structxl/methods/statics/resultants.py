"""Loads as single forces and couples, each with a line of action."""

from collections.abc import Iterator
from typing import NamedTuple

from structxl.errors import InputError
from structxl.methods.live import Loading, Member, Node, Vector
from structxl.methods.span_loads import Couple, SpanLoad
from structxl.methods.statics.bodies import Piece
from structxl.methods.statics.lines import TURN, Line, tidy
from structxl.working.expressions import Num, is_zero, value_of

_SENSES = (("right", "left"), ("up", "down"), ("clockwise", "anticlockwise"))


class Resultant(NamedTuple):
    label: str
    size: Num
    line: Line
    piece: Piece


def resultants(loading: Loading) -> list[Resultant]:
    found = [each for node, vector in loading.joint_forces.items() for each in _at_joint(node, vector)]
    for member, loads in loading.span_loads.items():
        found += [each for load in loads for each in _on_member(member, load)]
    return found


def _at_joint(node: Node, vector: Vector) -> Iterator[Resultant]:
    for axis, component in enumerate(vector):
        if not is_zero(component):
            is_negative = value_of(component) < 0
            sign = -1.0 if is_negative else 1.0
            x, y, turn = (sign if other == axis else 0.0 for other in range(3))
            label = f"{'Couple' if turn else 'Load'} at {node.name}, {_SENSES[axis][is_negative]}"
            yield Resultant(label, sign * component, Line.through(node, (x, y, turn)), node)


def _on_member(member: Member, load: SpanLoad) -> Iterator[Resultant]:
    label = f"Load on {member.name}, {load.label}"
    if member.is_truss and (isinstance(load, Couple) or not is_zero(tidy(load.across))):
        raise InputError(f"{member.name} is a truss bar, so it takes loads only along its length.")
    if isinstance(load, Couple):
        yield Resultant(
            f"Couple on {member.name}, clockwise", load.M, Line.through(member.start, TURN), member
        )
        return
    x = tidy(load.along * member.cos + load.across * member.sin)
    y = tidy(load.along * member.sin - load.across * member.cos)
    share: Num = 1.0
    if is_zero(x) or is_zero(y):
        # A projected load has less than its nominal size.
        sign = 1.0 if value_of(x + y) > 0 else -1.0
        share, x, y = sign * (x + y), sign * (not is_zero(x)), sign * (not is_zero(y))
    for suffix, size, distance in load.parts:
        line = Line(
            member.start.x + distance * member.cos, member.start.y + distance * member.sin, (x, y, 0.0)
        )
        if is_zero(tidy(load.across)):
            line = Line.through(member.end, line.direction)
        # A bar's force is the one at its start, so the end joint takes what is applied along it.
        yield Resultant(label + suffix, size * share, line, member.end if member.is_truss else member)
