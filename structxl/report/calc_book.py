"""The sheets of a calculation, put together."""

from collections.abc import Sequence

from structxl.model.model import Model
from structxl.report.book import Book
from structxl.report.calculation import Calculation
from structxl.report.guard import write_guard
from structxl.report.inputs_sheet import write_inputs
from structxl.report.steps_sheet import Contents, StepsSheet
from structxl.report.title_block import Letterhead
from structxl.working import Working


def calc_book(model: Model, workings: Sequence[Working], letterhead: Letterhead | None = None) -> Book:
    """The inputs, the workings that point at them, and the guard."""
    letterhead = letterhead or Letterhead({**model.title_block, "title": model.title})
    book = Book()
    inputs = write_inputs(book, letterhead, model, workings)
    for working in workings:
        StepsSheet(book, letterhead, Contents.of(working))
    write_guard(book, inputs, workings)
    return book


def report_book(calculation: Calculation) -> Book:
    return calc_book(calculation.model, calculation.workings)
