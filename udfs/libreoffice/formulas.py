"""Finds and mends calls to the functions in a formula's text. It is copied into the extension."""

from __future__ import annotations

import re
from collections.abc import Iterable

SERVICE = "org.structxl.Functions"
JOB = "org.structxl.LoadJob"

_ADDRESS = r"\$?[A-Z]{1,3}\$?[0-9]+"
_SHEET = r"\$?(?:'(?:[^']|'')*'|\w+)\."
# Text and quoted sheet names are matched only to be stepped over.
_TOKEN = re.compile(
    rf"(?<=[(;])\s*(?:{_SHEET})?(?P<cell>{_ADDRESS})(?=\s*[;)])"
    r"""|"[^"]*"|'[^']*'|(?P<closing>\))"""
    # Excel saves a call to an add-in as a link to its file: [1]!FEM_UDL(...).
    r"|(?:\[\d+\]!)?(?P<name>[A-Za-z_][\w.]*)?\s*(?P<opening>\()"
)


class Calls:
    """Works on formulas as Calc's API spells them, with semicolons between arguments."""

    def __init__(self, names: Iterable[str]) -> None:
        self._qualified = {
            spelling.upper(): f"{SERVICE}.{name}"
            for name in names
            for spelling in (name, f"{SERVICE}.{name}")
        }

    def occur_in(self, formula: str) -> bool:
        return any(self._known(token) for token in _TOKEN.finditer(formula))

    def mend(self, formula: str) -> str:
        """Give each function the name that Calc knows, and write an argument A1 as A1:A1.

        Calc passes a blank cell as 0, but a range of one blank cell as a blank.
        """
        within_ours = [False]

        def mended(token: re.Match[str]) -> str:
            if token["opening"]:
                name = self._known(token)
                within_ours.append(name is not None)
                return f"{name}(" if name else token[0]
            if token["closing"] and within_ours[1:]:
                within_ours.pop()
            return f"{token[0]}:{token['cell']}" if token["cell"] and within_ours[-1] else token[0]

        return _TOKEN.sub(mended, formula)

    def _known(self, token: re.Match[str]) -> str | None:
        return self._qualified.get((token["name"] or "").upper())
