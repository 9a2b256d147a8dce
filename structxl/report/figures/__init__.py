"""The figures that a report quotes: live where a working gives them, and otherwise stored."""
