"""What is refused, what is warned of, and what the analysis is promised."""

import itertools
import random

import numpy as np
import pytest

from structxl import read_model
from support.cases import NAMES, path_of
from support.model_files import beam, portal, refusal

REAL = {"E": 2e8, "I": 1e-4}
BAR = {"type": "truss", "E": 2e8, "A": 1e-3}


def load(kind, on="AB", **more):
    return {"type": kind, "on": on, "value": 10, **more}


def frame(points, *members, **tables):
    return {
        "nodes": [{"node": name, "x": x, "y": y} for name, (x, y) in points.items()],
        "members": [
            {"start": each[0], "end": each[1]} if isinstance(each, str | tuple) else each for each in members
        ],
        **tables,
    }


def two_spans(first, second):
    return frame(LINE, {"start": "A", "end": "B", **first}, {"start": "B", "end": "C", **second})


def combined(*combinations):
    return {**beam(load("udl", case="dead"), load("udl", case="live")), "combinations": list(combinations)}


LINE = {"A": (0, 0), "B": (4, 0), "C": (8, 0)}
REFUSED = {
    "b is 7.0711 and the length is 7.07106781187": beam(load("udl", b=7.0711), nodes=({}, {"x": 5, "y": 5})),
    "a is -1": beam(load("point", a=-1)),
    "has no position": beam(load("moment")),
    "covers no length": beam(load("udl", a=4, b=2)),
    "from a = 6 to b = 6": beam(load("udl", a=6)),
    "has no value.": beam(load("udl", value=None)),
    "has no value2": beam(load("linear")),
    "only a linear load uses": beam(load("udl", value2=0)),
    "only a distributed load uses": beam(load("point", a=2, b=4)),
    "acts at the node": beam(load("point", "B", a=2)),
    "acts on the whole member": beam(load("misfit", a=2)),
    "cannot be projected": beam(load("udl", direction="normal", projected=True)),
    "belongs on a member": beam(load("udl", "B")),
    "belongs on a supported node": beam(load("settlement"), **REAL),
    "direction 'axial'": beam(load("point", "B", direction="axial")),
    "direction 'cw'": beam(load("point", "B", direction="cw")),
    "direction 'down'": beam(load("moment", "B", direction="down")),
    "sign gives the sense": beam(load("misfit", direction="up")),
    "the udl on member AB would bend it": beam(load("udl"), **BAR),
    "the moment on member AB would bend it": beam(load("moment", a=1), **BAR),
    "the gradient on member AB would bend it": beam(load("gradient"), alpha=1e-5, depth=1, **BAR),
    "nothing holds node B against turning": beam(load("moment", "B"), hinge="end"),
    "direction 'right', so a settlement": beam(load("settlement", "B", direction="right"), **REAL),
    "direction 'down', so a settlement": beam(load("settlement", "B"), nodes=({}, {"angle": 90}), **REAL),
    "direction 'cw', so a settlement": beam(load("settlement", "B", direction="cw"), **REAL),
    "a settlement needs real stiffness": beam(load("settlement", "B"), E=2e8),
    "a spring needs real stiffness": beam(nodes=({}, {"kr": 5})),
    "already holds y": beam(nodes=({}, {"ky": 5}), **REAL),
    "already holds x": beam(nodes=({}, {"kx": 5, "angle": 90}), **REAL),
    "negative stiffness": beam(nodes=({}, {"kx": -5}), **REAL),
    "slope of a roller's surface": beam(nodes=({"angle": 30}, {})),
    "needs the member's alpha": beam(load("temperature")),
    "needs the member's depth": beam(load("gradient"), alpha=1e-5),
    "E is blank for member BC but given for AB": two_spans({"E": 5}, {}),
    "I is blank for member AB": two_spans({}, {"I": 5}),
    "A is blank for member BC": two_spans({"A": 5}, {"type": "truss"}),
    "E of member AB is 0": beam(E=0),
    "A of member AB is -1": beam(A=-1),
    "nan is not a finite number": beam(I=float("nan")),
    "inf is not a finite number": beam(nodes=({}, {"y": float("inf")})),
    "over the limit of 1e+30": beam(nodes=({}, {"x": 1e300})),
    "TRUE is not a number": beam(E=True),
    "node B has no x": beam(nodes=({}, {"x": None})),
    "nodes A and B are at the same place": beam(nodes=({"x": 0.3}, {"x": 0.1 + 0.2})),
    "starts and ends at node A": frame(LINE, "AB", "BC", "AA"),
    "node C is not connected": frame(LINE, "AB"),
    "given a length of 5": beam(L=5),
    "'AB' is used twice": frame(LINE, "AB", "BC", "AB"),
    "there is no node 'Q'": beam(load("udl"), end="Q"),
    "no node or member 'ABB'. Did you mean 'AB'?": beam(load("udl", "ABB")),
    "no member 'BA', but there is 'AB'": beam(load("udl", "BA")),
    "Did you mean 'point'?": beam(load("piont", "B")),
    "column type: the cell is blank": beam(load(None)),
    "'suport' is not a heading of this table. Did you mean 'support'?": beam(nodes=({}, {"suport": "pin"})),
    "Did you mean 'direction'?": beam(load("udl", directon="up")),
    "'way' is not a heading": beam(load("udl", way="up")),
    "put it under E and 1 under I": beam(EI=5000),
    "'E' and 'modulus' both mean E": beam(E=1, modulus=2),
    "no column headed value": beam({"type": "udl", "on": "AB"}),
    "Did you mean 'loads'?": {**beam(), "laods": [load("udl")]},
    "Did you mean 'units'?": {**beam(), "untis": "N-mm"},
    "members: the table is missing": {"nodes": beam()["nodes"]},
    "no load has the case 'liev'": combined({"combination": "U", "dead": 1, "liev": 1.5}),
    "also a load case": combined({"combination": "Dead", "dead": 1, "live": 1}),
    "'U' has no factors": combined({"combination": "U"}),
    "'U' is used twice": combined({"combination": "U", "dead": 1}, {"combination": "U", "live": 1}),
}
WARNED = {
    "coincident nodes (B with D)": frame({**LINE, "D": (4, 0), "E": (4, 3)}, "AB", "BC", "DE", "EA"),
    "duplicate members join the same two nodes (AB with BA)": frame(LINE, "AB", "BC", "BA"),
    "node D lies on member AB": frame(
        {"A": (0, 0), "B": (9, 3), "D": (4, 1.333), "E": (4, 6)}, "AB", "BE", "ED"
    ),
    "2 unconnected parts, which hold nodes A and C": frame({**LINE, "D": (9, 0)}, "AB", "CD"),
    "no combination includes the load case 'live'": combined({"combination": "U", "dead": 1, "live": 0}),
    "'dead' and 'Dead' were taken as one": beam(load("udl", case="dead"), load("udl", case="Dead")),
    "a factor over 4 in 'U'": combined({"combination": "U", "dead": 135, "live": 1.5}),
    "it adds no load": beam(load("udl", direction="right", projected=True)),
    "Check its power of ten": beam(alpha=12),
    "I is blank, and so taken as 1": beam(A=0.01),
    "'section' was taken as notes": beam(section="UB 305x165x40"),
    "even as 0": beam(load("point", "B", a=0), member="B"),
    "share the name B": beam(load("point", "B"), member="B"),
}


