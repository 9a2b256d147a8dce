"""Equations of equilibrium, and the choice of one that holds a single unknown."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from structxl.methods.statics.bodies import Action, Assembly, FreeBody
from structxl.methods.statics.lines import ALONG_X, ALONG_Y, Balance, Moments, Resolving, sine_between
from structxl.methods.statics.unknowns import Unknown
from structxl.working.expressions import Num, is_zero, value_of

# Dividing by a smaller component, or share of the structure's size, would cost too many digits.
_LEAST_PIVOT = 1e-6


@dataclass(frozen=True, eq=False)
class Equation:
    """Σ share × force + the loads on the body = 0."""

    body: FreeBody
    balance: Balance
    shares: dict[Unknown, Num]

    @property
    def name(self) -> str:
        return f"{self.body.name}: {self.balance.name}"

    @property
    def left_out(self) -> list[Unknown]:
        """The forces on its body that do not enter it."""
        return [action.unknown for action in self.body.actions if action.unknown not in self.shares]

    @property
    def awkwardness(self) -> int:
        """By hand, one would sooner use the axes or a joint than a slope, and that than a point in space."""
        if isinstance(self.balance, Moments):
            return 0 if self.balance.node else 2
        return 0 if self.balance in (ALONG_X, ALONG_Y) else 1

    @cached_property
    def plain_shares(self) -> dict[Unknown, Num]:
        return {unknown: value_of(share) for unknown, share in self.shares.items()}


@dataclass(frozen=True, eq=False)
class Stage:
    """As many equations as unknowns, all else in them being known by then. Usually just one."""

    equations: Sequence[Equation]
    unknowns: Sequence[Unknown]


def equation_of(
    assembly: Assembly, body: FreeBody, balance: Balance, without: Container[Action] = ()
) -> Equation:
    shares = {
        action.unknown: assembly.geometry.share(action.line, balance)
        for action in body.actions
        if action not in without
    }
    return Equation(
        body, balance, {unknown: share for unknown, share in shares.items() if not is_zero(share)}
    )


def isolate(assembly: Assembly, body: FreeBody, wanted: Action, pending: Sequence[Action]) -> Stage | None:
    """An equation that holds `wanted` and no other of the body's `pending` forces, if there is one."""
    geometry = assembly.geometry
    others = [action for action in pending if action is not wanted]
    for balance, missing in _balances(assembly, wanted, others):
        scale = geometry.size if isinstance(balance, Moments) and not wanted.line.is_couple else 1.0
        if abs(value_of(geometry.share(wanted.line, balance))) > _LEAST_PIVOT * scale and all(
            action in missing or is_zero(geometry.share(action.line, balance)) for action in others
        ):
            return Stage([equation_of(assembly, body, balance, missing)], [wanted.unknown])
    return None


def _balances(
    assembly: Assembly, wanted: Action, others: Sequence[Action]
) -> Iterator[tuple[Balance, Sequence[Action]]]:
    """Those worth trying, each with the forces that it leaves out by construction."""
    forces = [action for action in others if not action.line.is_couple]
    if not forces:
        assert wanted.line.node
        x, y, _ = wanted.line.direction
        if wanted.line.is_couple:
            yield Moments.about(wanted.line.node), ()
        else:
            yield ALONG_X if abs(value_of(x)) > abs(value_of(y)) else ALONG_Y, ()
        return
    first = forces[0]
    crossing = next((each for each in forces if not is_zero(sine_between(first.line, each.line))), None)
    if crossing is None:
        assert first.line.node
        x, y, _ = first.line.direction
        yield _resolving(-y, x, f"at right angles to {assembly.name_of(first.unknown)}"), ()
        yield Moments.about(first.line.node), ()
    elif len(forces) == len(others):
        yield assembly.geometry.meeting_point(first.line, crossing.line), (first, crossing)


def _resolving(x: Num, y: Num, words: str) -> Resolving:
    if is_zero(x) or is_zero(y):
        return ALONG_Y if is_zero(x) else ALONG_X
    return Resolving(f"ΣF {words}", *((x, y) if value_of(y) > 0 else (-x, -y)))
