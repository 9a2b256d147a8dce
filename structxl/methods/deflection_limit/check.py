"""Each span's deflection set against its limit."""

from collections.abc import Mapping, Sequence

from structxl.methods.deflection_limit.spans import Span
from structxl.methods.elastic.peaks import Peak
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.structure import Structure
from structxl.working.content import Step
from structxl.working.expressions import Num, Text, choose, figure, largest_size, maximum
from structxl.working.quantities import DISPLACEMENT, LENGTH, RATIO

EXCEEDS = "EXCEEDS THE LIMIT"
# So that the very I that is needed passes.
_JUST_MET = 1 + 1e-9


def write_rules(step: Step, structure: Structure, spans: Sequence[Span]) -> None:
    step.note(
        "A span runs from one support to the next, through any joints and hinges between. δ is its greatest "
        "deflection, up or down, found by double integration below. Loads are taken with the factors of this "
        "case, so it should be a service case."
    )
    if not all(span.bearings[1:] for span in spans):
        step.note(
            "The span of a cantilever or overhang is its own length, and δ includes the rotation of its "
            "root. Some codes allow it twice that length, so this errs on the safe side."
        )
    if not structure.is_beam:
        step.note(
            "In a frame, a span is a straight length between joints that supports or other members carry, "
            "and δ is square to it. So a column's δ includes all the sway at its top, and a rafter's the "
            "drop of the ridge. Where another limit suits those, choose the members to check."
        )


def write_check(step: Step, structure: Structure, deflections: Mapping[Span, Num], n: Num) -> Num:
    """Return the greatest ratio."""
    draft, has_verdict = structure.draft, not structure.gives_coefficients
    step.line("Limit: span/n, with n", n)
    step.formula("allowed δ = span/n        ratio = δ ÷ allowed δ")
    sizes = ("Length", LENGTH), ("δ", DISPLACEMENT), ("Allowed δ", LENGTH)
    table = step.table("Span", *sizes, "Ratio", *(["Span/δ", "Verdict"] if has_verdict else []))
    ratios = []
    for span, δ in deflections.items():
        length = span.length()
        allowed = length / n
        ratios.append(ratio := δ / allowed)
        outcome = []
        if has_verdict:
            verdict = draft.verdict(f"Limit on span {span.name}", ratio <= _JUST_MET, failure=EXCEEDS)
            outcome = [_span_over(length, δ), verdict]
        table.add(f"{span.name}, {span.kind}", length, δ, allowed, ratio, *outcome)
    greatest = maximum(ratios)
    step.line("Greatest ratio", greatest, style="total")
    if has_verdict:
        draft.answer("ratio", "Greatest ratio of deflection to its limit", greatest, RATIO)
    else:
        step.note("The model gives no real stiffness, so there is no verdict, only the stiffness needed.")
    return greatest


def governing_deflections(
    step: Step, spans: Sequence[Span], searches: Sequence[Mapping[Run, Peak]]
) -> dict[Span, Num]:
    """`searches` holds the whole peaks and, if the supports can move, those from the line between them."""
    sizes = {
        span: [largest_size(peaks[run].deflection for run in span.runs) for peaks in searches]
        for span in spans
    }
    found = {span: maximum(measures) for span, measures in sizes.items()}
    if searches[1:]:
        step.note(
            "The supports themselves can move, so δ is taken as the greater of the whole movement and the "
            "deflection from the line that joins them (for a cantilever, from its root)."
        )
        table = step.table(
            "Span", *((each, DISPLACEMENT) for each in ("Whole movement", "From the supports", "δ"))
        )
        for span, measures in sizes.items():
            table.add(span.name, *measures, found[span])
    return found


def _span_over(length: Num, δ: Num) -> Text:
    least = 1e-6 * length
    return choose(δ > least, figure(length / maximum([δ, least]), 1), "over 10⁶")
