"""Classical structural analysis with its hand working.

The names in `__all__` are the public API; every submodule is internal. They load on first use, so
that `structxl solve` does not pay for pandas, openpyxl or matplotlib.
"""

from importlib import import_module
from typing import Any

from structxl.errors import InputError, ModelWarning, NotApplicable
from structxl.version import __version__

_HOMES = {
    "Model": "structxl.model.model",
    "read_model": "structxl.model.read",
    "model_from_tables": "structxl.model.read",
    "Results": "structxl.analysis.results",
    "solve": "structxl.analysis.solve",
}

__all__ = ["InputError", "ModelWarning", "NotApplicable", "__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'structxl' has no attribute {name!r}")
    globals()[name] = found = getattr(import_module(_HOMES[name]), name)
    return found


def __dir__() -> list[str]:
    return sorted(__all__)
