"""Classic problems that a random generator would not make: symmetric, tied, trussed, pinned throughout."""

import structxl

_STEEL = {"E": 2e8, "I": 2e-4}
_BARS = {"type": "truss", "E": 2e8, "A": 2e-3}
_HINGED = {"hinge": "both", "E": 2e8, "A": 2e-3, "I": 1e-5}
_PRATT_NODES = "A 0 0 pin, B 4 0, C 8 0, D 12 0, E 16 0 roller, F 4 3, G 8 3, H 12 3"
_PRATT_BARS = "AB BC CD DE AF FG GH HE BF CG DH FC HC"


def _rows(text):
    """Each comma-separated row's plain words, and its `column=value` pairs."""
    for row in text.split(","):
        words = row.split()
        yield (
            [word for word in words if "=" not in word],
            dict(word.split("=") for word in words if "=" in word),
        )


def _named(columns, text):
    return [dict(zip(columns, words, strict=False)) | more for words, more in _rows(text)]


def _tables(nodes, members, loads, units="kN-m", **common):
    """A row of `members` lists any number that share their columns, each as AB or 1-2."""
    return {
        "units": units,
        "nodes": _named(("node", "x", "y", "support"), nodes),
        "members": [
            dict(zip(("start", "end"), name.replace("-", ""), strict=True), member=name) | common | more
            for names, more in _rows(members)
            for name in names
        ],
        "loads": _named(("type", "on", "value", "direction"), loads),
    }


