"""What every benchmark shares: fair timing, and one line of results."""

import gc
from collections.abc import Callable
from dataclasses import dataclass
from time import perf_counter


@dataclass(frozen=True)
class Comparison:
    """structxl's figure over a reference's. The target is met when the ratio is at most `target`."""

    work: str
    ours: float
    reference_name: str
    reference: float
    target: float
    unit: str = "s"

    @property
    def ratio(self) -> float:
        return self.ours / self.reference


def best_times(*jobs: Callable[[], object], rounds: int = 7) -> list[float]:
    """Each job's best time in seconds. They take turns, so that a busy spell slows them all alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for position, job in enumerate(jobs):
            gc.collect()
            started = perf_counter()
            job()
            best[position] = min(best[position], perf_counter() - started)
    return best
