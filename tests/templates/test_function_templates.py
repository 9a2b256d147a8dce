"""The function templates, with rows added and LibreOffice's extension doing the rest."""

import re
from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest

import structxl
from structxl.methods.conclusion import AGREEMENT
from structxl_udfs.catalogue import catalogue
from structxl_udfs.templates.catalogue import FUNCTION_TEMPLATES
from support.addin import addin_profile, convert
from support.templates import built, error_cells, find, notice, opened, table_under, type_rows

NAMES = [template.name.removesuffix("-functions") for template in FUNCTION_TEMPLATES]

STEEL, BAR = [200e6, 2e-4], ["truss", 200e6, 1e-3]
# New rows for the nodes, members and loads tables.
SECOND_BAY = (
    [["E", 12, 4], ["F", 12, 0, "pin"]],
    [["C", "E", *STEEL], ["E", "F", *STEEL]],
    [["linear", "CE", 4, 16, 1, 4]],
)
END_PANEL = [["J", 19, 3]], [["H", "J", *BAR], ["E", "J", *BAR]], [["point", "J", 25]]
ADDED = {
    # More loads than there are marked rows.
    "continuous-beam": (
        [["E", 24, "fixed"]],
        [["D", "E", *STEEL]],
        [["point", "DE", 5, None, k / 4] for k in range(18)],
    ),
    "slope-deflection-beam": ([["D", 14]], [["C", "D", *STEEL]], [["udl", "CD", 9]]),
    "portal-no-sway": SECOND_BAY,
    "portal-sway": SECOND_BAY,
    "inclined-frame": ([["J", 18, 4]], [["G", "J", *STEEL]], [["udl", "GJ", 6, *[None] * 5, "wind"]]),
    "truss-forces": END_PANEL,
    "truss-displacement": END_PANEL,
    "force-method-beam": ([["D", 15, "pin"]], [["C", "D", *STEEL]], [["moment", "CD", 30, None, 2]]),
    "force-method-truss": ([["G", 12, 3]], [[end, "G", *BAR] for end in "FDC"], [["point", "G", 20, "left"]]),
    "beam-deflection": ([["D", 14, "roller"]], [["C", "D", *STEEL]], [["udl", "CD", 7]]),
}
BRIDGE = {
    "support": ["fixed", "roller", "hinge", "roller", "roller"],
    "L": [14, 4, 12, 15],
    "EI": [2, 3, 3, 1],
}


def with_rows(name, added):
    workbook, shown = opened(f"{name}-functions"), opened(f"{name}-functions", values=True)["Inputs"]
    for table, rows in zip(("Nodes", "Members", "Loads"), added, strict=True):
        first = find(shown, table).offset(2, 0)
        type_rows(workbook["Inputs"], first.row + 1 + len(table_under(first, 1)), first.column, rows)
    return workbook


def bridge(**typed):
    workbook = opened("moving-loads-functions")
    for label, values in typed.items():
        type_rows(workbook["Inputs"], find(workbook["Inputs"], label).row, 2, [values])
    return workbook


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("functions")
    workbooks = {name: with_rows(name, added) for name, added in ADDED.items()}
    workbooks["moving-loads"] = bridge(
        **BRIDGE, section=[22], axles=[60, 90, 90, 40], spacings=[3, 1.5, 4], lane=[5]
    )
    workbooks["vehicle"] = bridge(axles=[None] * 3, spacings=[None] * 2, vehicle=["LM1"])
    workbooks["bad-load"] = with_rows("force-method-beam", ([], [], [["udl", "XY", 5]]))
    workbooks["untyped-bar"] = with_rows("truss-displacement", ([], [["B", "G", None, 200e6, 1e-3]], []))
    for name, workbook in workbooks.items():
        for sheet in workbook:
            sheet._charts.clear()  # slow to convert; their points are checked in the cells
        if name not in ("portal-sway", "moving-loads", "vehicle", "bad-load"):
            workbook["Points"].delete_cols(7, 99)  # likewise: all but the warnings and the first picture
        workbook.save(folder / f"{name}.xlsx")
    made = convert([folder / f"{name}.xlsx" for name in workbooks], "xlsx", folder / "out", addin_profile())
    return {path.stem: (path, openpyxl.load_workbook(path, data_only=True)) for path in made}


def assert_clean(workbook):
    assert not error_cells(workbook)
    assert not [notice(sheet) for sheet in workbook if sheet.sheet_state == "visible" and notice(sheet)]


