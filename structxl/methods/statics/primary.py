"""Every force in a determinate structure, or in one made so by releases."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from structxl.errors import InputError, name_list
from structxl.methods.live import LiveModel, Loading, Member, Node, Vector
from structxl.methods.span_loads import PointLoad
from structxl.methods.statics.bodies import Assembly
from structxl.methods.statics.ledger import Ledger
from structxl.methods.statics.order import Order, needed_for
from structxl.methods.statics.rank import Rank
from structxl.methods.statics.unknowns import Unknown
from structxl.methods.statics.writing import write_loads, write_stage, write_stages
from structxl.methods.tables import filled_table
from structxl.model.model import SAME_PLACE
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, choose, inputs_of, is_zero, total, value_of
from structxl.working.quantities import FORCE, MOMENT


class Statics(Rank):
    """A stable structure's unknowns and degree of indeterminacy, and its primary structures."""

    def __init__(self, live: LiveModel) -> None:
        super().__init__(live.model)
        self.live = live
        self.assembly = Assembly(live)

    @cached_property
    def lengthwise_reactions(self) -> list[Unknown]:
        """Those of a beam on level supports; none for any other structure."""
        is_level = self.model.is_beam and not self.model.nodes.is_skewed
        return [each for each in self.reactions if is_level and each.key == "Rx"]

    @cached_property
    def idle_reactions(self) -> list[Unknown]:
        """A beam's second and later restraints along its length, if nothing acts that way."""
        return [] if self.live.is_pushed_lengthwise else self.lengthwise_reactions[1:]

    def name_of(self, unknown: Unknown) -> str:
        """'Ry at B', 'M BA' or 'N AC'."""
        return self.assembly.name_of(unknown)

    def spring_of(self, reaction: Unknown) -> Num:
        """The stiffness behind a reaction; a plain 0 for a rigid support."""
        springs = dict(zip(("Rx", "Ry", "M"), self.live.nodes[reaction.place].springs, strict=True))
        return springs.get(reaction.key, 0.0)

    def primary(self, releases: Sequence[Unknown] = ()) -> "Primary":
        """Raises InputError unless what is left is stable and determinate."""
        if fault := self.fault_in(releases):
            released = name_list(map(self.name_of, releases)) or "nothing"
            raise InputError(f"The structure cannot be solved by statics with {released} released: {fault}.")
        return Primary(self.assembly, releases)


class Primary:
    def __init__(self, assembly: Assembly, releases: Sequence[Unknown]) -> None:
        self._assembly = assembly
        self._releases = tuple(releases)
        self.stages = Order(assembly, set(releases)).complete()

    def solve(
        self,
        loading: Loading,
        released: Mapping[Unknown, Num] | None = None,
        *,
        step: Step | None = None,
        symbols: str = "NVM",
    ) -> "Forces":
        """Released forces are 0 unless given. With a `step`, the working is written into it.

        `symbols` head the table of axial forces, shears and moments.
        """
        assembly = self._assembly
        for node, (_, _, couple) in loading.joint_forces.items():
            if not is_zero(couple) and not any(each.line.is_couple for each in assembly.actions_on[node]):
                raise InputError(f"Joint {node.name} is a pin, so nothing there can resist a couple.")
        ledger = Ledger(assembly, loading, {**dict.fromkeys(self._releases, 0.0), **(released or {})})
        if step is None:
            ledger.drop_formulas_if_fixed()
        else:
            write_loads(step, ledger)
            write_stages(step, ledger, needed_for(self.stages, assembly.reactions))
        for stage in self.stages:
            if stage.unknowns[0] in ledger.values:
                continue
            if step and stage.unknowns[1:]:
                write_stage(step, ledger, stage)
            else:
                ledger.work(stage)
        forces = Forces(assembly, loading, ledger.values)
        if step:
            _write_members(step, assembly.live, forces, symbols)
        return forces


class Forces:
    def __init__(self, assembly: Assembly, loading: Loading, values: Mapping[Unknown, Num]) -> None:
        self._assembly, self._loading, self._values = assembly, loading, values

    def __getitem__(self, unknown: Unknown) -> Num:
        return self._values[unknown]

    @cached_property
    def reactions(self) -> dict[Node, Vector]:
        assembly = self._assembly
        return assembly.reaction_vectors({each: self[each] for each in assembly.reactions})

    def start(self, member: Member) -> tuple[Num, Num, Num]:
        """N, V and M that the joint applies, as `segments` takes them."""
        N, V, M = (self._values.get(Unknown(member.index, f"{symbol}_start"), 0.0) for symbol in "NVM")
        return N, V, M

    def end(self, member: Member) -> tuple[Num, Num, Num]:
        """N and V past every load on the member, and the clockwise end moment."""
        if member.is_truss:
            along = total(load.resultant * load.along for load in self._loading.on(member))
            return self.start(member)[0] - along, 0.0, 0.0
        N, V, M = (self._values.get(Unknown(member.index, f"{symbol}_end"), 0.0) for symbol in "NVM")
        return N, V, M

    def end_forces(self, member: Member) -> dict[str, Num]:
        """As in `Results.to_dict`: N and V just inside each end, past any load that stands on it."""
        (Na, Va, Ma), (Nb, Vb, Mb) = self.start(member), self.end(member)
        for load in self._loading.on(member):
            if isinstance(load, PointLoad):
                on_start = choose(load.a <= SAME_PLACE * member.L, load.P, 0.0)
                on_end = choose(load.a >= (1 - SAME_PLACE) * member.L, load.P, 0.0)
                Na, Va = Na - on_start * load.along, Va - on_start * load.across
                Nb, Vb = Nb + on_end * load.along, Vb + on_end * load.across
        return {"M_start": Ma, "M_end": Mb, "N_start": Na, "N_end": Nb, "V_start": Va, "V_end": Vb}


def _is_always_zero(force: Num) -> bool:
    return not value_of(force) and next(inputs_of(force), None) is None


def _write_members(step: Step, live: LiveModel, forces: Forces, symbols: str) -> None:
    step.note(
        "The bar forces follow from the equilibrium of each joint in turn. Tension is positive."
        if live.is_truss
        else "The forces that the joints apply to the members follow from the equilibrium of each joint and "
        "member in turn. Tension is positive, and end moments are clockwise."
    )
    if frames := [member for member in live.members if not member.is_truss]:
        kinds = list(zip(symbols, (FORCE, FORCE, MOMENT), strict=True))
        columns = [(f"{symbol} at {side}", unit) for side in ("start", "end") for symbol, unit in kinds]
        rows: list[list[Cell]] = [[m.name, *forces.start(m), *forces.end(m)] for m in frames]
        if all(_is_always_zero(end[0]) for m in frames for end in (forces.start(m), forces.end(m))):
            for row in rows:
                row[1] = row[4] = None
        filled_table(step, ["Member", *columns], rows, "Member end forces")
    if bars := [member for member in live.members if member.is_truss]:
        table = step.table("Bar", (symbols[0], FORCE), caption="Bar forces")
        for bar in bars:
            table.add(bar.name, forces.start(bar)[0])
