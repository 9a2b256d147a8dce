"""Options as Python callers give them."""

from collections.abc import Iterable
from typing import Any


def listed(given: object) -> list[Any]:
    """One value or several, as a list."""
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
