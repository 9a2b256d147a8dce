"""Structures that are probably not what was meant. Every search takes time in proportion to the model."""

import numpy as np
from numpy.typing import NDArray

from structxl.errors import name_list
from structxl.model.model import Ints, Members, Nodes
from structxl.model.problems import Problems
from structxl.model.tables.table import Table

# A node within this share of a member's length is on it: coordinates are typed to a few figures.
_NEAR = 1e-3
_MOST_NAMED = 8
_FEW_PAIRS = 2_000
_PAIRS_PER_MEMBER = 30
_SPARE_PAIRS = 1_000_000


def refuse_loose_nodes(table: Table, nodes: Nodes, members: Members) -> None:
    loose = np.ones(len(nodes), dtype=bool)
    loose[members.start] = loose[members.end] = False
    table.refuse(
        loose,
        "node",
        lambda i: f"node {nodes.name[i]} is not connected to any member. Join it to one, or remove it.",
    )


def warn_of_slips(nodes: Nodes, members: Members, problems: Problems) -> None:
    start, end = members.start, members.end
    later = np.maximum(start, end)
    links = np.minimum(start, end) * len(nodes) + later
    ordered = np.sort(links)
    if np.count_nonzero(ordered[1:] == ordered[:-1]):
        _warn_of_duplicates(members, links.tolist(), problems)
    # Usually every node but the first is joined to an earlier one, which proves that all are connected.
    if np.count_nonzero(np.bincount(later)) < len(nodes) - 1:
        _warn_of_parts(nodes, members, problems)
    _warn_of_touching(nodes, members, links, problems)


def _warn_of_duplicates(members: Members, links: list[int], problems: Problems) -> None:
    first: dict[int, str] = {}
    pairs = [
        f"{first[link]} with {name}"
        for name, link in zip(members.name, links, strict=True)
        if first.setdefault(link, name) != name
    ]
    problems.warn(
        f"members: duplicate members join the same two nodes ({name_list(pairs, _MOST_NAMED)}). Both carry "
        "load; remove one if it was entered twice."
    )


def _warn_of_parts(nodes: Nodes, members: Members, problems: Problems) -> None:
    # Union-find: importing SciPy's would take longer than solving a small model.
    parent = list(range(len(nodes)))
    parts = len(parent)
    for i, j in zip(members.start.tolist(), members.end.tolist(), strict=True):
        while (above := parent[i]) != i:
            parent[i] = i = parent[above]
        while (above := parent[j]) != j:
            parent[j] = j = parent[above]
        if i != j:
            parts -= 1
            if i < j:
                parent[j] = i
            else:
                parent[i] = j
    if parts > 1:
        firsts = (nodes.name[i] for i, above in enumerate(parent) if above == i)
        problems.warn(
            f"The structure is in {parts:,} unconnected parts, which hold nodes "
            f"{name_list(firsts, _MOST_NAMED)} in turn. Each stands alone; add a member if they should be "
            "joined."
        )


def _warn_of_touching(nodes: Nodes, members: Members, links: Ints, problems: Problems) -> None:
    """Nodes that lie on a member, or on one of its ends, without being joined to it."""
    point = nodes.x + 1j * nodes.y
    origin = point[members.start]
    chord = point[members.end] - origin
    if len(nodes) * len(members) <= _FEW_PAIRS:
        node, member = np.divmod(np.arange(len(nodes) * len(members)), len(members))
    else:
        node, member = _neighbours(nodes, members, problems)
    others = (node != members.start[member]) & (node != members.end[member])
    node, member = node[others], member[others]
    # In the member's own axes, with its start at 0 and its end at 1.
    local = (point[node] - origin[member]) / chord[member]
    touching = (abs(local.imag) <= _NEAR) & (abs(local.real - 0.5) <= 0.5 + _NEAR)
    if not np.count_nonzero(touching):
        return
    coincident, unjoined, joined = {}, [], set(links.tolist())
    for i, m, along in zip(
        node[touching].tolist(), member[touching].tolist(), local.real[touching], strict=True
    ):
        if _NEAR < along < 1 - _NEAR:
            unjoined.append(f"node {nodes.name[i]} lies on member {members.name[m]}")
            continue
        first, second = sorted((i, int((members.start if along < 0.5 else members.end)[m])))
        if first * len(nodes) + second not in joined:
            coincident[first, second] = f"{nodes.name[first]} with {nodes.name[second]}"
    if coincident:
        problems.warn(
            f"nodes: coincident nodes ({name_list(coincident.values(), _MOST_NAMED)}) are at the same "
            "place, or nearly, but are not joined. Use one node if the members meet there."
        )
    if unjoined:
        problems.warn(
            f"nodes: {name_list(unjoined, _MOST_NAMED)} without being joined to it. If they meet, split the "
            "member at the node."
        )


def _neighbours(nodes: Nodes, members: Members, problems: Problems) -> tuple[Ints, Ints]:
    """Pairs of a node and a member that include every node in or near the member's bounding box.

    The plane is cut into upright strips as wide as an average member is long, and the nodes are sorted
    by strip and then height, so that those beside a member are one run in each strip that it crosses.
    """
    width = members.length.sum() / len(members)
    x, y = (nodes.x - nodes.x.min()) / width, (nodes.y - nodes.y.min()) / width
    margin = members.length * (2 * _NEAR / width)
    pitch = y.max() + 2 * margin.max() + 1
    keys = np.floor(x) * pitch + y
    order = keys.argsort()
    keys = keys[order]

    x1, x2, y1, y2 = x[members.start], x[members.end], y[members.start], y[members.end]
    left = np.floor(np.minimum(x1, x2) - margin).astype(np.intp)
    right = np.floor(np.maximum(x1, x2) + margin).astype(np.intp)
    strip, member = _expand(left, right - left + 1)
    low = keys.searchsorted(strip * pitch + (np.minimum(y1, y2) - margin)[member])
    counts = keys.searchsorted(strip * pitch + (np.maximum(y1, y2) + margin)[member], side="right") - low

    budget = _PAIRS_PER_MEMBER * len(members) + _SPARE_PAIRS
    if counts.sum() > budget:
        by_count = counts.argsort()
        crowded = by_count[counts[by_count].cumsum() > budget]
        counts[crowded] = 0
        names = name_list((members.name[m] for m in np.unique(member[crowded])), _MOST_NAMED)
        problems.warn(
            f"members: {names} pass too many nodes to be checked for one that lies on them unjoined."
        )
    position, run = _expand(low, counts)
    return order[position], member[run]


def _expand(firsts: NDArray[np.intp], counts: NDArray[np.intp]) -> tuple[Ints, Ints]:
    """Runs of consecutive integers laid end to end, and the run that each belongs to."""
    run = np.arange(len(counts)).repeat(counts)
    return np.arange(len(run)) + (firsts - counts.cumsum() + counts)[run], run
