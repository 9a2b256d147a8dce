"""What is typed for a continuous beam, and what is wrong with it."""

from collections.abc import Sequence
from string import ascii_uppercase
from typing import Any, NamedTuple

from structxl.templates.beams.loads import TypedLoad
from structxl.templates.lookups import (
    Faults,
    Stack,
    both,
    equal,
    first_fault,
    fixed_text,
    is_blank,
    is_given,
    is_not_number,
    is_one_of,
    number,
    typed,
    unless_error,
    word,
)
from structxl.working.expressions import (
    Condition,
    Expr,
    Input,
    Num,
    any_of,
    call,
    choose,
    maximum,
    negation,
    size,
    total,
)

MOST_SPANS, MOST_LOADS, MOST_CYCLES = 8, 24, 40
SUPPORTS = ("fixed", "pin", "roller", "free")
JOINT_NAMES = ascii_uppercase[: MOST_SPANS + 1]
SPAN_NAMES = [JOINT_NAMES[k : k + 2] for k in range(MOST_SPANS)]

# Past these, an entry is far more likely a slip in units than a real beam.
_SHORTEST_SPAN, MOST_SETTLEMENT, _MOST_RELATIVE_EI = 1e-4, 0.02, 10


class TypedJoint(NamedTuple):
    support: Input
    settlement: Input


class TypedSpan(NamedTuple):
    L: Input
    EI: Input


class TypedBeam:
    def __init__(
        self, joints: Sequence[Sequence[Any]], spans: Sequence[Sequence[Any]], loads: Sequence[Sequence[Any]]
    ) -> None:
        """Each is the example's rows. A load's row starts with its span."""
        self.joints = [TypedJoint(*row) for row in _table("joints", JOINT_NAMES, TypedJoint._fields, joints)]
        self.spans = [TypedSpan(*row) for row in _table("spans", SPAN_NAMES, TypedSpan._fields, spans)]
        rows = [*loads, *[[None]] * (MOST_LOADS - len(loads))]
        self.load_spans = [typed("loads", k, "span", row[0]) for k, row in enumerate(rows)]
        self.loads = [TypedLoad.in_row(k, row[1:]) for k, row in enumerate(rows)]
        self.cycles = typed("options", 0, "cycles", None)

        # A hidden table shows these, so that the checks can point at them.
        self.names = [fixed_text(name) for name in SPAN_NAMES]
        self.lengths = [unless_error(number(span.L), 0.0) for span in self.spans]
        names, lengths = Stack(self.names), Stack(self.lengths)
        self.span_numbers = [unless_error(names.position_of(word(cell)), 0.0) for cell in self.load_spans]
        self.loaded_lengths = [choose(k > 0, lengths.at(k), 0.0) for k in self.span_numbers]

        self.row_faults = [
            first_fault([*self._span_faults(k), *self._joint_faults(k)]) for k in range(len(self.joints))
        ]
        self.load_faults = [self._load_fault(k) for k in range(MOST_LOADS)]
        self.cycles_fault = first_fault(self._cycles_faults())

    def _span_faults(self, k: int) -> Faults:
        if k == MOST_SPANS:
            return
        L, EI = self.spans[k]
        if k:
            yield (
                both(is_given(L), is_blank(self.spans[k - 1].L)),
                "The span before this has no L: close the gap.",
            )
        is_needed = is_given(L) if k else True
        yield both(is_needed, number(L) <= 0), "L must be a number above 0."
        is_tiny = number(L) < _SHORTEST_SPAN * maximum(self.lengths)
        yield both(is_given(L), is_tiny), "L is tiny beside another span's: check the units."
        yield both(is_blank(L), is_given(EI)), "This span has no L: give one, or clear its EI."
        yield both(is_given(EI), number(EI) <= 0), "EI must be a number above 0."
        any_EI = any_of(is_given(span.EI) for span in self.spans)
        yield both(is_given(L), is_blank(EI), any_EI), "Give EI for every span, or for none."

    def _joint_faults(self, k: int) -> Faults:
        support, settlement = self.joints[k]
        exists: Condition = is_given(self.spans[k - 1].L) if k else True
        is_free = equal(word(support), "free")
        is_filled = any_of([is_given(support), is_given(settlement)])
        if k:
            yield both(negation(exists), is_filled), "This joint is past the last span: clear it."
        is_unknown = negation(is_one_of(word(support), SUPPORTS))
        yield both(exists, is_unknown), "The support must be fixed, pin, roller or free."
        if 0 < k < MOST_SPANS:
            yield both(is_free, is_given(self.spans[k].L)), "Only an end of the beam may be free."
        yield both(is_given(settlement), is_not_number(settlement)), "The settlement must be a number."
        sinks = size(number(settlement))
        yield both(sinks > 0, is_free), "A free end cannot settle: clear it."
        is_relative = maximum(number(span.EI) for span in self.spans) <= _MOST_RELATIVE_EI
        yield both(sinks > 0, is_relative), "A settlement needs each span's real EI."
        yield sinks > MOST_SETTLEMENT * maximum(self.lengths), "The settlement is too large: check its unit."
        if not k:
            yield (
                self._count(["fixed"]) * 2 + self._count(["pin", "roller"]) < 2,
                ("Unstable: it needs two supports, or a fixed one."),
            )

    def _count(self, supports: Sequence[str]) -> Num:
        return total(choose(is_one_of(word(joint.support), supports), 1.0, 0.0) for joint in self.joints)

    def _load_fault(self, k: int) -> Expr:
        load, L = self.loads[k], self.loaded_lengths[k]
        return first_fault(
            [
                (both(is_blank(self.load_spans[k]), load.is_empty), ""),
                (L <= 0, "Name one of the beam's spans, such as AB."),
                *load.faults(L),
            ]
        )

    def _cycles_faults(self) -> Faults:
        count = number(self.cycles)
        is_sound = both(equal(call("INT", int, count), count), count >= 1, count <= MOST_CYCLES)
        yield both(is_given(self.cycles), negation(is_sound)), f"Give a whole number from 1 to {MOST_CYCLES}."


def _table(
    name: str, keys: Sequence[str], columns: Sequence[str], example: Sequence[Sequence[Any]]
) -> list[list[Input]]:
    given = {
        (key, column): cell
        for key, row in zip(keys, example, strict=False)
        for column, cell in zip(columns, row, strict=False)
    }
    return [[typed(name, key, column, given.get((key, column))) for column in columns] for key in keys]
