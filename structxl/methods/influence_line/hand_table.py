"""The hand table: at each trial position, axle × ordinate and load × area."""

from collections.abc import Sequence
from typing import NamedTuple

from structxl.analysis.influence.extremes import Extremes
from structxl.analysis.influence.words import DIRECTIONS
from structxl.methods.influence_line.line import SECTION, LiveLine
from structxl.methods.influence_line.train import LiveTrain
from structxl.methods.influence_line.trials import Trial, can_follow, every_trial, trials_around
from structxl.working.content import Cell, Step
from structxl.working.draft import Draft
from structxl.working.expressions import Num, choose, constant, largest_size, maximum, minimum, value_of
from structxl.working.lookups import column_of, entry, row_of
from structxl.working.quantities import COUNT, FORCE, INTENSITY, LENGTH

_RIVALS_SHOWN = 3  # for each extreme
_MOST_OVER_SECTION = 12


class Worst(NamedTuple):
    """One extreme of the travelling loads, and the trial that gives it."""

    value: Num
    trial: Num
    position: Num
    way: Num
    spacing: Num | None


def hand_table(draft: Draft, step: Step, line: LiveLine, train: LiveTrain, peaks: Extremes) -> list[Worst]:
    """The maximum and the minimum. `peaks` give only places, and only where formulas cannot find them."""
    if can_follow(line, train):
        trials = every_trial(line, train)
        between = ", or between two such places where it stops changing" * any(each.move for each in trials)
        step.note(
            f"The effect Z can peak only with a load at a joint or the section{between}. All are tried."
        )
    else:
        trials = trials_around(line, train, peaks)
        draft.freeze(trials[-1].effect)
        step.note(
            "An exact search of every position, and of any variable spacing, finds where the train stands "
            "for the peaks of the effect Z. Formulas cannot repeat that search, so after an edit to the "
            "structure or the train, regenerate the sheet."
        )
    telling = _telling(trials)
    ordered = [*telling, *(trial for trial in trials if trial not in telling)]
    if len(ordered) > len(telling):
        step.note(
            f"Of the {len(ordered)} trials, {len(telling)} are shown. In a workbook the rest are folded away."
        )
    _show_loads(step, ordered, len(telling))
    _show_moves(step, ordered, len(telling))
    return _show_summary(step, ordered, len(telling))


def _telling(trials: Sequence[Trial]) -> list[Trial]:
    """The governing trials, their nearest rivals, and each axle over the section."""
    effects = {trial: value_of(trial.effect) for trial in trials}
    noise = 1e-9 * max(map(abs, effects.values()))
    real = [trial for trial in trials if _is_real(trial, trials)]
    over_section = [t for t in trials if t.over and t.over.name == SECTION]
    chosen = set(over_section if len(over_section) <= _MOST_OVER_SECTION else ())
    for sense in (1, -1):
        best = max(sense * effect for effect in effects.values())
        chosen.add(next(trial for trial in trials if sense * effects[trial] >= best - noise))
        for _ in range(_RIVALS_SHOWN - 1):
            lesser = [trial for trial in real if noise < sense * effects[trial] < best - noise]
            if lesser:
                best = max(sense * effects[trial] for trial in lesser)
                chosen.add(next(trial for trial in lesser if sense * effects[trial] >= best - noise))
    return [trial for trial in trials if trial in chosen]


def _is_real(trial: Trial, trials: Sequence[Trial]) -> bool:
    """A turning point beyond the next trial belongs to a curve that the effect has by then left."""
    if trial.move is None:
        return True
    low, high, near = value_of(trial.move.start.position), value_of(trial.position), trial.line.near
    others = (value_of(each.position) for each in trials if each.way == trial.way and not each.move)
    return high > low + near and not any(low + near < position < high + near for position in others)


def _description(trial: Trial) -> str:
    return f"{trial.label}, {DIRECTIONS[trial.way]}"


