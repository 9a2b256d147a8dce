"""The two beam templates, with new inputs typed in and LibreOffice doing the arithmetic."""

import random
from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np
import openpyxl
import pytest

import structxl
from structxl.analysis.solve import analyse
from structxl.templates.beams.spans import JOINT_NAMES, MOST_LOADS, MOST_SPANS, SPAN_NAMES
from support.libreoffice import convert
from support.templates import error_cells, find, notice, opened, table_under, type_rows

CONTINUOUS, FIXED_ENDS = "continuous-beam-formulas", "fixed-end-moments-formulas"


@dataclass
class Beam:
    supports: list
    spans: list
    loads: list
    EI: list = field(default_factory=list)
    settlements: list = field(default_factory=list)
    cycles: object = None

    def solved(self):
        places = accumulate(self.spans, initial=0)
        # Rollers alone stand in the template, which has no horizontal forces.
        supports = [word.strip().lower().replace("roller", "pin") for word in self.supports]
        nodes = [["node", "x", "support"], *zip(JOINT_NAMES, places, supports, strict=False)]
        stiffness = self.EI or [1] * len(self.spans)
        members = [
            ["start", "end", "E", "I"],
            *([*n, EI, 1] for n, EI in zip(SPAN_NAMES, stiffness, strict=False)),
        ]
        loads = [
            ["on", "type", "value", "value2", "a", "b"],
            *([load[0].upper(), *load[1:]] for load in self.loads if load),
        ]
        loads += [
            [node, "settlement", by] for node, by in zip(JOINT_NAMES, self.settlements, strict=False) if by
        ]
        return analyse(structxl.model_from_tables(nodes, members, loads))


def random_loads(rng, spans, count):
    """Many stand at a span's end or on one another, where diagrams are most easily got wrong."""
    loads = []
    for _ in range(count):
        k, kind = rng.randrange(len(spans)), rng.choice(["point", "udl", "linear", "moment"])
        a, b = sorted(rng.sample([0, spans[k] / 2, spans[k], *(rng.uniform(0, spans[k]) for _ in "ab")], 2))
        if kind in ("point", "moment"):
            a, b = rng.choice([a, b]), None
        else:
            a, b = rng.choice([a, None]), rng.choice([b, None])
        value2 = rng.uniform(-20, 40) if kind == "linear" else None
        loads.append([SPAN_NAMES[k], kind, rng.uniform(-20, 60), value2, a, b])
    return loads


def random_beam(seed, count, left, right):
    rng = random.Random(seed)
    spans = [round(rng.uniform(1, 9), 1) for _ in range(count)]
    supports = [left, *rng.choices(["pin", "roller", "fixed"], [3, 3, 1], k=count - 1), right]
    settlements = [
        rng.choice([None, rng.uniform(-0.01, 0.02)]) if word != "free" else None for word in supports
    ]
    loads = random_loads(rng, spans, min(3 * count + 2, MOST_LOADS))
    return Beam(supports, spans, loads, [rng.uniform(5e3, 9e4) for _ in spans], settlements)


UDL = [["AB", "udl", 10]]
SOUND = {
    "full": random_beam(7, MOST_SPANS, "free", "roller"),
    "cantilever": random_beam(1, 1, "free", "fixed"),
    "simple span": random_beam(2, 1, "pin", "roller"),
    "propped": random_beam(3, 1, "fixed", "roller"),
    "overhang": random_beam(4, 2, "pin", "free"),
    "two overhangs": random_beam(5, 3, "free", "free"),
    "six spans": random_beam(6, 6, "pin", "fixed"),
    "loose typing, in N and mm": Beam(
        [" Fixed", "ROLLER ", "pin"], [6000, 4500], [["ab", "UDL", 25], [], ["BC", "Point", 9e4, None, 1500]]
    ),
    "no loads": Beam(["pin", "roller"], [5], []),
}
REFUSED = {
    "Unstable": Beam(["free", "pin", "free"], [2, 3], UDL),
    "Only an end": Beam(["fixed", "free", "pin"], [2, 3], UDL),
    "close the gap": Beam(["fixed", "pin"], [4, None, 3], UDL),
    "past the last span": Beam(["fixed", "pin", "pin"], [4], UDL),
    "every span, or for none": Beam(["pin"] * 3, [4, 4], UDL, EI=[2]),
    "real EI": Beam(["pin"] * 3, [4, 4], UDL, settlements=[0.01]),
    "is an error": Beam(["pin"] * 2, [4], [["AB", "udl", "=1/0"]]),
}
# Each is refused in its own row of one workbook.
BAD_LOADS = {
    "Name one of": [["CD", "udl", 1], [None, "udl", 1], [1, "udl", 1]],
    "The type must": [["AB", "uld", 1], ["AB", None, 1]],
    "The value must": [["AB", "udl"], ["AB", "udl", "10 kN/m"], ["AB", "udl", "10"]],
    "needs a number for value2": [["AB", "linear", 1]],
    "Only a linear": [["AB", "udl", 1, 2]],
    "Give a,": [["AB", "point", 1], ["AB", "moment", 1]],
    "Only a udl": [["AB", "point", 1, None, 1, 2]],
    "a must be a number": [["AB", "point", 1, None, "mid"]],
    "a is off": [["AB", "point", 1, None, 4.01], ["AB", "udl", 1, None, -1]],
    "b is off": [["AB", "udl", 1, None, 1, 5]],
    "b must exceed": [["AB", "udl", 1, None, 2, 2], ["AB", "udl", 1, None, 3, 1], ["AB", "udl", 1, None, 4]],
}
BAD_ROWS = Beam(
    ["hinge", "pin", "pin", "free", "pin"],
    [4, -2, "3 m", 1e-5],
    [load for loads in BAD_LOADS.values() for load in loads],
    EI=[1e4] * 4,
    settlements=[None, None, None, None, 10],
    cycles=2.5,
)
TWO_CYCLES = Beam(["fixed", "pin", "pin", "fixed"], [6, 6, 6], UDL, cycles=2)
MEMBER = Beam(["fixed"] * 2, [7.3], random_loads(random.Random(8), [7.3], 12), [3e4], [None, 0.012])


