import pytest

import structxl
from structxl.errors import InputError, NotApplicable
from structxl.methods.deflection_limit import deflection_limit
from structxl.working.expressions import Address
from support import cases, structures
from support.live_sheets import recalculate
from support.models import build

STEEL = {"E": 200e6, "I": 1e-4}
SIMPLE = {"A": (0, 0, "pin"), "B": (6, 0, "roller")}
SAG = 5 * 10 * 6**4 / (384 * 2e4)


def spans_in(working):
    return [name.split(".")[1] for name in working.results if name.endswith(".allowed")]


def with_I_scaled(tables, factor):
    return structxl.read_model(tables | {"members": [m | {"I": m["I"] * factor} for m in tables["members"]]})


def test_the_I_needed_in_the_worked_examples():
    tables = cases.tables_of("cantilever-couple")
    assert deflection_limit(structxl.read_model(tables), limit=240).results["EI_needed"] == pytest.approx(
        7.5e5
    )
    tables["members"][0]["E"] = 200e6
    working = deflection_limit(structxl.read_model(tables), limit=240)
    assert working.results["I_needed"] == pytest.approx(3.75e-3)
    assert not any(label.startswith("Limit") for label in working.checks)

    loads = [("linear", "AB", 0, {"value2": 20})]
    triangular = build({"A": (0, 0, "fixed"), "B": (6, 0)}, {"AB": {"E": 200e6}}, loads)
    assert deflection_limit(triangular).results["I_needed"] == pytest.approx(7.128e-4)


@pytest.mark.parametrize(("limit", "passes"), [(711, True), (712, False)])
def test_the_verdict_turns_at_the_limit(limit, passes):
    working = deflection_limit(build(SIMPLE, {"AB": STEEL}, [("udl", "AB", 10)]), limit=limit)
    assert working.checks["Limit on span A-B"] is passes
    assert working.results["ratio"] == pytest.approx(SAG * limit / 6)


def test_a_span_runs_through_joints_and_hinges():
    model = structxl.read_model(cases.path_of("compound-beam-hinge"))
    working = deflection_limit(model)
    assert spans_in(working) == ["A-C", "C-D", "D-E"]
    assert working.results["spans.A-C.allowed"] == pytest.approx(7 / 360)
    assert working.results["spans.A-C.deflection"] == pytest.approx(0.132 / 7)
    assert [label for label, passed in working.checks.items() if not passed] == ["Limit on span D-E"]
    assert spans_in(deflection_limit(model, member="BC")) == ["A-C"]


def test_stepped_members_are_scaled_alike():
    results = deflection_limit(structxl.read_model(cases.path_of("cantilever-stepped")), limit=250).results
    tip = 50 * ((125 - 8) / 1e5 + 8 / 6e4) / 3
    assert results["members.AB.I_needed"] == pytest.approx(5e-4 * tip / 0.02)
    assert results["members.BC.I_needed"] == pytest.approx(3e-4 * tip / 0.02)


def test_a_soft_prop_does_not_hide_a_cantilever_s_deflection():
    nodes = {"A": (0, 0, "fixed"), "B": (6, 0, None, {"ky": 1e-3})}
    working = deflection_limit(build(nodes, {"BA": STEEL}, [("udl", "BA", 10)]))
    assert working.results["spans.A-B.deflection"] == pytest.approx(10 * 6**4 / (8 * 2e4), rel=1e-5)
    assert not working.checks["Limit on span A-B"]


def test_supports_that_rise_do_not_hide_the_sag():
    loads = [("udl", "BA", 10), *(("settlement", node, SAG / 2, {"direction": "up"}) for node in "AB")]
    working = deflection_limit(build(SIMPLE, {"BA": STEEL}, loads))
    assert all(working.checks.values())
    assert working.results["spans.A-B.deflection"] == pytest.approx(SAG)


