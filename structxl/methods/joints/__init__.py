"""The method of joints."""

from structxl.methods.joints.method import joints

__all__ = ["joints"]