def typed_continuous(workbook, shown, beam):
    sheet = workbook["Inputs"]
    for heading, values, room in (
        ("support", beam.supports, MOST_SPANS + 1),
        ("settlement", beam.settlements, MOST_SPANS + 1),
        ("L", beam.spans, MOST_SPANS),
        ("EI", beam.EI, MOST_SPANS),
    ):
        top = find(shown, heading)
        type_rows(sheet, top.row + 2, top.column, [[value] for value in values], room, 1)
    type_rows(sheet, find(shown, "type").row + 1, 1, beam.loads, MOST_LOADS, 6)
    type_rows(sheet, find(shown, "Cycles, to stop early as by hand").row, 6, [[beam.cycles]])


def typed_member(workbook, shown, beam):
    sheet = workbook["Inputs"]
    type_rows(sheet, find(shown, "Length L").row, 6, [beam.spans, beam.EI, beam.settlements[1:]])
    type_rows(sheet, find(shown, "type").row + 1, 2, [load[1:] for load in beam.loads], 12, 5)


def recalculate(name, type_in, beams, folder):
    workbook, shown = opened(name), opened(name, values=True)["Inputs"]
    paths = [folder / f"{name}-{number}.xlsx" for number in range(len(beams))]
    for path, beam in zip(paths, beams.values(), strict=True):
        type_in(workbook, shown, beam)
        workbook.save(path)
        if "Points" in workbook:  # The charts are slow to convert, so only the first beam keeps them.
            del workbook["Points"]
            for sheet in workbook:
                sheet._charts.clear()
    made = convert(paths, folder / "recalculated")
    return {key: openpyxl.load_workbook(path, data_only=True) for key, path in zip(beams, made, strict=True)}


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    beams = {**SOUND, **REFUSED, "bad rows": BAD_ROWS, "two cycles": TWO_CYCLES}
    return recalculate(CONTINUOUS, typed_continuous, beams, tmp_path_factory.mktemp("beams"))


def verdicts(workbook):
    return [row[8] for row in table_under(find(workbook["Results"], "The inputs are sound"), 9, down=0)[:5]]


def assert_agrees(workbook, beam):
    results = beam.solved()
    exact, size = results.to_dict(), 1e-7 * max(results.force_scale * max(beam.spans), 1)
    rows = table_under(find(workbook["Results"], "Joint"), 11, down=2)[: MOST_SPANS + 1]
    assert [row[0] for row in rows] == list(results.model.nodes.name)
    for joint, R, M, span, *figures, x in rows:
        reaction = exact["reactions"].get(joint, {"Ry": 0, "M": 0})
        assert pytest.approx([reaction["Ry"], reaction["M"]], abs=size) == [R, M]
        if span:
            member = exact["members"][span]
            ends = [member[key] for key in ("M_start", "M_end", "V_start", "V_end")]
            assert figures == pytest.approx(
                [*ends, min(member["M_min"], 0), max(member["M_max"], 0)], abs=size
            )
            if figures[-1] > size:
                there = max(results.member(span).M(x, side) for side in ("left", "right"))
                assert there == pytest.approx(figures[-1], abs=size)
    assert verdicts(workbook) == ["OK"] * 5
    assert not notice(workbook["Inputs"])
    assert not error_cells(workbook)


