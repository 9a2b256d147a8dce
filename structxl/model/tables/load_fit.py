"""Whether the structure can take each load where it is put."""

import numpy as np

from structxl.errors import name_list
from structxl.model.model import SAME_PLACE
from structxl.model.tables.loads import of_types
from structxl.model.tables.typed_loads import TypedLoads
from structxl.model.vocabulary import GLOBAL_COMPONENTS, Direction, LoadType, Support

_FORCES = of_types(LoadType.POINT, LoadType.UDL, LoadType.LINEAR)


class LoadFit(TypedLoads):
    def check(self, nodes_are_sound: bool) -> None:
        """The members must be sound. Rules that rest on unsound nodes would only echo their errors."""
        types = self.types
        if np.count_nonzero(self.model.members.is_truss):
            self._check_truss_bars()
        if LoadType.TEMPERATURE in types or LoadType.GRADIENT in types:
            self._check_thermal()
        if LoadType.MOMENT in types and nodes_are_sound:
            self._check_couples()
        if LoadType.SETTLEMENT in types and nodes_are_sound:
            self._check_settlements()

    def _check_truss_bars(self) -> None:
        loads = self.model.loads
        on_bar = self._of_member(self.model.members.is_truss) & ~loads.on_node
        if not np.count_nonzero(on_bar):
            return
        across = (loads.direction == Direction.NORMAL) | (self._crosswise() > SAME_PLACE)
        self.table.refuse(
            on_bar
            & np.where(_FORCES[loads.type], across, of_types(LoadType.MOMENT, LoadType.GRADIENT)[loads.type]),
            "on",
            lambda i: (
                f"{self._load(i)} would bend it, and a truss bar takes no transverse load, couple or "
                "gradient. Load its joints instead, or make it a frame member with a hinge at both ends."
            ),
        )

    def _check_thermal(self) -> None:
        loads, members = self.model.loads, self.model.members
        gradient = loads.type == LoadType.GRADIENT
        for column, needed in (
            ("alpha", gradient | (loads.type == LoadType.TEMPERATURE)),
            ("depth", gradient),
        ):
            self.table.refuse(
                needed & np.isnan(self._of_member(getattr(members, column))),
                "on",
                lambda i, column=column: (
                    f"{self._load(i)} needs the member's {column}. Give it in the "  # type: ignore[misc]
                    "members table."
                ),
            )

    def _check_couples(self) -> None:
        model, loads = self.model, self.model.loads
        resists = model.rigidly_joined | model.nodes.held[:, 2] | (model.nodes.springs[:, 2] > 0)
        self.table.refuse(
            (loads.type == LoadType.MOMENT) & loads.on_node & ~self._of_node(resists),
            "on",
            lambda i: (
                f"nothing holds {self._on(i)} against turning, so it cannot take a couple (moment): every "
                "member is hinged there. Put the moment on a frame member's end, with 'a', or remove a hinge."
            ),
        )

    def _check_settlements(self) -> None:
        model, loads, nodes = self.model, self.model.loads, self.model.nodes
        settles = loads.type == LoadType.SETTLEMENT
        movement = GLOBAL_COMPONENTS[loads.direction]
        cos, sin = map(self._of_node, nodes.axes)
        x, y, turn = movement.T
        own = np.column_stack([x * cos + y * sin, y * cos - x * sin, turn])
        felt = ((own != 0) & self._of_node(nodes.held)) | (
            (movement != 0) & (self._of_node(nodes.springs) > 0)
        )
        self.table.refuse(
            settles & ~felt.any(axis=1),
            "on",
            lambda i: (
                f"{self._on(i)} ({Support(nodes.support[loads.target[i]]).word}) has no support or spring "
                f"that holds it in the direction '{Direction(loads.direction[i]).word}', so a "
                "settlement cannot move it that way. Check the node and the direction."
            ),
        )
        if model.defaulted:
            self.table.refuse(
                settles,
                "type",
                lambda i: (
                    f"a settlement needs real stiffness, and {name_list(model.defaulted)} is blank for every "
                    "member. Fill it in, in the members table."
                ),
            )
