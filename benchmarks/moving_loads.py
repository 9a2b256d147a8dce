"""A three-axle truck's absolute maximum moment on spans of 30, 40 and 30 m, with nothing cached."""

import numpy as np

from benchmarks.timing import Comparison, best_times
from structxl import Influence, Train, continuous_beam

SPANS, AXLES, SPACINGS = [30.0, 40.0, 30.0], [35.0, 145.0, 145.0], [4.3, 4.3]
STEP = 0.1


def measure() -> list[Comparison]:
    exact, stepped = _exact(), _stepped()
    if not exact * 0.995 < stepped <= exact * (1 + 1e-9):
        raise AssertionError(f"PyCBA's {stepped} is not just under the exact {exact}")
    ours, theirs = best_times(_exact, _stepped, rounds=5)
    work = "truck on 30, 40, 30 m: absolute maximum, both ways"
    return [Comparison(work, ours, f"PyCBA at {STEP} m, one way", theirs, 1 / 50)]


def _exact() -> float:
    return Influence(continuous_beam(SPANS)).max_moment(Train(AXLES, SPACINGS)).value


def _stepped() -> float:
    import pycba

    beam = pycba.BeamAnalysis(SPANS, 1.0, [-1, 0] * (len(SPANS) + 1))
    truck = pycba.Vehicle(np.array(SPACINGS), np.array(AXLES))
    return float(pycba.BridgeAnalysis(beam, truck).run_vehicle(STEP).Mmax.max())
