"""Fine sweeps on random beams never beat the exact extremes, and close on them as the step shrinks.

The stiffness solver gives the reactions for a unit load at every point of a grid, and for one spread between
each point and the next. Statics and superposition do the rest, so nothing is shared with the exact search.
"""

from functools import cache

import numpy as np
import pytest

import structxl
from structxl import Influence
from support.sweeps import SolvedBeam, random_beam, random_subject, random_train

pytestmark = pytest.mark.filterwarnings("ignore::structxl.ModelWarning")

STEP = 1 / 32
STRIDES = (8, 4, 1)  # Joints and spacings are multiples of the longest, so every sweep visits the tips.
HAIR = 1e-10


class Grid:
    def __init__(self, tables):
        self.joints = np.array([node["x"] for node in tables["nodes"]])
        self.x = np.arange(0, self.joints[-1] + STEP / 2, STEP)
        points = [([(1, x)], []) for x in self.x]
        cells = [([], [(1, x, x + STEP)]) for x in self.x[:-1]]
        reactions = SolvedBeam(tables, points + cells).reactions()
        self.Ry, self.M = reactions[..., 1].T, reactions[..., 2].T

    def lines(self, effect, sections):
        """A row for each side of each section: the effect of each point load, and of each spread one."""
        cuts = np.add.outer(sections, [-HAIR, HAIR]).reshape(-1, 1)
        cuts = cuts[(cuts[:, 0] > 0) & (cuts[:, 0] < self.x[-1])]
        on_left, arms = self.joints < cuts, (cuts - self.x).clip(min=0)
        if effect == "reaction":
            values = self.Ry[np.isin(self.joints, sections)]
        elif effect == "shear":
            values = on_left @ self.Ry - np.hstack([arms > 0, -np.diff(arms)])
        else:
            values = on_left * (cuts - self.joints) @ self.Ry + on_left @ self.M
            values -= np.hstack([arms, -np.diff(arms**2) / 2])
        return np.split(values, [len(self.x)], axis=1)


@cache
def grid_for(seed):
    return Grid(random_beam(seed))


def passage(points, cells, train, stretch):
    """The effect at each step from left to right. The train must have cleared the beam by the last."""
    k = train.variable
    behind = np.cumsum([0, *train.spacings])
    rear = np.inf if k is None else behind[k + 1]
    lead = np.arange(-round(4 / STEP), points.shape[1] + round(30 / STEP))

    def under(values, distance):
        """`values` has one more column at each end, for a load that is off the beam there."""
        place = lead - (distance + stretch * (distance >= rear)) / STEP
        return values[:, (place + 1).clip(0, values.shape[1] - 1).round().astype(int)]

    ordinates = np.pad(points, [(0, 0), (1, 1)])
    areas = np.pad(cells, [(0, 0), (2, 1)]).cumsum(axis=1)
    effect = sum(P * under(ordinates, distance) for P, distance in zip(train.axles, behind, strict=True))
    effect += sum(w * (under(areas, start) - under(areas, end)) for w, start, end in train.distributed)
    return effect * (1 + train.impact)


def swept(points, cells, train, stride):
    """The maximum and minimum, with the train and any variable spacing moved `stride` steps at a time."""
    lanes = [train.lane * part.sum(axis=1, keepdims=True) for part in (cells.clip(min=0), cells.clip(max=0))]
    most, least = -np.inf, np.inf
    for way in train.directions:
        for stretch in np.arange(0, train.slack + HAIR, stride * STEP):
            effect = passage(points[:, ::way], cells[:, ::way], train, stretch)[:, ::stride]
            most, least = max(most, (effect + lanes[0]).max()), min(least, (effect + lanes[1]).min())
    return most, least


def assert_closes_on(exact, sweeps, rate):
    """A sweep falls short by no more than the effect can change in one of its steps, at `rate` per length."""
    for stride, (most, least) in zip(STRIDES, sweeps, strict=True):
        for shortfall in (exact.maximum.value - most, least - exact.minimum.value):
            assert -1e-6 <= shortfall <= rate * stride * STEP + 1e-6


def steepest(points, train):
    """The axles on the line's steepest part, leaving out its one jump, and the rest on its highest."""
    slope = np.sort(abs(np.diff(points)), axis=1)[:, -2].max() / STEP
    per_length = train.lane + 2 * sum(w for w, _, _ in train.distributed)
    return (1 + train.impact) * (sum(train.axles) * slope + per_length * abs(points).max())


@pytest.mark.parametrize("trial", range(48))
def test_at_one_section(trial):
    tables, train = random_beam(trial % 8), random_train(trial, lane=trial % 3 == 1, varies=trial % 5 == 4)
    effect, section = random_subject(trial, tables)
    effect = "shear" if effect == "deflection" else effect
    points, cells = grid_for(trial % 8).lines(effect, [section])
    exact = Influence(structxl.read_model(tables)).extremes(train, effect, section)
    sweeps = [swept(points, cells, train, stride) for stride in STRIDES]
    assert_closes_on(exact, sweeps, steepest(points, train))


@pytest.mark.parametrize("effect", ["moment", "shear"])
@pytest.mark.parametrize("seed", range(8))
def test_anywhere_on_the_beam(seed, effect):
    grid, train = grid_for(seed), random_train(seed, lane=seed % 2)
    exact = Influence(structxl.read_model(random_beam(seed))).absolute(train, effect)
    sweeps = [
        swept(*grid.lines(effect, np.union1d(grid.x[::stride], grid.joints)), train, stride)
        for stride in STRIDES
    ]
    assert_closes_on(exact, sweeps, steepest(grid.lines(effect, grid.x[::4])[0], train))
    assert sweeps[-1] == pytest.approx([peak.value for peak in exact], abs=0.01 * abs(exact.largest.value))
