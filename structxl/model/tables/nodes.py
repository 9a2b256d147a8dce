"""The nodes table, read and checked."""

import numpy as np

from structxl.model.model import Nodes
from structxl.model.tables import columns
from structxl.model.tables.columns import Register
from structxl.model.tables.notation import Notation
from structxl.model.tables.table import Table
from structxl.model.units import FORCE_PER_LENGTH, LENGTH, MOMENT_PER_ANGLE, SLOPE
from structxl.model.vocabulary import Support
from structxl.model.words import support_from

_SPRINGS = (
    ("kx", FORCE_PER_LENGTH, "x"),
    ("ky", FORCE_PER_LENGTH, "y"),
    ("kr", MOMENT_PER_ANGLE, "rotation"),
)


def read_nodes(table: Table, notation: Notation) -> tuple[Nodes, Register]:
    name = columns.names(table, "node")
    x = columns.numbers(table, "x", notation, LENGTH)
    y = columns.or_else(columns.numbers(table, "y", notation, LENGTH), 0)
    support = columns.codes(table, "support", support_from, Support.FREE)
    springs, angle = np.zeros((len(table), 3)), np.zeros(len(table))
    for freedom, (column, dimension, _) in enumerate(_SPRINGS):
        if column in table.cells:
            springs[:, freedom] = columns.or_else(columns.numbers(table, column, notation, dimension), 0)
    if "angle" in table.cells:
        angle = columns.or_else(columns.numbers(table, "angle", notation, SLOPE), 0)
    if table.unread:  # so that nothing is said of lengths that rest on a refused cell
        y[list(table.unread)] = np.nan
    nodes = Nodes(name, x, y, support, springs, angle)

    if "" in name:
        table.refuse(
            np.array([not each for each in name]), "node", lambda i: "the cell is blank. Name the node."
        )
    table.refuse(np.isnan(x), "x", lambda i: f"node {name[i]} has no x. Give one, even if it is 0.")
    if "angle" in table.cells:
        table.refuse(
            (angle != 0) & (support != Support.ROLLER),
            "angle",
            lambda i: (
                f"an angle is the slope of a roller's surface, and node {name[i]} is "
                f"'{Support(support[i]).word}'. Make the support roller, or clear the angle."
            ),
        )
    if np.count_nonzero(springs):
        for freedom in range(3):
            _check_springs(table, nodes, freedom)
    return nodes, Register(table, "node", name)


def _check_springs(table: Table, nodes: Nodes, freedom: int) -> None:
    column, _, movement = _SPRINGS[freedom]
    stiffness, held = nodes.springs[:, freedom], nodes.held[:, freedom]
    if freedom < 2:  # a skew roller holds x or y only when its surface is square to it
        held = np.where(nodes.angle != 0, nodes.axes[freedom] == 0, held)
    table.refuse(
        stiffness < 0,
        column,
        lambda i: (
            f"the spring at node {nodes.name[i]} has a negative stiffness, {stiffness[i]:g}. "
            "Give a positive one, or leave it blank."
        ),
    )
    table.refuse(
        (stiffness > 0) & held,
        column,
        lambda i: (
            f"the {Support(nodes.support[i]).word} support at node {nodes.name[i]} already holds "
            f"{movement}, so the spring would do nothing. Remove it, or use a support that leaves "
            f"{movement} free."
        ),
    )
