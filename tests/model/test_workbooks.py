import datetime
import re
import zipfile
from itertools import zip_longest

import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from structxl import read_model
from structxl.model.files import xlsx_archive, xlsx_file
from structxl.model.vocabulary import FORMAT_NAME, FORMAT_VERSION, INPUT_SHEET_NAME
from support.libreoffice import convert
from support.model_files import assert_same_model, beam, grids, portal, refusal, stacked, workbook, write_xlsx

REACTIONS = [["node", "Rx", "Ry", "M"], ["A", 1, 2, 3], ["D", 4, 5, 6]]
DISPLACEMENTS = [["node", "x", "y", "dx", "dy"], ["A", 9, 9, 0, 0]]
END_MOMENTS = [["member", "start", "end", "M_start", "M_end"], ["AB", "A", "B", 1, 2]]
SHEETS = grids(portal())


@pytest.fixture
def path(tmp_path):
    return tmp_path / "model.xlsx"


def side_by_side(*blocks):
    widths = [max(map(len, block)) + 1 for block in blocks]
    return [
        [
            cell
            for row, width in zip(rows, widths, strict=True)
            for cell in [*row, *[None] * (width - len(row))]
        ]
        for rows in zip_longest(*blocks, fillvalue=[])
    ]


def each_table(change):
    return {name: change(rows) for name, rows in SHEETS.items()}


def rewrite(path, part, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[part] = change(parts[part])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)


