"""Finds the declared functions."""

from functools import cache
from hashlib import sha256
from importlib import import_module
from pkgutil import iter_modules

from structxl_udfs import functions
from structxl_udfs.declaration import WorksheetFunction


@cache
def catalogue() -> dict[str, WorksheetFunction]:
    """Every function under each of its names, in alphabetical order."""
    found: dict[str, WorksheetFunction] = {}
    for topic in iter_modules(functions.__path__):
        module = import_module(f"{functions.__name__}.{topic.name}")
        for function in vars(module).values():
            if isinstance(function, WorksheetFunction) and function.body.__module__ == module.__name__:
                for name in (function.name, *function.aliases):
                    if name in found:
                        raise ImportError(f"{module.__name__} declares {name} a second time.")
                    found[name] = function.named(name)
    return dict(sorted(found.items()))


def fingerprint() -> str:
    """Changes with any function's name or arguments, after which an add-in must be built again."""
    return sha256(" ".join(function.usage for function in catalogue().values()).encode()).hexdigest()[:16]
