"""Declares a worksheet function once, for Python, Excel, LibreOffice and the reference."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, get_type_hints

import numpy as np

from structxl.errors import InputError
from structxl_udfs.arguments import Argument
from structxl_udfs.cells import OMITTED, SheetCells, as_rows, plain

ERROR_PREFIX = "#STRUCTXL:"


class Category(Enum):
    """The sections of the reference, in order."""

    FIXED_END = "Fixed-end moments"
    RESULTS = "Results of a model"
    CONTINUOUS_BEAM = "Continuous beams from spans"
    STATICS = "Statics and trusses"
    DEFLECTION = "Deflections"
    INDETERMINATE = "Indeterminate structures"
    INFLUENCE = "Influence lines and moving loads"
    DESIGN = "Envelopes and checks"


@dataclass(frozen=True)
class Example:
    """A call and its answer, from a closed form or a worked example. The tests run it in every host.

    Give `expected`, the whole result; or, for a long table, `row_with`: cells that one row of the
    result holds in this order. An argument of None is left out.
    """

    arguments: Sequence[Any]
    expected: Any = None
    row_with: Sequence[float | str] = ()
    note: str = ""
    tolerance: float = 1e-3  # relative, so that four significant figures are enough


class WorksheetFunction:
    """A function whose arguments are coerced from cells, and whose result is made fit for cells."""

    def __init__(
        self,
        body: Callable[..., Any],
        name: str,
        category: Category,
        example: Example,
        aliases: tuple[str, ...] = (),
    ) -> None:
        self.body = body
        self.name = self.__name__ = self.__qualname__ = name
        self.category = category
        self.example = example
        self.aliases = aliases
        self.__doc__ = self.description = inspect.getdoc(body) or ""
        self.__signature__ = inspect.signature(body)
        hints = get_type_hints(body, include_extras=True)
        self.arguments = [
            Argument.declared(parameter, hints[parameter.name])
            for parameter in self.__signature__.parameters.values()
        ]

    def __repr__(self) -> str:
        return f"<worksheet function {self.usage}>"

    @property
    def usage(self) -> str:
        names = (f"[{each.name}]" if each.optional else each.name for each in self.arguments)
        return f"{self.name}({', '.join(names)})"

    @property
    def summary(self) -> str:
        """The description's first paragraph, for a function wizard."""
        return " ".join(self.description.split("\n\n")[0].split())

    def named(self, name: str) -> "WorksheetFunction":
        """The same function under one of its names."""
        if name == self.name:
            return self
        return WorksheetFunction(self.body, name, self.category, self.example)

    def __call__(self, *given: Any, **named: Any) -> Any:
        # xlwings calls the very object that Python users import; its arguments give it away.
        if any(isinstance(value, SheetCells) for value in given):
            from structxl_udfs.excel.adapter import answer_excel

            return answer_excel(self, given)
        if named or len(given) > len(self.arguments):
            bound = self.__signature__.bind(*given, **named).arguments
            given = tuple(bound.get(argument.name, OMITTED) for argument in self.arguments)
        return self._evaluate(given)

    def in_sheet(self, given: Sequence[Any]) -> list[list[Any]]:
        """The result as rows of cells. A failure is one cell of text that starts with ERROR_PREFIX."""
        try:
            return as_rows(self._evaluate(given))
        except InputError as error:
            cause = str(error)
        except Exception as error:  # A cell has no room for a traceback.
            cause = (
                f"{self.name} failed ({type(error).__name__}: {error}). "
                "This is a fault in structxl: please report it with the workbook."
            )
        return [[f"{ERROR_PREFIX} {' '.join(cause.split())}"]]

    def _evaluate(self, given: Sequence[Any]) -> Any:
        padded = [*given, *[OMITTED] * (len(self.arguments) - len(given))]
        values = [argument.coerce(value) for argument, value in zip(self.arguments, padded, strict=True)]
        try:
            with np.errstate(all="ignore"):  # `plain` refuses whatever is not finite.
                return plain(self.body(*values))
        except (OverflowError, ZeroDivisionError):
            raise InputError(
                "The numbers are too large or too small to work with. Check their units."
            ) from None

    @property
    def __xlfunc__(self) -> dict[str, Any]:
        """What xlwings' decorators record. Made on request, so that only Excel pays for importing xlwings."""
        from structxl_udfs.excel.adapter import decorated

        return decorated(self).__xlfunc__


def worksheet_function(
    category: Category, example: Example, aliases: tuple[str, ...] = ()
) -> Callable[[Callable[..., Any]], WorksheetFunction]:
    """Declare a function. Its docstring describes it, and each argument is `Annotated[kind, "help"]`."""
    return lambda body: WorksheetFunction(body, body.__name__, category, example, aliases)
