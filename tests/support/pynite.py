"""The same tables solved by Pynite, an independent program, and put into structxl's signs."""

import math

from Pynite import FEModel3D

_HOLDS = {
    None: "",
    "fixed": "xyr",
    "pin": "xy",
    "roller": "y",
    "roller-x": "x",
    "guide": "xr",
    "slider": "yr",
}
_GLOBAL = {"down": (0, -1), "up": (0, 1), "left": (-1, 0), "right": (1, 0)}
_CASE = "Combo 1"


def solve_with_pynite(tables):
    """For frames with A on every member, under forces, couples and settlements.

    Returns reactions and displacements by node, the end moments by member, and Pynite's own model.
    """
    model = FEModel3D()
    places = {node["node"]: (node["x"], node["y"]) for node in tables["nodes"]}
    for node in tables["nodes"]:
        name, holds = node["node"], _HOLDS[node.get("support")]
        model.add_node(name, node["x"], node["y"], 0)
        model.def_support(name, "x" in holds, "y" in holds, True, True, True, "r" in holds)
        for column, freedom in (("kx", "DX"), ("ky", "DY"), ("kr", "RZ")):
            if node.get(column):
                model.def_support_spring(name, freedom, node[column])
    axes = {}
    for member in tables["members"]:
        name = member["member"]
        model.add_material(name, member["E"], member["E"] / 2.6, 0.3, 0)
        model.add_section(name, member["A"], member["I"], member["I"], member["I"])
        model.add_member(name, member["start"], member["end"], name, name)
        model.def_releases(name, Rzi=member.get("hinge") == "start", Rzj=member.get("hinge") == "end")
        (x0, y0), (x1, y1) = places[member["start"]], places[member["end"]]
        length = math.hypot(x1 - x0, y1 - y0)
        axes[name] = (x1 - x0) / length, (y1 - y0) / length
    for load in tables["loads"]:
        _add_load(model, load, axes)
    model.analyze_linear(check_stability=False)

    nodes = model.nodes.items()
    return {
        "reactions": {n: (j.RxnFX[_CASE], j.RxnFY[_CASE], -j.RxnMZ[_CASE]) for n, j in nodes},
        "displacements": {n: (j.DX[_CASE], j.DY[_CASE], -j.RZ[_CASE]) for n, j in nodes},
        "end_moments": {name: _end_moments(member) for name, member in model.members.items()},
        "model": model,
    }


def _end_moments(member):
    (piece,) = member.sub_members.values()
    forces = piece.F(_CASE).ravel()
    return -forces[5], -forces[11]


def _add_load(model, load, axes):
    on, kind, value, direction = load["on"], load["type"], load["value"], load.get("direction")
    if direction in ("cw", "ccw") or kind == "moment":
        parts = {"MZ": 1 if direction == "ccw" else -1}
    else:
        cos, sin = axes.get(on, (1, 0))
        x, y = {"normal": (sin, -cos), "axial": (cos, sin), **_GLOBAL}[direction or "down"]
        parts = {"FX": x, "FY": y}
    for way, share in parts.items():
        if not share:
            continue
        if kind == "settlement":
            model.def_node_disp(on, {"FX": "DX", "FY": "DY", "MZ": "RZ"}[way], share * value)
        elif on not in axes:
            model.add_node_load(on, way, share * value)
        elif kind in ("point", "moment"):
            model.add_member_pt_load(on, way, share * value, load["a"])
        else:
            end = load.get("value2", value)
            model.add_member_dist_load(on, way, share * value, share * end, load.get("a"), load.get("b"))
