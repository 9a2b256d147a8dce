"""M(x), EIθ(x) and EIv(x), segment by segment."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.structure import Structure
from structxl.methods.polynomial import POWERS, Polynomial
from structxl.methods.segments import Segment, cuts_of, note_spares, segment_names, segments
from structxl.methods.tables import unless_zero
from structxl.working.content import Step
from structxl.working.expressions import Num, choose
from structxl.working.quantities import (
    EI_DEFLECTION,
    FORCE,
    INTENSITY,
    LENGTH,
    LOAD_GRADIENT,
    MOMENT,
    RIGIDITY,
)

# Of a coefficient: each power of x takes the next.
_UNITS = (EI_DEFLECTION, RIGIDITY, MOMENT, FORCE, INTENSITY, LOAD_GRADIENT)
_EIV, _EITHETA, _BENDING = range(3)


@dataclass(frozen=True, eq=False)
class Curve:
    """The elastic curve over one segment."""

    run: Run
    name: str
    start: Num
    end: Num
    M: Polynomial
    EIθ: Polynomial
    EIv: Polynomial
    is_spare: bool

    def slope(self, x: Num) -> Num:
        return self.EIθ(x) / self.run.EI

    def deflection(self, x: Num) -> Num:
        return self.EIv(x) / self.run.EI


def write_moments(structure: Structure, extra: Mapping[Run, Sequence[Num]]) -> dict[Run, list[Segment]]:
    """M(x) under the loads, with any redundants at zero. Members are also cut at the `extra` places."""
    step = structure.draft.step("Bending moments" + " in the released structure" * bool(structure.redundants))
    step.note(
        "Each member is cut wherever its loading changes. "
        + (
            "x is measured from the member's left end. Sagging moments, downward deflections v and clockwise "
            "slopes θ are positive, whichever way the member is drawn."
            if structure.is_beam
            else "x is measured from the member's start. M is positive with tension on the right-hand "
            "face, the deflection v towards that face, and the slope θ clockwise."
        )
    )
    step.formula("M(x) = M₀ + V₀x − the moment about x of the loads between 0 and x")
    found = {}
    for run in structure.bending:
        cuts = cuts_of(structure.draft, run.member, run.loads, extra.get(run, ()))
        found[run] = segments(cuts, run.loads, 0.0, structure.shears[run].known, structure.moments[run].known)
    write_segments(step, found)
    return found


def write_segments(step: Step, moments: Mapping[Run, Sequence[Segment]]) -> None:
    columns = _columns((piece.M for pieces in moments.values() for piece in pieces), _BENDING)
    table = step.table("Segment", ("From x", LENGTH), ("To x", LENGTH), *columns, caption=_caption("M"))
    table.has_coefficients = True
    for run, pieces in moments.items():
        for name, piece in zip(segment_names(run.name, pieces), pieces, strict=True):
            table.add(name, piece.start, piece.end, *_cells(piece.M), folded=piece.is_spare)
    note_new_segments(step, moments)


def note_new_segments(step: Step, moments: Mapping[Run, Sequence[Segment]]) -> None:
    note_spares(
        step, ((run.member, each.length) for run in moments for each in moments[run] if each.is_spare)
    )


def integrated(run: Run, pieces: Sequence[Segment], C1: Num = 0.0, C2: Num = 0.0) -> list[Curve]:
    """From EIθ = C1 and EIv = C2 at x = 0, with no kink or step where segments meet."""
    curves = []
    for name, piece in zip(segment_names(run.name, pieces), pieces, strict=True):
        EIθ = _integral((piece.M + Polynomial((run.EI * run.curvature,))) * -1.0, piece.start, C1)
        EIv = _integral(EIθ, piece.start, C2)
        curves.append(Curve(run, name, piece.start, piece.end, piece.M, EIθ, EIv, piece.is_spare))
        C1, C2 = EIθ(piece.end), EIv(piece.end)
    return curves


def slope_and_deflection(curves: Sequence[Curve], x: Num) -> tuple[Num, Num]:
    """On whichever of a member's segments x comes to lie."""
    θ, v = curves[-1].slope(x), curves[-1].deflection(x)
    for curve in reversed(curves[:-1]):
        θ, v = choose(x <= curve.end, curve.slope(x), θ), choose(x <= curve.end, curve.deflection(x), v)
    return θ, v


def write_curves(step: Step, curves: Iterable[Curve], slope: str = "EIθ", deflection: str = "EIv") -> None:
    listed = list(curves)
    for symbol, kind, polynomials in (
        (slope, _EITHETA, [curve.EIθ for curve in listed]),
        (deflection, _EIV, [curve.EIv for curve in listed]),
    ):
        table = step.table("Segment", *_columns(polynomials, kind), caption=_caption(symbol))
        table.has_coefficients = True
        for curve, polynomial in zip(listed, polynomials, strict=True):
            table.add(curve.name, *_cells(polynomial), folded=curve.is_spare)


def _integral(rate: Polynomial, start: Num, value: Num) -> Polynomial:
    integral = rate.antiderivative()
    return Polynomial((value - integral(start), *integral.coefficients[1:]))


def _caption(symbol: str) -> str:
    return f"Coefficients of {symbol}(x)"


def _columns(polynomials: Iterable[Polynomial], kind: int) -> list[tuple[str, str]]:
    degree = max(0, *(each.degree for each in polynomials))
    return [(f"× {POWERS[k]}" if k else "Constant", _UNITS[kind + k]) for k in range(degree + 1)]


def _cells(polynomial: Polynomial) -> list[Num | None]:
    cells = list(map(unless_zero, polynomial.coefficients[: polynomial.degree + 1]))
    return cells or [0.0]
