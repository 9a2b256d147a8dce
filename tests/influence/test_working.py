"""The influence-line method: its own arithmetic, and its formulas in LibreOffice."""

import random
from dataclasses import replace
from functools import partial
from operator import mul

import pytest
from pytest import approx

import structxl
from structxl import Influence, InputError, NotApplicable, Train, continuous_beam
from structxl.methods.conclusion import AGREEMENT
from structxl.methods.influence_line import influence_line
from structxl.model.model import Units
from structxl.report.options import choices_for
from structxl.working.content import Chart
from structxl.working.draft import NOT_COMPARED, REGENERATE
from structxl.working.expressions import Address
from support import cases, structures
from support.live_sheets import recalculate, scrambled
from support.sweeps import random_beam, random_subject, random_train

PAIR = {"axles": [8, 5], "spacings": [3]}
TRUCK = {"axles": [35, 145, 145], "spacings": [4.3, 4.3]}


def checked(model, **options):
    working = influence_line(model, **options)
    assert AGREEMENT in working.checks and all(working.checks.values()), working.checks
    return working


def test_the_hand_table_shows_the_peak_between_trials():
    working = checked(continuous_beam([15]), section=5, distributed=[5, 0, 3], travel="left to right", **PAIR)
    assert working.results["maximum"] == approx(79.7111, abs=5e-5)
    assert working.results["maximum.position"] == approx(107 / 15)
    totals = [row[8] for row in working.to_rows() if row[0] == "Total"]
    assert approx(77.8333, abs=5e-5) in totals


@pytest.mark.parametrize(
    ("span", "axles", "spacings", "expected"),
    [(9, [8, 6, 4], [3, 1.5], (26, 5)), (10, [100, 100], [7], (250, 5)), (6, [1] * 9, [2] * 8, (2.5, 3))],
)
def test_the_centre_line_rule(span, axles, spacings, expected):
    working = checked(continuous_beam([span]), axles=axles, spacings=spacings)
    assert "The trials confirm the centre-line rule" in working.checks
    assert (working.results["maximum"], working.results["section"]) == approx(expected)


def test_the_envelope_passes_through_the_worst_section():
    working = checked(continuous_beam([12, 15]), lane=9.3, **TRUCK)
    (row,) = (row for row in working.to_rows() if row[0] == "worst")
    assert row[1:3] == approx([working.results["section"], working.results["maximum"]])


def test_a_hinged_span_is_not_taken_for_a_simple_one():
    working = checked(continuous_beam([4, 6], supports=["fixed", "hinge", "roller"]), axles=[10])
    assert (working.results["maximum"], working.results["envelope.moment.minimum"]) == approx((15, -40))


@pytest.mark.parametrize(("effect", "section"), [("deflection", 0), ("moment", 3.5), ("moment", 10)])
def test_a_line_that_is_all_zero_passes_its_checks(effect, section):
    model = continuous_beam([3.5, 6.5], supports=["fixed", "hinge", "roller"], EI=[2.4e5, 3.7e5])
    results = checked(model, effect=effect, section=section, lane=3, **PAIR).results
    assert [results["maximum"], results["minimum"]] == approx([0, 0])


def test_newtons_and_millimetres():
    model = replace(continuous_beam([30e3, 40e3, 30e3], EI=2e16), units=Units("N", "mm", stated=True))
    in_metres = checked(continuous_beam([30, 40, 30]), section=50, vehicle="LM1").results
    assert checked(model, section=50e3, vehicle="LM1").results["maximum"] == approx(
        1e6 * in_metres["maximum"]
    )


def test_a_sloping_roller():
    tables = {
        "nodes": [["node", "x", "support", "angle"], ["A", 0, "fixed", None], ["B", 8, "roller", 30]],
        "members": [{"start": "A", "end": "B"}],
        "loads": [],
    }
    assert checked(structxl.read_model(tables), effect="reaction", joint="B").results[
        "areas.positive"
    ] == approx(3)
    tables["members"][0] |= {"E": 2e8, "I": 1e-4, "A": 1e-3}
    with pytest.raises(NotApplicable, match="sloping roller"):
        influence_line(structxl.read_model(tables))
    truss = structures.truss(1, redundants=1)
    truss["nodes"][1] |= {"support": "roller", "angle": 20}
    truss["nodes"][-1] |= {"kx": 1e4, "ky": 2e4}
    for options in ({"joint": "L1"}, {"joint": truss["nodes"][-1]["node"]}, {}):
        checked(structxl.read_model(truss), **options)


def test_a_section_on_a_support_is_worked_on_both_sides():
    results = checked(
        continuous_beam([10, 10]), effect="shear", section=10, axles=[100], dead=0, live=8
    ).results
    assert [results[name] for name in ("left.minimum", "right.maximum", "minimum")] == approx(
        [-100, 100, -100]
    )
    assert results["pattern.maximum"] == approx(5 * 8 * 10 / 8)


