"""Printed equations can be checked with a calculator: in any units, as written and after large edits."""

import re
from functools import partial
from operator import mul

import numpy as np
import pytest

import structxl
from structxl.methods.equation_text import Addend, written_sum
from structxl.methods.polynomial import POWERS
from structxl.methods.registry import method_named
from structxl.working.content import Table
from structxl.working.quantities import format_number
from support.live_sheets import recalculate
from support.models import build

# A metre and a kilonewton in each system.
UNITS = {"kN-m": (1, 1), "N-mm": (1000, 1000), "kip-in": (39.37, 0.2248), "kip-ft": (3.281, 0.2248)}
METHODS = ("double-integration", "virtual-work", "slope-deflection", "reactions")
FIGURE = r"\d+(?:\.\d+)?(?:E-?\d+)?"
# With a figure in it, and after any label. Those of virtual work are left out, as some are for its unit load.
EQUATION = r"(?:.*:   |so   |(?=M_))([^:()/]*\d\.\d[^()/]*)"


def beam(units, method):
    m, kN = UNITS[units]
    nodes = {"A": (0, 0, "fixed" if method == "slope-deflection" else "pin"), "B": (7 * m, 0, "roller")}
    loads = [
        ("linear", "AB", 2 * kN / m, {"value2": 9 * kN / m, "b": 4 * m}),
        ("point", "AB", 33 * kN, {"a": 6 * m}),
    ]
    return build(nodes, {"AB": {"E": 205e6 * kN / m**2, "I": 1.3e-4 * m**4}}, loads)


def terms_of(text, symbols):
    """The value of each term of a sum, given those of its symbols."""
    for term in text.replace(" − ", " + −").split(" + "):
        sign, figure, symbol = re.fullmatch(f"(−?)({FIGURE})?[ ×]*(.*)", term).groups()
        yield (-1 if sign else 1) * float(figure or 1) * (symbols[symbol] if symbol else 1)


def assert_traces(text, start, end, exact):
    xs = np.linspace(float(start), float(end), 7)[1:-1]
    found = [sum(terms_of(text, {name: x**k for k, name in enumerate(POWERS)})) for x in xs]
    expected = np.array([exact(x) for x in xs])
    assert found == pytest.approx(expected, abs=5e-3 * abs(expected).max()), text


def assert_equations_hold(rows, model, method):
    """`rows` are a sheet's, without their blanks."""
    exact = structxl.solve(model)
    member, figures, EI = exact.member("AB"), exact.to_dict(), model.members.E[0] * model.members.I[0]
    curves = {
        "M": member.M,
        "EIθ": lambda x: EI * member.slope(x),
        "EIv": lambda x: EI * member.deflection(x),
    }
    symbols = {f"{key} at {node}": size for node in "AB" for key, size in figures["reactions"][node].items()}
    symbols |= {"M_AB": figures["members"]["AB"]["M_start"], "M_BA": 0}
    symbols["θ at A"] = member.slope(0)
    symbols["EIθB"] = EI * figures["displacements"]["B"]["rotation"]
    checked = 0
    for first, *others in rows:
        if bounds := re.search(f"({FIGURE}) ≤ x ≤ ({FIGURE})", first):
            segment = bounds.groups()
        elif polynomial := re.fullmatch("(M|EIθ|EIv) = (−?[0-9].*)", first):
            assert_traces(polynomial[2], *segment, curves[polynomial[1]])
            checked += 1
        elif first.startswith("AB (") and others[3:] and isinstance(others[2], str):
            assert_traces(others[2], *others[:2], member.M)
            checked += 1
        elif method != "virtual-work" and (sides := re.fullmatch(EQUATION, first)):
            left, right = (list(terms_of(side, symbols)) for side in sides[1].split(" = "))
            assert sum(left) == pytest.approx(sum(right), abs=2e-3 * max(map(abs, left + right))), first
            checked += 1
    assert checked > 1, method


def without_blanks(rows):
    filled = ([cell for cell in row if cell not in (None, "")] for row in rows)
    return [row for row in filled if row and isinstance(row[0], str)]


@pytest.mark.parametrize("units", UNITS)
@pytest.mark.parametrize("method", METHODS)
def test_equations_hold_as_written(method, units):
    model = beam(units, method)
    working = method_named(method)(model)
    notes = [[item.plain_text] for step in working.steps for item in step.items if hasattr(item, "text")]
    tables = [row for row in without_blanks(working.to_rows()) if row[1:]]
    assert_equations_hold(without_blanks(notes) + tables, model, method)


@pytest.mark.filterwarnings("ignore:Deflections are very large")
def test_equations_hold_after_loads_and_stiffness_change_a_hundredfold(tmp_path):
    jobs, methods = [], []
    for method in METHODS:
        for units, loads, stiffness in (("N-mm", 100, 0.01), ("kN-m", 0.01, 100), ("kip-in", 0.01, 0.01)):
            model = beam(units, method)
            working = method_named(method)(model)
            factors = {"value": loads, "value2": loads, "I": stiffness}
            followed = (each for each in working.links.followed if each.column in factors)
            jobs.append((model, working, {each: partial(mul, factors[each.column]) for each in followed}))
            methods.append(method)
    for method, sheet in zip(methods, recalculate(jobs, tmp_path), strict=True):
        sheet.assert_sound()
        rows = [
            [cell.value for cell in row]
            for page in sheet.workbook
            if page.sheet_state == "visible"
            for row in page.iter_rows()
            if not page.row_dimensions[row[0].row].hidden
        ]
        assert_equations_hold(without_blanks(rows), sheet.model, method)


@pytest.mark.parametrize("units", UNITS)
@pytest.mark.parametrize("method", ["double-integration", "virtual-work", "deflection-limit"])
def test_tabled_coefficients_show_three_figures(method, units):
    working = method_named(method)(beam(units, method))
    tables = [item for step in working.steps for item in step.items if isinstance(item, Table)]
    shown = [
        (value, format_number(value, working.figures.decimals(table, row, column)))
        for table in tables
        if table.caption.startswith("Coefficients")
        for row in table.rows
        for column in range(1, len(row.cells))
        if isinstance(value := working.figures.value(table, row, column), float)
    ]
    m, kN = UNITS[units]
    # The x³ of M is −(w₂ − w₁)/6b.
    assert any(value == pytest.approx(-7 / 24 * kN / m**2) for value, _ in shown)
    for value, text in shown:
        assert float(text) == pytest.approx(value, rel=5e-3)


@pytest.mark.parametrize(
    ("terms", "text"),
    [
        ([], "0"),
        ([(1e-15, "", 10)], "0"),
        ([(1e-15, "", 10), (-2.5, "x")], "−2.500x"),
        ([(-1.0, " × Ry at A"), (320.0,)], "−Ry at A + 320.00"),
        ([(6e-10, " × M at A"), (-3.2e8,)], "6.000E-10 × M at A − 3.200E8"),
    ],
)
def test_how_sums_are_written(terms, text):
    assert written_sum(Addend(*term) for term in terms) == text
