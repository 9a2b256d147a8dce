"""The stages of moment distribution, and their sum."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from structxl.errors import InputError
from structxl.methods.conclusion import conclude
from structxl.methods.kinematics.equations import solve_equations
from structxl.methods.kinematics.frame import End, Frame, refuse_over, refuse_unsuitable, unless_zero
from structxl.methods.kinematics.free_bodies import FreeBodies
from structxl.methods.kinematics.joint_loads import JointLoads
from structxl.methods.kinematics.linkage import Linkage
from structxl.methods.kinematics.locked import Forces, locked_forces
from structxl.methods.kinematics.sways import UnitSway, describe_sways, prop_forces
from structxl.methods.live import LiveModel
from structxl.methods.moment_distribution.cycles import check_cycles, cycles_to_converge
from structxl.methods.moment_distribution.tables import Distribution, distribution_factors
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.expressions import Num, constant, is_zero, largest_size, size, total, value_of
from structxl.working.quantities import DISPLACEMENT, FORCE, INTENSITY, LENGTH, MOMENT, RIGIDITY

TITLE = "Moment distribution"
CONVERGED = "The distribution has converged"
STOPPED_EARLY = "stopped early"
MOST_SWAYS = 40
MOST_COLUMNS = 6_500  # member ends times stages
MOST_FIGURES = 500_000

_CONVERGED_WITHIN = 1e-7


@dataclass(frozen=True, eq=False)
class _Stage:
    name: str
    forces: Forces
    props: list[Num]
    last_balance: Num


def moment_distribution(
    model: Model,
    case: str | None = None,
    *,
    modified: Annotated[bool, "Use the modified stiffness 3EI/L for a member that ends at a pin"] = False,
    cycles: Annotated[int | None, "Stop at this many balance rows. By default, run to convergence"] = None,
) -> Working:
    """End moments by Hardy Cross's method, corrected for any sway; then shears, axial forces and reactions."""
    if cycles is not None:
        check_cycles(cycles)
    refuse_unsuitable(model, TITLE)
    live = LiveModel(model, case, TITLE)
    frame, draft = Frame(live, modified), live.draft
    linkage = Linkage(frame)
    refuse_over(len(linkage.sways), MOST_SWAYS, "independent sways", TITLE)
    width = len(frame.ends) * (1 + len(linkage.sways))
    refuse_over(width, MOST_COLUMNS, "columns (member ends times stages)", TITLE)
    refuse_over(2 * width * (cycles or 0), MOST_FIGURES, "figures in its tables", TITLE)
    if modified:
        draft.record_choice("modified", ["yes"])
    if cycles is not None:
        draft.record_choice("cycles", [cycles])

    _state_approach(frame, bool(linkage.sways), cycles)
    factors = distribution_factors(frame)
    loads = JointLoads(frame)
    locked = locked_forces(frame, loads, linkage.imposed_movement())
    sways = describe_sways(frame, linkage.sways, loads)
    count = cycles or cycles_to_converge(frame, locked, sways)
    distribution = Distribution(frame, factors, count, fold=cycles is None)
    stages = [_loaded_stage(frame, distribution, locked, sways)]
    stages += [_sway_stage(frame, distribution, sway, sways) for sway in sways]
    multiples, final = _corrected(frame, stages, sways) if sways else ([1.0], stages[0].forces)

    bodies = FreeBodies(frame, linkage, loads, final)
    allowed = _CONVERGED_WITHIN * bodies.check(locked)
    left = total(size(k) * stage.last_balance for k, stage in zip(multiples, stages, strict=True))
    if not is_zero(left):
        failure = "NOT CONVERGED: regenerate this sheet" if cycles is None else STOPPED_EARLY
        draft.check(CONVERGED, left, allowed, MOMENT, failure=failure)
    is_cut_short = cycles is not None and value_of(left) > 0
    if is_cut_short and value_of(left) > value_of(allowed):
        draft.warn(
            [
                f"The distribution was stopped early, at balance row {cycles} as asked, so its figures are "
                "approximate. Leave out cycles to run it to convergence."
            ]
        )
    return conclude(
        live,
        bodies.findings(),
        ignores_axial_strain=True,
        failure=STOPPED_EARLY if is_cut_short else "DIFFERS",
    )


def _state_approach(frame: Frame, sways: bool, cycles: int | None) -> None:
    step = frame.draft.step("Approach")
    step.note(
        "The joints are locked, then all balanced at once, and half of each balancing moment is carried over "
        "to a rigid far end. Frame members bend but do not stretch. End moments are clockwise positive."
    )
    step.note(
        "The structure can sway. Stage I carries the loads with props in place. Stage II imposes a sway with "
        "no loads, and is added in the proportion that leaves no force in the props."
        if sways
        else "No joint is free to move sideways, other than on an overhang, so there is no sway to correct."
    )
    if cycles is None:
        step.note(
            "Cycles too small to show are added up in one row. A sheet keeps them as hidden rows, "
            "enough to converge when the inputs change."
        )


def _loaded_stage(frame: Frame, distribution: Distribution, locked: Forces, sways: list[UnitSway]) -> _Stage:
    step = frame.draft.step("Stage I: loads, with sway prevented" if sways else "Distribution")
    couples: dict[Hashable, Num] = {}
    for node in frame.turning:
        if not is_zero(frame.couple_on(node)):
            couples[node] = frame.couple_on(node)
            step.line(f"Clockwise couple C on joint {node.name}", couples[node], MOMENT)
    step.formula(
        "Balance = −DF × Σ(moments just added at the joint)" + ", less C the first time" * bool(couples)
    )
    distributed = distribution.run(step, locked.moments, couples)
    forces, props = Forces(distributed.moments, locked.tensions), []
    if sways:
        step.note("By virtual work, each prop applies a force R in the direction of its sway.")
        step.formula(f"V = −ΣM/L,   R = ΣV·δ/Δ{' + ΣT·e/Δ' * bool(frame.ties)} − U")
        props = prop_forces(frame, step, sways, forces, "R", loaded=True)
    return _Stage("I", forces, props, distributed.last_balance)


