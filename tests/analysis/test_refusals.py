"""Mechanisms are refused and sound structures are not, whatever the units or the number of members."""

import math
import warnings

import pytest
from pytest import approx

import structxl
from structxl import InputError, ModelWarning
from support import structures
from support.models import build, chain, solved, span

STEEL = {"E": 200e6, "I": 4e-4}


@pytest.mark.parametrize("scale", [1e-3, 1, 1e3])
@pytest.mark.parametrize("degrees", [0, 37])
@pytest.mark.parametrize("section", [{}, {"E": 2e5, "I": 3e8, "A": 5e3}])
def test_pin_hinge_pin_in_a_line(scale, degrees, section):
    x, y = scale * math.cos(math.radians(degrees)), scale * math.sin(math.radians(degrees))
    nodes = {"A": (0, 0, "pin"), "B": (3 * x, 3 * y), "C": (7 * x, 7 * y, "pin")}
    with pytest.raises(InputError, match="mechanism: joint B can move"):
        solved(nodes, {"AB": section | {"hinge": "end"}, "BC": section}, [("point", "B", 1)])


@pytest.mark.parametrize(
    ("nodes", "members", "moving"),
    [
        ({"A": (0, 0, "pin"), "B": (3, 0), "C": (7, 0, "roller")}, {"AB": {"hinge": "end"}, "BC": {}}, "B"),
        (
            {"A": (0, 0, "roller"), "B": (3, 0, "roller"), "C": (7, 0, "roller")},
            {"AB": {}, "BC": {}},
            "A, B and C",
        ),
        ({"A": (0, 0, "pin"), "B": (3, 0, "roller-x")}, {"AB": {}}, "B"),
        (
            {"A": (0, 0, "pin"), "B": (3, 4, "roller", {"angle": -math.degrees(math.atan(0.75))})},
            {"AB": {}},
            "B",
        ),
        ({"A": (0, 0), "B": (3, 4)}, {"AB": {}}, "A and B"),
        (
            {"A": (0, 0, "pin"), "B": (0, 3), "C": (4, 3), "D": (4, 0, "pin")},
            {bar: {"type": "truss"} for bar in ("AB", "BC", "CD")},
            "B and C",
        ),
        (
            {"A": (0, 0, "fixed"), "B": (3, 0), "C": (3, 2), "D": (5, 2)},
            {"AB": {}, "BC": {"hinge": "start"}, "CD": {}},
            "C and D",
        ),
    ],
)
def test_mechanism_names_exactly_the_joints_that_move(nodes, members, moving):
    with pytest.raises(InputError, match=f"joints? {moving} can move"):
        solved(nodes, members)


@pytest.mark.parametrize("seed", range(30))
def test_determinate_truss_less_any_bar_is_a_mechanism(seed):
    tables = structures.truss(seed)
    del tables["members"][seed % len(tables["members"])]
    with pytest.raises(InputError, match="mechanism"):
        structxl.solve(structxl.read_model(tables))


@pytest.mark.parametrize("count", [100, 1000, 20000])
@pytest.mark.parametrize("area", [None, 5e3])
def test_finely_divided_cantilever_in_newtons_and_millimetres(count, area):
    load = [{"type": "point", "on": f"n{count}", "value": 1e3}]
    model = chain([(5000 * k / count, 0) for k in range(count + 1)], {0: "fixed"}, load, E=2e5, I=1e8, A=area)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore" if count > 1000 else "error")
        results = structxl.solve(model)
    assert results.displacements[-1, 1] == approx(-1e3 * 5000**3 / (3 * 2e13), rel=1e-7)
    assert results.reactions[0] == approx([0, 1e3, -5e6], rel=1e-7)


def test_one_hinge_among_thousands_of_members_is_found():
    points = [(0.01 * k, 0) for k in range(3001)]
    nodes = [{"node": k, "x": x, "support": "fixed" if k == 0 else None} for k, (x, _) in enumerate(points)]
    members = [
        {"start": k, "end": k + 1, "member": f"m{k}", "hinge": "start" * (k == 2998)} for k in range(3000)
    ]
    with pytest.raises(InputError, match="joints 2999 and 3000 can move"):
        structxl.solve(structxl.model_from_tables(nodes, members))


