import numpy as np
import pytest

import structxl
from structxl.methods.sections import sections
from structxl.report.drawings import sketch_picture
from support import cases, structures
from support.statics import (
    arched_truss,
    assert_follows_edits,
    assert_sound,
    complex_truss,
    fink_truss,
    k_truss,
    truss,
)


def example(name):
    return structxl.read_model(cases.path_of(name))


def cuts(working):
    return [step.title.removeprefix("Cut through ") for step in working.steps if step.sketch]


def forces(working):
    return {name.split(".")[1]: value for name, value in working.results.items()}


@pytest.mark.parametrize("name", cases.listing("sections"))
def test_worked_examples(name):
    expected = {bar: ends["N_start"] for bar, ends in cases.answer_of(name)["members"].items()}
    for wanted in (None, list(expected), *expected):
        working = sections(example(name), member=wanted)
        assert all(working.checks.values())
        assert forces(working) == pytest.approx({bar: expected[bar] for bar in forces(working)}, 1e-5, 1e-6)


def test_three_bars_share_one_cut_and_each_has_its_own_centre():
    working = sections(example("truss-sections"), member=["DC", "DG", "FG"])
    assert cuts(working) == ["FG, DC and DG"]
    text = working.to_text()
    assert "For N DC: take moments about G, which leaves out N FG and N DG" in text
    assert "The lines of N FG and N DC meet at a point, O" in text
    assert ["x of O", pytest.approx(10)] in [row[:2] for row in working.to_rows()]


def test_between_parallel_chords_a_diagonal_is_found_by_resolving():
    assert "For N EB: resolve vertically" in sections(example("truss-joints"), member="EB").to_text()


def test_by_default_it_cuts_three_bars_through_the_greatest_force_and_needs_no_reactions_on_a_cantilever():
    working = sections(example("truss-cantilever"))
    assert forces(working) == pytest.approx({"AB": 100, "BE": -50 * 2**0.5, "ED": -50})
    assert "None is needed before the truss is cut" in working.to_text()


def test_a_k_truss_diagonal_takes_two_cuts():
    """The panel's shear of 6 is shared by two diagonals with a sine of 0.6."""
    working = sections(k_truss(), member="KG")
    assert forces(working) == pytest.approx({"KG": -5})
    assert len(cuts(working)) == 2


def test_the_tie_of_a_fink_truss_takes_one_cut():
    """The moment at midspan is 35 × 8 − 10 × (6 + 4 + 2), over a rise of 4."""
    working = sections(fink_truss(), member="KL")
    assert forces(working) == pytest.approx({"KL": 40})
    assert len(cuts(working)) == 1


@pytest.mark.parametrize(
    "model",
    [
        k_truss(),
        fink_truss(),
        arched_truss(1),
        truss(
            {"A": (0, 0, "fixed"), "B": (1, 3), "C": (4, 3), "D": (6, 1, "pin")},
            "AB BC CA CD",
            [("point", "B", 6)],
        ),
        truss({"A": (0, 0, "pin"), "B": (0, 3, "pin"), "C": (4, 0)}, "AC BC", [("point", "C", 6)]),
        *(structxl.read_model(structures.truss(seed, imposed=seed % 2)) for seed in range(6)),
    ],
)
def test_every_bar_can_be_had(model):
    for wanted in (None, model.members.name, *model.members.name[::3]):
        assert_sound(sections(model, member=wanted), model)


@pytest.mark.parametrize("digits", [3, 10, 11, 12, 16])
def test_a_turned_truss_is_worked_however_its_coordinates_are_rounded(digits):
    level = k_truss()
    places = np.round((level.nodes.x + 1j * level.nodes.y) * np.exp(1j * np.pi / 6), digits)
    supports = {"A": "pin", "E": "roller"}
    nodes = {
        name: (at.real, at.imag, supports.get(name))
        for name, at in zip(level.nodes.name, places, strict=True)
    }
    model = truss(nodes, " ".join(level.members.name), [("point", "B", 12)])
    assert_sound(sections(model, member=model.members.name), model)


def test_a_bar_may_be_named_by_its_joints_in_either_order():
    assert list(forces(sections(example("truss-sections"), member=["CD", "DC"]))) == ["DC"]
    with pytest.raises(structxl.InputError, match="There is no member 'AE'"):
        sections(example("truss-sections"), member="AE")


def test_an_indeterminate_truss_gives_the_bars_outside_its_braced_panel():
    nodes = {"A": (0, 0, "pin"), "B": (4, 0), "C": (8, 0, "roller"), "D": (0, 3), "E": (4, 3)}
    model = truss(nodes, "AB BC CE ED DA BE AE BD", [("point", "B", 12)])
    assert forces(sections(model, member="CE")) == pytest.approx({"CE": -10})
    with pytest.raises(structxl.NotApplicable, match="cannot give the force in AE. Use force-method"):
        sections(model, member=["CE", "AE"])


def test_refusals_name_another_method():
    with pytest.raises(structxl.NotApplicable, match="complex truss. Use joints"):
        sections(complex_truss(), member="AD")
    with pytest.raises(structxl.NotApplicable, match="is for pin-jointed trusses"):
        sections(example("cantilever-frame"))


def test_the_free_body_is_sketched_with_the_forces_on_it():
    model = example("truss-sections")
    (sketch,) = (step.sketch for step in sections(model, member="DG").steps if step.sketch)
    assert sorted(model.nodes.name[joint] for joint in sketch.joints) == ["D", "E", "F"]
    assert [(force.name, force.y) for force in sketch.forces] == [("Load", -1), ("Ry", 1)]
    assert sketch_picture(sketch).png.startswith(b"\x89PNG")


def test_the_sheet_follows_edits(tmp_path):
    models = [example("truss-sections"), k_truss(), structxl.read_model(structures.truss(0))]
    assert_follows_edits(lambda model: sections(model, member=model.members.name[-3:]), models, tmp_path)
