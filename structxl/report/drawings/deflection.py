"""The deflected shape, over the structure as built."""

from typing import NamedTuple

import numpy as np

from structxl.analysis.results import Results
from structxl.report.drawings import styles
from structxl.report.drawings.caption import Caption
from structxl.report.drawings.curves import ROUND_OFF, Curves, figure
from structxl.report.drawings.paper import DOWN, LEFT, RIGHT, UP
from structxl.report.drawings.skeleton import draw_hinges, draw_lines, draw_members, name_nodes
from structxl.report.drawings.supports import draw_supports
from structxl.report.drawings.view import View, short
from structxl.working.quantities import DISPLACEMENT, UnitLabels

_GREATEST_MOVEMENT = 26.0
_ARROWS = "→↗↑↖←↙↓↘"


class _Movement(NamedTuple):
    whole: complex
    parts: tuple[complex, ...]  # as labelled: along x and y at a node, across the member between nodes
    point: complex
    name: str
    node: int | None


def draw_deflection(view: View, results: Results) -> Caption:
    members = view.model.members
    title = UnitLabels.for_case(view.model, results.case).heading("Deflected shape", DISPLACEMENT)
    diagrams = [results.member(name) for name in members.name]
    across = Curves(view, [each.deflection for each in diagrams])
    lengthwise = Curves(view, [each.axial_displacement for each in diagrams])
    places, along = across.samples(), view.along[across.member]
    shape = along * (lengthwise.values(places) - 1j * across.values(places))
    largest = float(abs(shape).max())
    noise = max(ROUND_OFF * largest, 1e-4 * ROUND_OFF * results.force_scale * _flexibility(view))

    draw_supports(view)
    if largest <= noise:
        draw_members(view)
        draw_hinges(view, view.nodes)
        name_nodes(view, styles.FAINT_NODE_NAME)
        return Caption(title, "zero throughout")

    gain = min(_GREATEST_MOVEMENT, 0.07 * abs(view.extent)) / largest
    at_nodes = results.displacements[:, 0] + 1j * results.displacements[:, 1]
    draw_lines(view, styles.UNDEFORMED, np.ones(len(members), dtype=bool))
    view.paper.lines(view.pen(styles.DEFORMED), (across.on_paper(places) + gain * shape).T)
    draw_hinges(view, view.nodes + gain * at_nodes)

    movements = [
        _Movement(moved, (complex(moved.real), moved.imag * 1j), point + gain * moved, name, node)
        for node, (moved, point, name) in enumerate(
            zip(at_nodes.tolist(), view.nodes.tolist(), view.model.nodes.name, strict=True)
        )
        if abs(moved) > noise
    ]
    peaks = across.turning_places
    deflections = -1j * along * across.turning_values
    tips = across.on_paper(peaks) + gain * (deflections + along * lengthwise.values(peaks))
    for peak in _peaks(across, noise):
        name = f"[{members.name[across.member[peak[1]]]}]" * view.is_crowded
        movements.append(_Movement(deflections[peak], (deflections[peak],), tips[peak], name, None))
    named = _label(view, movements, largest, noise)
    name_nodes(view, styles.FAINT_NODE_NAME, but=named)
    return Caption(title, "not to scale; arrows give the direction of each movement")


def _flexibility(view: View) -> float:
    """The most that a unit force bends or stretches any one member."""
    members = view.model.members
    L = members.length
    return float((np.where(members.is_truss, L / members.A, L**3 / members.I) / members.E).max())


def _peaks(across: Curves, noise: float) -> list[tuple[int, int]]:
    """On each member, the greatest and least deflection, if they are beyond those of its ends."""
    values, firsts = across.turning_values, np.flatnonzero(across.is_first)
    ends = np.array([values[0, firsts], values[-1, across.is_last]])
    found: list[tuple[int, int]] = []
    for sense in (1, -1):
        best = (sense * values).max(axis=0)
        pieces = np.lexsort((-best, across.member))[firsts]
        # A slight bulge beside a joint would only repeat the joint's figure.
        beyond = best[pieces] - (sense * ends).max(axis=0)
        pieces = pieces[
            (beyond > noise) & ((beyond > 0.01 * across.largest) | (best[pieces] >= across.largest))
        ]
        found += zip((sense * values[:, pieces]).argmax(axis=0).tolist(), pieces.tolist(), strict=True)
    return found


def _label(view: View, movements: list[_Movement], largest: float, noise: float) -> set[int]:
    """Returns the nodes that it has named."""
    movements.sort(key=lambda each: -abs(each.whole))
    if movements and not view.has_room_for(len(movements) * 3 // 2):
        view.paper.omits_labels = True
        wholes = np.array([each.whole for each in movements])
        # The largest, and the furthest to each side.
        shares = (wholes / np.array([[RIGHT], [UP], [LEFT], [DOWN]])).real
        furthest = shares.argmax(axis=1)[shares.max(axis=1) > 0.02 * largest]
        movements = [movements[k] for k in sorted({0, *furthest.tolist()})]
    for each in movements:
        figures = (
            _ARROWS[round(np.angle(part) / (np.pi / 4)) % 8] + figure(abs(part), largest)
            for part in each.parts
            if abs(part) > noise
        )
        type = styles.VALUE if abs(each.whole) < abs(movements[0].whole) - noise else styles.GOVERNING_VALUE
        text = " ".join([short(each.name), *figures])
        view.paper.label(text, view.type(type), each.point, each.whole, marked=True)
    return {each.node for each in movements if each.node is not None}
