"""What must hold for every declared function."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from openpyxl.utils import FORMULAE

import structxl_udfs
from structxl import InputError
from structxl_udfs.arguments import Table
from structxl_udfs.catalogue import catalogue
from structxl_udfs.cells import as_rows
from structxl_udfs.excel.names import VBA_WORDS, vba_argument_names
from structxl_udfs.reference import reference
from support.examples import assert_matches_example

each_function = pytest.mark.parametrize("function", catalogue().values(), ids=catalogue())


@each_function
def test_example_gives_plain_python_by_position_or_by_name(function):
    arguments = function.example.arguments
    result = getattr(structxl_udfs, function.name)(*arguments)
    assert_matches_example(function, result)
    assert {type(cell) for row in as_rows(result) for cell in row} <= {float, str, bool}
    json.dumps(result, allow_nan=False)
    assert (
        function(**{each.name: value for each, value in zip(function.arguments, arguments, strict=False)})
        == result
    )


@each_function
def test_names_and_help_suit_the_hosts(function):
    assert re.fullmatch(r"[A-Z]+(_[A-Z]+)*", function.name), "A name with a digit may be a cell's address."
    assert function.name not in {*FORMULAE, "R", "C", "RC"}
    names = [name.lower() for name in (function.name, *vba_argument_names(function))]
    assert len(set(names)) == len(names)
    assert not VBA_WORDS.intersection(names)
    for text in (function.summary, *(argument.help for argument in function.arguments)):
        assert 0 < len(text) <= 255


@each_function
def test_a_model_takes_case_combinations_and_units_first_among_its_options(function):
    if [each.name for each in function.arguments[:3]] == ["nodes", "members", "loads"]:
        options = [each.name for each in function.arguments if each.optional]
        assert options[:3] == ["case", "combinations", "units"]


@each_function
def test_an_error_cell_in_any_argument_is_refused(function):
    given = [*function.example.arguments, *[None] * len(function.arguments)][: len(function.arguments)]
    for position in range(len(given)):
        for spoilt in ("#N/A", [["#REF!"]], float("nan")):
            with pytest.raises(InputError):
                function(*given[:position], spoilt, *given[position + 1 :])


@each_function
def test_odd_arguments_give_an_answer_or_a_cause_but_never_a_fault(function):
    given = [*function.example.arguments, *[None] * len(function.arguments)][: len(function.arguments)]
    for position, argument in enumerate(function.arguments):
        odd = [None, 0, "x", "-", [[1, 2], [3, 4]]] + (
            [] if argument.kind is Table else [-1, True, 1e300, 1e-300]
        )
        for value in odd:
            rows = function.in_sheet([*given[:position], value, *given[position + 1 :]])
            assert "fault in structxl" not in str(rows[0][0]), (argument.name, value)


def test_the_package_lists_every_function_and_nothing_else():
    assert structxl_udfs.__all__ == dir(structxl_udfs) == list(catalogue())
    assert not hasattr(structxl_udfs, "NO_SUCH_FUNCTION")


def test_the_functions_load_without_the_heavy_libraries():
    script = "import sys; from structxl_udfs import *; FEM_UDL(10, 5); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert not {"xlwings", "pandas", "matplotlib", "openpyxl", "pint"}.intersection(loaded.split())


def test_the_reference_is_current():
    written = (Path(__file__).parents[2] / "docs" / "functions.md").read_text(encoding="utf-8")
    assert written == reference(), "Run: python -m structxl_udfs.reference docs/functions.md"
