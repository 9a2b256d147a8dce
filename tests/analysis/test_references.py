"""The solver against the worked examples and against Pynite."""

import numpy as np
import pytest

import structxl
from support import cases, structures
from support.pynite import solve_with_pynite


@pytest.mark.parametrize("name", cases.NAMES)
def test_worked_example(name):
    answer = cases.answer_of(name)
    found = structxl.solve(structxl.read_model(cases.path_of(name)), answer.get("case")).to_dict()
    assert found["reactions"].keys() == answer["reactions"].keys()
    for part in ("reactions", "displacements", "members"):
        largest = max(abs(value) for row in answer[part].values() for value in row.values())
        for key, row in answer[part].items():
            for column, value in row.items():
                assert found[part][key][column] == pytest.approx(value, rel=1e-5, abs=2e-6 * largest + 1e-9)


def assert_close(found, expected):
    found, expected = np.array(found), np.array(list(expected))
    assert abs(found - expected).max() <= 1e-7 * abs(expected).max()


@pytest.mark.parametrize("seed", range(40))
def test_random_frame_agrees_with_pynite(seed):
    tables = structures.frame(seed, area=True, springs=seed % 3 == 0)
    if seed % 2:
        tables["loads"].append({"type": "settlement", "on": "A", "value": 0.004})
    reference = solve_with_pynite(tables)
    results = structxl.solve(structxl.read_model(tables))
    assert_close(results.reactions, reference["reactions"].values())
    assert_close(results.displacements, reference["displacements"].values())
    assert_close(results.end_forces[:, :2], reference["end_moments"].values())


@pytest.mark.parametrize("seed", range(8))
def test_diagrams_agree_with_pynite(seed):
    tables = structures.frame(seed, area=True)
    reference = solve_with_pynite(tables)["model"]
    results = structxl.solve(structxl.read_model(tables))
    found, expected = [], []
    for name, member in reference.members.items():
        diagrams, index = results.member(name), results.model.member_index(name)
        # Pynite's local y points up, or for a column to the left: ours is always the right-hand face.
        local_y = member.T()[1, :2]
        sense = local_y @ [results.model.members.sin[index], -results.model.members.cos[index]]
        for x in member.L() * np.array([0.03, 0.31, 0.5, 0.77, 0.98]):
            found.append([diagrams.N(x), diagrams.V(x), diagrams.M(x), diagrams.deflection(x)])
            across = [-member.shear("Fy", x), member.moment("Mz", x), member.deflection("dy", x)]
            expected.append([-member.axial(x), *(sense * np.array(across))])
    for ours, theirs in zip(np.transpose(found), np.transpose(expected), strict=True):
        assert_close(ours, theirs)
