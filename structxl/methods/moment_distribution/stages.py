"""The stages of moment distribution: the loads with the props in place, and then each sway alone."""

import math
from collections.abc import Hashable
from dataclasses import dataclass

from structxl.methods.kinematics.frame import End, Frame, Tie
from structxl.methods.kinematics.locked import Forces
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.kinematics.sways import UnitSway
from structxl.methods.moment_distribution.props import prop_forces
from structxl.methods.moment_distribution.tables import Distributed, Distribution
from structxl.working.content import Step
from structxl.working.expressions import Num, constant, is_zero, largest_size
from structxl.working.quantities import DISPLACEMENT, FORCE, INTENSITY, LENGTH, MOMENT, RIGIDITY


@dataclass(frozen=True, eq=False)
class Stage:
    name: str
    forces: Forces
    props: list[Num]  # the force that each applies, in the direction of its sway
    last_balance: Num


def loaded_stage(propped: ProppedFrame, distribution: Distribution) -> Stage:
    frame, sways = propped.frame, propped.sways
    step = frame.draft.step("Stage I: loads, with sway prevented" if sways else "Distribution")
    couples: dict[Hashable, Num] = {}
    for node in frame.turning:
        if not is_zero(frame.couple_on(node)):
            couples[node] = frame.couple_on(node)
            step.line(f"Clockwise couple C on joint {node.name}", couples[node], MOMENT)
    if frame.turning:
        less = ", less C in the first balance" if couples else ""
        step.formula(f"Balance = −DF × (the joint's sum in the row above{less})")
    distributed = distribution.run(step, propped.locked.moments, couples)
    forces, props = Forces(distributed.moments, propped.locked.tensions), []
    if sways:
        step.note(
            "R is the force that a prop applies, in the direction of its sway. It follows from virtual work "
            "in that sway; with upright columns, that is the balance of their shears V against the side load."
        )
        step.formula(f"V = −(M start + M end)/L,   R = ΣV·δ/Δ{' + ΣT·e/Δ' * bool(frame.ties)} − U")
        props = prop_forces(propped, step, forces, loaded=True)
    return Stage("I", forces, props, distributed.last_balance)


def sway_stage(propped: ProppedFrame, distribution: Distribution, sway: UnitSway) -> Stage:
    frame = propped.frame
    name = f"II.{sway.number}" if sway.number else "II"
    step = frame.draft.step(f"Stage {name}: {sway.prop.node.name} moved {sway.prop.words}, with no loads")
    amount, fem = _sway_moments(frame, step, sway)
    tensions = _sway_tensions(frame, step, sway, amount)
    distributed = distribution.run(step, fem, {}) if fem else Distributed(dict.fromkeys(frame.ends, 0.0), 0.0)
    forces = Forces(distributed.moments, tensions)
    return Stage(name, forces, prop_forces(propped, step, forces, loaded=False), distributed.last_balance)


def _sway_moments(frame: Frame, step: Step, sway: UnitSway) -> tuple[Num, dict[End, Num]]:
    """The size of sway that makes the largest fixed-end moment a round figure, and those moments."""
    unit = {
        (member, end): -frame.factors(end).sway * member.EI * delta / member.L**2
        for member, delta in sway.chords.items()
        for end in frame.ends_of[member]
        if frame.factors(end).sway
    }
    if not unit:
        step.note("This sway bends no member, so there is nothing to distribute.")
        amount: Num = constant(1.0)
        step.line(f"Imposed sway {sway.name}", amount, DISPLACEMENT)
        return amount, {}
    target = constant(_round_figure(frame))
    amount = target / largest_size(unit.values())
    fem = {end: moment * amount for (_, end), moment in unit.items()}
    step.formula("FEM = −6EIδ/L², or −3EIδ/L² where the far end is released")
    table = step.table(
        "End",
        ("EI", frame.stiffness_unit(RIGIDITY)),
        ("L", LENGTH),
        f"δ/{sway.name}",
        (f"FEM/{sway.name}", frame.stiffness_unit(f"{MOMENT} per {LENGTH}")),
        ("FEM", MOMENT),
    )
    for (member, end), moment in unit.items():
        table.add(end.name, member.EI, member.L, sway.chords[member], moment, fem[end])
    step.line("Largest FEM, chosen as a round figure", target, MOMENT)
    step.line(f"Imposed sway {sway.name} that causes it", amount, DISPLACEMENT)
    return amount, fem


def _round_figure(frame: Frame) -> float:
    """100, as by hand, unless the units make the real moments far larger. Any figure would do."""
    largest = float(abs(frame.live.exact.end_forces[:, :2]).max())
    return 100.0 if largest < 1e4 else 10.0 ** math.floor(math.log10(largest))


def _sway_tensions(frame: Frame, step: Step, sway: UnitSway, amount: Num) -> dict[Tie, Num]:
    tensions: dict[Tie, Num] = dict.fromkeys(frame.ties, 0.0)
    if sway.stretches:
        step.formula("T = k·e, where k = EA/L for a bar")
        stiffness = ("k", frame.stiffness_unit(INTENSITY))
        table = step.table("Bar or spring", stiffness, f"e/{sway.name}", ("T", FORCE))
        for tie, stretch in sway.stretches.items():
            tensions[tie] = tie.stiffness * stretch * amount
            table.add(tie.name, tie.stiffness, stretch, tensions[tie])
    return tensions