def test_rigid_two_pinned_arch_of_many_segments():
    count = 400
    points = [
        (-10 * math.cos(math.pi * k / count), 10 * math.sin(math.pi * k / count)) for k in range(count + 1)
    ]
    load = [{"type": "point", "on": f"n{count // 2}", "value": 50}]
    results = structxl.solve(chain(points, {0: "pin", count: "pin"}, load))
    assert results.reactions[0, :2] == approx([50 / math.pi, 25], rel=1e-4)


def test_long_row_of_portals_shares_one_sway():
    # The one sway freedom touches every column, which no band can hold.
    bays = 2000
    nodes = [{"node": f"f{k}", "x": 6 * k, "y": 0, "support": "fixed"} for k in range(bays + 1)]
    nodes += [{"node": f"t{k}", "x": 6 * k, "y": 3} for k in range(bays + 1)]
    members = [{"start": f"f{k}", "end": f"t{k}", "I": 1} for k in range(bays + 1)]
    members += [{"start": f"t{k}", "end": f"t{k + 1}", "I": 1, "hinge": "both"} for k in range(bays)]
    load = [{"type": "point", "on": "t0", "value": bays + 1, "direction": "right"}]
    results = structxl.solve(structxl.model_from_tables(nodes, members, load))
    assert results.displacements[-1, 0] == approx(3**3 / 3)
    assert results.end_forces[-1, 2] == approx(-1)


def test_stretch_of_a_restrained_rigid_member():
    for load in (
        ("temperature", "AB", 20),
        ("misfit", "AB", 0.001),
        ("settlement", "B", 0.001, {"direction": "left"}),
    ):
        with pytest.raises(InputError, match=r"loads, row \d.*AB.*Give the member its area"):
            span(5, "pin", "pin", [load], alpha=1e-5, **STEEL)


def test_only_the_case_that_stretches_is_refused():
    loads = [("udl", "AB", 8, {"case": "dead"}), ("misfit", "AB", 0.001, {"case": "fit"})]
    model = build({"A": (0, 0, "pin"), "B": (5, 0, "pin")}, {"AB": STEEL}, loads)
    assert structxl.solve(model, "dead").reactions[:, 1] == approx([20, 20])
    with pytest.raises(InputError, match="stretch"):
        structxl.solve(model, "fit")


def test_default_stiffness_is_refused_only_where_it_would_give_forces():
    with pytest.raises(InputError, match="real stiffness"):
        span(5, "fixed", "roller", [("gradient", "AB", 20)], alpha=1e-5, depth=0.5)
    free = span(5, "pin", "roller", [("misfit", "AB", 0.002)])
    assert free.displacements[1, 0] == approx(0.002)
    with pytest.warns(ModelWarning, match="mean nothing"):
        span(5, "pin", "roller", [("misfit", "AB", 0.002), ("udl", "AB", 1)])


@pytest.mark.parametrize("power", range(4, 22, 2))
def test_huge_area_is_right_or_says_that_it_may_not_be(power):
    nodes = {"A": (0, 0, "fixed"), "B": (3, 4), "C": (9, 4), "D": (9, 0, "pin")}
    loads = [("point", "B", 10, {"direction": "right"}), ("udl", "BC", 5)]
    rigid = solved(nodes, dict.fromkeys(("AB", "BC", "CD"), STEEL), loads)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            stiff = solved(nodes, {name: STEEL | {"A": 10.0**power} for name in ("AB", "BC", "CD")}, loads)
        except InputError as error:
            assert power > 10 and "ill-conditioned" in str(error)
            return
    assert stiff.warnings or stiff.end_forces == approx(rigid.end_forces, rel=1e-5, abs=1e-5)


def test_rigid_members_typed_almost_in_line_are_flagged():
    with pytest.warns(ModelWarning, match="almost, but not quite, in line"):
        solved(
            {"A": (0, 0, "pin"), "B": (3.333, 1.0), "C": (10, 3, "pin")},
            {"AB": {}, "BC": {}},
            [("point", "B", 1)],
        )


def test_a_slip_in_units_is_flagged():
    with pytest.warns(ModelWarning, match="slip in units"):
        span(6, "fixed", "fixed", [("udl", "AB", 10)], E=200, I=1e-4)
    assert not span(6, "fixed", "fixed", [("udl", "AB", 10)], E=200e6, I=1e-4).warnings
    assert not span(6, "fixed", "fixed", [("udl", "AB", 10)]).warnings
