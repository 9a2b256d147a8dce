"""Plain results in a cell, for a model and for a beam given as spans."""

import numpy as np
import pytest

import structxl_udfs as udfs
from structxl import InputError
from structxl.model.continuous_beam import continuous_beam
from structxl_udfs.examples import SIMPLE_BEAM, TRIANGULAR_TRUSS, TWO_SPAN_BEAM
from support.cases import NAMES, answer_of, tables_of

LOADS = ["type", "on", "value", "a"]


def as_range(rows):
    """With a heading row, and blank rows to spare."""
    headings = list(dict.fromkeys(key for row in rows for key in row))
    return [headings, *([row.get(key) for key in headings] for row in [*rows, {}, {}])]


@pytest.mark.parametrize("name", NAMES)
def test_worked_examples_by_table_and_by_figure(name):
    tables, answer = tables_of(name), answer_of(name)
    model = [as_range(tables[table]) for table in ("nodes", "members", "loads")]
    options = {"case": answer.get("case"), "units": tables.get("units")}
    if "combinations" in tables:
        options["combinations"] = as_range(tables["combinations"])
    for part, whole, single in [
        ("reactions", udfs.REACTIONS, udfs.REACTION),
        ("members", udfs.END_FORCES, udfs.END_FORCE),
        ("displacements", udfs.DISPLACEMENTS, udfs.DISPLACEMENT),
    ]:
        headings, *rows = whole(*model, **options)
        table = {row[0]: dict(zip(headings, row, strict=True)) for row in rows}
        for subject, figures in answer[part].items():
            noise = 1e-9 + 1e-5 * max(abs(value or 0) for value in figures.values())  # The answers' own.
            for key in figures.keys() & set(headings):
                assert table[subject][key] == pytest.approx(figures[key], rel=1e-5, abs=noise)
                assert single(*model, subject, key, **options) == table[subject][key]


def test_at_a_jump_the_larger_side_is_given_unless_one_is_chosen():
    beam = (10, [LOADS, ["point", 1, 100, 8]], 8)
    assert udfs.BEAM_SHEAR(*beam) == udfs.BEAM_SHEAR(*beam, side="right") == pytest.approx(-80)
    assert udfs.BEAM_SHEAR(*beam, side="Left") == pytest.approx(20)
    assert udfs.SHEAR_AT(*TWO_SPAN_BEAM, "AB", 2.5) == pytest.approx(38.2791 - 100)
    assert udfs.BEAM_SHEAR([0.1, 0.2, 0.3], 0, 0.6) == 0


def test_a_central_hinge_between_fixed_ends():
    beam = {"spans": [5, 5], "loads": 9, "supports": ["fixed", "hinge", "fixed"], "EI": 8000}
    assert udfs.BEAM_MOMENT(positions=[0, 5, 10], **beam) == [pytest.approx(-112.5), 0, pytest.approx(-112.5)]
    assert udfs.BEAM_DEFLECTION(positions=5, **beam) == pytest.approx(9 * 5**4 / 8 / 8000)
    slopes = [udfs.BEAM_SLOPE(positions=5, side=side, **beam) for side in ("left", "right")]
    assert slopes == pytest.approx([9 * 5**3 / 6 / 8000, -9 * 5**3 / 6 / 8000])
    assert udfs.BEAM_CONTRAFLEXURE(**beam) == "none"


@pytest.mark.parametrize("seed", range(10))
def test_random_beams_satisfy_the_three_moment_equation(seed):
    L, w, EI = np.random.default_rng(seed).uniform(1, 9, (3, 2 + seed))
    M = np.array(udfs.BEAM_MOMENT(L, w, np.append(0, L.cumsum()), EI=EI))
    f, free = L / EI, w * L**3 / 4 / EI
    assert M[0] == M[-1] == 0
    assert M[:-2] * f[:-1] + 2 * M[1:-1] * (f[:-1] + f[1:]) + M[2:] * f[1:] == pytest.approx(
        -free[:-1] - free[1:]
    )


