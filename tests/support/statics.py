"""Structures that test statics: the named trusses, and arbitrary ones that need not be stable."""

import random
from itertools import combinations

import pytest

import structxl
from structxl.analysis.solve import analyse
from support.live_sheets import recalculate, scrambled
from support.models import build


def truss(nodes, bars, loads=()):
    """As `build`, with the bars as "AB BC ..."."""
    return build(nodes, {name: {"type": "truss"} for name in bars.split()}, loads)


def k_truss():
    """Four panels, 4 long and 6 high, with 12 at each inner bottom joint. The Ks meet at K and M."""
    nodes = {name: (4 * k, 0) for k, name in enumerate("ABCDE")}
    nodes |= {"A": (0, 0, "pin"), "E": (16, 0, "roller"), "K": (4, 3), "M": (12, 3)}
    nodes |= {name: (4 * k, 6) for k, name in enumerate("FGH", 1)}
    bars = "AB BC CD DE FG GH AF EH BK KF DM MH CG KG KC MG MC"
    return truss(nodes, bars, [("point", joint, 12) for joint in "BCD"])


def fink_truss():
    """Span 16 and rise 4, with 10 at each inner joint of the rafters. Joints stick at C and K."""
    nodes = {name: (2 * k, 4 - abs(k - 4)) for k, name in enumerate("ABCDEFGHI")}
    nodes |= {"A": (0, 0, "pin"), "I": (16, 0, "roller"), "J": (2.5, 0), "K": (5, 0), "L": (11, 0)}
    nodes |= {"M": (13.5, 0), "N": (6.5, 2), "P": (9.5, 2)}
    bars = "AB BC CD DE EF FG GH HI AJ JK KL LM MI BJ JC CK CN DN KN NE HM MG GL GP FP LP PE"
    return truss(nodes, bars, [("point", joint, 10) for joint in "BCDEFGH"])


def complex_truss():
    """A hexagon with its three long diagonals: every joint has three bars, and there is no triangle."""
    nodes = {"A": (0, 0, "pin"), "B": (6, 0, "roller"), "C": (8, 3), "D": (5, 7), "E": (1, 6), "F": (-1, 4)}
    return truss(nodes, "AB BC CD DE EF FA AD BE CF", [("point", "D", 10)])


def arched_truss(level=0):
    """Two triangles hinged at C, on pins 8 apart, with 16 at the crown."""
    nodes = {"A": (0, 0, "pin"), "B": (1, 4), "C": (4, 4), "D": (7, 4), "E": (8, level, "pin")}
    return truss(nodes, "AB BC AC CD DE CE", [("point", "C", 16)])


def arbitrary(seed, *, bars_only=False):
    """Joints on a coarse grid, so that things often line up, with about as many unknowns as equations."""
    rng = random.Random(seed)
    places = rng.sample([(x, y) for x in range(5) for y in range(3)], rng.randint(3, 7))
    nodes = [{"node": f"n{k}", "x": 1.5 * x, "y": 2.0 * y} for k, (x, y) in enumerate(places)]
    kinds = ["roller", "roller", "roller-x", "pin", "pin", "fixed", *["guide", "slider"] * (not bars_only)]
    for node in rng.sample(nodes, rng.choice([2, 2, 3])):
        node["support"] = rng.choice(kinds)
        if node["support"] == "roller":
            node["angle"] = rng.choice([None, None, 30, 45])
    pairs = {(rng.randrange(k), k) for k in range(1, len(nodes))}
    spare = sorted(set(combinations(range(len(nodes)), 2)) - pairs)
    extra = len(nodes) - rng.choice([2, 3]) if bars_only else rng.choice([0, 0, 1])
    members = [
        {"member": f"m{start}{end}", "start": f"n{start}", "end": f"n{end}"}
        | ({"type": "truss"} if bars_only else {"hinge": rng.choice([None, None, "start", "end", "both"])})
        for start, end in [*sorted(pairs), *rng.sample(spare, extra)]
    ]
    loads = [
        {"type": "point", "on": rng.choice(nodes)["node"], "value": rng.uniform(5, 30), "direction": way}
        for way in ("down", "right")
    ]
    on = rng.choice(members)["member"]
    loads.append({"type": "udl", "on": on, "value": 4, "direction": "axial" if bars_only else "down"})
    return structxl.model_from_tables(nodes, members, loads)


def is_stable(model):
    try:
        analyse(model)
    except structxl.InputError:
        return False
    return True


def assert_agrees(results, model, case=None):
    """Each of a working's results against the stiffness solution."""
    exact = analyse(model, case).to_dict()
    assert results
    paths = [name.split(".") for name in results]
    expected = [exact[table][row][key] for table, row, key in paths]
    assert list(results.values()) == pytest.approx(expected, rel=1e-6, abs=1e-6)


def assert_sound(working, model, case=None):
    assert all(working.checks.values()), working.checks
    assert_agrees(working.results, model, case)


def assert_follows_edits(method, models, folder):
    """In LibreOffice, with every live input changed. Returns the recalculated sheets."""
    workings = [method(model) for model in models]
    jobs = [(model, each, scrambled(model, each, 1)) for model, each in zip(models, workings, strict=True)]
    sheets = recalculate(jobs, folder)
    for working, sheet in zip(workings, sheets, strict=True):
        sheet.assert_sound()
        assert sheet.results != pytest.approx(working.results)
        assert_agrees(sheet.results, sheet.model)
    return sheets
