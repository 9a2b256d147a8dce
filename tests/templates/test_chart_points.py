"""CHART_POINTS."""

import numpy as np
import pytest

from structxl import InputError
from structxl_udfs import CHART_POINTS
from structxl_udfs.charting import layout
from structxl_udfs.examples import SIMPLE_BEAM, TRIANGULAR_TRUSS
from support import cases


def parts(rows):
    """The structure and the diagram as complex numbers, then the names and the figures."""
    paths = (np.array([complex(*rows[k][:2]) for k in part]) for part in (layout.STRUCTURE, layout.CURVE))
    return *paths, *(
        [rows[k][2] for k in part if rows[k][2].strip()] for part in (layout.NAMES, layout.FIGURES)
    )


@pytest.mark.parametrize("ends", ["AB", "BA"])
def test_a_sagging_parabola_hangs_below_a_beam_drawn_either_way(ends):
    nodes, _, _ = SIMPLE_BEAM
    rows = CHART_POINTS(
        nodes, [["start", "end"], list(ends)], [["type", "on", "value"], ["udl", ends, 10]], "moment"
    )
    _, curve, names, figures = parts(rows)
    hanging = curve[curve.imag < 0.25]
    x = (hanging.real - curve.real.min()) / np.ptp(curve.real)
    depth = 0.25 - hanging.imag
    assert len(hanging) > 10
    assert depth == pytest.approx(4 * x * (1 - x) * depth.max(), abs=1e-4)
    assert (names, [text.lstrip("−") for text in figures]) == (["A", "B"], ["45.00"])


def test_a_truss_shows_each_bars_force_and_its_greatest_movement():
    assert sorted(parts(CHART_POINTS(*TRIANGULAR_TRUSS, "axial"))[3]) == [
        "0",
        "10.00",
        "10.00",
        "−12.50",
        "−7.50",
    ]
    assert any(
        text.startswith("dy −0.0095") for text in parts(CHART_POINTS(*TRIANGULAR_TRUSS, "deflection"))[3]
    )


def test_loads_are_drawn_even_on_a_mechanism():
    nodes = [["node", "x"], ["A", 0], ["B", 6]]
    assert parts(CHART_POINTS(nodes, *SIMPLE_BEAM[1:], "loads"))[3] == ["10"]


@pytest.mark.parametrize("name", cases.NAMES)
def test_every_worked_example_stays_on_the_chart(name):
    tables = cases.tables_of(name)
    for effect in layout.EFFECTS:
        rows = CHART_POINTS(tables["nodes"], tables["members"], tables["loads"], effect, height=0.4)
        points = np.array([row[:2] for row in rows])
        assert len(rows) == layout.FIGURES.stop
        assert (points >= 0).all()
        assert (points <= (1, 0.4)).all()
        assert set(parts(rows)[2]) == {node["node"] for node in tables["nodes"]}


def test_what_one_chart_cannot_show_is_refused():
    nodes = [["node", "x", "support"], *([f"N{k}", k, "fixed"] for k in range(60))]
    members = [["start", "end"], *([f"N{k}", f"N{k + 1}"] for k in range(59))]
    with pytest.raises(InputError, match="too many"):
        CHART_POINTS(nodes, members, [], "loads")
    with pytest.raises(InputError, match="separate parts"):
        CHART_POINTS(nodes[:5], [members[0], members[1], members[3]], [], "loads")