@pytest.mark.parametrize("name", SOUND)
def test_the_continuous_beam_agrees_with_the_solver(sheets, name):
    assert_agrees(sheets[name], SOUND[name])


def test_the_stored_values_agree_with_the_solver():
    shown = opened(CONTINUOUS, values=True)
    rows = table_under(find(shown["Inputs"], "joint"), 6, down=2)
    loads = table_under(find(shown["Inputs"], "type").offset(0, -1), 6)
    supports, spans, EI = ([row[k] for row in rows if row[k]] for k in (1, 4, 5))
    assert_agrees(shown, Beam(supports, spans, loads, EI))


@pytest.mark.parametrize(("chart", "effect"), [(0, "M"), (1, "V")])
def test_every_plotted_point_is_on_the_exact_diagram(sheets, chart, effect):
    beam, series = SOUND["full"], opened(CONTINUOUS)["Results"]._charts[chart].series[1]
    results, points = beam.solved(), sheets["full"]["Points"]
    xs, ys = (
        [row[0].value for row in points[axis.numRef.f.split("!")[1]]] for axis in (series.xVal, series.yVal)
    )
    starts = list(accumulate(beam.spans, initial=0))
    assert (np.diff(xs) > -1e-9).all()
    for x, y in zip(np.array(xs) * starts[-1], ys, strict=True):
        exact = [0.0] * (not 1e-9 < x < starts[-1] - 1e-9) + [
            getattr(results.member(name), effect)(x - start, side)
            for name, start, L in zip(SPAN_NAMES, starts, beam.spans, strict=False)
            for side in ("left", "right")
            if -1e-9 < x - start < L + 1e-9
        ]
        assert min(abs(y - value) for value in exact) < 1e-5


def shown_faults(workbook):
    return [cell.value for cell in workbook["Inputs"]["G"][5:] if cell.value]


def assert_no_results(workbook):
    assert all(
        notice(workbook[name]).startswith("There are no results") for name in ("Inputs", "Results", "Working")
    )
    assert not [
        cell.value for row in workbook["Results"] for cell in row if isinstance(cell.value, int | float)
    ]
    assert "OK" not in verdicts(workbook)


@pytest.mark.parametrize("words", REFUSED)
def test_an_unsound_beam_is_refused(sheets, words):
    assert any(words in fault for fault in shown_faults(sheets[words]))
    assert_no_results(sheets[words])


def test_each_bad_row_says_what_is_wrong(sheets):
    expected = ["The support must", "L must", "L must", "L is tiny", "too large", "whole number"]
    expected += [words for words, loads in BAD_LOADS.items() for _ in loads]
    for words, fault in zip(expected, shown_faults(sheets["bad rows"]), strict=True):
        assert words in fault
    assert_no_results(sheets["bad rows"])


def test_stopping_early_gives_the_hand_figures_and_says_that_they_have_not_converged(sheets):
    workbook = sheets["two cycles"]
    # FEM ∓30. B balances by -15 and carries -7.5 to A and C, which balances by +3.75.
    final = table_under(find(workbook["Working"], "Final"), 7, down=0)[0]
    assert final[1:] == pytest.approx([-37.5, 15, -15, -3.75, 3.75, 0])
    assert verdicts(workbook)[1:3] == ["NOT CONVERGED", "FAILS"]
    assert "do not use" in notice(workbook["Inputs"])


def test_fixed_end_moments_agree_with_the_solver_and_bad_input_is_refused(tmp_path):
    bad = Beam([], [0], [["AB", "point", 5, None, 2]], [None], [None, 0.01])
    found = recalculate(FIXED_ENDS, typed_member, {"sound": MEMBER, "bad": bad}, tmp_path)
    ends = {"Both fixed": ["fixed", "fixed"], "B pinned": ["fixed", "pin"], "A pinned": ["pin", "fixed"]}
    for label, *figures in table_under(find(found["sound"]["Results"], "Ends"), 5, down=2)[:3]:
        exact = (
            Beam(ends[label], MEMBER.spans, MEMBER.loads, MEMBER.EI, MEMBER.settlements).solved().to_dict()
        )
        member, reactions = exact["members"]["AB"], exact["reactions"]
        expected = [member["M_start"], member["M_end"], reactions["A"]["Ry"], reactions["B"]["Ry"]]
        assert figures == pytest.approx(expected, abs=1e-7)
    assert verdicts(found["sound"]) == ["OK"] * 5
    assert not error_cells(found["sound"])
    assert [fault.split(" must")[0][:12] for fault in shown_faults(found["bad"])] == [
        "L",
        "A settlement",
        "a is off the",
    ]
    assert_no_results(found["bad"])
