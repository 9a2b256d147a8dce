"""The units of what a unit load causes."""

from typing import NamedTuple

from structxl.working.quantities import DISPLACEMENT, FORCE, LENGTH, MOMENT, RATIO, ROTATION


class PerUnit(NamedTuple):
    """Of the forces and moments due to a unit force or couple, and of the movement that it measures."""

    force: str
    moment: str
    movement: str

    @classmethod
    def of(cls, cause: str) -> "PerUnit":
        return cls(RATIO, LENGTH, DISPLACEMENT) if cause == FORCE else cls("1/{L}", RATIO, ROTATION)

    def unit_for(self, effect: str) -> str:
        return self.moment if effect == MOMENT else self.force
