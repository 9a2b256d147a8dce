"""A thousand cells that ask about one model, against one cell that has to read and solve it."""

from benchmarks.timing import Comparison, best_times
from structxl import model_from_tables, solve
from structxl_udfs import END_FORCE, MOMENT_AT
from structxl_udfs.models import clear_cache

MEMBERS = 100
CELLS = 1_000


def measure() -> list[Comparison]:
    nodes = [
        ["node", "x", "support"],
        *([f"N{i}", 5.0 * i, "roller" if i else "pin"] for i in range(MEMBERS + 1)),
    ]
    members = [
        ["member", "start", "end", "E", "I"],
        *([f"M{i}", f"N{i}", f"N{i + 1}", 2e8, 1e-4] for i in range(MEMBERS)),
    ]
    loads = [["type", "on", "value"], *(["udl", f"M{i}", 10.0 + i % 7] for i in range(MEMBERS))]

    def end_moments() -> None:
        clear_cache()
        for cell in range(CELLS):
            END_FORCE.in_sheet([nodes, members, loads, f"M{cell % MEMBERS}", "M_end"])

    def span_moments() -> None:
        clear_cache()
        for cell in range(CELLS):
            MOMENT_AT.in_sheet([nodes, members, loads, f"M{cell % MEMBERS}", cell / CELLS])

    *times, one_solve = best_times(
        end_moments, span_moments, lambda: solve(model_from_tables(nodes, members, loads)).to_dict()
    )
    return [
        Comparison(
            f"{CELLS:,} cells of {name}, {MEMBERS} members", time, "one read and solve", one_solve, 100
        )
        for name, time in zip(("END_FORCE", "MOMENT_AT"), times, strict=True)
    ]
