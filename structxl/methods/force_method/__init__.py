"""The force method: release redundants, then find the values that close the gaps."""

from structxl.methods.force_method.method import force_method

__all__ = ["force_method"]
