"""The extension's entry point, run by LibreOffice's own Python: the add-in and its load job."""

from __future__ import annotations

import json
import struct
from pathlib import Path
from typing import Any

import unohelper
from com.sun.star.lang import Locale, XLocalizable, XServiceName
from com.sun.star.task import XJob
from org.structxl import XFunctions
from structxl_calc import client, formulas, spilling

SETTINGS = json.loads(Path(client.__file__).with_name("settings.json").read_text(encoding="utf-8"))
CLIENT = client.Client(SETTINGS["command"], SETTINGS["environment"])
# Calc keeps an error's number in the low bits of a NaN, and 519 is #VALUE!.
VALUE_ERROR = struct.unpack("<d", struct.pack("<Q", 0x7FF8000000000000 | 519))[0]


class Functions(unohelper.Base, XFunctions, XLocalizable, XServiceName):
    """Has a method for each function. Their names and help reach Calc through CalcAddIns.xcu."""

    def __init__(self, context: Any) -> None:
        self.locale = Locale("en", "US", "")

    def getServiceName(self) -> str:
        return formulas.SERVICE

    def setLocale(self, locale: Any) -> None:
        self.locale = locale

    def getLocale(self) -> Any:
        return self.locale


def _method(name: str) -> Any:
    def call(self: Functions, *arguments: Any) -> tuple[tuple[Any, ...], ...]:
        rows = CLIENT.call(name, arguments)
        first = rows[0][0]
        if isinstance(first, str) and first.startswith(client.ERROR_PREFIX):
            return ((VALUE_ERROR, first),)
        return tuple(tuple(float(cell) if isinstance(cell, bool) else cell for cell in row) for row in rows)

    return call


for _name in SETTINGS["functions"]:
    setattr(Functions, _name, _method(_name))


class LoadJob(unohelper.Base, XJob):
    """Runs when a document is opened or created."""

    def __init__(self, context: Any) -> None:
        self.context = context

    def execute(self, arguments: Any) -> None:
        environment = next(each.Value for each in arguments if each.Name == "Environment")
        document = next((each.Value for each in environment if each.Name == "Model"), None)
        if document and document.supportsService("com.sun.star.sheet.SpreadsheetDocument"):
            spilling.Spiller(self.context, document, formulas.Calls(SETTINGS["functions"]), CLIENT).start()


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, formulas.SERVICE, (formulas.SERVICE,))
g_ImplementationHelper.addImplementation(LoadJob, formulas.JOB, (formulas.JOB,))
