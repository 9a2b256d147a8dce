"""The envelope of any model's results over its load combinations, naming the one that governs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from structxl.analysis.influence.patterns import patterned
from structxl.analysis.influence.words import effect_from
from structxl.analysis.results import Results
from structxl.analysis.solve import analyse
from structxl.errors import InputError
from structxl.model.limits import MAX_POSITIONS, check_limit
from structxl.model.model import Model

_DIAGRAMS = {"moment": "M", "shear": "V", "axial": "N", "deflection": "deflection"}
_ROUND_OFF = 1e-12


class Bounds(NamedTuple):
    """The greatest and least value, and the loading that gives each. Of equals, the first is named."""

    maximum: float
    maximum_case: str
    minimum: float
    minimum_case: str


@dataclass(frozen=True, eq=False)
class Envelope:
    """Effects are moment, shear, axial and deflection, with the signs of a member's diagrams."""

    results: Mapping[str, Results]  # by combination

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(text for each in self.results.values() for text in each.warnings))

    def to_dict(self) -> dict[str, dict[str, dict[str, Bounds | None]]]:
        """`Results.to_dict`, with Bounds in place of each figure."""
        solved = [each.to_dict() for each in self.results.values()]

        def bounds(table: str, name: str, key: str) -> Bounds | None:
            figures = [each[table][name][key] for each in solved]
            return None if figures[0] is None else self._bounds(figures, key)

        return {
            table: {name: {key: bounds(table, name, key) for key in row} for name, row in rows.items()}
            for table, rows in solved[0].items()
        }

    def along(self, member: str, effect: str, positions: ArrayLike) -> list[Bounds]:
        """At distances from the member's start, on the worse side of a jump."""
        diagram, x = _diagram_named(effect), np.ravel(np.asarray(positions, dtype=float))
        check_limit(len(x) * len(self.results), 10 * MAX_POSITIONS, "positions in all the combinations")
        curves = [getattr(each.member(member), diagram) for each in self.results.values()]
        values = np.array([[curve(x, "left"), curve(x, "right")] for curve in curves])
        return [self._bounds(at_place, diagram) for at_place in values.transpose(2, 0, 1)]

    def over(self, member: str, effect: str) -> Bounds:
        """The exact extremes anywhere on a member."""
        diagram = _diagram_named(effect)
        curves = (getattr(each.member(member), diagram) for each in self.results.values())
        return self._bounds([[curve.maximum().value, curve.minimum().value] for curve in curves], diagram)

    @cached_property
    def _scales(self) -> dict[str, float]:
        """The size of each kind of figure, by the first letter of its key."""
        solved = list(self.results.values())
        force = max(each.force_scale for each in solved)
        length = float(solved[0].model.members.length.max())
        turn = max(
            float(np.nan_to_num(abs(each.displacements) / [length, length, 1]).max()) for each in solved
        )
        return {**dict.fromkeys("RNV", force), "M": force * length, "d": turn * length, "r": turn}

    def _bounds(self, values: ArrayLike, key: str) -> Bounds:
        """Round-off is cleared first, so that it never decides which loading governs."""
        names = list(self.results)
        figures = np.reshape(values, (len(names), -1))
        noise = _ROUND_OFF * max(self._scales[key[0]], abs(figures).max())
        figures = np.where(abs(figures) <= noise, 0.0, figures)
        highs, lows = figures.max(axis=1), figures.min(axis=1)
        high, low = np.argmax(highs >= highs.max() - noise), np.argmax(lows <= lows.min() + noise)
        return Bounds(float(highs[high]), names[high], float(lows[low]), names[low])


def envelope(model: Model, cases: Sequence[str] | None = None, *, pattern: str | None = None) -> Envelope:
    """The envelope over `cases`: by default every combination, or if there are none, every load case.

    `pattern` names a load case of a beam that may stand on any choice of whole spans. With no
    combinations, the other load cases then act with it, each at a factor of 1.
    """
    names = [cases] if isinstance(cases, str) else list(cases or model.combinations)
    if not model.cases:
        raise InputError(
            "An envelope needs load cases or combinations, and the model has none. Fill in the case column "
            "of the loads table, and add a combinations table."
        )
    if pattern is not None:
        model = patterned(model, pattern, names)
        names = list(model.combinations)
    solved = (analyse(model, name) for name in names or model.cases)
    return Envelope({str(results.case): results for results in solved})


def _diagram_named(effect: str) -> str:
    return _DIAGRAMS[effect_from(effect, tuple(_DIAGRAMS))]
