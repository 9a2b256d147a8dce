"""Each span's deflection set against its limit."""

from collections.abc import Mapping, Sequence

from structxl.errors import name_list
from structxl.methods.deflection_limit.spans import Span
from structxl.methods.elastic.peaks import Peak
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.structure import Structure
from structxl.working.content import Step
from structxl.working.expressions import Num, Text, choose, figure, largest_size, maximum, value_of
from structxl.working.quantities import DISPLACEMENT, LENGTH, RATIO

EXCEEDS = "EXCEEDS THE LIMIT"
# So that the very I that is needed passes.
_JUST_MET = 1 + 1e-9


def write_rules(step: Step, structure: Structure, spans: Sequence[Span], n: Num) -> None:
    step.note(
        "A span runs from one support to the next, through any joints and hinges between. δ is its greatest "
        "deflection, up or down, from the line that joins those supports. Loads are taken with the factors "
        "of this case, so it should be a service case. δ is found by double integration, below."
    )
    if not all(span.bearings[1:] for span in spans):
        step.note(
            "A cantilever or overhang is measured from its root, the root's rotation included, and its span "
            "is its own length. Some codes allow it twice that length, so this errs on the safe side."
        )
    if not structure.is_beam:
        structure.draft.warn(
            [
                "In a frame, each straight length is checked between the joints at which supports or other "
                "members carry it. Sway, and the drop of a ridge, are not part of that check."
            ]
        )
    step.line("Limit: span/n, with n", n)
    step.formula("allowed δ = span/n        ratio = δ ÷ allowed δ")


def write_check(step: Step, structure: Structure, deflections: Mapping[Span, Num], n: Num) -> Num:
    """Return the greatest ratio."""
    draft, has_verdict = structure.draft, not structure.gives_coefficients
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


def write_whole_movement(
    step: Step, structure: Structure, spans: Sequence[Span], whole: Mapping[Run, Peak], n: Num
) -> None:
    caption = "For information: with the supports' movement included"
    table = step.table("Span", ("Greatest movement", DISPLACEMENT), "Ratio", "Remark", caption=caption)
    beyond = []
    for span in spans:
        movement = largest_size(whole[run].deflection for run in span.runs)
        ratio = movement / (span.length() / n)
        table.add(span.name, movement, ratio, choose(ratio <= _JUST_MET, "within span/n", "MORE THAN span/n"))
        beyond += [span.name] * (value_of(ratio) > _JUST_MET)
    if beyond:
        structure.draft.warn(
            [
                f"With the inputs as first given, {name_list(beyond)} would move by more than span/n if the "
                "supports' own movement were counted. The verdict does not count it."
            ]
        )


def _span_over(length: Num, δ: Num) -> Text:
    least = 1e-6 * length
    return choose(δ > least, figure(length / maximum([δ, least]), 1), "over 10⁶")
