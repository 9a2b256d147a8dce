"""Double integration, moment-area and the conjugate beam, which must all find the same curve."""

import math

import numpy as np
import pytest

import structxl
from structxl.errors import InputError, NotApplicable
from structxl.methods.conjugate_beam import conjugate_beam
from structxl.methods.deflection_limit import deflection_limit
from structxl.methods.double_integration import double_integration
from structxl.methods.elastic.zeros import zeros_of
from structxl.methods.moment_area import moment_area
from structxl.methods.polynomial import Polynomial
from structxl.methods.registry import method_named
from structxl.working.content import Chart
from structxl.working.draft import REGENERATE
from structxl.working.expressions import Address, value_of
from support import cases, structures
from support.live_sheets import recalculate, scrambled
from support.models import build, chain

METHODS = [double_integration, moment_area, conjugate_beam]
every_method = pytest.mark.parametrize("method", METHODS)
STEEL = {"E": 200e6, "I": 1e-4}
EI = 2e4


def one_span(left, right, loads, name="AB", **section):
    return build({"A": (0, 0, left), "B": (6, 0, right)}, {name: STEEL | section}, loads)


def rows_of(working, title):
    return next(frame for name, frame in working.to_frames().items() if title in name).values.tolist()


def assert_matches_solver(results, model, case=None):
    exact = structxl.solve(model, case).to_dict()
    largest = max(
        abs(each[f"deflection_{end}"]) for each in exact["members"].values() for end in ("max", "min")
    )
    assert abs(results["greatest.deflection"]) == pytest.approx(largest, rel=1e-7, abs=1e-13)
    paths = [name.split(".") for name in results if name.startswith(("displacements.", "reactions."))]
    assert len(paths) > len(model.nodes)
    for table, node, key in paths:
        noise = 1e-6 if table == "reactions" else 1e-7 * largest + 1e-13
        assert results[f"{table}.{node}.{key}"] == pytest.approx(exact[table][node][key], rel=1e-7, abs=noise)


def assert_sound(working, model, case=None):
    assert all(working.checks.values()), working.checks
    assert_matches_solver(working.results, model, case)


@pytest.mark.parametrize(
    ("method", "name"),
    [(m, name) for m in ("double-integration", "moment-area", "conjugate-beam") for name in cases.listing(m)],
)
def test_worked_examples(method, name):
    answer = cases.answer_of(name)
    working = method_named(method)(structxl.read_model(cases.path_of(name)), answer.get("case"))
    assert all(working.checks.values())
    scale = max(abs(figure or 0) for node in answer["displacements"].values() for figure in node.values())
    for node, movements in answer["displacements"].items():
        for key, expected in movements.items():
            found = working.results.get(f"displacements.{node}.{key}", 0.0)
            assert found == pytest.approx(expected, rel=2e-5, abs=1e-6 * scale)


def test_the_stepped_beam_by_parts():
    working = moment_area(structxl.read_model(cases.path_of("simple-beam-stepped")))
    assert working.results["displacements.B.dy"] == pytest.approx(-0.00475)
    # M is 100 at B and 140 at C; EI is 80,000 in the end members and 160,000 between.
    parts = rows_of(working, "by parts (2)")
    assert [part[3] for part in parts] == pytest.approx([0.00125, 0.00125, 0.00175, 0.00175])
    assert [part[4] for part in parts] == pytest.approx([4 / 3, 10 / 3, 14 / 3, 20 / 3])
    assert rows_of(working, "tangential")[-1][::5] == ["D from A", pytest.approx(0.067 / 3)]


def test_the_equations_of_a_simple_span():
    text = double_integration(one_span("pin", "roller", [("udl", "AB", 10)])).to_text()
    assert "M = 30.00x − 5.000x²" in text
    assert "EIθ = 90.00 − 15.00x² + 1.667x³" in text
    assert "EIv = 90.00x − 5.000x³ + 0.4167x⁴" in text


def test_the_conjugate_of_a_compound_beam():
    working = conjugate_beam(structxl.read_model(cases.path_of("compound-beam-hinge")))
    changed = [row[2] for row in rows_of(working, "supports")]
    assert changed == ["simple support", "simple support", "hinge", "hinge", "fixed end"]
    forces = {row[0]: row[1] for row in rows_of(working, "Conjugate reactions")}
    assert forces == pytest.approx({"A": 0.041 / 7, "B": -0.081 / 7, "E": -0.004})


