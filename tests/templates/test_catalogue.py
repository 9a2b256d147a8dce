"""What holds for every template, and that workbooks/ is what the product builds."""

import re
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

import structxl
from structxl.report.calculation import calculate
from structxl.report.options import choices_for
from structxl_udfs.catalogue import catalogue
from structxl_udfs.templates.catalogue import TEMPLATES
from support.templates import built, error_cells, opened

ROOT = Path(__file__).parents[2]
REBUILD = "Run: python -m structxl_udfs.templates workbooks"
NOT_MODELS = ("fixed-end-moments-formulas", "continuous-beam-formulas")

each_template = pytest.mark.parametrize("name", TEMPLATES)
_NUMBER = re.compile(r"(?<![A-Za-z$\d])(\d+\.?\d*(?:E[-+]?\d+)?)")


def cells(source, values):
    workbook = openpyxl.load_workbook(source, data_only=values, read_only=True)
    found = {
        (sheet.title, cell.coordinate): cell.value.text
        if isinstance(cell.value, ArrayFormula)
        else cell.value
        for sheet in workbook
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
        # Which of two equal peaks a chart labels is a matter of round-off.
        if values or sheet.title != "Points" or cell.data_type == "f"
    }
    workbook.close()
    return found


def is_same(old, new):
    """But for round-off: in a number, or in the digits of a number within a formula."""
    if old == new:
        return True
    if isinstance(old, str) and isinstance(new, str):
        first, second = _NUMBER.split(old), _NUMBER.split(new)
        return first[::2] == second[::2] and all(
            map(is_same, map(float, first[1::2]), map(float, second[1::2]))
        )
    return isinstance(old, int | float) and new == pytest.approx(old, rel=1e-6, abs=2e-5)


def test_workbooks_holds_the_templates_and_nothing_else():
    assert {path.stem for path in (ROOT / "workbooks").glob("[!~.]*")} == set(TEMPLATES), REBUILD


@each_template
def test_the_workbook_is_current(name):
    """Its formulas and typed cells. Stored values follow from those, and pictures depend on matplotlib."""
    old, new = (
        cells(source, False) for source in (ROOT / "workbooks" / f"{name}.xlsx", BytesIO(built(name)))
    )
    changed = [place for place in old | new if not is_same(old.get(place), new.get(place))]
    assert not changed, f"{changed[:5]} changed. {REBUILD}"


def test_a_changed_word_or_reference_is_not_taken_for_round_off():
    assert is_same("=B2-1.2000000001E-3", "=B2-0.0012")
    assert not is_same("=B2-1.2", "=B3-1.2")
    assert not is_same("=B2-1.2", "=B2-1.3")
    assert not is_same("Sway", "Drift")
    assert not is_same(1.0, None)


@each_template
def test_it_opens_on_sound_stored_values_with_marked_inputs(name):
    workbook = opened(name, values=True)
    assert not error_cells(workbook)
    shown = [
        cell for sheet in workbook if sheet.sheet_state == "visible" for row in sheet.values for cell in row
    ]
    assert not {"FAILS", "DIFFERS", "EXCEEDS", "EXCEEDS THE LIMIT", "NOT CONVERGED"}.intersection(shown)
    assert "kN-m" in shown
    assert name.endswith("-model") or "OK" in shown
    inputs = workbook["Model" if name.endswith("-model") else "Inputs"]
    assert any(
        cell.fill.fgColor.rgb.endswith("FFF6CC") for row in inputs.iter_rows(min_row=6) for cell in row
    )
    assert any(rule.type == "list" for rule in inputs.data_validations.dataValidation)
    assert all(
        sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in workbook if sheet.sheet_state == "visible"
    )


@pytest.mark.parametrize("name", [name for name in TEMPLATES if name not in NOT_MODELS])
def test_it_is_a_model_that_report_works_by_the_same_methods(name, tmp_path):
    path = tmp_path / "template.xlsx"
    path.write_bytes(built(name))
    model = structxl.read_model(path)
    assert model.title
    assert model.units.stated
    calculation = calculate(model, choices_for(model, {}))
    assert calculation.workings
    assert not calculation.warnings
    assert not calculation.failed_checks


@pytest.mark.parametrize("name", [name for name in TEMPLATES if name.endswith("-formulas")])
def test_a_formula_template_calls_no_add_in_and_nothing_newer_than_excel_2016(name):
    formulas = [text for text in cells(BytesIO(built(name)), False).values() if str(text).startswith("=")]
    called = {word for text in formulas for word in re.findall(r"([\w.]+)\(", re.sub(r'"[^"]*"', "", text))}
    assert called <= openpyxl.utils.FORMULAE - set(catalogue())


def test_the_manual_lists_every_template():
    manual = (ROOT / "docs" / "templates.md").read_text(encoding="utf-8")
    assert not [name for name in TEMPLATES if f"`{name.rpartition('-')[0]}" not in manual]
