"""What moment distribution and slope-deflection must both do."""

import pytest
from pytest import approx

import structxl
from structxl.methods.conclusion import AGREEMENT
from structxl.methods.registry import method_named
from structxl.working.draft import REGENERATE
from structxl.working.expressions import Address
from support import cases, structures
from support.live_sheets import recalculate, scrambled
from support.models import build

METHODS = ("moment-distribution", "slope-deflection")
STEEL = {"E": 200e6, "I": 1e-4}  # EI = 20,000
PORTAL = {"A": (0, 0, "fixed"), "B": (0, 4), "C": (6, 4), "D": (6, 0, "fixed")}
PROPPED = {"A": (0, 0, "fixed"), "B": (6, 0, "roller")}
ENCASTRE = {"A": (0, 0, "fixed"), "B": (5, 0, "fixed")}

each_method = pytest.mark.parametrize("method", list(map(method_named, METHODS)), ids=METHODS)
each_stiffness = pytest.mark.parametrize("modified", [False, True], ids=["standard", "modified"])


def at_path(figures, name):
    table, row, key = name.split(".")
    return figures[table][row].get(key)


def assert_solves(results, model, case=None):
    exact = structxl.solve(model, case).to_dict()
    for table in exact:
        found = {name: value for name, value in results.items() if name.startswith(table)}
        expected = {name: at_path(exact, name) for name in found}
        assert found == approx(expected, abs=1e-6 * max([1e-6, *map(abs, expected.values())]))


def braced_portal():
    return build(
        PORTAL | {"D": (6, 0, "roller", {"angle": 20, "kx": 4e3})},
        {"AB": STEEL, "BC": STEEL | {"hinge": "end"}, "CD": STEEL, "BD": STEEL}
        | {"AC": {"type": "truss", "E": 200e6, "A": 2e-5}},
        [("udl", "BC", 12), ("point", "B", 30, {"direction": "left"}), ("misfit", "AC", -0.004)],
    )


def portal_in_millimetres():
    nodes = {name: (1e3 * x, 1e3 * y, *rest) for name, (x, y, *rest) in PORTAL.items()}
    loads = [("udl", "BC", 12), ("point", "B", 3e4, {"direction": "right"})]
    return build(nodes, dict.fromkeys(("AB", "BC", "CD"), {"E": 2e5, "I": 1e8}), loads)


def random_models(seeds):
    for seed in seeds:
        extras = {"imposed": seed % 2 == 1, "springs": seed % 3 == 0}
        yield structxl.read_model(structures.beam(seed, determinate=seed % 5 == 4, **extras))
        yield structxl.read_model(structures.frame(seed, storeys=1 + seed % 3, **extras))


@each_stiffness
@pytest.mark.parametrize(("name", "case"), [(name, case) for name in METHODS for case in cases.listing(name)])
def test_worked_example(name, case, modified):
    answer = cases.answer_of(case)
    working = method_named(name)(
        structxl.read_model(cases.path_of(case)), answer.get("case"), modified=modified
    )
    assert all(working.checks.values())
    for member, ends in answer["members"].items():
        for key in ("M_start", "M_end"):
            assert working.results[f"members.{member}.{key}"] == approx(ends[key], rel=2e-5, abs=2e-4)
    for node, components in answer["reactions"].items():
        found = {key: working.results.get(f"reactions.{node}.{key}", 0) for key in components}
        assert found == approx(components, rel=2e-5, abs=2e-4)


# Each is (nodes, members, loads, the figures from a closed form).
CLOSED_FORMS = {
    "settlement: 3EIΔ/L²": (
        PROPPED,
        {"AB": STEEL},
        [("settlement", "B", 0.018)],
        {"members.AB.M_start": -30},
    ),
    "a support turns: 4EIθ/L and 2EIθ/L": (
        ENCASTRE,
        {"AB": STEEL},
        [("settlement", "A", 0.001, {"direction": "cw"})],
        {"members.AB.M_start": 16, "members.AB.M_end": 8},
    ),
    "a couple on a pin: half is carried over": (
        PROPPED,
        {"AB": {}},
        [("moment", "B", 40)],
        {"members.AB.M_start": 20, "members.AB.M_end": 40, "reactions.B.Ry": 10},
    ),
    "gradient: 1.5EIκ": (
        PROPPED,
        {"AB": STEEL | {"alpha": 1e-5, "depth": 0.4}},
        [("gradient", "AB", 20)],
        {"members.AB.M_start": -15},
    ),
    "a spring of 3EI/L halves wL²/8": (
        PROPPED | {"A": (0, 0, "pin", {"kr": 1e4})},
        {"AB": STEEL},
        [("udl", "AB", 8)],
        {"members.AB.M_start": -18, "reactions.A.M": -18},
    ),
    "a spring of 3EI/L³ halves 3wL/8": (
        {"A": (0, 0, "fixed"), "B": (5, 0, None, {"ky": 480})},
        {"AB": STEEL},
        [("udl", "AB", 16)],
        {"reactions.B.Ry": 15},
    ),
    "a central hinge: two cantilevers": (
        {"A": (0, 0, "fixed"), "B": (5, 0), "C": (10, 0, "fixed")},
        {"AB": {"hinge": "end"}, "BC": {}},
        [("udl", "AB", 9), ("udl", "BC", 9)],
        {"members.AB.M_start": -112.5, "members.BC.M_start": 0, "reactions.C.Ry": 45},
    ),
    "an overhang drawn from its tip, under a triangle": (
        PROPPED | {"C": (9, 0)},
        {"AB": {}, "CB": {}},
        [("linear", "CB", 0, {"value2": 12})],
        {"members.CB.M_end": -18, "members.AB.M_start": 9},
    ),
    "a pinned portal: Ph/2": (
        PORTAL | {"A": (0, 0, "pin"), "D": (6, 0, "pin")},
        {"AB": {}, "BC": {}, "CD": {}},
        [("point", "B", 10, {"direction": "right"})],
        {"members.BC.M_start": 20, "members.BC.M_end": 20, "reactions.A.Rx": -5},
    ),
    "a warm link pushes two cantilevers apart: 3EI(αΔTL/2)/h²": (
        PORTAL,
        {"AB": STEEL, "BC": STEEL | {"hinge": "both", "alpha": 1e-5}, "CD": STEEL},
        [("temperature", "BC", 40)],
        {"members.AB.M_start": 4.5, "members.CD.M_end": -4.5},
    ),
    "a load along a beam held at both ends: Pb/L": (
        ENCASTRE,
        {"AB": {}},
        [("point", "AB", 10, {"a": 1, "direction": "right"})],
        {"reactions.A.Rx": -8, "reactions.B.Rx": -2},
    ),
    "no loads": (PORTAL, {"AB": {}, "BC": {}, "CD": {}}, [], {"members.AB.M_start": 0, "reactions.D.Rx": 0}),
}