@every_method
@pytest.mark.parametrize(
    ("supports", "load", "deflection", "place"),
    [
        (("pin", "roller"), ("point", "AB", 30, {"a": 4}), 60 * 32**1.5 / (54 * 3**0.5), math.sqrt(32 / 3)),
        (("pin", "roller"), ("moment", "B", -20), 20 * 36 / (9 * 3**0.5), 6 / 3**0.5),
        (("pin", "roller"), ("linear", "AB", 0, {"value2": 10}), 0.00652218 * 12960, 6 * 0.5193296),
        (
            ("fixed", "roller"),
            ("udl", "AB", 10),
            12960 * (39 + 55 * 33**0.5) / 65536,
            6 * (15 - 33**0.5) / 16,
        ),
        (("fixed", "fixed"), ("udl", "AB", 10), 12960 / 384, 3),
        (("fixed", None), ("udl", "AB", 10), 12960 / 8, 6),
        (("pin", "guide"), ("udl", "AB", 10), 5 * 10 * 12**4 / 384, 6),
    ],
)
def test_greatest_deflections_in_closed_form(method, supports, load, deflection, place):
    results = method(one_span(*supports, [load])).results
    assert results["greatest.deflection"] == pytest.approx(deflection / EI, rel=1e-6)
    assert results["greatest.x"] == pytest.approx(place, rel=1e-6)


@every_method
def test_each_side_of_a_hinge_has_its_own_slope(method):
    nodes = {"A": (0, 0, "fixed"), "B": (5, 0), "C": (10, 0, "fixed")}
    members = {"BA": {"E": 8000, "I": 1, "hinge": "start"}, "BC": {"E": 8000, "I": 1}}
    results = method(build(nodes, members, [("udl", "BA", 9), ("udl", "BC", 9)])).results
    assert results["displacements.B.dy"] == pytest.approx(-9 * 625 / 64000)
    assert results["members.BA.slope_start"] == pytest.approx(9 * 125 / 48000)
    assert results["displacements.B.rotation"] == pytest.approx(-9 * 125 / 48000)
    assert results["reactions.A.M"] == pytest.approx(-112.5)


@every_method
def test_a_root_between_two_cantilevers(method):
    nodes = {"A": (0, 0), "B": (2, 0, "fixed"), "C": (5, 0)}
    results = method(build(nodes, {"AB": {}, "BC": {}}, [("point", "A", 3), ("point", "C", 3)])).results
    assert [results[f"displacements.{tip}.dy"] for tip in "AC"] == pytest.approx([-8, -27])


@every_method
def test_points_on_a_member_drawn_right_to_left(method):
    model = one_span("fixed", None, [("point", "B", 30)], name="BA")
    results = method(model, at=[0, 2]).results
    assert results["points.1.deflection"] == pytest.approx(30 * 216 / (3 * EI))
    assert results["points.2.deflection"] == pytest.approx(30 * 16 * (18 - 4) / (6 * EI))
    assert results["points.2.slope"] == pytest.approx(30 * 4 * (12 - 4) / (2 * EI))


@every_method
def test_options_narrow_the_answers(method):
    model = structxl.read_model(cases.path_of("simple-beam-overhang"))
    at_joint = method(model, joint="B").results
    assert {name.split(".")[1] for name in at_joint if name.startswith(("disp", "greatest"))} == {"B"}
    on_overhang = method(model, member="CD").results
    assert (on_overhang["greatest.x"], on_overhang["greatest.deflection"]) == pytest.approx(
        (14, -0.01477), 1e-3
    )


@every_method
@pytest.mark.parametrize("loads", [[], [("point", "AB", 10, {"a": 6})], [("gradient", "AB", 20)]])
def test_a_beam_that_does_not_move(method, loads):
    working = method(one_span("fixed", "fixed", loads, alpha=1e-5, depth=0.4))
    assert all(working.checks.values())
    assert working.results["greatest.deflection"] == pytest.approx(0, abs=1e-15)


@every_method
def test_a_beam_that_lengthens_climbs_a_skew_roller(method):
    nodes = {"A": (0, 0, "pin"), "B": (6, 0, "roller", {"angle": 45})}
    model = build(nodes, {"AB": STEEL | {"alpha": 1e-5}}, [("temperature", "AB", 50)])
    assert method(model).results["displacements.B.dy"] == pytest.approx(0.003)


