"""Statics as by hand, in live numbers: what the determinate and flexibility methods stand on."""

from structxl.methods.statics.overall import check_equilibrium
from structxl.methods.statics.primary import Forces, Primary, Statics
from structxl.methods.statics.unknowns import Unknown

__all__ = ["Forces", "Primary", "Statics", "Unknown", "check_equilibrium"]
