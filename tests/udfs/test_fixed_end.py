"""Fixed-end moments against the integral of a point load's, and against the stiffness solution."""

import numpy as np
import pytest
from scipy.integrate import quad

from structxl import InputError
from structxl_udfs import BEAM_REACTIONS, FEM_LINEAR, FEM_MOMENT, FEM_POINT, FEM_SETTLEMENT, FEM_UDL


def integrated(w1, w2, L, a, b):
    def w(x):
        return w1 + (w2 - w1) * (x - a) / (b - a)

    return [
        -quad(lambda x: w(x) * x * (L - x) ** 2, a, b)[0] / L**2,
        quad(lambda x: w(x) * x**2 * (L - x), a, b)[0] / L**2,
    ]


@pytest.mark.parametrize("seed", range(10))
def test_random_loads(seed):
    w1, w2, *places = np.random.default_rng(seed).uniform([-9, -9, 0, 0, 0], 9)
    a, b, L = sorted(places)
    assert FEM_LINEAR(w1, w2, L, a, b) == [pytest.approx(integrated(w1, w2, L, a, b))]
    assert FEM_UDL(w1, L, a) == [pytest.approx(integrated(w1, w1, L, a, L))]
    assert FEM_UDL(w1, L, b=b) == [pytest.approx(integrated(w1, w1, L, 0, b))]
    for moments, load in [
        (FEM_POINT(w1, L, a), ["point", 1, w1, a]),
        (FEM_MOMENT(w1, L, a), ["moment", 1, w1, a]),
        (FEM_SETTLEMENT(500, L, w1 / 1e4), ["settlement", "B", w1 / 1e4, None]),
    ]:
        _, left, right = BEAM_REACTIONS(L, [["type", "on", "value", "a"], load], "fixed, fixed", 500)
        assert moments == [pytest.approx([left[3], right[3]])]


def test_a_place_that_misses_the_end_by_round_off_is_the_end():
    assert FEM_MOMENT(7, 0.3, 0.1 + 0.2) == [pytest.approx([0, -7])]


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (FEM_UDL, (10, 0), "L is 0"),
        (FEM_UDL, (10, 5, 3, 2), "b must be greater than a"),
        (FEM_UDL, (10, 5, 0, 6), "b is 6, which is off the member"),
        (FEM_POINT, (10, 5, -1), "a is -1"),
        (FEM_POINT, (1e300, 1e200, 1e199), "too large"),
        (FEM_SETTLEMENT, (0, 5, 1), "EI is 0"),
    ],
)
def test_refusals(function, arguments, cause):
    with pytest.raises(InputError, match=cause):
        function(*arguments)
