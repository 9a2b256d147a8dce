"""The one reader: tables in any form, to a validated model."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from structxl.model.model import NO_CASE, Loads, Members, Model, Nodes, Units
from structxl.model.vocabulary import Direction, LoadType, Support


def read_model(source: str | Path | Mapping[str, Any]) -> Model:
    data = source if isinstance(source, Mapping) else json.loads(Path(source).read_text(encoding="utf-8"))
    return model_from_tables(
        data["nodes"],
        data["members"],
        data.get("loads"),
        data.get("combinations"),
        title=data.get("title", ""),
        units=data.get("units"),
    )


def _rows(table: Any) -> list[dict[str, Any]]:
    rows = list(table or [])
    if rows and not isinstance(rows[0], Mapping):
        rows = [dict(zip(rows[0], row, strict=False)) for row in rows[1:]]
    return [kept for row in rows if (kept := {k: v for k, v in row.items() if v not in (None, "")})]


def _column(rows: list[dict[str, Any]], key: str, blank: float = np.nan) -> Any:
    return np.array([row.get(key, blank) for row in rows], dtype=float)


def _codes(rows: list[dict[str, Any]], key: str, words: Any, blank: str) -> Any:
    return np.array([words[row.get(key, blank).upper().replace("-", "_")] for row in rows], dtype=np.intp)


def model_from_tables(
    nodes: Any,
    members: Any,
    loads: Any = None,
    combinations: Any = None,
    *,
    title: str = "",
    units: Any = None,
) -> Model:
    n, m, p, c = map(_rows, (nodes, members, loads, combinations))
    N = Nodes(
        [str(row["node"]) for row in n],
        _column(n, "x"),
        _column(n, "y", 0),
        _codes(n, "support", Support, "free"),
        np.column_stack([_column(n, key, 0) for key in ("kx", "ky", "kr")]),
        _column(n, "angle", 0),
    )
    start, end = (np.array([N.index[str(row[key])] for row in m]) for key in ("start", "end"))
    dx, dy = N.x[end] - N.x[start], N.y[end] - N.y[start]
    L = np.hypot(dx, dy)
    truss = np.array([row.get("type") == "truss" for row in m])
    A = _column(m, "A")
    hinged = np.array([[row.get("hinge") in (side, "both") for side in ("start", "end")] for row in m])
    needs = {"E": np.ones_like(truss), "I": ~truss, "A": truss}
    defaulted = tuple(k for k, need in needs.items() if need.any() and np.isnan(_column(m, k)[need]).all())
    M = Members(
        [str(row.get("member", f"{row['start']}{row['end']}")) for row in m],
        start,
        end,
        L,
        dx / L,
        dy / L,
        truss,
        _column(m, "E", 1),
        _column(m, "I", 1),
        np.where(np.isnan(A), np.where(truss, 1, np.inf), A),
        hinged | truss[:, None],
        _column(m, "alpha"),
        _column(m, "depth"),
    )
    kind = _codes(p, "type", LoadType, "")
    on_node = np.array([str(row["on"]) in N.index for row in p], dtype=bool)
    target = np.array([N.index.get(str(row["on"]), M.index.get(str(row["on"]))) for row in p], dtype=np.intp)
    value, a, b = (_column(p, key) for key in ("value", "a", "b"))
    spread = (kind == LoadType.UDL) | (kind == LoadType.LINEAR)
    span = L[np.where(on_node, 0, target)]
    first = np.minimum(np.nan_to_num(a), span)
    direction = _codes(p, "direction", Direction, "down")
    direction[(kind == LoadType.MOMENT) & (direction == Direction.DOWN)] = Direction.CW
    cases = tuple(dict.fromkeys(str(row["case"]) for row in p if "case" in row))
    P = Loads(
        kind,
        on_node,
        target,
        value,
        np.where(kind == LoadType.LINEAR, _column(p, "value2", 0), value),
        first,
        np.where(spread, np.fmin(b, span), first),
        ~np.isnan(a),
        ~np.isnan(b),
        direction,
        _column(p, "projected", 0) != 0,
        np.array([cases.index(str(row["case"])) if "case" in row else NO_CASE for row in p], dtype=np.intp),
        np.arange(1, len(p) + 1),
    )
    factors = {
        str(row["combination"]): {k: float(v) for k, v in row.items() if k != "combination"} for row in c
    }
    stated = Units(*units.split("-"), stated=True) if units else Units()  # type: ignore[misc]
    return Model(N, M, P, cases, factors, title, stated, defaulted)
