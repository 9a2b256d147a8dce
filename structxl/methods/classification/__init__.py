"""Determinacy and stability."""

from structxl.methods.classification.method import classification

__all__ = ["classification"]
