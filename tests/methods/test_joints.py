import pytest

import structxl
from structxl.methods.joints import joints
from structxl.working.expressions import Address
from support import cases, structures
from support.live_sheets import recalculate
from support.statics import (
    arbitrary,
    arched_truss,
    assert_follows_edits,
    assert_sound,
    complex_truss,
    fink_truss,
    is_stable,
    k_truss,
    truss,
)

TRIANGLE = {"A": (0, 0, "pin"), "B": (8, 0, "roller"), "C": (4, 3)}


def example(name):
    return structxl.read_model(cases.path_of(name))


def natures(rows):
    return {row[0]: row[2] for row in rows if {"Tension", "Compression", "Zero force"}.intersection(row[2:3])}


@pytest.mark.parametrize("name", cases.listing("joints"))
def test_worked_examples(name):
    answer = cases.answer_of(name)
    working = joints(example(name), answer.get("case"))
    assert all(working.checks.values())
    assert "simultaneous" not in working.to_text()
    for bar, expected in answer["members"].items():
        found = working.results[f"members.{bar}.N_start"]
        assert found == pytest.approx(expected["N_start"], rel=1e-5, abs=1e-6)


def test_each_joint_shows_both_sums_with_at_most_two_unknowns():
    working = joints(example("truss-joints"))
    steps = [step for step in working.steps if step.title.startswith("Joint")]
    assert len(steps) == 6
    assert all(sum("unknown" in row.cells[0] for row in step.items[0].rows) <= 2 for step in steps[:-1])
    assert "ΣFx = 0:   N AB + 0.8000 × N AF − 10.00 = 0" in working.to_text()
    assert "ΣFy = 0:   0.6000 × N AF − 3.750 = 0" in working.to_text()


def test_one_zero_force_bar_reveals_the_next():
    nodes = TRIANGLE | {"D": (4, 0), "E": (2, 1.5)}
    working = joints(truss(nodes, "AD DB BC CE EA ED CD", [("point", "C", 12)]))
    assert list(working.to_frames()["Zero-force members"]["Bar"]) == ["ED", "CD"]
    assert natures(working.to_rows()) == {
        **dict.fromkeys(["AD", "DB"], "Tension"),
        **dict.fromkeys(["BC", "CE", "EA"], "Compression"),
        **dict.fromkeys(["ED", "CD"], "Zero force"),
    }


def test_a_cantilever_on_two_pins_is_worked_from_its_tip():
    working = joints(
        truss({"A": (0, 0, "pin"), "B": (0, 3, "pin"), "C": (4, 0)}, "AC BC", [("point", "C", 6)])
    )
    assert next(step.title for step in working.steps if step.title.startswith("Joint")) == "Joint C"
    found = [working.results[name] for name in ("members.AC.N_start", "members.BC.N_start", "reactions.B.Rx")]
    assert found == pytest.approx([-8, 10, -8])


def test_a_truss_with_no_order_is_solved_simultaneously_and_says_so():
    working = joints(complex_truss())
    assert_sound(working, complex_truss())
    assert "Joints solved simultaneously" in [step.title for step in working.steps]


def test_a_fink_truss_is_freed_by_resolving_across_bars_in_line():
    working = joints(fink_truss())
    assert_sound(working, fink_truss())
    assert "Joint D, for one bar" in [step.title for step in working.steps]
    assert "simultaneous" not in working.to_text()


@pytest.mark.parametrize(
    "model",
    [
        k_truss(),
        arched_truss(),
        arched_truss(1),
        truss(TRIANGLE, "AB BC CA"),
        truss(TRIANGLE | {"A": (0, 0, "fixed")}, "AB BC CA", [("moment", "A", 5), ("point", "C", 6)]),
        truss(TRIANGLE | {"B": (8, 0, "roller", {"angle": 20})}, "AB BC CA", [("point", "B", 6)]),
    ],
)
def test_other_supports_and_loads(model):
    assert_sound(joints(model), model)


def test_a_bar_loaded_along_its_length_has_a_force_at_each_end():
    model = truss(TRIANGLE, "AB BC CA", [("udl", "AB", 2, {"direction": "axial"})])
    results = joints(model).results
    assert [results["members.AB.N_start"], results["members.AB.N_end"]] == pytest.approx([16, 0], abs=1e-9)


@pytest.mark.parametrize("seed", range(15))
def test_random_trusses(seed):
    model = structxl.read_model(structures.truss(seed, imposed=seed % 2))
    assert_sound(joints(model), model)


def test_arbitrary_trusses_are_right_or_refused():
    worked = 0
    for model in filter(is_stable, (arbitrary(seed, bars_only=True) for seed in range(120, 240))):
        try:
            assert_sound(joints(model), model)
            worked += 1
        except structxl.NotApplicable as refusal:
            assert "statically indeterminate" in str(refusal)
    assert worked > 10


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("truss-braced-square", "degree 1: .* Use force-method"),
        ("cantilever-frame", "can bend.* Use reactions"),
    ],
)
def test_refusals_name_another_method(name, words):
    with pytest.raises(structxl.NotApplicable, match=words):
        joints(example(name))


def test_the_sheet_follows_edits(tmp_path):
    models = [structxl.read_model(structures.truss(seed)) for seed in range(2)]
    assert_follows_edits(joints, [*models, complex_truss(), fink_truss(), arched_truss(1)], tmp_path)


def test_reversing_the_load_swaps_tension_and_compression_in_the_sheet(tmp_path):
    model = truss(TRIANGLE, "AB BC CA", [("point", "C", 6)])
    (sheet,) = recalculate([(model, joints(model), {Address("loads", 0, "value"): -6})], tmp_path)
    rows = [[cell for cell in row if cell is not None] for page in sheet.workbook for row in page.values]
    assert natures(rows) == {"AB": "Compression", "BC": "Tension", "CA": "Tension"}
