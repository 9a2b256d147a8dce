"""A model laid on paper at one scale."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from structxl.model.model import Model
from structxl.report.drawings import lettering
from structxl.report.drawings.paper import UP, Paper, dot, readable
from structxl.report.drawings.styles import Pen, Type
from structxl.working.quantities import UnitLabels

# Past either limit there is no room to label everything.
_MOST_LABELLED_MEMBERS = 70
_SHORTEST_LABELLED = 22.0
_FEW_MEMBERS = 12
_ROOMY = 60.0
# The length of member that a label needs. A beam has open space on both sides.
_LABEL_PITCH, _BEAM_LABEL_PITCH = 30.0, 15.0
_LONGEST_NAME = 24


class View:
    """The structure is centred on the paper, as large as fits in `room`."""

    def __init__(self, model: Model, size: complex, room: complex) -> None:
        self.model = model
        self.paper = Paper(size)
        self.units = UnitLabels.of(model)
        nodes, members = model.nodes, model.members
        width, height = np.ptp(nodes.x), np.ptp(nodes.y)
        self.scale = 1 / float(max(width / room.real, height / room.imag))
        self.extent = complex(width, height) * self.scale
        self.centre = size / 2
        from_corner = nodes.x - nodes.x.min() + 1j * (nodes.y - nodes.y.min())
        self.nodes = from_corner * self.scale + self.centre - self.extent / 2
        self.starts, self.ends = self.nodes[members.start], self.nodes[members.end]
        self.along = members.cos + 1j * members.sin
        self.typical_length = float(np.sort(members.length)[len(members) // 2]) * self.scale
        self.is_flat = bool(height == 0)
        many = len(members) > _FEW_MEMBERS
        self.is_crowded = len(members) > _MOST_LABELLED_MEMBERS or (
            many and self.typical_length < _SHORTEST_LABELLED
        )
        # Symbols shrink where they would run together, so that the structure still shows.
        support_spacing = abs(self.extent) / max(int(nodes.has_reaction.sum()), 1)
        self.support_size = float(np.clip(support_spacing / 36, 0.35, 1)) if many else 1.0
        self.symbol_size = float(np.clip(self.typical_length / 45, 0.25, 1)) if many else 1.0
        if self.is_flat:
            self.symbol_size = self.support_size
        self._is_tight = many and self.typical_length < _ROOMY and not self.is_crowded
        # For each node, the directions that its support and loads have used.
        self._used: dict[int, list[complex]] = {}

    def pen(self, pen: Pen) -> Pen:
        """Finer, where members are short."""
        return replace(pen, width=pen.width * max(self.symbol_size, min(self.typical_length / 25, 0.5)))

    def type(self, type: Type) -> Type:
        """Smaller, where there is much to label."""
        return replace(type, size=type.size - 1.5) if self._is_tight else type

    def has_room_for(self, labels: int) -> bool:
        length = float(self.model.members.length.sum()) * self.scale
        pitch = _BEAM_LABEL_PITCH if self.is_flat else _LABEL_PITCH
        return not self.is_crowded and labels <= max(length / pitch, _FEW_MEMBERS)

    def outer_side(self, member: int) -> complex:
        """The unit normal that points up or, for a steep member, away from the structure's middle."""
        normal = readable(complex(self.along[member])) * 1j
        outwards = ((self.starts[member] + self.ends[member]) / 2 - self.centre).real
        if abs(normal.imag) > 0.3 or abs(outwards) < 1:
            return normal
        return normal if normal.real * outwards > 0 else -normal

    def members_at(self, node: int) -> list[int]:
        return self._members_at[node]

    def directions_at(self, node: int) -> list[complex]:
        """In which its members, support and loads leave a node."""
        start = self.model.members.start
        leaving = [complex(self.along[k]) * (1 if start[k] == node else -1) for k in self.members_at(node)]
        return leaving + self._used.get(node, [])

    def use(self, node: int, direction: complex) -> None:
        self._used.setdefault(node, []).append(direction)

    def crowding(self, node: int, direction: complex) -> float:
        """The cosine of the angle to the nearest thing that leaves the node: 1 is in line with it."""
        return max((dot(direction, other) for other in self.directions_at(node)), default=-1.0)

    def open_side(self, node: int) -> complex:
        """The middle of the widest gap around a node."""
        angles = np.sort(np.angle(self.directions_at(node) or [-UP]))
        gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
        middles = np.exp(1j * (angles + gaps / 2))
        return complex(middles[(gaps - 0.01 * middles.imag - 0.001 * middles.real).argmax()])

    def quantity(self, value: float, unit: str) -> str:
        return f"{as_typed(value)} {self.units.label(unit)}"

    @cached_property
    def _members_at(self) -> list[list[int]]:
        members = self.model.members
        meeting: list[list[int]] = [[] for _ in self.model.nodes.name]
        for ends in (members.start, members.end):
            for member, node in enumerate(ends.tolist()):
                meeting[node].append(member)
        return meeting


def short(name: str) -> str:
    return lettering.printable(name, _LONGEST_NAME)


def as_typed(value: float) -> str:
    """An input, without trailing zeros."""
    text = f"{value:.0f}" if 1e4 <= abs(value) < 1e7 else f"{value + 0.0:.5g}"
    return text.replace("e+0", "e").replace("e-0", "e-").replace("-", "−")
