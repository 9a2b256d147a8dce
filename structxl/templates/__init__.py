"""Workbooks to start from. Those that call the worksheet functions are in `structxl_udfs.templates`."""
