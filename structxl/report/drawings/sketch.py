"""The structure with its supports, loads and dimensions. It needs no solution, so may be unstable."""

import numpy as np

from structxl.report.drawings import styles
from structxl.report.drawings.acting import acting_loads, is_dimensioned
from structxl.report.drawings.caption import Caption
from structxl.report.drawings.dimensions import draw_dimensions
from structxl.report.drawings.loads import draw_loads, label_loads
from structxl.report.drawings.paper import CIRCLE
from structxl.report.drawings.skeleton import draw_hinges, draw_members, name_nodes
from structxl.report.drawings.supports import draw_supports
from structxl.report.drawings.view import View, as_typed, short
from structxl.working.quantities import SECOND_MOMENT

_MOST_SUPPORT_NOTES = 16


def draw_structure(view: View, case: str | None) -> Caption:
    model, paper = view.model, view.paper
    draw_members(view)
    pinned = draw_hinges(view, view.nodes)
    if not view.is_crowded:
        paper.lines(styles.JOINT, view.nodes[~pinned & (model.nodes.support == 0), None] + 1.9 * CIRCLE)
    notes = draw_supports(view)
    loads = acting_loads(view, case)
    labels = draw_loads(view, loads)

    name_nodes(view, styles.NODE_NAME)
    label_loads(view, labels)
    paper.omits_labels |= len(notes) > _MOST_SUPPORT_NOTES
    for text, point, side in notes[:: len(notes) // (_MOST_SUPPORT_NOTES + 1) + 1]:
        paper.label(text, styles.NOTE, point, side)
    if not view.is_crowded:
        _label_members(view)
    dimensioned = [load for load in loads if is_dimensioned(view, load)]
    draw_dimensions(view, [point for load in dimensioned for point in (load.first, load.last)])

    if not loads:
        return Caption("Structure", "no loads act")
    if case and case in model.combinations:
        terms = (f"{as_typed(factor)} × {short(name)}" for name, factor in model.combinations[case].items())
        return Caption("Structure and factored loads", " + ".join(terms).replace("+ −", "− "))
    return Caption("Structure and loads")


def _label_members(view: View) -> None:
    """With a name that its nodes do not spell out, and with I where members differ in it."""
    members, nodes = view.model.members, view.model.nodes.name
    show_I = len(np.unique(members.I[~members.is_truss])) > 1
    unit = "" if view.units.relative_to else SECOND_MOMENT
    for k, name in enumerate(members.name):
        start, end = nodes[members.start[k]], nodes[members.end[k]]
        parts = [] if name in (start + end, end + start, f"{start}-{end}") else [f"[{short(name)}]"]
        if show_I and not members.is_truss[k]:
            parts.append(f"I = {view.quantity(members.I[k], unit)}")
        if parts:
            view.paper.label_line(
                " ".join(parts),
                styles.NOTE,
                view.starts[k],
                view.ends[k],
                -view.outer_side(k),
                gap=3,
                optional=True,
            )
