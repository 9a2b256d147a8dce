"""A model as live numbers: what every hand method starts from.

Load values and places, factors, E, I, A, springs, alpha and depth are followed by the formulas, and so are
a beam's x coordinates. A frame's or truss's geometry is fixed, since it decides the shape of the working.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from structxl.analysis.results import Results
from structxl.analysis.solve import analyse
from structxl.methods.span_loads import Couple, DistributedLoad, PointLoad, SpanLoad
from structxl.model.model import SAME_PLACE, Flags, Model
from structxl.model.vocabulary import GLOBAL_COMPONENTS, Direction, LoadType, Support
from structxl.working.draft import Draft
from structxl.working.expressions import Address, Num, is_zero, sqrt, value_of
from structxl.working.quantities import UnitLabels

Vector = tuple[Num, Num, Num]  # x, y, clockwise
NOTHING: Vector = (0.0, 0.0, 0.0)


@dataclass(frozen=True, eq=False)
class Node:
    index: int
    name: str
    x: Num
    y: Num
    support: Support
    held: tuple[bool, ...]  # along its own x and y, and rotation
    axis: tuple[float, float]  # cosine and sine of its own x, which turns at a skew roller
    springs: Vector  # global axes; a plain 0 where there is none


@dataclass(frozen=True, eq=False)
class Member:
    index: int
    name: str
    start: Node
    end: Node
    L: Num
    cos: Num
    sin: Num
    E: Num
    I: Num
    A: Num | None  # None when axially rigid
    is_truss: bool
    hinged: tuple[bool, ...]  # start, end
    end_names: tuple[str, str]  # ("AB", "BA"), unique in the model
    alpha: Num | None
    depth: Num | None

    @property
    def ends(self) -> tuple[Node, Node]:
        return self.start, self.end

    @cached_property
    def EI(self) -> Num:
        return self.E * self.I

    @cached_property
    def EA(self) -> Num | None:
        return None if self.A is None else self.E * self.A


@dataclass(eq=False)
class Loading:
    """One set of actions, factored: the real ones, or a unit load. Absent keys mean none."""

    joint_forces: dict[Node, Vector] = field(default_factory=dict)
    span_loads: dict[Member, list[SpanLoad]] = field(default_factory=dict)
    settlements: dict[Node, Vector] = field(default_factory=dict)  # of the ground, in global axes
    temperature: dict[Member, Num] = field(default_factory=dict)
    gradient: dict[Member, Num] = field(default_factory=dict)
    misfit: dict[Member, Num] = field(default_factory=dict)

    def on(self, member: Member) -> Sequence[SpanLoad]:
        return self.span_loads.get(member, ())

    def bending(self, member: Member) -> list[SpanLoad]:
        """The member's loads, less those that act only along it."""
        return [load for load in self.on(member) if isinstance(load, Couple) or not is_zero(load.across)]

    def free_stretch(self, member: Member) -> Num:
        """αΔTL plus misfit."""
        thermal = 0.0 if member.alpha is None else member.alpha * self.temperature.get(member, 0.0) * member.L
        return thermal + self.misfit.get(member, 0.0)

    def free_curvature(self, member: Member) -> Num:
        """αΔT/depth, positive in the sense of a positive M."""
        if member.alpha is None or member.depth is None:
            return 0.0
        return member.alpha * self.gradient.get(member, 0.0) / member.depth


