"""Results with a formula to compare against, and the faults that other programs have had."""

import math

import pytest
from pytest import approx

import structxl
from support.models import build, solved, span

EI = {"E": 200e6, "I": 4e-5}  # 8000


def test_central_hinge_between_fixed_ends():
    results = solved(
        {"A": (0, 0, "fixed"), "B": (5, 0), "C": (10, 0, "fixed")},
        {"AB": EI | {"hinge": "end"}, "BC": EI},
        [("udl", "AB", 9), ("udl", "BC", 9)],
    )
    found = results.to_dict()
    assert found["reactions"]["A"] == approx({"Rx": 0, "Ry": 45, "M": -112.5})
    assert found["reactions"]["C"] == approx({"Rx": 0, "Ry": 45, "M": 112.5})
    assert found["displacements"]["B"]["dy"] == approx(-9 * 5**4 / (8 * 8000))
    tip_slope = 9 * 5**3 / (6 * 8000)
    assert results.member("AB").slope(5) == approx(tip_slope)
    assert results.member("BC").slope(0) == approx(-tip_slope) == found["displacements"]["B"]["rotation"]


def test_member_hinged_at_both_ends_is_a_simple_span():
    found = span(10, "fixed", "fixed", [("point", "AB", 100, {"a": 2})], hinge="both").to_dict()
    assert [found["reactions"][node]["Ry"] for node in "AB"] == approx([80, 20])
    assert found["members"]["AB"]["M_max"] == approx(160)
    assert found["members"]["AB"]["deflection_max"] == approx(100 * 2 * 96**1.5 / (9 * math.sqrt(3) * 10))
    assert found["displacements"]["A"]["rotation"] is None


def test_one_released_end_does_not_pin_the_joint():
    found = solved(
        {"A": (0, 0, "pin"), "B": (4, 0), "C": (8, 0, "roller"), "D": (4, -3, "pin")},
        {"AB": {}, "BC": {}, "BD": {"hinge": "start"}},
        [("udl", "AB", 6), ("udl", "BC", 6)],
    ).to_dict()
    assert found["members"]["AB"]["M_end"] == approx(6 * 4**2 / 8)
    assert found["members"]["BD"]["M_start"] == 0


def test_load_on_a_skew_roller_counts_once():
    found = solved(
        {"A": (0, 0, "pin"), "B": (6, 0, "roller", {"angle": 30})},
        {"AB": {"E": 1e6, "A": 0.5, "I": 1}},
        [("point", "B", 10), ("udl", "AB", 2)],
    ).to_dict()
    thrust = 16 * math.tan(math.radians(30))
    assert found["reactions"]["B"] == approx({"Rx": -thrust, "Ry": 16, "M": 0})
    assert found["reactions"]["A"] == approx({"Rx": thrust, "Ry": 6, "M": 0})
    slide = -thrust * 6 / 5e5
    assert (found["displacements"]["B"]["dx"], found["displacements"]["B"]["dy"]) == approx(
        (slide, slide * math.tan(math.radians(30)))
    )


@pytest.mark.parametrize("a", [0, 2, 4, 8])
def test_couple_anywhere_on_a_simple_span(a):
    found = span(8, "pin", "roller", [("moment", "AB", 40, {"a": a})]).to_dict()
    assert [found["reactions"][node]["Ry"] for node in "AB"] == approx([-5, 5])
    member = found["members"]["AB"]
    assert (member["M_start"], member["M_end"]) == approx((0, 0))
    assert (member["M_min"], member["M_max"]) == approx((-5 * a, 40 - 5 * a))


def test_load_on_a_member_end_is_outside_the_diagram():
    loads = [("point", "AB", 10, {"a": 0}), ("point", "AB", 7, {"a": 4}), ("moment", "AB", 3, {"a": 0})]
    loads += [
        ("point", "AB", 2, {"a": 0, "direction": "axial"}),
        ("point", "AB", 5, {"a": 4, "direction": "axial"}),
    ]
    results = span(4, "fixed", None, loads)
    member = results.to_dict()["members"]["AB"]
    assert [member[key] for key in ("V_start", "V_end", "N_start", "N_end")] == approx([7, 7, 5, 5])
    assert (member["M_start"], results.member("AB").M(0)) == approx((-31, -28))
    assert results.reactions[0] == approx([-7, 17, -31])


def test_triangular_load_follows_the_member_not_the_page():
    ends = {"A": (0, 0, "fixed"), "B": (6, 0, "fixed")}
    forwards = solved(ends, {"AB": {}}, [("linear", "AB", 0, {"value2": 10})])
    backwards = solved(ends, {"BA": {}}, [("linear", "BA", 10, {"value2": 0})])
    assert forwards.reactions[:, 2] == approx([-10 * 36 / 30, 10 * 36 / 20])
    assert backwards.reactions == approx(forwards.reactions)


def test_second_load_adds_to_the_first():
    results = span(6, "pin", "roller", [("udl", "AB", 4), ("udl", "AB", 6), ("point", "AB", 8, {"a": 3})])
    assert results.member("AB").M.maximum() == approx((45 + 12, 3))


def test_extremes_and_contraflexure_are_exact():
    member = span(8, "fixed", "roller", [("udl", "AB", 3)]).member("AB")
    assert member.M.maximum() == approx((9 * 3 * 64 / 128, 5), rel=1e-13)
    assert member.M.minimum() == approx((-24, 0))
    assert member.contraflexure() == approx([2], rel=1e-13)
    deepest = 3 * 8**4 * (39 + 55 * math.sqrt(33)) / 65536
    assert member.deflection.maximum() == approx((deepest, 8 * (15 - math.sqrt(33)) / 16), rel=1e-12)
    peak = span(9, "pin", "roller", [("linear", "AB", 0, {"value2": 6})]).member("AB").M.maximum()
    assert peak == approx((6 * 81 / (9 * math.sqrt(3)), 9 / math.sqrt(3)), rel=1e-13)