PROBLEMS = {
    "gable": _tables(
        "A 0 0 fixed, B 0 5, C 6 8, D 12 5, E 12 0 fixed",
        "AB BC CD DE",
        "udl BC 10 projected=yes, udl CD 10 projected=yes, point B 20 right",
        **_STEEL,
    ),
    "tied gable": _tables(
        "A 0 0 pin, B 0 5, C 6 8, D 12 5, E 12 0 pin",
        "AB BC CD DE, BD type=truss A=0.001",
        "udl BC 10, udl CD 10 normal",
        **_STEEL,
    ),
    "split level": _tables(
        "A 0 0 fixed, B 0 4, C 6 4, D 6 0 fixed, E 6 7, F 12 7, G 12 0 pin",
        "AB BC DC CE EF GF",
        "udl BC 20, udl EF 15, point B 10 right, point E 8 right",
    ),
    "unequal legs": _tables(
        "A 0 0 fixed, B 0 12, C 15 12, D 15 -6 fixed", "AB BC CD", "point B 40 right", units="kip-ft"
    ),
    "frame with cantilevers": _tables(
        "A 0 0 fixed, B 0 4, C 6 4, D 6 0 pin, E 8 4, F -2 4, G 8 6, H 0 6",
        "AB BC CD CE FB EG BH",
        "udl BC 10, point E 15, udl FB 5, point G 4 right, linear BH 3 right value2=0, moment F 5",
        **_STEEL,
    ),
    "heated overhang": _tables(
        "A 0 0 fixed, B 5 0 roller, C 7 0, D 9 0",
        "AB BC DC",
        "gradient AB 20, gradient BC 15, gradient DC 10, temperature BC 30, misfit DC 0.002, "
        "settlement B 0.01, point D 3, moment BC 4 a=1, linear DC 2 value2=5 a=0.5 b=1.5",
        alpha=1.2e-5,
        depth=0.4,
        **_STEEL,
    ),
    "closed box": _tables(
        "A 0 0 pin, B 0 3, C 4 3, D 4 0 roller",
        "AB BC CD DA",
        "udl BC 30, udl DA 30 up, linear AB 20 right value2=5, linear CD 5 left value2=20",
    ),
    "two-cell box": _tables(
        "A 0 0 pin, B 0 3, C 4 3, D 4 0 roller, E 8 3, F 8 0 roller",
        "AB BC CD DA CE EF FD",
        "udl BC 30, udl CE 30",
    ),
    "three-hinged frame": _tables(
        "A 0 0 pin, B 0 5, C 6 8, D 12 5, E 12 1 pin",
        "AB, BC hinge=end, CD DE",
        "udl BC 10 projected=yes, udl AB 4 right",
    ),
    "gable with a rigid tie": _tables(
        "A 0 0 pin, B 0 5, C 6 8, D 12 5, E 12 0 roller", "AB BC CD DE, AE hinge=both", "udl BC 10, udl CD 10"
    ),
    "king-post beam": _tables(
        "A 0 0 pin, B 4 0, C 8 0 roller, D 4 -1",
        "AB BC, AD DC BD type=truss A=0.001",
        "udl AB 10, udl BC 10",
        **_STEEL,
    ),
    "Gerber beam": _tables(
        "A 0 0 pin, B 8 0 roller, C 10 0, D 16 0, E 18 0 roller, F 26 0 roller",
        "AB BC, CD hinge=both, DE EF",
        "udl AB 10, udl BC 10, udl CD 10, point CD 20 a=2, udl EF 10",
        **_STEEL,
    ),
    "guided beam": _tables(
        "A 0 0 fixed, B 6 0 roller, C 9 0 guide", "AB BC", "udl AB 10, point C 20", **_STEEL
    ),
    "frame on a slider": _tables("A 0 0 fixed, B 0 4, C 6 4 slider", "AB BC", "udl BC 10, udl AB 5 right"),
    "settling skew roller": _tables(
        "A 0 0 pin, B 5 0 roller, C 10 0 roller angle=-45", "AB BC", "udl BC 10, settlement C 0.01", **_STEEL
    ),
    "settling springs": _tables(
        "A 0 0 pin kr=5000, B 6 0 ky=2000, C 12 0 roller, D 14 0 ky=500",
        "AB BC CD",
        "udl AB 10, settlement B 0.02, settlement C 0.005, settlement A 0.001 cw",
        **_STEEL,
    ),
    "hinged at both walls": _tables("A 0 0 fixed, B 10 0 fixed", "AB hinge=both", "point AB 100 a=2"),
    "leaning column": _tables(
        "A 0 0 fixed, B 0 4, C 6 4, D 6 0 pin", "AB, BC CD hinge=both", "udl BC 10, point B 5 right"
    ),
    "three equal spans": _tables(
        "A 0 0 fixed, B 5 0 roller, C 10 0 roller, D 15 0 fixed",
        "AB BC CD",
        "udl AB 10, udl BC 10, udl CD 10",
    ),
    "loads down the columns": _tables(
        "A 0 0 fixed, B 0 4, C 6 4, D 6 0 fixed", "AB BC CD", "point B 100, point C 100"
    ),
    "two storeys in millimetres": _tables(
        "1 0 0 fixed, 2 0 4000, 3 6000 4000, 4 6000 0 pin, 5 0 7500, 6 6000 7500, 7 8000 7500",
        "1-2 2-3 4-3 2-5 5-6 3-6 6-7",
        "udl 2-3 25, udl 5-6 15, point 5 12000 right, point 7 5000",
        units="N-mm",
        E=205000,
        I=2.1e8,
    ),
    "heated between walls": _tables(
        "A 0 0 fixed, B 6 0 fixed", "AB", "temperature AB 30", alpha=1.2e-5, A=0.01, **_STEEL
    ),
    "settling without strain": _tables(
        "A 0 0 pin, B 5 0 roller, C 10 0 roller", "AB BC", "settlement B 0.01, settlement C 0.02", **_STEEL
    ),
    "Pratt truss": _tables(_PRATT_NODES, _PRATT_BARS, "point B 20, point C 20, point D 20", **_BARS),
    "Pratt truss of hinged members": _tables(
        _PRATT_NODES, _PRATT_BARS, "point B 20, point C 20, point D 20", **_HINGED
    ),
    "counter-braced, of hinged members": _tables(
        _PRATT_NODES, _PRATT_BARS + " BG", "point B 20, point C 20, point D 20", **_HINGED
    ),
    "counter-braced, of rigid members": _tables(
        _PRATT_NODES, _PRATT_BARS + " BG", "point B 20, point C 20, point D 20", hinge="both"
    ),
    "Pratt truss with a loaded chord": _tables(_PRATT_NODES, _PRATT_BARS, "udl FG 5, point C 20", **_HINGED),
    "compound truss": _tables(
        "A 0 0 pin, B 12 0 roller, C 6 9, D 4 2, E 8 2.5, F 6 5",
        "AB BC CA DE EF FD AD BE CF",
        "point F 10, point C 5 right",
        **_BARS,
    ),
    "complex truss": _tables(
        "A 0 0 pin, B 8 0 roller, C 9 4, D 4 7, E -1 4, F 4 2",
        "AE ED DC CB BF FA AC BE FD",
        "point D 10, point E 5 right",
        **_BARS,
    ),
    "three bars": _tables("A -3 4 pin, B 0 4 pin, C 3 4 pin, D 0 0", "AD BD CD", "point D 10", type="truss"),
}


def model(name):
    return structxl.read_model(PROBLEMS[name])
