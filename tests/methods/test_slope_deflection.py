"""The equations of slope-deflection, against ones written out by hand."""

import pytest
from pytest import approx

import structxl
from structxl.methods.slope_deflection import slope_deflection
from structxl.working.expressions import Address
from support import cases, textbook
from support.live_sheets import recalculate
from support.models import build

# 12 kN at the top of columns 4 m and 6 m high, with a 5 m beam that is twice as stiff.
UNEQUAL_LEGS = build(
    {"A": (0, 2, "fixed"), "B": (0, 6), "C": (5, 6), "D": (5, 0, "fixed")},
    {"AB": {"I": 1}, "BC": {"I": 2}, "CD": {"I": 1}},
    [("point", "B", 12, {"direction": "right"})],
)


def example(name):
    return structxl.read_model(cases.path_of(name))


def lines(working):
    return {" ".join(line.split()) for line in working.to_text().splitlines()}


def test_equations_of_a_beam():
    assert lines(slope_deflection(example("two-span-pinned-end"))) >= {
        "Joint A: θ = 0, held by the support",
        "M_AB = −62.50 + 0.4000 EIθB",
        "M_BC = −81.67 + 0.5714 EIθB + 0.2857 EIθC",
        "Joint B: M_BA + M_BC = 0",
        "so 1.371 EIθB + 0.2857 EIθC = 19.17",
        "so 0.2857 EIθB + 0.5714 EIθC = −81.67",
    }


def test_the_modified_equation_eliminates_an_end_pin():
    working = slope_deflection(example("two-span-pinned-end"), modified=True)
    assert lines(working) >= {"M_BC = −122.50 + 0.4286 EIθB", "M_CB = 0 (pin)", "so 1.229 EIθB = 60.00"}
    expected = cases.answer_of("two-span-pinned-end")["displacements"]["C"]["rotation"]
    assert working.results["displacements.C.rotation"] == approx(expected, rel=1e-5)


@pytest.mark.parametrize("modified", [False, True])
@pytest.mark.parametrize("overhang", ["BC", "CB"])
def test_the_tip_of_an_overhang(modified, overhang):
    P, L, a = 9, 6, 2
    nodes = {"A": (0, 0, "pin"), "B": (L, 0, "roller"), "C": (L + a, 0)}
    model = build(nodes, {"AB": {}, overhang: {}}, [("point", "C", P)])
    results = slope_deflection(model, modified=modified).results
    assert results["displacements.A.rotation"] == approx(-P * a * L / 6)
    assert results["displacements.C.rotation"] == approx(P * a * (2 * L + 3 * a) / 6)
    assert results["displacements.C.dy"] == approx(-P * a**2 * (L + a) / 3)


def test_a_sway_that_symmetry_prevents_is_exactly_zero():
    assert slope_deflection(textbook.model("closed box")).results["displacements.B.dx"] == 0


def test_equations_of_a_frame_that_sways():
    assert lines(slope_deflection(UNEQUAL_LEGS)) >= {
        "M_AB = 0.5000 EIθB − 0.3750 EIΔ",
        "M_BC = 1.600 EIθB + 0.8000 EIθC",
        "Sway Δ: 1.000(M_AB + M_BA) + 0.6667(M_CD + M_DC) = −48.00",
        "so 1.500 EIθB + 0.6667 EIθC − 0.9722 EIΔ = −48.00",
    }


@pytest.mark.parametrize("name", cases.listing("slope-deflection"))
def test_rotations_and_sways_of_the_worked_examples(name):
    answer = cases.answer_of(name)
    results = slope_deflection(example(name), answer.get("case")).results
    found = {key: value for key, value in results.items() if key.startswith("displacements")}
    expected = {key: answer["displacements"][key.split(".")[1]][key.split(".")[2]] for key in found}
    assert found
    assert found == approx(expected, abs=1e-4 * max(map(abs, expected.values())))


def test_the_written_equations_follow_the_inputs(tmp_path):
    edits = {Address("loads", 0, "value"): -6, Address("members", 1, "I"): 5}
    (sheet,) = recalculate([(UNEQUAL_LEGS, slope_deflection(UNEQUAL_LEGS), edits)], tmp_path)
    shown = {" ".join(str(cell).split()) for page in sheet.workbook for row in page.values for cell in row}
    assert shown >= {"M_BC = 4.000 EIθB + 2.000 EIθC", "so 1.500 EIθB + 0.6667 EIθC − 0.9722 EIΔ = 24.00"}
