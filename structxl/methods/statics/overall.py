"""The reactions together: as results, and in the check that they balance the loads."""

from collections.abc import Mapping

from structxl.analysis.results import REACTION_KEYS
from structxl.methods.conclusion import Finding, reaction
from structxl.methods.live import LiveModel, Node, Vector
from structxl.methods.statics.lines import ALONG_X, ALONG_Y, Balance, Geometry, Line, Moments
from structxl.methods.statics.resultants import resultants
from structxl.methods.statics.unknowns import GLOBAL_AXES, reactions_of
from structxl.working.expressions import Num, is_zero, largest_size, maximum, total
from structxl.working.quantities import FORCE, MOMENT


def reaction_findings(live: LiveModel, reactions: Mapping[Node, Vector]) -> list[Finding]:
    """Each component in global axes that a support or a spring can give."""
    components = {
        (unknown.place, axis)
        for unknown, direction in reactions_of(live.model).items()
        for axis in range(3)
        if not is_zero(direction[axis])
    }
    return [
        reaction(live.nodes[place], REACTION_KEYS[axis], reactions[live.nodes[place]][axis])
        for place, axis in sorted(components)
    ]


def check_equilibrium(
    live: LiveModel, reactions: Mapping[Node, Vector], *, tolerance: float = 1e-8, least_force: Num = 0.0
) -> None:
    """Add ΣFx, ΣFy and ΣM of the real loads and these reactions, in global axes, to the checks.

    `tolerance` is relative to the largest force, or to `least_force` if that is greater: give one where the
    reactions may be nothing but round-off, as under a settlement that strains nothing.
    """
    geometry = Geometry(live)
    # Away from the supports if possible, so that it repeats no equation that found a reaction.
    centre = next((node for node in live.nodes if node not in reactions), live.nodes[0])
    rows = _actions(live, geometry, reactions, Moments.about(centre))
    table = live.draft.checks_step.table(
        "Action",
        ("Fx", FORCE),
        ("Fy", FORCE),
        (f"Clockwise about {centre.name}", MOMENT),
        caption="Overall equilibrium",
    )
    for label, terms in rows:
        table.add(label, *terms)
    columns = [[terms[k] for _, terms in rows] for k in range(3)]
    sums = [total(column) for column in columns]
    table.add("Sum", *sums, style="total")
    sizes = [largest_size(column) for column in columns]
    table.add("Largest term", *sizes)
    length = geometry.round_size
    allowed = tolerance * maximum([sizes[0], sizes[1], sizes[2] / length, least_force])
    live.draft.check("Overall ΣFx = 0", sums[0], allowed, FORCE)
    live.draft.check("Overall ΣFy = 0", sums[1], allowed, FORCE)
    live.draft.check("Overall ΣM = 0", sums[2], allowed * length, MOMENT)


def _actions(
    live: LiveModel, geometry: Geometry, reactions: Mapping[Node, Vector], moments: Moments
) -> list[tuple[str, list[Num]]]:
    """Each load and reaction, with what it adds to ΣFx, ΣFy and ΣM."""
    balances: list[Balance] = [ALONG_X, ALONG_Y, moments]
    rows = [
        (load.label, [load.size * geometry.share(load.line, balance) for balance in balances])
        for load in resultants(live.loading)
    ]
    for node, (Rx, Ry, M) in reactions.items():
        arms = [geometry.share(Line.through(node, axis), moments) for axis in GLOBAL_AXES.values()]
        rows.append((f"Reaction at {node.name}", [Rx, Ry, Rx * arms[0] + Ry * arms[1] + M]))
    return rows
