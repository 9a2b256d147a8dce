"""A drift check added to a report's virtual work."""

from dataclasses import replace

from structxl.model.model import Model
from structxl.templates.topics import Storey
from structxl.working import Working
from structxl.working.draft import Draft
from structxl.working.expressions import constant, size
from structxl.working.quantities import COUNT, DISPLACEMENT, LENGTH

EXCEEDS = "EXCEEDS"


def with_drift(working: Working, model: Model, storey: Storey) -> Working:
    """`working` finds the sway of the storey's upper joint, and its lower joint is held."""
    nodes = model.nodes
    height = constant(nodes.y[model.node_index(storey.upper)] - nodes.y[model.node_index(storey.lower)])
    n, sway = constant(storey.n), working.answers[0].number
    draft = Draft(working.title, working.units)
    step = draft.step("Drift")
    step.formula("The drift Δ may be no more than h/n")
    step.line(f"Drift Δ of {storey.upper}, as {storey.lower} is held", sway, DISPLACEMENT)
    step.line("Height h between them", height, LENGTH)
    step.line("n, which you may type over", n, COUNT)
    allowed = height / n
    step.line("h/n", allowed, DISPLACEMENT)
    label = f"Drift of {storey.upper} is within h/n"
    step.table("", "").add(label, draft.verdict(label, size(sway) <= allowed, failure=EXCEEDS), style="total")
    *steps, checks = working.steps
    return replace(working, steps=(*steps, step, checks), verdicts=working.verdicts + draft.finish().verdicts)
