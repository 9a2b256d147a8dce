"""The structure's forces by statics, with any redundants left as unknowns."""

from collections.abc import Callable
from operator import itemgetter

import numpy as np

from structxl.errors import NotApplicable
from structxl.methods.elastic.linear import Linear, Symbol, tabulate
from structxl.methods.elastic.runs import Run, across_only
from structxl.methods.limits import check_count
from structxl.methods.live import LiveModel, Loading, Member
from structxl.methods.statics import Forces, Statics, Unknown
from structxl.methods.statics.rank import independent_rows
from structxl.methods.work.actions import axial_drop
from structxl.model.model import Model
from structxl.working.content import Step
from structxl.working.expressions import Num, is_zero, size, value_of
from structxl.working.quantities import DISPLACEMENT, FORCE, MOMENT

MOST_MEMBERS, MOST_LOADS, MOST_REDUNDANTS = 60, 150, 30
_ROUND_OFF = 1e-12


class Structure:
    """Writes the first steps of the working."""

    def __init__(self, model: Model, case: str | None, title: str) -> None:
        if model.is_truss:
            raise NotApplicable(
                "A truss does not bend, so it has no elastic curve. Use virtual-work for its displacements."
            )
        check_count(len(model.members), MOST_MEMBERS, "members")
        check_count(len(model.loads), MOST_LOADS, "loads")
        self.live = live = LiveModel(model, case, title)
        self.draft = live.draft
        self.gives_coefficients = model.gives_coefficients(live.exact.case)
        self.is_beam = model.is_beam
        # Then nothing that happens along the beam can move it up or down.
        self.is_level = model.is_beam and not model.nodes.is_skewed
        self.length = float(model.members.length.max())
        self._arms = {FORCE: 1.0, MOMENT: self.length}
        self.statics = Statics(live)
        check_count(self.statics.degree, MOST_REDUNDANTS, "redundants")
        step = self.draft.step("Reactions and end forces")
        if self.is_level:
            self._leave_out_axial_loads(step)
        self.runs = self._runs()
        self.bending = [run for run in self.runs if not run.member.is_truss]
        self.supports = [each for each in self.statics.reactions if not (self.is_level and each.key == "Rx")]
        self._solve_primary(step)
        self.shears = {run: self._linear(run.first_shear, FORCE) for run in self.bending}
        self.moments = {run: self._linear(run.first_moment, MOMENT) for run in self.bending}
        self.last_moments = {run: self._linear(run.last_moment, MOMENT) for run in self.bending}
        self.reactions = {each: self._linear(itemgetter(each), each.unit) for each in self.supports}
        if self.redundants:
            self._write_redundants()
        self.stretches = {} if self.is_level else self._stretches()

    @property
    def has_springs(self) -> bool:
        return any(not is_zero(self.statics.spring_of(each)) for each in self.supports)

    def end_name(self, run: Run, side: int) -> str:
        """'B', or 'B on AB' where a hinge gives the member a slope of its own."""
        node = run.ends[side]
        hinged = [member.hinged[end] for member, end in self.live.ends_at[node]]
        is_own = len(hinged) > 1 and (run.hinged[side] or hinged.count(False) == 1)
        return node.name + f" on {run.name}" * is_own

    def _leave_out_axial_loads(self, step: Step) -> None:
        if self.live.is_pushed_lengthwise:
            step.note("Whatever acts along the beam does not bend it, and is left out of this working.")
        self.live.loading = across_only(self.live.loading)

    def _runs(self) -> list[Run]:
        runs = [
            Run.of(member, self.live.loading, is_reversed=self.is_beam and value_of(member.cos) < 0)
            for member in self.live.members
        ]
        return sorted(runs, key=lambda run: value_of(run.ends[0].x)) if self.is_beam else runs

    def _solve_primary(self, step: Step) -> None:
        statics = self.statics
        releases = statics.choose_releases(self._preferred_releases()) if statics.degree else []
        primary = statics.primary(releases)
        states = [primary.solve(Loading(), {release: 1.0}) for release in releases]
        strains = [self._strained_by(state, each.unit) for state, each in zip(states, releases, strict=True)]
        active = independent_rows(np.array(strains)) if releases else []
        self.redundants = {
            Symbol(statics.name_of(releases[k]), releases[k].unit, is_redundant=True): states[k]
            for k in active
        }
        idle = [statics.name_of(each) for k, each in enumerate(releases) if k not in active]
        self.finds_reactions = self.is_level or not idle
        if self.redundants:
            step.title = "Forces in the released structure"
            step.note(
                f"Statics alone cannot solve this structure. Redundant: "
                f"{', '.join(each.name for each in self.redundants)}. A redundant is first taken as zero, "
                "and then found from the conditions on the deflected shape."
            )
        if not self.finds_reactions:
            step.note(
                f"Taken as zero throughout: {', '.join(idle)}. This changes only the axial forces in rigid "
                "members and the reactions that they bear on, so the deflections are true but those are not."
            )
        self.loaded = primary.solve(self.live.loading, step=step)

    def _preferred_releases(self) -> list[Unknown]:
        """Support moments, whose effects die away within a span."""
        reactions = self.statics.reactions
        over_supports = [
            Unknown(member.index, key)
            for member in self.live.members
            for key, node in zip(("M_start", "M_end"), member.ends, strict=True)
            if self.is_beam and self.live.model.nodes.has_reaction[node.index]
        ]
        return [
            *(each for each in reactions if each not in self.supports),
            *(each for each in reactions if each.key == "M"),
            *over_supports,
            *reversed(reactions),
        ]

    def _strained_by(self, state: Forces, unit: str) -> list[float]:
        """The forces that deform something, under one unit redundant, free of units."""
        arm = self._arms
        forces = [end[2] / arm[MOMENT] for m in self.live.members for end in (state.start(m), state.end(m))]
        forces += [state.start(m)[0] for m in self.live.members if m.A is not None and not self.is_level]
        forces += [
            state[each] / arm[each.unit]
            for each in self.supports
            if not is_zero(self.statics.spring_of(each))
        ]
        return [value_of(force) * arm[unit] for force in forces]

    def _linear(self, read: Callable[[Forces], Num], unit: str) -> Linear:
        terms = {
            each: self._unless_cancelled(read(state), self._arms[unit] / self._arms[each.unit])
            for each, state in self.redundants.items()
        }
        return Linear.of(read(self.loaded), terms)

    def _unless_cancelled(self, share: Num, usual: float) -> Num:
        """Beyond a redundant's reach its terms cancel, and would fill the tables with zeros."""
        is_nothing = size(share) <= _ROUND_OFF * usual
        return 0.0 if value_of(is_nothing) and self.draft.holds(is_nothing) else share

    def _write_redundants(self) -> None:
        step = self.draft.step("Forces in terms of the redundants")
        step.note("A unit value of each redundant is put on the released structure, and solved by statics.")
        rows: dict[str, dict[str, Linear]] = {MOMENT: {}, FORCE: {}}
        for run in self.bending:
            first, last = (node.name for node in run.ends)
            rows[MOMENT][f"{run.name}: M at {first}"] = self.moments[run]
            rows[MOMENT][f"{run.name}: M at {last}"] = self.last_moments[run]
            rows[FORCE][f"{run.name}: V at {first}"] = self.shears[run]
        for reaction, force in self.reactions.items():
            rows[reaction.unit][f"Reaction {self.statics.name_of(reaction)}"] = force
        tabulate(step, "Moment", rows[MOMENT], MOMENT)
        tabulate(step, "Force", rows[FORCE], FORCE)

    def _stretches(self) -> dict[Run, Linear]:
        found = {run: self._stretch(run.member) for run in self.runs}
        if not all(each.is_nothing for each in found.values()):
            step = self.draft.step("Changes of length")
            step.formula("e = NL/EA + αΔT·L + misfit, with N the mean axial force")
            tabulate(step, "Member", {run.name: each for run, each in found.items()}, DISPLACEMENT, "e")
        return found

    def _stretch(self, member: Member) -> Linear:
        loading = self.live.loading
        free = Linear(loading.free_stretch(member))
        if member.EA is None:
            return free
        N = self._linear(lambda forces: forces.start(member)[0], FORCE) - Linear(axial_drop(loading, member))
        return N * member.L / member.EA + free
