"""The frame with every joint locked and propped: its fixed-end moments, and the forces in its ties."""

from collections import defaultdict
from dataclasses import dataclass

from structxl.methods import fixed_end
from structxl.methods.kinematics.frame import End, Frame, Movement, Role, Tie, chord_movement
from structxl.methods.kinematics.overhangs import Overhangs
from structxl.methods.live import Member
from structxl.methods.span_loads import Couple, DistributedLoad, PointLoad, SpanLoad
from structxl.methods.tables import Heading, filled_table, unless_zero
from structxl.working.content import Cell, Step
from structxl.working.expressions import Num, is_zero, total
from structxl.working.quantities import DISPLACEMENT, FORCE, INTENSITY, LENGTH, MOMENT, RIGIDITY, ROTATION

_FEM_COLUMNS = (("FEM start", MOMENT), ("FEM end", MOMENT))

Terms = defaultdict[End, list[Num]]


@dataclass(frozen=True, eq=False)
class Forces:
    """A state of the frame: the moment at every end, and the tension in each of its ties."""

    moments: dict[End, Num]
    tensions: dict[Tie, Num]


def locked_forces(frame: Frame, overhangs: Overhangs, movement: Movement) -> Forces:
    step = frame.draft.step("Fixed-end moments")
    step.note("Every joint is locked against turning, and held in place.")
    causes = {
        "Loads": _from_loads(frame, step),
        "Movement": _from_movement(frame, step, movement),
        "Gradient": _from_gradients(frame, step),
        "Overhang": defaultdict(list, {end: [moment] for end, moment in overhangs.moments.items()}),
    }
    moments = _summed(frame, step, {cause: terms for cause, terms in causes.items() if terms})
    _release(frame, step, overhangs, moments)
    return Forces(moments, _tie_forces(frame, step, movement))


def _add(terms: Terms, frame: Frame, member: Member, moments: fixed_end.EndMoments) -> None:
    for end, moment in zip(frame.ends_of[member], moments, strict=True):
        terms[end].append(moment)


def _load_cells(load: SpanLoad) -> dict[tuple[str, str], Num]:
    if isinstance(load, PointLoad):
        return {("P", FORCE): load.P, ("a", LENGTH): load.a}
    if isinstance(load, Couple):
        return {("M", MOMENT): load.M, ("a", LENGTH): load.a}
    assert isinstance(load, DistributedLoad)
    sizes = {"w": load.w1} if load.is_uniform else {"w₁": load.w1, "w₂": load.w2}
    places = {} if load.covers_member else {"a": load.a, "b": load.b}
    return {
        **{(name, INTENSITY): w for name, w in sizes.items()},
        **{(name, LENGTH): x for name, x in places.items()},
    }


def _from_loads(frame: Frame, step: Step) -> Terms:
    """A table for each formula, with the figures that go into it."""
    groups: defaultdict[object, list[tuple[Member, SpanLoad]]] = defaultdict(list)
    for member in frame.spans:
        for load in frame.loading.bending(member):
            groups[load.symbols, *_load_cells(load)].append((member, load))
    terms: Terms = defaultdict(list)
    for group in groups.values():
        first = group[0][1]
        is_resolved = not isinstance(first, Couple) and any(load.across != 1 for _, load in group)
        step.formula(f"FEM = {first.symbols}" + ", times the load's share across the member" * is_resolved)
        table = step.table(
            "Member", "Load", *_load_cells(first), ("L", LENGTH), *["Share"] * is_resolved, *_FEM_COLUMNS
        )
        for member, load in group:
            moments = load.fixed_end_moments(member.L)
            _add(terms, frame, member, moments)
            given = _load_cells(load).values()
            table.add(member.name, load.label, *given, member.L, *[load.across] * is_resolved, *moments)
    return terms


def _from_movement(frame: Frame, step: Step, movement: Movement) -> Terms:
    if movement:
        step.note("Imposed movements and changes of length move these joints, while any props hold.")
        moved = [(node.name, *map(unless_zero, movement[node])) for node in frame.joints if node in movement]
        filled_table(step, ["Joint", ("dx", DISPLACEMENT), ("dy", DISPLACEMENT)], moved)
    terms: Terms = defaultdict(list)
    rows, is_turned = [], False
    for member in frame.spans:
        delta = chord_movement(member, movement)
        turns = [frame.ground_turn(node) if node.held[2] else 0.0 for node in member.ends]
        if not all(map(is_zero, (delta, *turns))):
            moments = _movement_moments(member, delta, *turns)
            _add(terms, frame, member, moments)
            rows.append((member.name, member.EI, member.L, *map(unless_zero, (delta, *turns)), *moments))
            is_turned |= not all(map(is_zero, turns))
    if rows:
        step.note("δ is the movement of one end across the member, positive when the chord turns clockwise.")
        step.formula(
            "FEM = (2EI/L)(2θ near + θ far − 3δ/L), θ being a support's turn"
            if is_turned
            else "FEM = −6EIδ/L²"
        )
        causes = [("δ", DISPLACEMENT), ("θ start", ROTATION), ("θ end", ROTATION)]
        filled_table(step, ["Member", ("EI", RIGIDITY), ("L", LENGTH), *causes, *_FEM_COLUMNS], rows)
    for spring in frame.ends:
        if spring.role is Role.SPRING and not is_zero(turn := frame.ground_turn(spring.node)):
            terms[spring].append(-spring.node.springs[2] * turn)
            step.line(f"{spring.name}: −kr × the turn of its base", terms[spring][0], MOMENT)
    return terms


