"""One working as cells, DataFrames and text."""

import pytest

from structxl.working.draft import Draft
from structxl.working.expressions import Address, total
from structxl.working.quantities import FORCE, LENGTH, MOMENT, UnitLabels


def lever_arms(allowed):
    draft = Draft("Moments about A", UnitLabels("kN", "m"))
    table = draft.step("Loads").table("Load", ("P", FORCE), ("x", LENGTH), ("Px", MOMENT))
    moments = []
    for row, (name, P, x) in enumerate([("first", 10, 0.3), ("second", -30, 0.1), ("third", 4, 2.5)]):
        load = draft.input(Address("loads", row, "value"), P)
        moments.append(load * x)
        table.add(name, load, x, moments[-1])
    table.add("round-off", None, None, -1e-15)
    table.add("negligible", None, None, 1e-9, folded=True)
    draft.answer("M", "Moment", total(moments), MOMENT)
    draft.check("Balances", total(moments), allowed, MOMENT)
    return draft.finish()


def test_cells_are_a_rectangle_with_units_in_the_headings():
    rows = lever_arms(11).to_rows()
    assert {len(row) for row in rows} == {4}
    assert ["Load", "P (kN)", "x (m)", "Px (kN·m)"] in rows
    assert ["third", 4, 2.5, 10] in rows
    assert ["round-off", "", "", 0] in rows
    assert "negligible" not in [row[0] for row in rows]


def test_frames_keep_every_row():
    frame = lever_arms(11).to_frames()["Loads"].set_index("Load")
    assert frame["Px (kN·m)"].tolist() == pytest.approx([3, -3, 10, 0, 1e-9])


def test_text_has_no_negative_zero_or_exponent():
    lines = [line.split() for line in lever_arms(11).to_text().splitlines()]
    assert ["second", "-30.00", "0.100", "-3.00"] in lines
    assert ["round-off", "0.00"] in lines


def test_a_failed_check_stays_with_the_final_figures():
    assert lever_arms(11).to_rows(final_only=True) == [["Moment", 10, "kN·m"]]
    failing = lever_arms(9)
    assert failing.checks == {"Balances": False}
    assert failing.to_rows(final_only=True)[-1][0] == "Check failed: Balances"


def test_a_remark_about_live_formulas_is_left_out():
    draft = Draft("Comparison")
    draft.step("Checks").note_with_aside("Solved again.", "These figures are stored.")
    working = draft.finish()
    assert working.to_rows()[-1] == ["Solved again."]
    assert working.to_text().endswith("Solved again.")
