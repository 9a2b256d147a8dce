"""What each loaded member would pass to its joints if it were simply supported."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from structxl.methods.kinematics.frame import Frame, Pair, Push, across, along
from structxl.methods.live import Member
from structxl.methods.tables import unless_zero
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, is_zero, total
from structxl.working.quantities import FORCE, LENGTH, MOMENT

Resultant = tuple[str, Num, Num]  # a load's label, its size and its moment about the member's start


class SimpleSpans:
    def __init__(self, frame: Frame) -> None:
        loaded = sorted(frame.loading.span_loads.items(), key=lambda pair: pair[0].index)
        self._across = _LeverRule(
            {
                member: [
                    (load.label, load.resultant * load.across, load.moment_about_start) for load in loads
                ]
                for member, loads in loaded
                if not member.is_truss
            }
        )
        self._along = _LeverRule(
            {
                member: [
                    (load.label, load.resultant * load.along, load.first_moment * load.along)
                    for load in loads
                ]
                for member, loads in loaded
            }
        )
        # At the start and at the end of each member: S across it, and H along it.
        self.shears, self.thrusts = self._across.shares, self._along.shares

    def shear_pushes(self, members: Iterable[Member]) -> Iterator[Push]:
        for member in filter(self.shears.__contains__, members):
            for node, share in zip(member.ends, self.shears[member], strict=True):
                yield node, share, across(member)

    def thrust_pushes(self, members: Iterable[Member]) -> Iterator[Push]:
        for member in filter(self.thrusts.__contains__, members):
            for node, share in zip(member.ends, self.thrusts[member], strict=True):
                yield node, share, along(member)

    def write(self, step: Step) -> None:
        if self.shears:
            step.note(
                "S is what a member's loads would put on each end if it were simply supported. W is a load's "
                "resultant towards the member's right-hand face (downwards, for a beam drawn left to right), "
                "and m is its clockwise moment about the start."
            )
            step.formula("S end = Σm/L,   S start = ΣW − S end")
            self._across.write(step, "W", "m", "S")
        if self.thrusts:
            step.note("H is a load's resultant along a member, from start to end, at x from the start.")
            step.formula("H end = ΣHx/L,   H start = ΣH − H end")
            self._along.write(step, "H", "Hx", "H")


class _LeverRule:
    def __init__(self, resultants: Mapping[Member, Sequence[Resultant]]) -> None:
        self.shares: dict[Member, Pair] = {}
        self._rows: list[list[Cell]] = []
        for member, listed in resultants.items():
            acting = [(label, size, m) for label, size, m in listed if not (is_zero(size) and is_zero(m))]
            if not acting:
                continue
            W, moment = total(size for _, size, _ in acting), total(m for _, _, m in acting)
            at_end = moment / member.L
            self.shares[member] = W - at_end, at_end
            if acting[1:]:
                acting.append(("all its loads", W, moment))
            self._rows += [[member.name, label, unless_zero(size), m] for label, size, m in acting]
            self._rows[-1] += [member.L, *self.shares[member]]

    def write(self, step: Step, size: str, moment: str, share: str) -> None:
        ends = ((f"{share} {end}", FORCE) for end in ("start", "end"))
        table = step.table("Member", "Load", (size, FORCE), (moment, MOMENT), ("L", LENGTH), *ends)
        for row in self._rows:
            table.add(*row)
