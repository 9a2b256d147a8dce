"""Influence ordinates and areas, against closed forms and the stiffness solver."""

import numpy as np
import pytest
from pytest import approx

import structxl
from structxl import Influence, InputError, continuous_beam
from structxl_udfs import IL_AREAS, IL_MOMENT, IL_REACTION, IL_SHEAR
from support import structures
from support.sweeps import SolvedBeam, random_beam, random_subject

pytestmark = pytest.mark.filterwarnings("ignore::structxl.ModelWarning")


@pytest.mark.parametrize("seed", range(40))
def test_a_beams_line_and_areas_are_what_the_solver_gives(seed):
    tables = random_beam(seed)
    effect, at = random_subject(seed, tables)
    length = tables["nodes"][-1]["x"]
    positions = np.random.default_rng(seed).uniform(0, length, 12)
    loadings = [*(([(1, x)], []) for x in positions), ([], [(1, 0, length)])]
    solved = SolvedBeam(tables, loadings).at(effect, at)
    influence = Influence(structxl.read_model(tables))
    for side, expected in (("left", solved[:, 0]), ("right", solved[:, -1])):
        line = influence.line(effect, at, side)
        noise = 1e-9 * max(abs(expected).max(), 1e-6)
        assert [*line(positions), sum(line.areas)] == approx(expected, abs=max(noise, 1e-12))
        x = np.linspace(0, length, 20_001)
        assert line.areas.positive == approx(
            line(x).clip(min=0).mean() * length, abs=1e-3 * line.size * length
        )


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("chord", ["lower", "upper"])
def test_every_bars_line_is_what_the_solver_gives(seed, chord):
    tables = structures.truss(seed, redundants=seed % 3)
    joints = [node for node in tables["nodes"] if node["node"][0] == chord[0].upper()]
    loads = [{"type": "point", "on": node["node"], "value": 1, "case": node["node"]} for node in joints]
    model = structxl.read_model(tables | {"loads": loads})
    forces = np.array([structxl.solve(model, node["node"]).end_forces[:, 2] for node in joints])
    x, influence = np.array([node["x"] for node in joints]), Influence(model, chord)
    for bar, expected in zip(model.members.name, forces.T, strict=True):
        line = influence.line("axial", bar)
        assert line(x) == approx(expected, abs=1e-9)
        assert line((x[:-1] + x[1:]) / 2) == approx((expected[:-1] + expected[1:]) / 2, abs=1e-9)


def test_closed_forms():
    t = np.linspace(0, 1, 7)
    assert IL_MOMENT([10, 10], 10, 10 * t) == approx(-10 * t * (1 - t**2) / 4)
    assert IL_MOMENT(8, 0, 8 * t, ["fixed", "fixed"]) == approx(-8 * t * (1 - t) ** 2)
    assert IL_REACTION(8, 2, 8 * t, ["fixed", "roller"]) == approx(t**2 * (3 - t) / 2)
    # Three-moment equation: 2M(L/EI₁ + L/EI₂) = -3L²/8EI₁.
    assert IL_MOMENT([10, 10], 10, 5, None, [1, 3]) == approx(-3 * 10 / 16 / (1 + 1 / 3))
    assert IL_MOMENT([4, 6], 0, [2, 4, 7, 10], ["fixed", "hinge", "roller"]) == approx([-2, -4, -2, 0])
    assert IL_AREAS([10, 10], "moment", 4) == [approx([9.5, -2.5])]


def test_both_sides_of_a_shear_jump():
    assert [IL_SHEAR(15, 5, 5, load_side=side) for side in ("left", "right")] == approx([-1 / 3, 2 / 3])
    overhang = [8, 2], 8, [4, 10], ["pin", "roller", "free"]
    assert IL_SHEAR(*overhang, side="left") == approx([-0.5, -0.25])
    assert IL_SHEAR(*overhang) == approx([0, 1])


def test_a_load_on_a_tip_counts_and_one_beyond_it_does_not():
    assert IL_REACTION([8, 2], 2, [[-1, 10], [10.001, None]], "pin, roller, free") == [
        [0, approx(1.25)],
        [0, ""],
    ]


def test_a_position_with_round_off_finds_its_support():
    assert IL_SHEAR([0.3, 0.7], 0.1 + 0.2, 0.5, side="left") == IL_SHEAR([0.3, 0.7], 0.3, 0.5, side="left")
    assert IL_MOMENT([0.1, 0.2], 0, 0.3, "fixed, free, free") == approx(-0.3)
    assert IL_MOMENT(0.3, 0, 0.1 + 0.2, "fixed, free") == approx(-0.3)
    assert Influence(continuous_beam([0.3, 0.7])).line("reaction", 0.1 + 0.2)(0.3) == approx(1)


def test_lines_do_not_depend_on_the_units():
    x = np.linspace(0, 100, 41)
    in_mm = IL_MOMENT([30e3, 40e3, 30e3], 45e3, 1000 * x, None, [2e16, 3e16, 2e16])
    assert in_mm == approx(1000 * np.array(IL_MOMENT([30, 40, 30], 45, x, None, [2, 3, 2])))


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (IL_MOMENT, (10, 11, 5), "11 is off the beam"),
        (IL_MOMENT, ([5, 5], 2, 5, "pin, hinge, roller"), "mechanism|unstable"),
        (IL_REACTION, (10, 3, 5), "no span end 3"),
        (IL_REACTION, (10, 0, 5), "no span end 0"),
        (IL_REACTION, (10, 2, 5, "fixed, free"), "Nothing holds B up"),
        (IL_SHEAR, (10, 2, 5, None, None, "up"), "side: 'up'"),
        (IL_AREAS, (10, "torsion", 5), "effect: 'torsion'.*moment"),
        (IL_AREAS, (10, "reaction", 5), "supports are A at 0 and B at 10"),
    ],
)
def test_bad_input_gives_its_cause(function, arguments, cause):
    with pytest.raises(InputError, match=cause):
        function(*arguments)
