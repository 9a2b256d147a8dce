"""The choices that shape a report: those given for this run, over those stored with the model."""

import inspect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin

from structxl.errors import InputError, suggestion
from structxl.methods.options import listed
from structxl.methods.registry import METHODS, method_name, method_named
from structxl.model.cells import flag_from, name_from, number_from, shown
from structxl.model.model import Model

Stored = tuple[float | str, ...]

PAPERS = ("A4", "Letter")

# Giving the first sets aside any stored rival, which would otherwise contradict it.
_RIVALS = {
    "joint": ("member", "at", "section", "side"),
    "member": ("joint", "at", "section"),
    "at": ("joint",),
    "section": ("joint", "side"),
    "vehicle": ("axles", "spacings", "max_spacings", "spacing_step", "distributed"),
    "axles": ("vehicle",),
    "spacings": ("vehicle", "max_spacings", "spacing_step"),
}


@dataclass(frozen=True)
class Option:
    name: str
    kind: type  # of one value: int, float, str or bool
    is_list: bool = False
    help: str = ""
    methods: tuple[str, ...] = ()

    @property
    def flag(self) -> str:
        return f"--{self.name.replace('_', '-')}"

    def value_from(self, given: object, model: Model) -> Any:
        """From a flag's text, a row of cells or a Python value."""
        cells = listed(given)
        if self.is_list:
            return tuple(self._one(part) for cell in cells for part in _parts(cell, model))
        if len(cells) != 1:
            raise InputError(f"it has {len(cells)} values. Give one.")
        return self._one(cells[0])

    def _one(self, cell: object) -> Any:
        if self.kind is bool:
            return flag_from(cell)
        if self.kind is str:
            return _WORDS.get(self.name, str)(name_from(cell))
        number = number_from(cell)
        if self.kind is int and not number.is_integer():
            raise InputError(f"{shown(cell)} is not a whole number. Give one such as {round(number)}.")
        return self.kind(number)


@dataclass(frozen=True)
class Choices:
    values: Mapping[str, Any]
    given: frozenset[str]  # for this run, and so never to be passed over in silence

    def taken_by(self, method: str) -> dict[str, Any]:
        options = method_options()
        return {
            name: value
            for name, value in self.values.items()
            if name in options and method in options[name].methods
        }

    def as_stored(self) -> dict[str, Stored]:
        """As the rows of an options table."""
        return {
            name: tuple(map(_as_cell, value if isinstance(value, tuple) else [value]))
            for name, value in self.values.items()
        }


@cache
def method_options() -> dict[str, Option]:
    """Every annotated keyword of every method."""
    found: dict[str, Option] = {}
    for method in METHODS:
        for name, parameter in inspect.signature(method_named(method)).parameters.items():
            if parameter.kind is parameter.KEYWORD_ONLY:
                annotation, text = get_args(parameter.annotation)
                first = found.get(name) or Option(name, *_kind_of(annotation), text)
                found[name] = Option(name, first.kind, first.is_list, first.help, (*first.methods, method))
    return found


def choices_for(model: Model, given: Mapping[str, object]) -> Choices:
    """None, or an empty list, leaves the stored choice standing."""
    given = {
        name: value
        for name, value in given.items()
        if value is not None and not (isinstance(value, list | tuple) and not value)
    }
    displaced = {*given, *(rival for name in given for rival in _RIVALS.get(name, ()))}
    stored = {name: cells for name, cells in model.options.items() if name not in displaced}
    options = {**_REPORT_OPTIONS, **method_options()}
    values = {}
    for name, cells in {**stored, **given}.items():
        if name not in options:
            place = "options: there" if name in stored else "There"
            raise InputError(f"{place} is no option '{name}'. {suggestion(name, options)}")
        try:
            values[name] = options[name].value_from(cells, model)
        except InputError as error:
            place = f"options, {name}" if name in stored else options[name].flag
            raise InputError(f"{place}: {error}") from None
    return Choices(values, frozenset(given))


def paper_name(typed: str) -> str:
    for paper in PAPERS:
        if paper.casefold() == typed.casefold():
            return paper
    raise InputError(f"there is no paper '{typed}'. {suggestion(typed, PAPERS)}")


_WORDS = {"method": method_name, "paper": paper_name}
_REPORT_OPTIONS = {
    "method": Option("method", str, is_list=True),
    "case": Option("case", str),
    "paper": Option("paper", str),
}


def _kind_of(annotation: Any) -> tuple[type, bool]:
    is_union = get_origin(annotation) in (Union, UnionType)
    kinds = [kind for kind in (get_args(annotation) if is_union else [annotation]) if kind is not NoneType]
    lists = [kind for kind in kinds if get_origin(kind) is Sequence]
    return (get_args(lists[0])[0], True) if lists else (kinds[0], False)


def _parts(cell: object, model: Model) -> list[object]:
    """Commas separate a list's values, unless they are part of a name."""
    if not isinstance(cell, str) or cell in model.members.index or cell in model.nodes.index:
        return [cell]
    return [part for part in cell.split(",") if part.strip()]


def _as_cell(value: Any) -> float | str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str) else float(value)
