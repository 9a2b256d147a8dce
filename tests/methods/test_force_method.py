import random

import pytest
from pytest import approx

import structxl
from structxl.errors import NotApplicable
from structxl.methods.force_method import compatibility, force_method
from structxl.methods.live import LiveModel
from structxl.methods.statics import Statics
from structxl.model.vocabulary import Support
from structxl.report.drawings import sketch_picture
from structxl.working.draft import REGENERATE
from structxl.working.expressions import Address
from structxl_udfs import FORCE_METHOD
from structxl_udfs.examples import TWO_SPAN_BEAM
from support import cases, structures, textbook
from support.live_sheets import recalculate, scrambled
from support.models import build, chain

STEEL = {"E": 200e6, "I": 1e-4}
EI = 2e4
FIXED_ENDS = {"A": (0, 0, "fixed"), "B": (6, 0, "fixed")}
PROPPED = {"A": (0, 0, "fixed"), "B": (6, 0, "roller")}
UDL = [("udl", "AB", 10)]


def case(name):
    return structxl.read_model(cases.path_of(name))


def assert_matches(results, exact, tolerance=1e-8):
    """Every result that the exact answer has too, to a share of the largest."""
    paths = {name: name.split(".") for name in results if not name.startswith("redundants.")}
    expected = {
        name: exact[table][row][key] for name, (table, row, key) in paths.items() if key in exact[table][row]
    }
    allowed = tolerance * max(map(abs, expected.values()))
    assert {name: results[name] for name in expected} == approx(expected, abs=allowed)


def worked(model, case=None, **options):
    working = force_method(model, case, **options)
    assert all(working.checks.values()), working.checks
    assert_matches(working.results, structxl.solve(model, case).to_dict())
    return working


def redundants(working):
    return [
        answer.label.split(" = ")[1] for answer in working.answers if answer.name.startswith("redundants.")
    ]


def random_structure(seed):
    extras = {"imposed": seed % 2 == 1}
    tables = [
        structures.beam(seed, springs=seed % 4 < 2, **extras),
        structures.frame(seed, area=seed % 4 < 2, springs=seed % 5 < 2, **extras),
        structures.truss(seed, redundants=1 + seed % 5, **extras),
    ]
    return structxl.read_model(tables[seed % 3])


@pytest.mark.parametrize("name", cases.listing("force-method"))
def test_worked_examples(name):
    answer = cases.answer_of(name)
    working = force_method(case(name), answer.get("case"))
    assert all(working.checks.values())
    assert_matches(working.results, answer, 1e-5)


@pytest.mark.parametrize(
    ("name", "chosen", "gaps", "flexibilities"),
    [
        ("propped-cantilever-central-load", ["Ry at B"], [-9000], [576]),
        ("l-frame-two-pins", ["Rx at B"], [166.67], [48]),
        (
            "two-redundants",
            ["Ry at B", "Ry at C"],
            [-86666.67, -293333.33],
            [333.33, 833.33, 833.33, 2666.67],
        ),
    ],
)
def test_textbook_redundants_gaps_and_flexibilities(name, chosen, gaps, flexibilities):
    working = force_method(case(name))
    frames = working.to_frames()
    assert redundants(working) == chosen
    assert frames["Compatibility: Gaps"]["Gap Δ"].tolist() == approx(gaps, abs=0.01)
    matrix = frames["Compatibility: Flexibility matrix"].iloc[:, 1:-1]
    assert matrix.to_numpy().ravel() == approx(flexibilities, abs=0.01)


def test_truss_table():
    table = force_method(case("truss-braced-panel")).to_frames()["Gaps and flexibilities: Axial strain"]
    headings = [heading.split(" (")[0] for heading in table.columns]
    assert headings == ["Member", "L", "EA", "N", "n₁", "n₁NL/EA", "n₁²L/EA", "N + ΣnX"]
    rows, EA = table.set_index("Member"), 420e3
    assert rows.loc["BD"].tolist() == approx([20, EA, -50, 1, -1000 / EA, 20 / EA, -25])
    assert rows.loc["Sum"].iloc[4:6].tolist() == approx([-1728 / EA, 69.12 / EA])


