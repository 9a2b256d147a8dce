"""What a member's own loads add to the integrals, whatever their order along it.

A member's M is the straight line between its end moments plus the free moment of a simple span. Against a
straight m, the free moment counts only through φ: EI times the simple span's end rotations, clockwise.
"""

from collections.abc import Sequence
from dataclasses import replace

from structxl.methods.live import Loading, Member
from structxl.methods.span_loads import Couple, PointLoad, SpanLoad
from structxl.methods.tables import filled_table
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, total
from structxl.working.quantities import FORCE, INTENSITY, LENGTH, MOMENT, RIGIDITY

Pair = tuple[Num, Num]

_COLUMNS = [
    ("Load", ""),
    *(("P", FORCE), ("M", MOMENT), ("w or w₁", INTENSITY), ("w₂", INTENSITY)),
    *((heading, LENGTH) for heading in "abL"),
    *((f"φ {side}", RIGIDITY) for side in ("start", "end")),
]


def _end_rotations(load: SpanLoad, L: Num) -> tuple[str, Pair]:
    """φ at the start and at the end, with their formulas in symbols."""
    if isinstance(load, PointLoad):
        P, a = load.P, load.a
        symbols = "Pa(L − a)(2L − a)/6L, −Pa(L² − a²)/6L"
        return symbols, (P * a * (L - a) * (2 * L - a) / (6 * L), -P * a * (L**2 - a**2) / (6 * L))
    if isinstance(load, Couple):
        M, a = load.M, load.a
        symbols = "M(3(L − a)² − L²)/6L, M(3a² − L²)/6L"
        return symbols, (M * (3 * (L - a) ** 2 - L**2) / (6 * L), M * (3 * a**2 - L**2) / (6 * L))
    if not load.covers_member:
        # They are the rotations that the fixed-end moments undo.
        near, far = load.fixed_end_moments(L)
        symbols = "∫w·x(L − x)(2L − x)dx/6L, −∫w·x(L² − x²)dx/6L"
        return symbols, ((far - 2 * near) * L / 6, (near - 2 * far) * L / 6)
    w1, w2 = load.w1, load.w2
    if load.is_uniform:
        return "wL³/24, −wL³/24", (w1 * L**3 / 24, -w1 * L**3 / 24)
    symbols = "(8w₁ + 7w₂)L³/360, −(7w₁ + 8w₂)L³/360"
    return symbols, ((8 * w1 + 7 * w2) * L**3 / 360, -(7 * w1 + 8 * w2) * L**3 / 360)


def work_free_spans(step: Step, loading: Loading, members: Sequence[Member]) -> dict[Member, Pair]:
    """Show φ for each load that bends one of these members, and return it for each member."""
    bending = {member: loads for member in members if (loads := loading.bending(member))}
    if not bending:
        return {}
    step.note(
        "Loads on a member add the free moment of a simple span to the straight line between its end "
        "moments. That enters the integrals as φ: EI times the end rotations of the simple span, clockwise. "
        "P and w stand for the part of the load that is square to the member, towards its right-hand face."
    )
    formulas: dict[str, None] = {}
    found: dict[Member, Pair] = {}
    rows: list[list[Cell]] = []
    for member, loads in bending.items():
        pairs = []
        for load in map(_square_on, loads):
            symbols, pair = _end_rotations(load, member.L)
            formulas[f"φ start, φ end = {symbols}"] = None
            pairs.append(pair)
            rows.append([f"{member.name}: {load.label}", *_particulars(load), member.L, *pair])
        found[member] = total(pair[0] for pair in pairs), total(pair[1] for pair in pairs)
        if loads[1:]:
            rows.append([f"{member.name}: all loads", *[None] * 7, *found[member]])
    for formula in formulas:
        step.formula(formula)
    filled_table(step, _COLUMNS, rows, "Loads on members")
    return found


def _particulars(load: SpanLoad) -> list[Num | None]:
    """P, M, w₁, w₂, a and b."""
    if isinstance(load, Couple):
        return [None, load.M, None, None, load.a, None]
    if isinstance(load, PointLoad):
        return [load.P, None, None, None, load.a, None]
    extent = [None, None] if load.covers_member else [load.a, load.b]
    return [None, None, load.w1, None if load.is_uniform else load.w2, *extent]


def _square_on(load: SpanLoad) -> SpanLoad:
    """The part of a load that bends its member."""
    if isinstance(load, Couple):
        return load
    if isinstance(load, PointLoad):
        return replace(load, P=load.P * load.across, across=1.0)
    w1 = load.w1 * load.across
    return replace(load, w1=w1, w2=w1 if load.is_uniform else load.w2 * load.across, across=1.0)
