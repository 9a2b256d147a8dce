"""The regular frames that are timed: 6 m bays, 3.5 m storeys, fixed feet, a UDL on every beam and a
side load at every floor."""

import random
from typing import Any

Tables = dict[str, Any]

E, I, A = 200e6, 4e-3, 0.05
UDL, SIDE_LOAD = 20.0, 10.0


def regular_frame(storeys: int, bays: int, *, rigid: bool = False) -> Tables:
    section = {"E": E, "I": I} if rigid else {"E": E, "I": I, "A": A}
    nodes: list[dict[str, Any]] = []
    members, loads = [], []
    for floor in range(storeys + 1):
        for line in range(bays + 1):
            name = f"n{floor}_{line}"
            nodes.append({"node": name, "x": 6.0 * line, "y": 3.5 * floor})
            if not floor:
                nodes[-1]["support"] = "fixed"
                continue
            members.append(
                {"member": f"c{floor}_{line}", "start": f"n{floor - 1}_{line}", "end": name, **section}
            )
            if line:
                beam = f"b{floor}_{line}"
                members.append({"member": beam, "start": f"n{floor}_{line - 1}", "end": name, **section})
                loads.append({"type": "udl", "on": beam, "value": UDL})
            else:
                loads.append({"type": "point", "on": name, "value": SIDE_LOAD, "direction": "right"})
    return {"nodes": nodes, "members": members, "loads": loads}


def shuffled(tables: Tables) -> Tables:
    return tables | {"nodes": random.Random(0).sample(tables["nodes"], len(tables["nodes"]))}


def with_combinations(tables: Tables, cases: int, combinations: int) -> Tables:
    """The same loads dealt out among several cases."""
    rng = random.Random(0)
    return tables | {
        "loads": [load | {"case": f"case{k % cases}"} for k, load in enumerate(tables["loads"])],
        "combinations": [
            {
                "combination": f"combination{k}",
                **{f"case{case}": rng.uniform(0.5, 1.5) for case in range(cases)},
            }
            for k in range(combinations)
        ],
    }