def _show_loads(step: Step, trials: Sequence[Trial], shown: int) -> None:
    train, units = trials[0].train, trials[0].line.units
    has_axles, has_spreads = bool(train.axles), bool(train.spreads)
    step.formula("Z = " + " + ".join(["Σ P × η"] * has_axles + ["Σ w × area"] * has_spreads))
    table = step.table(
        "Load",
        ("x", LENGTH),
        ("Piece", COUNT),
        ("s", LENGTH),
        *[("P", FORCE), ("η", units.ordinate)] * has_axles,
        *[("w", INTENSITY), ("Area", units.area)] * has_spreads,
        ("Z", units.effect),
    )
    no_axle, no_spread = [None] * 2 * has_axles, [None] * 2 * has_spreads
    for number, trial in enumerate(trials, 1):
        rows: list[Sequence[Cell]] = [
            (mark.name, *reading[:3], P, ordinate, *no_spread, effect)
            for (P, mark), (reading, ordinate, effect) in zip(train.axles, trial.axles, strict=True)
        ]
        for spread, (area, effect) in zip(train.spreads, trial.spreads, strict=True):
            for mark in filter(None, (spread.front, spread.back)):
                reading, to_its_left = trial.ends[mark]
                rows.append((f"left of the {mark.name}", *reading[:3], *no_axle, None, to_its_left))
            rows.append((f"under the {spread.name}", None, None, None, *no_axle, spread.w, area, effect))
        folded = number > shown
        table.add(f"Trial {number}: {_description(trial)}", style="heading", folded=folded)
        for cells in rows:
            table.add(*cells, folded=folded)
        table.add("Total", *[None] * (len(table.columns) - 2), trial.effect, style="total", folded=folded)


def _show_moves(step: Step, trials: Sequence[Trial], shown: int) -> None:
    moves = {number: trial.move for number, trial in enumerate(trials, 1) if trial.move}
    if not moves:
        return
    rates = ["Z′", "Z″", "Z‴"][: len(next(iter(moves.values())).rates)]
    step.formula(
        f"Between trials, move the train right by u until Z′ + Z″·u{' + Z‴·u²/2' * (len(rates) > 2)} = 0"
    )
    table = step.table("For", "From", *rates, ("u", LENGTH))
    if min(moves) > shown:
        table.add(None, "none comes near to governing")
    for number, move in moves.items():
        table.add(
            f"Trial {number}", _description(move.start), *move.rates, move.distance, folded=number > shown
        )


def _show_summary(step: Step, trials: Sequence[Trial], shown: int) -> list[Worst]:
    figures, unit = trials[0].train.figures, trials[0].line.units.effect
    effects = [trial.effect for trial in trials]
    most, least = constant(maximum(effects)), constant(minimum(effects))
    noise = 1e-9 * largest_size([most, least])
    flags = [
        choose(effect >= most - noise, "maximum", choose(effect <= least + noise, "minimum", ""))
        for effect in effects
    ]
    ways = [constant(trial.way) for trial in trials]
    k = figures.variable
    spacings = [constant(figures.spacings[k] + trial.stretch) for trial in trials] if k is not None else []
    table = step.table(
        "Trial",
        ("Travel (+1 is to the right)", COUNT),
        ("Position", LENGTH),
        *[("Variable spacing", LENGTH)] * bool(spacings),
        ("Z", unit),
        "Gives the",
    )
    for row, trial in enumerate(trials):
        cells = [ways[row], trial.position, *spacings[row : row + 1], effects[row], flags[row]]
        table.add(f"Trial {row + 1}: {trial.label}", *cells, folded=row >= shown)

    def worst(value: Num, row: Num) -> Worst:
        position, way = entry(column_of([each.position for each in trials]), row), entry(column_of(ways), row)
        return Worst(value, row, position, way, entry(column_of(spacings), row) if spacings else None)

    flagged = column_of(flags)
    return [
        worst(most, row_of("maximum", flagged)),
        worst(least, choose(least < most - noise, row_of("minimum", flagged), 1.0)),
    ]
