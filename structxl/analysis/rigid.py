"""Axially rigid members, as exact constraints: each one removes a freedom, unless others already have."""

from collections import defaultdict

import numpy as np

from structxl.analysis.blocks import Blocks, selection
from structxl.analysis.elements import Elements
from structxl.analysis.factorisation import Equations
from structxl.errors import InputError, name_list
from structxl.model.model import Floats, Ints, Model

_IN_LINE = 1e-9
# Rigid members that meet at less than this angle, in radians, were probably meant to be in line.
_NEARLY_IN_LINE = 3e-3
_MOST_TERMS = 5_000_000

_TRANSLATIONS = np.array([0, 1, 3, 4])

Terms = dict[int, float]


class RigidMembers:
    """`free_motion` maps the unknowns that remain to every freedom, stretching no rigid member."""

    def __init__(self, model: Model, elements: Elements, unknown: Ints) -> None:
        members, B = model.members, elements.compatibility
        self.members = np.flatnonzero(members.is_rigid)
        freedoms = B.columns[self.members[:, None], _TRANSLATIONS]
        cosines = B.values[self.members[:, None], 0, _TRANSLATIONS]
        is_unknown = np.zeros(B.width, dtype=bool)
        is_unknown[unknown] = True
        followers, kinked = _eliminate(freedoms.tolist(), (cosines * is_unknown[freedoms]).tolist())

        follows = np.zeros(B.width, dtype=bool)
        follows[list(followers)] = True
        self.free_motion = _mapping(followers, unknown[~follows[unknown]], B.width)
        self.warnings = [_kink_warning([members.name[self.members[k]] for k in kinked])] if kinked else []

        # As a truss of equal EA on the removed freedoms, which settles any undetermined share.
        self._weights = 1 / np.sqrt(members.length[self.members])
        self._truss = Blocks(freedoms, (cosines * self._weights[:, None])[:, None], B.width)
        scale = np.bincount(freedoms.ravel(), np.repeat(self._weights**2, 4), B.width).astype(float)
        self._equations = Equations(self._truss, selection(unknown[follows[unknown]], B.width), scale)

    def fit(self, movement: Floats, stretch: Floats) -> tuple[Floats, Floats]:
        """A further movement that gives each rigid member its `stretch`, and any stretch left unmet."""
        wanted = self._truss.times(movement) - (stretch * self._weights)[..., None]
        further, unmet, _ = self._equations.balance(np.zeros_like(movement), wanted)
        return further, unmet[..., 0] / self._weights

    def axial_forces(self, unbalanced: Floats) -> Floats:
        _, p, _ = self._equations.balance(unbalanced, np.zeros((len(unbalanced), len(self.members), 1)))
        return p[..., 0] * self._weights


def _eliminate(freedoms: list[list[int]], cosines: list[list[float]]) -> tuple[dict[int, Terms], list[int]]:
    """Gauss-Jordan on sparse rows: each removed freedom in terms of those that remain."""
    followers: dict[int, Terms] = {}
    led: defaultdict[int, set[int]] = defaultdict(set)
    kinked: list[int] = []
    written = 0
    for member, (columns, values) in enumerate(zip(freedoms, cosines, strict=True)):
        row: Terms = {}
        for freedom, cosine in zip(columns, values, strict=True):
            if cosine and freedom in followers:
                for leader, share in followers[freedom].items():
                    row[leader] = row.get(leader, 0.0) + cosine * share
            elif cosine:
                row[freedom] = row.get(freedom, 0.0) + cosine
        largest = max(map(abs, row.values()), default=0.0)
        if largest < _IN_LINE:
            continue
        if largest < _NEARLY_IN_LINE:
            kinked.append(member)
        # Among the safe pivots, the one with fewest followers rewrites least.
        _, pivot = min([(len(led.get(f, ())), -f) for f, value in row.items() if abs(value) > 0.3 * largest])
        pivot = -pivot
        divisor = -row.pop(pivot)
        terms = {freedom: value / divisor for freedom, value in row.items() if abs(value) > 1e-13 * largest}
        followers[pivot] = {pivot: 1.0}
        for follower in (pivot, *led.pop(pivot, ())):
            own = followers[follower]
            share = own.pop(pivot)
            for leader, value in terms.items():
                total = own.get(leader, 0.0) + share * value
                if abs(total) > 1e-13:
                    own[leader] = total
                    led[leader].add(follower)
                elif leader in own:
                    del own[leader]
                    led[leader].discard(follower)
            written += len(terms)
        if written > _MOST_TERMS:
            raise InputError(
                "members: there are too many axially rigid members (blank A) in one curved run to hold "
                "exactly; the limit is about 2,000. Give them their area A, which has no such limit."
            )
    return followers, kinked


def _mapping(followers: dict[int, Terms], leaders: Ints, total: int) -> Blocks:
    spread = max(1, max(map(len, followers.values()), default=0))
    own = selection(leaders, total).columns[:, 0]
    columns, values = np.full((total, spread), len(leaders)), np.zeros((total, 1, spread))
    columns[:, 0], values[:, 0, 0] = own, 1
    rows = [follower for follower, terms in followers.items() for _ in terms]
    if rows:
        slots = [slot for terms in followers.values() for slot in range(len(terms))]
        columns[rows, slots] = own[[leader for terms in followers.values() for leader in terms]]
        values[rows, 0, slots] = [share for terms in followers.values() for share in terms.values()]
    return Blocks(columns, values, len(leaders))


def _kink_warning(names: list[str]) -> str:
    return (
        f"members: {name_list(names)} is axially rigid (blank A) and almost, but not quite, in line with its "
        "neighbours or square to its roller, so it props the joint like a very flat arch. If it is meant to "
        "be straight, give the coordinates in full; otherwise give the members their area A."
    )
