"""A train's extremes: worked examples, and sweeps that must never beat them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import structxl
from structxl import Influence, InputError, Train, continuous_beam
from structxl_udfs import ABS_MAX_MOMENT, ABS_MAX_SHEAR, MOVING_ENVELOPE, MOVING_MAX
from support.sweeps import SolvedBeam, placed, random_beam, random_subject, random_train

pytestmark = pytest.mark.filterwarnings("ignore::structxl.ModelWarning")

WAYS = {1: "left to right", -1: "right to left"}
ONE_WAY = {"travel": "left to right"}
WITH_UDL = {"distributed": [5, 0, 3], **ONE_WAY}


@pytest.mark.parametrize(
    ("effect", "section", "options", "expected"),
    [
        ("reaction", 15, ONE_WAY, 12),
        ("shear", 5, ONE_WAY, 7.0667),
        ("moment", 5, ONE_WAY, 35.3333),
        ("shear", 5, WITH_UDL, 15.5667),
        ("moment", 5, WITH_UDL, 79.7111),
        ("shear", 5, {}, 7.6667),
        ("moment", 5, {}, 38.3333),
    ],
)
def test_worked_examples(effect, section, options, expected):
    assert MOVING_MAX(15, effect, section, [8, 5], 3, **options)[0][0] == approx(expected, abs=5e-5)


def test_absolute_maximum_on_a_simple_span():
    assert ABS_MAX_MOMENT(9, [8, 6, 4], [3, 1.5], **ONE_WAY) == [approx([26, 4, 7, "left to right"])]
    # Two equal axles more than 0.586 L apart do worst with one off the span.
    assert ABS_MAX_MOMENT(10, [100, 100], 5.8)[0][0] == approx(200 / 10 * (5 - 5.8 / 4) ** 2)
    assert ABS_MAX_MOMENT(10, [100, 100], 5.9)[0][:2] == approx([250, 5])
    assert ABS_MAX_MOMENT(10, None, distributed=[12, 0, 4])[0][:2] == approx([48 * (10 / 4 - 4 / 8), 5])
    assert ABS_MAX_MOMENT(10, 100, lane=8)[0][:2] == approx([250 + 100, 5])
    assert ABS_MAX_SHEAR(15, [8, 5], 3, **ONE_WAY)[0][:2] == approx([-12, 15])


def test_absolute_maximum_on_two_spans():
    """Under one load M = PL(t - 1.25t² + 0.25t⁴), which peaks where t³ - 2.5t + 1 = 0."""
    (t,) = [root for root in np.roots([1, 0, -2.5, 1]) if 0 < root < 1]
    expected = [1000 * (t - 1.25 * t**2 + 0.25 * t**4), 20 - 10 * t]
    assert ABS_MAX_MOMENT([10, 10], 100)[0][:2] == approx(expected, rel=1e-10)


def test_axles_on_both_tips_at_once_count_together():
    row = MOVING_MAX([2, 6, 2], "moment", 5, [10, 10], 10, "free, pin, roller, free")[0]
    assert row[:2] == approx([15, -20])


def test_a_lane_load_stands_on_the_adverse_lengths_and_takes_no_allowance():
    assert MOVING_MAX(15, "shear", 5, 30, lane=6, impact=0.5)[0][:2] == approx([45 * 2 / 3 + 20, -15 - 5])


def test_a_variable_spacing_opens_to_put_an_axle_at_the_trough_of_each_span():
    trough = 10 / 3**0.5
    row = MOVING_MAX([10, 10], "moment", 10, [100, 100], 4, max_spacings=12)[0]
    assert [row[1], row[-1]] == approx([-200 * trough / 6, 2 * (10 - trough)])


def test_an_envelope_is_the_extremes_at_each_section():
    assert MOVING_ENVELOPE(10, "shear", [0, 4], 100)[1:] == [approx([0, 100, 0]), approx([4, 60, -40])]


def _sweep(train, length, count):
    spacings = [None]
    if train.variable is not None:
        spacings = np.linspace(train.spacings[train.variable], train.max_spacings[train.variable], 3)
    positions = np.linspace(-20.0123, length + 20, count // len(spacings))
    return [
        placed(train, x, WAYS[way], gap) for way in train.directions for gap in spacings for x in positions
    ]


def _beside(train, peak):
    """At the peak and a hair to each side, with each half of the train moving alone too."""
    hair, way = 1e-7, 1 if peak.direction == WAYS[1] else -1
    return [
        placed(
            train, peak.position + front, peak.direction, peak.spacing and peak.spacing + way * (front - rear)
        )
        for front in (-hair, 0, hair)
        for rear in ((-hair, 0, hair) if peak.spacing else [0])
    ]


@pytest.mark.parametrize("seed", range(14))
def test_the_solver_reaches_each_extreme_and_a_sweep_never_beats_it(seed):
    tables, train = random_beam(seed), random_train(seed, varies=seed % 5 == 4)
    effect, at = random_subject(seed, tables)
    influence = Influence(structxl.read_model(tables))
    swept = SolvedBeam(tables, _sweep(train, tables["nodes"][-1]["x"], 60))
    questions = [(influence.extremes(train, effect, at), lambda solved: solved.at(effect, at))]
    questions += [
        (influence.absolute(train, each), lambda solved, each=each: solved.anywhere(each))
        for each in ("moment", "shear")
    ]
    for found, read in questions:
        scale, values = max(abs(found.largest.value), 1e-4), read(swept)
        for sense, peak in zip((1, -1), found, strict=True):
            assert (sense * values).max() <= sense * peak.value + 1e-9 * scale
            reached = (sense * read(SolvedBeam(tables, _beside(train, peak)))).max()
            assert reached == approx(sense * peak.value, abs=1e-5 * scale)


@pytest.mark.parametrize("seed", range(12))
def test_no_section_or_spacing_beats_the_absolute_maximum(seed):
    tables, train = random_beam(seed), random_train(seed, lane=seed % 3 > 0, varies=seed % 2)
    influence = Influence(structxl.read_model(tables))
    peak, length = influence.max_moment(train), tables["nodes"][-1]["x"]
    nearby = (peak.section + np.array([-1e-2, -1e-4, 1e-4, 1e-2])).clip(0, length)
    found = influence.envelope(train, "moment", [*np.linspace(0, length, 40), *nearby])
    assert max(each.maximum.value for each in found) <= peak.value + 1e-9 * max(peak.value, 1)
    if train.slack and not train.distributed:
        for share in np.linspace(0, 1, 5):
            gaps = np.add(train.spacings, share * np.subtract(train.max_spacings, train.spacings))
            fixed = replace(train, spacings=gaps, max_spacings=gaps)
            assert influence.max_moment(fixed).value <= peak.value + 1e-9 * max(peak.value, 1)


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((15, "moment", 16, [8, 5], 3), {}, "off the beam"),
        ((15, "moment", 5, [8, 5], [3, 3]), {}, "there are 2 for 2 axle"),
        ((15, "moment", 5, [8, 5]), {}, "there are 0 for 2 axle"),
        ((15, "moment", 5, [8, -5], 3), {}, "axles: -5 is negative"),
        ((15, "moment", 5, [8, None, 5], [3, 3]), {}, "cell 2 is blank"),
        ((15, "moment", 5, None), {}, "has no load"),
        ((15, "moment", 5, [1] * 1001, [1] * 1000), {}, "1,001 axles, over the limit"),
        (([5] * 100, "moment", 5, [1] * 1000, [1] * 999), {}, "where the limit is 172"),
        ((15, "moment", 5, [8, 50], 1e17), {}, "Check their units"),
        ((15000, "moment", 5000, "HL-93 truck"), {}, "a span is 15000 long"),
        ((15, "bending", 5, 8), {}, "effect: 'bending'"),
        ((15, "moment", 5, 8, None, "free, roller"), {}, "mechanism|unstable"),
        ((15, "moment", 5, 8), {"travel": "north"}, "travel: 'north'"),
        ((15, "moment", 5, 8), {"impact": 33}, "0.33 for 33%"),
        ((15, "moment", 5, 8), {"distributed": [5, 3, 1]}, "distributed: give"),
        ((15, "moment", 5, [8, 5, 5], [3, 3]), {"max_spacings": [4, 4]}, "one spacing may vary"),
    ],
)
def test_bad_input_gives_its_cause(arguments, options, cause):
    with pytest.raises(InputError, match=cause):
        MOVING_MAX(*arguments, **options)


def test_axles_in_a_dataframe_are_not_joined_by_its_headings():
    for axles in (pd.DataFrame([8, 5]), pd.DataFrame([[8, 5]]), pd.DataFrame({"P": [8, 5]})):
        assert MOVING_MAX(15, "moment", 5, axles, 3)[0][:3] == approx([115 / 3, 0, 5])


def test_hundreds_of_axles_act_as_a_uniform_load():
    assert ABS_MAX_MOMENT(100, [1] * 300, [0.5] * 299, **ONE_WAY)[0][0] == approx(2 * 100**2 / 8, rel=1e-4)


def test_a_stepped_spacing_is_found_among_more_arrangements_than_are_searched_at_once():
    gaps = [0.0] * 39
    train = Train([1] * 80, [*gaps, 1, *gaps], max_spacings=[*gaps, 20, *gaps], spacing_step=1)
    least = Influence(continuous_beam([15, 15])).extremes(train, "moment", 15).minimum
    x = 15 - 13 / 2  # Of whole spacings, 13 comes nearest to the troughs, which are 12.68 apart.
    assert (least.value, least.spacing) == approx((-80 * x * (15**2 - x**2) / (4 * 15**2), 13))


def test_positions_and_sections_are_limited():
    influence = Influence(continuous_beam([10]))
    with pytest.raises(InputError, match="positions, over the limit"):
        influence.line("moment", 5)(np.zeros(1_000_001))
    with pytest.raises(InputError, match="sections, over the limit"):
        influence.envelope(Train([1]), "moment", [0] * 10_001)
