"""The arguments that describe a model, and a cache so that it is read and solved once."""

import io
import pickle
from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated, Any

import structxl
from structxl.errors import InputError
from structxl.model.model import Model
from structxl_udfs.arguments import Table

if TYPE_CHECKING:
    from structxl.analysis.results import Results

NodesTable = Annotated[Table, "The nodes table with its heading row: node, x, y, support, ..."]
MembersTable = Annotated[Table, "The members table with its heading row: start, end, E, I, A, ..."]
LoadsTable = Annotated[Table, "The loads table with its heading row: type, on, value, a, b, ..."]
CaseName = Annotated[str | None, "A load case or combination. By default all loads act, at factor 1"]
CombinationsTable = Annotated[
    Table | None, "The combinations table with its heading row: combination, then a factor for each case"
]
UnitsName = Annotated[str | None, "The model's units of force and length, such as kN-m"]

MODELS_KEPT = 32
SOLUTIONS_KEPT = 128


class _Tables:
    """Tables that are equal when their content is. Pickling tells True from 1, and is quicker than tuples."""

    def __init__(self, *tables: Any) -> None:
        self.tables = tables
        content = io.BytesIO()
        pickler = pickle.Pickler(content)
        pickler.fast = True  # Without a memo the bytes depend on values alone, not on their identity.
        try:
            pickler.dump(tables)
        except (pickle.PicklingError, TypeError, AttributeError) as error:
            raise InputError(f"A table must be rows of cells or a DataFrame ({error}).") from None
        self.content = content.getvalue()

    def __hash__(self) -> int:
        return hash(self.content)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Tables) and self.content == other.content


def cached_model(
    nodes: Table,
    members: Table,
    loads: Table,
    combinations: Table | None = None,
    units: str | None = None,
) -> Model:
    """The model in these tables: the same object for as long as their content stays the same."""
    return _or_raise(_read(_Tables(nodes, members, loads, combinations, units)))


def cached_solve(model: Model, case: str | None = None) -> "Results":
    return _or_raise(_solve(model, case))


def warning_rows(warnings: Iterable[str]) -> list[list[str]]:
    """Rows to put under a spilled table."""
    return [[f"Warning: {warning}"] for warning in dict.fromkeys(warnings)]


def clear_cache() -> None:
    _read.cache_clear()
    _solve.cache_clear()


# A refusal is kept too: while a model is being typed in, every cell that asks gets the same one.
@lru_cache(MODELS_KEPT)
def _read(given: _Tables) -> Model | InputError:
    *tables, units = given.tables
    given.tables = ()  # The key stays in the cache, and needs only its bytes.
    try:
        return structxl.model_from_tables(*tables, units=units)
    except InputError as error:
        return error.with_traceback(None)


@lru_cache(SOLUTIONS_KEPT)
def _solve(model: Model, case: str | None) -> "Results | InputError":
    try:
        return structxl.solve(model, case)
    except InputError as error:
        return error.with_traceback(None)


def _or_raise(outcome: Any) -> Any:
    if isinstance(outcome, InputError):
        raise outcome.with_traceback(None)
    return outcome
