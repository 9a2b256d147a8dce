"""The arguments that describe a model, and a cache so that it is read and solved once."""

import io
import pickle
from collections.abc import Callable
from functools import lru_cache
from typing import Annotated, Any

from structxl.analysis.results import Results
from structxl.analysis.solve import analyse
from structxl.errors import InputError
from structxl.model.model import Model
from structxl.model.read import model_from_tables
from structxl_udfs.arguments import Numbers, Table

NodesTable = Annotated[Table, "The nodes table with its heading row: node, x, y, support, ..."]
MembersTable = Annotated[Table, "The members table with its heading row: start, end, E, I, A, ..."]
LoadsTable = Annotated[Table, "The loads table with its heading row: type, on, value, a, b, ..."]
CaseName = Annotated[str | None, "A load case or combination. By default all loads act, at factor 1"]
CombinationsTable = Annotated[
    Table | None, "The combinations table with its heading row: combination, then a factor for each case"
]
UnitsName = Annotated[str | None, "The model's units of force and length, such as kN-m"]
MemberName = Annotated[str, "The member's name"]
JointName = Annotated[str, "The joint's name, as in the nodes table"]
Distances = Annotated[Numbers | None, "Distances from the member's start. By default, where it moves most"]
FinalOnly = Annotated[bool, "TRUE for the final figures alone, without the working"]

MODELS_KEPT = 32
SOLUTIONS_KEPT = 128


class _Content:
    """Arguments that are equal when their content is. Pickling tells True from 1, and is quick."""

    def __init__(self, arguments: tuple[Any, ...]) -> None:
        self.arguments = arguments
        pickled = io.BytesIO()
        pickler = pickle.Pickler(pickled)
        pickler.fast = True  # Without a memo the bytes depend on values alone, not on their identity.
        try:
            pickler.dump(arguments)
        except (pickle.PicklingError, TypeError, AttributeError) as error:
            raise InputError(f"A table must be rows of cells or a DataFrame ({error}).") from None
        self.key = pickled.getvalue()

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Content) and self.key == other.key


def cached_model(
    nodes: Table, members: Table, loads: Table, combinations: Table | None = None, units: str | None = None
) -> Model:
    """The model in these tables: the same object for as long as their content stays the same."""
    return cached_build(_from_tables, nodes, members, loads, combinations, units)


def cached_build(build: Callable[..., Model], *arguments: Any) -> Model:
    return _or_raise(_build(build, _Content(arguments)))


def cached_solve(model: Model, case: str | None = None) -> Results:
    return _or_raise(_solve(model, case))


def solved(
    nodes: Table,
    members: Table,
    loads: Table,
    case: str | None,
    combinations: Table | None,
    units: str | None,
) -> Results:
    return cached_solve(cached_model(nodes, members, loads, combinations, units), case)


def unloaded_model(nodes: Table, members: Table, units: str | None) -> Model:
    return cached_model(nodes, members, Table([]), None, units)


def clear_cache() -> None:
    _build.cache_clear()
    _solve.cache_clear()


def _from_tables(nodes: Table, members: Table, loads: Table, combinations: Table, units: str) -> Model:
    return model_from_tables(nodes, members, loads, combinations, units=units)


# A refusal is kept too: while a model is being typed in, every cell that asks gets the same one.
@lru_cache(MODELS_KEPT)
def _build(build: Callable[..., Model], content: _Content) -> Model | InputError:
    arguments, content.arguments = content.arguments, ()  # The cache needs only the key.
    try:
        return build(*arguments)
    except InputError as error:
        return error


@lru_cache(SOLUTIONS_KEPT)
def _solve(model: Model, case: str | None) -> Results | InputError:
    try:
        return analyse(model, case)
    except InputError as error:
        return error


def _or_raise(outcome: Any) -> Any:
    if isinstance(outcome, InputError):
        raise outcome.with_traceback(None)
    return outcome
