"""The truss table: nNL/EA for each member that can stretch, with temperature and misfit."""

from collections.abc import Iterator
from typing import NamedTuple

from structxl.methods.live import Member
from structxl.methods.segments import note_spares
from structxl.methods.statics.lines import tidy
from structxl.methods.tables import Heading, in_a_cell, summed_table
from structxl.methods.virtual_work.systems import Systems
from structxl.methods.work.actions import axial_drop
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, is_zero, total
from structxl.working.quantities import AREA, FORCE, LENGTH, MODULUS

_ELASTIC, _THERMAL, _MISFIT = "nNL/EA", "nαΔTL", "nδ"


class _Piece(NamedTuple):
    """A length of a member over which n is constant: all of it, unless the unit load pushes along it."""

    member: Member
    name: str
    L: Num
    N: Num  # the mean
    n: Num
    is_spare: bool = False


def work_axial(step: Step, systems: Systems) -> dict[str, Num]:
    """The sums, by their symbols."""
    loading, units = systems.live.loading, systems.units
    members = [m for m in systems.live.members if m.A is not None or not is_zero(loading.free_stretch(m))]
    pieces = [piece for member in members for piece in _pieces(systems, member)]
    if not any(piece.member.is_truss or not is_zero(piece.n) for piece in pieces):
        return {}
    if any(not is_zero(axial_drop(loading, member)) for member in members):
        step.note("Where loads act along a member, N is the mean of its axial force.")
    columns: list[Heading] = [("Member", ""), ("L", LENGTH), ("A", AREA), ("E", MODULUS), ("N", FORCE)]
    columns += [("n", units.force), ("α", "per °"), ("ΔT", "°"), ("Misfit δ", LENGTH)]
    symbols = _ELASTIC, _THERMAL, _MISFIT
    columns += [(symbol, units.movement) for symbol in symbols]
    rows = [_row(systems, piece) for piece in pieces]
    caption = "Bars" if systems.live.is_truss else "Axial strain"
    sums = summed_table(step, columns, rows, caption, summed=3, folded=[piece.is_spare for piece in pieces])
    note_spares(step, ((piece.member, piece.L) for piece in pieces if piece.is_spare))
    present = [any(row[k] is not None for row in rows) for k in (-3, -2, -1)]
    return {f"Σ {symbol}": each for symbol, each, shown in zip(symbols, sums, present, strict=True) if shown}


def _row(systems: Systems, piece: _Piece) -> list[Cell]:
    member, name, L, N, n, _ = piece
    loading, E, A = systems.live.loading, member.E, member.A
    rise, misfit = loading.temperature.get(member), loading.misfit.get(member)
    alpha = None if rise is None else member.alpha
    # A misfit is spread evenly along its member.
    excess = None if misfit is None else misfit * (L / member.L)
    return [
        *(name, L),
        *((None, None, None) if A is None else (A, E, N)),
        *(n, alpha, rise, excess),
        None if A is None else n * N * L / (E * A),
        None if alpha is None or rise is None else n * alpha * rise * L,
        None if excess is None else n * excess,
    ]


def _pieces(systems: Systems, member: Member) -> Iterator[_Piece]:
    if all(is_zero(tidy(load.along)) for load in systems.unit_loading.on(member)):
        N = systems.real.start(member)[0] - axial_drop(systems.live.loading, member)
        yield _Piece(member, member.name, member.L, in_a_cell(N), in_a_cell(systems.virtual.start(member)[0]))
        return
    for _, name, real, virtual in systems.lengths_of(member):
        a, b = real.start, real.end
        means = (1.0, (a + b) / 2, (a**2 + a * b + b**2) / 3)  # of 1, x and x²
        N = total(real.N.coefficient(power) * mean for power, mean in enumerate(means))
        n = virtual.N.coefficient(0)
        yield _Piece(member, name, b - a, in_a_cell(N), in_a_cell(n), real.is_spare)
