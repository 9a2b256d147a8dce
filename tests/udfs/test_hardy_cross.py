"""DF, HARDY_CROSS, and the functions that work a whole model by the displacement methods."""

import random

import pytest
from pytest import approx

import structxl
from structxl import InputError
from structxl_udfs import DF, DIST_FACTOR, HARDY_CROSS, MOMENT_DIST, SLOPE_DEFLECTION
from structxl_udfs.examples import TWO_SPAN_BEAM
from support.models import chain

ENDS = ["AB", "BA", "BC", "CB"]
FACTORS = [0, 7 / 12, 5 / 12, 1]
FEMS = [-62.5, 62.5, -245 / 3, 245 / 3]
EXACT = [-42.9651, 101.5698, -101.5698, 0]


def final(*arguments, **options):
    return HARDY_CROSS(*arguments, **options)[-1][1:]


def test_factors_keep_the_shape_of_the_range():
    assert DF([1, 3]) == [0.25, 0.75]
    assert DIST_FACTOR([[1], [0], [3], [None]]) == [[0.25], [0], [0.75], [""]]


@pytest.mark.parametrize(("stiffnesses", "cause"), [([2, -1], "negative"), ([0, 0], "all 0")])
def test_stiffnesses_that_cannot_be_shared(stiffnesses, cause):
    with pytest.raises(InputError, match=cause):
        DF(stiffnesses)


def test_five_cycles_give_the_hand_table():
    rows = HARDY_CROSS(ENDS, FACTORS, FEMS, 5)
    assert rows[0] == ["End", *ENDS]
    assert [row[0] for row in rows[1:5]] == ["DF", "FEM", "Balance 1", "Carry-over 1"]
    assert [row[0] for row in rows[-2:]] == ["Balance 5", "Final (stopped early)"]
    assert rows[3][1:] == approx([0, 11.18, 7.99, -81.67], abs=0.005)
    assert rows[4][1:] == approx([5.59, 0, -40.83, 3.99], abs=0.005)
    assert rows[-1][1:] == approx([-43.18, 101.27, -101.27, 0], abs=0.005)


def test_runs_to_convergence_from_columns_of_cells():
    rows = HARDY_CROSS(*([[cell] for cell in line] for line in (ENDS, FACTORS, FEMS)))
    assert rows[-2][0].startswith("Balance")
    assert rows[-1][0] == "Final"
    assert rows[-1][1:] == approx(EXACT, abs=1e-4)


@pytest.mark.parametrize(
    "ends",
    [
        ["N1-N2", "N2-N1", "N2-N10", "N10-N2"],
        ["ab", "BA", "b – c", "C B"],
        ["B1B2", "B2B1", "B2C", "CB2"],
        [12, 21, 23, 32],
        ["M_AB", "M BA", "MBC", "Mcb"],
        "AB, BA, BC, CB",
    ],
)
def test_ways_of_labelling_the_ends(ends):
    assert final(ends, FACTORS, FEMS) == approx(EXACT, abs=1e-4)


def test_rounded_factors_still_balance_the_joint():
    ends = ["AB", "AC", "AD", "BA", "CA", "DA"]
    factors = [0.33, 0.33, 0.33, 0, 0, 0]
    rows = HARDY_CROSS(ends, factors, [-90, 0, 0, 90, 0, 0])
    assert rows[1][1:] == factors
    assert [rows[3][1], rows[5][1]] == approx([0.33 * 90, 0.33 * 0.9])
    assert rows[-1][1:] == approx([-60, 30, 30, 105, 15, 15])


def test_blanks_dashes_and_fractions_as_books_print_them():
    assert final(ENDS, [0, "2/5", "3 / 5", 0, None], [None, "–", "−80", "+80", ""]) == [16, 32, -32, 104]
    assert final(ENDS, ["", "-", 1, 0], [None, 20, -60, 60]) == [0, 20, -20, 80]


def test_half_of_a_symmetric_beam():
    # Spans of 3, 4 and 3 with K = 3EI/L and 2EI/L, and wL²/12 = 90 on the middle one.
    assert final(ENDS[:3], [1, 2 / 3, 1 / 3], [0, 0, -90], None, True) == approx([0, 60, -60])


@pytest.mark.parametrize("tip", [[], [("AB", 0, 0)], [("AB", 1, 0)]], ids=["left out", "DF 0", "DF 1"])
def test_an_overhang_keeps_its_static_moment(tip):
    columns = [
        *tip,
        ("BA", 0, 4000),
        ("BC", 1, -2000),
        ("CB", 15 / 31, 2000),
        ("CD", 16 / 31, 0),
        ("DC", 0, 0),
    ]
    assert final(*zip(*columns, strict=True))[-5:] == approx(
        [4000, -4000, 587.16, -587.16, -293.58], abs=0.01
    )


