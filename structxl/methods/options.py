"""Options as Python callers give them."""

from collections.abc import Iterable
from typing import Any

from structxl.errors import InputError
from structxl.model.cells import number_from


def listed(given: object) -> list[Any]:
    """One value or several, as a list."""
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def number_for(option: str, given: object) -> float:
    """A refusal begins with the option's name."""
    try:
        return number_from(given)
    except InputError as error:
        raise InputError(f"{option}: {error}") from None
