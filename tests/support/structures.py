"""Seeded random structures, as the tables that `read_model` takes. All are stable, in kN and m.

With `imposed`, they also carry settlements, temperature, gradients and misfit, wherever those are legal.
"""

import math
import random

E = 200e6


def beam(seed, *, determinate=False, imposed=False, springs=False):
    """One to four spans with overhangs, hinges, fixed ends and free joints; members drawn either way."""
    rng = random.Random(seed)
    spans = rng.randint(1, 4)
    supports = [rng.choice(["pin", "fixed"]), *["roller"] * spans]
    if determinate:
        # Each support beyond the simple beam's or the cantilever's is paid for by a hinge before it.
        hinged_spans = set(range(0 if supports[0] == "fixed" else 1, spans))
        if supports[0] == "fixed" and rng.random() < 0.5:
            supports, hinged_spans = ["fixed", None], set()
    else:
        supports[-1] = rng.choice(["roller", "fixed", "slider"] if spans > 1 else ["fixed"])
        hinged_spans = {rng.randrange(1, spans)} if spans > 2 and rng.random() < 0.4 else set()
    joints = [(None, False)] if supports[0] == "pin" and rng.random() < 0.3 else []
    for span, support in enumerate(supports):
        joints.append((support, False))
        if span in hinged_spans or span < len(supports) - 1 and rng.random() < 0.25:
            joints.append((None, span in hinged_spans))
    if supports[-1] == "roller" and rng.random() < 0.3:
        joints.append((None, False))

    nodes, members, x = [], [], 0.0
    for k, (support, is_hinge) in enumerate(joints):
        nodes.append({"node": _name(k), "x": x, "y": 0.0, "support": support})
        x += rng.randint(8, 28) / 4
        if springs and support == "roller" and rng.random() < 0.5:
            nodes[-1] |= {"support": None, "ky": rng.uniform(5e3, 5e4)}
        if springs and not determinate and support in ("pin", "roller") and rng.random() < 0.3:
            nodes[-1]["kr"] = rng.uniform(5e3, 5e4)
        if k:
            members.append(_frame_member(rng, _name(k - 1), _name(k), hinge="end" if is_hinge else None))
    # Two fixed ends on one rigid line could not take a stretch.
    return _loaded(rng, nodes, members, imposed, may_stretch=sum(s in ("pin", "fixed") for s in supports) < 2)


def frame(seed, *, storeys=None, bays=None, area=False, imposed=False, springs=False):
    """A sway frame: unequal and leaning legs, pinned or fixed feet, perhaps a gable, an arm and a hinge."""
    rng = random.Random(seed)
    storeys, bays = storeys or rng.randint(1, 3), bays or rng.randint(1, 2)
    xs, ys = _grid(rng, bays, 4, 8), _grid(rng, storeys, 3, 4.5)
    nodes, members = [], []

    def join(start, end, hinge=None):
        members.append(_frame_member(rng, start, end, hinge=hinge, area=area))

    def add(x, y, support=None):
        nodes.append({"node": _name(len(nodes)), "x": x, "y": y, "support": support})
        return nodes[-1]["node"]

    below = [
        add(x + rng.choice([0, 0, -1.0, 1.25]), rng.choice([0, 0, -1.0, 0.5]), rng.choice(["fixed", "pin"]))
        for x in xs
    ]
    for foot in nodes:
        if springs and foot["support"] == "pin":
            foot["kr"] = rng.uniform(5e3, 5e4)
    for y in ys[1:]:
        floor = [add(x, y) for x in xs]
        for lower, upper in zip(below, floor, strict=True):
            join(lower, upper)
        for bay in range(bays):
            if y == ys[-1] and rng.random() < 0.4:
                ridge = add((xs[bay] + xs[bay + 1]) / 2, y + rng.uniform(1, 2))
                join(floor[bay], ridge)
                join(ridge, floor[bay + 1])
            else:
                join(floor[bay], floor[bay + 1], hinge="end" if rng.random() < 0.15 else None)
        below = floor
    if springs:
        nodes[-1]["kx"] = rng.uniform(5e2, 5e3)
    if rng.random() < 0.4:
        join(below[0], add(xs[0] - 2, ys[-1] + rng.choice([0, 0.5])))
    return _loaded(rng, nodes, members, imposed)


def determinate_frame(seed, *, area=False, imposed=False):
    """A bent cantilever with a branch, a portal on a pin and a (skew) roller, or a three-hinged gable."""
    rng = random.Random(seed)
    span, height = rng.uniform(5, 9), rng.uniform(3, 5)
    points = [
        (rng.choice([0, -1.0]), 0),
        (0, height),
        (span / 2, height + rng.choice([0, 1.5])),
        (span, height),
    ]
    points.append((span + rng.choice([0, 1.0]), rng.choice([0, 1.0])))
    nodes = [{"node": _name(k), "x": x, "y": y} for k, (x, y) in enumerate(points)]
    kind = rng.choice(["cantilever", "simple", "three-hinged"])
    nodes[0]["support"] = "fixed" if kind == "cantilever" else "pin"
    if kind == "simple":
        nodes[-1] |= {"support": "roller", "angle": rng.choice([None, 25.0])}
    elif kind == "three-hinged":
        nodes[-1]["support"] = "pin"
    members = [
        _frame_member(rng, _name(k), _name(k + 1), "end" if kind == "three-hinged" and k == 1 else None, area)
        for k in range(4)
    ]
    if rng.random() < 0.5:
        nodes.append({"node": _name(5), "x": -2.5, "y": height})
        members.append(_frame_member(rng, _name(1), _name(5), area=area))
    return _loaded(rng, nodes, members, imposed)


