"""Envelopes over combinations and patterns, against solving every one."""

import random
from itertools import product

import numpy as np
import pytest
from pytest import approx

import structxl
from structxl import InputError, continuous_beam, envelope
from structxl_udfs import ENVELOPE, PATTERN_ENVELOPE
from structxl_udfs.examples import SIMPLE_BEAM

LOADS = [["type", "on", "value", "case"], ["udl", "AB", 10, "dead"], ["udl", "AB", -12, "wind"]]
COMBINATIONS = [["combination", "dead", "wind"], ["gravity", 1.4, 0], ["uplift", 0.9, 1]]


def test_the_governing_combination_is_named():
    model = *SIMPLE_BEAM[:2], LOADS
    assert ENVELOPE(*model, "shear", None, COMBINATIONS, None, "AB", [0, 3, 6])[1:] == [
        approx([0, 42, -9, "gravity", "uplift"]),
        [3, 0, 0, "gravity", "gravity"],
        approx([6, 9, -42, "uplift", "gravity"]),
    ]
    assert ENVELOPE(*model, "reaction", None, COMBINATIONS)[1] == approx(
        ["Ry at A", 42, -9, "gravity", "uplift"]
    )
    assert ENVELOPE(*model, "moment")[1] == approx(["AB", 45, -54, "dead", "wind"])


def test_three_equal_spans_give_the_tabulated_coefficients():
    assert PATTERN_ENVELOPE([1, 1, 1], "moment", None, None, 1)[1:3] == [
        approx(["1", 0.10125, -7 / 60, "live on A-B, C-D", "live on A-B, B-C"]),
        approx(["2", 0.075, -7 / 60, "live on B-C", "live on A-B, B-C"]),
    ]
    reactions = PATTERN_ENVELOPE([1, 1, 1], "reaction", [0, 1], 1, 1)[1:]
    assert [row[1:3] for row in reactions] == [approx([0.85, 0.35]), approx([2.3, 1.0])]
    assert PATTERN_ENVELOPE([1, 1, 1], "shear", 1, 0, 1)[1][1:3] == approx([35 / 60, -37 / 60])


@pytest.mark.parametrize("seed", range(6))
def test_a_few_patterns_give_the_envelope_of_them_all(seed):
    rng = random.Random(seed)
    count = rng.randint(3, 5)
    spans, EI = ([rng.uniform(3, 9) for _ in range(count)] for _ in range(2))
    supports = [
        rng.choice(["free", "pin", "fixed"]),
        *["roller"] * (count - 1),
        rng.choice(["free", "fixed"]),
    ]
    dead = [{"type": "udl", "on": k + 1, "value": rng.uniform(0, 9), "case": "G"} for k in range(count)]
    live = [
        {
            "type": rng.choice(["udl", "point", "moment"]),
            "on": k % count + 1,
            "value": rng.uniform(5, 40),
            "a": 2,
        }
        for k in range(count + 2)
    ]
    patterned = continuous_beam(
        spans,
        dead + [load | {"case": "Q"} for load in live],
        supports,
        EI,
        [["combination", "G", "Q"], ["ULS", 1.35, 1.5], ["light", 1, 1.5]],
    )
    every = [
        {"combination": f"{G} {on}", "G": G, **{f"Q{k + 1}": 1.5 * each for k, each in enumerate(on)}}
        for G in (1.35, 1)
        for on in product((0, 1), repeat=count)
    ]
    split = dead + [load | {"case": f"Q{load['on']}"} for load in live]
    found, expected = (
        envelope(patterned, pattern="Q"),
        envelope(continuous_beam(spans, split, supports, EI, every)),
    )
    for (span, L), effect in product(enumerate(spans, 1), ("moment", "shear", "deflection")):
        ours, theirs = (
            np.array(
                [b[::2] for b in (each.over(span, effect), *each.along(span, effect, np.linspace(0, L, 31)))]
            )
            for each in (found, expected)
        )
        assert ours == approx(theirs, abs=1e-8)
    for node, row in expected.to_dict()["reactions"].items():
        assert found.to_dict()["reactions"][node]["Ry"][::2] == approx(row["Ry"][::2])


def test_patterns_grow_with_the_spans_and_not_as_their_power():
    loads = [{"type": "udl", "on": k + 1, "value": 1, "case": "live"} for k in range(20)]
    found = envelope(continuous_beam([1] * 20, loads), pattern="live")
    assert len(found.results) < 10 * 20
    # Alternate spans of an endless beam give wL²/12.
    assert found.over("10", "moment").maximum == approx(1 / 12, rel=1e-4)


def test_bad_input_gives_its_cause():
    with pytest.raises(InputError, match="needs load cases"):
        envelope(structxl.model_from_tables(*SIMPLE_BEAM))
    model = structxl.model_from_tables(*SIMPLE_BEAM[:2], LOADS, COMBINATIONS)
    with pytest.raises(InputError, match="is a combination"):
        envelope(model, pattern="uplift")
    with pytest.raises(InputError, match="no load case or combination 'snow'"):
        envelope(model, ["snow"])
