"""The validated model, held as columns so that ten thousand members cost no Python loop.

Every number is in the model's own consistent units. Build one with `read_model` or
`model_from_tables`; the analysis trusts what they have checked.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from structxl.errors import InputError, suggestion
from structxl.model.vocabulary import HELD_BY_SUPPORT, LoadType

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Names = list[str]

# Places along a member closer than this share of its length are one place: 0.1 + 0.2 is 0.3.
SAME_PLACE = 1e-9
NO_CASE = -1


@dataclass(frozen=True)
class Units:
    """Labels for the model's units. `stated` is false when kN and m are only assumed."""

    force: str = "kN"
    length: str = "m"
    stated: bool = False

    def __str__(self) -> str:
        return f"{self.force}-{self.length}"


@dataclass(frozen=True, eq=False)
class Nodes:
    name: Names
    x: Floats
    y: Floats
    support: Ints  # Support
    springs: Floats  # (nodes, 3): kx, ky, kr in global axes, 0 where there is none
    angle: Floats  # degrees; 0 except at a skew roller

    def __len__(self) -> int:
        return len(self.name)

    @cached_property
    def index(self) -> dict[str, int]:
        return dict(zip(self.name, range(len(self)), strict=True))

    @cached_property
    def held(self) -> Flags:
        """(nodes, 3): the freedoms a support holds, in the node's own axes."""
        return HELD_BY_SUPPORT[self.support]

    @cached_property
    def has_reaction(self) -> Flags:
        return np.asarray((self.held | (self.springs > 0)).any(axis=1))

    @cached_property
    def is_skewed(self) -> bool:
        return bool(self.angle.any())

    @cached_property
    def axes(self) -> tuple[Floats, Floats]:
        """Cosine and sine of each node's own x axis, exact at right angles."""
        turn = np.radians(self.angle)
        cos, sin = np.cos(turn), np.sin(turn)
        square = self.angle % 90 == 0
        return np.where(square, cos.round(), cos), np.where(square, sin.round(), sin)


@dataclass(frozen=True, eq=False)
class Members:
    name: Names
    start: Ints
    end: Ints
    length: Floats
    cos: Floats
    sin: Floats
    is_truss: Flags
    E: Floats
    I: Floats  # positive but unused for a truss bar
    A: Floats  # infinite for an axially rigid member
    hinged: Flags  # (members, 2): start, end. Both are true for a truss bar
    alpha: Floats  # NaN where blank
    depth: Floats  # NaN where blank

    def __len__(self) -> int:
        return len(self.name)

    @cached_property
    def index(self) -> dict[str, int]:
        return dict(zip(self.name, range(len(self)), strict=True))

    @cached_property
    def is_rigid(self) -> Flags:
        return np.isinf(self.A)


@dataclass(frozen=True, eq=False)
class Loads:
    """One entry for each row of the loads table, unfactored."""

    type: Ints  # LoadType
    on_node: Flags
    target: Ints  # index of the node or member
    value: Floats
    value2: Floats  # intensity at b; equal to `value` except for a linear load
    a: Floats  # within [0, length], and exactly 0 or length when within SAME_PLACE of it; 0 if unused
    b: Floats  # likewise; equal to `a` except for a distributed load, where b > a
    a_given: Flags
    b_given: Flags
    direction: Ints  # Direction, with the default filled in; DOWN where the type has none
    projected: Flags
    case: Ints  # index into Model.cases, or NO_CASE
    row: Ints  # the row number that the user sees, for messages

    def __len__(self) -> int:
        return len(self.type)


@dataclass(frozen=True, eq=False)
class Model:
    """A plane structure with its loads."""

    nodes: Nodes
    members: Members
    loads: Loads
    cases: tuple[str, ...] = ()
    # Combination, then load case, to factor. A case left blank is absent.
    combinations: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    title: str = ""
    units: Units = Units()
    # Which of E, I and A were blank on every member that needs them, and so taken as 1.
    defaulted: tuple[str, ...] = ()
    title_block: Mapping[str, str] = field(default_factory=dict)
    # Choices for the hand methods stored with the model, by keyword: ("axles", (35.0, 145.0)).
    options: Mapping[str, tuple[float | str, ...]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    @cached_property
    def rigidly_joined(self) -> Flags:
        """The nodes that have a rotation: some member meets them without a hinge."""
        members = self.members
        joined = np.zeros(len(self.nodes), dtype=bool)
        joined[members.start[~members.hinged[:, 0]]] = True
        joined[members.end[~members.hinged[:, 1]]] = True
        return joined

    @cached_property
    def is_truss(self) -> bool:
        return bool(self.members.is_truss.all())

    @cached_property
    def is_beam(self) -> bool:
        """Frame members end to end along one horizontal line, each drawn in either direction."""
        members = self.members
        if members.is_truss.any() or members.sin.any() or len(members) != len(self.nodes) - 1:
            return False
        rank = np.argsort(np.argsort(self.nodes.x))
        start, end = rank[members.start], rank[members.end]
        return bool((abs(start - end) == 1).all()) and len(set(np.minimum(start, end))) == len(members)

    @cached_property
    def has_relative_stiffness(self) -> bool:
        """Displacements are coefficients of 1/EI or 1/EA. A typed E of 1 means what a blank does."""
        return bool(self.defaulted) or bool((self.members.E == 1).all())

    def gives_coefficients(self, case: str | None) -> bool:
        """As `has_relative_stiffness`, for one case: imposed movements alone give real lengths."""
        acting = self.loads.type[self.case_factors(case)[self.loads.case] != 0]
        only_imposed = len(acting) > 0 and bool((acting >= LoadType.SETTLEMENT).all())
        return self.has_relative_stiffness and not only_imposed

    def node_index(self, name: str) -> int:
        return _look_up(name, self.nodes.index, "node")

    def member_index(self, name: str) -> int:
        return _look_up(name, self.members.index, "member")

    def case_name(self, case: str | None) -> str | None:
        """The load case or combination as the model spells it. None stands for all loads."""
        if case is None:
            return None
        names = [*self.combinations, *self.cases]
        if not names:
            raise InputError(
                f"There is no case '{case}': no load names a case. "
                "Leave the case out, or fill in the case column of the loads table."
            )
        unnamed = self.loads.case == NO_CASE
        if unnamed.any():
            raise InputError(
                f"loads, row {self.loads.row[unnamed][0]}: this load names no case while others do, so it "
                f"is unclear whether it belongs to '{case}'. Give every load a case."
            )
        return names[_look_up(case, {name: i for i, name in enumerate(names)}, "load case or combination")]

    def case_factors(self, case: str | None) -> Floats:
        """A factor for each load case and, last, for the loads that name none: index by `loads.case`."""
        name = self.case_name(case)
        if name is None:
            return np.ones(len(self.cases) + 1)
        factors = self.combinations.get(name, {name: 1.0})
        return np.array([*(factors.get(each, 0.0) for each in self.cases), 0.0])


def _look_up(name: str, index: Mapping[str, int], kind: str) -> int:
    """Exact spelling first; another letter case only where that leaves no doubt."""
    text = str(name).strip()
    if text in index:
        return index[text]
    alike = [position for known, position in index.items() if known.casefold() == text.casefold()]
    if len(alike) == 1:
        return alike[0]
    raise InputError(f"There is no {kind} '{text}'. {suggestion(text, index)}")