@pytest.mark.parametrize("name", ADDED)
def test_added_rows_reach_the_working_the_results_and_the_diagrams(recalculated, name):
    path, workbook = recalculated[name]
    model = structxl.read_model(path)
    assert model.nodes.name[-1] == ADDED[name][0][-1][0]
    assert_clean(workbook)
    exact = structxl.solve(model, *model.options.get("case", [None])).to_dict()
    for sheet, heading, key in (("Forces", "Node", "reactions"), ("Forces", "Member", "members")):
        first = find(workbook[sheet], heading)
        headings, *rows = table_under(first, 4, down=0)
        assert [row[0] for row in rows] == list(exact[key])
        for label, *figures in rows:
            assert figures == pytest.approx([exact[key][label][each] for each in headings[1:]], abs=1e-6)

    workings = [sheet for sheet in workbook if any(row[0] == AGREEMENT for row in sheet.values)]
    assert len(workings) == len(model.options["method"][0].split(","))
    for sheet in workings:
        assert find(sheet, AGREEMENT).offset(0, 1).value == "OK"
        # By hand, against the solver's figure for the model as it now is.
        by_hand = {row[0].split(" (")[0]: row[1] for row in table_under(find(sheet, "Result", -1), 2)}
        for node, reaction in exact["reactions"].items():
            assert by_hand.get(f"Ry at {node}", reaction["Ry"]) == pytest.approx(reaction["Ry"], abs=1e-3)
        assert sheet.max_row > opened(f"{name}-functions", values=True)[sheet.title].max_row - 15
    drawn = {cell for row in workbook["Points"].values for cell in row}
    assert drawn >= set(model.nodes.name)


def test_the_drift_follows_the_frame(recalculated):
    path, workbook = recalculated["inclined-frame"]
    model = structxl.read_model(path)
    rows = table_under(find(workbook["Drift"], "upper joint"), 11)
    assert len(rows) == 3
    for upper, _, case, n, h, _, _, drift, _, ratio, verdict in rows:
        dx = structxl.solve(model, case).to_dict()["displacements"][upper]["dx"]
        assert (h, drift, ratio) == pytest.approx((4, dx, abs(dx) * n / 4))
        assert verdict == ("OK" if ratio <= 1 else "EXCEEDS")


@pytest.mark.parametrize(
    ("name", "section", "train"),
    [
        ("moving-loads", 22, structxl.Train((60, 90, 90, 40), (3, 1.5, 4), lane=5)),
        ("vehicle", 6.4, structxl.vehicle("LM1")),
    ],
)
def test_moving_loads_follow_the_spans_and_the_train(recalculated, name, section, train):
    path, workbook = recalculated[name]
    assert_clean(workbook)
    # The sheet's own model, which the command line reads, must be the beam that the functions were given.
    influence = structxl.Influence(structxl.read_model(path))
    for effect in ("moment", "shear"):
        found = influence.extremes(train, effect, section)
        (shown,) = table_under(find(workbook["Results"], effect.capitalize()), 3, down=0)[:1]
        assert shown[1:] == pytest.approx([found.maximum.value, found.minimum.value])
    sagging = find(workbook["Results"], "Sagging").offset(0, 1).value
    assert sagging == pytest.approx(influence.max_moment(train).value)
    places = [row[1] for row in workbook["Stations"].values][1:]
    ordinates = [row[0] for row in workbook["Points"].values if row[0] is not None]
    assert ordinates == pytest.approx(influence.line("moment", section)(places[: len(ordinates)]), abs=1e-9)


def test_bad_input_is_explained_on_every_sheet_and_leaves_no_figures(recalculated):
    _, workbook = recalculated["bad-load"]
    for sheet in workbook:
        if sheet.sheet_state == "visible":
            assert "XY" in notice(sheet)
        if sheet.title != "Inputs":
            assert not [cell for row in sheet.values for cell in row if isinstance(cell, int | float)]


def test_a_bar_with_no_type_is_pointed_out(recalculated):
    assert "Choose truss" in notice(recalculated["untyped-bar"][1]["Inputs"])


def test_every_template_is_recalculated():
    assert set(NAMES) == {*ADDED, "moving-loads"}


@pytest.mark.parametrize("name", NAMES)
def test_every_call_is_stored_as_a_dynamic_array(name):
    calls = re.compile(rf"\b({'|'.join(catalogue())})\(")
    with ZipFile(BytesIO(built(f"{name}-functions"))) as archive:
        parts = {part: archive.read(part).decode() for part in archive.namelist()}
    assert 'name="XLDAPR"' in parts["xl/metadata.xml"]
    assert "/xl/metadata.xml" in parts["[Content_Types].xml"]
    assert "metadata.xml" in parts["xl/_rels/workbook.xml.rels"]
    cells = re.findall(r'<c r="(\w+)"([^>]*)><f([^>]*)>([^<]*)', "".join(parts.values()))
    calling = [cell for cell in cells if calls.search(cell[3])]
    assert len(calling) > 5
    for coordinate, attributes, kind, _ in calling:
        assert 'cm="1"' in attributes
        assert kind.startswith(f' t="array" ref="{coordinate}')
