"""Reactions from the equations of equilibrium."""

from collections.abc import Mapping

from structxl.errors import NotApplicable, name_list
from structxl.methods.conclusion import conclude
from structxl.methods.limits import MOST_MEMBERS_FOR_STATICS, check_members
from structxl.methods.live import LiveModel, Node, Vector
from structxl.methods.statics import Forces, Statics, check_equilibrium
from structxl.methods.statics.ledger import Ledger
from structxl.methods.statics.order import needed_for
from structxl.methods.statics.overall import reaction_findings
from structxl.methods.statics.scope import method_suiting, statics_of
from structxl.methods.statics.writing import note_imposed_movements, write_loads, write_stages
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.expressions import is_zero
from structxl.working.quantities import FORCE, MOMENT


def reactions(model: Model, case: str | None = None) -> Working:
    """The reactions of a structure whose supports are statically determinate."""
    check_members(model, MOST_MEMBERS_FOR_STATICS)
    statics = statics_of(model, case, "Reactions")
    live = statics.live
    _refuse_indeterminate(statics)
    releases = statics.choose_releases(statics.idle_reactions)
    ledger = Ledger(statics.assembly, live.loading, dict.fromkeys(releases, 0.0))

    step = live.draft.step("Loads")
    step.note("x is to the right, y is up and moments are clockwise. A spread load acts as its resultant.")
    write_loads(step, ledger)
    note_imposed_movements(step, live.loading)

    step = live.draft.step("Equilibrium")
    step.formula("ΣFx = 0, ΣFy = 0 and ΣM = 0, for the whole structure and for every part of it")
    _explain(step, statics)
    write_stages(step, ledger, needed_for(statics.primary(releases).stages, statics.reactions))

    found = Forces(statics.assembly, live.loading, ledger.values).reactions
    _write_reactions(live.draft.step("Reactions"), live, found)
    check_equilibrium(live, found)
    return conclude(live, reaction_findings(live, found))


def _refuse_indeterminate(statics: Statics) -> None:
    idle = statics.idle_reactions
    degree = len(statics.choose_releases(statics.reactions, complete=False)) - len(idle)
    if degree:
        beyond = [
            statics.name_of(reaction)
            for reaction in statics.reactions
            if not statics.is_determinate(reaction) and not (idle and reaction.key == "Rx")
        ]
        raise NotApplicable(
            f"The supports are statically indeterminate, to degree {degree}{' in bending' * bool(idle)}: "
            f"equilibrium alone cannot find {name_list(beyond, most=8)}. Use {method_suiting(statics)}."
        )


def _explain(step: Step, statics: Statics) -> None:
    live, idle = statics.live, statics.idle_reactions
    hinges = [
        node.name
        for node, ends in live.ends_at.items()
        if len(ends) > 1 and any(member.hinged[side] and not member.is_truss for member, side in ends)
    ]
    if hinges:
        step.note(f"No moment passes through a hinge, as at {name_list(hinges)}.")
    if idle:
        step.note(f"Nothing acts along the beam, so there is no {name_list(map(statics.name_of, idle))}.")
    if internal := statics.degree - len(idle):
        step.note(
            f"The structure is indeterminate internally, to degree {internal}. Its redundants balance among "
            "themselves and do not affect the reactions, so they are taken as zero here."
        )


def _write_reactions(step: Step, live: LiveModel, found: Mapping[Node, Vector]) -> None:
    columns = [("Rx", FORCE), ("Ry", FORCE), ("M, clockwise", MOMENT)]
    if not any(node.held[2] or not is_zero(node.springs[2]) for node in found):
        columns.pop()
    if live.model.nodes.is_skewed:
        step.formula("At a skew roller, Rx and Ry are the components of R")
    table = step.table("Support", *columns)
    for node, components in found.items():
        table.add(node.name, *components[: len(columns)])
