"""What every drawing shares: members, hinges and the names of nodes."""

from collections.abc import Container

import numpy as np

from structxl.model.model import Flags
from structxl.report.drawings import styles
from structxl.report.drawings.lettering import Points
from structxl.report.drawings.paper import CIRCLE
from structxl.report.drawings.styles import Pen, Type
from structxl.report.drawings.view import View, short

_HINGE_RADIUS = 2.4
_CLOSE = 16.0
_MOST_NAMES_WHEN_CROWDED = 4


def draw_lines(view: View, pen: Pen, which: Flags) -> None:
    view.paper.lines(view.pen(pen), np.column_stack([view.starts, view.ends])[which])


def draw_members(view: View, which: Flags | bool = True) -> None:
    is_truss = view.model.members.is_truss
    draw_lines(view, styles.FRAME_MEMBER, ~is_truss & which)
    draw_lines(view, styles.TRUSS_BAR, is_truss & which)


def draw_hinges(view: View, nodes: Points) -> Flags:
    """A circle on each pin joint, or beside a joint that other members hold. Returns the pin joints."""
    model = view.model
    ends, hinged = np.column_stack([model.members.start, model.members.end]), model.members.hinged
    hinges, rigid = (np.bincount(ends[which], minlength=len(nodes)) for which in (hinged, ~hinged))
    held = model.nodes.held[:, 2] | (model.nodes.springs[:, 2] > 0)
    pinned = (hinges > 0) & (rigid + held <= 1)
    radius = _HINGE_RADIUS * view.symbol_size
    beside = nodes[ends] + view.along[:, None] * np.array([1, -1]) * (radius + 1.6)
    centres = np.concatenate([nodes[pinned], beside[hinged & ~pinned[ends]]])
    if view.typical_length > 8:
        view.paper.lines(view.pen(styles.HINGE), centres[:, None] + radius * CIRCLE)
    return pinned


def name_nodes(view: View, type: Type, but: Container[int] = ()) -> None:
    """All of them or, in a crowded drawing, a few of the supports."""
    nodes = view.model.nodes
    named = list(range(len(nodes)))
    if view.is_crowded:
        view.paper.omits_labels = True
        supports = np.flatnonzero(nodes.has_reaction)
        places = np.linspace(0, len(supports) - 1, min(len(supports), _MOST_NAMES_WHEN_CROWDED))
        named = supports[places.round().astype(int)].tolist()
    for node in named:
        if node in but:
            continue
        point, side = view.nodes[node], view.open_side(node)
        # Beside a close neighbour, a name must keep to its own side, or the two could be swapped.
        offsets = point - view.nodes
        apart = np.exp(1j * np.angle(offsets[(abs(offsets) < _CLOSE) & (offsets != 0)])).sum()
        view.paper.label(short(nodes.name[node]), view.type(type), point, side + 2 * apart, loosely=not apart)
