"""The members with their supports and hinges, and the loads on them."""

import cmath

import numpy as np

from structxl.model.vocabulary import LoadType, Support
from structxl.report.drawings.acting import Load, acting_loads
from structxl.report.drawings.view import as_typed, short
from structxl_udfs.charting.canvas import Canvas, Path

# Each is drawn from its node and back to it, standing on ground that lies towards -y.
_TRIANGLE = [0j, -5 - 8j, 5 - 8j, 0j]
_WALL = [0j, -8 + 0j, -8 - 3j, 8 - 3j, 8 + 0j, 0j]
_SYMBOLS = {
    Support.FIXED: _WALL,
    Support.PIN: _TRIANGLE,
    Support.ROLLER: [4 * (cmath.exp(1j * np.pi * (0.5 + k / 5)) - 1j) for k in range(11)],
    Support.SLIDER: [0j, -6 + 0j, -6 - 7j, 6 - 7j, 6 + 0j, 0j],
}
_SYMBOLS |= {Support.ROLLER_X: _SYMBOLS[Support.ROLLER], Support.GUIDE: _SYMBOLS[Support.SLIDER]}
_SPRING = [0j, -3j, 4 - 5j, -4 - 8j, 4 - 11j, -13j]
_HINGE = [0j, 2.5 + 2.5j, 5 + 0j, 2.5 - 2.5j, 0j]
# Pointing along +x at the origin.
_SHAFT = 26.0
_ARROW = [0j, -6 + 2.2j, -6 - 2.2j, 0j, complex(-_SHAFT), 0j]
_ARC = [9 * cmath.exp(1j * np.pi * (1 - k / 6)) for k in range(7)]
_CLOCKWISE = [0j, *_ARC, 6 + 4j, 11 + 5j, *_ARC[::-1], 0j]
_BAND = 14.0


def structure_path(canvas: Canvas) -> Path:
    model, view = canvas.model, canvas.view
    nodes, members = model.nodes, model.members
    grounds = {node: _ground(canvas, node) for node in np.flatnonzero(nodes.has_reaction).tolist()}
    for node, ground in grounds.items():
        view.use(node, ground)

    def support(node: int) -> Path:
        symbol = _SYMBOLS.get(Support(nodes.support[node]), [*_SPRING, *_SPRING[::-1]])
        return _placed(symbol, view.nodes[node], grounds[node] * 1j) if node in grounds else []

    def with_hinges(member: int) -> Path:
        along, hinged = view.along[member], members.hinged[member] & ~members.is_truss[member]
        ends = zip(canvas.line(member), (along, -along), hinged, strict=True)
        return [
            point
            for end, way, is_hinged in ends
            for point in _placed(_HINGE if is_hinged else [0j], end, way)
        ]

    return canvas.trace(with_hinges, at_node=support)


def name_nodes(canvas: Canvas) -> None:
    view = canvas.view
    for node, name in enumerate(canvas.model.nodes.name):
        side = -1j if view.is_flat else view.open_side(node)
        clear = 9 if canvas.model.nodes.has_reaction[node] else 3
        canvas.label(
            canvas.names, short(name), view.nodes[node] + clear * side, [side, 1j * side, -1j * side, -side]
        )


def loads_path(canvas: Canvas, case: str | None) -> Path:
    """Labels them too. An imposed movement or strain has a label alone."""
    loads = acting_loads(canvas.view, case)
    heaviest = max((load.size for load in loads if load.type in (LoadType.UDL, LoadType.LINEAR)), default=1)
    symbols: dict[tuple[bool, int], Path] = {}
    for load in sorted(loads, key=lambda each: each.type != LoadType.POINT):
        symbol, text, point, side = _symbol(load, heaviest, canvas)
        symbols.setdefault((load.on_node, load.target), []).extend(symbol)
        canvas.label(canvas.figures, text, point, [side, side * (1 + 3j), side * (1 - 3j)])

    def along(member: int) -> Path:
        start, end = canvas.line(member)
        return [start, *symbols.get((False, member), []), end]

    return canvas.trace(along, at_node=lambda node: symbols.get((True, node), []))


def _symbol(load: Load, heaviest: float, canvas: Canvas) -> tuple[Path, str, complex, complex]:
    """Its path, its text, and the point and side for the text."""
    size, middle = as_typed(abs(load.value)), (load.first + load.last) / 2
    if load.type == LoadType.POINT:
        view, way = canvas.view, load.way
        # It pulls instead of pushing where a member would hide it.
        pulls = load.on_node and view.crowding(load.target, -way) > 0.95 > view.crowding(load.target, way)
        side = way if pulls else -way
        if load.on_node:
            view.use(load.target, side)
        arrow = _placed(_ARROW, load.first + pulls * _SHAFT * way, way)
        return [load.first, *arrow, load.first], size, load.first + _SHAFT * side, side
    if load.type == LoadType.MOMENT:
        arc = [complex(load.turn * point.real, point.imag) for point in _CLOCKWISE]
        return _placed(arc, load.first, 1), size, load.first + 10j, 1j
    if load.type > LoadType.MOMENT:
        point = load.first if load.on_node else sum(canvas.line(load.target)) / 2
        return [], f"{LoadType(load.type).word} {as_typed(load.value)}", point - 20j * load.on_node, -1j
    # A load along its member is drawn as a slanting band, so that it does not vanish into it.
    along = complex(canvas.view.along[load.target])
    back = -load.heading if abs((load.heading / along).imag) > 0.1 else -load.heading + 0.7j * along
    first, last = (back * _BAND * value / heaviest for value in (load.value, load.value2))
    text = size if load.value == load.value2 else f"{as_typed(load.value)} to {as_typed(load.value2)}"
    tallest = max(first, last, key=abs)
    return [load.first, load.first + first, load.last + last, load.last], text, middle + tallest, tallest


def _ground(canvas: Canvas, node: int) -> complex:
    """The direction from a node to what supports it."""
    nodes = canvas.model.nodes
    away = -sum(canvas.view.directions_at(node))
    sideways = complex(np.sign(away.real) or 1)
    if nodes.support[node] == Support.FIXED:
        return sideways if abs(away.real) > 1.5 * abs(away.imag) + 1e-9 else 1j if away.imag > 0 else -1j
    holds_only_x = nodes.support[node] == Support.FREE and not nodes.springs[node, 1:].any()
    if holds_only_x or nodes.support[node] in (Support.ROLLER_X, Support.GUIDE):
        return sideways
    return -1j * cmath.exp(1j * np.radians(nodes.angle[node]))


def _placed(symbol: Path, origin: complex, turn: complex) -> Path:
    return [complex(origin + turn * point) for point in symbol]
