"""One case's results, as columns. A live figure is an expression, and a stored one a plain number."""

from dataclasses import dataclass, field

import numpy as np

from structxl.analysis.results import DISPLACEMENT_KEYS, END_FORCE_KEYS, REACTION_KEYS, Results, diagrams_of
from structxl.methods.conclusion import scales_of
from structxl.methods.live import Member
from structxl.model.model import Floats
from structxl.report.figures.live_span import Curve, Rows
from structxl.working.expressions import Num, value_of
from structxl.working.quantities import DISPLACEMENT, FORCE, MOMENT, ROTATION, UnitLabels
from structxl.working.working import Links

ALL_LOADS = "All loads"
# Of a column, by its key's first word.
UNITS = {
    **dict.fromkeys(("Rx", "Ry", "N", "V"), FORCE),
    **dict.fromkeys(("dx", "dy", "deflection"), DISPLACEMENT),
    "M": MOMENT,
    "rotation": ROTATION,
}

# As shares of the largest figure of a kind.
_AGREEMENT, _ROUND_OFF = 1e-5, 1e-10


def unit_of(key: str) -> str:
    return UNITS[key.split("_")[0]]


@dataclass(eq=False)
class CaseFigures:
    """Keys are those of `Results.to_dict`, with V_max, N_min and the like, and M_max_at for a place."""

    results: Results
    title: str
    units: UnitLabels
    scales: dict[str, float]
    lengths: list[Num]  # of the members
    nodes: dict[str, list[Num]] = field(default_factory=dict)
    members: dict[str, list[Num]] = field(default_factory=dict)
    # A beam's live V, M and deflection, from left to right; and the cells that the live figures need.
    curves: dict[str, dict[Member, Curve]] = field(default_factory=dict)
    rows: Rows = field(default_factory=list)
    # Of a working that no sheet shows, where the live figures rest on one.
    unseen: Links | None = None

    def agrees(self, key: str, number: Num, exact: Num) -> bool:
        return abs(value_of(number) - value_of(exact)) <= _AGREEMENT * self.scales[unit_of(key)]


def stored_figures(results: Results) -> CaseFigures:
    units = UnitLabels.for_case(results.model, results.case)
    lengths = results.model.members.length.tolist()
    figures = CaseFigures(results, results.case or ALL_LOADS, units, scales_of(results), lengths)

    def cleaned(key: str, values: Floats) -> list[Num]:
        return np.where(abs(values) > _ROUND_OFF * figures.scales[unit_of(key)], values, 0.0).tolist()

    for columns, keys, table in (
        (figures.nodes, REACTION_KEYS, results.reactions),
        (figures.nodes, DISPLACEMENT_KEYS, results.displacements),
        (figures.members, END_FORCE_KEYS, results.end_forces),
    ):
        columns |= {key: cleaned(key, values) for key, values in zip(keys, table.T, strict=True)}
    diagrams = diagrams_of(results)
    for kind in ("N", "V", "M", "deflection"):
        for key, sense in ((f"{kind}_max", 1), (f"{kind}_min", -1)):
            values, places = diagrams.greatest(sense * getattr(diagrams, kind))
            figures.members[key], figures.members[f"{key}_at"] = cleaned(key, sense * values), places.tolist()
    return figures
