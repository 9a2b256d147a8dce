"""Calc sheets and drawings."""
