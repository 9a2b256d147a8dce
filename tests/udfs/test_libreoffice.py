"""The extension, installed and run in real LibreOffice."""

import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from structxl_udfs import commands
from structxl_udfs.catalogue import catalogue
from structxl_udfs.cells import as_rows
from structxl_udfs.libreoffice import uno_path
from support import addin
from support.examples import assert_matches_example


def put(sheet, value, top):
    """Write a value at the left of a sheet, and give its address."""
    rows = as_rows(value)
    for row, cells in enumerate(rows, top):
        for column, cell in enumerate(cells, 1):
            sheet.cell(row, column, cell)
    corner = (
        f":{get_column_letter(len(rows[0]))}{top + len(rows) - 1}" if isinstance(value, list | tuple) else ""
    )
    return f"{sheet.title}!A{top}{corner}"


def spill(sheet, cells, formula):
    sheet[cells.partition(":")[0]] = ArrayFormula(cells, formula)


def values(sheet, cells=None):
    return [[cell.value for cell in row] for row in (sheet[cells] if cells else sheet.iter_rows())]


def examples_workbook():
    """Each function as a one-cell array on a sheet of its own, with its arguments in cells elsewhere."""
    book = openpyxl.Workbook()
    inputs = book.active
    for name, function in catalogue().items():
        addresses, top = [], inputs.max_row + 2
        for value in function.example.arguments:
            addresses.append(put(inputs, value, top))
            top += len(as_rows(value))
        inputs.cell(top, 1, "end")
        spill(book.create_sheet(name), "A1", f"={name}({','.join(addresses)})")
    return book


AWKWARD = {
    "blank optional cells": ("=INDEX(FEM_UDL(12,2,Z1,$Z$2),1,2)", 4),
    "left out in the middle": ("=INDEX(FEM_UDL(12,2,,2),1,2)", 4),
    "small letters, in a sum": ("=1+2*beam_moment(4,2,2)", 9),
    "as Excel saves it": ("=[1]!BEAM_MOMENT(4,2,2)", 4),
    "number as text": ('=BEAM_MOMENT("4",2,2)', 4),
    "generous range": ("=BEAM_MOMENT(D1:D20,10,6)", -45),
    "inline array": ("=BEAM_MOMENT({6,6},10,6)", -45),
    "one call in another": ("=BEAM_MOMENT(4,BEAM_MOMENT(4,2,2),2)", 8),
    "named formula": ("=Midspan", 4),
    "named blank cell as a case": ("=BEAM_MOMENT(4,2,2,,,Unfilled)", 4),
    "name inside text": ('="FEM_UDL(A1)"&BEAM_MOMENT(4,0,2)', "FEM_UDL(A1)0"),
    "label in a result": ('=SUMPRODUCT((Sizes!A14:A15&""="B")*Sizes!B14:B15)', 6),
    "blank required cell": ("=FEM_UDL(Z1,5)", "#VALUE!"),
    "error cell": ("=ISERROR(FEM_UDL(10,5,E1))", True),
    "error in a range": ("=ISERROR(BEAM_MOMENT(D1:E1,10,3))", True),
    "error in an array": ("=ISERROR(BEAM_MOMENT(IF({1,0},6,NA()),10,3))", True),
    "sum over a failure": ("=SUM(FEM_UDL(10,-5))", "#VALUE!"),
    "cause of a failure": ("=INDEX(FEM_UDL(10,-5),1,2)", "#STRUCTXL: L is -5. It must be greater than 0."),
}


def awkward_workbook():
    book = openpyxl.Workbook()
    sheet = book.active
    for formula, _ in AWKWARD.values():
        sheet.append([formula])
    sheet["D1"], sheet["D2"], sheet["E1"] = 6, 6, "=NA()"
    book.defined_names["Midspan"] = DefinedName("Midspan", attr_text="BEAM_MOMENT(4,2,2)")
    book.defined_names["Unfilled"] = DefinedName("Unfilled", attr_text="Sheet!$Z$9")
    sizes = book.create_sheet("Sizes")
    spill(sizes, "A1:C3", "=FEM_POINT(8,1,0.5)")
    spill(sizes, "A5:A5", "=2*FEM_POINT(8,1,0.5)")
    spill(sizes, "A7:B7", "=BEAM_REACTIONS(6,10)")
    sizes["A9"] = "mine"
    spill(sizes, "A11:B12", "=BEAM_REACTIONS(-6,10)")
    spill(sizes, "A13:D15", "=BEAM_REACTIONS(6,10)")
    locked = book.create_sheet("Locked")
    spill(locked, "A1", "=FEM_POINT(8,1,0.5)")
    locked.protection.sheet, locked.protection.formatColumns = True, False
    return book


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calc")
    examples_workbook().save(folder / "examples.xlsx")
    awkward_workbook().save(folder / "awkward.xlsx")
    return addin.recalculate_with_addin([folder / "examples.xlsx", folder / "awkward.xlsx"])


@pytest.mark.parametrize("function", catalogue().values(), ids=catalogue())
def test_example(recalculated, function):
    assert_matches_example(function, values(recalculated[0][function.name]))