def test_a_flexible_root_is_not_scaled_with_I():
    def cantilever(kr):
        return build({"A": (0, 0, "pin", {"kr": kr}), "B": (3, 0)}, {"AB": STEEL}, [("point", "B", 10)])

    # δ = PL²/kr + PL³/3EI, and 0.012 is allowed.
    results = deflection_limit(cantilever(1e4), limit=250).results
    assert results["I_needed"] == pytest.approx(90 / (200e6 * (0.012 - 0.009)))
    too_soft = deflection_limit(cantilever(5e3), limit=250)
    assert "I_needed" not in too_soft.results
    assert "No I that was tried" in too_soft.to_text()


@pytest.mark.parametrize("seed", range(8))
def test_the_I_needed_just_meets_the_limit(seed):
    if seed < 6:
        tables = structures.beam(seed, determinate=seed % 3 == 0, springs=seed % 2)
    else:
        tables = structures.determinate_frame(seed, area=seed % 2)
    working = deflection_limit(structxl.read_model(tables), limit=300)
    assert all(passed for label, passed in working.checks.items() if not label.startswith("Limit"))
    factor = working.results["I_needed"] / max(member["I"] for member in tables["members"])
    assert deflection_limit(with_I_scaled(tables, factor), limit=300).results["ratio"] == pytest.approx(1)


def test_columns_carry_a_beam_but_a_bracket_does_not():
    nodes = {"A": (0, 0, "fixed"), "B": (0, 4), "C": (3, 4), "D": (6, 4), "E": (6, 0, "pin")}
    nodes |= {"F": (3, 3), "G": (8, 4)}
    members = dict.fromkeys(("AB", "BC", "DC", "DE", "CF", "DG"), STEEL)
    model = build(nodes, members, [("point", "F", 20)])
    working = deflection_limit(model)
    assert spans_in(working) == ["A-B", "B-D", "D-G", "D-E", "C-F"]
    assert all(working.checks.values())
    sway = structxl.solve(model).to_dict()["displacements"]["B"]["dx"]
    assert working.results["spans.A-B.deflection"] >= abs(sway) * (1 - 1e-9) > 0


@pytest.mark.parametrize("limit", [0, -360, 1 / 360, float("nan"), float("inf"), "span"])
def test_a_bad_limit_is_refused(limit):
    with pytest.raises(InputError, match="limit: "):
        deflection_limit(build(SIMPLE, {"AB": STEEL}), limit=limit)


def test_axial_strain_needs_a_real_modulus():
    nodes = {"A": (0, 0, "fixed"), "B": (0, 4), "C": (3, 4)}
    with pytest.raises(NotApplicable, match="Give E"):
        deflection_limit(build(nodes, {"AB": {"A": 2}, "BC": {"A": 2}}, [("point", "C", 1)]))


def test_the_sheet_follows_the_load_and_the_limit(tmp_path):
    model = build(SIMPLE, {"AB": STEEL}, [("udl", "AB", 10)])
    nodes = {"A": (0, 0, "pin", {"kr": 1e4}), "B": (3, 0)}
    sprung = build(nodes, {"AB": STEEL}, [("point", "B", 10)])
    load, limit = Address("loads", 0, "value"), Address("options", "limit", 0)
    jobs = [(model, deflection_limit(model), edit) for edit in ({load: 15}, {load: 30}, {limit: 1000})]
    jobs.append((sprung, deflection_limit(sprung, limit=250), {limit: 100}))
    within, overloaded, stricter, withdrawn = recalculate(jobs, tmp_path)
    within.assert_sound()
    assert within.results["I_needed"] == pytest.approx(1e-4 * 1.5 * SAG * 60)
    for sheet in (overloaded, stricter):
        assert sheet.verdicts["Limit on span A-B"] == "EXCEEDS THE LIMIT"
    withdrawn.assert_sound()
    assert withdrawn.results["ratio"] == pytest.approx(0.0135 / 0.03)
    assert withdrawn.results["I_needed"] == "regenerate"
