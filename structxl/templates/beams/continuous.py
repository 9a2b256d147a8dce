"""The continuous beam template: any supports and loads on up to eight spans, by moment distribution."""

from typing import Any

from structxl.report.workbook import styles
from structxl.templates.beams.book import BeamBook
from structxl.templates.beams.diagrams import Diagrams, Joint
from structxl.templates.beams.distribution import Distribution, at_joint
from structxl.templates.beams.plots import Prop
from structxl.templates.beams.spans import (
    JOINT_NAMES,
    MOST_CYCLES,
    MOST_SPANS,
    SPAN_NAMES,
    SUPPORTS,
    TypedBeam,
)
from structxl.templates.beams.steps import MOVEMENT
from structxl.templates.grid import MIDDLE
from structxl.templates.lookups import both, equal
from structxl.working.content import Step
from structxl.working.expressions import Num, choose, largest_size, maximum, total
from structxl.working.quantities import FORCE, LENGTH, MOMENT, RIGIDITY, ROTATION

_JOINTS = [["fixed"], ["roller"], ["roller"], ["roller"], ["free"]]
_SPANS = [(6.0, 1), (8.0, 2), (5.0, 1), (1.5, 1)]
_LOADS: list[list[Any]] = [
    ["AB", "udl", 20],
    ["BC", "point", 60, None, 3],
    ["BC", "udl", 15, None, 4, 8],
    ["CD", "linear", 10, 30],
    ["DE", "point", 12, None, 1.5],
]
# A share of the largest moment.
_CONVERGED = 1e-4


def build() -> bytes:
    book = BeamBook("Continuous beam by moment distribution", "Three spans and an overhang", 2 * MOST_SPANS)
    typed = TypedBeam(_JOINTS, _SPANS, _LOADS)
    _write_inputs(book, typed)
    working = Distribution(typed, book.accept())
    joints, slopes = _reactions(working), _slopes(working)
    hidden = Step("Shear and moment along the beam")
    diagrams = Diagrams(hidden, joints, working.loads)
    book.write_working(working.steps, hidden)
    _check(book, working, slopes, diagrams)
    props = [Prop(each.name, each.kind, each.x) for each in working.supports]
    return book.finish([_results(working, joints, diagrams)], diagrams, props)


def _write_inputs(book: BeamBook, typed: TypedBeam) -> None:
    grid, label = book.inputs, book.units.heading
    for row in zip(typed.names, typed.lengths, strict=True):
        book.hidden.plain_row(*row)
    for numbers in zip(typed.span_numbers, typed.loaded_lengths, strict=True):
        book.hidden.plain_row(*numbers)
    grid.heading("Supports and spans")
    grid.paragraph("Leave the spare rows blank. EI may be relative, or all blank, unless a support settles.")
    headings = ["joint", "support", label("settlement", MOVEMENT), "span", label("L", LENGTH)]
    grid.headings([*headings, label("EI", RIGIDITY)], lines=2, centred=True)
    grid.offer(grid.area(len(typed.joints), 1, 1), SUPPORTS)
    for k, (joint, message) in enumerate(zip(typed.joints, typed.row_faults, strict=True)):
        parts = [
            (0, JOINT_NAMES[k], joint),
            *([(3, SPAN_NAMES[k], typed.spans[k])] if SPAN_NAMES[k:] else []),
        ]
        for first, name, cells in parts:
            grid.cell(first, name, alignment=MIDDLE)
            for column, cell in enumerate(cells, first + 1):
                grid.entry(column, cell)
        book.fault(message)
    grid.cell(
        0, f"Cycles, to stop early as by hand (blank for {MOST_CYCLES})", alignment=styles.RIGHT, span=5
    )
    grid.entry(5, typed.cycles)
    book.fault(typed.cycles_fault)
    book.loads_table("span", list(zip(typed.load_spans, typed.loads, typed.load_faults, strict=True)))


