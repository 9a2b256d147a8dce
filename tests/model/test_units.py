import math

import pytest

from structxl import model_from_tables, read_model
from support.model_files import beam, refusal

KIP, FOOT, INCH = 4.4482216152605, 0.3048, 0.0254


@pytest.mark.parametrize(
    ("column", "cell", "expected"),
    [
        ("E", "200 GPa", 2e8),
        ("E", "210000 N/mm²", 2.1e8),
        ("E", "205 kN/mm^2", 2.05e8),
        ("E", "200gpa", 2e8),
        ("E", "30000 Mpa", 3e7),
        ("E", "2e8 kN m-2", 2e8),
        ("E", "29000 ksi", 29000 * KIP / INCH**2),
        ("E", "2e6 kg/cm2", 2e6 * 98.0665),
        ("E (GPa)", 200, 2e8),
        ("E in MPa", "200000", 2e8),
        ("E/GPa", 200, 2e8),
        ("E_GPa", 200, 2e8),
        ("E\n(N/mm2)", 2e5, 2e8),
        ("E (MPa)", "200 GPa", 2e8),
        ("I [mm⁴]", 1.2e8, 1.2e-4),
        ("I", "120x10^6 mm4", 1.2e-4),
        ("I (×10⁶ mm⁴)", 120, 1.2e-4),
        ("I (10^6 mm^4)", 120, 1.2e-4),
        ("I (1e-6 m4)", 120, 1.2e-4),
        ("I", "500 in4", 500 * INCH**4),
        ("A, cm2", 50, 0.005),
        ("A", "2 sq in", 2 * INCH**2),
        ("depth", "12 mm", 0.012),
        ("depth", "1'-6\"", 1.5 * FOOT),
        ("depth", '18"', 1.5 * FOOT),
        ("alpha", "6.5e-6 /°F", 1.17e-5),
        ("alpha (1/K)", 1.2e-5, 1.2e-5),
        ("alpha (x10^-6 per deg C)", 12, 1.2e-5),
    ],
)
def test_member_properties_are_converted(column, cell, expected):
    members = read_model(beam(**{column: cell})).members
    name = next(name for name in ("E", "I", "A", "depth", "alpha") if column.startswith(name))
    assert getattr(members, name)[0] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ({"type": "udl", "value": "1.5 kip/ft"}, 1.5 * KIP / FOOT),
        ({"type": "udl", "value": "1.5 k/ft"}, 1.5 * KIP / FOOT),
        ({"type": "udl", "value": "5 KN/M"}, 5),
        ({"type": "udl", "value (N, N/m)": 500}, 0.5),
        ({"type": "udl", "value": 500, "unit": "plf"}, 0.5 * KIP / FOOT),
        ({"type": "point", "value": "2000 lb", "a": 1}, 2 * KIP),
        ({"type": "moment", "value": "500 Nm", "a": 1}, 0.5),
        ({"type": "moment", "value": "5 kNm", "a": 1}, 5),
        ({"type": "moment", "value": "5 kN·mm", "a": 1}, 0.005),
        ({"type": "moment", "value": "2 ft-kips", "a": 1}, 2 * KIP * FOOT),
        ({"type": "temperature", "value": "36 °F"}, 20),
        ({"type": "temperature", "value": "20 K"}, 20),
        ({"type": "settlement", "on": "B", "value": "12 mm"}, 0.012),
        ({"type": "settlement", "on": "A", "value": "1°", "direction": "cw"}, math.pi / 180),
    ],
)
def test_each_load_has_its_own_dimension(load, expected):
    model = read_model(beam({"on": "AB", **load}, E=1e4, I=1, alpha=1e-5))
    assert model.loads.value[0] == pytest.approx(expected, rel=1e-12)


def test_angles_are_degrees_and_springs_are_per_radian():
    nodes = read_model(
        beam(nodes=({}, {"angle": "0.5 rad", "kr": "1 kNm/deg", "kx": "2 kN/mm"}), E=1, I=1)
    ).nodes
    assert nodes.angle[1] == pytest.approx(math.degrees(0.5))
    assert nodes.springs[1] == pytest.approx([2000, 0, 180 / math.pi])


