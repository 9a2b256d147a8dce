"""Makes formulas behave as they do in Excel. It is copied into the extension.

Calc does not know the functions by their bare names when it reads an xlsx file, and it never resizes
an array formula. So formulas are entered again on loading, and arrays whenever their size changes.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.document import EmptyUndoStackException
from com.sun.star.lang import IllegalArgumentException
from com.sun.star.sheet.CellFlags import ANNOTATION, DATETIME, FORMULA, HARDATTR, STRING, VALUE
from com.sun.star.util import XChangesListener, XModifyListener

CONTENT = VALUE | DATETIME | STRING | FORMULA
# Starts every comment of ours, as it does every error message.
PREFIX = "#STRUCTXL:"


class Spiller(unohelper.Base, XModifyListener, XChangesListener, XCallback):
    """Looks after one document."""

    def __init__(self, context: Any, document: Any, calls: Any, client: Any) -> None:
        self.document = document
        self.calls = calls
        self.client = client
        self.later = context.ServiceManager.createInstanceWithContext(
            "com.sun.star.awt.AsyncCallback", context
        )
        self.anchors: list[Any] = []  # The first cell of each result. It follows rows that are inserted.
        self.edited: list[Any] = []
        self.calls_seen = 0
        self.busy = False

    def start(self) -> None:
        was_modified = self.document.isModified()
        with self._unrecorded():
            named = self.document.NamedRanges
            for name in map(named.getByName, named.ElementNames):
                if self.calls.occur_in(name.Content):
                    name.Content = self.calls.mend(name.Content)
            found = [cell for sheet in self.document.Sheets for cell in self._cells_that_call(sheet)]
            for cell in found:
                self._enter(cell)
            self.anchors = [cell for cell in found if cell.ArrayFormula]
            self._fit_all()
        if self.document.isModified() and not was_modified:
            self.document.setModified(False)
        self.document.addModifyListener(self)
        self.document.addChangesListener(self)

    def changesOccurred(self, event: Any) -> None:
        self.edited += [each.ReplacedElement for each in event.Changes if each.Accessor == "cell-change"]
        self.modified(event)

    def modified(self, event: Any) -> None:
        # Calc is in the middle of an edit: wait until it has finished.
        if not self.busy and (self.anchors or self.edited):
            self.busy = True
            self.later.addCallback(self, None)

    def disposing(self, event: Any) -> None:
        self.anchors, self.edited = [], []

    def notify(self, data: Any) -> None:
        try:
            edited, self.edited = self.edited, []
            for cells in edited:
                self._adopt(list(self._cells_that_call(cells)))
            for anchor in self.anchors:
                anchor.getValue()  # Calc puts off a calculation until its result is wanted.
            # A result that is cut short may have been given room.
            if self.client.calls != self.calls_seen or any(map(_our_comment, self.anchors)):
                self._fit_all()
        finally:
            self.busy = False

    def _adopt(self, entered: list[Any]) -> None:
        """Mend what the user has just entered. An array or a lone formula spills; a filled block does not."""
        known = {anchor.AbsoluteName for anchor in self.anchors} if entered else set()
        for cell in entered:
            if self.calls.mend(cell.Formula) != cell.Formula:
                with self._as_part_of_last_edit():
                    self._enter(cell)
            if cell.AbsoluteName not in known and (cell.ArrayFormula or len(entered) == 1):
                self.anchors.append(cell)
                self.calls_seen = -1

    def _cells_that_call(self, cells: Any) -> Iterator[Any]:
        """Of an array, only the first cell."""
        for block in cells.queryContentCells(FORMULA):
            for row, formulas in enumerate(block.FormulaArray):
                for column, formula in enumerate(formulas):
                    if self.calls.occur_in(formula):
                        cell = block.getCellByPosition(column, row)
                        if _is_first(cell):
                            yield cell

    def _formula_of(self, cell: Any) -> str:
        formula = cell.Formula
        return self.calls.mend(formula[1:-1] if formula.startswith("{") else formula)

    def _enter(self, cell: Any) -> None:
        with _unprotected(cell.Spreadsheet) as editable:
            if editable and cell.ArrayFormula:
                _array_at(cell).ArrayFormula = self._formula_of(cell)
            elif editable:
                cell.Formula = self._formula_of(cell)

    def _fit_all(self) -> None:
        self.anchors = [
            cell for cell in self.anchors if self.calls.occur_in(cell.Formula) and _is_first(cell)
        ]
        # One result may read another, or make room for it, so go round until nothing moves.
        for _ in self.anchors:
            if not sum(map(self._fit, self.anchors)):
                break
        self.calls_seen = self.client.calls

    def _fit(self, anchor: Any) -> bool:
        """Give an array the size of its result, and say whether that changed it."""
        formula, old = self._formula_of(anchor), _array_at(anchor)
        size = (old.Rows.Count, old.Columns.Count)
        counted = self._evaluate(f'=ROWS({formula[1:]})&" "&COLUMNS({formula[1:]})', anchor)
        rows, columns = map(int, counted.split()) if counted else size
        cause = self._evaluate(f"=INDEX({formula[1:]};1;2)", anchor) if anchor.getError() else ""
        if anchor.getError():
            # Cells that read the array must fail too, which they would not if it left them blank.
            rows, columns = max(rows, size[0]), max(columns, size[1])
        new = _room_for(rows, columns, old)
        if new is None and not anchor.getError():
            cause = (
                f"{PREFIX} only part of this result is shown. It needs {rows} rows and {columns} columns: "
                "clear the cells that are in its way."
            )
        self._comment(anchor, cause if new is None and cause.startswith(PREFIX) else "")
        if new is None or (rows, columns) == size:
            return False
        with self._as_part_of_last_edit(), _unprotected(anchor.Spreadsheet) as editable:
            if editable:
                old.clearContents(CONTENT)
                new.ArrayFormula = formula
            return editable

    def _evaluate(self, formula: str, anchor: Any) -> str:
        """In the last cell of the anchor's column, which the anchor's formula is sure not to read."""
        sheet = anchor.Spreadsheet
        scratch = sheet.getCellByPosition(anchor.CellAddress.Column, sheet.Rows.Count - 1)
        with self._unrecorded(), _unprotected(sheet) as editable:
            if scratch.Formula or not editable:
                return ""
            scratch.ArrayFormula = formula
            text = "" if scratch.getError() else scratch.String
            scratch.clearContents(CONTENT | HARDATTR)
            return text

    def _comment(self, anchor: Any, text: str) -> None:
        """Show or withdraw a comment of ours. The user's own comments are left alone."""
        ours = _our_comment(anchor)
        if ours == text or ours != anchor.Annotation.String:
            return
        with self._unrecorded(), _unprotected(anchor.Spreadsheet):
            anchor.clearContents(ANNOTATION)
            if text:
                anchor.Spreadsheet.Annotations.insertNew(anchor.CellAddress, text)
                anchor.Annotation.setIsVisible(True)

    @contextmanager
    def _unrecorded(self) -> Iterator[None]:
        history = self.document.UndoManager
        history.lock()
        try:
            yield
        finally:
            history.unlock()

    @contextmanager
    def _as_part_of_last_edit(self) -> Iterator[None]:
        """So that one Undo takes back both the edit and what followed from it."""
        history = self.document.UndoManager
        try:
            history.enterHiddenUndoContext()
        except EmptyUndoStackException:
            history.enterUndoContext("Resize result")
        try:
            yield
        finally:
            history.leaveUndoContext()


def _our_comment(cell: Any) -> str:
    text = cell.Annotation.String
    return text if text.startswith(PREFIX) else ""


def _array_at(cell: Any) -> Any:
    cursor = cell.Spreadsheet.createCursorByRange(cell)
    if cell.ArrayFormula:
        cursor.collapseToCurrentArray()
    return cursor


def _is_first(cell: Any) -> bool:
    array, at = _array_at(cell).RangeAddress, cell.CellAddress
    return (array.StartRow, array.StartColumn) == (at.Row, at.Column)


def _room_for(rows: int, columns: int, old: Any) -> Any:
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


@contextmanager
def _unprotected(sheet: Any) -> Iterator[bool]:
    """Lift for a moment a protection that has no password. Says whether the sheet can be changed."""
    was_protected = sheet.isProtected()
    if was_protected:
        with suppress(IllegalArgumentException):
            sheet.unprotect("")
    try:
        yield not sheet.isProtected()
    finally:
        if was_protected and not sheet.isProtected():
            sheet.protect("")
