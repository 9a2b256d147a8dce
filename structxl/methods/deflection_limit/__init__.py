"""The check of each span's deflection against span/n, and the stiffness that would meet it."""

from structxl.methods.deflection_limit.method import deflection_limit

__all__ = ["deflection_limit"]