def test_a_blank_in_a_range_of_uniform_loads_is_an_unloaded_span():
    assert udfs.BEAM_MOMENT([6, 6], [[16], [None], [None]], 6) == pytest.approx(-16 * 36 / 16)


def test_cases_and_combinations():
    loads = [["type", "on", "value", "case"], ["udl", 1, 2, "G"], ["udl", 1, 4, "Q"]]
    combinations = [["combination", "G", "Q"], ["ULS", 1.35, 1.5]]
    assert udfs.BEAM_MOMENT(4, loads, 2, case="Q") == pytest.approx(8)
    assert udfs.BEAM_MOMENT(4, loads, 2, case="ULS", combinations=combinations) == pytest.approx(17.4)


def test_span_ends_are_lettered_beyond_z():
    assert list(continuous_beam([1] * 27).nodes.name[-3:]) == ["Z", "AA", "AB"]


def test_warnings_reach_the_sheet():
    nodes, _, loads = SIMPLE_BEAM
    slipped = (nodes, [["start", "end", "E", "I"], ["A", "B", 200, 1e-4]], loads)
    for rows in (
        udfs.MODEL_WARNINGS(*slipped),
        udfs.REACTIONS(*slipped),
        udfs.END_FORCES(*slipped),
        udfs.DISPLACEMENTS(*slipped),
        udfs.EXTREMES(*slipped, "moment"),
        udfs.BEAM_REACTIONS(6, 10, EI=0.02),
    ):
        assert any(row[0].startswith("Warning: Deflections are very large") for row in rows)
    assert "coefficients of 1/EI" in udfs.DISPLACEMENTS(*TWO_SPAN_BEAM)[-1][0]


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (udfs.REACTION, (*TRIANGULAR_TRUSS, "B", "Ry"), "no support.*are A and D"),
        (udfs.REACTION, (*SIMPLE_BEAM, "A", "Rz"), "component: 'Rz' is not a choice"),
        (udfs.DISPLACEMENT, (*TRIANGULAR_TRUSS, "B", "rotation"), "SLOPE_AT"),
        (udfs.MOMENT_AT, (*SIMPLE_BEAM, "AB", 7), "position 7 is off"),
        (udfs.MOMENT_AT, (*SIMPLE_BEAM, "BA", 1), "no member 'BA'"),
        (udfs.EXTREMES, (*SIMPLE_BEAM, "momnet"), "Did you mean 'moment'"),
        (udfs.BEAM_REACTIONS, ([6, 0], 1), "spans: each must be greater than 0"),
        (udfs.BEAM_REACTIONS, ([6, 6, 6], [1, 2]), "2 values do not suit 3 spans"),
        (udfs.BEAM_REACTIONS, ([6, 6], 1, "pin, roller"), "2 for 3 span ends"),
        (udfs.BEAM_REACTIONS, (6, 1, "hinge, roller"), "cannot end the beam"),
        (udfs.BEAM_REACTIONS, (6, 1, "pin, roler"), "Did you mean 'roller'"),
        (udfs.BEAM_REACTIONS, ([3, 3], 1, "pin, hinge, roller"), "mechanism|unstable"),
        (udfs.BEAM_REACTIONS, ([6, 6], 1, None, [5, None]), "only the first span"),
        (udfs.BEAM_REACTIONS, ([6, 6], [LOADS, ["settlement", "B", 1, None]]), "Give EI"),
        (udfs.BEAM_REACTIONS, (6, [LOADS, ["point", 2, 1, 1]]), "loads, row 2"),
    ],
)
def test_refusals(function, arguments, cause):
    with pytest.raises(InputError, match=cause):
        function(*arguments)


def test_a_truss_whose_bars_were_left_as_frame_members_is_refused():
    nodes, members, loads = TRIANGULAR_TRUSS
    with pytest.raises(InputError, match="Set their type to truss"):
        udfs.TRUSS_DISP(nodes, [row[:2] + row[3:] for row in members], loads, "C", "down")
