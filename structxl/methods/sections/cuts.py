"""The ways to cut a truss in two through a given bar."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from structxl.methods.live import LiveModel, Member, Node

Bars: TypeAlias = frozenset[Member]
# A cut through more seldom leaves an equation with few unknowns.
MOST_BARS_CUT = 5


class Cut(NamedTuple):
    bars: Bars
    sides: tuple[frozenset[Node], frozenset[Node]]

    @property
    def is_round_a_joint(self) -> bool:
        return min(map(len, self.sides)) == 1


class Cutter:
    def __init__(self, live: LiveModel) -> None:
        self._neighbours = {
            node: [(bar, bar.ends[1 - side]) for bar, side in ends] for node, ends in live.ends_at.items()
        }

    def cuts_through(self, bar: Member) -> Iterator[Cut]:
        """Each set of few bars, this among them, that parts its ends and holds none to spare."""
        for bars in self._separators(bar, frozenset([bar]), frozenset()):
            near, far = (frozenset(self._reach(end, bars)) for end in bar.ends)
            if all(not side.isdisjoint(each.ends) for each in bars for side in (near, far)):
                yield Cut(bars, (near, far))

    def _separators(self, bar: Member, cut: Bars, spared: Bars) -> Iterator[Bars]:
        """Any path left between the bar's ends must be cut too: try each of its bars, sparing those tried."""
        came_by = self._reach(bar.start, cut, until=bar.end)
        if bar.end not in came_by:
            yield cut
        elif len(cut) < MOST_BARS_CUT:
            node = bar.end
            while link := came_by[node]:
                each, node = link
                if each not in spared:
                    yield from self._separators(bar, cut | {each}, spared)
                    spared |= {each}

    def _reach(
        self, first: Node, cut: Bars, until: Node | None = None
    ) -> dict[Node, tuple[Member, Node] | None]:
        """The joints reached without crossing the cut, each with the last step of a shortest path to it."""
        came_by: dict[Node, tuple[Member, Node] | None] = {first: None}
        queue = deque([first])
        while queue and until not in came_by:
            node = queue.popleft()
            for bar, other in self._neighbours[node]:
                if other not in came_by and bar not in cut:
                    came_by[other] = bar, node
                    queue.append(other)
        return came_by
