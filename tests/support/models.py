"""Small models written in a line or two."""

import structxl


def build(nodes, members, loads=(), combinations=None):
    """nodes: {name: (x, y, [support], [columns])}; members: {"AB": columns}, joining A to B;
    loads: [(type, on, value, [columns])]."""
    return structxl.model_from_tables(
        [
            {"node": name, **dict(zip(("x", "y", "support"), spec, strict=False)), **dict(*spec[3:])}
            for name, spec in nodes.items()
        ],
        [{"start": name[0], "end": name[1], **columns} for name, columns in members.items()],
        [{"type": kind, "on": on, "value": value, **dict(*more)} for kind, on, value, *more in loads],
        combinations,
    )


def solved(nodes, members, loads=()):
    return structxl.solve(build(nodes, members, loads))


def span(length, left, right, loads, **section):
    return solved({"A": (0, 0, left), "B": (length, 0, right)}, {"AB": section}, loads)


def chain(points, supports, loads, **section):
    """Members joining the points in turn. Nodes are numbered from 0; `supports` is by number."""
    return structxl.model_from_tables(
        [{"node": f"n{k}", "x": x, "y": y, "support": supports.get(k)} for k, (x, y) in enumerate(points)],
        [
            {"member": f"m{k}", "start": f"n{k}", "end": f"n{k + 1}", **section}
            for k in range(len(points) - 1)
        ],
        loads,
    )