def test_modified_stiffness_carries_nothing_over_to_a_pin():
    factors, expected = [0, 8 / 17, 9 / 17, 1], approx([-6.4706, 5.0588, -5.0588, 0], abs=1e-4)
    assert final(ENDS, factors, [-6, 6, -8 / 3, 8 / 3], modified=True) == expected
    adjusted = HARDY_CROSS(ENDS, factors, [-6, 6, -4, 0])
    assert adjusted[0][0] == "End (no carry-over to CB)"
    assert adjusted[-1][1:] == expected
    assert final(ENDS, [0, 0.4, 0.6, 1], [-6, 6, -4, 0], modified=False) == expected


def test_an_unloaded_span_to_a_pin_is_not_taken_as_modified():
    # wL²/12 = 70 on the first of two equal spans: B takes 3/7 of it.
    assert final(ENDS, [0, 0.5, 0.5, 1], [-70, 70, 0, 0]) == approx([-90, 30, -30, 0], abs=1e-5)


@pytest.mark.parametrize("seed", range(5))
def test_agrees_with_the_solver_in_any_order_of_columns(seed):
    rng = random.Random(seed)
    spans = [(rng.uniform(3, 9), rng.uniform(-5, 30)) for _ in range(rng.randint(2, 6))]
    places = [(sum(L for L, _ in spans[:k]), 0) for k in range(len(spans) + 1)]
    loads = [{"type": "udl", "on": f"m{k}", "value": w} for k, (_, w) in enumerate(spans)]
    model = chain(places, dict.fromkeys(range(len(places)), "roller") | {0: "fixed"}, loads)
    exact, columns = structxl.solve(model).to_dict()["members"], []
    for k, (L, w) in enumerate(spans):
        for near, far, sign, key in ((k, k + 1, -1, "M_start"), (k + 1, k, 1, "M_end")):
            factor = 1 / L / sum(1 / length for length, _ in spans[near - 1 : near + 1]) if near else 0
            columns.append((f"n{near}-n{far}", factor, sign * w * L**2 / 12, exact[f"m{k}"][key]))
    rng.shuffle(columns)
    *typed, expected = zip(*columns, strict=True)
    assert final(*typed) == approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"ends": ["AB", "BA", "BC", "CD"]}, "'BC' has no far end. Add a column for CB"),
        ({"ends": ["AD", "BA", "BC", "CB"]}, "'AD' has no far end"),
        ({"ends": ["AB", "BA", "AB", "CB"]}, "'AB' is there twice"),
        ({"ends": ["AA", "BA", "BC", "CB"]}, "joins A to itself"),
        ({"ends": ["End", "BA", "BC", "CB"]}, "unclear which two joints 'End' joins"),
        ({"ends": ["A-B-C", "BA", "BC", "CB"]}, "unclear which two joints"),
        ({"df": [0, 0.58, 0.4, 1]}, r"joint B \(BA and BC\) add up to 0.98"),
        ({"df": [0, 0.5, 0.5, 0.75]}, r"joint C \(CB\) add up to 0.75"),
        ({"df": [0, 58, 42, 100]}, "DF of BA is 58"),
        ({"df": [0, -0.5, 1.5, 1]}, "DF of BA is -0.5"),
        ({"fem": FEMS[:3]}, "fem has 3 numbers, but there are 4 ends"),
        ({"fem": [*FEMS, None, 1]}, "fem has 5 numbers"),
        ({"fem": [0, "x", 0, 0]}, "fem: at BA, 'x' is not a number"),
        ({"df": [0, 0.5, 0.5, "-"]}, "CB has none. Type 0 if that end is fixed, or 1"),
        ({"df": [0, 0.5, None, 1]}, "add up to 0.5"),
        ({"ends": ENDS[:3], "df": FACTORS[:3], "fem": FEMS[:3]}, "'BC' has no far end"),
        ({"ends": ["AB", "BA", "BC", "CD"], "modified": True}, "'BC' has no far end"),
        ({"cycles": 0}, "from 1 to 1,000"),
        ({"cycles": 10**9}, "from 1 to 1,000"),
    ],
)
def test_slips_are_refused_with_their_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        HARDY_CROSS(**{"ends": ENDS, "df": FACTORS, "fem": FEMS} | change)


@pytest.mark.parametrize("function", [MOMENT_DIST, SLOPE_DEFLECTION])
def test_final_figures_from_a_model(function):
    rows = function(*TWO_SPAN_BEAM, modified=True, final_only=True)
    assert [row[0] for row in rows[:4]] == [f"M {end}" for end in ENDS]
    assert [row[1] for row in rows[:4]] == approx(EXACT, abs=1e-4)


def test_a_model_stopped_early_matches_the_typed_table():
    rows = MOMENT_DIST(*TWO_SPAN_BEAM, cycles=3, final_only=True)
    assert [row[1] for row in rows[:4]] == approx(final(ENDS, FACTORS, FEMS, 3))
