"""Where the joints end up: those of the unknowns, and then the end pins and overhangs that were left out."""

from collections.abc import Mapping

from structxl.methods import fixed_end
from structxl.methods.conclusion import Finding, displacement, scales_of, without_round_off
from structxl.methods.kinematics.frame import (
    NO_PAIR,
    Arm,
    End,
    Pair,
    Role,
    across,
    added,
    along,
    chord_movement,
)
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.live import Member, Node
from structxl.methods.slope_deflection.linear import Unknown
from structxl.methods.slope_deflection.unknowns import Unknowns
from structxl.methods.tables import Heading, filled_table, unless_zero
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, is_zero, total
from structxl.working.quantities import DISPLACEMENT, EI_DEFLECTION, LENGTH, MOMENT, RIGIDITY, ROTATION


class Movements:
    def __init__(self, propped: ProppedFrame, unknowns: Unknowns) -> None:
        self._propped, self._frame, self._unknowns = propped, propped.frame, unknowns
        self._rotations: dict[Node, Num] = {}
        self._places: dict[Node, Pair] = {}  # of the joints that sway, and of overhangs

    def findings(self) -> list[Finding]:
        live = self._frame.live
        turned = [
            node for node in live.nodes if node in self._rotations and live.model.rigidly_joined[node.index]
        ]
        return [displacement(node, "rotation", self._rotations[node]) for node in turned] + [
            displacement(node, key, amount)
            for node in live.nodes
            for key, amount in zip(("dx", "dy"), self._places.get(node, NO_PAIR), strict=True)
            if not is_zero(amount)
        ]

    def write_solution(self, step: Step, solution: Mapping[Unknown, Num]) -> None:
        """Show each unknown, with EI and without, and where the sways leave the joints."""
        unknowns = self._unknowns
        real = {unknown: value / unknowns.EI for unknown, value in solution.items()}
        self._rotations = {node: real[unknown] for node, unknown in unknowns.rotations.items()}
        rows = [(node.name, solution[each], real[each]) for node, each in unknowns.rotations.items()]
        filled_table(step, ["Joint", ("EIθ", RIGIDITY), ("θ", ROTATION)], rows)
        rows = [(each.symbol, solution[each], real[each]) for each in unknowns.sways]
        filled_table(step, ["Sway", ("EIΔ", EI_DEFLECTION), ("Δ", DISPLACEMENT)], rows)
        swayed = [
            (node, real[unknown], direction)
            for unknown, sway in zip(unknowns.sways, self._propped.sways, strict=True)
            for node, direction in sway.movement.items()
        ]
        self._places = added({node: self._place_of(node) for node, _, _ in swayed}, swayed)
        rows = [(node.name, *self._places[node]) for node in self._frame.joints if node in self._places]
        filled_table(
            step, ["Joint", ("dx", DISPLACEMENT), ("dy", DISPLACEMENT)], rows, "Movement of the joints"
        )

    def write_remainder(self, moments: Mapping[End, Num]) -> None:
        """The slope-deflection equations in reverse, for the movements that were not unknowns."""
        frame = self._frame
        pins = [end for end in frame.ends if end.role is Role.PIN]
        arms = frame.arms[::-1]
        if not (pins or arms):
            return
        step = frame.draft.step(
            f"Movement of the {' and '.join(['end pins'] * bool(pins) + ['overhangs'] * bool(arms))}"
        )
        step.note(
            "With the end moments known, a member's two equations give φ, the clockwise turn of each end "
            "from its chord. FEM is that of the member's own loads and gradient, with both ends fixed."
        )
        step.formula("φ near = (L/6EI)[2(M − FEM) near − (M − FEM) far]")
        ends = [*pins, *(end for arm in arms for end in (arm.root, arm.tip))]
        turns = self._turns_from_chord(
            step, [m for m in frame.members if any(end.member is m for end in ends)], moments
        )
        if pins:
            step.formula("θ = δ/L + φ, at an end pin")
            columns: list[Heading] = ["Joint", ("δ", DISPLACEMENT), ("φ", ROTATION), ("θ", ROTATION)]
            filled_table(step, columns, [self._turn_pin(pin, turns[pin]) for pin in pins])
        if arms:
            step.formula("ψ = θ inner − φ inner,   θ tip = ψ + φ tip;   the tip swings through ψL")
            turning = ((name, ROTATION) for name in ("θ inner", "ψ", "θ tip"))
            moving = ((name, DISPLACEMENT) for name in ("Free stretch", "dx", "dy"))
            filled_table(
                step, ["Overhang", "Tip", *turning, *moving], [self._swing(arm, turns) for arm in arms]
            )

    def _turns_from_chord(
        self, step: Step, members: list[Member], moments: Mapping[End, Num]
    ) -> dict[End, Num]:
        turns, rows = {}, []
        for member in members:
            ends, fixed = self._frame.ends_of[member], self._own_fixed_end_moments(member)
            excess = [moments[end] - FEM for end, FEM in zip(ends, fixed, strict=True)]
            for side, end in enumerate(ends):
                turns[end] = (2 * excess[side] - excess[1 - side]) * member.L / (6 * member.EI)
                rows.append(
                    (end.name, member.L, member.EI, moments[end], unless_zero(fixed[side]), turns[end])
                )
        stiffness = ("EI", self._frame.stiffness_unit(RIGIDITY))
        filled_table(
            step, ["End", ("L", LENGTH), stiffness, ("M", MOMENT), ("FEM", MOMENT), ("φ", ROTATION)], rows
        )
        return turns

    def _own_fixed_end_moments(self, member: Member) -> list[Num]:
        loading = self._frame.loading
        pairs = [load.fixed_end_moments(member.L) for load in loading.on(member)]
        pairs.append(fixed_end.curvature(member.EI, loading.free_curvature(member)))
        return [total(side) for side in zip(*pairs, strict=True)]

    def _turn_pin(self, pin: End, from_chord: Num) -> list[Cell]:
        member = pin.member
        assert member is not None
        delta = chord_movement(member, {node: self._place_of(node) for node in member.ends})
        self._rotations[pin.node] = self._tidied(delta / member.L + from_chord)
        return [pin.node.name, unless_zero(delta), from_chord, self._rotations[pin.node]]

    def _swing(self, arm: Arm, turns: Mapping[End, Num]) -> list[Cell]:
        member, inner, tip, loading = arm.member, arm.root.node, arm.tip.node, self._frame.loading
        theta = self._frame.ground_turn(inner) if inner.held[2] else self._rotations[inner]
        psi, stretch = theta - turns[arm.root], loading.free_stretch(member)
        self._rotations[tip] = self._tidied(psi + turns[arm.tip])
        moves = [
            (tip, arm.outward * psi * member.L, across(member)),
            (tip, arm.outward * stretch, along(member)),
        ]
        self._places |= added({tip: self._place_of(inner)}, moves)
        shifts = map(unless_zero, (stretch, *self._places[tip]))
        return [member.name, tip.name, theta, psi, self._rotations[tip], *shifts]

    def _place_of(self, node: Node) -> Pair:
        return self._places.get(node) or self._propped.imposed.get(node, NO_PAIR)

    def _tidied(self, rotation: Num) -> Num:
        return without_round_off(rotation, scales_of(self._frame.live.exact)[ROTATION])
