"""The hand methods by name.

Each is a function `(model, case=None, *, options...) -> Working`. An option is annotated with its help,
`cycles: Annotated[int | None, "How many balance rows"] = None`, and from that alone becomes a flag of
`structxl report` and a row of a model's options table.
"""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

from structxl.errors import InputError, suggestion

if TYPE_CHECKING:
    from structxl.working import Working

METHODS = (
    "classification",
    "reactions",
    "joints",
    "sections",
    "moment-distribution",
    "slope-deflection",
    "force-method",
    "virtual-work",
    "double-integration",
    "moment-area",
    "conjugate-beam",
    "deflection-limit",
    "influence-line",
)


def method_name(typed: str) -> str:
    name = typed.strip().lower().replace("_", "-").replace(" ", "-")
    if name not in METHODS:
        raise InputError(f"There is no method '{typed}'. {suggestion(name, METHODS)}")
    return name


def python_name(method: str) -> str:
    """Both a module of this package and the function in it."""
    return method.replace("-", "_")


def method_named(typed: str) -> "Callable[..., Working]":
    function = python_name(method_name(typed))
    return getattr(import_module(f"structxl.methods.{function}"), function)
