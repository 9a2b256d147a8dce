"""An equation of equilibrium for each unknown: of moments at a joint, or of forces in a sway."""

from dataclasses import dataclass

from structxl.methods.kinematics.frame import Frame
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.kinematics.sways import UnitSway
from structxl.methods.live import Node
from structxl.methods.slope_deflection.end_equations import EndEquations
from structxl.methods.slope_deflection.linear import Linear, combined
from structxl.methods.slope_deflection.notation import (
    Notation,
    moment_symbol,
    sum_of_multiples,
    tension_symbol,
)
from structxl.working.content import Step
from structxl.working.expressions import Num, Text, phrase
from structxl.working.quantities import LENGTH, MOMENT


@dataclass(frozen=True, eq=False)
class Equation:
    name: str
    left: Linear  # with no known part
    right: Num


def equilibrium_equations(propped: ProppedFrame, ends: EndEquations) -> list[Equation]:
    frame = propped.frame
    step = frame.draft.step("Equilibrium equations")
    if frame.turning:
        step.note("The end moments at a joint add up to the clockwise couple applied to it, if there is one.")
    equations = [_joint_equation(frame, step, ends, node) for node in frame.turning]
    if propped.sways:
        step.note(
            "No prop is really there, so the forces balance in each sway. By virtual work, multiplied "
            "through by a length h; with upright columns, this is the shear equation of a storey:"
        )
        step.formula(f"Σ(δ/Δ)(h/L)(M start + M end){' − Σh(e/Δ)T' * bool(frame.ties)} = −hU")
    return equations + [_sway_equation(frame, step, ends, sway) for sway in propped.sways]


def _joint_equation(frame: Frame, step: Step, ends: EndEquations, node: Node) -> Equation:
    meeting = frame.at[node]
    left = combined((1.0, ends.moments[end]) for end in meeting)
    symbols = " + ".join(map(moment_symbol, meeting))
    return _written(step, ends.notation, f"Joint {node.name}", symbols, left, frame.couple_on(node))


def _sway_equation(frame: Frame, step: Step, ends: EndEquations, sway: UnitSway) -> Equation:
    name = f"Sway {sway.name}"
    h = next(iter(sway.chords), frame.members[0]).L
    parts, symbols = [], []
    step.line(f"{name}: h", h, LENGTH)
    for member, delta in sway.chords.items():
        weight = delta * (h / member.L)
        step.line(f"(δ/Δ)(h/L) for {member.name}", weight)
        parts += [(weight, ends.moments[end]) for end in frame.ends_of[member]]
        symbols.append((weight, f"({' + '.join(map(moment_symbol, frame.ends_of[member]))})"))
    for tie, stretch in sway.stretches.items():
        weight = -h * stretch
        step.line(f"−h(e/Δ) for {tie.name}", weight, LENGTH)
        parts.append((weight, ends.tensions[tie]))
        symbols.append((weight, f" {tension_symbol(tie)}"))
    applied = -h * sway.work
    step.line(f"−hU{sway.number}", applied, MOMENT)
    return _written(step, ends.notation, name, sum_of_multiples(symbols), combined(parts), applied)


def _written(
    step: Step, notation: Notation, name: str, symbols: Text, left: Linear, applied: Num
) -> Equation:
    """Show it in end moments, and then in the unknowns."""
    equation = Equation(name, Linear(0.0, left.multiples), applied - left.known)
    step.formula(phrase(f"{name}:   ", symbols, " = ", notation.known(applied)))
    step.formula(phrase("so   ", notation.linear(equation.left), " = ", notation.known(equation.right)))
    return equation
