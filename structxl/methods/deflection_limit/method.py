"""The working: the elastic curve by double integration, then each span against its limit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated

from structxl.errors import InputError
from structxl.methods.conclusion import Finding, conclude
from structxl.methods.deflection_limit.spans import Span, spans_of
from structxl.methods.deflection_limit.stiffness import write_stiffness_needed
from structxl.methods.elastic.charts import deflection_chart
from structxl.methods.elastic.curves import Curve, write_curves
from structxl.methods.elastic.integration import integrate_twice
from structxl.methods.elastic.peaks import Peak, find_peaks
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.shape import Shape
from structxl.methods.elastic.structure import Structure
from structxl.methods.elastic.subjects import MemberOption, runs_named
from structxl.model.cells import number_from
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.expressions import Num, choose, figure, is_zero, largest_size, maximum
from structxl.working.quantities import DISPLACEMENT, LENGTH, RATIO, ROTATION

USUAL_LIMIT = 360.0
EXCEEDS = "EXCEEDS THE LIMIT"
# So that the very I that is needed passes.
_JUST_MET = 1 + 1e-9


def deflection_limit(
    model: Model,
    case: str | None = None,
    *,
    limit: Annotated[float | None, "n in the deflection limit span/n. By default 360"] = None,
    member: MemberOption = None,
) -> Working:
    """Each span's greatest deflection against span/`limit`. With `member`, only the spans that hold those."""
    divisor = _divisor(limit)
    structure = Structure(model, case, "Deflection limit")
    draft, named = structure.draft, runs_named(structure, member)
    (n,) = draft.option("limit", [divisor])
    draft.holds(n >= 1)
    spans = [span for span in spans_of(structure) if not named or set(named) & set(span.runs)]

    shape = integrate_twice(structure)
    write_curves(step := draft.step("The elastic curve"), shape.all_curves)
    step.chart(deflection_chart(shape))
    runs = [run for span in spans for run in span.runs]
    moves = _supports_move(structure)
    whole = find_peaks(draft.step("Greatest deflections"), {run: shape.curves[run] for run in runs})
    net = _from_supports(draft.step("Deflections from the supports"), shape, spans) if moves else whole

    supporting = len(draft.steps)
    step = draft.step("Deflection against the limit")
    _write_rules(step, structure, spans, n)
    deflections = {span: largest_size(net[run].deflection for run in span.runs) for span in spans}
    ratio = _write_check(step, structure, deflections, n)
    if moves and not _is_relative(structure):
        _write_whole_movement(step, spans, whole, n)
    write_stiffness_needed(draft.step("Stiffness needed"), structure, spans, n, ratio)
    # The outcome leads, and the working that supports it follows.
    draft.steps = [*draft.steps[supporting:], *draft.steps[:supporting]]
    shape.check([whole, net] if moves else [whole])
    findings = [
        Finding(
            f"spans.{span.name}.deflection",
            f"Deflection of span {span.name}",
            δ,
            DISPLACEMENT,
            span.exact_deflection,
        )
        for span, δ in deflections.items()
    ]
    return conclude(structure.live, [*findings, *shape.forces()])


def _divisor(limit: float | None) -> float:
    try:
        n = USUAL_LIMIT if limit is None else number_from(limit)
    except InputError as error:
        raise InputError(f"limit: {error}") from None
    if n < 1:
        raise InputError(f"limit: {n:.6g} is less than 1. Give the n of span/n, such as 360.")
    return n


def _is_relative(structure: Structure) -> bool:
    return structure.live.model.gives_coefficients(structure.draft.case)


def _supports_move(structure: Structure) -> bool:
    live = structure.live
    on_springs = not all(is_zero(node.springs[1]) for node in live.nodes)
    return not structure.is_level or on_springs or bool(live.loading.settlements)


def _from_supports(step: Step, shape: Shape, spans: Sequence[Span]) -> dict[Run, Peak]:
    step.note(
        "The supports can move, so the search is repeated with v measured from the straight line that joins "
        "each span's supports, or from a cantilever's root."
    )
    curves: dict[Run, list[Curve]] = {}
    table = step.table("Member", ("Line's v at x = 0", DISPLACEMENT), ("Line's slope", ROTATION))
    for span in spans:
        for run in span.runs:
            datum = span.datum(run, partial(shape.across, run))
            table.add(run.name, datum.coefficient(0), datum.coefficient(1))
            less = datum * -run.EI
            curves[run] = [
                replace(each, EIθ=each.EIθ + less.derivative(), EIv=each.EIv + less)
                for each in shape.curves[run]
            ]
    write_curves(step, (curve for pieces in curves.values() for curve in pieces))
    return find_peaks(step, curves)


def _write_rules(step: Step, structure: Structure, spans: Sequence[Span], n: Num) -> None:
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


def _write_check(step: Step, structure: Structure, deflections: Mapping[Span, Num], n: Num) -> Num:
    """Return the greatest ratio."""
    draft, has_verdict = structure.draft, not _is_relative(structure)
    sizes = ("Length", LENGTH), ("δ", DISPLACEMENT), ("Allowed δ", LENGTH)
    table = step.table("Span", *sizes, "Ratio", *(["Span/δ", "Verdict"] if has_verdict else []))
    ratios = []
    for span, δ in deflections.items():
        length = span.length()
        allowed = length / n
        ratios.append(ratio := δ / allowed)
        outcome = []
        if has_verdict:
            achieved = choose(δ > 1e-6 * length, figure(length / maximum([δ, 1e-6 * length]), 0), "over 10⁶")
            outcome = [
                achieved,
                draft.verdict(f"Limit on span {span.name}", ratio <= _JUST_MET, failure=EXCEEDS),
            ]
        table.add(f"{span.name}, {span.kind}", length, δ, allowed, ratio, *outcome)
        draft.answer(f"spans.{span.name}.allowed", f"Allowed deflection of span {span.name}", allowed, LENGTH)
    greatest = maximum(ratios)
    step.line("Greatest ratio", greatest, style="total")
    if has_verdict:
        draft.answer("ratio", "Greatest ratio of deflection to its limit", greatest, RATIO)
    else:
        step.note(
            "The model gives no real stiffness, so there is no verdict: the ratio gives the stiffness needed."
        )
    return greatest


def _write_whole_movement(step: Step, spans: Sequence[Span], whole: Mapping[Run, Peak], n: Num) -> None:
    caption = "For information: with the supports' movement included"
    table = step.table("Span", ("Greatest movement", DISPLACEMENT), "Ratio", "Remark", caption=caption)
    for span in spans:
        movement = largest_size(whole[run].deflection for run in span.runs)
        ratio = movement / (span.length() / n)
        table.add(span.name, movement, ratio, choose(ratio <= _JUST_MET, "within span/n", "MORE THAN span/n"))
