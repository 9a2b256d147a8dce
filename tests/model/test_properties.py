"""However a model is typed it gives its answer, and however it is damaged it gives a result or a refusal."""

import datetime
import json
import random

import pandas as pd
import pytest

from structxl import InputError, read_model, solve
from support.cases import NAMES, answer_of, tables_of
from support.model_files import (
    TABLES,
    assert_same_model,
    grid,
    grids,
    portal,
    stacked,
    write_csv,
    write_csv_folder,
    write_toml,
    write_xlsx,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::UserWarning")

SYNONYMS = {
    "node": "Joint",
    "start": "From",
    "end": "To",
    "member": "Element",
    "support": "Restraint",
    "A": "Area",
    "value": "Magnitude",
    "fixed": "encastre",
    "pin": "pinned",
    "udl": "uniform",
    "point": "point load",
    "moment": "couple",
    "linear": "trapezoidal",
    "truss": "bar",
    "up": "upwards",
    "cw": "clockwise",
}
# How many of each make one kN, one m and so on.
KIP, FOOT = 1 / 4.4482216152605, 1 / 0.3048
LENGTH = {"m": 1, "mm": 1e3, "ft": FOOT}
PER_LENGTH = {"kN/m": 1, "N/m": 1e3, "kip/ft": KIP / FOOT}
UNITS = {
    **dict.fromkeys(("x", "y", "a", "b", "settlement", "misfit"), LENGTH),
    **dict.fromkeys(("kx", "ky", "udl", "linear"), PER_LENGTH),
    "E": {"GPa": 1e-6, "N/mm²": 1e-3, "ksi": KIP / (12 * FOOT) ** 2},
    "I": {"mm4": 1e12, "cm^4": 1e8, "in4": (12 * FOOT) ** 4},
    "A": {"cm2": 1e4, "mm²": 1e6},
    "point": {"N": 1e3, "kips": KIP},
    "moment": {"Nmm": 1e6, "kip-ft": KIP * FOOT},
}
JUNK = [
    None,
    "",
    " ",
    "-",
    0,
    -1,
    1e-300,
    1e-29,
    1e29,
    1e308,
    10**400,
    float("nan"),
    float("-inf"),
    True,
    "A",
    "BC",
    "x",
    "#N/A",
    "1,250",
    "5 kN",
    "1e999 mm",
    "=1+1",
    "truss",
    "both",
    "fixed",
    "free",
    "settlement",
    "gradient",
    "cw",
    "axial",
    "dead",
    "value",
    "node",
    "units",
    "\ud800",
    "9" * 5000,
    [],
    [1, 2],
    {"a": 1},
    b"x",
    datetime.date(2024, 1, 2),
]


def respelt(word, rng):
    word = rng.choice([word, SYNONYMS.get(word, word)])
    return (
        rng.choice(["", " ", "\xa0"])
        + rng.choice([str.lower, str.upper, str.title])(word)
        + rng.choice(["", " "])
    )


def retyped(rows, rng):
    """Rows and columns shuffled, words respelt, and numbers in other units, given in headings or cells."""
    keys = grid(rows)[0]
    rng.shuffle(keys)
    in_heading = {key: rng.choice(list(UNITS[key])) for key in keys if key in UNITS and rng.random() < 0.5}
    headings = {key: respelt(key, rng) for key in keys}
    for key, unit in in_heading.items():
        headings[key] += rng.choice([" ({})", "[{}]", ", {}"]).format(unit)

    def cell(row, key):
        value = row[key]
        if key in ("support", "type", "direction", "hinge"):
            return respelt(value, rng)
        if key in in_heading:
            return value * UNITS[key][in_heading[key]]
        if units := UNITS.get(row["type"] if key.startswith("value") else key):
            unit = rng.choice(list(units))
            return f"{value * units[unit]:.15e} {unit}".replace("-", rng.choice("-−"))
        return value

    return [
        {headings[key]: cell(row, key) for key in keys if key in row} for row in rng.sample(rows, len(rows))
    ]


FORMS = (
    lambda tables, folder: tables,
    lambda tables, folder: {name: pd.DataFrame(rows) for name, rows in tables.items()},
    lambda tables, folder: write_toml(folder / "model.toml", tables),
    lambda tables, folder: write_xlsx(folder / "model.xlsx", {"Calc": stacked(grids(tables))}),
    lambda tables, folder: write_csv_folder(
        folder / "model", grids(tables), separator="\t", encoding="utf-16"
    ),
)


@pytest.mark.parametrize("name", NAMES)
def test_retyped_examples_keep_their_answers(name, tmp_path):
    rng = random.Random(name)
    answer = answer_of(name)
    for form in FORMS:
        tables = {table: retyped(rows, rng) for table, rows in tables_of(name).items() if table in TABLES}
        found = solve(read_model(form(tables, tmp_path)), answer.get("case")).to_dict()
        for group in ("reactions", "displacements", "members"):
            scale = max(abs(value or 0) for values in answer[group].values() for value in values.values())
            for key, values in answer[group].items():
                assert {each: found[group][key][each] for each in values} == pytest.approx(
                    values, rel=1e-5, abs=1e-5 * scale + 1e-9
                )


def is_solved(source):
    try:
        json.dumps(solve(read_model(source)).to_dict(), allow_nan=False)
    except InputError as error:
        assert str(error).encode()
        return False
    return True


def damage(rows, rng, junk):
    row = rng.choice(rows)
    action = rng.randrange(8)
    if action == 0 and len(rows) > 1:
        rows.remove(row)
    elif action == 1:
        rows.insert(rng.randrange(len(rows)), list(row))
    elif action == 2:
        row.insert(rng.randint(0, len(row)), rng.choice(junk))
    elif row:
        row[rng.randrange(len(row))] = rng.choice(junk if action > 3 else rng.choice(rows) or junk)


def damaged(rng, junk):
    sheets = grids(rng.choice([portal(), tables_of(rng.choice(NAMES))]))
    for _ in range(rng.randint(1, 3)):
        damage(rng.choice(list(sheets.values())), rng, junk)
    return sheets


@pytest.mark.parametrize("seed", range(4))
def test_damaged_tables(seed):
    rng = random.Random(seed)
    outcomes = set()
    for _ in range(250):
        sheets = damaged(rng, JUNK)
        if rng.random() < 0.5:
            sheets = {
                name: [
                    dict(zip(map(repr if rng.random() < 0.02 else format, rows[0]), row, strict=False))
                    for row in rows[1:]
                ]
                for name, rows in sheets.items()
            }
        if rng.random() < 0.1:
            sheets[rng.choice([*TABLES, "units", "title", "options", "title_block", "logo"])] = rng.choice(
                JUNK
            )
        outcomes.add(is_solved(sheets))
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", range(2))
def test_damaged_sheets(seed, tmp_path):
    rng = random.Random(seed)
    junk = [cell for cell in JUNK if isinstance(cell, str | float | None) and cell != "\ud800"]
    outcomes = set()
    for trial in range(100):
        rows = stacked(damaged(rng, junk))
        damage(rows, rng, junk)
        path = (
            write_csv(tmp_path / "a.csv", rows)
            if trial % 5
            else write_xlsx(tmp_path / "a.xlsx", {"Loads": rows})
        )
        outcomes.add(is_solved(path))
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", range(2))
def test_damaged_bytes(seed, tmp_path):
    rng = random.Random(seed)
    (tmp_path / "a.json").write_text(json.dumps(portal()))
    write_toml(tmp_path / "a.toml", portal())
    write_csv(tmp_path / "a.csv", stacked(grids(portal())))
    write_xlsx(tmp_path / "a.xlsx", grids(portal()))
    outcomes = set()
    for path in sorted(tmp_path.iterdir()):
        sound = path.read_bytes()
        for _ in range(50):
            at = rng.randrange(len(sound))
            patch = rng.choice([rng.randbytes(2), b"", b'"', b",", b"\n", b"0", b"["])
            path.write_bytes(sound[:at] + patch + sound[at + rng.choice([0, 1, 20, 5000]) :])
            outcomes.add(is_solved(path))
    assert outcomes == {True, False}


ASIDES = [
    [],
    [],
    ["Dead loads"],
    ["See drawing 7", "rev B"],
    ["Span", 6],
    ["Total", None, 5],
    [None, None, "check this"],
    ["Greatest moment", 45.2, "kNm"],
    ["node", "Rx", "Ry"],
]


@pytest.mark.parametrize("seed", range(2))
def test_rows_typed_among_the_tables_never_change_the_model_in_silence(seed, tmp_path):
    rng = random.Random(seed)
    unchanged = 0
    for _ in range(100):
        tables = rng.choice([portal(), tables_of(rng.choice(NAMES))])
        rows = stacked(grids(tables))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(rows))
            rows[at:at] = rng.choices(ASIDES, k=rng.randint(1, 3))
        try:
            model = read_model(write_csv(tmp_path / "a.csv", rows))
        except InputError:
            continue
        if not model.warnings:
            assert_same_model(model, tables)
            unchanged += 1
    assert unchanged > 10
