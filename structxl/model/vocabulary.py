"""The words of the model tables. Enums are integers so that a whole column is one NumPy array."""

from enum import IntEnum

import numpy as np

COLUMNS = {
    "nodes": ("node", "x", "y", "support", "kx", "ky", "kr", "angle"),
    "members": ("member", "start", "end", "type", "E", "I", "A", "hinge", "alpha", "depth"),
    "loads": ("type", "on", "value", "value2", "a", "b", "direction", "projected", "case"),
}

# A workbook that structxl wrote has two defined names: the first points at the only sheet that
# holds input, so that tables of results are never read as a model; the second is its layout's number.
INPUT_SHEET_NAME = "structxl_inputs"
FORMAT_NAME = "structxl_format"
FORMAT_VERSION = 1


class Word(IntEnum):
    @property
    def word(self) -> str:
        """As it is typed in a table."""
        return self.name.lower().replace("_", "-")


class Support(Word):
    FREE = 0
    FIXED = 1
    PIN = 2
    ROLLER = 3
    ROLLER_X = 4
    GUIDE = 5
    SLIDER = 6


# By Support: whether it holds x, y and rotation. A skew roller holds y of its own turned axes.
HELD_BY_SUPPORT = np.array(
    [(0, 0, 0), (1, 1, 1), (1, 1, 0), (0, 1, 0), (1, 0, 0), (1, 0, 1), (0, 1, 1)], dtype=bool
)


class LoadType(Word):
    POINT = 0
    UDL = 1
    LINEAR = 2
    MOMENT = 3
    SETTLEMENT = 4
    TEMPERATURE = 5
    GRADIENT = 6
    MISFIT = 7


class Direction(Word):
    DOWN = 0
    UP = 1
    LEFT = 2
    RIGHT = 3
    NORMAL = 4
    AXIAL = 5
    CW = 6
    CCW = 7


# By Direction: its components along x, y and clockwise. Zero for those that turn with the member.
GLOBAL_COMPONENTS = np.array(
    [(0, -1, 0), (0, 1, 0), (-1, 0, 0), (1, 0, 0), (0, 0, 0), (0, 0, 0), (0, 0, 1), (0, 0, -1)], dtype=float
)
