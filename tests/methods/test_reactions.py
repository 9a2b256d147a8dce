import math

import pytest

import structxl
from structxl.methods.reactions import reactions
from support import cases, structures
from support.models import build, chain
from support.statics import arbitrary, arched_truss, assert_follows_edits, assert_sound, is_stable

DETERMINATE = sorted({*cases.listing("double-integration"), *cases.listing("joints")})


def figures(working):
    return {name.removeprefix("reactions."): value for name, value in working.results.items()}


def three_hinged(level):
    nodes = {"A": (0, 0, "pin"), "B": (0, 4), "C": (3, 4), "D": (6, 4), "E": (6, level, "pin")}
    members = {"AB": {}, "BC": {"hinge": "end"}, "CD": {}, "DE": {}}
    return build(nodes, members, [("udl", "BC", 8), ("udl", "CD", 8)])


@pytest.mark.parametrize("name", DETERMINATE)
def test_worked_examples(name):
    answer = cases.answer_of(name)
    working = reactions(structxl.read_model(cases.path_of(name)), answer.get("case"))
    assert all(working.checks.values())
    for node, expected in answer["reactions"].items():
        for key, value in expected.items():
            assert figures(working).get(f"{node}.{key}", 0) == pytest.approx(value, rel=1e-5, abs=1e-6)


def test_a_compound_beam_has_one_unknown_to_an_equation():
    text = reactions(structxl.read_model(cases.path_of("compound-beam-hinge"))).to_text()
    assert "ΣM about B = 0:   4.000 × Ry at A − 80.00 = 0" in text
    assert "simultaneous" not in text


def test_a_three_hinged_frame_has_a_thrust_of_the_free_moment_over_the_rise():
    working = reactions(three_hinged(0))
    assert figures(working) == pytest.approx({"A.Rx": 9, "A.Ry": 24, "E.Rx": -9, "E.Ry": 24})
    assert "simultaneous" not in working.to_text()


@pytest.mark.parametrize("model", [three_hinged(1), arched_truss(1)])
def test_three_hinges_on_unequal_feet_need_two_equations_together(model):
    working = reactions(model)
    assert_sound(working, model)
    assert "These 2 equations are solved simultaneously" in working.to_text()


def test_a_skew_roller_needs_no_centre_but_the_joints():
    nodes = {"A": (0, 0, "pin"), "B": (6, 0, "roller", {"angle": 30})}
    working = reactions(build(nodes, {"AB": {}}, [("point", "AB", 12, {"a": 2})]))
    thrust = 4 * math.tan(math.radians(30))
    assert figures(working) == pytest.approx({"A.Rx": thrust, "A.Ry": 8, "B.Rx": -thrust, "B.Ry": 4})
    assert "meet at a point" not in working.to_text()


def test_three_rollers_need_moments_about_a_point_that_is_no_joint():
    nodes = {
        "O": (0, 0, "roller", {"angle": -45}),
        "B": (4, 0, "roller"),
        "C": (9, 0, "roller", {"angle": 30}),
    }
    model = build(nodes, {"OB": {}, "BC": {}}, [("udl", "BC", 5)])
    assert_sound(reactions(model), model)
    assert "meet at a point, O′" in reactions(model).to_text()


def test_a_beam_on_two_pins_is_determinate_until_something_acts_along_it():
    nodes, loads = {"A": (0, 0, "pin"), "B": (6, 0, "pin")}, [("udl", "AB", 10)]
    found = figures(reactions(build(nodes, {"AB": {}}, loads)))
    assert found == pytest.approx({"A.Rx": 0, "A.Ry": 30, "B.Rx": 0, "B.Ry": 30})
    with pytest.raises(structxl.NotApplicable, match="cannot find Rx at A and Rx at B"):
        reactions(build(nodes, {"AB": {}}, [*loads, ("point", "AB", 5, {"a": 2, "direction": "right"})]))


def test_redundants_inside_the_structure_do_not_matter():
    model = structxl.read_model(cases.path_of("truss-braced-square"))
    assert_sound(reactions(model), model)
    assert "indeterminate internally, to degree 1" in reactions(model).to_text()


def test_a_combination_is_factored():
    loads = [("udl", "AB", 10, {"case": "dead"}), ("point", "B", 4, {"case": "live"})]
    factors = [{"combination": "ULS", "dead": 1.35, "live": 1.5}]
    found = figures(reactions(build({"A": (0, 0, "fixed"), "B": (2, 0)}, {"AB": {}}, loads, factors), "ULS"))
    assert found == pytest.approx({"A.Rx": 0, "A.Ry": 33, "A.M": -39})


@pytest.mark.parametrize("seed", range(15))
def test_random_beams_and_frames(seed):
    beam = structures.beam(seed, determinate=True, imposed=seed % 2, springs=seed % 3 == 0)
    for model in map(structxl.read_model, (beam, structures.determinate_frame(seed, imposed=seed % 2))):
        assert_sound(reactions(model), model)


def test_arbitrary_frames_are_right_or_refused():
    worked = 0
    for model in filter(is_stable, map(arbitrary, range(120))):
        try:
            assert_sound(reactions(model), model)
            worked += 1
        except structxl.NotApplicable as refusal:
            assert "statically indeterminate" in str(refusal)
    assert worked > 10


def test_refusals_name_another_way():
    with pytest.raises(structxl.NotApplicable, match=r"degree 1: .* Use force-method"):
        reactions(structxl.read_model(cases.path_of("propped-cantilever-central-load")))
    with pytest.raises(structxl.NotApplicable, match="limited to 400. Use `structxl solve`"):
        reactions(chain([(k, 0) for k in range(402)], {0: "fixed"}, []))


def test_the_sheet_follows_edits(tmp_path):
    beams = [structures.beam(seed, determinate=True, springs=True) for seed in range(3)]
    frames = [structures.determinate_frame(seed) for seed in range(3)]
    assert_follows_edits(reactions, [*map(structxl.read_model, beams + frames), three_hinged(1)], tmp_path)
