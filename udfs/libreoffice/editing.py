"""Changes a Calc document without a trace in its Undo list. It is copied into the extension.

Calc cannot redo an array that was entered through its API, and one Undo should take back the user's
own last edit, after which the arrays are fitted afresh.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from com.sun.star.lang import IllegalArgumentException
from com.sun.star.sheet.CellFlags import ANNOTATION, DATETIME, FORMULA, HARDATTR, STRING, VALUE

from .client import ERROR_PREFIX

CONTENT = VALUE | DATETIME | STRING | FORMULA
_REF_ERROR = 524


class Editor:
    def __init__(self, document: Any) -> None:
        self.document = document

    def change(self, cells: Any, *steps: tuple[Any, ...]) -> bool:
        """Take steps of (method, *arguments), lifting a protection that has no password. Says if it could."""
        sheet = cells.Spreadsheet
        was_protected = sheet.isProtected()
        if was_protected:
            with suppress(IllegalArgumentException):
                self._unrecorded(sheet.unprotect, "")
            if sheet.isProtected():
                return False
        try:
            for step in steps:
                self._unrecorded(*step)
        finally:
            if was_protected:
                self._unrecorded(sheet.protect, "")
        return True

    def evaluate(self, formula: str, anchor: Any) -> str:
        """Its text, or "" for an error. It goes at the foot of the anchor's column, which it cannot read."""
        sheet, found = anchor.Spreadsheet, []
        scratch = sheet.getCellByPosition(anchor.CellAddress.Column, sheet.Rows.Count - 1)
        if not scratch.Formula:
            self.change(
                scratch,
                (scratch.setArrayFormula, formula),
                (lambda: found.append("" if scratch.getError() else scratch.String),),
                (scratch.clearContents, CONTENT | HARDATTR),
            )
        return "".join(found)

    def comment(self, cell: Any, text: str) -> None:
        """Show a comment of ours, or with no text withdraw it. The user's own comments are left alone."""
        ours = our_comment(cell)
        if ours == text or ours != cell.Annotation.String:
            return
        steps: list[tuple[Any, ...]] = [(cell.clearContents, ANNOTATION)]
        if text:
            steps += [
                (cell.Spreadsheet.Annotations.insertNew, cell.CellAddress, text),
                (cell.Annotation.setIsVisible, True),
            ]
        if cell.ArrayFormula:  # Part of an array cannot be changed, not even its comment.
            array = array_at(cell)
            steps = [(array.clearContents, CONTENT), *steps, (array.setArrayFormula, cell.Formula[1:-1])]
        self.change(cell, *steps)

    def clear_remains(self, spill: Any) -> bool:
        """Undoing a formula that spilled takes back its first cell alone. Says if the spill is gone."""
        first = spill.getCellByPosition(0, 0)
        if first.Formula.startswith("{"):
            return False
        for cell in list(spill.queryContentCells(FORMULA).Cells):
            if cell.ArrayFormula and (cell.Formula == first.Formula or cell.getError() == _REF_ERROR):
                self.change(cell, (cell.clearContents, CONTENT))
        return True

    def _unrecorded(self, method: Callable[..., Any], *arguments: Any) -> None:
        # The lock is good for one change only: Calc turns recording back on after each.
        history = self.document.UndoManager
        history.lock()
        try:
            method(*arguments)
        finally:
            history.unlock()


def our_comment(cell: Any) -> str:
    text = cell.Annotation.String
    return text if text.startswith(ERROR_PREFIX) else ""


def array_at(cell: Any) -> Any:
    """The array that a cell is part of, or else the cell itself, as a range."""
    cursor = cell.Spreadsheet.createCursorByRange(cell)
    if cell.ArrayFormula:
        cursor.collapseToCurrentArray()
    return cursor


def is_first(cell: Any) -> bool:
    array, at = array_at(cell).RangeAddress, cell.CellAddress
    return (array.StartRow, array.StartColumn) == (at.Row, at.Column)


def room_for(rows: int, columns: int, old: Any) -> Any:
    """The range of that size which starts where `old` does, or None if something is in its way."""
    sheet, at = old.Spreadsheet, old.RangeAddress
    last_row, last_column = at.StartRow + rows - 1, at.StartColumn + columns - 1
    if last_row >= sheet.Rows.Count or last_column >= sheet.Columns.Count:
        return None
    new = sheet.getCellRangeByPosition(at.StartColumn, at.StartRow, last_column, last_row)
    grows = last_row > at.EndRow or last_column > at.EndColumn
    filled = new.queryContentCells(CONTENT).RangeAddresses
    taken = any(block.EndRow > at.EndRow or block.EndColumn > at.EndColumn for block in filled)
    return None if taken or (grows and new.getIsMerged()) else new
