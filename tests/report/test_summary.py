"""The first page says what an engineer would: places, units and moving loads in words."""

import pytest
from pytest import approx

import structxl
from structxl.analysis.influence.vehicles import vehicle
from structxl.report.drawings.page import compose_train
from support import cases, reports
from support.models import build


def summary_of(tables, **options):
    return reports.opened(reports.written(structxl.read_model(tables), **options)[0])["Summary"]


def beam(units, places, loads, E, I):
    names = "ABC"[: len(places)]
    return {
        "units": units,
        "nodes": [
            ["node", "x", "support"],
            *([name, *each] for name, each in zip(names, places, strict=True)),
        ],
        "members": [["start", "end", "E", "I"], *([*names[k : k + 2], E, I] for k in range(len(names) - 1))],
        "loads": [["type", "on", "value"], *loads],
    }


@pytest.mark.parametrize(
    ("units", "L", "w", "E", "I", "moment", "deflection", "ratio"),
    [
        ("kN-m", 8, 10, 2e8, 1e-4, None, "26.7 mm", "span/300"),
        ("N-mm", 8000, 10, 2e5, 1e8, "80.0 kN·m", None, "span/300"),
        ("kip-ft", 20, 1.2, 4e6, 0.01, None, "0.750 in", "span/320"),
    ],
)
def test_results_are_also_quoted_in_the_usual_units(units, L, w, E, I, moment, deflection, ratio):
    """wL²/8 and 5wL⁴/384EI."""
    tables = beam(units, [(0, "pin"), (L, "roller")], [["udl", "AB", w]], E, I)
    rows = reports.table(summary_of(tables), "Governing results")
    quoted = [rows[label]["That is"] for label in ("Sagging moment", "Deflection", "Deflection ÷ span")]
    assert quoted == [moment, deflection, ratio]
    assert rows["Shear force"]["Where"] in ("AB, at A", "AB, at B")


def test_the_worst_share_of_a_span_need_not_be_the_greatest_deflection():
    """The tip rises by wL³a/24EI, which is less than the span sags but more for its length."""
    tables = beam("kN-m", [(0, "pin"), (8, "roller"), (9, None)], [["udl", "AB", 10]], 2e8, 1e-4)
    rows = reports.table(summary_of(tables), "Governing results")
    assert rows["Deflection"]["Where"] == "AB, 4.00 m from A"
    assert rows["Deflection ÷ span"] == {
        "Value": approx(10 * 8**3 / 24 / 2e4),
        "That is": "span/93",
        "Where": "cantilever B to C",
    }


def test_coefficients_of_flexibility_are_not_quoted_as_lengths():
    texts = reports.texts(summary_of(cases.tables_of("two-span-pinned-end")))
    assert not [text for text in texts if text.startswith(("span/", "That is"))]


def test_a_moving_load_is_drawn_and_kept_apart_from_the_fixed_loads():
    tables = beam("kN-m", [(0, "pin"), (9, "roller")], [["udl", "AB", 1]], 2e8, 1e-3)
    fixed, moving = summary_of(tables), summary_of(tables, axles=[80, 60], spacings=[3])
    for sheet, pictures, notes in ((fixed, 1, 0), (moving, 2, 2)):
        assert len(sheet._images) == pictures
        assert sum("fixed loads alone" in text for text in reports.texts(sheet)) == notes


def test_a_trains_drawing_gives_its_axles_and_spacings_from_the_front():
    model = build({"A": (0, 0, "pin"), "B": (30, 0, "roller")}, {"AB": {}}, [])
    page = compose_train(model, vehicle("HL-93 truck", "kN-m"), 6.6, 2)
    figures = [label for label in page.paper.labels if label.text[0].isdigit()]
    from_the_right = [label.text for label in sorted(figures, key=lambda label: -label.centre.real)]
    assert from_the_right == ["35", "4.3", "145", "4.3", "145"]
    assert "opens to 9" in page.caption
