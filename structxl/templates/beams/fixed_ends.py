"""The fixed-end moments template: one member, with any loads and a settlement."""

from structxl.methods import fixed_end
from structxl.methods.polynomial import Polynomial
from structxl.templates.beams.book import BeamBook
from structxl.templates.beams.diagrams import Diagrams, Joint, PlacedLoad
from structxl.templates.beams.loads import SYMBOLS, Load, TypedLoad
from structxl.templates.beams.plots import Prop
from structxl.templates.beams.spans import MOST_SETTLEMENT
from structxl.templates.beams.steps import MOVEMENT
from structxl.templates.lookups import (
    Faults,
    both,
    first_fault,
    is_blank,
    is_given,
    is_not_number,
    number,
    typed,
    word,
)
from structxl.working.content import Step
from structxl.working.expressions import Condition, Num, choose, constant, largest_size, size, total
from structxl.working.quantities import FORCE, INTENSITY, LENGTH, MOMENT, RIGIDITY

_MEMBER = {"L": 8, "EI": 40000, "settlement": None}
_LOADS = [["udl", 12], ["point", 50, None, 2], ["linear", 0, 24, 5, 8], ["moment", 30, None, 3]]
_MOST_LOADS = 12


def build() -> bytes:
    book = BeamBook("Fixed-end moments", "One member with four kinds of load", 10)
    member = _member_inputs(book)
    rows = [TypedLoad.in_row(k, row) for k, row in enumerate([*_LOADS, *[[]] * (_MOST_LOADS - len(_LOADS))])]
    faults = [first_fault([(row.is_empty, ""), *row.faults(member[0])]) for row in rows]
    book.loads_table("load", [(str(k + 1), *each) for k, each in enumerate(zip(rows, faults, strict=True))])
    accepted = book.accept()
    L, EI, delta = (choose(accepted, each, 0.0) for each in member)
    loads = [Load.of(row, choose(accepted, word(row.type), ""), L) for row in rows]

    steps = [Step("The member"), Step("Each load"), Step("End shears")]
    steps[0].table("Member", ("L", LENGTH), ("EI", RIGIDITY), ("Δ", MOVEMENT)).add(
        choose(accepted, "AB", ""), L, EI, delta
    )
    settling = choose(accepted, fixed_end.settlement(EI, L, delta)[0], 0.0)
    joints = _joints(steps[2], L, _totals(steps[1], loads, settling, accepted), accepted)
    placed = [PlacedLoad(load, 1.0, 0.0, L) for load in loads]
    hidden = Step("Shear and moment along the member")
    diagrams = Diagrams(hidden, joints, placed)
    book.write_working(steps, hidden)

    scale = largest_size([*(each for load in loads for each in load.fixed_end_moments), settling])
    _check_ends(book, diagrams, EI * delta, scale)
    book.check_equilibrium(diagrams, scale)
    props = [
        Prop(name, choose(accepted, "fixed", ""), joint.x) for name, joint in zip("AB", joints, strict=True)
    ]
    return book.finish(_results(joints, diagrams, accepted), diagrams, props)


def _member_inputs(book: BeamBook) -> list[Num]:
    grid = book.inputs
    L, EI, delta = cells = [typed("member", 0, name, value) for name, value in _MEMBER.items()]
    settlement_faults = [
        (both(is_given(delta), is_not_number(delta)), "The settlement must be a number."),
        (both(size(number(delta)) > 0, is_blank(EI)), "A settlement needs the real EI."),
        (
            size(number(delta)) > MOST_SETTLEMENT * size(number(L)),
            "The settlement is too large: check its unit.",
        ),
    ]
    rows: list[tuple[str, str, Faults]] = [
        ("Length L", LENGTH, [(number(L) <= 0, "L must be a number above 0.")]),
        (
            "EI, needed only for a settlement",
            RIGIDITY,
            [(both(is_given(EI), number(EI) <= 0), "EI must be a number above 0.")],
        ),
        ("Settlement Δ of B below A", MOVEMENT, settlement_faults),
    ]
    grid.heading("Member AB")
    for cell, (name, unit, faults) in zip(cells, rows, strict=True):
        grid.cell(0, book.units.heading(name, unit), span=5)
        grid.entry(5, cell)
        book.fault(first_fault(faults))
    return [number(cell) for cell in cells]


