"""The loads that act in one case, factored and placed on paper."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from structxl.model.vocabulary import GLOBAL_COMPONENTS, Direction, LoadType
from structxl.report.drawings import styles
from structxl.report.drawings.view import View, as_typed, short
from structxl.working.quantities import LENGTH


class Load(NamedTuple):
    type: int
    on_node: bool
    target: int
    value: float
    value2: float
    a: float
    b: float
    projected: bool
    first: complex  # on paper, at a
    last: complex  # at b
    heading: complex  # the way a positive value acts; 0 for a couple
    turn: int  # 1 for clockwise, -1 for anticlockwise, 0 if it does not turn
    inside: bool  # it starts, stops or stands between nodes
    colour: str
    tag: str  # its load case in brackets, where several act

    @property
    def size(self) -> float:
        return max(abs(self.value), abs(self.value2))

    @property
    def way(self) -> complex:
        return self.heading if self.value > 0 else -self.heading


class LoadLabel(NamedTuple):
    """Waits until every line is drawn, so that it can avoid them all."""

    text: str
    size: float
    place: Callable[[str], None]


def acting_loads(view: View, case: str | None) -> list[Load]:
    model, loads = view.model, view.model.loads
    factors = model.case_factors(case)[loads.case]
    value, value2 = loads.value * factors, loads.value2 * factors
    member, node = loads.target * ~loads.on_node, loads.target * loads.on_node
    along = view.along[member]
    first, last = (
        np.where(loads.on_node, view.nodes[node], view.starts[member] + along * distance * view.scale)
        for distance in (loads.a, loads.b)
    )
    x, y, clockwise = GLOBAL_COMPONENTS[loads.direction].T
    own = (loads.direction == Direction.AXIAL) - 1j * (loads.direction == Direction.NORMAL)
    length = model.members.length[member]
    inside = (loads.a % length > 0) | (loads.b % length > 0)
    columns = (
        *(loads.type, loads.on_node, loads.target, value, value2, loads.a, loads.b, loads.projected),
        *(first, last, x + 1j * y + own * along, np.sign(clockwise * value).astype(int)),
        *(inside & ~loads.on_node & (loads.type <= LoadType.MOMENT), loads.case),
    )
    acts = (value != 0) | (value2 != 0)
    several = len(set(loads.case[acts].tolist())) > 1
    # Loads with no case are numbered -1, and so take the last entry.
    tags = [*(f" ({short(name)})" * several for name in model.cases), ""]
    colours = [styles.CASE_COLOURS[k % len(styles.CASE_COLOURS)] for k in range(len(model.cases))]
    colours.append(styles.BLACK if several else styles.RED)
    rows = zip(*(column[acts].tolist() for column in columns), strict=True)
    return [Load._make((*row, colours[number], tags[number])) for *row, number in rows]


def is_dimensioned(view: View, load: Load) -> bool:
    """Level and upright chains of dimensions cannot give a distance along a sloping member."""
    members = view.model.members
    return load.inside and not members.cos[load.target] * members.sin[load.target]


def place_in_words(view: View, load: Load) -> str:
    if not load.inside or is_dimensioned(view, load):
        return ""
    start = short(view.model.nodes.name[view.model.members.start[load.target]])
    since = f"{as_typed(load.a)} to " * (load.b > load.a)
    return f", {since}{view.quantity(load.b, LENGTH)} from {start}"
