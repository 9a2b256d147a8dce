"""The release number, apart so that packaging reads it without importing NumPy."""

__version__ = "0.1.0"