@pytest.mark.parametrize(
    ("units", "label", "modulus"),
    [
        ("N-mm", "N-mm", 2e5),
        ("kN, m", "kN-m", 2e8),
        ("kNm", "kN-m", 2e8),
        ("inches and kips", "kip-in", 2e8 * INCH**2 / KIP),
        ("k-ft", "kip-ft", 2e8 * FOOT**2 / KIP),
    ],
)
def test_systems_of_units(units, label, modulus):
    model = read_model({**beam(E="200 GPa"), "units": units})
    assert (str(model.units), model.units.stated, model.nodes.x[1]) == (label, True, 6)
    assert model.members.E[0] == pytest.approx(modulus, rel=1e-12)


def test_units_are_stated_only_by_the_user():
    assert not read_model(beam()).units.stated
    assert read_model(beam(E="200 GPa")).units.stated


def test_a_row_of_units_under_the_headings():
    model = model_from_tables(
        [["node", "x"], [None, "(mm)"], ["A", 0], ["B", 6000]],
        [["start", "end", "E", "I"], ["-", "-", "GPa", "10^6 mm4"], ["A", "B", 200, 120]],
    )
    assert (model.nodes.x[1], model.members.E[0], model.members.I[0]) == (6, 2e8, 1.2e-4)


def test_bare_temperatures_beside_another_scale_are_warned_of():
    model = read_model(beam({"type": "temperature", "on": "AB", "value": 50}, alpha="6.5e-6 /°F"))
    assert "°C" in model.warnings[0]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (beam(E="200 mm"), "not a unit of a modulus"),
        (beam(**{"I (mm2)": 5}), "second moment"),
        (beam(E="200 GigaPascal"), "not a unit that structxl knows"),
        (beam(E="200 mPa"), "not a unit that structxl knows"),
        (beam(E="2 m**9**9**9"), "not a unit that structxl knows"),
        (beam({"type": "udl", "on": "AB", "value (kN)": 5}), "force per length"),
        (beam({"type": "point", "on": "B", "value": "10k"}), "kips or thousands"),
        ({**beam(), "units": "SI"}, "one force and one length"),
        ({**beam(), "units": "kN-m-mm"}, "one force and one length"),
    ],
)
def test_wrong_and_unknown_units_are_refused(tables, words):
    assert words in refusal(tables)


@pytest.mark.parametrize(
    ("tables", "column"),
    [
        ({**beam(), "nodes": [["node", "x (mm)", "y"], ["A", 0, 0], ["B", 6000, 150]]}, "y"),
        (beam({"type": "point", "on": "AB", "value": 1, "a": 2}, nodes=({}, {"x": "20 ft"})), "a"),
        (beam({"type": "linear", "on": "AB", "value (N/m)": 100, "value2": 500}), "value2"),
        (beam({"type": "temperature", "on": "AB", "value": "50 °F"}, alpha=6.5e-6), "alpha"),
    ],
)
def test_a_bare_number_among_others_in_another_unit_is_warned_of(tables, column):
    (warning,) = read_model(tables).warnings
    assert f"column {column}: " in warning and "has no unit" in warning


def test_bare_numbers_may_stand_beside_other_quantities_with_units():
    loads = [
        {"type": "settlement", "on": "B", "value": "12 mm"},
        {"type": "point", "on": "AB", "value": 5, "a": "500 mm"},
        {"type": "temperature", "on": "AB", "value": 20},
    ]
    assert not read_model(beam(*loads, E="200 GPa", I=1e-4, **{"alpha (10^-6 /K)": 12})).warnings


@pytest.mark.parametrize(
    "heading", ["I (mm4 x 10^6)", "I (e6 mm4)", "Second moment of area, I (10^6 mm4)", "Inertia I [10⁶ mm⁴]"]
)
def test_headings_from_section_tables(heading):
    assert read_model(beam(**{heading: 120})).members.I[0] == pytest.approx(1.2e-4)


def test_a_system_may_list_the_stress_that_follows_from_it():
    assert str(read_model({**beam(), "units": "N, mm, MPa"}).units) == "N-mm"
    assert "one force and one length" in refusal({**beam(), "units": "kN, m, MPa"})
