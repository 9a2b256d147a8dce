import re

import pytest

import structxl
from structxl.methods.classification import classification
from structxl.methods.reactions import reactions
from structxl.working.expressions import Address
from support import cases
from support.live_sheets import recalculate
from support.models import build, chain
from support.statics import arbitrary, arched_truss, complex_truss, is_stable, truss

PORTAL = {"A": (0, 0, "pin"), "B": (0, 4), "C": (6, 4), "D": (6, 0, "pin")}
PANELS = {"A": (0, 0, "pin"), "B": (4, 0), "C": (8, 0, "roller"), "D": (0, 3), "E": (4, 3), "F": (8, 3)}
SOLID = {"AB": {}, "BC": {}}


def example(name):
    return structxl.read_model(cases.path_of(name))


def three_supports(*supports, scale=1):
    places = [(0, 0), (4 * scale, 0), (8 * scale, 0)]
    return build({name: (*at, *how) for name, at, how in zip("ABC", places, supports, strict=True)}, SOLID)


@pytest.mark.parametrize(
    ("model", "external", "internal"),
    [
        (example("compound-beam-hinge"), 0, 0),
        (example("two-span-fixed-ends"), 4, 0),
        (example("spring-prop"), 1, 0),
        (example("truss-two-pins"), 1, 0),
        (example("truss-braced-square"), 0, 1),
        (arched_truss(), 0, 0),
        (complex_truss(), 0, 0),
        (build(PORTAL, {"AB": {}, "BC": {"hinge": "end"}, "CD": {}}), 0, 0),
        (build(PORTAL | {"D": (6, 0, "roller")}, SOLID | {"CD": {}, "DA": {}}), 0, 3),
        (build(PORTAL, SOLID | {"CD": {}, "AC": {"type": "truss"}}), 1, 1),
        (truss({"A": (0, 0, "fixed"), "B": (4, 0, "roller"), "C": (2, 2)}, "AB BC CA"), 0, 0),
        (chain([(1e3 * k, 0) for k in range(101)], {0: "fixed"}, []), 0, 0),
        (chain([(0, 0), (5, 0), (5.001, 0), (10, 0)], {0: "pin", 3: "roller"}, []), 0, 0),
    ],
)
def test_degrees(model, external, internal):
    working = classification(model)
    degree = external + internal
    assert working.results == {
        "count": degree,
        "degree": degree,
        "external_degree": external,
        "internal_degree": internal,
        "mechanisms": 0,
    }
    assert all(working.checks.values())
    assert not any("unstable" in warning for warning in working.warnings)


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("truss-sections", {"Unknowns, m + r": 16, "Equations, 2j": 16}),
        (
            "compound-beam-hinge",
            {"Unknowns, 3m + r": 16, "Equations, 3j + c": 16, "Unknowns, r": 6, "Equations, 3n": 6},
        ),
        ("two-span-fixed-ends", {"Degree in bending, leaving out forces along the beam": 3}),
    ],
)
def test_the_counts_are_those_written_by_hand(name, lines):
    shown = {row[0]: row[1] for row in classification(example(name)).to_rows()}
    assert {label: shown[label] for label in lines} == lines


@pytest.mark.parametrize(
    ("model", "count", "words"),
    [
        (
            three_supports(["roller"], ["roller"], ["roller"]),
            0,
            "all parallel, so the structure can slide horizontally",
        ),
        (three_supports(["pin"], [], ["roller-x"]), 0, "concurrent: they all pass through joint A"),
        (three_supports([], [], []), -3, "Nothing supports the structure"),
        (three_supports(["roller"], [], []), -2, "too few reactions"),
        (
            build({"A": (0, 0, "pin"), "B": (4, 0), "C": (8, 0, "pin")}, SOLID | {"AB": {"hinge": "end"}}),
            0,
            "joint B can move vertically .* hinges at A, B and C are collinear",
        ),
        (
            truss({"A": (0, 0, "pin"), "B": (3, 1), "C": (6, 2, "pin")}, "AB BC"),
            0,
            "AB and BC, which are collinear",
        ),
        (truss(PORTAL, "AB BC CD"), -1, "joints B and C can move horizontally .* count is 1 short"),
        (truss(PANELS, "AB BC DE EF AD BE CF AE BD"), 0, "badly shared"),
        (
            truss(
                {"A": (0, 0, "pin"), "B": (2, 2), "C": (4, 0), "D": (6, 2), "E": (8, 0, "pin")},
                "AB BC AC CD DE CE",
            ),
            0,
            "lies in the geometry",
        ),
    ],
)
def test_an_unstable_structure_is_given_its_cause(model, count, words):
    working = classification(model)
    assert working.results["count"] == count
    assert working.results["mechanisms"] >= 1
    assert "degree" not in working.results
    assert re.search(f"The structure is unstable: .*{words}", working.warnings[-1])
    assert all(working.checks.values())


@pytest.mark.parametrize("scale", [1e-3, 1, 1e4])
def test_concurrent_reactions_are_found_at_any_scale(scale):
    model = three_supports(["roller", {"angle": -45}], ["roller"], ["roller", {"angle": 45}], scale=scale)
    assert f"the point ({4 * scale:g}, {4 * scale:g})" in classification(model).warnings[-1]


def test_bars_in_line_but_for_rounding_are_warned_of():
    working = classification(truss({"A": (0, 0, "pin"), "B": (1, 0.333), "C": (3, 1, "pin")}, "AB BC"))
    assert working.results["mechanisms"] == 0
    assert "nearly unstable: joint B" in working.warnings[-1]


@pytest.mark.parametrize("bars_only", [False, True])
def test_arbitrary_structures_are_stable_just_when_they_can_be_solved(bars_only):
    for seed in range(80):
        model = arbitrary(seed, bars_only=bars_only)
        working = classification(model)
        assert (working.results["mechanisms"] == 0) == is_stable(model)
        assert all(working.checks.values())
        assert len({row[1] for row in working.to_rows() if row[0] == "Unknowns less equations"}) == 1


def test_it_leaves_live_whatever_the_other_methods_follow():
    model = example("compound-beam-hinge")
    assert classification(model).links.followed == reactions(model).links.followed


def test_the_sheet_survives_a_new_load_but_not_a_new_shape(tmp_path):
    model = example("truss-two-pins")
    edits = [{Address("loads", 0, "value"): 7}, {Address("nodes", 3, "y"): 0}]
    loaded, moved = recalculate([(model, classification(model), each) for each in edits], tmp_path)
    loaded.assert_sound()
    assert loaded.results["external_degree"] == 1
    assert set(moved.verdicts.values()) == {"regenerate this sheet"}
