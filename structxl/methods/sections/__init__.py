"""The method of sections."""

from structxl.methods.sections.method import sections

__all__ = ["sections"]
