"""Random beams and trains, and their effects by brute force: one stiffness solution for each position."""

import random
from itertools import accumulate

import numpy as np

import structxl
from structxl import Train
from support import structures

_DIAGRAMS = {"moment": "M", "shear": "V", "deflection": "deflection"}


def random_beam(seed):
    return structures.beam(seed, determinate=seed % 3 == 0, springs=seed % 4 == 1) | {"loads": []}


def random_train(seed, *, lane=False, varies=False):
    """Spacings lie on the same grid as the joints, so that several loads often meet breaks at once."""
    rng = random.Random(seed)
    count = rng.randint(1 + varies, 4)
    spacings = [rng.randint(1, 16) / 4 for _ in range(count - 1)]
    longest = list(spacings)
    if varies:
        longest[rng.randrange(count - 1)] += rng.randint(2, 10)
    start = rng.randint(-4, 12) / 4
    spread = [(rng.uniform(2, 20), start, rng.choice([None, start + rng.randint(2, 24) / 4]))]
    return Train(
        [rng.uniform(5, 100) for _ in range(count)],
        spacings,
        max_spacings=longest,
        distributed=spread if rng.random() < 0.4 else [],
        lane=rng.uniform(2, 30) * lane,
        impact=rng.choice([0, 0, 0.33]),
        travel=rng.choice(["both", "both", "left to right", "right to left"]),
    )


def random_subject(seed, tables):
    """An effect and its place, which is often a joint."""
    rng = random.Random(seed)
    effect, nodes = (
        rng.choice(["moment", "moment", "shear", "shear", "reaction", "deflection"]),
        tables["nodes"],
    )
    if effect == "reaction":
        return effect, rng.choice(
            [node["x"] for node in nodes if node["support"] not in (None, "guide") or "ky" in node]
        )
    length = nodes[-1]["x"]
    return effect, rng.choice(
        [rng.choice(nodes)["x"], rng.randint(0, int(4 * length)) / 4, rng.uniform(0, length)]
    )


def placed(train, position, direction, spacing=None):
    """The train's point loads (P, x) and distributed loads (w, from, to), leaving out the lane."""
    way, factor, gaps = (1 if direction == "left to right" else -1), 1 + train.impact, list(train.spacings)
    extra, rear = 0, np.inf
    if spacing is not None:
        extra, rear = spacing - gaps[train.variable], sum(gaps[: train.variable + 1])
        gaps[train.variable] = spacing
    points = [
        (factor * P, position - way * e)
        for P, e in zip(train.axles, accumulate(gaps, initial=0), strict=False)
    ]
    spreads = [
        (factor * w, *sorted(position - way * (e + extra * (e >= rear)) for e in ends))
        for w, *ends in train.distributed
    ]
    return points, spreads


class SolvedBeam:
    """The beam under each of several loadings, each given as `placed` gives it."""

    def __init__(self, tables, loadings):
        bare = structxl.read_model(tables)
        self._x, self._members = bare.nodes.x, bare.members
        rows = [
            {**row, "case": str(k)}
            for k, loading in enumerate(loadings)
            for row in [{"type": "point", "on": bare.nodes.name[0], "value": 0}, *self._rows(*loading)]
        ]
        self._model = structxl.read_model(tables | {"loads": rows})
        self._results = [structxl.solve(self._model, str(k)) for k in range(len(loadings))]

    def at(self, effect, x):
        """(loadings, sides)"""
        if effect == "reaction":
            return np.array([[results.reactions[abs(self._x - x).argmin(), 1]] for results in self._results])
        return np.array([list(self._sides(results, effect, x)) for results in self._results])

    def reactions(self):
        """(loadings, nodes, 3)"""
        return np.array([results.reactions for results in self._results])

    def anywhere(self, effect):
        """Each loading's greatest and least value on the beam."""
        found = []
        for results in self._results:
            curves = [
                (self._sign(k, effect), self._curve(results, k, effect)) for k in range(len(self._members))
            ]
            values = [
                sign * each.value for sign, curve in curves for each in (curve.maximum(), curve.minimum())
            ]
            found.append([max(values), min(values)])
        return np.array(found)

    def _spans(self):
        for k, (start, end) in enumerate(zip(self._members.start, self._members.end, strict=True)):
            yield k, self._x[start], *sorted(self._x[[start, end]])

    def _rows(self, points, spreads):
        for P, x in points:
            for k, origin, _, _ in [span for span in self._spans() if span[2] <= x <= span[3]][:1]:
                yield {"type": "point", "on": self._members.name[k], "value": P, "a": abs(x - origin)}
        for w, start, end in spreads:
            for k, origin, low, high in self._spans():
                if min(end, high) - max(start, low) > 1e-8:
                    a, b = sorted([abs(max(start, low) - origin), abs(min(end, high) - origin)])
                    yield {"type": "udl", "on": self._members.name[k], "value": w, "a": a, "b": b}

    def _curve(self, results, k, effect):
        return getattr(results.member(self._members.name[k]), _DIAGRAMS[effect])

    def _sign(self, k, effect):
        """M and deflection change sign with a member's direction; V = dM/dx does not."""
        return 1 if effect == "shear" else self._members.cos[k]

    def _sides(self, results, effect, x):
        for k, origin, low, high in self._spans():
            if low <= x <= high:
                for side in ("left", "right"):
                    yield self._sign(k, effect) * self._curve(results, k, effect)(abs(x - origin), side)