def test_shear_has_two_sides_even_at_an_inexact_position():
    V = span(1, "pin", "roller", [("point", "AB", 10, {"a": 0.3})]).member("AB").V
    assert (V(0.1 + 0.2, "left"), V(0.1 + 0.2, "right")) == approx((7, -3))
    with pytest.raises(structxl.InputError, match="off the member"):
        V(1.01)


def test_projected_loads():
    rafter = {"A": (0, 0, "pin"), "B": (4, 3, "roller")}
    for direction, column, total in (("down", 1, 40), ("left", 0, 30)):
        load = ("udl", "AB", 10, {"direction": direction, "projected": True})
        assert solved(rafter, {"AB": {}}, [load]).reactions[:, column].sum() == approx(total)
    assert solved(rafter, {"AB": {}}, [("udl", "AB", 10)]).reactions[:, 1].sum() == approx(50)


def test_settlement_and_support_rotation():
    sunk = span(5, "fixed", "fixed", [("settlement", "B", 0.01)], **EI)
    assert sunk.end_forces[0, :2] == approx([-6 * 8000 * 0.01 / 25] * 2)
    turned = span(5, "fixed", "fixed", [("settlement", "A", 0.002, {"direction": "cw"})], **EI)
    assert turned.end_forces[0, :2] == approx([4 * 8000 * 0.002 / 5, 2 * 8000 * 0.002 / 5])


def test_spring_base_settlement():
    results = solved(
        {"A": (0, 0, "fixed"), "B": (4, 0, None, {"ky": 500})}, {"AB": EI}, [("settlement", "B", 0.01)]
    )
    in_series = 1 / (1 / 500 + 4**3 / (3 * 8000))
    assert results.reactions[1, 1] == approx(-in_series * 0.01)


def test_temperature_gradient_and_misfit():
    section = EI | {"A": 0.01, "alpha": 1e-5, "depth": 0.5}
    held = span(
        5,
        "fixed",
        "fixed",
        [("temperature", "AB", 30), ("misfit", "AB", 0.001), ("gradient", "AB", 20)],
        **section,
    )
    assert held.end_forces[0, 2] == approx(-2e6 * (3e-4 + 0.001 / 5))
    assert held.member("AB").M(2.0) == approx(-8000 * 4e-4)
    assert held.member("AB").deflection.largest().value == approx(0, abs=1e-15)
    free = span(5, "pin", "roller", [("gradient", "AB", 20), ("temperature", "AB", 30)], **section)
    assert free.member("AB").deflection.maximum() == approx((4e-4 * 25 / 8, 2.5))
    assert free.displacements[1, 0] == approx(1.5e-3) == free.member("AB").axial_displacement(5)
    assert not free.end_forces.any()


@pytest.mark.parametrize("unit", [1, 1000])
def test_rigid_members_are_exactly_rigid_in_any_units(unit):
    h, b = 4 * unit, 6 * unit
    results = solved(
        {"A": (0, 0, "fixed"), "B": (0, h), "C": (b, h), "D": (b, 0, "fixed")},
        {"AB": {}, "BC": {}, "CD": {}},
        [("point", "B", 10, {"direction": "right"})],
    )
    k = h / b
    assert results.reactions[0, 2] == approx(-10 * h / 2 * (3 * k + 1) / (6 * k + 1), rel=1e-12)
    assert results.displacements[1, 0] == results.displacements[2, 0]
    assert not results.displacements[:, 1].any()


def test_rigid_members_share_axial_force_as_equal_areas_would():
    results = solved(
        {"A": (0, 0, "pin"), "B": (2, 0), "C": (8, 0, "pin")},
        {"AB": {}, "BC": {}},
        [("point", "B", 12, {"direction": "right"}), ("point", "BC", 8, {"a": 2, "direction": "right"})],
    )
    assert results.reactions[[0, 2], 0] == approx([-9 - 4, -3 - 4])


def test_rigid_member_lengthens_where_it_is_free_to():
    section = EI | {"alpha": 1e-5}
    results = solved(
        {"A": (0, 0, "pin"), "B": (0, 4), "C": (6, 4), "D": (6, 0, "pin")},
        {"AB": section, "BC": section, "CD": section},
        [("temperature", "BC", 50)],
    )
    assert results.reactions[0, 0] == approx(8000 * 3e-3 / (2 * 4**3 / 3 + 4**2 * 6))


def test_combination_is_the_factored_sum_of_its_cases():
    model = build(
        {"A": (0, 0, "pin"), "B": (8, 0, "roller")},
        {"AB": {}},
        [("udl", "AB", 2, {"case": "dead"}), ("point", "AB", 10, {"a": 4, "case": "live"})],
        [{"combination": "ULS", "dead": 1.35, "live": 1.5}, {"combination": "light", "dead": 0.9}],
    )
    for case, expected in (
        (None, 36),
        ("dead", 16),
        ("live", 20),
        ("ULS", 51.6),
        ("uls", 51.6),
        ("light", 14.4),
    ):
        assert structxl.solve(model, case).to_dict()["members"]["AB"]["M_max"] == approx(expected)
    with pytest.raises(structxl.InputError, match="Did you mean 'live'"):
        structxl.solve(model, "lve")


def test_frames_have_the_figures_of_the_dictionary():
    frames = span(4, "pin", "roller", [("udl", "AB", 3)]).to_frames()
    assert frames["reactions"].loc["B", "Ry"] == approx(6)
    assert frames["members"].loc["AB", "M_max"] == approx(6)