@pytest.mark.parametrize("seed", range(45))
def test_any_sound_redundants_give_the_stiffness_solution(seed):
    model = random_structure(seed)
    worked(model)
    statics = Statics(LiveModel(model, None, ""))
    shuffled = random.Random(seed).sample(statics.unknowns, len(statics.unknowns))
    names = [statics.name_of(each) for each in statics.choose_releases(shuffled)]
    assert redundants(worked(model, redundant=names)) == names


@pytest.mark.parametrize(
    ("loads", "spring", "prop"),
    [
        (UDL, {}, 22.5),
        ([("settlement", "B", 0.01)], {}, -3 * EI * 0.01 / 6**3),
        ([("settlement", "A", 0.002, {"direction": "cw"})], {}, 3 * EI * 0.002 / 6**2),
        ([("gradient", "AB", 20)], {}, -1.5 * EI * 1e-5 * 20 / 0.4 / 6),
        (UDL, {"support": None, "ky": 500}, 22.5 / (1 + 3 * EI / (500 * 6**3))),
    ],
)
@pytest.mark.parametrize("redundant", ["Ry at B", "M at A"])
def test_propped_cantilever_closed_forms(loads, spring, prop, redundant):
    nodes = {"A": (0, 0, "fixed"), "B": (6, 0, "roller", spring)}
    model = build(nodes, {"AB": STEEL | {"alpha": 1e-5, "depth": 0.4}}, loads)
    assert worked(model, redundant=redundant).results["reactions.B.Ry"] == approx(prop)


def test_a_beam_with_no_axial_load_has_no_axial_redundant():
    model = build(FIXED_ENDS, {"AB": {}}, UDL)
    assert redundants(worked(model)) == ["Ry at B", "M at B"]
    results = worked(model, redundant=["MA", "MB"]).results
    assert [results["redundants.X1"], results["redundants.X2"]] == approx([-30, 30])


@pytest.mark.parametrize("names", [None, ["MA", "MB"], ["Rx at A", "MA", "MB"], ["N AB", "MA", "Ry at B"]])
def test_rigid_members_share_axial_load_as_equal_ones_would(names):
    model = build(FIXED_ENDS, {"AB": {}}, [*UDL, ("point", "AB", 12, {"a": 2, "direction": "right"})])
    results = worked(model, redundant=names).results
    assert [results["reactions.A.Rx"], results["reactions.B.Rx"]] == approx([-8, -4])


def test_a_sloping_rigid_member_whose_thrust_is_no_single_redundant():
    model = build({"A": (0, 0, "fixed"), "B": (4, 3, "pin")}, {"AB": {}}, UDL)
    results = worked(model, redundant=["Rx at B", "Ry at B"]).results
    assert results["members.AB.M_start"] == approx(-8 * 25 / 8)
    assert [results["members.AB.N_start"], results["members.AB.N_end"]] == approx([-15, 15])


def test_a_trussed_beam_has_a_bar_cut():
    nodes = {"A": (0, 0, "pin"), "B": (4, 0), "C": (8, 0, "roller"), "D": (4, -1)}
    bar = {"type": "truss", "E": 200e6, "A": 5e-4}
    members = {"AB": STEEL, "BC": STEEL, "AD": bar, "DC": bar, "BD": bar}
    assert redundants(worked(build(nodes, members, UDL))) == ["N AD"]


def test_a_long_continuous_beam_takes_its_support_moments():
    loads = [{"type": "udl", "on": f"m{k}", "value": 12} for k in range(4)]
    model = chain([(7 * k, 0) for k in range(5)], dict.fromkeys(range(5), "roller") | {0: "pin"}, loads)
    results = worked(model).results
    assert [results[f"redundants.X{k}"] for k in (1, 2, 3)] == approx([63, 42, 63])


