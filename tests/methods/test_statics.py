"""Forces in a determinate or released structure, which the flexibility methods stand on."""

import random

import numpy as np
import pytest

import structxl
from structxl.methods.live import LiveModel, Loading
from structxl.methods.statics import Statics, Unknown, check_equilibrium
from structxl.working.expressions import value_of
from support import structures
from support.models import build

RANDOM = {
    "beam": lambda seed: structures.beam(seed, imposed=seed % 2, springs=seed % 3 == 0),
    "determinate frame": lambda seed: structures.determinate_frame(seed, imposed=seed % 2),
    "frame": lambda seed: structures.frame(seed, area=True, springs=seed % 2),
    "truss": lambda seed: structures.truss(seed, redundants=seed % 3, imposed=seed % 2),
}


def statics_of(model):
    return Statics(LiveModel(model, None, "Statics"))


def propped_cantilever():
    return statics_of(build({"A": (0, 0, "fixed"), "B": (4, 0, "roller")}, {"AB": {}}, [("udl", "AB", 10)]))


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("kind", RANDOM)
def test_any_primary_structure_under_the_true_redundants_has_the_true_forces(kind, seed):
    statics = statics_of(structxl.read_model(RANDOM[kind](seed)))
    live, exact = statics.live, statics.live.exact.to_dict()
    candidates = [each for each in statics.unknowns if each.key != "N_start" or live.model.is_truss]
    releases = statics.choose_releases(random.Random(seed).sample(candidates, len(candidates)))
    redundants = {
        each: exact["reactions"][live.nodes[each.place].name][each.key]
        if each.is_reaction
        else exact["members"][live.members[each.place].name][each.key]
        for each in releases
    }
    step = live.draft.step("Forces") if seed % 2 else None
    forces = statics.primary(releases).solve(live.loading, redundants, step=step)
    for member in live.members:
        for key, force in forces.end_forces(member).items():
            assert value_of(force) == pytest.approx(exact["members"][member.name][key], abs=1e-6)
    for node, reaction in forces.reactions.items():
        assert np.allclose(list(map(value_of, reaction)), live.exact.reactions[node.index], atol=1e-6)


def test_a_unit_load_on_a_frame_gives_plain_numbers():
    statics = statics_of(build({"A": (0, 0, "fixed"), "B": (0, 3), "C": (4, 3)}, {"AB": {}, "BC": {}}))
    foot, _, tip = statics.live.nodes
    forces = statics.primary().solve(Loading(joint_forces={tip: (0.0, -1.0, 0.0)}))
    assert forces.reactions == {foot: (0.0, 1.0, -4.0)}


@pytest.mark.parametrize(
    ("releases", "cause"),
    [([], "still be indeterminate, to degree 1"), ([Unknown(0, "Rx")], "A and B can move horizontally")],
)
def test_unsound_releases_are_refused(releases, cause):
    with pytest.raises(structxl.InputError, match=cause):
        propped_cantilever().primary(releases)


def test_the_equilibrium_check_fails_for_wrong_reactions():
    live = propped_cantilever().live
    fixed, prop = live.nodes
    check_equilibrium(live, {fixed: (0.0, 25.0, -19.0), prop: (0.0, 15.0, 0.0)})
    checks = live.draft.finish().checks
    assert checks == {"Overall ΣFx = 0": True, "Overall ΣFy = 0": True, "Overall ΣM = 0": False}