@every_method
def test_a_combination_in_newtons_and_millimetres(method):
    loads = [("udl", "AB", 10, {"case": "dead"}), ("linear", "BC", 5, {"value2": 0, "case": "live"})]
    nodes = {"A": (0, 0, "fixed"), "B": (6000, 0, "roller"), "C": (11000, 0, "pin")}
    section = {"E": 2e5, "I": 1e8}
    model = build(
        nodes, {"AB": section, "BC": section}, loads, [{"combination": "S", "dead": 1, "live": 0.7}]
    )
    assert_sound(method(model, "S"), model, "S")


@pytest.mark.parametrize("seed", range(12))
def test_random_beams(seed):
    tables = structures.beam(seed, determinate=seed % 3 == 0, imposed=seed % 2, springs=seed % 4 < 2)
    model = structxl.read_model(tables)
    for method in METHODS:
        assert_sound(method(model), model)


@pytest.mark.parametrize("seed", range(6))
def test_random_frames(seed):
    options = {"area": seed % 3 == 0, "imposed": seed % 2}
    for tables in (structures.determinate_frame(seed, **options), structures.frame(seed, bays=1, **options)):
        model = structxl.read_model(tables)
        assert_sound(double_integration(model), model)


def test_a_tied_frame_and_a_rafter_between_pins():
    nodes = {"A": (0, 0, "pin"), "B": (4, 3), "C": (8, 0, "roller")}
    members = {"AB": STEEL | {"hinge": "end"}, "BC": STEEL, "AC": {"type": "truss", "E": 200e6, "A": 1e-4}}
    tied = build(nodes, members, [("udl", "AB", 10)])
    rafter = build({"A": (0, 0, "pin"), "B": (4, 3, "pin")}, {"AB": STEEL}, [("udl", "AB", 10)])
    assert_sound(double_integration(tied), tied)
    results = double_integration(rafter).results
    assert results["greatest.deflection"] == pytest.approx(5 * 8 * 625 / (384 * EI))
    assert not any(name.startswith("reactions") for name in results)


@pytest.mark.parametrize("degree", [1, 2, 3, 4])
def test_no_zero_is_missed(degree):
    rng = np.random.default_rng(degree)
    for _ in range(100):
        roots = rng.uniform(-1, 7, degree)
        polynomial = Polynomial(tuple(np.poly(roots)[::-1].tolist()))
        found = np.array(zeros_of(polynomial, 0.0, 6.0, []))
        for root in roots[(roots > 0) & (roots < 6)]:
            is_alone = (abs(roots - root) < 0.2).sum() == 1
            assert abs(found - root).min() < (1e-6 if is_alone else 0.02)


@every_method
def test_charts_trace_the_curvature_and_the_shape(method):
    working = method(one_span("pin", "roller", [("udl", "AB", 10)]))
    charts = [item for step in working.steps for item in step.items if isinstance(item, Chart)]
    peaks = [max(map(value_of, chart.series[0].y)) for chart in charts]
    assert peaks == pytest.approx([45 / EI, 5 * 12960 / (384 * EI)])


def test_the_deflected_shape_passes_through_its_peak():
    working = double_integration(one_span("fixed", "roller", [("udl", "AB", 10)]))
    *_, chart = (item for step in working.steps for item in step.items if isinstance(item, Chart))
    assert max(map(value_of, chart.series[0].y)) == pytest.approx(12960 * (39 + 55 * 33**0.5) / 65536 / EI)


@pytest.mark.parametrize(
    ("method", "name", "options", "error", "words"),
    [
        (moment_area, "cantilever-frame", {}, NotApplicable, "double-integration"),
        (conjugate_beam, "cantilever-frame", {}, NotApplicable, "double-integration"),
        (double_integration, "truss-joints", {}, NotApplicable, "virtual-work"),
        (moment_area, "cantilever-stepped", {"at": 1}, InputError, "name the member"),
        (moment_area, "cantilever-stepped", {"member": "AB", "at": 3.5}, InputError, "off member AB"),
        (moment_area, "cantilever-couple", {"at": math.nan}, InputError, "at: "),
        (conjugate_beam, "cantilever-stepped", {"joint": "Z"}, InputError, "no node 'Z'"),
    ],
)
def test_refusals(method, name, options, error, words):
    with pytest.raises(error, match=words):
        method(structxl.read_model(cases.path_of(name)), **options)


