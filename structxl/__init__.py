"""Classical structural analysis with its hand working.

The names in `__all__` are the public API; every submodule is internal. They load on first use, so
that `structxl solve` does not pay for pandas, openpyxl or matplotlib.
"""

from importlib import import_module
from typing import Any

from structxl.errors import InputError, ModelWarning, NotApplicable
from structxl.methods.registry import METHODS as _METHODS
from structxl.methods.registry import python_name as _python_name
from structxl.version import __version__

_HOMES = {
    "Model": "model.model",
    "read_model": "model.read",
    "model_from_tables": "model.read",
    "continuous_beam": "model.continuous_beam",
    "Results": "analysis.results",
    "solve": "analysis.solve",
    "Influence": "analysis.influence.influence",
    "Train": "analysis.influence.train",
    "vehicle": "analysis.influence.vehicles",
    "envelope": "analysis.influence.combinations",
    "Working": "working",
    **{name: f"methods.{name}" for name in map(_python_name, _METHODS)},
    "write_report": "report.write",
    "draw": "report.drawings",
}

__all__ = ["InputError", "ModelWarning", "NotApplicable", "__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'structxl' has no attribute {name!r}")
    globals()[name] = found = getattr(import_module(f"structxl.{_HOMES[name]}"), name)
    return found


def __dir__() -> list[str]:
    return sorted(__all__)
