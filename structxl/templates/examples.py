"""The structures that the templates open on, in kN and m."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from structxl.model.model import Model
from structxl.model.read import read_model

Rows = Sequence[Mapping[str, Any]]

_STEEL = 200e6


@dataclass(frozen=True)
class Example:
    title: str
    nodes: Rows
    members: Rows
    loads: Rows
    combinations: Rows = ()
    # As an options table has them: the hand methods, and the subject of their working.
    options: Mapping[str, Sequence[Any]] = field(default_factory=dict)

    def worked_by(self, *methods: str, **options: Any) -> "Example":
        listed = {name: value if isinstance(value, list) else [value] for name, value in options.items()}
        return replace(self, options={"method": methods, **listed})

    @property
    def tables(self) -> dict[str, Rows]:
        return {name: getattr(self, name) for name in ("nodes", "members", "loads", "combinations")}

    @property
    def model(self) -> Model:
        tables = {name: list(rows) for name, rows in self.tables.items() if rows}
        return read_model({"title": self.title, "units": "kN-m", **tables})


def _nodes(**places: tuple[Any, ...]) -> Rows:
    """Each is x, y and perhaps a support."""
    return [
        dict(zip(("node", "x", "y", "support"), (name, *place), strict=False))
        for name, place in places.items()
    ]


def _supports(**places: tuple[float, str]) -> Rows:
    return [{"node": name, "x": x, "support": support} for name, (x, support) in places.items()]


def _members(names: str, **properties: Any) -> list[Mapping[str, Any]]:
    return [
        {"start": start, "end": end, "E": _STEEL, **properties} for start, end in map(tuple, names.split())
    ]


def _bars(names: str, A: float) -> list[Mapping[str, Any]]:
    return _members(names, type="truss", A=A)


def _load(kind: str, on: str, value: float, **more: Any) -> Mapping[str, Any]:
    return {"type": kind, "on": on, "value": value, **more}


CONTINUOUS_BEAM = Example(
    "Three-span floor beam",
    _supports(A=(0, "fixed"), B=(6, "roller"), C=(14, "roller"), D=(19, "roller")),
    _members("AB", I=1.2e-4) + _members("BC", I=2.4e-4) + _members("CD", I=1.2e-4),
    [_load("udl", "AB", 20), _load("udl", "BC", 12), _load("point", "BC", 60, a=3), _load("udl", "CD", 20)],
)

SETTLING_BEAM = Example(
    "Two spans, with a support that sinks",
    _supports(A=(0, "fixed"), B=(5, "roller"), C=(12, "roller")),
    _members("AB BC", I=1.5e-4),
    [_load("point", "AB", 80, a=2), _load("udl", "BC", 18), _load("settlement", "B", 0.005)],
)

SWAYING_PORTAL = Example(
    "Portal frame that is free to sway",
    _nodes(A=(0, 0, "fixed"), B=(0, 4), C=(7, 4), D=(7, 0, "pin")),
    _members("AB", I=1.5e-4) + _members("BC", I=3e-4) + _members("CD", I=1.5e-4),
    [_load("udl", "BC", 18), _load("point", "BC", 40, a=2.5), _load("point", "B", 15, direction="right")],
)

BRACED_PORTAL = replace(
    SWAYING_PORTAL,
    title="Portal frame that is held against sway at C",
    nodes=_nodes(A=(0, 0, "fixed"), B=(0, 4), C=(7, 4, "roller-x"), D=(7, 0, "pin")),
    loads=[*SWAYING_PORTAL.loads[:2], _load("udl", "AB", 5, direction="right")],
)

INCLINED_FRAME = Example(
    "Three-bay sway frame with inclined legs",
    _nodes(
        A=(0, 0, "fixed"),
        B=(3, 4),
        C=(7, 4),
        D=(7, 0, "pin"),
        E=(12, 4),
        F=(12, 0, "pin"),
        G=(16, 4),
        H=(20, 0, "fixed"),
    ),
    _members("AB BC CD CE EF EG GH", I=4e-5),
    [
        *(_load("udl", beam, 10, case="dead") for beam in ("BC", "CE", "EG")),
        _load("point", "G", 10, case="dead"),
        _load("moment", "G", 10, case="dead"),
        _load("udl", "AB", 8, direction="right", projected="yes", case="wind"),
    ],
    [{"combination": "ULS", "dead": 1.2, "wind": 1.0}, {"combination": "SLS", "dead": 1.0, "wind": 0.7}],
)

PRATT_TRUSS = Example(
    "Four-panel Pratt truss",
    _nodes(
        A=(0, 0, "pin"), B=(4, 0), C=(8, 0), D=(12, 0), E=(16, 0, "roller"), F=(4, 3), G=(8, 3), H=(12, 3)
    ),
    _bars("AB BC CD DE", 1.5e-3) + _bars("AF FG GH HE", 2e-3) + _bars("BF CG DH FC CH", 1e-3),
    [
        _load("point", "B", 30),
        _load("point", "C", 45),
        _load("point", "D", 18),
        _load("point", "F", 12, direction="right"),
    ],
)

REDUNDANT_TRUSS = Example(
    "Truss with a cross-braced panel",
    _nodes(A=(0, 0, "pin"), B=(4, 0), C=(8, 0), D=(12, 0, "roller"), E=(4, 3), F=(8, 3)),
    _bars("AB BC CD AE EF FD", 2e-3) + _bars("BE CF BF CE", 1e-3),
    [_load("point", "B", 60), _load("point", "C", 24)],
)

PROPPED_BEAM = Example(
    "Fixed-ended beam on two props",
    _supports(A=(0, "fixed"), B=(6, "roller"), C=(10, "roller")),
    _members("AB BC", I=1e-4),
    [_load("udl", "AB", 15), _load("point", "BC", 50, a=2)],
)

OVERHANGING_BEAM = Example(
    "Simple span with an overhang",
    [*_supports(A=(0, "pin"), B=(7, "roller")), {"node": "C", "x": 9}],
    _members("AB BC", I=4e-4),
    [_load("udl", "AB", 12), _load("point", "AB", 30, a=3), _load("point", "C", 10)],
)

BRIDGE = Example(
    "Two-span bridge girder",
    _supports(A=(0, "pin"), B=(16, "roller"), C=(36, "roller")),
    _members("AB BC", I=0.01),
    [],
)