def _reactions(working: Distribution) -> list[Joint]:
    step = working.step("End shears and reactions")
    step.formula(
        "R right = (M left + M right + the loads' moment about the left end)/L.   R left = ΣW − R right."
    )
    table = step.table("Span", ("M left", MOMENT), ("M right", MOMENT), ("R left", FORCE), ("R right", FORCE))
    shears: list[Num] = []
    for k, (span, (W, about_left)) in enumerate(zip(working.spans, working.totals, strict=True)):
        left, right = working.moments[2 * k : 2 * k + 2]
        at_right = choose(span.L > 0, (left + right + about_left) / span.L, 0.0)
        shears += [W - at_right, at_right]
        table.add(span.name, left, right, *shears[-2:])
    table = step.table("Joint", ("Reaction R", FORCE), ("Reaction M", MOMENT))
    joints = []
    for k, support in enumerate(working.supports):
        R = choose(equal(support.kind, "free"), 0.0, total(at_joint(shears, k)))
        M = choose(equal(support.kind, "fixed"), total(at_joint(working.moments, k)), 0.0)
        table.add(support.name, R, M)
        joints.append(Joint(support.x, R, M))
    return joints


def _slopes(working: Distribution) -> list[Num]:
    """At each member end, from the final moments alone: they owe nothing to K or DF."""
    step = working.step("Slopes from the final moments, as a check")
    step.formula("θ near = (L/6EI)[2(M − FEM) near − (M − FEM) far]")
    step.note("Slopes must agree across a pin or roller, and be 0 at a fixed support.")
    table = step.table("Span", ("θ left", ROTATION), ("θ right", ROTATION))
    slopes: list[Num] = []
    for k, span in enumerate(working.spans):
        left, right = (working.moments[end] - working.fem[end] for end in (2 * k, 2 * k + 1))
        for near, far in ((left, right), (right, left)):
            slopes.append(choose(span.stiffness > 0, (2 * near - far) / (6 * span.stiffness), 0.0))
        table.add(span.name, *slopes[-2:])
    return slopes


def _check(book: BeamBook, working: Distribution, slopes: list[Num], diagrams: Diagrams) -> None:
    scale = maximum([largest_size(working.moments), 1e-3 * largest_size(working.fem)])
    book.hidden.plain_row(scale)
    label = f"Converged: no carry-over left out exceeds {_CONVERGED:.2%} of the largest moment"
    book.check(label, largest_size(working.left_out), _CONVERGED * scale, "NOT CONVERGED")

    stiffness = [span.stiffness for span in working.spans for _ in range(2)]
    kinks = []
    for k, support in enumerate(working.supports):
        meeting = at_joint(slopes, k)
        is_through = both(*(each > 0 for each in at_joint(stiffness, k)))
        across = choose(is_through, meeting[0] - meeting[-1], 0.0)
        kinks.append(choose(equal(support.kind, "fixed"), largest_size(meeting), across))
    flexibility = [choose(span.stiffness > 0, 1 / span.stiffness, 0.0) for span in working.spans]
    book.hidden.plain_row(*kinks)
    book.hidden.plain_row(*flexibility)
    label = "The slope is continuous, and is 0 at each fixed support"
    book.check(label, largest_size(kinks), _CONVERGED * scale * maximum(flexibility))
    book.check_equilibrium(diagrams, largest_size(working.fem))


def _results(working: Distribution, joints: list[Joint], diagrams: Diagrams) -> Step:
    step = Step("Reactions, end moments and span maxima")
    step.note("End moments are clockwise. V is just inside each end. x is from the span's left end.")
    table = step.table(
        *(
            "Joint",
            ("Reaction R", FORCE),
            ("Reaction M", MOMENT),
            "Span",
            ("M left", MOMENT),
            ("M right", MOMENT),
        ),
        *(("V left", FORCE), ("V right", FORCE), ("Hogging", MOMENT), ("Sagging", MOMENT), ("at x", LENGTH)),
    )
    for k, (support, joint) in enumerate(zip(working.supports, joints, strict=True)):
        cells = [support.name, *(choose(equal(support.name, ""), "", each) for each in (joint.R, joint.M))]
        for span, found in zip(working.spans[k : k + 1], diagrams.spans[k:], strict=False):
            sags = found.sagging.M > -1e-9 * found.hogging.M
            figures = [*working.moments[2 * k : 2 * k + 2], found.first.V, found.last.V, found.hogging.M]
            figures += [found.sagging.M, choose(sags, found.sagging.x - support.x, "")]
            cells += [span.name, *(choose(span.L > 0, each, "") for each in figures)]
        table.add(*cells)
    return step
