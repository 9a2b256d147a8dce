"""Every load on the structure. A figure is a size: its arrow gives the direction."""

from collections import defaultdict
from functools import partial

import numpy as np

from structxl.model.model import SAME_PLACE
from structxl.model.vocabulary import LoadType
from structxl.report.drawings import styles
from structxl.report.drawings.acting import Load, LoadLabel, place_in_words
from structxl.report.drawings.arrows import IN_LINE, draw_arrow, load_pen, solid
from structxl.report.drawings.bands import Bands
from structxl.report.drawings.paper import CIRCLE, DOWN, LEFT, RIGHT, UP, dot, readable
from structxl.report.drawings.styles import Pen, Type
from structxl.report.drawings.view import View, as_typed
from structxl.working.quantities import FORCE, LENGTH, MOMENT

_ARROW_LENGTH = 26.0
_ARC = np.exp(1j * np.radians(np.linspace(205, -25, 24)))
_FACES = {UP: "top", DOWN: "underside", LEFT: "left face", RIGHT: "right face"}
_MOST_LOADS_LISTED = 3
_MOST_LABELS_WHEN_THINNED = 10


def draw_loads(view: View, loads: list[Load]) -> list[LoadLabel]:
    bands = Bands(view, [load for load in loads if load.type in (LoadType.UDL, LoadType.LINEAR)])
    labels = bands.labels + [_strain(view, load) for load in loads if load.type >= LoadType.TEMPERATURE]
    # Loads that act the same way at one point share an arrow.
    together: defaultdict[object, list[Load]] = defaultdict(list)
    for load in loads:
        if load.type in (LoadType.POINT, LoadType.MOMENT, LoadType.SETTLEMENT):
            place = round(load.first.real, 6), round(load.first.imag, 6)
            together[load.type, place, load.way, load.turn].append(load)
    for group in together.values():
        if group[0].turn:
            labels.append(_couple(view, group))
        elif group[0].type == LoadType.SETTLEMENT:
            labels.append(_settlement(view, group))
        else:
            labels.append(_force(view, group, bands))
    return labels


def label_loads(view: View, labels: list[LoadLabel]) -> None:
    """Every load or, where there are too many, one of each of the largest."""
    if len(labels) <= _MOST_LABELS_WHEN_THINNED or view.has_room_for(len(labels)):
        for label in labels:
            label.place(label.text)
        return
    view.paper.omits_labels = True
    alike = defaultdict(list)
    for label in sorted(labels, key=lambda label: -label.size):
        alike[label.text].append(label)
    for rank, (text, group) in enumerate(list(alike.items())[:_MOST_LABELS_WHEN_THINNED]):
        # Spread out, from the last, which in a building is most likely on the roof.
        example = group[-1 - rank * len(group) // len(alike) * view.is_flat]
        example.place(text + f" (one of {len(group):,})" * (len(group) > 1))


def _force(view: View, group: list[Load], bands: Bands) -> LoadLabel:
    """Pushes on its point or, if that side is taken, pulls. It stands aside from a member in line with it."""
    load, size, members = group[0], max(view.symbol_size, 0.4), view.model.members
    way, target = load.way, load.target
    if load.on_node:
        pushing, pulling = (view.crowding(target, side) for side in (-way, way))
        away = way if pushing > max(pulling + 0.01, 0.8) else -way
        in_line = view.crowding(target, away) > IN_LINE
        view.use(target, away)
        places = [(k, members.length[k] * (members.end[k] == target)) for k in view.members_at(target)]
    else:
        away = way if dot(way, view.outer_side(target)) > 0.01 else -way
        in_line = abs(dot(way, complex(view.along[target]))) > IN_LINE
        places = [(target, load.a)]
    aside = readable(way) * 1j
    point, length = load.first, _ARROW_LENGTH * size
    for member, a in places:
        near = SAME_PLACE * members.length[member]
        stack = bands.height(member, a - near, a + near)
        if stack and in_line and dot(view.outer_side(member), aside) > 0.5:
            aside = -aside
        elif stack and dot(view.outer_side(member), away) > 0.5:
            length = max(length, stack + 4)
    point += in_line * (aside * 6 + away * 5 * load.on_node) * size
    close, far = point + away * 2.4 * size, point + away * length
    tail, tip = (close, far) if away == way else (far, close)
    draw_arrow(view.paper, load_pen(_colour(group), 1.2 * size), tail, tip, 6.5 * size)
    return _label(view, group, FORCE, far, away + aside * (in_line or abs(away.imag) < 0.5))


def _couple(view: View, group: list[Load]) -> LoadLabel:
    """A moment, or a support's rotation. Opposite couples at one point have different radii."""
    load, size = group[0], max(view.symbol_size, 0.5)
    imposed = load.type == LoadType.SETTLEMENT
    radius = (11 + 3 * (load.turn < 0) + 7 * imposed) * size
    arc = load.first + radius * _ARC[:: load.turn]
    pen = load_pen(_colour(group), size, dashed=imposed)
    view.paper.line(pen, arc[:-2])
    draw_arrow(view.paper, pen, arc[-4], arc[-1], 5.5 * size)
    if load.inside:
        view.paper.line(solid(pen.colour), load.first + 1.8 * size * CIRCLE)
    return _label(view, group, "rad" if imposed else MOMENT, load.first + radius * UP, UP, "θ = " * imposed)


def _settlement(view: View, group: list[Load]) -> LoadLabel:
    point, way = group[0].first, group[0].way
    side = DOWN if way.real else RIGHT if point.real <= view.centre.real + 1 else LEFT
    middle = point + (side * 24 if way.real else side * 16 + DOWN * 15)
    draw_arrow(
        view.paper, load_pen(_colour(group), 1.0, dashed=True), middle - way * 9, middle + way * 9, 5.5
    )
    return _label(view, group, LENGTH, middle + side * 2, side, "Δ = ")


def _strain(view: View, load: Load) -> LoadLabel:
    """Temperature, gradient or misfit: the member is tinted, and the load is put in words."""
    member = load.target
    if load.type == LoadType.MISFIT:
        text = f"{view.quantity(load.size, LENGTH)} too {'long' if load.value > 0 else 'short'}"
    elif load.type == LoadType.TEMPERATURE:
        text = f"ΔT = {'+' * (load.value > 0)}{as_typed(load.value)}°"
    else:
        warmer = complex(view.along[member]) * -1j * load.value
        text = f"{_FACES[max(_FACES, key=partial(dot, warmer))]} {as_typed(load.size)}° warmer"
    start, end, side = view.starts[member], view.ends[member], -view.outer_side(member)
    view.paper.line(Pen(0, load.colour + "38", 6 * view.symbol_size, weight=0), (start, end))
    place = partial(view.paper.label_line, type=Type(load.colour), start=start, end=end, side=side, gap=4)
    return LoadLabel(text + load.tag, load.size, place)


def _label(
    view: View, group: list[Load], unit: str, point: complex, toward: complex, prefix: str = ""
) -> LoadLabel:
    total = sum(load.size for load in group)
    if len(group) > _MOST_LOADS_LISTED:
        text = f"{view.quantity(total, unit)} ({len(group)} loads)"
    else:
        text = " + ".join(view.quantity(load.size, unit) + load.tag for load in group)
    place = partial(view.paper.label, type=Type(_colour(group)), point=point, toward=toward)
    return LoadLabel(prefix + text + place_in_words(view, group[0]), total, place)


def _colour(group: list[Load]) -> str:
    return group[0].colour if all(load.colour == group[0].colour for load in group) else styles.BLACK
