"""Unknown forces against equations, counted as an engineer would."""

import numpy as np

from structxl.errors import name_list
from structxl.model.model import Ints, Model
from structxl.working.content import Step
from structxl.working.expressions import Expr, Num, constant
from structxl.working.quantities import COUNT


def write_counts(step: Step, model: Model) -> Num:
    """Returns the unknowns less the equations."""
    nodes = model.nodes
    restraints = nodes.held.astype(int) + (nodes.springs > 0)
    idle = (restraints[:, 2] > 0) & ~model.rigidly_joined
    if idle.any():
        names = name_list(nodes.name[node] for node in np.flatnonzero(idle))
        step.note(f"Every member is pinned at {names}, so the support's hold on rotation is not counted.")
    r = constant(int(restraints.sum() - idle.sum()))
    m, j = constant(len(model.members)), constant(len(nodes))
    reactions = "Reaction components, r" + " (springs included)" * bool(nodes.springs.any())
    if model.members.hinged.all() and not model.is_beam:
        step.formula("m + r against 2j")
        _lines(step, ("Bars, m", m), (reactions, r), ("Joints, j", j))
        return _compare(step, ("m + r", m + r), ("2j", 2 * j))

    # A joint that pins k pieces together frees k − 1 moments, and passes two forces for each.
    c = constant(int(model.members.hinged.sum() - (~model.rigidly_joined).sum()))
    step.formula("By members and joints: 3m + r against 3j + c")
    _lines(step, ("Members, m", m), (reactions, r), ("Joints, j", j), ("Moments released by hinges, c", c))
    count = _compare(step, ("3m + r", 3 * m + r), ("3j + c", 3 * j + c))
    _count_by_parts(step, model, r, c)
    return count


def rigid_parts(model: Model) -> Ints:
    """For each member, the number of the part that it forms with those rigidly joined to it."""
    members, count = model.members, len(model.members)
    member, side = np.nonzero(~members.hinged)
    node = np.where(side, members.end[member], members.start[member])
    return groups(count + len(model.nodes), member, count + node)[:count]


def groups(count: int, first: Ints, second: Ints) -> Ints:
    """For each of `count` things, the number of its group, where each first is joined to its second."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components

    links = csr_matrix((np.ones(len(first)), (first, second)), shape=(count, count))
    return connected_components(links, directed=False)[1]


def _count_by_parts(step: Step, model: Model, reactions: Expr, releases: Expr) -> None:
    parts = len(set(rigid_parts(model).tolist()))
    links = int((~model.members.hinged).sum())
    rings = links - len(model.members) - int(model.rigidly_joined.sum()) + parts
    n = constant(parts)
    step.formula("By rigid parts: r against 3n, where r now takes in every force on the parts")
    r: Num = reactions
    _lines(step, ("Rigid parts, n", n), ("Reaction components", reactions))
    for words, factor, number in (
        ("Forces at the hinges, 2c", 2, releases),
        ("Forces in closed rings, 3 to a ring", 3, constant(rings)),
    ):
        if number.value:
            forces = factor * number
            _lines(step, (words, forces))
            r += forces
    _compare(step, ("r", r), ("3n", 3 * n))


def _compare(step: Step, unknowns: tuple[str, Num], equations: tuple[str, Num]) -> Num:
    _lines(step, (f"Unknowns, {unknowns[0]}", unknowns[1]), (f"Equations, {equations[0]}", equations[1]))
    excess = unknowns[1] - equations[1]
    step.line("Unknowns less equations", excess, COUNT, style="total")
    return excess


def _lines(step: Step, *lines: tuple[str, Num]) -> None:
    for words, number in lines:
        step.line(words, number, COUNT)
