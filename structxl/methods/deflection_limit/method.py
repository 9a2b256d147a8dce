"""The working: the elastic curve by double integration, then each span against its limit."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated

from structxl.errors import InputError
from structxl.methods.conclusion import Finding, conclude
from structxl.methods.deflection_limit.check import governing_deflections, write_check, write_rules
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
from structxl.methods.options import number_for
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero
from structxl.working.quantities import DISPLACEMENT, LENGTH, ROTATION

USUAL_LIMIT = 360.0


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
    runs = [run for span in spans for run in span.runs]
    searches = [find_peaks(draft.step("Greatest deflections"), {run: shape.curves[run] for run in runs})]
    step.chart(deflection_chart(shape, searches[0]))
    if _supports_move(structure):
        searches.append(_from_supports(draft.step("Deflections from the supports"), shape, spans))

    supporting = len(draft.steps)
    step = draft.step("Deflection against the limit")
    write_rules(step, structure, spans)
    deflections = governing_deflections(step, spans, searches)
    ratio = write_check(step, structure, deflections, n)
    write_stiffness_needed(draft.step("Stiffness needed"), structure, spans, n, ratio)
    # The outcome leads, and the working that supports it follows.
    draft.steps = [*draft.steps[supporting:], *draft.steps[:supporting]]
    shape.check(searches)
    findings = [_record(structure, span, δ, n) for span, δ in deflections.items()]
    return conclude(structure.live, [*findings, *shape.forces()])


def _record(structure: Structure, span: Span, δ: Num, n: Num) -> Finding:
    """Each span's two answers stand together."""
    name, label = f"spans.{span.name}.deflection", f"Deflection of span {span.name}"
    structure.draft.answer(name, label, δ, DISPLACEMENT)
    structure.draft.answer(
        f"spans.{span.name}.allowed", f"Allowed on span {span.name}", span.length() / n, LENGTH
    )
    return Finding(name, label, δ, DISPLACEMENT, span.exact_deflection)


def _divisor(limit: float | None) -> float:
    n = USUAL_LIMIT if limit is None else number_for("limit", limit)
    if n < 1:
        raise InputError(f"limit: {n:.6g} is less than 1. Give the n of span/n, such as 360.")
    return n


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