def test_a_closed_frame_in_newtons_and_millimetres():
    nodes = {"A": (0, 0, "pin"), "B": (0, 4e3), "C": (4e3, 4e3), "D": (4e3, 0, "roller")}
    sides = ["AB", "BC", "CD", "DA"]
    pressure = [("udl", side, 30, {"direction": "normal"}) for side in sides]
    model = build(nodes, dict.fromkeys(sides, {"E": 2e5, "I": 1e8}), pressure)
    assert worked(model).results["members.BC.M_end"] == approx(30 * 4e3**2 / 12)


def test_a_matrix_of_mixed_units_shows_its_smallest_figures():
    loads = [*UDL, ("point", "AB", 1e5, {"a": 2e3, "direction": "right"})]
    model = build({"A": (0, 0, "fixed"), "B": (6e3, 0, "fixed")}, {"AB": {"E": 2e5, "I": 1e10}}, loads)
    matrix = worked(model).to_frames()["Compatibility: Flexibility matrix"]
    assert matrix.iloc[0, 1] == approx(6e3 / (3 * 2e15), abs=0, rel=1e-9)


@pytest.mark.parametrize("loads", [[], [("udl", "AB", 0.7), ("udl", "BC", -0.7)]])
def test_a_redundant_of_zero_passes_its_checks(loads):
    nodes = {"A": (0.1, 0, "pin"), "B": (3.4, 0, "roller"), "C": (6.7, 0, "roller")}
    assert worked(build(nodes, {"AB": {}, "BC": {}}, loads)).results["redundants.X1"] == approx(0, abs=1e-12)


def test_a_couple_that_goes_straight_into_a_support_passes_its_checks():
    nodes = {"A": (9e3, 0, "fixed"), "B": (21e3, 0, "slider")}
    model = build(nodes, {"AB": {"E": 2e5, "I": 1e8}}, [("moment", "B", 1e7)])
    assert worked(model).results["reactions.B.M"] == approx(-1e7)


def test_a_large_EA_does_not_round_the_bar_forces():
    working = force_method(textbook.model("king-post beam"))
    (row,) = (line for line in working.to_text().splitlines() if line.startswith("AD ") and "200000" in line)
    assert row.endswith(f" {working.results['members.AD.N_start']:.2f}")


def test_the_sketch_shows_the_primary_structure():
    model = textbook.model("three equal spans")
    (sketch,) = (step.sketch for step in force_method(model).steps if step.sketch)
    assert [Support(each).word for each in sketch.model.nodes.support] == ["pin", *["roller"] * 3]
    assert sketch.model.members.hinged.tolist() == [[False, True], [False, True], [False, False]]
    assert [each.joint for each in sketch.redundants] == [0, 3, 1, 2]
    for name in ("three equal spans", "two-cell box", "king-post beam"):
        (sketch,) = (step.sketch for step in force_method(textbook.model(name)).steps if step.sketch)
        assert sketch_picture(sketch).description.startswith("Primary structure")


def test_a_sheet_follows_a_load_onto_and_off_the_end_of_its_member(tmp_path):
    nodes = {"A": (0, 0, "fixed"), "B": (6, 0, "roller")}
    models = [build(nodes, {"AB": {}}, [("point", "AB", 16, {"a": a})]) for a in (6, 3)]
    jobs = [
        (each, force_method(each), {Address("loads", 0, "a"): a})
        for each, a in zip(models, (3, 6), strict=True)
    ]
    for sheet, V_end in zip(recalculate(jobs, tmp_path), (-5, 0), strict=True):
        sheet.assert_sound()
        assert sheet.results["members.AB.V_end"] == approx(V_end, abs=1e-9)


def test_a_slip_in_the_redundants_fails_the_live_check(monkeypatch):
    solve = compatibility.solve_linear
    monkeypatch.setattr(compatibility, "solve_linear", lambda *sides: [[X * 1.001 for X in solve(*sides)[0]]])
    checks = force_method(case("two-redundants")).checks
    assert checks["Overall ΣFy = 0"] and not checks["No gap is left at X₁"]


