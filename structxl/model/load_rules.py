"""What a load must obey. Nothing that was typed is dropped in silence."""

from dataclasses import dataclass

import numpy as np

from structxl.errors import name_list
from structxl.model.load_table import CONCENTRATED, DISTRIBUTED, of_types
from structxl.model.model import SAME_PLACE, Flags, Floats, Model
from structxl.model.table import Table
from structxl.model.vocabulary import GLOBAL_COMPONENTS, Direction, LoadType, Support

_GLOBAL = (Direction.DOWN, Direction.UP, Direction.LEFT, Direction.RIGHT)
_LOCAL = (Direction.NORMAL, Direction.AXIAL)
_TURNING = (Direction.CW, Direction.CCW)
_FORCES = of_types(LoadType.POINT, LoadType.UDL, LoadType.LINEAR)
_STRAINS = of_types(LoadType.TEMPERATURE, LoadType.GRADIENT, LoadType.MISFIT)


def _directions(kind: int, on_node: bool) -> tuple[Direction, ...]:
    if kind == LoadType.MOMENT:
        return _TURNING
    if kind == LoadType.SETTLEMENT:
        return _GLOBAL + _TURNING
    if _STRAINS[kind]:
        return (Direction.DOWN,)  # the default
    return _GLOBAL if on_node else _GLOBAL + _LOCAL


def _is_placed(kind: int, on_node: bool) -> bool:
    return bool(CONCENTRATED[kind]) or on_node == (kind == LoadType.SETTLEMENT)


# By type, whether it is on a node, and direction. The last type is for one that is blank or refused.
_LEGAL = np.array(
    [
        [
            [
                kind < len(LoadType) and _is_placed(kind, on_node) and way in _directions(kind, on_node)
                for way in Direction
            ]
            for on_node in (False, True)
        ]
        for kind in range(len(LoadType) + 1)
    ]
)


