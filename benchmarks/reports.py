"""Reports written by the command, start-up included: a batch of small ones, and one large model."""

import json
import subprocess
import sys
import tempfile
from itertools import cycle, islice
from pathlib import Path

from benchmarks.frames import regular_frame
from benchmarks.timing import Comparison, best_times

REPORTS = 100
BUDGET = 30.0  # seconds, on two cores

_CASES = Path(__file__).parent.parent / "tests" / "cases"


def measure() -> list[Comparison]:
    with tempfile.TemporaryDirectory() as name:
        batch, large = Path(name, "batch"), Path(name, "large.json")
        batch.mkdir()
        for number, case in enumerate(islice(cycle(sorted(_CASES.glob("*.json"))), REPORTS)):
            (batch / f"{number}.json").write_bytes(case.read_bytes())
        tables = regular_frame(50, 30)
        large.write_text(json.dumps(tables))
        many, one, solved = best_times(
            lambda: _run("report", batch),
            lambda: _run("report", large),
            lambda: _run("solve", large),
            rounds=2,
        )
    return [
        Comparison(
            f"{REPORTS} reports of the worked examples, with their index", many, "the budget", BUDGET, 1
        ),
        Comparison(f"report of {len(tables['members']):,} members", one, "structxl solve", solved, 10),
    ]


def _run(command: str, path: Path) -> None:
    subprocess.run([sys.executable, "-m", "structxl", command, path], check=True, capture_output=True)
