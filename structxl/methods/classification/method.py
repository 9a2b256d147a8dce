"""Whether a structure is stable, and how far it is indeterminate."""

from structxl.analysis.elements import build_elements
from structxl.analysis.stability import refuse_mechanism
from structxl.errors import InputError, name_list
from structxl.methods.classification.causes import causes_of, near_instability
from structxl.methods.classification.counts import write_counts
from structxl.methods.limits import MOST_MEMBERS_FOR_STATICS, check_members
from structxl.methods.live import LiveModel
from structxl.methods.statics.rank import Rank
from structxl.methods.statics.unknowns import Unknown
from structxl.model.model import Model
from structxl.working import Working
from structxl.working.content import Step
from structxl.working.draft import Draft
from structxl.working.expressions import Num, constant, value_of
from structxl.working.quantities import COUNT, UnitLabels

_TITLE = "Classification"


def classification(model: Model, case: str | None = None) -> Working:
    """The count, the degree of indeterminacy and the true stability. An unstable structure is no error."""
    check_members(model, MOST_MEMBERS_FOR_STATICS)
    draft = Draft(_TITLE, UnitLabels.of(model))
    draft.warn(model.warnings)
    _allow_edits(draft, model, model.case_name(case))
    rank = Rank(model)

    step = draft.step("Count")
    count = write_counts(step, model)
    step.note(_meaning_of(value_of(count)))
    draft.answer("count", "Unknowns less equations", count, COUNT)
    degree, mechanisms = _write_rank(draft.step("Stability"), rank)
    step = draft.step("Classification")
    if rank.mechanisms:
        _write_instability(draft, step, rank)
    else:
        _write_degrees(draft, step, rank, degree)
        draft.warn(near_instability(rank))
    draft.answer("mechanisms", "Mechanisms", mechanisms, COUNT)

    draft.check("Redundants less mechanisms equal the count", degree - mechanisms - count, 0.0, COUNT)
    label = f"The stiffness method also finds it {'unstable' if rank.mechanisms else 'stable'}"
    verdict = draft.verdict(label, _solver_finds_stable(model) == (not rank.mechanisms), failure="DIFFERS")
    draft.checks_step.table("", "").add(label, verdict, style="total")
    return draft.finish()


def _allow_edits(draft: Draft, model: Model, case: str | None) -> None:
    """Loads and stiffnesses do not enter, so this sheet must not freeze them for the others in its book."""
    try:
        links = LiveModel(model, case, _TITLE).draft.finish().links
    except InputError:
        return
    for address in links.followed:
        # Moving a skew roller could make the reactions concurrent.
        draft.input(address, 0.0, followed=address.column != "x" or not model.nodes.is_skewed)
    for assumption in links.assumptions:
        draft.holds(assumption)


def _meaning_of(count: float) -> str:
    if count < 0:
        return "There are fewer unknowns than equations, so the structure is unstable."
    kind = f"indeterminate to degree {count:.0f}" if count else "determinate"
    return (
        f"If it is stable, the structure is {kind}. A count cannot prove stability: parallel or concurrent "
        "reactions and collinear bars all pass it."
    )


def _write_rank(step: Step, rank: Rank) -> tuple[Num, Num]:
    """Returns the numbers of redundants and of mechanisms."""
    step.note(
        "The equations of equilibrium of all the joints are written in the reactions and the members' axial "
        "forces and end moments. Their rank, the number that are independent, is found by singular value "
        "decomposition, free of units. The structure is stable if all are independent."
    )
    equations, unknowns = constant(rank.equations), constant(len(rank.unknowns))
    independent = constant(rank.equations - rank.mechanisms)
    mechanisms, degree = equations - independent, unknowns - independent
    step.line("Equations", equations, COUNT)
    step.line("Unknown forces", unknowns, COUNT)
    step.line("Rank", independent, COUNT)
    step.line("Mechanisms = equations − rank", mechanisms, COUNT, style="total")
    step.line("Redundants = unknown forces − rank", degree, COUNT, style="total")
    return degree, mechanisms


def _write_instability(draft: Draft, step: Step, rank: Rank) -> None:
    verdict = f"The structure is unstable: {rank.movement()} with no member straining."
    causes = causes_of(rank)
    for sentence in (verdict, *causes):
        step.note(sentence)
    draft.warn([" ".join([verdict, *causes])])


def _write_degrees(draft: Draft, step: Step, rank: Rank, degree: Num) -> None:
    # From the far end, which leaves the cantilever or simple span that a hand would choose.
    spare = rank.choose_releases(reversed(rank.reactions), complete=False)
    external = constant(len(spare))
    kind = f"indeterminate to degree {rank.degree}" if rank.degree else "determinate"
    step.note(f"The structure is stable, and statically {kind}.")
    if rank.degree:
        step.note("The external degree is the number of reactions that statics cannot find.")
    for name, label, number in (
        ("degree", "Degree of indeterminacy", degree),
        ("external_degree", "External degree", external),
        ("internal_degree", "Internal degree", degree - external),
    ):
        step.line(label, number, COUNT)
        draft.answer(name, label, number, COUNT)
    if not rank.degree:
        return
    model = rank.model
    if model.is_beam and not model.nodes.is_skewed and (axial := sum(each.key == "Rx" for each in spare)):
        step.line("Degree in bending, leaving out forces along the beam", degree - axial, COUNT)
    moments = [each for each in rank.unknowns if not each.is_reaction and each.key != "N_start"]
    redundants = rank.choose_releases([*spare, *moments, *reversed(rank.unknowns)])
    names = name_list((_in_words(model, each) for each in redundants), most=30)
    step.note(f"Releasing {names} leaves it stable and determinate.")


def _in_words(model: Model, unknown: Unknown) -> str:
    nodes, members = model.nodes, model.members
    if unknown.is_reaction:
        return f"{unknown.key} at {nodes.name[unknown.place]}"
    member = members.name[unknown.place]
    if unknown.key == "N_start":
        return f"N in {member}"
    return f"M in {member} at {nodes.name[(members.start, members.end)[unknown.side][unknown.place]]}"


def _solver_finds_stable(model: Model) -> bool:
    try:
        refuse_mechanism(model, build_elements(model))
    except InputError:
        return False
    return True