@dataclass(frozen=True)
class LoadRules:
    """Checks the loads as they were typed, with NaN for a blank."""

    table: Table
    model: Model
    span: Floats  # of each load's member
    nodes_are_sound: bool  # if not, rules that rest on the table would only echo its errors
    members_are_sound: bool

    def check(self) -> None:
        table, loads = self.table, self.model.loads
        illegal = ~_LEGAL[loads.type, loads.on_node.view(np.int8), loads.direction]
        if np.count_nonzero(illegal):
            self._refuse_illegal(illegal)
        present = set(loads.type.tolist())
        table.refuse(np.isnan(loads.value), "value", lambda i: f"{self._load(i)} has no value. Give one.")
        if "value2" in table.cells or LoadType.LINEAR in present:
            self._check_second_value()
        table.refuse(
            CONCENTRATED[loads.type] & ~(loads.on_node | loads.a_given),
            "a",
            lambda i: f"{self._load(i)} has no position. Give 'a', its distance from the member's start.",
        )
        if "a" in table.cells or "b" in table.cells:
            self._check_places()
        if "projected" in table.cells:
            self._check_projected()
        if not self.members_are_sound:
            return
        if np.count_nonzero(self.model.members.is_truss):
            self._check_truss_bars()
        if LoadType.TEMPERATURE in present or LoadType.GRADIENT in present:
            self._check_thermal()
        if LoadType.MOMENT in present and self.nodes_are_sound:
            self._check_couples()
        if LoadType.SETTLEMENT in present and self.nodes_are_sound:
            self._check_settlements()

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

    def _refuse_illegal(self, illegal: Flags) -> None:
        table, loads = self.table, self.model.loads
        for i in np.flatnonzero(illegal).tolist():
            kind, on_node = loads.type[i], bool(loads.on_node[i])
            if i in table.unread or table.is_broken:
                continue
            if kind < 0:
                table.refuse_cell(
                    i, "type", f"the cell is blank. Choose from: {name_list(each.word for each in LoadType)}."
                )
            elif not _is_placed(kind, on_node):
                other = "member" if on_node else "supported node"
                table.refuse_cell(
                    i, "on", f"{self._load(i)} cannot act there: it belongs on a {other}. Name one."
                )
            else:
                choices = name_list(way.word for way in _directions(kind, on_node))
                remedy = (
                    "Leave it blank: the value's sign gives the sense."
                    if _STRAINS[kind]
                    else f"Choose from: {choices}."
                )
                way = Direction(loads.direction[i]).word
                table.refuse_cell(
                    i, "direction", f"{self._load(i)} cannot have the direction '{way}'. {remedy}"
                )

    def _check_second_value(self) -> None:
        loads = self.model.loads
        linear, blank = loads.type == LoadType.LINEAR, np.isnan(loads.value2)
        self.table.refuse(
            linear & blank,
            "value2",
            lambda i: f"{self._load(i)} has no value2. Give its intensity at b, which is 0 for a triangle.",
        )
        # A 0 is only a filler, except on a udl, where it suggests a triangle.
        filler = (loads.value2 == loads.value) | ((loads.value2 == 0) & (loads.type != LoadType.UDL))
        self.table.refuse(
            ~(linear | blank | filler),
            "value2",
            lambda i: (
                f"{self._load(i)} has a value2, which only a linear load uses. Clear it, or make the "
                "type linear."
            ),
        )

    def _check_places(self) -> None:
        table, loads, span = self.table, self.model.loads, self.span
        a, b, slack = loads.a, loads.b, SAME_PLACE * span
        spread = DISTRIBUTED[loads.type]
        point = CONCENTRATED[loads.type] & ~loads.on_node
        off = np.zeros(len(loads), dtype=bool)
        for column, place, used in (("a", a, spread | point), ("b", b, spread)):
            beyond = used & ((place < -slack) | (place > span + slack))
            table.refuse(beyond, column, lambda i, column=column: self._off_member(i, column))  # type: ignore[misc]
            off |= beyond
        first, last = np.where(loads.a_given, a, 0), np.where(loads.b_given, b, span)
        table.refuse(
            spread & ~off & (last - first <= slack),
            "b",
            lambda i: (
                f"{self._load(i)} runs from a = {first[i]:.12g} to b = {last[i]:.12g}, so it covers no "
                "length. Both are distances from the member's start, and b must be the greater."
            ),
        )
        table.refuse(
            ~(spread | point) & (abs(a) > 0),
            "a",
            lambda i: (
                f"{self._load(i)} has an 'a', but it "
                + (
                    "acts at the node. Clear it, or name a member."
                    if loads.on_node[i]
                    else "acts on the whole member. Clear it."
                )
            ),
        )
        table.refuse(
            ~spread & (abs(b) > 0) & (abs(b - np.where(point, a, span)) > slack),
            "b",
            lambda i: (
                f"{self._load(i)} has a 'b', which only a distributed load uses. Clear it, or change the type."
            ),
        )

    def _off_member(self, i: int, column: str) -> str:
        place, length = getattr(self.model.loads, column)[i], self.span[i]
        remedy = f"Give a distance from the member's start, from 0 to {length:.12g}."
        if abs(place - length) < 0.01 * length:
            spread = DISTRIBUTED[self.model.loads.type[i]]
            remedy = (
                "To reach the end, leave b blank."
                if spread
                else "For the very end, give that length in full."
            )
        return f"{self._load(i)} is off the member: {column} is {place:.12g} and the length is {length:.12g}. {remedy}"

    def _crosswise(self) -> Floats:
        """The share of each load in a global direction that is at right angles to its member."""
        members = self.model.members
        x, y, _ = GLOBAL_COMPONENTS[self.model.loads.direction].T
        return abs(x * self._of_member(members.sin) - y * self._of_member(members.cos))

    def _check_projected(self) -> None:
        table, loads = self.table, self.model.loads
        legal = DISTRIBUTED[loads.type] & (loads.direction < Direction.NORMAL)
        table.refuse(
            loads.projected & ~legal,
            "projected",
            lambda i: (
                f"{self._load(i)} cannot be projected: that is for a udl or linear load acting down, up, "
                "left or right. Clear it."
            ),
        )
        for i in np.flatnonzero(loads.projected & legal & (self._crosswise() == 0)).tolist():
            if i not in table.unread:
                table.problems.warn(
                    f"{table.place(i, 'projected')}: {self._load(i)} acts along the member, whose projected "
                    "length is therefore 0, so it adds no load."
                )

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
                f"that holds it in the direction '{Direction(loads.direction[i]).word}', so a settlement cannot move "
                "it that way. Check the node and the direction."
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
