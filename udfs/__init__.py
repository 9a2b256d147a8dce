"""The worksheet functions, for Excel, LibreOffice and Python.

The names in `__all__` are the public API; every submodule is internal. They load on first use, so
that `structxl doctor` can start, and explain, where NumPy cannot be imported.
"""

from typing import Any


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return __dir__()
    if name.isupper():
        from structxl_udfs.catalogue import catalogue

        if name in catalogue():
            globals()[name] = found = catalogue()[name]
            return found
    raise AttributeError(f"module 'structxl_udfs' has no attribute {name!r}")


def __dir__() -> list[str]:
    """Every function and alias: this is what xlwings' Import Functions scans."""
    from structxl_udfs.catalogue import catalogue

    return list(catalogue())
