"""The functions through xlwings' own scan, converters and COM server: the Import Functions route."""

import datetime
import re
from decimal import Decimal
from pathlib import Path
from unittest.mock import MagicMock

import pytest

import structxl_udfs
from structxl import InputError
from structxl_udfs.catalogue import catalogue
from structxl_udfs.examples import SIMPLE_BEAM
from structxl_udfs.excel.adapter import _within_text_limit
from support.examples import assert_matches_example
from support.windows import MISSING, call_udf, com_range, com_value, xlwings_on_windows

NOT_AVAILABLE, SPILL, FIELD = -2146826246, -2146826243, -2146826239


@pytest.fixture(scope="module")
def xlwings():
    with xlwings_on_windows() as module:
        yield module


@pytest.mark.parametrize("passed_as", [com_range, com_value])
@pytest.mark.parametrize("function", catalogue().values(), ids=catalogue())
def test_example(xlwings, function, passed_as):
    given = [MISSING if each is None else passed_as(each) for each in function.example.arguments]
    given += [MISSING] * (len(function.arguments) - len(given))
    assert_matches_example(function, call_udf(xlwings, function.name, *given))


def test_import_functions_gives_each_function_once_with_its_help(xlwings):
    book, imported = MagicMock(Name="Book1.xlsm"), []
    book.Application.Version = "16.0"
    book.VBProject.VBComponents.Import.side_effect = lambda path: imported.append(Path(path).read_text())
    xlwings.get_udf_module("structxl_udfs", None)
    xlwings.import_udfs("structxl_udfs", book)

    (source,) = imported
    assert re.findall(r"^Function (\w+)", source, re.MULTILINE) == list(catalogue())
    assert "Function FEM_UDL(w, L, Optional a, Optional b)" in source
    assert "Function REACTIONS(nodes, members, loads, Optional case_, " in source
    described = book.Application.MacroOptions.call_args_list
    for function, (_, options) in zip(catalogue().values(), described, strict=True):
        assert options["Description"] == function.summary
        assert options["ArgumentDescriptions"] == [argument.help for argument in function.arguments]
        assert options["Category"] == "Structural (structxl)"


def test_the_same_name_gives_text_in_a_sheet_and_raises_in_python(xlwings):
    assert call_udf(xlwings, "FEM_UDL", 10.0, -5.0, MISSING, MISSING).startswith("#STRUCTXL: L is -5")
    assert call_udf(xlwings, "FEM_UDL", *[MISSING] * 4).startswith("#STRUCTXL: w is blank or left out")
    with pytest.raises(InputError, match="L is -5"):
        structxl_udfs.FEM_UDL(10, -5)


@pytest.mark.parametrize("code", [NOT_AVAILABLE, SPILL, FIELD])
def test_an_error_cell_is_never_a_blank_or_a_number(xlwings, code):
    nodes, members, loads = SIMPLE_BEAM
    calls = [
        ("FEM_UDL", 10.0, 5.0, com_range(code), MISSING),
        ("FEM_UDL", code, 5.0, MISSING, MISSING),
        ("BEAM_MOMENT", com_range([6, 6, code]), 10.0, 3.0),
        ("REACTIONS", com_range(nodes), com_range(members), com_range([*loads, [code] * 3])),
        ("REACTIONS", com_range(nodes), com_range([members[0], ["A", "B", code, code]]), com_range(loads)),
    ]
    for call in calls:
        assert "holds the error" in call_udf(xlwings, *call)


def test_cells_as_they_come(xlwings):
    blank = com_range(None)
    assert call_udf(xlwings, "FEM_UDL", Decimal(12), com_range(" 2 "), blank, blank) == pytest.approx([-4, 4])
    column = call_udf(xlwings, "BEAM_MOMENT", com_range([[4], [None]]), 2.0, com_range([[2], [None], [1]]))
    assert column == [[pytest.approx(4)], [""], [pytest.approx(3)]]
    assert "date" in call_udf(xlwings, "FEM_UDL", com_range(datetime.datetime(2026, 1, 2)), 5.0)


def test_long_text_in_an_array_carries_on_below():
    text = " ".join(["word"] * 70)
    rows = _within_text_limit([[text, 1.0], ["next", 2.0]])
    assert [row[1] for row in rows] == [1.0, "", 2.0]
    assert f"{rows[0][0]} {rows[1][0]}" == text
    assert len(rows[0][0]) <= 255