@pytest.mark.parametrize("seed", range(40))
def test_random_beams_agree_with_the_stiffness_method(seed):
    tables, train = random_beam(seed), random_train(seed, lane=seed % 2, varies=seed % 7 == 6)
    effect, at = random_subject(seed, tables)
    model = structxl.read_model(tables)
    results = checked(model, effect=effect, section=at, vehicle=train, dead=3, live=7).results
    expected = [peak.value for peak in Influence(model).extremes(train, effect, at)]
    assert [results["maximum"], results["minimum"]] == approx(expected, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_random_beams_at_their_worst_section(seed):
    model, train = structxl.read_model(random_beam(seed)), random_train(seed, lane=seed % 2)
    effect = "shear" if seed % 3 == 2 else "moment"
    results = checked(model, effect=effect, vehicle=train).results
    most, least = Influence(model).absolute(train, effect)
    assert results["maximum"] == approx(most.value) or results["minimum"] == approx(least.value)


@pytest.mark.parametrize("seed", range(4))
def test_random_trusses_agree_with_the_stiffness_method(seed):
    model = structxl.read_model(structures.truss(seed, redundants=seed % 2 * 2))
    chord = ["lower", "upper"][seed // 2 % 2]
    for bar in model.members.name:
        checked(model, member=bar, chord=chord)
    checked(model, joint="L0", chord=chord, vehicle=random_train(seed))
    checked(model, joint="U1", chord=chord, vehicle=random_train(seed, lane=True))
    checked(model, effect="deflection", section=1.1, chord=chord)


def test_a_section_takes_the_place_of_a_joint_meant_for_another_method_and_says_so():
    working = checked(continuous_beam([10]), section=4, joint="A")
    assert working.results["areas.positive"] == approx(12)
    assert "not at joint A" in working.warnings[0]


def test_a_determinate_truss_is_worked_by_one_section():
    text = checked(structxl.read_model(structures.truss(0)), member="L1L2").to_text()
    assert "Take clockwise moments about U" in " ".join(text.split())


def test_with_no_options_every_example_picks_a_line_that_is_not_zero():
    for path in sorted(cases.FOLDER.glob("*.json")):
        model = structxl.read_model(path)
        if model.is_beam or model.is_truss:
            working = checked(model)
            assert any(working.results.values()), path
            assert any(isinstance(item, Chart) for step in working.steps for item in step.items)
        else:
            with pytest.raises(NotApplicable, match="force-method"):
                influence_line(model)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"section": 16}, "off the beam"),
        ({"axles": [8, 5]}, "spacings: there are 0"),
        ({"vehicle": "LM1", **PAIR}, "its own axles"),
        ({"effect": "torque"}, "effect: 'torque'"),
        ({"effect": "axial"}, "truss bar"),
        ({"chord": ["upper"]}, "Leave the chord out"),
    ],
)
def test_bad_options_give_their_cause(options, cause):
    with pytest.raises(InputError, match=cause):
        influence_line(continuous_beam([15]), **options)


def edited(model, working, seed):
    rng = random.Random(seed)
    options = sorted(address for address in working.links.followed if address.table == "options")
    return scrambled(model, working, seed) | {each: partial(mul, rng.uniform(1.05, 1.15)) for each in options}


def is_followed(sheet):
    """False if the sheet asks to be regenerated. Otherwise it must show what regenerating it gives."""
    if REGENERATE in sheet.verdicts.values():
        return False
    sheet.assert_sound()
    fresh = checked(sheet.model, **choices_for(sheet.model, {}).taken_by("influence-line")).results
    for name, value in sheet.results.items():
        if name.startswith("envelope"):
            assert not value, "a stored figure still shows after an edit"
        elif name.endswith(("maximum", "minimum", "positive", "negative")):
            assert value == approx(fresh[name], rel=1e-7, abs=1e-9), name
    return True


def test_libreoffice_follows_edits_or_asks_for_the_sheet_to_be_regenerated(tmp_path):
    simple, three = continuous_beam([15]), continuous_beam([30, 40, 30], EI=[2e6, 3e6, 2e6])
    gerber = continuous_beam([2, 8, 3, 6], supports=["free", "pin", "roller", "hinge", "roller"])
    followed = [
        (simple, {"section": 5, "distributed": [5, 0, 3], **PAIR}),
        (simple, {"impact": 0.3, **TRUCK}),
        (three, {"section": 50, "lane": 9.3, "dead": 20, "live": 10, **TRUCK}),
        (three, {"effect": "shear", "joint": "B", "vehicle": "LM1"}),
        (continuous_beam([10, 10]), {"section": 8.5, "lane": 5}),
        (gerber, {"effect": "shear", "section": 7, "distributed": [4, 5], **PAIR}),
        (structxl.read_model(structures.truss(1, redundants=2)), {"lane": 3, **PAIR}),
        (structxl.read_model(structures.truss(2)), {"lane": 3, **PAIR}),
    ]
    searched = [(three, TRUCK), (three, {"section": 50, "vehicle": "HL-93 truck"})]
    workings = [(model, checked(model, **options)) for model, options in followed + searched]
    jobs = [(model, working, edited(model, working, 3)) for model, working in workings]
    jobs[8:] = [(*each, {Address("nodes", 3, "x"): 110}) for each in workings[8:]]
    jobs[4] = (*workings[4], {Address("options", "section", 0): 9.0})
    jobs.append((*workings[2], {Address("options", "section", 0): 10}))
    jobs.append((*workings[0], {Address("options", "axles", 1): 80, Address("options", "spacings", 0): 20}))
    sheets = recalculate(jobs, tmp_path)
    at_worst = sheets.pop(len(followed))
    assert list(map(is_followed, sheets)) == [True] * len(followed) + [False, False, True]
    # The worst section is in doubt after an edit, but the figures for that section still follow it.
    assert at_worst.verdicts["The section has the absolute maximum moment"] == NOT_COMPARED
    held = Influence(at_worst.model).extremes(Train(**TRUCK), "moment", at_worst.results["section"])
    assert at_worst.results["maximum"] == approx(held.maximum.value)
    assert not at_worst.results["envelope.moment.maximum"]
    heavy = Influence(simple).extremes(Train([8, 80], [20], distributed=[(5, 0, 3)]), "moment", 5)
    assert sheets[-1].results["maximum"] == approx(heavy.maximum.value)
