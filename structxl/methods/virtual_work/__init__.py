"""Virtual work: any movement or rotation, by a unit load."""

from structxl.methods.virtual_work.method import virtual_work

__all__ = ["virtual_work"]