class LiveModel:
    """Raises InputError, as `solve` does, for a model that cannot be solved.

    `bars` marks the members to be worked as truss bars, if these are more than the model types so.
    """

    def __init__(self, model: Model, case: str | None, title: str, bars: Flags | None = None) -> None:
        self.model = model
        self._bars = model.members.is_truss if bars is None else bars
        self.is_truss = bool(self._bars.all())
        # Only for choosing a subject and for the final comparison; never for a method's arithmetic.
        self.exact: Results = analyse(model, case)
        self.draft = Draft(title, UnitLabels.for_case(model, case), self.exact.case)
        self.draft.warn(self.exact.warnings)
        self.nodes = [self._node(index) for index in range(len(model.nodes))]
        end_names = _end_names(model)
        self.members = [self._member(index, names) for index, names in enumerate(end_names)]
        self.loading = Loading()
        factors = self._case_factors()
        for index in range(len(model.loads)):
            self._add_load(index, factors)

    @cached_property
    def ends_at(self) -> Mapping[Node, list[tuple[Member, int]]]:
        """The members that meet at each node, with 0 for a start and 1 for an end."""
        found: dict[Node, list[tuple[Member, int]]] = {node: [] for node in self.nodes}
        for member in self.members:
            for side, node in enumerate(member.ends):
                found[node].append((member, side))
        return found

    @cached_property
    def is_pushed_lengthwise(self) -> bool:
        """For a beam: whether any load or imposed movement acts along it."""
        loading = self.loading
        pushes = [
            *(x for x, _, _ in (*loading.joint_forces.values(), *loading.settlements.values())),
            *(load.along for loads in loading.span_loads.values() for load in loads),
            *map(loading.free_stretch, self.members),
        ]
        return not all(map(is_zero, pushes))

    def node(self, name: str) -> Node:
        return self.nodes[self.model.node_index(name)]

    def member(self, name: str) -> Member:
        return self.members[self.model.member_index(name)]

    def _positive(self, table: str, row: int, column: str, value: float) -> Num:
        cell = self.draft.input(Address(table, row, column), value)
        self.draft.holds(cell > 0)
        return cell

    def _node(self, index: int) -> Node:
        nodes, is_beam = self.model.nodes, self.model.is_beam
        x = self.draft.input(Address("nodes", index, "x"), nodes.x[index], followed=is_beam)
        # A beam's level is immaterial, and leaving it out keeps lever arms short.
        y = 0.0 if is_beam else self.draft.input(Address("nodes", index, "y"), nodes.y[index], followed=False)
        kx, ky, kr = (
            self._positive("nodes", index, column, k) if k else 0.0
            for column, k in zip(("kx", "ky", "kr"), nodes.springs[index], strict=True)
        )
        axis = float(nodes.axes[0][index]), float(nodes.axes[1][index])
        held = tuple(nodes.held[index].tolist())
        return Node(index, nodes.name[index], x, y, Support(nodes.support[index]), held, axis, (kx, ky, kr))

    def _member(self, index: int, end_names: tuple[str, str]) -> Member:
        members = self.model.members
        start, end = self.nodes[members.start[index]], self.nodes[members.end[index]]
        cos: Num = float(members.cos[index])
        sin: Num = float(members.sin[index])
        if not members.sin[index]:
            L = end.x - start.x if members.cos[index] > 0 else start.x - end.x
        elif not members.cos[index]:
            L = end.y - start.y if members.sin[index] > 0 else start.y - end.y
        else:
            L = sqrt((end.x - start.x) ** 2 + (end.y - start.y) ** 2)
            cos, sin = (end.x - start.x) / L, (end.y - start.y) / L
        if self.model.is_beam:
            self.draft.holds(L > 0)

        def positive(column: str) -> Num:
            return self._positive("members", index, column, getattr(members, column)[index])

        alpha = members.alpha[index]
        return Member(
            index,
            members.name[index],
            start,
            end,
            L,
            cos,
            sin,
            E=positive("E"),
            I=1.0 if members.is_truss[index] else positive("I"),
            A=None if members.is_rigid[index] else positive("A"),
            is_truss=bool(self._bars[index]),
            hinged=tuple(members.hinged[index].tolist()),
            end_names=end_names,
            alpha=self.draft.input(Address("members", index, "alpha"), alpha) if alpha == alpha else None,
            depth=positive("depth") if members.depth[index] > 0 else None,
        )

    def _case_factors(self) -> dict[int, Num]:
        """By case number, for the cases that act."""
        model, case = self.model, self.exact.case
        cells = {
            combination: {
                model.cases.index(name): self.draft.input(Address("combinations", combination, name), factor)
                for name, factor in factors.items()
            }
            for combination, factors in model.combinations.items()
        }
        if case is None:
            return dict.fromkeys(range(-1, len(model.cases)), 1.0)
        return dict(cells[case]) if case in cells else {model.cases.index(case): 1.0}

    def _add_load(self, index: int, factors: Mapping[int, Num]) -> None:
        loads, loading = self.model.loads, self.loading
        kind, direction = LoadType(loads.type[index]), Direction(loads.direction[index])

        def cell(column: str) -> Num:
            return self.draft.input(Address("loads", index, column), getattr(loads, column)[index])

        factor = factors.get(loads.case[index], 0.0)
        value = factor * cell("value")
        value2 = factor * cell("value2") if kind == LoadType.LINEAR else value
        acts = loads.case[index] in factors
        if loads.on_node[index]:
            if acts:
                node = self.nodes[loads.target[index]]
                vectors = loading.settlements if kind == LoadType.SETTLEMENT else loading.joint_forces
                (x, y, turn), (dx, dy, dturn) = (
                    vectors.get(node, NOTHING),
                    GLOBAL_COMPONENTS[direction].tolist(),
                )
                vectors[node] = (x + dx * value, y + dy * value, turn + dturn * value)
            return
        member = self.members[loads.target[index]]
        if kind >= LoadType.TEMPERATURE:
            if acts:
                amounts: dict[Member, Num] = getattr(loading, kind.word)
                amounts[member] = amounts.get(member, 0.0) + value
            return

        a = cell("a") if loads.a_given[index] else 0.0
        b = cell("b") if loads.b_given[index] else member.L
        is_spread = kind in (LoadType.UDL, LoadType.LINEAR)
        for stays_on_member in (a >= 0, (b if is_spread else a) <= member.L * (1 + 2 * SAME_PLACE)):
            self.draft.holds(stays_on_member)
        if is_spread:
            self.draft.holds(b > a)
        if not acts:
            return
        case = f" ({self.model.cases[loads.case[index]]})" if loads.case[index] >= 0 else ""
        label = f"{'UDL' if kind == LoadType.UDL else kind.word} {direction.word}{case}"
        across, along = shares(member, direction, bool(loads.projected[index]))
        load: SpanLoad
        if is_spread:
            covers = not (loads.a_given[index] or loads.b_given[index])
            load = DistributedLoad(label, value, value2, a, b, covers, across, along)
        elif kind == LoadType.POINT:
            load = PointLoad(label, value, a, across, along)
        else:
            load = Couple(label, value if direction == Direction.CW else -value, a)
        loading.span_loads.setdefault(member, []).append(load)


def shares(member: Member, direction: Direction, projected: bool = False) -> tuple[Num, Num]:
    """How much of a load acts across the member, and how much along it."""
    x, y, _ = GLOBAL_COMPONENTS[direction].tolist()
    across = x * member.sin - y * member.cos + float(direction == Direction.NORMAL)
    along = x * member.cos + y * member.sin + float(direction == Direction.AXIAL)
    share = (across if value_of(across) > 0 else -across) if projected else 1.0
    return 0.0 if member.is_truss else across * share, along * share


def _end_names(model: Model) -> list[tuple[str, str]]:
    """AB and BA as by hand, N1-N2 for longer names, and the member's name too where two share their nodes."""
    names, members = model.nodes.name, model.members
    joiner = "" if all(len(name) == 1 and name.isalpha() for name in names) else "-"
    pairs = [(names[start], names[end]) for start, end in zip(members.start, members.end, strict=True)]
    labels = [(f"{near}{joiner}{far}", f"{far}{joiner}{near}") for near, far in pairs]
    if len({label for pair in labels for label in pair}) == 2 * len(labels):
        return labels
    return [
        (f"{one} ({name})", f"{other} ({name})")
        for (one, other), name in zip(labels, members.name, strict=True)
    ]
