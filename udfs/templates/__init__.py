"""The templates that call the worksheet functions."""