def _sway_stage(frame: Frame, distribution: Distribution, sway: UnitSway, sways: list[UnitSway]) -> _Stage:
    name = f"II.{sway.number}" if sway.number else "II"
    prop = sway.sway.prop
    step = frame.draft.step(f"Stage {name}: {prop.node.name} moved {prop.words}")
    amount, fem = _sway_moments(frame, step, sway)
    tensions = [tie.stiffness * e * amount for tie, e in zip(frame.ties, sway.stretches, strict=True)]
    if not all(map(is_zero, tensions)):
        step.formula("T = k·e, where k = EA/L for a bar")
        table = step.table("Bar or spring", ("k", INTENSITY), f"e/{sway.name}", ("T", FORCE))
        for tie, stretch, tension in zip(frame.ties, sway.stretches, tensions, strict=True):
            if not is_zero(tension):
                table.add(tie.name, tie.stiffness, stretch, tension)
    moments: dict[End, Num] = dict.fromkeys(frame.ends, 0.0)
    last_balance: Num = 0.0
    if fem:
        distributed = distribution.run(step, fem, {})
        moments, last_balance = distributed.moments, distributed.last_balance
    forces = Forces(moments, tensions)
    return _Stage(name, forces, prop_forces(frame, step, sways, forces, "R′", loaded=False), last_balance)


def _sway_moments(frame: Frame, step: Step, sway: UnitSway) -> tuple[Num, dict[End, Num]]:
    """The size of sway that makes the largest fixed-end moment a round figure, and those moments."""
    unit = {
        end: -frame.factors(end)[2] * member.EI * delta / member.L**2
        for member, delta in sway.chords.items()
        for end in frame.ends_of[member]
        if frame.factors(end)[2]
    }
    if not unit:
        step.note("This sway bends no member, so there is nothing to distribute.")
        amount: Num = constant(1.0)
        step.line(f"Imposed sway {sway.name}", amount, DISPLACEMENT)
        return amount, {}
    target = constant(_round_figure(frame))
    amount = target / largest_size(unit.values())
    fem = {end: moment * amount for end, moment in unit.items()}
    step.formula("FEM = −6EIδ/L², or −3EIδ/L² to a hinge or end pin")
    table = step.table(
        "End", ("EI", RIGIDITY), ("L", LENGTH), f"δ/{sway.name}", (f"FEM/{sway.name}", FORCE), ("FEM", MOMENT)
    )
    for end, moment in unit.items():
        assert end.member is not None
        table.add(end.name, end.member.EI, end.member.L, sway.chords[end.member], moment, fem[end])
    step.line("Largest FEM, chosen as a round figure", target, MOMENT)
    step.line(f"Imposed sway {sway.name} that causes it", amount, DISPLACEMENT)
    return amount, fem


def _round_figure(frame: Frame) -> float:
    """100, as by hand, unless the units make the real moments far larger."""
    largest = float(abs(frame.live.exact.end_forces[:, :2]).max())
    return 100.0 if largest < 1e4 else 10.0 ** math.floor(math.log10(largest))


def _corrected(frame: Frame, stages: list[_Stage], sways: list[UnitSway]) -> tuple[list[Num], Forces]:
    """The multiple of each stage, and their sum."""
    step = frame.draft.step("Correction for sway")
    step.note("The props are not really there, so the forces in each must add up to zero.")
    step.formula("R + Σ k·R′ = 0")
    names = [f"k{sway.number}" for sway in sways]
    try:
        factors = solve_equations(
            step,
            [f"Prop at {sway.sway.prop.node.name}" for sway in sways],
            [*((f"R′ × {name}", FORCE) for name in names), ("= −R", FORCE)],
            [[stage.props[k] for stage in stages[1:]] for k in range(len(sways))],
            [-R for R in stages[0].props],
        )
    except np.linalg.LinAlgError:
        factors = [math.nan]
    if not all(math.isfinite(value_of(k)) for k in factors):
        raise InputError("cycles: so few leave the sway undetermined. Give more, or leave cycles out.")
    for name, k in zip(names, factors, strict=True):
        step.line(f"Correction factor {name}", k)

    step = frame.draft.step("Final moments")
    step.formula("M = M(I) + Σ k·M(II)")
    multiples = [1.0, *factors]
    headings = ["Stage I", *(f"{name} × {stage.name}" for name, stage in zip(names, stages[1:], strict=True))]

    def summed(title: str, symbol: str, unit: str, rows: list[tuple[str, list[Num]]]) -> list[Num]:
        table = step.table(title, *((heading, unit) for heading in [*headings, symbol]))
        sums = []
        for label, figures in rows:
            parts = [k * figure for k, figure in zip(multiples, figures, strict=True)]
            sums.append(total(parts))
            table.add(label, *map(unless_zero, parts), sums[-1])
        return sums

    moments = summed(
        "End", "M", MOMENT, [(e.name, [s.forces.moments[e] for s in stages]) for e in frame.ends]
    )
    ties = [(tie.name, [s.forces.tensions[k] for s in stages]) for k, tie in enumerate(frame.ties)]
    tensions = summed("Bar or spring", "T", FORCE, ties) if ties else []
    return multiples, Forces(dict(zip(frame.ends, moments, strict=True)), tensions)
