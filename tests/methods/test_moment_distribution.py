"""The intermediate figures of moment distribution, against hand workings."""

import pytest
from pytest import approx

import structxl
from structxl.methods.conclusion import AGREEMENT
from structxl.methods.moment_distribution import moment_distribution
from structxl.methods.moment_distribution.method import CONVERGED, STOPPED_EARLY
from structxl.working.expressions import Address
from support import cases
from support.live_sheets import recalculate
from support.models import build, chain


def worked(name, *case, **options):
    return moment_distribution(structxl.read_model(cases.path_of(name)), *case, **options)


def table(working, start):
    """The last table whose title starts so, indexed by its first column."""
    frame = [frame for title, frame in working.to_frames().items() if title.startswith(start)][-1]
    return frame.set_index(frame.columns[0])


def row(working, label, start="Distribution"):
    return {end: cell or 0 for end, cell in table(working, start).loc[label].fillna(0).items()}


@pytest.mark.parametrize(
    ("name", "modified", "label", "expected"),
    [
        ("overhang", True, "DF", {"BA": 0, "CB": 0.413, "CD": 0.587}),
        ("overhang", False, "FEM", {"AB": 0, "BA": 4000, "BC": -2000}),
        (
            "three-span-fixed-ends",
            False,
            "DF",
            {"AB": 0, "BA": 0.5, "BC": 0.5, "CB": 0.4, "CD": 0.6, "DC": 0},
        ),
        ("three-span-fixed-ends", False, "FEM", {"BA": 0, "BC": -240, "CB": 240, "CD": -250, "DC": 250}),
        ("two-span-modified-stiffness", True, "DF", {"BA": 0.471, "BC": 0.529}),
        ("two-span-modified-stiffness", True, "FEM", {"BC": -4, "CB": 0}),
        ("two-span-stiffer-span", False, "DF", {"BA": 0.28, "BC": 0.72}),
        ("two-span-stiffer-span", True, "DF", {"BA": 0.23, "BC": 0.77}),
        ("two-span-settlement", False, "FEM", {"AB": -85.63, "BA": 74.37, "BC": -52.5, "CB": 67.5}),
        ("two-span-pinned-end", False, "Balance 1", {"AB": 0, "BA": 11.18, "BC": 7.99, "CB": -81.67}),
        ("two-span-pinned-end", False, "Carry-over 1", {"AB": 5.59, "BA": 0, "BC": -40.83, "CB": 3.99}),
    ],
)
def test_rows_of_the_hand_tables(name, modified, label, expected):
    shown = row(worked(name, modified=modified), label)
    assert {end: shown[end] for end in expected} == approx(expected, abs=0.006)


def test_sway_stages_of_the_frame_with_inclined_legs():
    working = worked("sway-frame-inclined-legs", "ULS", modified=True)
    stage = "Stage II: G moved to the right, with no loads"
    fem = row(working, "FEM", f"{stage}: End moments")
    # The hand working imposed its sway to the left.
    by_hand = {"AB": 80, "BC": -75, "CD": 50, "EF": 50, "EG": -100, "GH": 70.7}
    assert {end: -fem[end] for end in by_hand} == approx(by_hand, abs=0.02)
    assert table(working, "Stage I: loads, with sway prevented: Prop")["Adds to R (kN)"]["Sum, R"] == approx(
        1.45, abs=0.01
    )
    assert table(working, f"{stage}: Prop")["Adds to R′ (kN)"]["Sum, R′"] == approx(173.2, abs=0.1)
    # The leg AB rises 4 in 5, so it turns through 5/4 of the sway.
    assert table(working, f"{stage}: Prop")["δ/Δ"]["AB"] == approx(1.25)
    assert table(working, "Correction")["Value"].item() == approx(-1.45 / 173.2, rel=0.01)


def test_a_symmetrical_portal_is_shown_not_to_sway():
    working = worked("portal-symmetric")
    assert table(working, "Correction")["Value"].item() == 0
    assert "cause no sway" in " ".join(working.to_text().split())


@pytest.mark.parametrize(
    ("points", "supports", "sways"),
    [
        ([(0, 0), (0, 4), (6, 4)], {0: "fixed", 2: "pin"}, 0),
        ([(0, 0), (0, 4), (6, 4)], {0: "fixed", 2: "roller"}, 1),
        ([(0, 0), (0, 4), (5, 6), (10, 4), (10, 0)], {0: "fixed", 4: "pin"}, 2),
        ([(0, 0), (3, 4), (6, 8)], {0: "fixed", 2: "pin"}, 1),
        ([(0, 0), (0, 4), (3, 4), (3, 6)], {0: "fixed"}, 0),
    ],
    ids=["held", "on a roller", "gable", "in line", "all overhang"],
)
def test_sways_are_found_from_the_geometry(points, supports, sways):
    working = moment_distribution(chain(points, supports, [{"type": "udl", "on": "m1", "value": 5}]))
    assert sum(step.title.startswith("Stage II") for step in working.steps) == sways
    assert all(working.checks.values())


def test_a_table_stopped_early_says_so():
    working = worked("two-span-pinned-end", cycles=5)
    assert list(table(working, "Distribution").index[-2:]) == ["Balance 5", "Total"]
    assert working.results["members.AB.M_start"] == approx(-43.18, abs=0.005)
    assert working.results["members.AB.M_end"] == approx(101.27, abs=0.005)
    assert {check for check, passed in working.checks.items() if not passed} == {CONVERGED, AGREEMENT}
    assert any("stopped early" in str(line[0]) for line in working.to_rows(final_only=True))


@pytest.mark.parametrize(("name", "cycles"), [("two-span-pinned-end", 30), ("two-span-fixed-ends", 2)])
def test_enough_fixed_cycles_raise_no_alarm(name, cycles):
    working = worked(name, cycles=cycles)
    assert all(working.checks.values())
    assert not working.warnings


@pytest.mark.parametrize("cycles", [0, -1, 2.5, True, "5", 1001])
def test_cycles_must_be_a_sensible_whole_number(cycles):
    with pytest.raises(structxl.InputError, match="whole number from 1 to 1,000"):
        worked("two-span-pinned-end", cycles=cycles)


def test_a_sheet_converges_after_a_large_edit_or_says_that_it_has_not(tmp_path):
    nodes = {"A": (0, 0, "pin"), "B": (0, 4), "C": (6, 4), "D": (6, 0, "pin")}
    model = build(
        nodes, dict.fromkeys(("AB", "BC", "CD"), {"I": 1}), [("point", "B", 10, {"direction": "right"})]
    )
    working, beam = moment_distribution(model), Address("members", 1, "I")
    jobs = [(model, working, {beam: 1e-3}), (model, working, {beam: 1e-9})]
    slender, limp, short = recalculate(
        [*jobs, (model, moment_distribution(model, cycles=2), {beam: 2})], tmp_path
    )
    slender.assert_sound()
    assert slender.results["members.BC.M_start"] == approx(20)  # Ph/2, whatever the beam's stiffness
    assert limp.verdicts[CONVERGED].startswith("NOT CONVERGED")
    assert short.verdicts[CONVERGED] == STOPPED_EARLY
