"""A model as the rows of its tables again, so that a report can be read back as a model."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from structxl.model.model import Flags, Floats, Model
from structxl.model.vocabulary import COLUMNS, Direction, LoadType, Support

_HINGES = {(False, False): None, (True, False): "start", (False, True): "end", (True, True): "both"}


@dataclass(frozen=True)
class InputTable:
    name: str
    headings: list[str]
    rows: dict[int | str, list[Any]]  # by the row part of an Address


def input_tables(model: Model) -> list[InputTable]:
    """Wholly blank columns are left out. A default E, I or A is written as the 1 it stands for."""
    tables = []
    for name, columns in (("nodes", _nodes(model)), ("members", _members(model)), ("loads", _loads(model))):
        headings = [
            heading
            for heading in COLUMNS[name]
            if heading in ("type", "on", "value", "A") or any(cell is not None for cell in columns[heading])
        ]
        rows = zip(*(columns[heading] for heading in headings), strict=True)
        tables.append(InputTable(name, headings, dict(enumerate(map(list, rows)))))
    if model.combinations:
        factors: dict[int | str, list[Any]] = {
            name: [name, *map(combination.get, model.cases)]
            for name, combination in model.combinations.items()
        }
        tables.append(InputTable("combinations", ["combination", *model.cases], factors))
    return tables


def _where(given: Flags, values: Floats) -> list[float | None]:
    return [value if kept else None for kept, value in zip(given.tolist(), values.tolist(), strict=True)]


def _nodes(model: Model) -> dict[str, list[Any]]:
    nodes = model.nodes
    return {
        "node": list(nodes.name),
        "x": nodes.x.tolist(),
        "y": nodes.y.tolist(),
        "support": [Support(code).word if code else None for code in nodes.support.tolist()],
        **{name: _where(k > 0, k) for name, k in zip(("kx", "ky", "kr"), nodes.springs.T, strict=True)},
        "angle": _where(nodes.angle != 0, nodes.angle),
    }


def _members(model: Model) -> dict[str, list[Any]]:
    members, names = model.members, model.nodes.name
    return {
        "member": list(members.name),
        "start": [names[node] for node in members.start],
        "end": [names[node] for node in members.end],
        "type": ["truss" if is_truss else "frame" for is_truss in members.is_truss],
        "E": members.E.tolist(),
        "I": _where(~members.is_truss, members.I),
        "A": _where(~members.is_rigid, members.A),
        "hinge": [
            _HINGES[start, end] for start, end in (members.hinged & ~members.is_truss[:, None]).tolist()
        ],
        "alpha": _where(~np.isnan(members.alpha), members.alpha),
        "depth": _where(~np.isnan(members.depth), members.depth),
    }


def _loads(model: Model) -> dict[str, list[Any]]:
    loads = model.loads
    return {
        "type": [LoadType(code).word for code in loads.type.tolist()],
        "on": [
            (model.nodes if on_node else model.members).name[target]
            for on_node, target in zip(loads.on_node, loads.target, strict=True)
        ],
        "value": loads.value.tolist(),
        "value2": _where(loads.type == LoadType.LINEAR, loads.value2),
        "a": _where(loads.a_given, loads.a),
        "b": _where(loads.b_given, loads.b),
        "direction": [
            Direction(direction).word if kind < LoadType.TEMPERATURE else None
            for kind, direction in zip(loads.type.tolist(), loads.direction.tolist(), strict=True)
        ],
        "projected": ["yes" if projected else None for projected in loads.projected],
        "case": [model.cases[case] if case >= 0 else None for case in loads.case],
    }
