"""Influence lines by Müller-Breslau's principle: each is the deck's shape under one unit deformation."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from structxl.analysis import polynomials
from structxl.analysis.influence.chord import chord_nodes
from structxl.analysis.influence.line import ROUND_OFF, InfluenceLine, shifted
from structxl.analysis.loading import Actions
from structxl.analysis.piecewise import Piecewise, Side
from structxl.analysis.structure import Structure
from structxl.errors import InputError, name_list
from structxl.model.model import SAME_PLACE, Floats, Model
from structxl.model.vocabulary import Support


class Cut(NamedTuple):
    """A section, an instant to one `side` of its place."""

    span: int
    into: float  # from the span's left end; exactly 0 or the span's length at a joint
    side: Side


def held_lengthwise(model: Model) -> Model:
    """Vertical loads do not push a structure along level rollers, so one of them may as well be a pin."""
    nodes = model.nodes
    rollers = np.flatnonzero(nodes.support == Support.ROLLER)
    if not len(rollers) or nodes.is_skewed or nodes.held[:, 0].any() or nodes.springs[:, 0].any():
        return model
    support = nodes.support.copy()
    support[rollers[0]] = Support.PIN
    return replace(model, nodes=replace(nodes, support=support))


class Deck:
    """The path of the load. A level frame member carries it directly; elsewhere simple stringers pass it
    to the joints. A "span" here runs from one joint to the next. Raises InputError for a mechanism."""

    def __init__(self, model: Model, chord: Sequence[str] | None = None) -> None:
        self.model = model = held_lengthwise(model)
        self._structure = Structure(model)
        self.nodes = chord_nodes(model, chord)
        self.x = model.nodes.x[self.nodes] - model.nodes.x[self.nodes[0]]
        self.lengths, self.length = np.diff(self.x), float(self.x[-1])
        self.near = SAME_PLACE * self.length

        members = model.members
        joining = {
            frozenset((members.start[k], members.end[k])): k
            for k in np.flatnonzero(~members.is_truss).tolist()
        }
        pairs = zip(self.nodes[:-1], self.nodes[1:], strict=True)
        self.members = np.array([joining.get(frozenset(pair), -1) for pair in pairs])
        self.bends = self.members >= 0
        if (sloping := self.members[self.bends & (members.sin[self.members] != 0)]).size:
            raise InputError(
                f"chord: the frame member {name_list(members.name[k] for k in sloping)} slopes. A load can "
                "travel along level frame members and truss bars only."
            )
        self._flexibility = self.bends / (members.E * members.I)[self.members]
        # Where each span's left and right end come among its member's stretch, start and end.
        self._ends = np.where(members.cos[self.members] > 0, [[1], [2]], [[2], [1]])
        self._starts: dict[int, Floats] = {}

    def cuts(self, section: float, side: Side | None = None) -> list[Cut]:
        """Just right of a place and just left of it, or the `side` asked for. An end has only its inside."""
        if not -self.near <= section <= self.length + self.near:
            raise InputError(
                f"section: {section:.10g} is off the beam. Give a distance from its left end, from 0 to "
                f"{self.length:.10g}."
            )
        joint, last = int(abs(self.x - section).argmin()), len(self.lengths)
        if abs(self.x[joint] - section) <= self.near:
            cuts = [Cut(joint, 0.0, "right")] if joint < last else []
            cuts += [Cut(joint - 1, float(self.lengths[joint - 1]), "left")] if joint else []
        else:
            span = int(np.searchsorted(self.x, section)) - 1
            into = float(section - self.x[span])
            cuts = [Cut(span, into, "right"), Cut(span, into, "left")]
        return [cut for cut in cuts if cut.side == side] or cuts

    def place_of(self, node: int) -> float:
        return float(self.model.nodes.x[node] - self.model.nodes.x[self.nodes[0]])

    @property
    def supports(self) -> list[int]:
        """The nodes that have a vertical reaction, from the left."""
        nodes = self.model.nodes
        bears = nodes.held[:, 1] | (nodes.springs[:, 1] > 0) | (nodes.angle != 0)
        return sorted(np.flatnonzero(bears).tolist(), key=self.place_of)

    def moment(self, cut: Cut) -> InfluenceLine:
        M, V = self.span_starts([cut.span])[0]
        return self._line(M + V * cut.into, self.lengths[cut.span], cut, left=[-cut.into, 1, 0, 0])

    def shear(self, cut: Cut) -> InfluenceLine:
        return self._line(self.span_starts([cut.span])[0, 1], 1.0, cut, left=[-1, 0, 0, 0])

    def reaction(self, node: int) -> InfluenceLine:
        if node not in self.supports:
            names = self.model.nodes.name
            raise InputError(
                f"Nothing holds {names[node]} up, so it has no reaction. The supports are "
                f"{name_list(f'{names[k]} at {self.place_of(k):.10g}' for k in self.supports)}."
            )
        actions = self._no_actions(1)
        actions.ground[0, node, 1] = -1
        return replace(self._line(self._shapes(actions)[0], 1.0), section=self.place_of(node))

    def axial(self, member: int) -> InfluenceLine:
        if self.model.members.is_rigid[member] or member in self.members:
            raise InputError(
                f"member: {self.model.members.name[member]} is axially rigid or carries the load directly. "
                "An influence line of axial force is for a truss bar, or a member off the deck that has an A."
            )
        actions = self._no_actions(1)
        actions.free_deformation[0, member, 0] = 1
        return self._line(self._shapes(actions)[0], 1.0)

    def joint_deflection(self, node: int) -> InfluenceLine:
        actions = self._no_actions(1)
        actions.forces[0, node, 1] = -1
        return replace(self._line(self._shapes(actions)[0], 0.0), section=self.place_of(node))

    def deflection(self, cut: Cut) -> InfluenceLine:
        """By Maxwell's theorem, the shape under a unit load at the section."""
        span, L = cut.span, self.lengths[cut.span]
        a, b, k = cut.into, L - cut.into, self._flexibility[span] / (6 * L)
        actions = self._no_actions(1)
        actions.forces[0, self.nodes[span : span + 2], 1] = -b / L, -a / L
        turns = k * a * b * np.array([L + b, -L - a])
        actions.free_deformation[0, self.members[span], self._ends[:, span]] = turns
        shape = self._shapes(actions)[0]
        beyond = k * L * np.array([-(a**3), 3 * a * a, -3 * a, 1])
        shape[:, span] += [0, turns[0], 0, -k * b] + beyond
        return self._line(shape, k * L**4, cut, left=-beyond)

    def span_starts(self, spans: Sequence[int]) -> Floats:
        """(spans, 2, 4, pieces): the lines of M and V just inside each span's left end."""
        missing = np.array([span for span in spans if span not in self._starts], dtype=np.intp)
        if not self.bends[missing].all():
            raise InputError(
                "effect: truss bars have no moment or shear. Ask for the axial force of a member, a "
                "reaction or a deflection."
            )
        if len(missing):
            actions, case = self._no_actions(2 * len(missing)), np.arange(len(missing))
            members, ends, L = self.members[missing], self._ends[:, missing], self.lengths[missing]
            actions.free_deformation[2 * case, members, ends[0]] = 1
            actions.free_deformation[2 * case + 1, members, ends] = -1 / L
            shapes = self._shapes(actions).reshape(len(missing), 2, 4, -1)
            shapes[case, 1, 0, missing] += 1
            shapes[case, 1, 1, missing] -= 1 / L
            self._starts.update(zip(missing.tolist(), shapes, strict=True))
        return np.array([self._starts[span] for span in spans])

    def _no_actions(self, cases: int) -> Actions:
        at_nodes = (cases, len(self.model.nodes), 3)
        return Actions(np.zeros(at_nodes), np.zeros(at_nodes), np.zeros((cases, len(self.model.members), 3)))

    def _shapes(self, actions: Actions) -> Floats:
        """(cases, 4, spans): the deck's downward movement, from its joints' and its end moments."""
        response, L = self._structure.respond(actions), self.lengths
        sinks = -response.displacements[:, self.nodes, 1]
        left = response.member_forces[:, self.members, self._ends[0]] * self._flexibility
        right = -response.member_forces[:, self.members, self._ends[1]] * self._flexibility
        slope = np.diff(sinks) / L + L * (2 * left + right) / 6
        return np.stack([sinks[:, :-1], slope, -left / 2, (left - right) / (6 * L)], axis=1)

    def _line(
        self, shape: Floats, scale: float, cut: Cut | None = None, left: Floats | Sequence[float] = ()
    ) -> InfluenceLine:
        """`left` is what the section's span adds for a load on the left of the cut."""
        breaks = self.x
        if cut is not None:
            span, into = cut.span, cut.into
            before, after = shape[:, span] + left, shifted(shape[:, span], into)
            parts = [before] * (into > 0) + [after] * bool(into < self.lengths[span])
            shape = np.column_stack([shape[:, :span], *parts, shape[:, span + 1 :]])
            if len(parts) == 2:
                breaks = np.insert(breaks, span + 1, breaks[span] + into)
        widths = np.diff(breaks)
        terms = abs(shape) * widths ** np.arange(4)[:, None]
        shape = np.where(terms <= ROUND_OFF * max(scale, terms.max()) / 10, 0.0, shape)
        standing = np.append(shape[0], polynomials.evaluate(shape[:, -1], widths[-1]))
        if cut is None:
            return InfluenceLine(Piecewise(breaks, shape), standing)
        under = span + (into > 0)
        standing[under] = shifted(before, into)[0] if cut.side == "right" else after[0]
        standing[abs(standing) <= ROUND_OFF * scale / 10] = 0
        return InfluenceLine(Piecewise(breaks, shape), standing, float(breaks[under]), cut.side)
