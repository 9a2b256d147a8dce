"""Supports and springs. Each symbol is defined with its node at the origin and the ground below."""

from collections.abc import Sequence

import numpy as np

from structxl.model.vocabulary import Support
from structxl.report.drawings import styles
from structxl.report.drawings.lettering import Points
from structxl.report.drawings.paper import CIRCLE, DOWN, LEFT, RIGHT, UP
from structxl.report.drawings.styles import Pen
from structxl.report.drawings.view import View, as_typed
from structxl.working.quantities import INTENSITY, MOMENT

Symbol = list[tuple[Pen, Points]]
# A text, the point that it belongs to, and the side wanted.
Note = tuple[str, complex, complex]


def _ground(middle: complex, half_width: float) -> Symbol:
    ticks = middle + np.arange(-half_width + 3, half_width + 0.1, 3)
    return [
        (styles.SUPPORT, middle + np.array([-half_width, half_width], dtype=complex)),
        *((styles.HATCH, np.array([tick, tick - 3 - 3.5j])) for tick in ticks),
    ]


def _body(*corners: complex) -> Symbol:
    return [(styles.SUPPORT_BODY, np.array([*corners, corners[0]]))]


def _wheels(level: complex, *places: float) -> Symbol:
    return [(styles.SUPPORT_BODY, level + x + 1.8 * CIRCLE) for x in places]


_ROLLER = _body(0j, -6 - 8j, 6 - 8j) + _wheels(-9.9j, -3.4, 3.4) + _ground(-11.8j, 9)
_CLAMP_ON_WHEELS = (
    [(styles.JOINT, np.array([-8 + 0.5j, 8 + 0.5j, 8 - 2.6j, -8 - 2.6j]))]
    + _wheels(-4.6j, -5, 0, 5)
    + _ground(-6.5j, 10.5)
)
_FIXED = [(Pen(3, styles.BLACK, 1.4), np.array([-10.5 + 0j, 10.5])), *_ground(0j, 10.5)]
# A support part-way along a member has no free end to build in.
_CLAMP = [(styles.JOINT, np.array([-4 + 3j, 4 + 3j, 4 - 6j, -4 - 6j])), *_ground(-6j, 10.5)]
_ZIGZAG = np.array([0, -4j, 3.5 - 5.2j, -3.5 - 7.6j, 3.5 - 10j, -3.5 - 12.4j, 3.5 - 14.8j, -16j, -20j])
_SPRING = [(styles.SUPPORT, _ZIGZAG), *_ground(-20j, 7.5)]
_TURNS = np.linspace(0, 1, 50)
_SPIRAL = np.append((1.5 + 7 * _TURNS) * np.exp(1j * np.pi * (4 * _TURNS - 0.5)), -15j)
_COIL = [(styles.SUPPORT, _SPIRAL), *_ground(-15j, 4.5)]

# The symbol, and where its ground may lie, best first.
_SUPPORTS = {
    Support.FIXED: (_FIXED, (DOWN, UP, LEFT, RIGHT)),
    Support.PIN: (_body(0j, -6 - 10j, 6 - 10j) + _ground(-10j, 9), (DOWN, LEFT, RIGHT, UP)),
    Support.ROLLER: (_ROLLER, (DOWN, UP)),
    Support.ROLLER_X: (_ROLLER, (LEFT, RIGHT)),
    Support.GUIDE: (_CLAMP_ON_WHEELS, (LEFT, RIGHT)),
    Support.SLIDER: (_CLAMP_ON_WHEELS, (DOWN, UP)),
}
_SPRINGS = (
    ("kx", _SPRING, (LEFT, RIGHT), INTENSITY),
    ("ky", _SPRING, (DOWN, UP), INTENSITY),
    ("kr", _COIL, (DOWN, LEFT, RIGHT, UP, (-1 - 1j) / 2**0.5), MOMENT + "/rad"),
)
# Cosines of the least angle between the ground's direction and a member.
_CLEAR_OF_WALL = -0.45
_CLEAR_OF_SYMBOL = 0.62
_IN_LINE = 0.95


def draw_supports(view: View) -> list[Note]:
    """Returns the labels of springs and skew rollers, for when all lines are drawn."""
    nodes = view.model.nodes
    notes: list[Note] = []
    for node in np.flatnonzero(nodes.has_reaction).tolist():
        support = Support(nodes.support[node])
        if support != Support.FREE:
            notes += _draw_support(view, node, support)
        for stiffness, (name, symbol, sides, unit) in zip(nodes.springs[node], _SPRINGS, strict=True):
            if stiffness:
                side = _clear_side(view, node, sides, _CLEAR_OF_SYMBOL)
                base = _stamp(view, node, symbol, side) + side * 22 * view.support_size
                notes.append((f"{name} = {view.quantity(stiffness, unit)}", base, side))
    return notes


def _draw_support(view: View, node: int, support: Support) -> list[Note]:
    symbol, sides = _SUPPORTS[support]
    angle = float(view.model.nodes.angle[node])
    turned = [side * np.exp(1j * np.radians(angle)) for side in sides]
    if angle:
        turned.sort(key=lambda side: side.imag)
    side = _clear_side(view, node, turned, _CLEAR_OF_WALL if symbol is _FIXED else _CLEAR_OF_SYMBOL)
    if symbol is _FIXED and view.crowding(node, side) > -0.1 and len(view.members_at(node)) > 1:
        symbol = _CLAMP
    base = _stamp(view, node, symbol, side) + side * 16 * view.support_size
    return [(f"{as_typed(angle)}°", base, side)] if angle else []


def _clear_side(view: View, node: int, sides: Sequence[complex], clear: float) -> complex:
    return min(sides, key=lambda side: max(round(view.crowding(node, side), 6), clear))


def _stamp(view: View, node: int, symbol: Symbol, side: complex) -> complex:
    """Returns where it stands: on a short arm, if it would otherwise lie along a member."""
    origin = complex(view.nodes[node])
    if symbol is not _COIL and symbol is not _CLAMP and view.crowding(node, side) > _IN_LINE:
        arm = _clear_side(view, node, sorted((side * 1j, side * -1j), key=np.imag), _CLEAR_OF_SYMBOL)
        elbow = origin + arm * 13 * view.support_size
        view.paper.line(styles.SUPPORT, (origin, elbow))
        view.use(node, arm)
        origin = elbow
    view.use(node, side)
    for pen, points in symbol:
        view.paper.line(pen, origin + points * (side / DOWN * view.support_size))
    return origin
