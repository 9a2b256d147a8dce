"""Equations of equilibrium set out for a checker: each force with its lever arm or cosine, then the sum."""

from collections.abc import Sequence

from structxl.errors import name_list
from structxl.methods.equation_text import Addend, written_sum
from structxl.methods.live import Loading
from structxl.methods.statics.equations import Equation, Stage
from structxl.methods.statics.ledger import Ledger, Term, sum_of
from structxl.methods.statics.lines import Moments
from structxl.methods.statics.unknowns import Unknown
from structxl.working.content import Step
from structxl.working.expressions import Num, Text, phrase, value_of
from structxl.working.quantities import FORCE, LENGTH, MOMENT, RATIO


def write_loads(step: Step, ledger: Ledger) -> None:
    """Each load as one force through a point, or a couple."""
    if not ledger.loads:
        step.note("No force or couple is applied.")
        return
    has_y = ledger.assembly.geometry.is_fixed
    has_couples = any(load.line.is_couple for load in ledger.loads)
    columns = [("Resultant", FORCE), ("Through x", LENGTH), *[("Through y", LENGTH)] * has_y]
    if all(load.line.is_couple for load in ledger.loads):
        columns = []
    table = step.table("Load", *columns, *[("Couple", MOMENT)] * has_couples, caption="Loads")
    for load in ledger.loads:
        if load.line.is_couple:
            table.add(load.label, *[None] * len(columns), load.size)
        else:
            table.add(load.label, load.size, load.line.x, *[load.line.y] * has_y)


def note_imposed_movements(step: Step, loading: Loading) -> None:
    kinds = {
        "settlement": loading.settlements,
        "temperature": loading.temperature or loading.gradient,
        "misfit": loading.misfit,
    }
    if present := [kind for kind, amounts in kinds.items() if amounts]:
        step.note(f"Forces that statics alone can find are not affected by {' or '.join(present)}.")


def write_stages(step: Step, ledger: Ledger, stages: Sequence[Stage]) -> None:
    """Work these stages in turn, with the sign of any force inside the structure that they find."""
    inside = [unknown for stage in stages for unknown in stage.unknowns if not unknown.is_reaction]
    if any(not ledger.assembly.live.members[unknown.place].is_truss for unknown in inside):
        step.note(
            "N and V are the forces passed between a member and the joint named first: N is tension "
            "positive, and V is positive when it turns the member clockwise."
        )
    elif inside:
        step.note("N is the force in a bar, tension positive.")
    for stage in stages:
        write_stage(step, ledger, stage)


def write_stage(step: Step, ledger: Ledger, stage: Stage) -> None:
    """Find the stage's unknowns, showing how."""
    sums = []
    for equation in stage.equations:
        terms = ledger.terms(equation)
        sums.append(sum_of([term.product for term in terms]))
        text = equation_text(ledger, equation, sums[-1])
        if terms or len(stage.equations) > 1:
            _write_centre(step, ledger, equation)
            _write_terms(step, ledger, equation, terms, sums[-1])
            step.formula(text)
        else:
            step.formula(phrase(f"{equation.body.name}, ", text))
    if len(stage.equations) > 1:
        step.note(f"These {len(stage.equations)} equations are solved simultaneously.")
    ledger.solve(stage, sums, step)
    write_found(step, ledger, stage)


def write_found(step: Step, ledger: Ledger, stage: Stage) -> None:
    for unknown in stage.unknowns:
        step.line(ledger.assembly.name_of(unknown), ledger.values[unknown], unknown.unit, style="total")


def equation_text(ledger: Ledger, equation: Equation, known: Num) -> Text:
    """'ΣM about B = 0:  6.000 × Ry at A − 120.0 = 0', following the inputs."""
    assembly = ledger.assembly
    arm = float(assembly.live.model.members.length.max()) if isinstance(equation.balance, Moments) else 1.0
    terms = []
    for unknown in ledger.unknowns_in(equation):
        share = value_of(equation.shares[unknown]) if assembly.geometry.is_fixed else equation.shares[unknown]
        terms.append(Addend(share, f" × {assembly.name_of(unknown)}"))
    text = written_sum([*terms, Addend(known, scale=assembly.live.exact.force_scale * arm)])
    if not terms:
        return phrase(f"{equation.balance.name} = ", text, ", a check")
    return phrase(f"{equation.balance.name} = 0:   ", text, " = 0")


def _write_centre(step: Step, ledger: Ledger, equation: Equation) -> None:
    """Where moments are taken, if that is at no joint."""
    balance = equation.balance
    if isinstance(balance, Moments) and balance.node is None:
        point = ledger.assembly.geometry.point_name
        lines = name_list(map(ledger.assembly.name_of, equation.left_out))
        step.note(f"The lines of {lines} meet at a point, {point}.")
        step.line(f"x of {point}", balance.x, LENGTH)
        step.line(f"y of {point}", balance.y, LENGTH)


def _write_terms(step: Step, ledger: Ledger, equation: Equation, terms: Sequence[Term], known: Num) -> None:
    if isinstance(equation.balance, Moments):
        columns = ("Lever arm", LENGTH), ("Moment, clockwise", MOMENT)
    else:
        columns = ("Cosine", RATIO), ("Component", FORCE)
    table = step.table("Action", ("Force", FORCE), *columns, caption=equation.name)
    for term in terms:
        factors = (None, None) if _is_couple(term) else (term.size, term.share)
        table.add(ledger.label_of(term.source), *factors, term.product)
    table.add("Sum of the known terms", None, None, known, style="total")
    for unknown in ledger.unknowns_in(equation):
        if unknown.unit != MOMENT:
            table.add(f"{ledger.label_of(unknown)}, unknown", None, equation.shares[unknown])


def _is_couple(term: Term) -> bool:
    return term.source.unit == MOMENT if isinstance(term.source, Unknown) else term.source.line.is_couple