def test_a_structure_too_large_to_read_is_refused():
    with pytest.raises(NotApplicable, match="limited to 60"):
        double_integration(chain([(x, 0) for x in range(70)], {0: "fixed"}, []))


def test_sheets_follow_their_inputs(tmp_path):
    beams = [
        structxl.read_model(structures.beam(seed, determinate=seed == 3, imposed=True, springs=seed != 2))
        for seed in (1, 2, 3)
    ]
    frame = structxl.read_model(structures.determinate_frame(1, area=True, imposed=True))
    pairs = [*zip(beams, METHODS, strict=True), (frame, double_integration)]
    workings = [(model, method(model)) for model, method in pairs]
    jobs = [(model, working, scrambled(model, working, 7)) for model, working in workings]

    # The peak leaves the tip of the overhang for the inside of the span.
    nodes = {"A": (0, 0, "pin"), "B": (6, 0, "roller"), "C": (8, 0)}
    overhang = build(nodes, {"AB": STEEL, "BC": STEEL}, [("udl", "AB", 0), ("point", "C", 40)])
    swapped = {Address("loads", 0, "value"): 10, Address("loads", 1, "value"): 0}
    jobs.append((overhang, double_integration(overhang, member="AB"), swapped))
    jobs.append((overhang, moment_area(overhang), {Address("loads", 0, "value"): 25}))
    crowded = one_span("pin", "roller", [("point", "AB", 10, {"a": k / 2}) for k in range(1, 12)])
    jobs.append((crowded, conjugate_beam(crowded), {Address("loads", 0, "a"): 5.2}))

    *followed, one_member, moved, reordered = recalculate(jobs, tmp_path)
    for sheet in (*followed, moved):
        sheet.assert_sound()
        assert_matches_solver(sheet.results, sheet.model)
    assert 0 < moved.results["greatest.x"] < 6
    assert one_member.results["greatest.deflection"] == pytest.approx(5 * 12960 / (384 * EI))
    assert one_member.results["greatest.x"] == pytest.approx(3)
    assert set(reordered.verdicts.values()) == {REGENERATE}


def test_sheets_follow_edits_that_change_the_order_of_the_segments(tmp_path):
    def beam(name):
        loads = [
            ("udl", name, 4, {"a": 0, "b": 3}),
            ("point", name, 10, {"a": 3}),
            ("linear", name, 2, {"value2": 5, "a": 4, "b": 6}),
            ("moment", name, 7, {"a": 6}),
        ]
        return one_span("pin", "fixed", loads, name)

    longer = {Address("nodes", 1, "x"): 9}
    shuffled = {Address("loads", 0, "a"): 1, Address("loads", 1, "a"): 5, Address("loads", 3, "a"): 2}
    moved = shuffled | {Address("options", "at", 0): 5.5, Address("options", "at", 1): 0.5}
    jobs = [(beam("AB"), deflection_limit(beam("AB"), limit=100), longer | shuffled)]
    for method, name in zip(METHODS, ("AB", "BA", "AB"), strict=True):
        model = beam(name)
        jobs += [(model, method(model), longer), (model, method(model), shuffled)]
        jobs.append((model, method(model, at=[2, 3]), moved))

    limit, *sheets = recalculate(jobs, tmp_path)
    for sheet in (limit, *sheets):
        sheet.assert_sound()
        texts = (str(cell) for page in sheet.workbook for row in page.values for cell in row)
        assert any("unhide the grouped rows" in text for text in texts)
    largest = structxl.solve(limit.model).member("AB").deflection.largest().value
    assert limit.results["spans.A-B.deflection"] == pytest.approx(abs(largest))
    for sheet in sheets:
        if "greatest.x" in sheet.results:
            assert_matches_solver(sheet.results, sheet.model)
            continue
        (name,) = sheet.model.members.name
        exact, sign = structxl.solve(sheet.model).member(name), 1 if name == "AB" else -1
        for number, at in enumerate((5.5, 0.5), 1):
            assert sheet.results[f"points.{number}.deflection"] == pytest.approx(sign * exact.deflection(at))
            assert sheet.results[f"points.{number}.slope"] == pytest.approx(exact.slope(at))


@every_method
def test_spare_segments_and_empty_parts_stay_off_the_page(method):
    text = method(one_span("pin", "roller", [("udl", "AB", 10, {"a": 0, "b": 6})])).to_text()
    assert "AB (2)" not in text
    assert "triangle  " not in text
    assert "unhide" not in text