@pytest.mark.parametrize("words", REFUSED)
def test_refused_for_one_reason(words):
    message = refusal(REFUSED[words])
    assert words in message
    assert "\n" not in message


@pytest.mark.parametrize("words", WARNED)
def test_warned_of(words):
    (warning,) = read_model(WARNED[words]).warnings
    assert words in warning


def test_sound_models_give_no_warning():
    assert not [
        model.warnings for model in map(read_model, [portal(), *map(path_of, NAMES)]) if model.warnings
    ]


@pytest.mark.parametrize(
    "tables",
    [
        beam(load("udl", direction="axial"), load("point", a=2, direction="left"), **BAR),
        beam(load("moment", "A"), load("moment", a=6), hinge="both"),
        beam(load("moment", "B"), hinge="end", nodes=({}, {"kr": 5}), **REAL),
        beam(load("settlement", "B", direction="right"), nodes=({}, {"angle": 30, "ky": 5}), **REAL),
        beam(load("settlement", "B", direction="right"), nodes=({}, {"kx": 5}), **REAL),
        beam(load("point", "B", value2=0, a=0, b=0), load("udl", value2=10, a="-", direction="–")),
        beam(nodes=({"kx": 0, "angle": 0}, {}), I=0, type="truss", L=6, notes=5),
    ],
)
def test_legal_though_near_the_line(tables):
    model = read_model(tables)
    assert (len(model.loads), model.warnings) == (len(tables["loads"]), ())


