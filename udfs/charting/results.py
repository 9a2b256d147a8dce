"""Diagrams drawn on the structure, with their governing figures."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from structxl.analysis import polynomials
from structxl.analysis.piecewise import Piecewise
from structxl.analysis.results import Results
from structxl.model.model import Floats
from structxl.report.drawings.curves import ROUND_OFF, figure
from structxl_udfs.charting.canvas import Canvas, Path

_KEYS = {"moment": "M", "shear": "V", "axial": "N"}
# Points for all the curved pieces together, and the most for any one.
_CURVED_POINTS, _MOST_STEPS = 150, 20


def force_path(canvas: Canvas, results: Results, effect: str) -> Path:
    """A moment is drawn on the tension side. A truss bar has its figure alone."""
    members, view = results.model.members, canvas.view
    diagrams = [getattr(results.member(name), _KEYS[effect]) for name in members.name]
    largest = max(abs(diagram.largest().value) for diagram in diagrams)
    noise = ROUND_OFF * results.force_scale * (members.length.max() if effect == "moment" else 1)
    scale = _amplitude(canvas) / largest if largest > noise else 0.0
    normals = view.along * (-1j if effect == "moment" else 1j)
    rises = normals * scale * ~members.is_truss
    steps = _steps(diagrams)

    def outline(member: int) -> Path:
        places, values = _sampled(diagrams[member], steps)
        start, end = canvas.line(member)
        tips = [canvas.on_member(member, x) + rises[member] * y for x, y in zip(places, values, strict=True)]
        return [start, *tips, end]

    notable = [(k, *each) for k, diagram in enumerate(diagrams) for each in _notable(diagram, noise)]
    shown = set()
    for member, x, value, inwards in sorted(
        notable, key=lambda each: -round(abs(each[2]) / (largest or 1), 6)
    ):
        is_bar = members.is_truss[member]
        # Off the middle, where the braces of a panel cross.
        point = canvas.on_member(member, 0.75 * x if is_bar and not canvas.model.is_beam else x)
        tip, text = point + rises[member] * value, figure(value if abs(value) > noise else 0, largest)
        key = (round(tip.real), round(tip.imag), text)
        if key not in shown and (abs(value) > noise or is_bar and effect == "axial"):
            shown.add(key)
            out, along = (
                view.outer_side(member) if is_bar else normals[member] * np.sign(value),
                view.along[member],
            )
            leaning = inwards * along * (not view.is_flat or effect != "moment")
            canvas.label(
                canvas.figures, text, tip, [out + 0.8 * leaning, out + 3 * leaning, out + along, out - along]
            )
    return canvas.trace(outline)


def deflection_path(canvas: Canvas, results: Results) -> Path:
    """Labelled with each member's greatest deflection, or for a truss, with the greatest dx and dy."""
    model, view = results.model, canvas.view
    diagrams = [results.member(name) for name in model.members.name]
    steps = _steps([each.deflection for each in diagrams])

    def movement(member: int, x: Floats | float) -> complex:
        shape = diagrams[member]
        return view.along[member] * (shape.axial_displacement(x) - 1j * shape.deflection(x))

    places = [_sampled(each.deflection, steps)[0] for each in diagrams]
    largest = max(float(np.max(abs(movement(member, x)))) for member, x in enumerate(places))
    scale = 0.7 * _amplitude(canvas) / largest if largest else 0.0

    def displaced(member: int, x: float) -> complex:
        return canvas.on_member(member, x) + complex(scale * movement(member, x))

    peaks: dict[complex, tuple[float, str, complex]] = {}
    if model.is_truss:
        for name, way, moves in zip(("dx ", "dy "), (1, 1j), results.displacements.T, strict=False):
            node = int(abs(moves).argmax())
            point = view.nodes[node] + scale * complex(*results.displacements[node, :2]) + way * 1e-3
            peaks[point] = moves[node], name, way * np.sign(moves[node])
    else:
        for member, shape in enumerate(diagrams):
            value, x = shape.deflection.largest()
            peaks[complex(np.round(displaced(member, x)))] = (
                value,
                "",
                -1j * view.along[member] * np.sign(value),
            )
    per = f"/{view.units.relative_to}" if view.units.relative_to else ""
    for point, (value, name, side) in sorted(peaks.items(), key=lambda each: -abs(each[1][0])):
        if abs(value) > 0.01 * largest:
            canvas.label(canvas.figures, name + figure(value, largest) + per, point, [side, side * (1 + 2j)])

    def shape_of(member: int) -> Path:
        return [displaced(member, x) for x in places[member]]

    return canvas.trace(shape_of, shape_of)


def _amplitude(canvas: Canvas) -> float:
    view = canvas.view
    return 0.34 * canvas.size.imag if view.is_flat else min(0.3 * view.typical_length, 32.0)


def _steps(diagrams: list[Piecewise]) -> int:
    curved = sum(int(diagram.coefficients[2:].any(axis=0).sum()) for diagram in diagrams)
    return int(np.clip(_CURVED_POINTS // max(curved, 1), 2, _MOST_STEPS))


def _sampled(diagram: Piecewise, steps: int) -> tuple[Floats, Floats]:
    """Both sides of every jump."""
    places, values = [], []
    for (start, end), coefficients in zip(pairwise(diagram.breaks), diagram.coefficients.T, strict=True):
        offsets = np.linspace(0, end - start, steps + 1 if coefficients[2:].any() else 2)
        places.append(start + offsets)
        values.append(polynomials.evaluate(coefficients[:, None], offsets))
    return np.concatenate(places), np.concatenate(values)


def _notable(diagram: Piecewise, noise: float) -> Iterator[tuple[float, float, int]]:
    """The ends and inner extremes, or the middle if it is level: place, value and the way inwards."""
    L, most, least = float(diagram.breaks[-1]), diagram.maximum(), diagram.minimum()
    if most.value - least.value <= noise:
        yield L / 2, most.value, 0
        return
    ends = diagram(0.0), diagram(L)
    yield from ((0.0, ends[0], 1), (L, ends[1], -1))
    yield from ((x, value, 0) for value, x in (most, least) if min(abs(value - end) for end in ends) > noise)
