import random

import pytest
from pytest import approx

import structxl
from structxl.errors import NotApplicable
from structxl.methods.virtual_work import virtual_work
from structxl.working.expressions import Address
from structxl_udfs import TRUSS_DISP, TRUSS_DISP_TABLE, VIRTUAL_WORK
from structxl_udfs.examples import SIMPLE_BEAM, TRIANGULAR_TRUSS
from support import cases, structures, textbook
from support.live_sheets import recalculate, scrambled
from support.models import build

STEEL = {"E": 200e6, "I": 1e-4, "alpha": 1e-5, "depth": 0.4}
EI = 2e4
SIMPLE = {"A": (0, 0, "pin"), "B": (6, 0, "roller")}
UDL = [("udl", "AB", 10)]
DIRECTIONS = {"dx": "right", "dy": "up", "rotation": "cw"}


def case(name):
    return structxl.read_model(cases.path_of(name))


def movement(model, case=None, **options):
    working = virtual_work(model, case, **options)
    assert all(working.checks.values()), working.checks
    return next(iter(working.results.values()))


def random_structure(seed):
    imposed, other = seed % 3 > 0, seed % 8 < 4
    tables = [
        structures.beam(seed, determinate=seed % 5 < 2, imposed=imposed, springs=other),
        structures.frame(seed, area=other, imposed=imposed, springs=seed % 5 < 2),
        structures.determinate_frame(seed, area=other, imposed=imposed),
        structures.truss(seed, redundants=seed % 5, imposed=imposed),
    ]
    return structxl.read_model(tables[seed % 4])


@pytest.mark.parametrize("name", cases.listing("virtual-work"))
def test_every_displacement_of_the_worked_examples(name):
    model, answer = case(name), cases.answer_of(name)
    largest = abs(movement(model, answer.get("case")))
    for joint, figures in answer["displacements"].items():
        for key, direction in DIRECTIONS.items():
            if figures.get(key) and (key != "rotation" or not model.is_truss):
                working = virtual_work(model, answer.get("case"), joint=joint, direction=direction)
                found = working.results[f"displacements.{joint}.{key}"]
                # The reference's rigid members stretch a little.
                assert found == approx(figures[key], abs=1e-5 * largest)


@pytest.mark.parametrize("seed", range(40))
def test_joints_and_places_agree_with_the_stiffness_solution(seed):
    model, rng = random_structure(seed), random.Random(seed)
    exact = structxl.solve(model)
    joint = rng.choice(model.nodes.name)
    dx = exact.to_dict()["displacements"][joint]["dx"]
    assert movement(model, joint=joint, direction="left") == approx(-dx, abs=1e-11)
    k = rng.randrange(len(model.members))
    member, x = (
        model.members.name[k],
        rng.choice([0, 1, rng.random(), rng.random()]) * model.members.length[k],
    )
    for direction, diagram in (("normal", "deflection"), ("cw", "slope"), ("axial", "axial_displacement")):
        expected = getattr(exact.member(member), diagram)(x)
        assert movement(model, member=member, at=x, direction=direction) == approx(expected, abs=1e-11)


@pytest.mark.parametrize(
    ("nodes", "loads", "sag"),
    [
        (SIMPLE, UDL, 5 * 10 * 6**4 / (384 * EI)),
        (SIMPLE, [("gradient", "AB", 20)], 1e-5 * 20 / 0.4 * 6**2 / 8),
        (SIMPLE, [("settlement", "B", 0.01)], 0.005),
        (SIMPLE, [], 0),
        (SIMPLE | {"B": (6, 0, None, {"ky": 500})}, [("point", "B", 10)], 0.01),
        ({"A": (0, 0, "fixed"), "B": (6, 0, "fixed")}, UDL, 10 * 6**4 / (384 * EI)),
        ({"A": (0, 0, "pin"), "B": (6, 0, "pin")}, [("point", "AB", 8, {"a": 3})], 8 * 6**3 / (48 * EI)),
    ],
)
@pytest.mark.parametrize("member", ["AB", "BA"])
def test_mid_span_closed_forms(nodes, loads, sag, member):
    def drawn(kind, on, value, *more):
        is_flipped = kind == "gradient" and member == "BA"
        return kind, member if on == "AB" else on, -value if is_flipped else value, *more

    model = build(nodes, {member: STEEL}, [drawn(*load) for load in loads])
    assert movement(model, at=3) == approx(sag)


