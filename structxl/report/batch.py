"""Many models at once, shared among the machine's cores."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import dataclass, replace
from multiprocessing import get_context
from pathlib import Path

from structxl.errors import InputError
from structxl.model.headings import table_named
from structxl.model.read import read_model
from structxl.report.outputs import BATCH, Destinations, origin_of
from structxl.report.write import Outcome, Request, write_one

_MODEL_FILES = (".xlsx", ".xlsm", ".json", ".toml")
# A worker takes about as long to start as this many reports take to write.
_LEAST_A_WORKER = 4
_MOST_WORKERS = 61  # on Windows


@dataclass(frozen=True)
class Job:
    """Once run, it has an outcome or an error."""

    source: Path
    report: Path
    outcome: Outcome | None = None
    error: str = ""


def models_among(paths: Sequence[Path]) -> list[Path]:
    """A wildcard, whoever expands it, also catches Excel's lock files and the last run's outputs."""
    named = [match for path in paths for match in _matches(path)]
    listed = set(named)

    def is_caught(path: Path) -> bool:
        return path.name.startswith("~$") or _is_output(path, lambda model: model in listed)

    wanted = [path for path in named if not is_caught(path)] or named
    return [model for path in wanted for model in models_in(path)]


def _matches(path: Path) -> list[Path]:
    """Square brackets are only part of a name, as they are to Windows."""
    if os.path.lexists(path) or not {"*", "?"}.intersection(str(path)):
        return [path]
    pattern = str(path.relative_to(path.anchor)).replace("[", "[[]")
    with suppress(ValueError):  # as from ** within a name
        if found := sorted(Path(path.anchor).glob(pattern)):
            return found
    raise InputError(f"No file matches '{path}'. Check the folder and the pattern.")


def models_in(path: Path) -> list[Path]:
    """The path itself, unless it is a folder of models. A folder of CSV tables is one model."""
    if not path.is_dir() or _holds_tables(path):
        return [path]
    found = [
        each
        for each in _listing(path)
        if (_holds_tables(each) if each.is_dir() else each.suffix.lower() in _MODEL_FILES)
        and not _is_output(each, Path.exists)
    ]
    if not found and not any(each.suffix.lower() == ".csv" for each in _listing(path)):
        raise InputError(f"The folder '{path}' has no models: no .xlsx, .json or .toml file, nor CSV tables.")
    return found or [path]


def plan(sources: Sequence[Path], folder: Path | None, *, with_pdf: bool) -> tuple[list[Job], Path]:
    """A name for each report, and for the index."""
    destinations = Destinations(sources)
    distinct = {os.path.realpath(source): source for source in sources}.values()
    jobs = [Job(source, destinations.for_model(source, folder, with_pdf=with_pdf)) for source in distinct]
    index = destinations.free(
        jobs[0].report.parent, "index", lambda path: not path.exists() or origin_of(path) == (BATCH, True)
    )
    return jobs, index


def run(jobs: Sequence[Job], request: Request) -> Iterator[Job]:
    """Each job as it finishes, in any order."""
    workers = min(_cores(), len(jobs) // _LEAST_A_WORKER, _MOST_WORKERS)
    if workers < 2:
        yield from (_run_one(job, request) for job in jobs)
        return
    lost = []
    for job in _run_in_workers(jobs, request, workers):
        if job.outcome or job.error:
            yield job
        else:
            lost.append(job)
    # A worker that dies takes every unfinished job with it, so each is tried again by itself.
    for job in lost:
        (job,) = _run_in_workers([job], request, 1)
        yield job if job.outcome or job.error else replace(job, error="Its process died: out of memory?")


def _run_in_workers(jobs: Iterable[Job], request: Request, workers: int) -> Iterator[Job]:
    # Spawned on every system, as they must be on Windows.
    pool = ProcessPoolExecutor(workers, get_context("spawn"))
    try:
        futures = {pool.submit(_run_one, job, request): job for job in jobs}
        for future in as_completed(futures):
            yield futures[future] if isinstance(future.exception(), BrokenExecutor) else future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _run_one(job: Job, request: Request) -> Job:
    try:
        return replace(job, outcome=write_one(read_model(job.source), job.source, job.report, request))
    except InputError as error:
        return replace(job, error=str(error))
    except Exception as error:  # even a fault of ours must not cost the user the other reports
        return replace(job, error=f"structxl failed on this model ({type(error).__name__}: {error}).")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _listing(folder: Path) -> list[Path]:
    """Without hidden files and Excel's lock files."""
    try:
        return sorted(each for each in folder.iterdir() if not each.name.startswith((".", "~$")))
    except OSError:
        return []


def _holds_tables(folder: Path) -> bool:
    return any(
        each.suffix.lower() in (".csv", ".tsv", ".txt") and table_named(each.stem) == "nodes"
        for each in _listing(folder)
    )


def _is_output(path: Path, is_present: Callable[[Path], bool]) -> bool:
    """An index, or the report of a model that lies beside it."""
    origin, _ = origin_of(path)
    return origin == BATCH or origin is not None and origin != path.name and is_present(path.parent / origin)
