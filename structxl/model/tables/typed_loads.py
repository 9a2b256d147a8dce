"""The loads as they were typed, with NaN for a blank, and what the rules on them share."""

from dataclasses import dataclass

import numpy as np

from structxl.model.model import Floats, Model
from structxl.model.tables.table import Table
from structxl.model.vocabulary import GLOBAL_COMPONENTS, LoadType


@dataclass(frozen=True)
class TypedLoads:
    table: Table
    model: Model
    span: Floats  # of each load's member

    @property
    def types(self) -> set[int]:
        return set(self.model.loads.type.tolist())

    def _on(self, i: int) -> str:
        loads, model = self.model.loads, self.model
        if loads.on_node[i]:
            return f"node {model.nodes.name[loads.target[i]]}"
        return f"member {model.members.name[loads.target[i]]}"

    def _load(self, i: int) -> str:
        kind = LoadType(self.model.loads.type[i])
        noun = " load" if kind in (LoadType.POINT, LoadType.LINEAR, LoadType.TEMPERATURE) else ""
        return f"the {kind.word}{noun} on {self._on(i)}"

    def _of_member(self, values: np.ndarray) -> np.ndarray:
        """For each load, its member's value; meaningless for a load on a node."""
        return values.take(self.model.loads.target, mode="clip")

    def _of_node(self, values: np.ndarray) -> np.ndarray:
        return values.take(self.model.loads.target, axis=0, mode="clip")

    def _crosswise(self) -> Floats:
        """The share of each load in a global direction that is at right angles to its member."""
        members = self.model.members
        x, y, _ = GLOBAL_COMPONENTS[self.model.loads.direction].T
        return abs(x * self._of_member(members.sin) - y * self._of_member(members.cos))
