"""The names that people give to a reaction, an end moment or a bar force."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator

from structxl.errors import InputError, name_list, suggestion
from structxl.methods.statics import Statics, Unknown

_FILLER = re.compile(r"^(?:members|reactions)\.|\s(?:at|in|of)\s|[\s_.:,()\[\]\-–]", re.IGNORECASE)
_REACTION_SYMBOLS = {"Rx": ("Rx", "H", "Fx"), "Ry": ("Ry", "V", "Fy"), "M": ("M", "Mz", "moment"), "R": ()}
_AXIAL_SYMBOLS = ("N", "F", "T", "P", "axial")
_EXAMPLES = "Name a reaction ('Ry at B', 'M at A'), an end moment ('M BA') or a bar force ('N AC')."


def _bare(text: str) -> str:
    return _FILLER.sub("", text)


# From the strictest comparison to the loosest, so that nodes `a` and `A`, or `N1` and `N-1`, stay apart.
_COMPARISONS: tuple[Callable[[str], str], ...] = (str, _bare, lambda text: _bare(text).casefold())


def redundant_named(statics: Statics, typed: str) -> Unknown:
    text = " ".join(str(typed).split())
    own_names = {statics.name_of(unknown): unknown for unknown in statics.unknowns}
    if text in own_names:
        return own_names[text]
    spellings = [*own_names.items(), *_reactions(statics), *_member_forces(statics), *_joint_moments(statics)]
    for compared in _COMPARISONS:
        wanted = compared(text)
        found = list(dict.fromkeys(unknown for name, unknown in spellings if compared(name) == wanted))
        if found[1:]:
            names = name_list(f"'{statics.name_of(unknown)}'" for unknown in found)
            raise InputError(f"redundant: '{text}' could be any of {names}. Write one of those.")
        if found:
            return found[0]
    releasable = [name for name, unknown in own_names.items() if not statics.is_determinate(unknown)]
    raise InputError(
        f"redundant: '{text}' is not a force that this structure has. {_EXAMPLES} "
        f"{suggestion(text, releasable)}"
    )


def _reactions(statics: Statics) -> Iterator[tuple[str, Unknown]]:
    forces = defaultdict(list)
    for reaction in statics.reactions:
        node = statics.live.nodes[reaction.place].name
        yield from _either_order(_REACTION_SYMBOLS[reaction.key], node, reaction)
        if reaction.key in ("Rx", "Ry"):
            yield f"{node}{reaction.key[1]}", reaction
            yield f"R{node}{reaction.key[1]}", reaction
        if reaction.key != "M":
            forces[node].append(reaction)
    for node, reactions in forces.items():
        # On a beam, "the reaction at B" is the vertical one.
        vertical = [each for each in reactions if each.key == "Ry" and statics.model.is_beam]
        for reaction in vertical or reactions:
            yield node, reaction
            yield from _either_order(("R", "reaction"), node, reaction)


def _member_forces(statics: Statics) -> Iterator[tuple[str, Unknown]]:
    for unknown in statics.unknowns:
        if unknown.is_reaction:
            continue
        member = statics.live.members[unknown.place]
        yield f"{member.name}.{unknown.key}", unknown
        if unknown.key == "N_start":
            is_bar = all(member.hinged)
            for name in (member.name, *member.end_names[: 1 + is_bar]):
                yield from _either_order(_AXIAL_SYMBOLS, name, unknown)
                yield from [(name, unknown)] * is_bar
        else:
            yield from _either_order(("M", "moment"), member.end_names[unknown.side], unknown)
            yield f"M {member.name} at {member.ends[unknown.side].name}", unknown


def _joint_moments(statics: Statics) -> Iterator[tuple[str, Unknown]]:
    """'M at B', where no support holds B against turning, is the bending moment that passes through it."""
    for node, ends in statics.live.ends_at.items():
        moments = [
            Unknown(member.index, ("M_start", "M_end")[side])
            for member, side in ends
            if not member.hinged[side]
        ]
        if Unknown(node.index, "M") not in statics.reactions:
            for moment in moments[:1] if len(moments) == 2 else moments:
                yield from _either_order(("M", "moment"), node.name, moment)


def _either_order(symbols: tuple[str, ...], name: str, unknown: Unknown) -> Iterator[tuple[str, Unknown]]:
    for symbol in symbols:
        yield f"{symbol} {name}", unknown
        yield f"{name} {symbol}", unknown
