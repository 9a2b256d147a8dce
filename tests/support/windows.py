"""The real xlwings as it is on Windows, with only pywin32 and Excel's objects faked."""

import ctypes
import datetime
import sys
from contextlib import contextmanager
from importlib import import_module
from types import SimpleNamespace
from unittest.mock import MagicMock, patch

from structxl_udfs.cells import as_rows
from structxl_udfs.excel import adapter

MISSING = -2147352572  # What COM passes for an argument that was left out.
_PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com "
    "win32com.client win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util"
)


@contextmanager
def xlwings_on_windows():
    """Gives the xlwings module. Whatever was imported before is put back afterwards."""
    import_module("xlwings")  # So that its dependencies load for the real platform.
    fakes = {name: MagicMock(name=name) for name in _PYWIN32.split()}
    for name, fake in fakes.items():
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(fakes[parent], child, fake)
    fakes["pywintypes"].TimeType = datetime.datetime
    fakes["pywintypes"].IID = str
    fakes["pythoncom"].__file__ = "pythoncom.dll"
    fakes["pywintypes"].com_error = type("com_error", (Exception,), {})
    fakes["win32com.server.util"].unwrap.side_effect = TypeError  # Nothing here is a wrapped Python object.
    real = _take_out_xlwings()
    sys.modules.update(fakes)
    try:
        loaders = patch.multiple(
            ctypes, create=True, oledll=MagicMock(), windll=MagicMock(), PyDLL=MagicMock()
        )
        with loaders, patch.object(sys, "platform", "win32"), patch("atexit.register"):
            xlwings = import_module("xlwings")
        yield xlwings
        xlwings.com_server.loop.close()
    finally:
        _take_out_xlwings()
        for name in fakes:
            del sys.modules[name]
        sys.modules.update(real)


def _take_out_xlwings():
    adapter.decorated.cache_clear()
    adapter._converter.cache_clear()
    return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] == "xlwings"}


def com_value(value):
    """As Range.Value gives it: every number a float, one cell alone, and more as a tuple of tuples."""
    rows = tuple(
        tuple(float(cell) if type(cell) is int and cell > -2e9 else cell for cell in row)
        for row in as_rows(value)
    )
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def com_range(value):
    """An Excel Range object, as far as xlwings reads one."""
    rows = as_rows(value)
    cells = MagicMock(Value=com_value(value), Row=1, Column=1)
    cells.Rows.Count, cells.Columns.Count = len(rows), len(rows[0])
    kind = SimpleNamespace(iid="{00020846-0000-0000-C000-000000000046}")
    cells._oleobj_.GetTypeInfo.return_value.GetTypeAttr.return_value = kind
    return cells


def call_udf(xlwings, name, *arguments):
    """What the COM server gives VBA for a call."""
    return xlwings.com_server.XLPython().CallUDF("structxl_udfs", name, arguments)
