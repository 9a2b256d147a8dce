"""The formula templates that are reports, with their yellow cells changed and LibreOffice recalculating."""

import random

import openpyxl
import pytest

import structxl
from structxl.methods.conclusion import AGREEMENT
from structxl.report.calculation import calculate
from structxl.report.options import choices_for
from structxl.templates.topics import INFLUENCE_LINES, TOPICS
from support.libreoffice import convert
from support.templates import error_cells, find, opened

NAMES = [f"{topic.name}-formulas" for topic in (*TOPICS, INFLUENCE_LINES)]
SCALED = ("value", "E", "I", "A", "dead", "wind")


def with_new_figures(name):
    """Every live load, axle, factor and stiffness, each scaled by its own amount."""
    workbook, rng = opened(name), random.Random(name)
    for column in workbook["Inputs"].iter_cols(min_row=6):
        heading = None
        for cell in column:
            heading = cell.value if isinstance(cell.value, str) else heading
            is_live = cell.fill.fgColor.rgb.endswith("FFF6CC") and isinstance(cell.value, int | float)
            label = cell.parent.cell(cell.row, 1).value
            if is_live and (label == "axles" or heading in SCALED and label not in ("section", "spacings")):
                cell.value *= rng.uniform(0.8, 1.25)
    for sheet in workbook:
        sheet._charts.clear()
        sheet._images.clear()
    return workbook


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    for name in NAMES:
        with_new_figures(name).save(folder / f"{name}.xlsx")
    return dict(zip(NAMES, convert([folder / f"{name}.xlsx" for name in NAMES], folder / "out"), strict=True))


def by_hand(workbook):
    """For each working, the figures that it sets beside the stiffness solution, by their labels."""
    found = []
    for sheet in workbook:
        rows = list(sheet.values)
        for top in [k for k, row in enumerate(rows) if "By hand" in row][:1]:
            found.append({row[0]: row[rows[top].index("By hand")] for row in rows[top:]})
    return found


@pytest.mark.parametrize("name", NAMES)
def test_the_working_follows_its_inputs_and_agrees_with_the_solver(recalculated, name):
    workbook, model = (
        openpyxl.load_workbook(recalculated[name], data_only=True),
        structxl.read_model(recalculated[name]),
    )
    assert not error_cells(workbook, hidden=False)
    afresh = calculate(model, choices_for(model, {}))
    shown, stored = by_hand(workbook), by_hand(opened(name, values=True))
    for figures, before, working in zip(shown, stored, afresh.workings, strict=True):
        assert working.checks[AGREEMENT]
        answers = {
            working.units.heading(each.label, each.unit): working.results[each.name]
            for each in working.answers
        }
        expected = {label: value for label, value in answers.items() if label in figures}
        assert expected
        close = pytest.approx(expected, rel=1e-5, abs=1e-6 * max(map(abs, expected.values())))
        assert {label: figures[label] for label in expected} == close
        assert {label: before[label] for label in expected} != close


def test_the_drift_check_follows_the_frame(recalculated):
    path = recalculated["inclined-frame-formulas"]
    sheet = openpyxl.load_workbook(path, data_only=True)["Virtual work SLS"]
    dx = structxl.solve(structxl.read_model(path), "SLS").to_dict()["displacements"]["C"]["dx"]
    drift = next(
        cell.value for cell in sheet[find(sheet, "Drift Δ of C, as D is held").row][1:] if cell.value
    )
    assert drift == pytest.approx(dx)
