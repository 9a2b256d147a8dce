"""`structxl solve`: the stiffness solution on the terminal."""

import json
from pathlib import Path
from typing import Any

import click

from structxl.analysis.results import Results
from structxl.analysis.solve import analyse
from structxl.errors import name_list
from structxl.model.read import read_model
from structxl.working.draft import Draft
from structxl.working.quantities import DISPLACEMENT, FORCE, MOMENT, ROTATION, UnitLabels


@click.command()
@click.argument("model", type=click.Path(path_type=Path))
@click.option(
    "--case", metavar="NAME", help="A load case or combination. Without it, all loads act at factor 1."
)
@click.option("--json", "as_json", is_flag=True, help="Print the results as JSON, in full precision.")
def solve(model: Path, case: str | None, as_json: bool) -> None:
    """Print reactions, displacements and member forces.

    MODEL is an .xlsx, .json or .toml file, or a folder of CSV tables.
    """
    results = analyse(read_model(model), case)
    click.echo(json.dumps(results.to_dict()) if as_json else _as_text(results, model.stem))
    for warning in results.warnings:
        click.echo(f"Warning: {warning}", err=True)


def _as_text(results: Results, file_name: str) -> str:
    model, found = results.model, results.to_dict()
    draft = Draft(model.title or file_name, UnitLabels.for_case(model, results.case), results.case)

    def table(title: str, part: str, note: str, **units: str) -> None:
        rows: dict[str, dict[str, Any]] = found[part]
        step = draft.step(title)
        if note:
            step.note(note)
        written = step.table("member" if part == "members" else "node", *units.items())
        for name, figures in rows.items():
            written.add(name, *(figures[key] for key in units))

    notes = ["x is to the right and y is up. Moments and rotations are clockwise positive."]
    if not model.units.stated:
        notes.append("The model states no units: kN and m are assumed.")
    if results.case is None and len(model.cases) + len(model.combinations) > 1:
        names = name_list([*model.combinations, *model.cases])
        notes.append(f"All loads act together at factor 1. With --case, choose from {names}.")
    table("Reactions", "reactions", " ".join(notes), Rx=FORCE, Ry=FORCE, M=MOMENT)
    turning = {"rotation": ROTATION} if model.rigidly_joined.any() else {}
    table("Displacements", "displacements", "", dx=DISPLACEMENT, dy=DISPLACEMENT, **turning)
    bending = {} if model.is_truss else {"V_start": FORCE, "V_end": FORCE, "M_start": MOMENT, "M_end": MOMENT}
    table("Member end forces", "members", "Tension is positive.", N_start=FORCE, N_end=FORCE, **bending)
    if bending:
        table(
            "Extremes along each member",
            "members",
            "Positive towards the right-hand face: sagging and downwards for a beam drawn left to right.",
            M_max=MOMENT,
            M_min=MOMENT,
            deflection_max=DISPLACEMENT,
            deflection_min=DISPLACEMENT,
        )
    return draft.finish().to_text()
