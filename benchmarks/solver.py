"""The stiffness solver, from tables to member end forces, validation included and nothing cached."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.linalg.lapack import dpbtrf

import structxl
from benchmarks import peers
from benchmarks.frames import Tables, regular_frame, shuffled, with_combinations
from benchmarks.timing import Comparison, best_times

_PEAK_MEMORY = """
import resource, structxl
from benchmarks.frames import regular_frame
structxl.solve(structxl.read_model(regular_frame(316, 158))).to_dict()
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6)
"""


def measure() -> list[Comparison]:
    portal, medium, large = regular_frame(1, 1), regular_frame(20, 10), regular_frame(100, 50)
    with tempfile.TemporaryDirectory() as folder:
        small_file, large_file = Path(folder, "small.json"), Path(folder, "large.json")
        small_file.write_text(json.dumps(portal))
        large_file.write_text(json.dumps(large))
        return [
            _race("portal, 3 members", portal, "anaStruct", peers.anastruct, 1, rounds=200),
            _race("420 members", medium, "OpenSeesPy", peers.opensees, 2, rounds=100),
            _race("420 members", medium, "anaStruct", peers.anastruct, 0.01),
            _race("420 members", medium, "Pynite", peers.pynite, 0.01),
            _race("10,100 members, from JSON", large, "OpenSeesPy", peers.opensees, 0.7, source=large_file),
            *_variations(large, large_file),
            *_largest(large),
            _whole_process(small_file),
        ]


def _end_forces(source: Tables | Path) -> np.ndarray:
    return structxl.solve(structxl.read_model(source)).end_forces


def _race(
    work: str,
    tables: Tables,
    name: str,
    peer: Callable[[Tables], list[float]],
    target: float,
    *,
    source: Path | None = None,
    rounds: int = 9,
) -> Comparison:
    ours, theirs = _end_forces(tables)[:, 0], np.array(peer(tables))
    if abs(ours - theirs).max() > 1e-5 * abs(theirs).max():
        raise AssertionError(f"{work}: the end moments differ from {name}'s")
    times = best_times(lambda: _end_forces(source or tables), lambda: peer(tables), rounds=rounds)
    return Comparison(work, times[0], name, times[1], target)


def _variations(large: Tables, file: Path) -> list[Comparison]:
    mixed, rigid, combined = (
        shuffled(large),
        regular_frame(100, 50, rigid=True),
        with_combinations(large, 5, 50),
    )

    def every_combination() -> None:
        model = structxl.read_model(combined)
        for name in model.combinations:
            structxl.solve(model, name)

    plain, peer, with_extremes, *others = best_times(
        lambda: _end_forces(large),
        lambda: peers.opensees(large),
        lambda: structxl.solve(structxl.read_model(file)).to_dict(),
        lambda: _end_forces(mixed),
        lambda: _end_forces(rigid),
        every_combination,
    )
    return [
        Comparison("the same, on to exact extremes in to_dict", with_extremes, "OpenSeesPy", peer, 0.7),
        Comparison("the same, nodes shuffled", others[0], "in order", plain, 1.5),
        Comparison("the same, axially rigid", others[1], "with EA", plain, 5),
        Comparison("the same, 50 combinations of 5 cases", others[2], "one case", plain, 3),
    ]


def _largest(large: Tables) -> list[Comparison]:
    huge = regular_frame(316, 158)
    small_time, huge_time, small_band, huge_band = best_times(
        lambda: _end_forces(large),
        lambda: _end_forces(huge),
        lambda: _factorise_band(100, 50),
        lambda: _factorise_band(316, 158),
        rounds=3,
    )
    growth, needed = huge_time / small_time, huge_band / small_band
    found = [Comparison("100,172 members, time over 10,100", growth, "band factorisation's", needed, 1, "×")]
    if sys.platform == "linux":
        peak = float(subprocess.check_output([sys.executable, "-c", _PEAK_MEMORY]))
        found.append(Comparison("100,172 members, peak memory", peak, "limit", 2, 1, "GB"))
    return found


def _factorise_band(storeys: int, bays: int) -> None:
    band = np.full((3 * (bays + 2), 3 * storeys * (bays + 1)), 1.0, order="F")
    band[0] = 2 * len(band)
    dpbtrf(band, lower=1, overwrite_ab=1)


def _whole_process(file: Path) -> Comparison:
    ours, imports = best_times(
        lambda: subprocess.check_output([sys.executable, "-m", "structxl", "solve", str(file)]),
        lambda: subprocess.check_output([sys.executable, "-c", "import numpy, scipy.linalg"]),
        rounds=15,
    )
    return Comparison(
        "structxl solve, whole process", ours, "importing NumPy and SciPy's linalg", imports, 1.5
    )
