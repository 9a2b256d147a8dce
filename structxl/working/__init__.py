"""The one representation in which every hand method is written, and its plain renderings."""

from structxl.working.working import Working

__all__ = ["Working"]