@pytest.mark.parametrize(
    ("name", "meant", "spellings"),
    [
        ("spring-prop", "Ry at B", ["B", "RB", "R_B", "By", "VB", "B.Ry", "ry b", "reactions.B.Ry", "B:Ry"]),
        ("spring-prop", "M at A", ["MA", "M_A", "A.M", "moment at A", "M(A)"]),
        ("spring-prop", "M AB", ["M_AB", "MAB", "AB.M_start", "members.AB.M_start", "M AB at A"]),
        ("l-frame-two-pins", "Rx at B", ["HB", "Bx", "B Rx"]),
        ("l-frame-two-pins", "M CA", ["MC", "M at C", "M C-A"]),
        ("truss-braced-panel", "N BD", ["BD", "DB", "bd", "F_BD", "BD.N", "B-D"]),
    ],
)
def test_spellings(name, meant, spellings):
    for spelling in spellings:
        assert redundants(force_method(case(name), redundant=spelling)) == [meant]


@pytest.mark.parametrize(
    ("name", "names", "message"),
    [
        ("two-redundants", ["RB"], "needs 2 redundants, not 1.*still be indeterminate.*'Ry at C'"),
        ("two-redundants", ["RB", "RC", "MA"], "needs 2 redundants, not 3.*mechanism"),
        ("two-redundants", ["RB", "Rx at A"], "unstable.*move horizontally.*sound choice"),
        ("two-redundants", ["RB", "B.Ry"], "'Ry at B' is named twice"),
        ("two-redundants", ["RB", "Rx at C"], "'Rx at C' is not a force.*Choose from"),
        ("truss-two-pins", ["BE"], "unstable"),
        ("l-frame-two-pins", ["B"], "could be any of 'Rx at B' and 'Ry at B'"),
    ],
)
def test_unsound_redundants_are_refused(name, names, message):
    with pytest.raises(structxl.InputError, match=message):
        force_method(case(name), redundant=names)


def test_what_it_does_not_apply_to():
    with pytest.raises(NotApplicable, match="determinate.*joints"):
        force_method(case("truss-cantilever"))
    with pytest.raises(NotApplicable, match="determinate.*reactions"):
        force_method(build({"A": (0, 0, "pin"), "B": (6, 0, "pin")}, {"AB": {}}, UDL))
    with pytest.raises(NotApplicable, match="limited to 60.*solve"):
        force_method(structxl.read_model(structures.frame(1, storeys=10, bays=5)))


def test_the_worksheet_function_takes_redundants_in_one_cell():
    rows = FORCE_METHOD(*TWO_SPAN_BEAM, redundant="MA, MB", final_only=True)
    assert [row[:2] for row in rows[:2]] == [
        ["X₁ = M at A", approx(-42.965, abs=1e-3)],
        ["X₂ = M BA", approx(101.57, abs=1e-2)],
    ]


def test_sheets_follow_their_inputs(tmp_path):
    thrust = build(FIXED_ENDS, {"AB": STEEL}, [*UDL, ("point", "AB", 12, {"a": 2, "direction": "right"})])
    workings = [(model, force_method(model)) for model in (thrust, *map(random_structure, (1, 3, 5)))]
    jobs = [(model, working, scrambled(model, working, 1)) for model, working in workings]
    # Warming a rigid member between fixed ends would need an infinite force.
    cold = build(FIXED_ENDS, {"AB": STEEL | {"alpha": 1e-5}}, [*UDL, ("temperature", "AB", 0)])
    jobs.append((cold, force_method(cold), {Address("loads", 1, "value"): 10}))
    *edited, warmed = recalculate(jobs, tmp_path)
    for sheet, (_, working) in zip(edited, workings, strict=True):
        sheet.assert_sound()
        assert sheet.results != approx(working.results, rel=1e-3)
        assert_matches(sheet.results, structxl.solve(sheet.model).to_dict())
    assert set(warmed.verdicts.values()) == {REGENERATE}