def test_axial_strain_counts_only_where_an_area_is_given():
    nodes, load = {"A": (0, 0, "fixed"), "B": (0, 3), "C": (2, 3)}, [("point", "C", 10)]
    bending = 10 * 2**3 / (3 * EI) + 10 * 2**2 * 3 / EI
    for area, shortening in ((None, 0), (1e-3, 10 * 3 / 2e5)):
        model = build(nodes, {"AB": STEEL | {"A": area}, "BC": STEEL}, load)
        assert movement(model, joint="C", direction="down") == approx(bending + shortening)


def test_each_side_of_a_hinge_turns_by_its_own_amount():
    nodes = {"A": (0, 0, "fixed"), "B": (5, 0), "C": (10, 0, "fixed")}
    members = {"AB": {"E": 8000, "I": 1, "hinge": "end"}, "BC": {"E": 8000, "I": 1}}
    model = build(nodes, members, [("udl", "AB", 9), ("udl", "BC", 9)])
    results, tip = virtual_work(model, joint="B", direction="cw").results, 9 * 5**3 / (6 * 8000)
    assert [results["movements.AB.end.cw"], results["movements.B.cw"]] == approx([tip, -tip])


def test_reciprocity():
    tables = structures.frame(4, area=True)

    def under(kind, on, way, **subject):
        load = {"type": kind, "on": on, "value": 1, "direction": way}
        return movement(structxl.read_model(tables | {"loads": [load]}), **subject)

    turn = under("point", "C", "right", joint="D", direction="cw")
    assert turn == approx(under("moment", "D", "cw", joint="C", direction="right"), rel=1e-9)


def test_it_chooses_what_moves_most():
    assert "movements.C.down" in virtual_work(case("truss-cantilever")).results
    assert "movements.G.left" in virtual_work(case("sway-frame-inclined-legs"), "ULS").results
    results = virtual_work(build(SIMPLE, {"AB": {}}, [("moment", "B", 10, {"direction": "ccw"})])).results
    assert results["places.AB.x1"] == approx(6 / 3**0.5, rel=1e-5)
    assert results["movements.AB.x1.down"] == approx(10 * 6**2 / (9 * 3**0.5))


def test_a_direction_alone_finds_the_member_that_moves_most_that_way():
    results = virtual_work(case("portal-symmetric"), direction="left").results
    assert results["movements.AB.x1.left"] == approx(4 / 27 * 609.524 * 5, rel=1e-5)


def test_segments_show_both_moments():
    model = build(SIMPLE, {"AB": {}}, UDL)
    table = virtual_work(model, at=2).to_frames()["Movement at x1 on AB, downwards: Bending"]
    assert table.iloc[0, :5].tolist() == ["AB (1)", 0, 2, "30.00x − 5.000x²", "0.6667x"]
    assert table.iloc[1, 4] == "2.000 − 0.3333x"
    assert table.iloc[:, -1].tolist() == approx([40, 320 / 3, 440 / 3])


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("truss-cantilever", {"joint": "Q"}, "no node 'Q'"),
        ("truss-cantilever", {"joint": "C", "direction": "cw"}, "pin joint"),
        ("truss-cantilever", {"joint": "C", "direction": "vertical"}, "which way is positive"),
        ("cantilever-frame", {"joint": "C", "direction": "axial"}, "place on a member"),
        ("cantilever-frame", {"at": 1}, "name the member"),
        ("cantilever-frame", {"member": "CD", "at": [1, 5]}, "5 is off member CD"),
        ("cantilever-frame", {"member": "CD", "at": "middle"}, "^at: "),
        ("cantilever-frame", {"joint": "D", "member": "AC"}, "does not meet joint D"),
    ],
)
def test_bad_subjects_are_refused(name, options, message):
    with pytest.raises(structxl.InputError, match=message):
        virtual_work(case(name), **options)


def test_truss_disp_is_positive_along_its_direction():
    assert TRUSS_DISP(*TRIANGULAR_TRUSS, "C", "up") == approx(-0.0095)
    assert TRUSS_DISP(*TRIANGULAR_TRUSS, "D", "right") == approx(2 * 10 * 8 / 2e4)


@pytest.mark.parametrize("redundants", [2, 70])
def test_truss_disp_on_an_indeterminate_truss_of_any_size(redundants):
    tables = structures.truss(1, redundants=redundants, imposed=True)
    tables["members"] = [bar | {"A": 0.1} for bar in tables["members"]]
    dy = structxl.solve(structxl.read_model(tables)).to_dict()["displacements"]["U1"]["dy"]
    assert TRUSS_DISP(tables["nodes"], tables["members"], tables["loads"], "U1", "down") == approx(-dy)


