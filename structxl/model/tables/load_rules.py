"""What each type of load needs, and cannot use. Nothing that was typed is dropped in silence."""

import numpy as np

from structxl.errors import name_list
from structxl.model.model import SAME_PLACE, Flags
from structxl.model.tables.loads import CONCENTRATED, DISTRIBUTED, of_types
from structxl.model.tables.typed_loads import TypedLoads
from structxl.model.vocabulary import Direction, LoadType

_GLOBAL = (Direction.DOWN, Direction.UP, Direction.LEFT, Direction.RIGHT)
_LOCAL = (Direction.NORMAL, Direction.AXIAL)
_TURNING = (Direction.CW, Direction.CCW)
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


class LoadRules(TypedLoads):
    def check(self) -> None:
        table, loads = self.table, self.model.loads
        illegal = ~_LEGAL[loads.type, loads.on_node.view(np.int8), loads.direction]
        if np.count_nonzero(illegal):
            self._refuse_illegal(illegal)
        table.refuse(np.isnan(loads.value), "value", lambda i: f"{self._load(i)} has no value. Give one.")
        if "value2" in table.cells or LoadType.LINEAR in self.types:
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
                f"{self._load(i)} has a 'b', which only a distributed load uses. Clear it, or change "
                "the type."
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
        return (
            f"{self._load(i)} is off the member: {column} is {place:.12g} and the length is "
            f"{length:.12g}. {remedy}"
        )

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