@each_method
@each_stiffness
@pytest.mark.parametrize("form", CLOSED_FORMS.values(), ids=CLOSED_FORMS)
def test_closed_form(method, modified, form):
    *tables, expected = form
    working = method(build(*tables), modified=modified)
    assert {name: working.results[name] for name in expected} == approx(expected, abs=1e-6)
    assert all(working.checks.values())


@each_method
@each_stiffness
def test_agrees_with_the_stiffness_solution(method, modified):
    determinate = (structxl.read_model(structures.determinate_frame(seed, imposed=True)) for seed in range(5))
    for model in (*random_models(range(10)), *determinate, braced_portal(), portal_in_millimetres()):
        working = method(model, modified=modified)
        assert all(working.checks.values())
        assert_solves(working.results, model)


@each_method
def test_wind_reversed_as_a_second_combination(method):
    tables = cases.tables_of("sway-frame-inclined-legs")
    tables["combinations"].append({"combination": "Reversed", "dead": 1.2, "wind": -1.0})
    model = structxl.read_model(tables)
    forward, back, dead = (method(model, case).results for case in ("ULS", "Reversed", "dead"))
    assert_solves(back, model, "Reversed")
    assert {name: forward[name] + back[name] for name in dead} == approx(
        {name: 2.4 * value for name, value in dead.items()}, abs=1e-6
    )


@each_method
def test_end_shears_and_axial_forces_are_those_of_the_solver(method):
    model = structxl.read_model(cases.path_of("sway-frame-inclined-legs"))
    exact, tables = structxl.solve(model, "ULS").to_dict()["members"], method(model, "ULS").to_frames()
    for title, keys in (("End shears", ("V start", "V end")), ("Axial forces (2)", ("N start", "N end"))):
        for key in keys:
            shown = tables[title].set_index("Member")[f"{key} (kN)"].to_dict()
            assert shown == approx({name: ends[key.replace(" ", "_")] for name, ends in exact.items()})


@each_method
def test_shows_both_answers_where_the_model_gives_an_area(method):
    loads = [("udl", "BC", 12), ("point", "B", 30, {"direction": "right"})]
    rigid, elastic = (
        build(PORTAL, dict.fromkeys(("AB", "BC", "CD"), STEEL | area), loads) for area in ({}, {"A": 1e-3})
    )
    working = method(elastic)
    assert_solves(working.results, rigid)
    (table,) = (table for table in working.to_frames().values() if "With axial strain" in table)
    with_strain = structxl.solve(elastic).to_dict()["members"]["AB"]["M_start"]
    assert table["With axial strain"][0] == approx(with_strain)
    assert working.results["members.AB.M_start"] != approx(with_strain, rel=1e-3)


@each_method
def test_refusals_name_what_to_use_instead(method):
    with pytest.raises(structxl.NotApplicable, match="force-method"):
        method(structxl.read_model(cases.path_of("truss-braced-square")))
    warmed = build(ENCASTRE, {"AB": STEEL | {"A": 1e-2, "alpha": 1e-5}}, [("temperature", "AB", 30)])
    with pytest.raises(structxl.NotApplicable, match="axial strain.*force-method"):
        method(warmed)
    for storeys, bays in ((30, 10), (20, 5)):
        with pytest.raises(structxl.NotApplicable, match=r"limited to [\d,]+\. Use `structxl solve`"):
            method(structxl.read_model(structures.frame(0, storeys=storeys, bays=bays)))


@each_method
def test_ten_storeys_by_five_bays(method):
    model = structxl.read_model(structures.frame(1, storeys=10, bays=5))
    working = method(model)
    assert all(working.checks.values())
    assert_solves(working.results, model)


def test_sheets_follow_their_inputs(tmp_path):
    tall = structxl.read_model(structures.frame(2, storeys=3, bays=1))
    jobs = []
    for seed, model in enumerate([*random_models([3]), tall, portal_in_millimetres()]):
        for position, name in enumerate(METHODS):
            working = method_named(name)(model, modified=(seed + position) % 2 == 1)
            jobs.append((model, working, scrambled(model, working, seed)))
    braced = braced_portal()
    moved = (braced, method_named(METHODS[0])(braced), {Address("nodes", 1, "x"): 0.5})
    *sheets, stale = recalculate([*jobs, moved], tmp_path)
    for (_, working, _), sheet in zip(jobs, sheets, strict=True):
        sheet.assert_sound()
        assert sheet.results != approx(working.results)
        assert_solves(sheet.results, sheet.model)
    assert AGREEMENT in stale.verdicts
    assert set(stale.verdicts.values()) == {REGENERATE}
