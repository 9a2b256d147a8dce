"""The force method's primary structure, with each redundant drawn the way that it is positive."""

import numpy as np

from structxl.report.drawings import styles
from structxl.report.drawings.arrows import draw_arrow, load_pen
from structxl.report.drawings.caption import Caption
from structxl.report.drawings.free_body import draw_force
from structxl.report.drawings.paper import UP
from structxl.report.drawings.skeleton import draw_hinges, draw_lines, draw_members, name_nodes
from structxl.report.drawings.styles import Type
from structxl.report.drawings.supports import draw_supports
from structxl.report.drawings.view import View
from structxl.working.content import PrimarySketch, SketchedForce, SketchedRedundant

_PEN = load_pen(styles.RED, 1.1)
_HEAD = 5.5
# Clockwise arcs: most of a circle round a support, and a short one across a member's end.
_ROUND_A_JOINT = 13 * np.exp(1j * np.radians(np.linspace(205, -25, 24)))
_ACROSS_AN_END = 16 * np.exp(1j * np.radians(np.linspace(55, -55, 14)))
# The share of a cut member that each of its arrows covers.
_STUB = 0.3

Anchor = tuple[complex, complex]  # where a label belongs, and the side wanted


def draw_primary(view: View, sketch: PrimarySketch) -> Caption:
    cuts = [each.member for each in sketch.redundants if each.joint is None]
    bending = {each.member for each in sketch.redundants if each.joint is not None}
    is_cut = np.array([k in cuts and k not in bending for k in range(len(view.starts))])
    is_gone = is_cut & view.model.members.hinged.all(axis=1)
    draw_members(view, ~is_gone)
    draw_lines(view, styles.UNDEFORMED, is_gone)
    draw_hinges(view, view.nodes)
    draw_supports(view)
    anchors = [_draw_redundant(view, each) for each in sketch.redundants]
    for redundant, anchor in zip(sketch.redundants, anchors, strict=True):
        view.paper.label(redundant.name, Type(styles.RED, bold=True), *anchor)
    name_nodes(view, styles.NODE_NAME)
    return Caption("Primary structure", "the loads are not drawn", ((_PEN, "redundant, as positive"),))


def _draw_redundant(view: View, redundant: SketchedRedundant) -> Anchor:
    name, joint, member, (x, y, turn) = redundant
    if joint is None:
        assert member is not None
        return _draw_tension(view, member)
    if not turn:
        return draw_force(view, SketchedForce(name, joint, x, y))
    if member is None:
        return _draw_arc(view, view.nodes[joint] + _ROUND_A_JOINT), UP
    inwards = view.along[member] * (1 if view.model.members.start[member] == joint else -1)
    return _draw_arc(view, view.nodes[joint] + _ACROSS_AN_END * inwards), inwards


def _draw_arc(view: View, arc: np.ndarray) -> complex:
    """Returns its highest point."""
    view.paper.line(_PEN, arc[:-2])
    draw_arrow(view.paper, _PEN, arc[-4], arc[-1], _HEAD)
    return complex(arc[arc.imag.argmax()])


def _draw_tension(view: View, member: int) -> Anchor:
    start, end = complex(view.starts[member]), complex(view.ends[member])
    for near, far in ((start, end), (end, start)):
        draw_arrow(view.paper, _PEN, near, near + _STUB * (far - near), 1.3 * _HEAD)
    return start + _STUB * (end - start), view.outer_side(member)
