"""The slope-deflection equations, with an unknown for each joint's rotation and each sway."""

from structxl.methods.slope_deflection.method import slope_deflection

__all__ = ["slope_deflection"]