def truss(seed, *, redundants=0, imposed=False):
    """Two to five panels with an uneven top chord. Redundants are second diagonals, then a second pin."""
    rng = random.Random(seed)
    panels = max(rng.randint(2, 5), redundants - 1)
    xs = _grid(rng, panels, 2, 4)
    nodes = [{"node": f"L{k}", "x": x, "y": 0.0} for k, x in enumerate(xs)]
    nodes[0]["support"], nodes[-1]["support"] = "pin", "roller"
    crossed = redundants
    if redundants > panels or redundants and rng.random() < 0.3:
        nodes[-1]["support"], crossed = "pin", redundants - 1
    nodes += [{"node": f"U{k}", "x": x, "y": rng.choice([3.0, 3.0, 3.5, 4.0])} for k, x in enumerate(xs)]
    bars = [(f"L{k}", f"U{k}") for k in range(panels + 1)]
    for k in range(panels):
        diagonals = [(f"L{k}", f"U{k + 1}"), (f"U{k}", f"L{k + 1}")]
        rng.shuffle(diagonals)
        bars += [(f"L{k}", f"L{k + 1}"), (f"U{k}", f"U{k + 1}"), *diagonals[: 1 + (k < crossed)]]
    members = []
    for bar in bars:
        start, end = rng.sample(bar, 2)
        members.append({"member": start + end, "start": start, "end": end, "type": "truss", "E": E})
        members[-1] |= {"A": rng.uniform(1e-3, 4e-3), "alpha": 1.2e-5}
    loads = [
        {"type": "point", "on": node["node"], "value": rng.uniform(5, 60), "direction": way}
        for node, way in zip(rng.sample(nodes[1:], 3), ["down", "right", "down"], strict=True)
    ]
    if imposed:
        loads += [
            {"type": "temperature", "on": rng.choice(members)["member"], "value": rng.uniform(-30, 30)},
            {"type": "misfit", "on": rng.choice(members)["member"], "value": rng.uniform(-2e-3, 2e-3)},
            {"type": "settlement", "on": f"L{panels}", "value": rng.uniform(1e-3, 8e-3)},
        ]
    return {"units": "kN-m", "nodes": nodes, "members": members, "loads": loads}


def _name(k):
    return chr(ord("A") + k) if k < 26 else f"N{k}"


def _grid(rng, count, least, most):
    lines = [0.0]
    for _ in range(count):
        lines.append(lines[-1] + round(rng.uniform(least, most) * 4) / 4)
    return lines


def _frame_member(rng, start, end, hinge=None, area=False):
    if rng.random() < 0.3:
        start, end, hinge = end, start, hinge and "start"
    return {
        "member": f"{start}{end}",
        "start": start,
        "end": end,
        "E": E,
        "I": rng.uniform(4e-4, 2e-3),
        "A": rng.uniform(4e-3, 2e-2) if area else None,
        "hinge": hinge,
        "alpha": 1.2e-5,
        "depth": 0.4,
    }


def _loaded(rng, nodes, members, imposed, may_stretch=True):
    places = {node["node"]: (node["x"], node["y"]) for node in nodes}
    is_beam = not any(y for _, y in places.values())
    directions = ["down", "down", "up", "normal"] + ([] if is_beam else ["left", "right", "axial"])
    loads = []
    for member in members:
        length = math.dist(places[member["start"]], places[member["end"]])
        for _ in range(rng.choice([0, 1, 1, 2])):
            loads.append({"on": member["member"], **_span_load(rng, length, directions)})
    joint = rng.choice(nodes)["node"]
    loads.append(
        {
            "type": "point",
            "on": joint,
            "value": rng.uniform(5, 30),
            "direction": "down" if is_beam else "right",
        }
    )
    loads.append({"type": "udl", "on": rng.choice(members)["member"], "value": rng.uniform(3, 15)})
    if rng.random() < 0.4:
        loads.append({"type": "moment", "on": rng.choice(nodes)["node"], "value": rng.uniform(-25, 25)})
    if imposed:
        supported = [node["node"] for node in nodes if node.get("support") or node.get("ky")]
        loads.append({"type": "settlement", "on": rng.choice(supported), "value": rng.uniform(1e-3, 8e-3)})
        loads.append({"type": "gradient", "on": rng.choice(members)["member"], "value": rng.uniform(-20, 20)})
        if nodes[0].get("support") == "fixed":
            loads.append({"type": "settlement", "on": nodes[0]["node"], "value": 1e-3, "direction": "ccw"})
        if may_stretch:
            loads.append(
                {"type": "temperature", "on": rng.choice(members)["member"], "value": rng.uniform(-30, 30)}
            )
            loads.append(
                {"type": "misfit", "on": rng.choice(members)["member"], "value": rng.uniform(-2e-3, 2e-3)}
            )
    return {"units": "kN-m", "nodes": nodes, "members": members, "loads": loads}


def _span_load(rng, length, directions):
    kind = rng.choice(["point", "udl", "linear", "moment"])
    load = {"type": kind, "value": rng.uniform(3, 25)}
    a, b = length * rng.uniform(0.05, 0.45), length * rng.uniform(0.55, 0.95)
    if kind == "moment":
        return load | {"a": rng.choice([a, b, 0.0]), "direction": rng.choice(["cw", "ccw"])}
    load["direction"] = rng.choice(directions)
    if kind == "point":
        return load | {"a": rng.choice([a, b, a, b, 0.0])}
    if kind == "linear":
        load["value2"] = rng.choice([0.0, rng.uniform(3, 25)])
    return load | rng.choice([{}, {"a": a}, {"a": a, "b": b}])
