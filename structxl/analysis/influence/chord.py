"""The joints along which a load travels, from left to right."""

from collections.abc import Sequence

import numpy as np

from structxl.errors import InputError
from structxl.model.model import SAME_PLACE, Ints, Model

_UPWARDS = {"lower": -1, "bottom": -1, "upper": 1, "top": 1}


def chord_nodes(model: Model, chord: Sequence[str] | None) -> Ints:
    """`chord` is lower, upper or the joints' names. A beam is its own chord; a truss's is the lower one."""
    names = chord.replace(",", " ").split() if isinstance(chord, str) else list(chord or ())
    x = model.nodes.x
    if not names and model.is_beam:
        return np.argsort(x)
    if not names and not model.is_truss:
        raise InputError(
            "chord: the model is neither a level beam nor a truss, so it is unclear where the load "
            "travels. Name the joints that it passes."
        )
    if len(names) < 2 and (word := str(names[0]).lower() if names else "lower") in _UPWARDS:
        nodes = _outline(model, _UPWARDS[word])
    else:
        nodes = np.array(sorted((model.node_index(name) for name in names), key=x.__getitem__))
    if len(nodes) < 2 or np.diff(x[nodes]).min() <= SAME_PLACE * np.ptp(x):
        raise InputError(
            "chord: it needs two or more joints, no two of them at the same x. Write lower or upper, or "
            "name the joints that the load passes."
        )
    return nodes


def _outline(model: Model, upwards: int) -> Ints:
    """From the left end, always along the member that turns furthest up (or down)."""
    x, height, members = model.nodes.x, upwards * model.nodes.y, model.members
    near = SAME_PLACE * np.ptp(x)
    onward: dict[int, tuple[float, float, int]] = {}
    for ends in zip(members.start.tolist(), members.end.tolist(), strict=True):
        left, right = sorted(ends, key=x.__getitem__)
        if (run := x[right] - x[left]) > near:
            option = (round((height[right] - height[left]) / run, 9), -run, right)
            onward[left] = max(onward.get(left, option), option)
    path = sorted(onward, key=lambda node: (x[node], -height[node]))[:1]
    while path and path[-1] in onward:
        path.append(onward[path[-1]][2])
    return np.array(path, dtype=np.intp)
