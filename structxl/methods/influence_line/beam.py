"""A beam's influence line by Müller-Breslau's principle, with the three-moment equation."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from structxl.analysis.influence.deck import Deck
from structxl.errors import NotApplicable
from structxl.methods.influence_line.equations import solve_equations
from structxl.methods.influence_line.line import SECTION, Break, Piece
from structxl.methods.influence_line.subject import Subject
from structxl.methods.live import LiveModel, Node
from structxl.methods.polynomial import Polynomial
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero, size, total, value_of
from structxl.working.quantities import LENGTH

# The ordinate at a joint is keyed by its number, and a moment by the (span, end) pairs that carry it.
End = tuple[int, int]
Values = Mapping[int | tuple[End, ...], Num]

_RELEASES = {
    "moment": "put a hinge at the section and kink it through a unit angle",
    "shear": "cut the beam at the section and slide the faces a unit distance past each other",
    "reaction": "move the support down by a unit distance",
    "deflection": "put a unit load at the section (by Maxwell's theorem)",
}
_ON_SIMPLE_SPAN = {
    "moment": "η₀ = s·b/L left of the section and a(L − s)/L right of it; θ₁ = b/L, θ₂ = −a/L",
    "shear": "η₀ = −s/L left of the section and 1 − s/L right of it; θ₁ = θ₂ = −1/L",
    "deflection": "η₀ = s·b(L² − b² − s²)/6EIL left of the section; "
    "θ₁ = ab(L + b)/6EIL, θ₂ = −ab(L + a)/6EIL",
}


class _Release(NamedTuple):
    """What the unit deformation does to its own span, were that simply supported."""

    span: int = -1
    a: Num = 0.0
    left: Polynomial = Polynomial()  # the line left of the section
    step: Polynomial = Polynomial()  # what it gains to the right, in the distance from the section
    slopes: tuple[Num, Num] = (0.0, 0.0)
    joint_loads: Mapping[int, Num] = {}  # over EI₀


class Beam:
    """A span here runs from one joint to the next. Ordinates η and movements are downwards."""

    def __init__(self, live: LiveModel, deck: Deck) -> None:
        self._draft, self._near = live.draft, deck.near
        self._joints = joints = [live.nodes[node] for node in deck.nodes]
        members = [live.members[member] for member in deck.members]
        self.x = [joint.x - joints[0].x for joint in joints]
        self._L = [member.L for member in members]
        self._EI = members[0].EI
        self._r = [member.EI / self._EI for member in members]
        hinged = [each.hinged if value_of(each.cos) > 0 else each.hinged[::-1] for each in members]
        self._moments: dict[tuple[End, ...], int] = {}  # to the joint at which each acts
        for k, joint in enumerate(joints):
            ends = [
                (n, end) for n, end in ((k - 1, 1), (k, 0)) if 0 <= n < len(members) and not hinged[n][end]
            ]
            if joint.held[2] or not is_zero(joint.springs[2]):
                self._moments |= {(end,): k for end in ends}
            elif len(ends) == 2:
                self._moments[tuple(ends)] = k
        self._carried = {end: key for key in self._moments for end in key}
        self._movable = [k for k, joint in enumerate(joints) if not (joint.held[1] and joint.axis[0])]
        self._free = [k for k in self._movable if is_zero(joints[k].springs[1])]
        self._is_determinate = len(self._moments) == len(self._free)
        self._refuse_sliding(live)

    @property
    def is_simple_span(self) -> bool:
        inner = list(range(1, len(self._L)))
        return self._free == inner and list(self._moments.values()) == inner

    def pieces(self, step: Step, subject: Subject, section: Num) -> list[Piece]:
        bends = not self._is_determinate or subject.effect == "deflection"
        step.note(
            f"By Müller-Breslau's principle the line is the shape that the beam takes if we "
            f"{_RELEASES[subject.effect]}. Ordinates η are for a downward unit load."
            + " The beam is statically determinate, so it moves in straight lines."
            * (not bends)
        )
        self._show_spans(step, bends)
        release = self._release(step, subject, section)
        moved = {k: 1.0 for k, joint in enumerate(self._joints) if joint.index == subject.node}
        values = self._solve(step, release, moved, bends)
        ordinates = [values.get(k, moved.get(k, 0.0)) for k in range(len(self._joints))]
        breaks = [
            Break(joint.name, self.x[k], k in (0, len(self._L)) and not is_zero(ordinates[k]))
            for k, joint in enumerate(self._joints)
        ]
        cut = self._mark_section(breaks, release, subject, section)
        step.formula(
            "In a span, η = η₁ + (η₂ − η₁)s/L"
            + " + s(L − s)[m₁(2L − s) + m₂(L + s)]/6rL" * (bends and bool(self._moments))
            + "; in the section's span, add η₀" * (cut is not None)
        )
        pieces = []
        for span, (start, end) in enumerate(zip(breaks, breaks[1:], strict=False)):
            shape = self._shape(span, ordinates[span : span + 2], values)
            if cut is None or span != release.span:
                pieces.append(Piece(start, end, shape))
            else:
                left = shape + release.left
                pieces += [
                    Piece(start, cut, left),
                    Piece(cut, end, _seen_from(left, release.a) + release.step),
                ]
        return pieces

    def _refuse_sliding(self, live: LiveModel) -> None:
        """A sloping roller is a plain support only if the beam cannot move along its length."""
        nodes = live.model.nodes
        if (nodes.angle % 90 != 0).any() and not (
            nodes.held[:, 0].any() and live.model.members.is_rigid.all()
        ):
            raise NotApplicable(
                "The beam can slide up its sloping roller, which the three-moment equation leaves out. Leave "
                "A blank, or use force-method for a load in one place."
            )

    def _show_spans(self, step: Step, bends: bool) -> None:
        varies = bends and len(self._L) > 1
        table = step.table("Span", ("From x", LENGTH), ("L", LENGTH), *["r = EI/EI₀"] * varies)
        for k, L in enumerate(self._L):
            name = f"{self._joints[k].name} to {self._joints[k + 1].name}"
            table.add(name, self.x[k], L, *[self._r[k]] * varies)

    def _release(self, step: Step, subject: Subject, section: Num) -> _Release:
        if subject.cut is None:
            return _Release()
        span, into, _ = subject.cut
        L, near = self._L[span], self._near
        step.line("The section is at x", section, LENGTH)
        if 0 < into < value_of(L) - near / 2:
            a = section - self.x[span]
            self._draft.holds(size(a - L / 2) < L / 2 - near)
        else:
            a = L if into else 0.0
            self._draft.holds(size(section - self.x[span + (into > 0)]) <= near)
        b = L - a
        step.line(f"a, from {self._joints[span].name}", a, LENGTH)
        step.line(f"b, to {self._joints[span + 1].name}", b, LENGTH)
        step.formula(f"For a simple span, {_ON_SIMPLE_SPAN[subject.effect]}")
        if subject.effect == "moment":
            return _Release(span, a, Polynomial((0.0, b / L)), Polynomial((0.0, -1.0)), (b / L, -a / L))
        if subject.effect == "shear":
            return _Release(span, a, Polynomial((0.0, -1 / L)), Polynomial((1.0,)), (-1 / L, -1 / L))
        k = 1 / (6 * self._EI * self._r[span])
        slopes = k * a * b * (L + b) / L, -k * a * b * (L + a) / L
        left, gain = Polynomial((0.0, slopes[0], 0.0, -k * (b / L))), Polynomial((0.0, 0.0, 0.0, k))
        return _Release(span, a, left, gain, slopes, {span: b / L / self._EI, span + 1: a / L / self._EI})

    def _mark_section(self, breaks: list[Break], release: _Release, subject: Subject, x: Num) -> Break | None:
        if subject.cut is None:
            return None
        jumps = subject.effect == "shear"
        if not is_zero(release.a) and release.a is not self._L[release.span]:
            return Break(SECTION, x, jumps)
        k = release.span + (not is_zero(release.a))
        breaks[k] = breaks[k]._replace(jumps=breaks[k].jumps or jumps)
        return breaks[k]

    def _solve(self, step: Step, release: _Release, moved: Mapping[int, Num], bends: bool) -> Values:
        names = [joint.name for joint in self._joints]
        sinking = self._movable if bends else self._free
        unknowns: dict[int | tuple[End, ...], tuple[str, str]] = {}
        equations = [f"slope {self._where(key)}" for key in self._moments]
        if bends:
            unknowns = {key: (f"m {self._where(key)}", "") for key in self._moments}
            equations += [f"forces at {names[k]}" for k in sinking]
        unknowns |= {k: (f"η at {names[k]}", "") for k in sinking}
        if unknowns:
            self._explain(step, bends, bool(sinking), release.span >= 0)

        def misfits(values: Values, imposed: bool) -> list[Num]:
            ground, acting = (moved, release) if imposed else ({}, _Release())
            known: Values = {**{k: y for k, y in ground.items() if k not in sinking}, **values}
            gaps = [self._slope_gap(key, known, acting) for key in self._moments]
            return gaps + [self._force_gap(k, known, acting, ground) for k in sinking if bends]

        return solve_equations(step, equations, unknowns, misfits)

    def _explain(self, step: Step, bends: bool, sinks: bool, has_section: bool) -> None:
        bending = (" + L(2m₁ + m₂)/6r", " − L(m₁ + 2m₂)/6r") if bends else ("", "")
        step.note(
            "At a rigid joint the two spans have the same slope, and at a fixed support the slope is zero."
            + " Here m is the sagging moment over EI₀, the first span's EI." * bends
            + " Where no rigid support holds a joint, the shears (m₂ − m₁)/L balance." * (bends and sinks)
            + " A spring adds its own movement or force."
            * (bends and any(not is_zero(k) for joint in self._joints for k in joint.springs[1:]))
        )
        step.formula(
            f"Slope at a span's left end = (η₂ − η₁)/L{bending[0]}; "
            f"at its right end = (η₂ − η₁)/L{bending[1]}"
            + "; in the section's span, add θ₁ and θ₂"
            * has_section
        )

    def _where(self, key: tuple[End, ...]) -> str:
        k = self._moments[key]
        is_shared = list(self._moments.values()).count(k) > 1
        return f"{('right of', 'left of')[key[0][1]] if is_shared else 'at'} {self._joints[k].name}"

    def _end_moments(self, span: int, values: Values) -> Sequence[Num]:
        return [values.get(self._carried.get((span, end), ()), 0.0) for end in (0, 1)]

    def _slope_gap(self, key: tuple[End, ...], values: Values, release: _Release) -> Num:
        k = self._moments[key]
        turn = self._spring_turn(k, self._joints[k], values)
        gaps = []
        for span, end in key:
            L, m, sign = self._L[span], self._end_moments(span, values), 1 - 2 * end
            chord = (values.get(span + 1, 0.0) - values.get(span, 0.0)) / L
            imposed = release.slopes[end] if span == release.span else 0.0
            gaps.append(L * (2 * m[end] + m[1 - end]) / (6 * self._r[span]) + sign * (chord + imposed - turn))
        return total(gaps)

    def _spring_turn(self, k: int, joint: Node, values: Values) -> Num:
        if is_zero(joint.springs[2]):
            return 0.0
        unbalanced = self._end_moments(k - 1, values)[1] - self._end_moments(k, values)[0]
        return unbalanced * self._EI / joint.springs[2]

    def _force_gap(self, k: int, values: Values, release: _Release, ground: Mapping[int, Num]) -> Num:
        shears = []
        for span, sign in ((k - 1, -1), (k, 1)):
            if 0 <= span < len(self._L):
                left, right = self._end_moments(span, values)
                shears.append(sign * (right - left) / self._L[span])
        spring = self._joints[k].springs[1] * (ground.get(k, 0.0) - values.get(k, 0.0)) / self._EI
        return total([*shears, spring, release.joint_loads.get(k, 0.0)])

    def _shape(self, span: int, ordinates: Sequence[Num], values: Values) -> Polynomial:
        (left, right), L, r = self._end_moments(span, values), self._L[span], self._r[span]
        slope = (ordinates[1] - ordinates[0]) / L + L * (2 * left + right) / (6 * r)
        return Polynomial((ordinates[0], slope, -left / (2 * r), (left - right) / (6 * r * L)))


def _seen_from(shape: Polynomial, origin: Num) -> Polynomial:
    """The same curve in powers of the distance from `origin`, by Taylor's series."""
    coefficients = []
    for factorial in (1, 1, 2, 6):
        coefficients.append(shape(origin) / factorial)
        shape = shape.derivative()
    return Polynomial(tuple(coefficients))
