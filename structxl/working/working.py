"""A finished hand calculation."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from structxl.working import plain
from structxl.working.content import Step
from structxl.working.expressions import Address, Expr, Num, Text, value_of
from structxl.working.figures import Figures
from structxl.working.quantities import UnitLabels

if TYPE_CHECKING:
    import pandas as pd

OK = "OK"


@dataclass(frozen=True, eq=False)
class Answer:
    """A final figure. Where `Results.to_dict` has it too, `name` is its path there: "members.AB.M_end"."""

    name: str
    label: str
    number: Num
    unit: str


@dataclass(frozen=True, eq=False)
class Verdict:
    """The outcome of a check, as text that follows the inputs. It is `OK` or says what is wrong."""

    label: str
    text: Text


@dataclass(frozen=True, eq=False)
class Links:
    """How a working depends on the model's tables, for a sheet that must never show a stale result."""

    followed: frozenset[Address]  # the input cells that may be edited
    assumptions: tuple[Expr, ...]  # conditions on them, under which the formulas stay right
    options: Mapping[str, tuple[float | str, ...]]  # choices to be stored beside the model


@dataclass(frozen=True, eq=False, repr=False)
class Working:
    """A method's steps. Print it, or use `results`, `checks`, `to_rows`, `to_frames` and `to_text`."""

    title: str
    case: str | None
    steps: tuple[Step, ...]
    answers: tuple[Answer, ...]
    verdicts: tuple[Verdict, ...]
    warnings: tuple[str, ...]
    units: UnitLabels
    links: Links

    @property
    def results(self) -> dict[str, float]:
        """The final figures by name, such as "members.AB.M_end" or "reactions.A.Ry"."""
        return {answer.name: float(value_of(answer.number)) + 0.0 for answer in self.answers}

    @property
    def checks(self) -> dict[str, bool]:
        """Whether each check passes."""
        return {verdict.label: value_of(verdict.text) == OK for verdict in self.verdicts}

    @cached_property
    def figures(self) -> Figures:
        return Figures(self.steps)

    def to_rows(self, *, final_only: bool = False) -> list[list[float | str]]:
        """A rectangle of cells, as a worksheet function spills it; or just the final figures."""
        return plain.final_rows(self) if final_only else plain.rows(self)

    def to_frames(self) -> "dict[str, pd.DataFrame]":
        """Each table, by the title of its step."""
        return plain.frames(self)

    def to_text(self) -> str:
        return plain.text(self)

    __str__ = to_text

    def __repr__(self) -> str:
        return f"<Working: {self.title}>"