def test_every_error_is_reported_at_once_and_none_echoes():
    tables = portal()
    tables["nodes"][1]["x"] = "#REF!"
    tables["members"][2]["E"] = -1
    tables["loads"][0]["type"] = "udk"
    tables["loads"][1]["on"] = "Z"
    tables["combinations"][0]["dead"] = "much"
    heading, *errors = refusal(tables).splitlines()
    assert heading == "The input has 5 errors:"
    assert [error.split(":")[0] for error in errors] == [
        "- nodes, row 2, column x",
        "- members, row 3, column E",
        "- loads, row 1, column type",
        "- loads, row 2, column on",
        "- combinations, row 1, column dead",
    ]


def test_a_flood_of_errors_is_counted():
    lines = refusal(beam(*(load("udl", f"Z{i}") for i in range(500)))).splitlines()
    assert (lines[0], lines[-1], len(lines)) == ("The input has 500 errors:", "and 460 more.", 42)


def test_places_snap_to_the_ends_and_blanks_are_filled():
    loads = read_model(
        beam(
            load("point", a=0.1 + 0.2),
            load("udl", a=-1e-17),
            load("linear", value2=0, a=0.1),
            nodes=({}, {"x": 0.3}),
        )
    ).loads
    assert (loads.a.tolist(), loads.b.tolist()) == ([0.3, 0, 0.1], [0.3, 0.3, 0.3])
    assert (loads.value2.tolist(), loads.b_given.tolist()) == ([10, 10, 0], [False] * 3)


def test_round_off_does_not_tilt_a_member():
    members = read_model(
        frame({"A": (0.3, 0.3), "B": (-5, 0.1 + 0.2), "C": (0.1 + 0.2, 4)}, "AB", "AC")
    ).members
    assert (members.cos.tolist(), members.sin.tolist()) == ([-1, 0], [0, 1])


def test_default_stiffness():
    model = read_model(two_spans({}, {"type": "truss", "I": 7}))
    assert model.defaulted == ("E", "I", "A")
    assert (model.members.A.tolist(), model.members.I[0]) == ([np.inf, 1], 1)
    assert read_model(two_spans({"A": 2, **REAL}, REAL)).members.is_rigid.tolist() == [False, True]


def test_a_shared_name_means_whichever_can_take_the_load():
    loads = [load("udl", "B"), load("point", "B", a=1), load("settlement", "B")]
    model = read_model(beam(*loads, member="B", **REAL))
    assert (model.loads.on_node.tolist(), model.loads.target.tolist()) == ([False, False, True], [0, 0, 1])
    assert not model.warnings


def test_names_that_differ_by_letter_case_stay_apart():
    model = read_model(frame({"a": (0, 0), "A": (3, 0), "B": (7, 0)}, "aA", "Ab", loads=[load("point", "a")]))
    assert (model.members.name, model.loads.target[0]) == (["aA", "AB"], 0)


@pytest.mark.parametrize("seed", range(20))
def test_one_stray_node_is_found_in_a_large_skewed_frame(seed):
    rng = random.Random(seed)
    turn = rng.choice([1, 1j, np.exp(1j * rng.random())]) * 10 ** rng.uniform(-2, 4)
    places = {f"{i}_{j}": complex(6 * i, 3.5 * j) * turn for i, j in itertools.product(range(9), repeat=2)}
    members = [
        (f"{i}_{j}", f"{i + di}_{j + 1 - di}")
        for i, j in itertools.product(range(9), repeat=2)
        for di in (0, 1)
    ]
    members = [ends for ends in members if ends[1] in places]
    start, end = rng.choice(members)
    places["P"] = places[start] + rng.uniform(0.01, 0.99) * (places[end] - places[start])
    points = {name: (z.real, z.imag) for name, z in places.items()}
    (warning,) = read_model(frame(points, *members, (start, "P"))).warnings
    assert warning.startswith(f"nodes: node P lies on member {start}{end} without")


def test_a_hinge_may_be_placed_by_its_node():
    tables = two_spans({"hinge": "b"}, {"hinge": "B"})
    assert read_model(tables).members.hinged.tolist() == [[False, True], [True, False]]
    assert tables["members"][0]["hinge"] == "b"
    from_j = frame({"J": (0, 0), "K": (4, 0)}, {"start": "J", "end": "K", "hinge": "J"})
    assert "either end" in refusal(from_j)


@pytest.mark.parametrize("other", ["de\u0301cor", "décor.", "ｄécor"])
def test_cases_that_look_alike_are_one(other):
    assert read_model(beam(load("udl", case="décor"), load("udl", case=other))).cases == ("décor",)


def test_one_blank_stiffness_is_not_a_default():
    tables = portal()
    del tables["members"][0]["E"]
    assert refusal(tables).startswith("members, row 1, column E: E is blank for member AB")