LAYOUTS = {
    "own sheets": SHEETS,
    "unnamed sheets": {f"Sheet{i}": rows for i, rows in enumerate(reversed(SHEETS.values()))},
    "stacked": {"Calc": stacked(SHEETS)},
    "stacked with no gaps": {"Calc": [row for row in stacked(SHEETS) if row]},
    "stacked with no titles": {"Calc": [row for rows in SHEETS.values() for row in rows]},
    "side by side": {"Calc": side_by_side(*SHEETS.values())},
    "indented under titles": each_table(lambda rows: [["Job 12"], [], *([None, None, *row] for row in rows)]),
    "blank rows": {"Calc": stacked(each_table(lambda rows: [each for row in rows for each in (row, [])]))},
    "a blank column": {
        "Calc": stacked(each_table(lambda rows: [[*row[:2], None, *row[2:]] for row in rows]))
    },
    "all columns spaced": each_table(
        lambda rows: [[each for cell in row for each in (cell, None)] for row in rows]
    ),
    "columns reversed": {"Calc": stacked(each_table(lambda rows: [row[::-1] for row in rows]))},
    "notes": each_table(
        lambda rows: [[*rows[0], "Notes"], *([*row, 5] for row in rows[1:]), [], ["See drawing 7"]]
    ),
    "results beside": each_table(lambda rows: side_by_side(rows, REACTIONS, DISPLACEMENTS)),
    "results below": each_table(lambda rows: [*rows, [], *REACTIONS, [], *END_MOMENTS]),
    "sums below": {
        **each_table(lambda rows: [*rows, [], ["Greatest moment", 45.2], ["Check", "#NAME?"]]),
        "combinations": SHEETS["combinations"],
    },
    "other sheets": {"Out": DISPLACEMENTS, **SHEETS, "Pick": [["Combination", "ULS"], ["Span", 6]]},
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(path, layout):
    model = read_model(write_xlsx(path, LAYOUTS[layout]))
    assert_same_model(model, portal())
    assert not model.warnings


def test_excel_tables_merged_cells_and_xlsm(tmp_path):
    book = workbook({**SHEETS, "nodes": [["The joints of the frame"], *SHEETS["nodes"]]})
    book["nodes"].merge_cells("A1:G1")
    book["members"].add_table(Table(displayName="Members", ref="A1:J5"))
    book["members"].merge_cells("D2:D5")
    book["loads"].merge_cells("E5:E10")
    book.save(tmp_path / "model.xlsm")
    assert_same_model(read_model(tmp_path / "model.xlsm"), portal())


def test_a_member_between_nodes_i_and_j_is_no_heading(path):
    rows = [
        ["node", "x"],
        ["H", 0],
        ["I", 1],
        ["J", 2],
        [],
        ["member", "i", "j"],
        ["HI", "H", "I"],
        ["IJ", "I", "J"],
    ]
    assert read_model(write_xlsx(path, {"Calc": rows})).members.name == ["HI", "IJ"]


def test_labelled_values_and_options(path):
    labels = [
        ["Title", "Gantry", None, "Job number:", 1042],
        ["Units", "N-mm", None, "Checked by", None],
        ["Date", datetime.datetime(2024, 3, 1), "Rev", "B"],
        ["Logo", "logo.png"],
        [],
        ["Option", "Value"],
        ["axles", 35, 145, 145, None, "leading axle first"],
        ["Moving effect", "shear"],
        ["cycles"],
        [],
    ]
    model = read_model(
        write_xlsx(path, {"Calc": labels + stacked(SHEETS), "Log": [["By", "Checked", "Date"]]})
    )
    assert (model.title, str(model.units), model.warnings) == ("Gantry", "N-mm", ())
    logo = str(path.parent / "logo.png")
    assert model.title_block == {"job": "1042", "date": "2024-03-01", "revision": "B", "logo": logo}
    assert model.options == {"axles": (35, 145, 145), "moving_effect": ("shear",)}


def test_units_in_a_number_format_are_what_the_user_sees(path):
    book = workbook(grids(beam(E=200)))
    book["members"]["C2"].number_format = '0.0\\ "GPa"'
    book.save(path)
    assert read_model(path).members.E[0] == 2e8


@pytest.mark.parametrize(
    ("cell", "value", "words"),
    [
        ("B3", "=2*3", "no stored value"),
        ("C3", "#DIV/0!", "holds the error '#DIV/0!'"),
        ("A3", datetime.datetime(2024, 1, 2), "a date"),
        ("C3", datetime.time(1, 30), "a date or time"),
    ],
)
def test_a_bad_cell_is_named_with_its_sheet(path, cell, value, words):
    book = workbook(SHEETS)
    book["nodes"][cell] = value
    book.save(path)
    message = refusal(path)
    assert f"(sheet 'nodes', cell {cell})" in message and words in message and "\n" not in message


@pytest.mark.parametrize(
    ("stored", "expected"),
    [(b"><f>2*3</f><v>6</v>", 6), (b' t="str"><f>""</f><v></v>', 0), (b"><f>2*3</f><v>0</v>", None)],
)
def test_stored_values_of_formulas(path, stored, expected):
    write_xlsx(path, grids(beam(nodes=({"y": 1}, {"y": "=2*3"}))))
    rewrite(path, "xl/worksheets/sheet1.xml", lambda xml: re.sub(rb"><f>.*?</f><v ?(/>|></v>)", stored, xml))
    if expected is None:  # every formula is 0, and the workbook asks to be calculated
        assert "no stored value" in refusal(path)
    else:
        assert read_model(path).nodes.y[1] == expected


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (
            {**SHEETS, "More": SHEETS["loads"]},
            "more than one such table: sheet 'loads', cell A1; sheet 'More', cell A1",
        ),
        (
            {"Calc": stacked({**SHEETS, "loads": [["type", "on", "vaule"], ["udl", "AB", 1]]})},
            "Did you mean 'value'",
        ),
        ({**SHEETS, "loads": [["what", "where", "size"], ["udl", "AB", 1]]}, "'size' is not a heading"),
        ({**SHEETS, "loads": [*SHEETS["loads"], [], ["udk", "AB", 1]]}, "'udk' is not a load type"),
        ({**SHEETS, "A": [["units", "kN-m"]], "B": [["Units: N, mm"]]}, "both as kN-m and as N-mm"),
        ({"Sheet1": [["hello"]]}, "nodes: no such table"),
    ],
)
def test_doubtful_layouts_are_refused(path, sheets, words):
    assert words in refusal(write_xlsx(path, sheets))


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (
            {**SHEETS, "loads": [*SHEETS["loads"], [], ["Wind", "from the west"], ["udl", "AB", 1]]},
            "cell A13 looks like a load",
        ),
        ({**SHEETS, "Nodal loads": [["node", "Fx", "Fy"], ["B", 1, 2]]}, "sheet 'Nodal loads' was not read"),
    ],
)
def test_loads_that_were_not_read_are_warned_of(path, sheets, words):
    assert words in read_model(write_xlsx(path, sheets)).warnings[0]


@pytest.mark.parametrize("version", [FORMAT_VERSION, FORMAT_VERSION + 1])
def test_a_report_is_read_from_its_input_sheet_alone(path, version):
    blocks = stacked(each_table(lambda rows: [["x, y in m; E in kN/m²"], *rows]))
    book = workbook(
        {"Working": stacked(SHEETS), "Bob's inputs": [['=IF(1,"ok")'], ["units", None], [], *blocks, ["=1"]]}
    )
    book.defined_names[INPUT_SHEET_NAME] = DefinedName(INPUT_SHEET_NAME, attr_text="'Bob''s inputs'!$A$1")
    book.defined_names[FORMAT_NAME] = DefinedName(FORMAT_NAME, attr_text=str(version))
    book.save(path)
    if version > FORMAT_VERSION:
        assert "upgrade structxl" in refusal(path)
    else:
        assert_same_model(read_model(path), portal())


