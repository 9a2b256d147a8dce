"""Vehicles by name, and from a range."""

import pytest
from pytest import approx

from structxl import InputError
from structxl.analysis.influence.vehicles import NAMES, vehicle
from structxl_udfs import ABS_MAX_MOMENT, MOVING_MAX, VEHICLE


@pytest.mark.parametrize(
    ("name", "units", "weight", "shortest", "longest", "lane"),
    [
        ("HL-93 truck", None, 325, 8.6, 13.3, 0),
        ("hl93 truck + lane", "kip-ft", 72, 28, 44, 0.64),
        ("HL-93 tandem + lane", "kN-m", 220, 1.2, 1.2, 9.3),
        ("HL-93 tandem", "kip-in", 50, 48, 48, 0),
        ("HL-93 lane", "N-mm", 0, 0, 0, 9.3),
        ("Eurocode LM1", None, 600, 1.2, 1.2, 27),
        ("HB 37.5", None, 1500, 9.6, 29.6, 0),
        ("Cooper E80", "kip-ft", 1136, 104, 104, 0),
        ("Cooper E-80", "kN-m", 1136 * 4.4482216, 104 * 0.3048, 104 * 0.3048, 0),
    ],
)
def test_totals_in_the_units_asked_for(name, units, weight, shortest, longest, lane):
    train = vehicle(name, units)
    totals = sum(train.axles), sum(train.spacings), sum(train.max_spacings), train.lane
    assert totals == approx((weight, shortest, longest, lane))


def test_the_truck_on_a_simple_span():
    """By the centre-line rule, 18L + 392/L - 280 kip·ft."""
    assert ABS_MAX_MOMENT(100, "HL-93 truck", units="kip-ft")[0][0] == approx(1800 + 3.92 - 280)


def test_cooper_trails_its_uniform_load_without_end():
    assert vehicle("Cooper E80").distributed == ((8, 109, float("inf")),)
    assert MOVING_MAX(1e5, "moment", 5e4, "Cooper E80", units="kip-ft")[0][0] == approx(1e10, rel=1e-3)


def test_hb_takes_only_its_five_spacings():
    beam = [14, 14], "moment", 14
    each = [MOVING_MAX(*beam, [450] * 4, [1.8, gap, 1.8])[0][1] for gap in (6, 11, 16, 21, 26)]
    row = MOVING_MAX(*beam, "HB 45")[0]
    assert [row[1], row[-1]] == approx([min(each), 6 + 5 * each.index(min(each))])


@pytest.mark.parametrize("name", NAMES)
def test_a_vehicles_table_reads_back_in_rows_or_columns(name):
    rows, beam = VEHICLE(name), ([20, 25], "moment", 20)
    expected = approx(MOVING_MAX(*beam, name, units="kN-m")[0])
    assert MOVING_MAX(*beam, rows, units="kN-m")[0] == expected
    assert MOVING_MAX(*beam, list(zip(*rows, strict=True)), units="kN-m")[0] == expected


@pytest.mark.parametrize("spacings", [(3, None), (None, 3)])
def test_ones_own_vehicle_in_two_columns(spacings):
    table = [["Load", "Spacing"], *zip((8, 5), spacings, strict=True)]
    assert MOVING_MAX(15, "moment", 5, table)[0][0] == approx(115 / 3)


def test_blank_cells_that_arrive_as_zero_leave_a_vehicle_alone():
    assert ABS_MAX_MOMENT(20, "LM1", 0, None, None, None, 0, 0, 0, 0) == ABS_MAX_MOMENT(20, "LM1")


@pytest.mark.parametrize(
    ("train", "cause"),
    [
        (["HL-93 trick"], "Did you mean 'HL-93 truck'"),
        (["Cooper E80"], "units are not stated"),
        (["LM1", 2], "its own axles and spacings"),
        ([[["axles", 8, 5], ["gaps", 3, None]]], "has no 'gaps'"),
        ([[["axles", 8], ["lane", 3], ["lane", 4]]], "lane more than once"),
        ([[[8, 3], [5, 2]]], "one row or column"),
    ],
)
def test_bad_vehicles(train, cause):
    with pytest.raises(InputError, match=cause):
        ABS_MAX_MOMENT(20, *train)
