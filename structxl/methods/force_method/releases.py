"""Which forces to release: those that the user names, or those that a textbook would choose."""

from collections.abc import Sequence
from typing import NamedTuple

from structxl.errors import InputError, name_list
from structxl.methods.force_method.spellings import redundant_named
from structxl.methods.live import Member
from structxl.methods.statics import Statics, Unknown
from structxl.working.expressions import is_zero

# With more redundants than these, each unit case should stay within a span or a bay: it keeps the
# equations sparse and well conditioned.
_MOST_PROPS, _MOST_FRAME_REACTIONS = 2, 9


class Releases(NamedTuple):
    redundants: list[Unknown]
    idle: list[Unknown]  # horizontal reactions of a beam that nothing loads along its length: they are zero

    @property
    def all(self) -> list[Unknown]:
        return [*self.redundants, *self.idle]


def choose_releases(statics: Statics, names: Sequence[str] = ()) -> Releases:
    """Raises InputError unless the named redundants leave a stable, determinate structure."""
    named = [redundant_named(statics, name) for name in names]
    axial = _axial_releases(statics, named)
    idle = [] if statics.live.is_pushed_lengthwise else axial
    if named:
        _check(statics, named, axial)
        return Releases([each for each in named + axial if each not in idle], idle)
    chosen = statics.choose_releases([*idle, *_preferred(statics, statics.degree - len(idle))])
    return Releases(sorted((each for each in chosen if each not in idle), key=statics.unknowns.index), idle)


def _axial_releases(statics: Statics, named: list[Unknown]) -> list[Unknown]:
    """A beam's spare horizontal reactions, which by hand nobody counts among its redundants."""
    spare = [each for each in reversed(statics.lengthwise_reactions) if each not in named]
    return [each for each in statics.choose_releases(named + spare, complete=False) if each in spare]


def _check(statics: Statics, named: list[Unknown], axial: list[Unknown]) -> None:
    def quoted(unknowns: Sequence[Unknown]) -> str:
        return name_list((f"'{statics.name_of(each)}'" for each in unknowns), most=20)

    if repeated := [each for k, each in enumerate(named) if each in named[:k]]:
        raise InputError(f"redundant: {quoted(repeated[:1])} is named twice. Name each redundant once.")
    fault = statics.fault_in(named + axial)
    if fault is None:
        return
    needed = statics.degree - len(axial)
    sound = statics.choose_releases([*axial, *named, *_preferred(statics, needed)])
    remedy = f"A sound choice is {quoted([each for each in sound if each not in axial])}."
    if len(named) != needed:
        count = f"{needed} redundant{'s' * (needed != 1)}"
        raise InputError(
            f"redundant: this structure needs {count}, not {len(named)}. "
            f"With {quoted(named)} released, {fault}. {remedy}"
        )
    raise InputError(
        f"redundant: with {quoted(named)} released, the primary structure is unstable: {fault}. {remedy}"
    )


def _preferred(statics: Statics, degree: int) -> list[Unknown]:
    """Every force worth releasing, the likeliest first."""
    live, model = statics.live, statics.model
    reactions = _spare_reactions(statics)
    # Diagonals before chords and posts.
    bars = sorted(
        (member for member in live.members if all(member.hinged)),
        key=lambda bar: (not _is_sloping(statics, bar), -round(model.members.length[bar.index], 9)),
    )
    bar_forces = [Unknown(bar.index, "N_start") for bar in bars]
    if live.is_truss:
        return [*reactions, *bar_forces]
    if model.is_beam:
        return reactions if degree <= _MOST_PROPS else [*_support_moments(statics), *reactions]
    # Beams before columns, so that what is left stands as cantilevers.
    flattest = sorted(live.members, key=lambda member: abs(model.members.sin[member.index]))
    cuts = [Unknown(member.index, key) for member in flattest for key in ("M_start", "M_end", "N_start")]
    return [*bar_forces, *(reactions + cuts if degree <= _MOST_FRAME_REACTIONS else cuts + reactions)]


def _is_sloping(statics: Statics, member: Member) -> bool:
    members = statics.model.members
    return bool(members.cos[member.index] and members.sin[member.index])


def _spare_reactions(statics: Statics) -> list[Unknown]:
    """Springs; then moments and thrusts; then props, inner ones first. The firmest support comes last."""
    nodes = statics.model.nodes
    firmest = int(nodes.held.sum(axis=1).argmax())

    def order(reaction: Unknown) -> tuple[bool, bool, bool, float]:
        is_prop = reaction.key not in ("M", "Rx")
        reach = abs(nodes.x[reaction.place] - nodes.x[firmest])
        is_rigid = is_zero(statics.spring_of(reaction))
        return is_rigid, reaction.place == firmest, is_prop, reach if is_prop else -reach

    return sorted(statics.reactions, key=order)


def _support_moments(statics: Statics) -> list[Unknown]:
    """A continuous beam's fixing moments and its moments over the supports, which leave simple spans."""
    found = []
    for node, ends in statics.live.ends_at.items():
        fixing = Unknown(node.index, "M")
        if statics.model.nodes.has_reaction[node.index]:
            found += [fixing] * (fixing in statics.reactions)
            found += [Unknown(member.index, ("M_start", "M_end")[side]) for member, side in ends[:-1]]
    return found