def _movement_moments(member: Member, delta: Num, start: Num, end: Num) -> fixed_end.EndMoments:
    EI, L = member.EI, member.L
    M_start, M_end = fixed_end.settlement(EI, L, delta)
    return M_start + 2 * EI * (2 * start + end) / L, M_end + 2 * EI * (2 * end + start) / L


def _from_gradients(frame: Frame, step: Step) -> Terms:
    terms: Terms = defaultdict(list)
    heated = [member for member in frame.spans if member in frame.loading.gradient]
    if heated:
        step.formula("FEM = −EIκ, +EIκ, where κ = αΔT/depth")
        table = step.table(
            "Member", ("EI", RIGIDITY), "α", "ΔT", ("depth", LENGTH), ("κ", "1/{L}"), *_FEM_COLUMNS
        )
        for member in heated:
            kappa = frame.loading.free_curvature(member)
            moments = fixed_end.curvature(member.EI, kappa)
            _add(terms, frame, member, moments)
            rise = frame.loading.gradient[member]
            table.add(member.name, member.EI, member.alpha, rise, member.depth, kappa, *moments)
    return terms


def _summed(frame: Frame, step: Step, causes: dict[str, Terms]) -> dict[End, Num]:
    parts = {end: [total(terms.get(end, ())) for terms in causes.values()] for end in frame.ends}
    moments = {end: total(parts[end]) for end in frame.ends}
    if not causes:
        step.note("No member is loaded between its joints, so the fixed-end moments are all zero.")
    elif len(causes) > 1 or any(len(each) > 1 for terms in causes.values() for each in terms.values()):
        shown = list(causes) if len(causes) > 1 else []
        table = step.table("End", *((name, MOMENT) for name in [*shown, "FEM"]), caption="Totals")
        for end in frame.ends:
            if not is_zero(moments[end]):
                table.add(end.name, *map(unless_zero, parts[end][: len(shown)]), moments[end])
    return moments


def _release(frame: Frame, step: Step, overhangs: Overhangs, moments: dict[End, Num]) -> None:
    """Give each hinge and end pin its known moment, and carry half of the change to a rigid far end."""
    rows: list[list[Cell]] = []
    for end in frame.ends:
        if end.role in (Role.HINGE, Role.PIN):
            far, known = frame.far[end], overhangs.left_for(end) if end.role is Role.PIN else 0.0
            change = known - moments[end]
            if not is_zero(change):
                carried: list[Cell] = [None, None, None]
                if far.role is Role.STIFF:
                    before, moments[far] = moments[far], moments[far] + change / 2
                    carried = [far.name, before, moments[far]]
                rows.append([f"{end.name} ({end.role.value})", moments[end], known, *carried])
            moments[end] = known
    if rows:
        step.note("The moment M at a hinge or an end pin is known, so that end is released once and for all.")
        step.formula("Adjusted FEM = FEM + (M − FEM at the released end)/2")
        released: list[Heading] = ["Released end", ("FEM", MOMENT), ("M", MOMENT)]
        filled_table(step, [*released, "Other end", ("Its FEM", MOMENT), ("Adjusted", MOMENT)], rows)


def _tie_forces(frame: Frame, step: Step, movement: Movement) -> dict[Tie, Num]:
    tensions, rows = {}, []
    for tie in frame.ties:
        stretch = tie.stretch(movement)
        tensions[tie] = T = tie.stiffness * (stretch - tie.free_stretch)
        if not is_zero(T):
            rows.append((tie.name, tie.stiffness, stretch, tie.free_stretch, T))
    if rows:
        step.note(
            "A bar or spring of stiffness k is stretched by e. e₀ is a bar's free stretch, or the movement "
            "of a spring's base."
        )
        step.formula("T = k(e − e₀)")
        sizes = [("k", INTENSITY), ("e", DISPLACEMENT), ("e₀", DISPLACEMENT), ("T", FORCE)]
        filled_table(step, ["Bar or spring", *sizes], rows)
    return tensions
