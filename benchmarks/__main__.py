"""Run every benchmark, or those named, and print a Markdown table."""

import sys
from importlib import import_module

TOPICS = ("solver", "moving_loads", "cells", "reports")


def _shown(figure: float, unit: str) -> str:
    return f"{figure * 1e3:.3g} ms" if unit == "s" and figure < 0.9995 else f"{figure:.3g} {unit}"


def main(topics: list[str]) -> None:
    if not set(topics) <= set(TOPICS):
        sys.exit(f"Choose from: {', '.join(TOPICS)}")
    print("| work | structxl | against | ratio | target | |\n|---|---|---|---|---|---|")
    for topic in topics or TOPICS:
        for row in import_module(f"benchmarks.{topic}").measure():
            against = f"{row.reference_name}, {_shown(row.reference, row.unit)}"
            outcome = "met" if row.ratio <= row.target else "missed"
            cells = (
                row.work,
                _shown(row.ours, row.unit),
                against,
                f"{row.ratio:.3g}",
                f"{row.target:g}",
                outcome,
            )
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
