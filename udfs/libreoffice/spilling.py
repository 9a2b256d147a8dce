"""Makes formulas behave as they do in Excel. It is copied into the extension.

Calc does not know the functions by their bare names when it reads an xlsx file, and it never resizes
an array formula. So formulas are entered again on loading, and arrays whenever their size changes.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.sheet.CellFlags import FORMULA
from com.sun.star.util import XChangesListener, XModifyListener

from .client import ERROR_PREFIX, Client
from .editing import CONTENT, Editor, array_at, is_first, our_comment, room_for
from .formulas import Calls


class Spiller(unohelper.Base, XModifyListener, XChangesListener, XCallback):
    """Looks after one document."""

    def __init__(self, context: Any, document: Any, calls: Calls, client: Client) -> None:
        self.document = document
        self.editor = Editor(document)
        self.calls = calls
        self.client = client
        self.later = context.ServiceManager.createInstanceWithContext(
            "com.sun.star.awt.AsyncCallback", context
        )
        self.anchors: list[Any] = []  # The first cell of each result. It follows rows that are inserted.
        self.spills: list[Any] = []
        self.edited: list[Any] = []
        self.calls_seen = 0
        self.busy = False

    def start(self) -> None:
        was_modified, history = self.document.isModified(), self.document.UndoManager
        named = self.document.NamedRanges
        for name in map(named.getByName, named.ElementNames):
            if self.calls.occur_in(name.Content):
                name.Content = self.calls.mend(name.Content)
                history.clear()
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
        self.anchors, self.spills, self.edited = [], [], []

    def notify(self, data: Any) -> None:
        try:
            self.spills = [spill for spill in self.spills if not self.editor.clear_remains(spill)]
            self.anchors = list(filter(self._still_stands, self.anchors))
            edited, self.edited = self.edited, []
            for cells in edited:
                self._adopt(list(self._cells_that_call(cells)))
            for anchor in self.anchors:
                anchor.getValue()  # Calc puts off a calculation until its result is wanted.
            # A result that is cut short may have been given room.
            if self.client.calls != self.calls_seen or any(map(our_comment, self.anchors)):
                self._fit_all()
        finally:
            self.busy = False

    def _still_stands(self, anchor: Any) -> bool:
        if self.calls.occur_in(anchor.Formula) and is_first(anchor):
            return True
        self.editor.comment(anchor, "")
        return False

    def _adopt(self, entered: list[Any]) -> None:
        """Mend what the user has just entered. An array or a lone formula spills; a filled block does not."""
        known = {anchor.AbsoluteName for anchor in self.anchors} if entered else set()
        for cell in entered:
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
                        if is_first(cell):
                            yield cell

    def _formula_of(self, cell: Any) -> str:
        formula = cell.Formula
        return self.calls.mend(formula[1:-1] if formula.startswith("{") else formula)

    def _enter(self, cell: Any) -> None:
        enter = array_at(cell).setArrayFormula if cell.ArrayFormula else cell.setFormula
        self.editor.change(cell, (enter, self._formula_of(cell)))

    def _fit_all(self) -> None:
        # One result may read another, or make room for it, so go round until nothing moves.
        for _ in self.anchors:
            if not sum(map(self._fit, self.anchors)):
                break
        self.calls_seen = self.client.calls

    def _fit(self, anchor: Any) -> bool:
        """Give an array the size of its result, and say whether that changed it."""
        formula, old = self._formula_of(anchor), array_at(anchor)
        size = (old.Rows.Count, old.Columns.Count)
        counted = self.editor.evaluate(f'=ROWS({formula[1:]})&" "&COLUMNS({formula[1:]})', anchor)
        rows, columns = map(int, counted.split()) if counted else size
        if anchor.getError():
            # Cells that read the array must fail too, which they would not if it left them blank.
            rows, columns = max(rows, size[0]), max(columns, size[1])
        new = room_for(rows, columns, old)
        was_cut_short = our_comment(anchor)
        self.editor.comment(anchor, self._what_is_hidden(anchor, rows, columns) if new is None else "")
        if new is None or (rows, columns) == size:
            return False
        if was_cut_short:
            self.document.UndoManager.clear()  # Undo would put what was in the way back into the array.
        self.spills = [each for each in self.spills if each.AbsoluteName != old.AbsoluteName] + [new]
        return self.editor.change(anchor, (old.clearContents, CONTENT), (new.setArrayFormula, formula))

    def _what_is_hidden(self, anchor: Any, rows: int, columns: int) -> str:
        cause = self.editor.evaluate(f"=INDEX({self._formula_of(anchor)[1:]};1;2)", anchor)
        if cause.startswith(ERROR_PREFIX):
            return cause
        return (
            f"{ERROR_PREFIX} only part of this result is shown. It needs {rows} rows and {columns} columns: "
            "clear the cells that are in its way."
        )
