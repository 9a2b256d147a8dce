"""The part of a truss on one side of a cut, with the forces on it. The rest is drawn faintly."""

import numpy as np

from structxl.model.model import Flags
from structxl.report.drawings import styles
from structxl.report.drawings.arrows import draw_arrow, load_pen
from structxl.report.drawings.caption import Caption
from structxl.report.drawings.paper import CIRCLE, UP
from structxl.report.drawings.skeleton import draw_lines, draw_members
from structxl.report.drawings.styles import Type
from structxl.report.drawings.view import View, short
from structxl.working.content import FreeBodySketch, SketchedForce

_ARROW, _HEAD, _CLEARANCE = 26.0, 6.0, 4.0
# The share of a cut bar that its arrow covers.
_STUB = 0.5
_BAR_PEN, _FORCE_PEN = load_pen(styles.BLUE, 1.3), load_pen(styles.RED, 1.1)
_CENTRE_PEN = load_pen(styles.GREEN, 0.9)


def draw_free_body(view: View, sketch: FreeBodySketch) -> Caption:
    members, paper = view.model.members, view.paper
    inside = np.isin(np.arange(len(view.nodes)), sketch.joints)
    is_kept = inside[members.start] & inside[members.end]
    draw_members(view, is_kept)
    draw_lines(view, styles.UNDEFORMED, ~is_kept)
    paper.lines(view.pen(styles.HINGE), view.nodes[inside, None] + 2.4 * view.symbol_size * CIRCLE)
    stubs = []
    for bar in np.flatnonzero(inside[members.start] != inside[members.end]):
        near, far = (view.starts[bar], view.ends[bar])[:: 1 if inside[members.start[bar]] else -1]
        stubs.append((members.name[bar], near, near + _STUB * (far - near), far))
        draw_arrow(paper, _BAR_PEN, near, stubs[-1][2], _HEAD)
    arrows = [draw_force(view, force) for force in sketch.forces]
    centres = [(name, _on_paper(view, x, y)) for name, x, y in sketch.centres]
    centres = [(name, point) for name, point in centres if _is_near(view, point)]
    for _, point in centres:
        paper.line(_CENTRE_PEN, point + 5.0 * CIRCLE)

    for name, near, tip, far in stubs:
        paper.label_line(
            f"N {short(name)}", view.type(Type(styles.BLUE)), (near + tip) / 2, (tip + far) / 2, UP
        )
    _name_joints(view, inside)
    for force, (end, outwards) in zip(sketch.forces, arrows, strict=True):
        if not view.is_crowded:
            paper.label(short(force.name), view.type(Type(styles.RED)), end, outwards)
    for name, point in centres:
        if name:
            paper.label(name, Type(styles.GREEN, bold=True), point + 4 * UP, UP)
    key = [(_BAR_PEN, "cut bar, as tension"), *[(_FORCE_PEN, "load or reaction, as positive")] * bool(arrows)]
    return Caption("Free body", "moments are taken about each ring" * bool(centres), tuple(key))


def draw_force(view: View, force: SketchedForce) -> tuple[complex, complex]:
    """Pushing on its joint or pulling, whichever side is clearer. Returns its far end, and the way there."""
    way, point = complex(force.x, force.y), complex(view.nodes[force.joint])
    outwards = min((-way, way), key=lambda side: view.crowding(force.joint, side))
    view.use(force.joint, outwards)
    near, far = point + _CLEARANCE * outwards, point + (_CLEARANCE + _ARROW * view.symbol_size) * outwards
    draw_arrow(view.paper, _FORCE_PEN, *((near, far) if outwards == way else (far, near)), _HEAD)
    return far, outwards


def _name_joints(view: View, inside: Flags) -> None:
    """All of them or, in a crowded drawing, those of the cut bars."""
    members, names = view.model.members, view.model.nodes.name
    is_cut = inside[members.start] != inside[members.end]
    view.paper.omits_labels |= view.is_crowded
    for node in (
        np.union1d(members.start[is_cut], members.end[is_cut]) if view.is_crowded else range(len(names))
    ):
        type = view.type(styles.NODE_NAME if inside[node] else styles.FAINT_NODE_NAME)
        view.paper.label(short(names[node]), type, view.nodes[node], view.open_side(node), loosely=True)


def _on_paper(view: View, x: float, y: float) -> complex:
    nodes = view.model.nodes
    return complex(view.nodes[0] + complex(x - nodes.x[0], y - nodes.y[0]) * view.scale)


def _is_near(view: View, point: complex) -> bool:
    """Near enough to be drawn without shrinking the truss by much."""
    offset, size = point - view.centre, view.paper.size
    return abs(offset.real) < 0.7 * size.real and abs(offset.imag) < 0.5 * size.imag
