"""Answers the extension's calls: a line of JSON in, a line of JSON out. It ends when Calc closes the pipe."""

import json
import os
import sys
from typing import Any

from structxl_udfs.arguments import Argument
from structxl_udfs.catalogue import catalogue
from structxl_udfs.declaration import ERROR_PREFIX

_BLANK_HINT = "If {} is a blank cell, LibreOffice passed 0: leave it out, or write the cell as A1:A1."


def answer(name: str, given: list[Any]) -> list[list[Any]]:
    function = catalogue().get(name)
    if function is None or len(given) > len(function.arguments):
        return [[f"{ERROR_PREFIX} {name} is from another version. Run: structxl install libreoffice"]]
    # A blank cell that the extension could not make into a range, such as a named one, arrives as 0.
    # An optional name, word or table is never 0, so there it is a blank; a 0 that could be meant stays.
    pairs = list(zip(function.arguments, given, strict=False))
    rows = function.in_sheet([None if value == 0 and _never_zero(each) else value for each, value in pairs])
    doubtful = [each.name for each, value in pairs if value == 0 and not _never_zero(each)]
    if doubtful and str(rows[0][0]).startswith(ERROR_PREFIX):
        rows[0][0] += " " + _BLANK_HINT.format(" or ".join(doubtful))
    return rows


def _never_zero(argument: Argument) -> bool:
    return argument.optional and not argument.is_numeric


def serve() -> None:
    # Whatever a library prints must not land among the replies.
    with os.fdopen(os.dup(1), "wb") as replies:
        os.dup2(2, 1)
        for line in sys.stdin.buffer:
            replies.write(json.dumps(answer(*json.loads(line))).encode() + b"\n")
            replies.flush()


if __name__ == "__main__":
    serve()
