"""A working while a method writes it."""

from collections.abc import Iterable, Sequence

from structxl.working.content import Step, Table
from structxl.working.expressions import (
    EDITED,
    STALE,
    Address,
    Condition,
    Expr,
    Input,
    Num,
    Text,
    choose,
    inputs_of,
    negation,
    size,
    value_of,
)
from structxl.working.quantities import UnitLabels
from structxl.working.working import OK, Answer, Links, Verdict, Working

REGENERATE = "regenerate this sheet"
NOT_COMPARED = "inputs edited: not compared"
FAILS = "FAILS"


class Draft:
    def __init__(self, title: str, units: UnitLabels | None = None, case: str | None = None) -> None:
        self.title = title if case is None else f"{title}: {case}"
        self.units = units or UnitLabels()
        self.case = case
        self.steps: list[Step] = []
        self.answers: dict[str, Answer] = {}
        self.warnings: list[str] = []
        # Comes last, whenever it is filled.
        self.checks_step = Step("Checks")
        self._check_table: Table | None = None
        self._verdicts: list[Verdict] = []
        self._followed: set[Address] = set()
        self._frozen: set[Address] = set()
        self._assumptions: list[Expr] = []
        self._options: dict[str, tuple[float | str, ...]] = {}

    def step(self, title: str) -> Step:
        self.steps.append(Step(title))
        return self.steps[-1]

    def input(self, address: Address, value: float, *, followed: bool = True) -> Input:
        """A cell of the model's tables. Unless it is followed, editing it makes the sheet stale."""
        if followed:
            self._followed.add(address)
        return Input(address, float(value))

    def option(self, name: str, values: Sequence[float]) -> list[Input]:
        """Live inputs that are not part of the model, such as axle loads. `name` is the method's keyword."""
        self._options[name] = tuple(map(float, values))
        return [self.input(Address("options", name, k), value) for k, value in enumerate(values)]

    def record_choice(self, name: str, values: Sequence[float | str]) -> None:
        """An option that the formulas do not follow, stored so that the sheet regenerates alike."""
        self._options[name] = tuple(values)

    def holds(self, condition: Condition) -> bool:
        """Branch on a live condition. The sheet turns stale if an edit would have taken the other branch."""
        if isinstance(condition, Expr):
            assumption = condition if condition.value else negation(condition)
            assert isinstance(assumption, Expr)
            self._assumptions.append(assumption)
        return bool(value_of(condition))

    def freeze(self, number: Num) -> float:
        """A live number's present value, for arithmetic that formulas cannot do. Its inputs become fixed."""
        self._frozen.update(source.address for source in inputs_of(number))
        return float(value_of(number))

    def answer(self, name: str, label: str, number: Num, unit: str) -> None:
        self.answers[name] = Answer(name, label, number, unit)

    def check(self, label: str, residual: Num, allowed: Num, unit: str, *, failure: str = FAILS) -> None:
        """A live check that `residual` is no larger than `allowed`, which should scale with the loads."""
        if self._check_table is None:
            self._check_table = self.checks_step.table("Check", "Out by", "Verdict")
        verdict = self.verdict(label, size(residual) <= allowed, failure=failure)
        self._check_table.add(label, residual, verdict, unit=unit)

    def verdict(self, label: str, passes: Condition, *, failure: str = FAILS, stored: bool = False) -> Text:
        """A check's outcome, for the caller to show. `stored` says it rests on figures that are not live."""
        text = choose(passes, OK, failure)
        text = choose(STALE, REGENERATE, choose(EDITED, NOT_COMPARED, text) if stored else text)
        self._verdicts.append(Verdict(label, text))
        return text

    def warn(self, messages: Iterable[str]) -> None:
        self.warnings += [message for message in messages if message not in self.warnings]

    def finish(self) -> Working:
        steps = [*self.steps, *([self.checks_step] if self.checks_step.items else [])]
        links = Links(frozenset(self._followed - self._frozen), tuple(self._assumptions), self._options)
        return Working(
            self.title,
            self.case,
            tuple(steps),
            tuple(self.answers.values()),
            tuple(self._verdicts),
            tuple(self.warnings),
            self.units,
            links,
        )
