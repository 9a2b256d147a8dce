"""The places that the options ask about."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, NamedTuple

from structxl.errors import InputError, name_list
from structxl.methods.elastic.runs import Run
from structxl.methods.elastic.structure import Structure
from structxl.methods.live import Node
from structxl.methods.options import listed, number_for
from structxl.model.model import SAME_PLACE
from structxl.working.expressions import Num, value_of

JointOption = Annotated[str | None, "The joint whose movement is wanted"]
MemberOption = Annotated[Sequence[str] | None, "The members to report on"]
AtOption = Annotated[Sequence[float] | None, "Distances from the member's start at which results are wanted"]


class Point(NamedTuple):
    name: str
    run: Run
    at: Num  # from the member's start, as it is drawn
    x: Num  # as the run reads


@dataclass(frozen=True)
class Subjects:
    joints: Sequence[Node]
    searched: Sequence[Run]  # for the greatest deflection
    points: Sequence[Point]

    @classmethod
    def of(
        cls,
        structure: Structure,
        joint: str | None,
        member: Sequence[str] | None,
        at: Sequence[float] | None,
    ) -> "Subjects":
        runs = runs_named(structure, member)
        joints = [] if joint is None else [structure.live.node(joint)]
        if distances := listed(at):
            return cls(joints, [], _points(structure, runs, distances))
        if joints or runs:
            return cls(list(dict.fromkeys([*joints, *_joints_of(runs)])), runs, [])
        return cls(_joints_of(structure.runs), structure.bending, [])

    @property
    def cuts(self) -> dict[Run, list[Num]]:
        return {each.run: [point.x for point in self.points if point.run is each.run] for each in self.points}


def runs_named(structure: Structure, names: Sequence[str] | None) -> list[Run]:
    members = [structure.live.member(name) for name in listed(names)]
    for member in members:
        if member.is_truss:
            raise InputError(
                f"member: {member.name} is a truss bar, which does not bend. Choose from "
                f"{name_list(run.name for run in structure.bending)}."
            )
    return [run for run in structure.bending if run.member in members]


def _joints_of(runs: Sequence[Run]) -> list[Node]:
    return list(dict.fromkeys(node for run in runs for node in run.ends))


def _points(structure: Structure, runs: Sequence[Run], distances: Sequence[object]) -> list[Point]:
    if not runs and structure.bending[1:]:
        raise InputError(
            "at: this is a distance from a member's start, so name the member too. Choose from "
            f"{name_list(run.name for run in structure.bending)}."
        )
    places = structure.draft.option("at", [number_for("at", each) for each in distances])
    points: list[Point] = []
    for run in runs or structure.bending:
        for at in places:
            if not (structure.draft.holds(at >= 0) and structure.draft.holds(at <= run.L * (1 + SAME_PLACE))):
                raise InputError(
                    f"at: {at.value:.10g} is off member {run.name}. Give a distance from "
                    f"{run.member.start.name} of 0 to {value_of(run.L):.10g}."
                )
            points.append(Point(f"point {len(points) + 1}", run, at, run.L - at if run.is_reversed else at))
    return points
