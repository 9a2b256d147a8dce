"""A truss worked joint by joint."""

from collections.abc import Sequence

from structxl.errors import NotApplicable, name_list
from structxl.methods.conclusion import conclude
from structxl.methods.joints.route import Joint, Route, ZeroForce
from structxl.methods.statics import Forces, check_equilibrium
from structxl.methods.statics.equations import Stage
from structxl.methods.statics.ledger import Ledger, sum_of
from structxl.methods.statics.lines import Balance
from structxl.methods.statics.overall import reaction_findings
from structxl.methods.statics.scope import method_suiting
from structxl.methods.statics.trusses import TOLERANCE, truss_statics, write_bar_forces, write_truss
from structxl.methods.statics.writing import equation_text, write_found, write_stage, write_stages
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.expressions import Num, largest_size
from structxl.working.quantities import FORCE


def joints(model: Model, case: str | None = None) -> Working:
    """Every bar force and reaction of a determinate truss, from ΣFx = 0 and ΣFy = 0 at each joint."""
    statics = truss_statics(model, case, "Method of joints")
    live = statics.live
    if statics.degree:
        raise NotApplicable(
            f"The truss is statically indeterminate, to degree {statics.degree}: its joints give "
            f"{statics.equations} equations for {len(statics.unknowns)} unknown forces. "
            f"Use {method_suiting(statics)}."
        )
    ledger = Ledger(statics.assembly, live.loading)
    route = Route(ledger)
    write_truss(ledger, live.members)
    _find_reactions(ledger, route)
    _write_zero_forces(ledger, route.zero_force_bars())
    _work_joints(ledger, route)
    findings, largest = write_bar_forces(ledger, live.members)
    reactions = Forces(statics.assembly, live.loading, ledger.values).reactions
    worst = _write_balance(ledger, route.joints)
    check_equilibrium(live, reactions)
    live.draft.check("Every joint balances", worst, TOLERANCE * largest, FORCE)
    return conclude(live, [*findings, *reaction_findings(live, reactions)])


def _find_reactions(ledger: Ledger, route: Route) -> None:
    step = ledger.assembly.live.draft.step("Reactions")
    stages = route.order.support_couples()
    if route.are_reactions_first():
        stages += route.order.reactions_alone()
    else:
        step.note(
            "There are more than three, and the joints can be started without them, so they come later."
        )
    write_stages(step, ledger, stages)


def _write_zero_forces(ledger: Ledger, found: Sequence[ZeroForce]) -> None:
    live = ledger.assembly.live
    step = live.draft.step("Zero-force members")
    if not found:
        step.note("None is evident by inspection.")
        return
    step.note("Each of these is the only force in one equation of its joint, so it must be zero.")
    table = step.table("Bar", "Joint", "Equation", ("N", FORCE))
    for each in found:
        ledger.values[each.unknown] = 0.0
        table.add(
            live.members[each.unknown.place].name, each.joint.node.name, each.equation.balance.name, 0.0
        )


def _work_joints(ledger: Ledger, route: Route) -> None:
    draft = ledger.assembly.live.draft
    unused = list(route.joints)
    while route.order.pending:
        if choice := route.next_joint():
            joint, stage = choice
            _solve_joints(draft.step(joint.body.name), ledger, [joint], stage)
            unused = [each for each in unused if each is not joint]
        elif stages := route.order.reactions_alone():
            step = draft.step("Reactions, continued")
            step.note("No joint is left with just two unknown forces, so the truss is taken as a whole.")
            write_stages(step, ledger, stages)
        elif choice := route.next_bar():
            joint, stage = choice
            step = draft.step(f"{joint.body.name}, for one bar")
            step.note(
                "The other unknown forces here lie in one line, so resolving across it leaves them out."
            )
            write_stage(step, ledger, stage)
        else:
            group, stage = route.next_group()
            step = draft.step("Joints solved simultaneously")
            step.note(
                "No joint is left with just two unknown forces, as happens in a compound or complex truss. "
                f"So {len(stage.equations)} equations from joints "
                f"{name_list(joint.node.name for joint in group)} are solved simultaneously."
            )
            _solve_joints(step, ledger, group, stage)
            unused = [joint for joint in unused if joint not in group]
    for joint in unused:
        if not any(map(ledger.terms, joint.equations)):
            continue
        step = draft.step(f"{joint.body.name}, as a check")
        step.note("Every force here is already known.")
        _write_joint(step, ledger, joint)


def _solve_joints(step: Step, ledger: Ledger, group: Sequence[Joint], stage: Stage) -> None:
    sums = {joint.body: _write_joint(step, ledger, joint, is_named=len(group) > 1) for joint in group}
    ledger.solve(stage, [sums[equation.body][equation.balance] for equation in stage.equations], step)
    write_found(step, ledger, stage)


def _write_joint(step: Step, ledger: Ledger, joint: Joint, *, is_named: bool = False) -> dict[Balance, Num]:
    """The joint's two equations. Returns the sum of the known terms in each."""
    terms = [{id(term.source): term for term in ledger.terms(equation)} for equation in joint.equations]
    sums = [sum_of([term.product for term in each.values()]) for each in terms]
    unknowns = [action.unknown for action in joint.body.actions if action.unknown not in ledger.values]
    if any(terms) or unknowns:
        columns = ("Force", FORCE), "x cosine", "y cosine", ("Fx", FORCE), ("Fy", FORCE)
        table = step.table("Action", *columns, caption=joint.body.name * is_named)
        for key, term in (terms[0] | terms[1]).items():
            parts = [each.get(key) for each in terms]
            cosines = [part.share if part else None for part in parts]
            components = [part.product if part else None for part in parts]
            table.add(ledger.label_of(term.source), term.size, *cosines, *components)
        table.add("Sum of the known forces", None, None, None, *sums, style="total")
        for unknown in unknowns:
            cosines = [equation.shares.get(unknown) for equation in joint.equations]
            table.add(f"{ledger.label_of(unknown)}, unknown", None, *cosines)
    for equation, known in zip(joint.equations, sums, strict=True):
        step.formula(equation_text(ledger, equation, known))
    return {equation.balance: known for equation, known in zip(joint.equations, sums, strict=True)}


def _write_balance(ledger: Ledger, every: Sequence[Joint]) -> Num:
    """Returns the most by which any joint is out."""
    step = ledger.assembly.live.draft.checks_step
    table = step.table("Joint", ("ΣFx", FORCE), ("ΣFy", FORCE), caption="Balance of every joint")
    residuals = []
    for joint in every:
        sums = [ledger.known_sum(equation) for equation in joint.equations]
        table.add(joint.node.name, *sums)
        residuals += sums
    worst = largest_size(residuals)
    step.line("Largest of these sums", worst, FORCE)
    return worst
