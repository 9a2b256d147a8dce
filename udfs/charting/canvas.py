"""Paths and labels on paper, in points. A place is a complex number."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from structxl.errors import InputError
from structxl.model.model import Model
from structxl.report.drawings.view import View

Path = list[complex]

WIDTH = 500.0
_MARGIN = complex(50, 46)
_GAPS = (2.0, 7.0)
_LETTER = complex(4.6, 9.0)


class Label(NamedTuple):
    centre: complex
    text: str

    @property
    def reach(self) -> complex:
        """From its centre to a corner."""
        return complex(len(self.text) * _LETTER.real, _LETTER.imag) / 2

    def overlaps(self, other: "Label") -> bool:
        gap, needed = self.centre - other.centre, self.reach + other.reach
        return abs(gap.real) < needed.real + 1 and abs(gap.imag) < needed.imag


class Canvas:
    def __init__(self, model: Model, height: float) -> None:
        self.model, self.size = model, complex(WIDTH, height * WIDTH)
        margin = complex(_MARGIN.real, min(_MARGIN.imag, 0.24 * self.size.imag))
        self.view = View(model, self.size, self.size - 2 * margin)
        self.names: list[Label] = []
        self.figures: list[Label] = []
        self._on_members = np.linspace(self.view.starts, self.view.ends, 80)
        self._walk = _walk(model, self.view)

    def on_member(self, member: int, distance: float) -> complex:
        view = self.view
        return complex(view.starts[member] + view.along[member] * distance * view.scale)

    def line(self, member: int) -> Path:
        return [complex(self.view.starts[member]), complex(self.view.ends[member])]

    def trace(
        self,
        out: Callable[[int], Path],
        back: Callable[[int], Path] | None = None,
        at_node: Callable[[int], Path] = lambda node: [],
    ) -> Path:
        """One unbroken path over the whole structure, going `out` along each member and coming `back`.

        Both run from the member's start to its end; by default the way back is the member itself.
        """
        path: Path = []
        unvisited = set(range(len(self.model.nodes)))
        for member, is_forwards, is_out in self._walk:
            ends = self.model.members.start[member], self.model.members.end[member]
            for node in unvisited.intersection([ends[not is_forwards]]):
                unvisited.remove(node)
                path += at_node(node)
            path += (out if is_out else back or self.line)(member)[:: 1 if is_forwards else -1]
        return [point for k, point in enumerate(path) if not k or abs(point - path[k - 1]) > 1e-6]

    def label(self, labels: list[Label], text: str, point: complex, sides: Sequence[complex]) -> None:
        """On the first of `sides` that is clear of other labels and, if it can be, of the members.

        With every side taken by other labels it is left out, rather than be misread.
        """
        tried = (self._beside(text, point, side / abs(side), gap) for gap in _GAPS for side in sides if side)
        free = [each for each in tried if not any(map(each.overlaps, [*self.names, *self.figures]))]
        labels += sorted(free, key=self._is_struck)[:1]

    def _beside(self, text: str, point: complex, side: complex, gap: float) -> Label:
        reach = Label(point, text).reach
        centre = point + side * (abs(side.real) * reach.real + abs(side.imag) * reach.imag + gap)
        far = self.size - reach
        x, y = min(max(centre.real, reach.real), far.real), min(max(centre.imag, reach.imag), far.imag)
        return Label(complex(x, y), text)

    def _is_struck(self, label: Label) -> bool:
        gap, reach = self._on_members - label.centre, label.reach
        return bool(((abs(gap.real) < reach.real + 1) & (abs(gap.imag) < reach.imag)).any())


def _walk(model: Model, view: View) -> list[tuple[int, bool, bool]]:
    """Each member twice, depth first: whether it is taken from start to end, and whether outwards."""
    members = model.members
    steps, untaken = [], set(range(len(members)))
    node = int(members.start[0])
    way_home: list[int] = []
    while untaken or way_home:
        member = next((each for each in view.members_at(node) if each in untaken), None)
        is_out = member is not None
        if member is None and not way_home:
            raise InputError("The structure is in separate parts, which one chart cannot show.")
        if member is None:
            member = way_home.pop()
        else:
            untaken.remove(member)
            way_home.append(member)
        is_forwards = bool(members.start[member] == node)
        node = int(members.end[member] if is_forwards else members.start[member])
        steps.append((member, is_forwards, is_out))
    return steps
