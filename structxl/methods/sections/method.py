"""Chosen bars of a truss, each from one equation of a free body."""

from collections.abc import Sequence
from itertools import groupby
from typing import Annotated

import numpy as np

from structxl.analysis.results import END_FORCE_KEYS
from structxl.errors import NotApplicable, name_list
from structxl.methods.conclusion import conclude
from structxl.methods.live import LiveModel, Member
from structxl.methods.options import listed
from structxl.methods.sections.cuts import Cutter
from structxl.methods.sections.free_body import bars_cut, check_balance, write_cut
from structxl.methods.sections.search import Search
from structxl.methods.statics import Forces, Statics, check_equilibrium
from structxl.methods.statics.equations import Stage
from structxl.methods.statics.ledger import Ledger
from structxl.methods.statics.order import Order
from structxl.methods.statics.scope import method_suiting
from structxl.methods.statics.trusses import force_in, truss_statics, write_bar_forces, write_truss
from structxl.methods.statics.writing import write_stages
from structxl.model.model import Model
from structxl.working import Working

_CLASSIC_CUT = 3


def sections(
    model: Model,
    case: str | None = None,
    *,
    member: Annotated[Sequence[str] | None, "The members to work on"] = None,
) -> Working:
    """The forces in the bars named; by default, those of a section through the most heavily loaded bar."""
    statics = truss_statics(model, case, "Method of sections")
    live = statics.live
    ledger = Ledger(statics.assembly, live.loading)
    supports = Order(statics.assembly).reactions_alone()
    search = Search(ledger, [reaction for stage in supports for reaction in stage.unknowns])
    if names := listed(member):
        bars = list(dict.fromkeys(_bar_named(live, name) for name in names))
        live.draft.record_choice("member", [bar.name for bar in bars])
    else:
        bars = _telling_bars(statics, search)
    stages = _stages_for(statics, search, bars)

    bodies = list(dict.fromkeys(stage.equations[0].body for stage in stages))
    write_truss(
        ledger, sorted({bar for body in bodies for bar in bars_cut(live, body)}, key=lambda b: b.index)
    )
    _find_reactions(ledger, supports, stages)
    for body, run in groupby(stages, key=lambda stage: stage.equations[0].body):
        write_cut(ledger, body, list(run), bars)
    findings, _ = write_bar_forces(ledger, bars)
    if ledger.values.keys() >= statics.reactions.keys():
        check_equilibrium(live, Forces(statics.assembly, live.loading, ledger.values).reactions)
    check_balance(ledger, bodies)
    return conclude(live, findings)


def _bar_named(live: LiveModel, name: str) -> Member:
    """By its name, or by its two joints in either order."""
    if name not in live.model.members.index:
        for bar in live.members:
            if name in bar.end_names:
                return bar
    return live.member(name)


def _telling_bars(statics: Statics, search: Search) -> list[Member]:
    """Those of a three-bar section through the greatest force that has one; or that force alone."""
    live = statics.live
    forces = abs(live.exact.end_forces[:, END_FORCE_KEYS.index("N_start")])
    # Rounded, so that a tie goes to the first listed whatever the round-off.
    ranking = np.argsort(-np.round(forces / (forces.max() or 1), 9), kind="stable")
    ranked = [live.members[k] for k in ranking if statics.is_determinate(force_in(live.members[k]))]
    if not ranked:
        raise NotApplicable(
            f"The truss is statically indeterminate, to degree {statics.degree}, and equilibrium alone gives "
            f"the force in none of its bars. Use {method_suiting(statics)}."
        )
    cutter = Cutter(live)
    for bar in ranked:
        for cut in cutter.cuts_through(bar):
            if len(cut.bars) == _CLASSIC_CUT and not cut.is_round_a_joint and search.is_direct(cut):
                return sorted(cut.bars, key=lambda each: each.index)
    return ranked[:1]


def _stages_for(statics: Statics, search: Search, bars: Sequence[Member]) -> list[Stage]:
    if beyond := [bar.name for bar in bars if not statics.is_determinate(force_in(bar))]:
        raise NotApplicable(
            f"The truss is statically indeterminate, to degree {statics.degree}, and equilibrium alone "
            f"cannot give the force in {name_list(beyond)}. Use {method_suiting(statics)}."
        )
    stages = search.stages_for([force_in(bar) for bar in bars])
    if stages is None:
        beyond = [bar.name for bar in bars if search.stages_for([force_in(bar)]) is None]
        raise NotApplicable(
            f"No short run of cuts gives {name_list(beyond or (bar.name for bar in bars))} with one unknown "
            f"in each equation, as happens in a complex truss. Use {method_suiting(statics)}, which "
            "solves equations simultaneously."
        )
    return stages


def _find_reactions(ledger: Ledger, supports: Sequence[Stage], stages: Sequence[Stage]) -> None:
    step = ledger.assembly.live.draft.step("Reactions")
    acting = {action.unknown for stage in stages for action in stage.equations[0].body.actions}
    if any(acting.intersection(stage.unknowns) for stage in supports):
        write_stages(step, ledger, supports)
    else:
        step.note("None is needed before the truss is cut.")
