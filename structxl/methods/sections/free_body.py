"""One cut set out: its free body, the equation for each force, and the check that it balances."""

from collections.abc import Sequence

from structxl.errors import name_list
from structxl.methods.live import LiveModel, Member
from structxl.methods.statics.bodies import FreeBody
from structxl.methods.statics.equations import Stage, equation_of
from structxl.methods.statics.ledger import Ledger
from structxl.methods.statics.lines import ALONG_X, ALONG_Y, Balance, Line, Moments
from structxl.methods.statics.trusses import TOLERANCE, force_in
from structxl.methods.statics.writing import write_stage
from structxl.working.content import Cell, FreeBodySketch, SketchedForce, Step
from structxl.working.expressions import largest_size, value_of
from structxl.working.quantities import FORCE, LENGTH, MOMENT


def bars_cut(live: LiveModel, body: FreeBody) -> list[Member]:
    return [live.members[each.unknown.place] for each in body.actions if not each.unknown.is_reaction]


def write_cut(ledger: Ledger, body: FreeBody, stages: Sequence[Stage], wanted: Sequence[Member]) -> None:
    live = ledger.assembly.live
    joints = [node.name for node in live.nodes if node in body.pieces]
    step = live.draft.step(_title_of(live, body))
    step.sketch = _sketch(ledger, body, stages)
    if len(joints) > 1:
        step.note(f"The free body is the part with joints {name_list(joints, most=30)}.")
    else:
        step.note(f"The cut goes round joint {joints[0]}, which is the free body.")
    _write_actions(step, ledger, body)
    for stage in stages:
        is_wanted = stage.unknowns[0] in map(force_in, wanted)
        name = ledger.label_of(stage.unknowns[0])
        step.note(f"For {name}{'' if is_wanted else ', which is needed later'}: {_reason(ledger, stage)}.")
        write_stage(step, ledger, stage)


def check_balance(ledger: Ledger, bodies: Sequence[FreeBody]) -> None:
    """Of each free body whose forces have all been found."""
    assembly, draft = ledger.assembly, ledger.assembly.live.draft
    for body in bodies:
        if any(action.unknown not in ledger.values for action in body.actions):
            continue
        forces = [ledger.values[action.unknown] for action in body.actions]
        allowed = TOLERANCE * largest_size([*forces, *(load.size for load in ledger.loads)])
        centre = next(node for node in assembly.live.nodes if node in body.pieces)
        balances: list[Balance] = [ALONG_X, ALONG_Y, *[Moments.about(centre)] * (len(body.pieces) > 1)]
        for balance in balances:
            equation = equation_of(assembly, body, balance)
            scale, unit = (
                (assembly.geometry.round_size, MOMENT) if isinstance(balance, Moments) else (1.0, FORCE)
            )
            draft.check(
                f"{_title_of(assembly.live, body)}: {balance.name} = 0",
                ledger.known_sum(equation),
                allowed * scale,
                unit,
            )


def _title_of(live: LiveModel, body: FreeBody) -> str:
    return f"Cut through {name_list(bar.name for bar in bars_cut(live, body))}"


def _sketch(ledger: Ledger, body: FreeBody, stages: Sequence[Stage]) -> FreeBodySketch:
    forces = [("Load", load.line) for load in ledger.loads_on(body)]
    forces += [(each.unknown.key, each.line) for each in body.actions if each.unknown.is_reaction]
    arrows = [
        SketchedForce(name, line.node.index, *map(value_of, line.direction[:2]))
        for name, line in forces
        if line.node and not line.is_couple
    ]
    centres = [
        (
            "" if balance.node else ledger.assembly.geometry.point_name,
            value_of(balance.x),
            value_of(balance.y),
        )
        for stage in stages
        if isinstance(balance := stage.equations[0].balance, Moments)
    ]
    return FreeBodySketch(ledger.assembly.live.model, [piece.index for piece in body.pieces], arrows, centres)


def _write_actions(step: Step, ledger: Ledger, body: FreeBody) -> None:
    columns = ("Force", FORCE), ("Through x", LENGTH), ("Through y", LENGTH), "x cosine", "y cosine"
    table = step.table("Action", *columns, caption="Forces on the free body")
    rows: list[tuple[str, Cell, Line]] = [
        (load.label, load.size, load.line) for load in ledger.loads_on(body)
    ]
    rows += [
        (ledger.label_of(action.unknown), ledger.values.get(action.unknown, "unknown"), action.line)
        for action in body.actions
    ]
    for label, force, line in rows:
        if line.is_couple:
            table.add(label, force, unit=MOMENT)
        else:
            table.add(label, force, line.x, line.y, *line.direction[:2])


def _reason(ledger: Ledger, stage: Stage) -> str:
    (equation,) = stage.equations
    balance = equation.balance
    avoided = name_list(ledger.label_of(each) for each in equation.left_out if not each.is_reaction)
    if isinstance(balance, Moments):
        point = balance.node.name if balance.node else ledger.assembly.geometry.point_name
        action = f"take moments about {point}"
    else:
        axes = {ALONG_X: "horizontally", ALONG_Y: "vertically"}
        action = f"resolve {axes.get(balance, balance.name.removeprefix('ΣF '))}"
    return f"{action}, which leaves out {avoided}" if avoided else action
