"""The loads that act in one case, factored."""

from typing import NamedTuple

from structxl.model.model import Model
from structxl.model.vocabulary import Direction
from structxl.report.drawings import styles
from structxl.report.drawings.view import short


class Load(NamedTuple):
    type: int
    on_node: bool
    target: int
    value: float
    value2: float
    a: float
    b: float
    direction: int
    projected: bool
    colour: str
    tag: str  # its load case in brackets, where several act

    @property
    def size(self) -> float:
        return max(abs(self.value), abs(self.value2))

    @property
    def turn(self) -> int:
        """1 for clockwise, -1 for anticlockwise, 0 if it does not turn."""
        sense = (self.direction == Direction.CW) - (self.direction == Direction.CCW)
        return sense if self.value > 0 else -sense


def acting_loads(model: Model, case: str | None) -> list[Load]:
    loads = model.loads
    factors = model.case_factors(case)[loads.case]
    value, value2 = loads.value * factors, loads.value2 * factors
    acts = (value != 0) | (value2 != 0)
    columns = (loads.type, loads.on_node, loads.target, value, value2, loads.a, loads.b, loads.direction)
    rows = zip(*(column[acts].tolist() for column in (*columns, loads.projected, loads.case)), strict=True)
    several = len(set(loads.case[acts].tolist())) > 1
    # Loads with no case are numbered -1, and so take the last entry.
    tags = [*(f" ({short(name)})" * several for name in model.cases), ""]
    colours = [styles.CASE_COLOURS[k % len(styles.CASE_COLOURS)] for k in range(len(model.cases))]
    colours.append(styles.BLACK if several else styles.RED)
    return [Load._make((*row, colours[number], tags[number])) for *row, number in rows]