def _totals(step: Step, loads: list[Load], settling: Num, accepted: Condition) -> list[Num]:
    """The total load, its moment about A, and the two fixed-end moments."""
    names = {
        "point": "Point load",
        "moment": "Couple",
        "udl": "Uniform load on the whole span",
        "linear": "Linear load on the whole span",
        "partial": "Any distributed load, from a to b",
    }
    for kind, name in names.items():
        step.formula(f"{name}: {SYMBOLS[kind]}.")
    step.formula("Settlement: −6EIΔ/L² at both ends.")
    table = step.table(
        *(
            "Type",
            ("P", FORCE),
            ("M", MOMENT),
            ("w₁", INTENSITY),
            ("w₂", INTENSITY),
            ("a", LENGTH),
            ("b", LENGTH),
        ),
        *(("Total W", FORCE), ("About A", MOMENT), ("FEM AB", MOMENT), ("FEM BA", MOMENT)),
    )
    table.add(choose(accepted, "settlement", ""), *[None] * 8, settling, settling)
    rows = [(load.resultant, load.moment_about_start, *load.fixed_end_moments) for load in loads]
    for load, row in zip(loads, rows, strict=True):
        table.add(load.kind, load.P, load.M, load.w1, load.w2, load.a, load.b, *row)
    W, about_A, left, right = map(total, zip(*rows, strict=True))
    totals = [W, about_A, left + settling, right + settling]
    table.add(choose(accepted, "Total", ""), *[None] * 6, *totals, style="total")
    return totals


def _joints(step: Step, L: Num, totals: list[Num], accepted: Condition) -> list[Joint]:
    W, about_A, left, right = totals
    at_B = choose(accepted, (left + right + about_A) / L, 0.0)
    joints = [Joint(constant(0.0), W - at_B, left), Joint(L, at_B, right)]
    step.formula("R B = (FEM AB + FEM BA + the loads' moment about A)/L.   R A = ΣW − R B.")
    table = step.table("End", ("R", FORCE))
    for name, joint in zip("AB", joints, strict=True):
        table.add(choose(accepted, name, ""), joint.R)
    return joints


def _check_ends(book: BeamBook, diagrams: Diagrams, EI_delta: Num, scale: Num) -> None:
    """By the moment-area theorems, which owe nothing to the fixed-end formulas."""
    L = diagrams.length
    rows = [
        (each.M.integral(0.0, each.length), (each.M * Polynomial((each.x, 1.0))).integral(0.0, each.length))
        for each in diagrams.stretches
    ]
    for row in rows:
        book.hidden.plain_row(*row)
    area, first_moment = map(total, zip(*rows, strict=True))
    book.check("Neither end turns: the area of the moment diagram is 0", area, 1e-7 * scale * L)
    book.check(
        "B moves only by Δ: that area's first moment is EIΔ", first_moment - EI_delta, 1e-7 * scale * L**2
    )


def _results(joints: list[Joint], diagrams: Diagrams, accepted: Condition) -> list[Step]:
    def shown(*figures: Num) -> list[Num]:
        return [choose(accepted, figure, "") for figure in figures]

    (A, B), L = joints, diagrams.length
    ends = Step("End moments (clockwise) and reactions")
    ends.note("Pinning one end releases its moment, and half of that release is carried to the other end.")
    table = ends.table("Ends", ("M AB", MOMENT), ("M BA", MOMENT), ("R A", FORCE), ("R B", FORCE))
    table.add("Both fixed", *shown(A.M, B.M, A.R, B.R), style="total")
    table.add("B pinned", *shown(A.M - B.M / 2, 0.0, A.R + 1.5 * B.M / L, B.R - 1.5 * B.M / L))
    table.add("A pinned", *shown(0.0, B.M - A.M / 2, A.R + 1.5 * A.M / L, B.R - 1.5 * A.M / L))
    (span,) = diagrams.spans
    peaks = Step("Greatest moments, with both ends fixed")
    table = peaks.table("", ("M", MOMENT), ("at x", LENGTH))
    for name, peak in (("Sagging", span.sagging), ("Hogging", span.hogging)):
        table.add(name, *shown(*peak))
    return [ends, peaks]