def test_formatted_empty_rows_never_reach_the_parser(path):
    write_xlsx(path, SHEETS)
    numbers = range(20, 2**20 + 1, 8)
    empty = "".join(f'<row r="{n}" spans="1:2"><c r="A{n}" s="0"/><c r="B{n}" s="0"/></row>' for n in numbers)
    rewrite(
        path,
        "xl/worksheets/sheet1.xml",
        lambda xml: xml.replace(b"</sheetData>", empty.encode() + b"</sheetData>"),
    )
    assert len(xlsx_archive.slimmed(path.read_bytes()).file.getvalue()) < len(empty) / 50
    assert_same_model(read_model(path), portal())


def test_workbooks_that_cannot_be_opened(path, monkeypatch):
    sound = write_xlsx(path, SHEETS).read_bytes()
    compound = bytes.fromhex("d0cf11e0a1b11ae1")
    for data, words in (
        (sound[:2000], "corrupt"),
        (b"", "corrupt"),
        (compound, "old .xls"),
        (compound + "EncryptedPackage".encode("utf-16-le"), "is encrypted"),
    ):
        path.write_bytes(data)
        assert words in refusal(path)
    path.write_bytes(sound)
    monkeypatch.setattr(xlsx_archive, "MAX_UNPACKED_BYTES", 1000)
    assert "unpacks to" in refusal(path)


@pytest.mark.parametrize(
    ("module", "limit", "words"),
    [
        (xlsx_file, "MAX_ROWS", "10 filled rows"),
        (xlsx_file, "MAX_CELLS", "cells, over"),
        (xlsx_archive, "MAX_STYLE_TAGS", "styles and names"),
    ],
)
def test_limits_are_judged_before_parsing(path, monkeypatch, module, limit, words):
    monkeypatch.setattr(module, limit, 5)
    assert words in refusal(write_xlsx(path, SHEETS))


def test_too_many_shared_strings(path):
    with zipfile.ZipFile(write_xlsx(path, SHEETS), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/more/sharedStrings.xml", "<si></si>" * 1_000_001)
    assert "1,000,001 pieces of text" in refusal(path)


def test_a_gap_among_an_options_values_is_refused(path):
    options = [["option", "value"], ["axles", 35, None, 145]]
    assert "Close the gap" in refusal(write_xlsx(path, {**SHEETS, "Options": options}))


@pytest.mark.parametrize("beside", [[["ULS", 1.2]], REACTIONS, SHEETS["nodes"]])
def test_options_may_stand_beside_another_block(path, beside):
    sheets = {**SHEETS, "Options": side_by_side([["option", "value"], ["cycles", 5]], beside)}
    if beside is SHEETS["nodes"]:
        del sheets["nodes"]
    model = read_model(write_xlsx(path, sheets))
    assert_same_model(model, portal())
    assert model.options == {"cycles": (5,)}


def test_headings_in_two_tiers(path):
    nodes = [
        ["Node", "Coordinates", None, "Support"],
        [None, "x", "y"],
        ["A", 0, 0, "fixed"],
        ["B", 6, 0, "roller"],
    ]
    book = workbook({**grids(beam()), "nodes": nodes})
    for cells in ("A1:A2", "B1:C1", "D1:D2"):
        book["nodes"].merge_cells(cells)
    book.save(path)
    assert_same_model(read_model(path), beam())


def test_a_percentage_is_a_factor_but_not_a_distance(path):
    book = workbook(SHEETS)
    book["combinations"]["B2"].number_format = "0%"
    book.save(path)
    assert_same_model(read_model(path), portal())
    book["nodes"]["B4"].number_format = "0%"
    book.save(path)
    assert "cell B4): '%' is not a unit" in refusal(path)


def test_a_workbook_saved_by_libreoffice(path, tmp_path):
    book = workbook({"Calc": stacked(SHEETS)})
    book["Calc"]["C4"], book["Calc"]["D4"] = "=2*2", '=IF(1,"","pin")'
    book.save(path)
    (saved,) = convert([path], tmp_path / "saved")
    assert_same_model(read_model(saved), portal())