def test_a_working_too_large_to_read_is_refused():
    with pytest.raises(NotApplicable, match="limited to 300.*solve"):
        virtual_work(structxl.read_model(structures.truss(1, redundants=70)))


def test_the_truss_table_has_columns_only_for_what_acts():
    def table_for(loads):
        nodes, members, _ = TRIANGULAR_TRUSS
        members = [[*members[0], "alpha"], *([*row, 1e-5] for row in members[1:])]
        headings, *rows = TRUSS_DISP_TABLE(nodes, members, loads, "C", "down")
        return [heading.split(" (")[0] for heading in headings], {row[0]: row for row in rows}

    loads = TRIANGULAR_TRUSS[2]
    headings, rows = table_for(loads)
    assert headings == ["Member", "L", "A", "E", "N", "n", "nNL/EA"]
    assert rows["Sum"][-1] == approx(0.0095)
    headings, rows = table_for([*loads, ["temperature", "AC", 30, None], ["misfit", "BC", -0.002, None]])
    assert headings[6:] == ["α", "ΔT", "Misfit δ", "nNL/EA", "nαΔTL", "nδ"]
    assert rows["Sum"][-3:] == approx([0.0095, 2 / 3 * 1e-5 * 30 * 8, -0.002])
    assert rows["Δ, positive downwards"][1] == approx(0.0091)
    with pytest.raises(structxl.InputError, match="VIRTUAL_WORK"):
        TRUSS_DISP_TABLE(*SIMPLE_BEAM, "B", "right")


def test_the_worksheet_function_gives_just_the_movements():
    rows = VIRTUAL_WORK(*SIMPLE_BEAM, direction="cw", at=[0, 6], final_only=True)
    assert [row[1] for row in rows] == approx([0.0045, 0, -0.0045, 6])


def test_sheets_follow_their_inputs(tmp_path):
    models = [random_structure(seed) for seed in (4, 2, 5, 7)]
    workings = [
        virtual_work(model, member=model.members.name[1], at=1.1, direction="normal") for model in models
    ]
    jobs = [(model, each, scrambled(model, each, 2)) for model, each in zip(models, workings, strict=True)]
    beam = build(SIMPLE, {"AB": {}}, [("point", "AB", 10, {"a": 3})])
    jobs += [(beam, virtual_work(beam, at=1), {Address("options", "at", 0): at}) for at in (2, 4)]
    *edited, moved, past_the_load = recalculate(jobs, tmp_path)
    for sheet, working in zip(edited, workings, strict=True):
        sheet.assert_sound()
        name, before = next(iter(working.results.items()))
        expected = structxl.solve(sheet.model).member(sheet.model.members.name[1]).deflection(1.1)
        assert sheet.results[name] == approx(expected) != before
    assert moved.results["movements.AB.x1.down"] == approx(10 * 2 * (3 * 6**2 - 4 * 2**2) / 48)
    past_the_load.assert_sound()
    assert past_the_load.results == approx(moved.results | {"places.AB.x1": 4})


def test_sheets_follow_loads_and_spans_that_change_the_order_of_the_segments(tmp_path):
    loads = [
        ("udl", "AB", 4, {"a": 0, "b": 3}),
        ("point", "AB", 10, {"a": 3}),
        ("linear", "AB", 2, {"value2": 5, "a": 4, "b": 6}),
        ("moment", "AB", 7, {"a": 6}),
    ]
    beam = build(SIMPLE | {"A": (0, 0, "fixed")}, {"AB": {}}, loads)
    edits = [
        {Address("nodes", 1, "x"): 9},
        {Address("loads", 1, "a"): 5},
        {Address("loads", 1, "a"): 0},
        {Address("loads", 0, "a"): 1, Address("loads", 0, "b"): 5.5, Address("loads", 3, "a"): 2},
    ]
    for sheet in recalculate([(beam, virtual_work(beam), each) for each in edits], tmp_path):
        sheet.assert_sound()
        expected = structxl.solve(sheet.model).member("AB").deflection(sheet.results["places.AB.x1"])
        assert sheet.results["movements.AB.x1.down"] == approx(expected)


def test_equations_keep_small_coefficients_and_drop_zero_terms():
    loads = [("linear", "AB", 0, {"value2": 25})]
    text = virtual_work(build({"A": (0, 0, "pin"), "B": (6000, 0, "roller")}, {"AB": {}}, loads)).to_text()
    assert " 25000.0x − 0.0006944x³ " in text  # wLx/6 − wx³/6L
    assert "0.00x" not in virtual_work(textbook.model("two-cell box")).to_text()
