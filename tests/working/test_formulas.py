"""Whatever arithmetic a method does, LibreOffice must get the same from the formulas written for it."""

import math
import operator
import random

import openpyxl
import pytest
from pytest import approx

from structxl.report.workbook.book import Book
from structxl.report.workbook.formulas import Place
from structxl.working import expressions as ex
from support.libreoffice import convert

OPERATIONS = [
    operator.add,
    operator.sub,
    operator.mul,
    lambda p, q: p / (q * q + 1),
    lambda p, q: -p,
    lambda p, q: -(p**2) - q,
    lambda p, q: (-p) ** 2 * -q,
    lambda p, q: p - (q - p) / -3,
    lambda p, q: -2.5 * (p + -q),
    lambda p, q: ex.total([p, -q, p, 1e-7]),
    lambda p, q: ex.choose(p < q + 0.123, p, -q),
    lambda p, q: ex.largest_size([p, q]),
    lambda p, q: ex.sqrt(ex.size(p) + 1) * q,
]


def tangle(seed, starts):
    """Random arithmetic on the starting numbers, and which of its results a table would show."""
    rng = random.Random(seed)
    pool, shown = list(starts), []
    for _ in range(150):
        result = rng.choice(OPERATIONS)(*(pool[k] for k in rng.sample(range(len(pool)), 2)))
        pool.append(result / (ex.size(result) + 1) if rng.random() < 0.5 else result * 0.3)
        if rng.random() < 0.4:
            shown.append(pool[-1])
    return shown


def extremes(x, y):
    """What must be split up or set aside to stay within a spreadsheet's limits."""
    deep = x
    for _ in range(3000):
        deep = ex.size(deep - y) * 0.999
    matrix = ex.Matrix([[x + 9, y], [1.0, y + 9]])
    solution = ex.solve_linear(matrix, ex.Matrix([[x], [2.0]]))[0]
    return [deep, ex.total(x * k + y for k in range(2, 900)), solution[0] + solution[1]]


def test_formulas_recalculate_to_the_same_arithmetic_on_new_inputs(tmp_path):
    old, new = [1.5, -0.75, 2.25], [0.4, 1.9, -1.3]
    book = Book()
    sheet = book.add_sheet("It's a test")
    inputs = [ex.Input(ex.Address("test", k, "value"), value) for k, value in enumerate(old)]
    for k, source in enumerate(inputs, 1):
        book.put(sheet, k, 1, source.value)
        book.formulas.inputs[source.address] = Place(sheet.title, k, 1)
    columns = [tangle(seed, inputs) for seed in range(6)] + [extremes(*inputs[:2])]
    for column, cells in enumerate(columns, 2):
        for row, cell in enumerate(cells, 1):
            book.put(sheet, row, column, cell)
    (tmp_path / "stored.xlsx").write_bytes(book.to_bytes())

    stored = openpyxl.load_workbook(tmp_path / "stored.xlsx", data_only=True)[sheet.title]
    assert stored["B1"].value == approx(ex.value_of(tangle(0, old)[0]))
    edited = openpyxl.load_workbook(tmp_path / "stored.xlsx")
    assert all(len(str(cell)) < 8192 for each in edited for row in each.values for cell in row)
    for k, value in enumerate(new, 1):
        edited[sheet.title].cell(k, 1, value)
    edited.save(tmp_path / "edited.xlsx")
    (path,) = convert([tmp_path / "edited.xlsx"], tmp_path / "out")

    found = openpyxl.load_workbook(path, data_only=True)[sheet.title]
    for column, cells in enumerate([tangle(seed, new) for seed in range(6)] + [extremes(*new[:2])], 2):
        for row, cell in enumerate(cells, 1):
            assert found.cell(row, column).value == approx(ex.value_of(cell), rel=1e-9, abs=1e-12)


def test_plain_zeros_and_ones_fold_away_but_a_live_zero_does_not():
    x = ex.Input(ex.Address("test", 0, "value"), 0.0)
    assert (x * 1 + 0) is x
    assert ex.is_zero(0 * x)
    assert not ex.is_zero(2 * x)


def test_a_python_branch_on_a_live_number_is_refused():
    x = ex.Input(ex.Address("test", 0, "value"), 2.0)
    with pytest.raises(TypeError):
        bool(x > 1)
    with pytest.raises(TypeError):
        math.sqrt(x)