@pytest.mark.parametrize(("row", "kind"), list(enumerate(AWKWARD, 1)))
def test_cells_as_they_come(recalculated, row, kind):
    assert recalculated[1]["Sheet"].cell(row, 1).value == pytest.approx(AWKWARD[kind][1])


def test_arrays_take_their_results_size_but_overwrite_nothing(recalculated):
    sheet = recalculated[1]["Sizes"]
    assert values(sheet, "A1:C2") == [[-1, 1, None], [None] * 3]
    assert values(sheet, "A5:B5") == [[-2, 2]]
    assert values(sheet, "A7:C9") == [["Support", "x", None], [None] * 3, ["mine", None, None]]
    assert values(sheet, "A11:A12") == [["#VALUE!"]] * 2


def test_a_protected_sheet_is_calculated_and_stays_protected(recalculated):
    sheet = recalculated[1]["Locked"]
    assert values(sheet, "A1:B1") == [[-1, 1]]
    assert (sheet.protection.sheet, sheet.protection.formatColumns) == (True, False)


LIVE_STEPS = [
    ("untouched", "is_modified"),
    ("opened", "read", "F1:H4"),
    ("", "type", "A2", "6"),
    ("grown", "read", "F1:H4"),
    ("", "command", "Undo"),
    ("undone", "read", "F1:H4"),
    ("", "type", "G4", "mine"),
    ("", "type", "A2", "6"),
    ("blocked", "read", "F4:G4"),
    ("warned", "comment", "F1"),
    ("", "type", "G4", ""),
    ("unblocked", "read", "F4:H4"),
    ("withdrawn", "comment", "F1"),
    ("", "new_document"),
    ("", "type", "A1", "=FEM_UDL(12;2;;Z1)"),
    ("typed", "read", "A1:B1"),
    ("", "command", "Undo"),
    ("untyped", "read", "A1:B1"),
    ("", "type", "B3", "mine"),
    ("", "type", "A3", "=BEAM_MOMENT(4;2;9)"),
    ("hemmed in", "comment", "A3"),
    ("wizard", "wizard", "FEM_UDL"),
    ("names", "function_names"),
]


@pytest.fixture(scope="module")
def live(tmp_path_factory):
    book, path = openpyxl.Workbook(), tmp_path_factory.mktemp("live") / "live.xlsx"
    book.active["A1"] = 6
    spill(book.active, "F1:I3", "=BEAM_REACTIONS(A1:A9,10)")
    book.save(path)
    return addin.drive_calc(Path(__file__).with_name("live_calc.py"), path, json.dumps(LIVE_STEPS))


def test_a_result_grows_as_rows_are_added_and_one_undo_takes_both_back(live):
    assert live["untouched"] is False
    assert live["opened"][2:] == [["B", "6", "30"], [""] * 3]
    assert live["grown"][2:] == [["B", "6", "75"], ["C", "12", "22.5"]]
    assert live["undone"] == live["opened"]


def test_a_result_that_is_cut_short_says_so_until_it_has_room(live):
    assert live["blocked"] == [["", "mine"]]
    assert "needs 4 rows and 4 columns" in live["warned"]
    assert (live["unblocked"], live["withdrawn"]) == ([["C", "12", "22.5"]], "")


def test_a_typed_formula_spills_or_shows_its_cause_in_a_comment(live):
    assert live["typed"] == [["-4", "4"]]
    assert live["untyped"] == [["", ""]]
    assert "position 9 is off" in live["hemmed in"]


def test_the_wizard_has_each_function_once_with_its_help(live):
    function = catalogue()["FEM_UDL"]
    arguments = [[each.name, each.help, each.optional] for each in function.arguments]
    assert live["wizard"] == [function.summary, arguments]
    assert [name for name in catalogue() if live["names"].count(name) != 1] == []


def test_install_doctor_and_uninstall_from_an_active_environment(tmp_path, monkeypatch):
    profile, environment = addin.new_profile(), tmp_path / "venv"
    base = [uno_path.SYSTEM_PYTHON] if uno_path.system_uno() else [sys.executable]
    subprocess.run([*base, "-m", "venv", "--without-pip", environment], check=True)
    monkeypatch.setattr("sys.prefix", str(environment))

    def run(command, *arguments):
        with addin.as_ordinary_user(profile):
            return CliRunner().invoke(
                command, [*arguments, "--profile", str(profile)], catch_exceptions=False
            )

    assert "the extension is not installed" in run(commands.doctor).output
    run(commands.install, "libreoffice")
    examination = run(commands.doctor)
    assert (examination.exit_code, "answers it" in examination.output) == (0, True)

    book = openpyxl.Workbook()
    book.active["A1"] = "=BEAM_MOMENT(4,2,2)"
    book.save(tmp_path / "beam.xlsx")
    (printed,) = addin.convert([tmp_path / "beam.xlsx"], "csv", tmp_path, profile, environment / "bin")
    assert float(printed.read_text()) == pytest.approx(4)

    assert run(commands.uninstall, "libreoffice").output == "Removed.\n"
    assert run(commands.uninstall, "libreoffice").output == "It was not installed.\n"
    assert list(environment.rglob("*.pth")) == []
