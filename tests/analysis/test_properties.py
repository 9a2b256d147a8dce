"""What must hold for any structure."""

import copy
import math
import random

import numpy as np
import pytest
from pytest import approx

import structxl
from support import structures

MAKERS = {
    "beam": lambda seed: structures.beam(seed, imposed=True, springs=True),
    "rigid frame": lambda seed: structures.frame(seed, imposed=True),
    "frame": lambda seed: structures.frame(seed, area=True, imposed=True, springs=True),
    "determinate frame": lambda seed: structures.determinate_frame(seed, imposed=True),
    "truss": lambda seed: structures.truss(seed, redundants=2, imposed=True),
}


@pytest.fixture(params=[(kind, seed) for kind in MAKERS for seed in range(8)], ids=str)
def tables(request):
    kind, seed = request.param
    return MAKERS[kind](seed)


def solve(tables):
    return structxl.solve(structxl.read_model(tables))


def assert_same(found, expected, tolerance=1e-9):
    expected = np.nan_to_num(expected)
    assert np.nan_to_num(found) == approx(expected, abs=tolerance * abs(expected).max())


def length_of(tables, name):
    places = {node["node"]: (node["x"], node["y"]) for node in tables["nodes"]}
    member = next(member for member in tables["members"] if member["member"] == name)
    return math.dist(places[member["start"]], places[member["end"]])


def test_diagrams_close_on_the_far_end(tables):
    results = solve(tables)
    members = results.model.members
    ends, expected = [], []
    for k, name in enumerate(members.name):
        diagrams, L = results.member(name), members.length[k]
        dx, dy, _ = results.displacements[members.end[k]]
        cos, sin = members.cos[k], members.sin[k]
        ends.append(
            [
                diagrams.N(L),
                diagrams.V(L),
                -diagrams.M(L),
                diagrams.deflection(L),
                diagrams.axial_displacement(L),
            ]
        )
        expected.append([*results.end_forces[k, [3, 5, 1]], dx * sin - dy * cos, dx * cos + dy * sin])
    assert_same(np.array(ends)[:, :3], np.array(expected)[:, :3])
    assert np.array(ends)[:, 3:] == approx(np.array(expected)[:, 3:], rel=1e-9, abs=1e-13)


def test_no_sampled_value_beats_the_extremes(tables):
    results = solve(tables)
    for name, found in results.to_dict()["members"].items():
        x = np.linspace(0, length_of(tables, name), 4001)
        for key in ("M", "deflection"):
            sampled = getattr(results.member(name), key)(x)
            size = abs(sampled).max() + 1e-9
            assert -1e-9 * size <= found[f"{key}_max"] - sampled.max() <= 5e-3 * size
            assert -1e-9 * size <= sampled.min() - found[f"{key}_min"] <= 5e-3 * size


def test_reciprocity_and_equilibrium(tables):
    first, second = random.Random(1).sample(range(len(tables["nodes"])), 2)
    names = [tables["nodes"][k]["node"] for k in (first, second)]
    up, right = (
        solve(tables | {"loads": [{"type": "point", "on": name, "value": 1, "direction": direction}]})
        for name, direction in zip(names, ("up", "right"), strict=True)
    )
    assert up.displacements[second, 0] == approx(right.displacements[first, 1], rel=1e-9, abs=1e-18)
    x, y = up.model.nodes.x, up.model.nodes.y
    Rx, Ry, M = up.reactions.T
    assert [Rx.sum(), Ry.sum(), (M + Rx * y - Ry * x).sum()] == approx([0, -1, x[first]], abs=1e-10)


def test_rescaling_to_newtons_and_millimetres(tables):
    scaled = copy.deepcopy(tables) | {"units": "N-mm"}
    powers = {"x": 1, "y": 1, "kr": 2, "E": -1, "I": 4, "A": 2, "depth": 1, "a": 1, "b": 1}
    for row in (*scaled["nodes"], *scaled["members"], *scaled["loads"]):
        is_turn = row.get("type") == "settlement" and row.get("direction") == "ccw"
        value = {"point": 1, "moment": 2, "misfit": 1, "settlement": 1 - is_turn}.get(row.get("type"), 0)
        for column, power in (powers | {"value": value}).items():
            if row.get(column) is not None:
                row[column] *= 1000.0**power
    before, after = solve(tables), solve(scaled)
    assert_same(after.reactions / [1e3, 1e3, 1e6], before.reactions)
    assert_same(after.displacements / [1e3, 1e3, 1], before.displacements)


def test_reversing_every_member(tables):
    turned = copy.deepcopy(tables)
    for member in turned["members"]:
        member["start"], member["end"] = member["end"], member["start"]
        member["hinge"] = {"start": "end", "end": "start"}.get(member.get("hinge"))
    names = {member["member"] for member in tables["members"]}
    for load in (load for load in turned["loads"] if load["on"] in names):
        L = length_of(tables, load["on"])
        if load["type"] in ("udl", "linear"):
            load["a"], load["b"] = L - load.get("b", L), L - load.get("a", 0)
        elif "a" in load:
            load["a"] = L - load["a"]
        if load["type"] == "linear":
            load["value"], load["value2"] = load["value2"], load["value"]
        if load["type"] == "gradient" or load.get("direction") in ("normal", "axial"):
            load |= {column: -load[column] for column in ("value", "value2") if column in load}
    before, after = solve(tables), solve(turned)
    assert_same(after.displacements, before.displacements)
    assert_same(after.end_forces[:, [1, 0, 3, 2, 5, 4]], before.end_forces)


@pytest.mark.parametrize("seed", range(12))
def test_rotating_the_model(seed):
    tables = structures.frame(seed, area=seed % 2 == 0)
    tables["nodes"][1]["support"], tables["nodes"][0]["support"] = "roller", "fixed"
    tables["loads"] = [load for load in tables["loads"] if load.get("direction") in ("normal", "axial", "cw")]
    tables["loads"].append(
        {"type": "udl", "on": tables["members"][-1]["member"], "value": 2, "direction": "normal"}
    )
    degrees = random.Random(seed).uniform(0, 360)
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turned = copy.deepcopy(tables)
    for node in turned["nodes"]:
        node["x"], node["y"] = node["x"] * cos - node["y"] * sin + 50, node["x"] * sin + node["y"] * cos
    turned["nodes"][1]["angle"] = degrees
    before, after = solve(tables), solve(turned)
    assert_same(after.end_forces, before.end_forces)
    assert_same(after.reactions @ [[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]], before.reactions)


@pytest.mark.parametrize("seed", range(12))
def test_rigid_is_the_limit_of_equal_large_areas(seed):
    tables = structures.frame(seed)
    # A brace and a tie make some axial forces statically undetermined.
    top = next(node["node"] for node in tables["nodes"] if not node["support"] and node["x"] > 0)
    tables["members"] += [
        {"member": name, "start": "A", "end": end, "E": structures.E, "I": 1e-4}
        for name, end in (("tie", "B"), ("brace", top))
    ]
    stiff = tables | {"members": [member | {"A": 1e4} for member in tables["members"]]}
    assert_same(solve(tables).end_forces, solve(stiff).end_forces, tolerance=1e-5)


@pytest.mark.parametrize("area", [True, False])
def test_the_order_of_the_rows_does_not_matter(area):
    tables = structures.frame(3, storeys=25, bays=20, area=area)
    shuffled = tables | {
        name: random.Random(5).sample(tables[name], len(tables[name])) for name in ("nodes", "members")
    }
    before, after = solve(tables).to_frames()["members"], solve(shuffled).to_frames()["members"]
    assert_same(after.loc[before.index].to_numpy(), before.to_numpy())
