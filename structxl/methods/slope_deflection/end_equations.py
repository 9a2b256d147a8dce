"""The slope-deflection equation of each member's end, and the like for each bar and spring."""

from collections.abc import Mapping
from dataclasses import dataclass

from structxl.methods.kinematics.frame import End, Frame, Role, Tie
from structxl.methods.kinematics.locked import Forces
from structxl.methods.kinematics.propped import ProppedFrame
from structxl.methods.slope_deflection.linear import Linear, Unknown
from structxl.methods.slope_deflection.notation import Notation, moment_symbol, tension_symbol
from structxl.methods.slope_deflection.unknowns import Unknowns
from structxl.methods.tables import Heading, filled_table, unless_zero
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, is_zero, phrase, total
from structxl.working.quantities import FORCE, LENGTH, MOMENT

PER_LENGTH, PER_AREA, PER_VOLUME = "1/{L}", "1/{L}²", "1/{L}³"


@dataclass(frozen=True, eq=False)
class _EndTerms:
    """The multiples of EIθ at this end, of EIθ at the far end, and of each EIΔ."""

    near: dict[Unknown, Num]
    far: dict[Unknown, Num]
    sway: dict[Unknown, Num]

    @property
    def groups(self) -> tuple[dict[Unknown, Num], ...]:
        return self.near, self.far, self.sway


class EndEquations:
    """Making one writes its step of the working."""

    def __init__(self, propped: ProppedFrame, unknowns: Unknowns) -> None:
        self._frame, self._unknowns, self._locked = propped.frame, unknowns, propped.locked
        self.notation = Notation(propped)
        self._sways = dict(zip(unknowns.sways, propped.sways, strict=True))
        self._terms = {end: self._terms_of(end) for end in self._frame.ends}
        self.moments = {
            end: Linear(self._locked.moments[end], terms.near | terms.far | terms.sway)
            for end, terms in self._terms.items()
        }
        self.tensions = {tie: Linear(T, self._stretching(tie)) for tie, T in self._locked.tensions.items()}
        step = self._frame.draft.step("Slope-deflection equations")
        self._write_moments(step)
        if any(tension.multiples for tension in self.tensions.values()):
            self._write_tensions(step)

    def substitute(self, solution: Mapping[Unknown, Num]) -> Forces:
        """Write the step that puts the unknowns back into each equation."""

        def worth(multiples: Mapping[Unknown, Num]) -> Num:
            return total(multiple * solution[unknown] for unknown, multiple in multiples.items())

        step = self._frame.draft.step("End moments")
        step.note("The unknowns go back into each slope-deflection equation.")
        moments, rows = {}, []
        for end, terms in self._terms.items():
            parts = [self.moments[end].known, *map(worth, terms.groups)]
            moments[end] = total(parts)
            rows.append((end.name, *map(unless_zero, parts), moments[end]))
        headings = ("FEM", "From θ near", "From θ far", "From sway", "M")
        filled_table(step, ["End", *((heading, MOMENT) for heading in headings)], rows)
        tensions = {tie: T.known + worth(T.multiples) for tie, T in self.tensions.items()}
        for tie, T in tensions.items():
            step.line(tension_symbol(tie), T, FORCE)
        return Forces(moments, tensions)

    def _terms_of(self, end: End) -> _EndTerms:
        unknowns, member = self._unknowns, end.member
        if member is None:
            is_free = end.node in unknowns.rotations
            spring = {unknowns.rotations[end.node]: end.node.springs[2] / unknowns.EI} if is_free else {}
            return _EndTerms(spring, {}, {})
        if end.role is not Role.STIFF:
            return _EndTerms({}, {}, {})
        factors, r = self._frame.factors(end), unknowns.ratios[member]
        near, far = (
            {unknowns.rotations[node]: factor * r / member.L} if factor and node in unknowns.rotations else {}
            for node, factor in ((end.node, factors.near), (self._frame.far[end].node, factors.far))
        )
        sway = {
            unknown: -factors.sway * r * unit.chords[member] / member.L**2
            for unknown, unit in self._sways.items()
            if member in unit.chords
        }
        return _EndTerms(near, far, sway)

    def _stretching(self, tie: Tie) -> dict[Unknown, Num]:
        return {
            unknown: tie.stiffness * sway.stretches[tie] / self._unknowns.EI
            for unknown, sway in self._sways.items()
            if tie in sway.stretches
        }

    def _write_moments(self, step: Step) -> None:
        _write_formulas(step, self._frame, bool(self._sways))
        rows: list[list[Cell]] = []
        for end, terms in self._terms.items():
            if any(terms.groups):
                sizes = (self._unknowns.ratios[end.member], end.member.L) if end.member else (None, None)
                turns = (unless_zero(total(group.values())) for group in (terms.near, terms.far))
                rows.append([end.name, *sizes, *turns, *map(terms.sway.get, self._sways)])
        if rows:
            columns: list[Heading] = [
                "End",
                "r",
                ("L", LENGTH),
                ("× EIθ near", PER_LENGTH),
                ("× EIθ far", PER_LENGTH),
            ]
            sways = ((f"× {unknown.name}", PER_AREA) for unknown in self._sways)
            filled_table(step, [*columns, *sways], rows, "Coefficients")
        for end, moment in self.moments.items():
            why = "" if end.role in (Role.STIFF, Role.SPRING) else f"   ({end.role.value})"
            step.formula(phrase(f"{moment_symbol(end)} = ", self.notation.linear(moment), why))

    def _write_tensions(self, step: Step) -> None:
        step.note("The tension in a bar or spring grows by k·e with the sway, where k = EA/L for a bar.")
        table = step.table("Bar or spring", *((f"× {unknown.name}", PER_VOLUME) for unknown in self._sways))
        for tie, tension in self.tensions.items():
            table.add(tie.name, *map(tension.multiples.get, self._sways))
        for tie, tension in self.tensions.items():
            step.formula(phrase(f"{tension_symbol(tie)} = ", self.notation.linear(tension)))


def _write_formulas(step: Step, frame: Frame, sways: bool) -> None:
    step.formula(f"M = FEM + (2rEI/L)(2θ near + θ far{' − 3δ/L' * sways})")
    if any(end.role is Role.STIFF and not frame.factors(end).far for end in frame.ends):
        step.formula(f"M = adjusted FEM + (3rEI/L)(θ near{' − δ/L' * sways}), where the far end is released")
    if any(end.role is Role.SPRING for end in frame.ends):
        step.formula("M = kr·θ, for a rotational spring")
    if any(not is_zero(amount) for moved in frame.loading.settlements.values() for amount in moved):
        step.note("The effect of each imposed movement is already in the FEM.")
