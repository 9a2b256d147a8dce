"""Moment distribution, with a further stage for each sway."""

from structxl.methods.moment_distribution.method import moment_distribution

__all__ = ["moment_distribution"]
