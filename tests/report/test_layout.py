"""How a report prints, and that its file keeps within what Excel accepts."""

import re
import shutil
import subprocess
from io import BytesIO
from itertools import accumulate, pairwise
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from openpyxl.formula import Tokenizer
from PIL import Image

import structxl
from structxl.report.layout.page import NOTICE_ROW
from structxl.report.layout.steps_sheet import Contents, StepsSheet
from structxl.report.layout.title_block import PAGE_HEIGHTS, PAGE_WIDTH, Letterhead
from structxl.report.workbook.book import Book
from structxl.report.write import write_report
from structxl.working.content import Step
from structxl.working.expressions import Address
from structxl.working.figures import Figures
from structxl.working.quantities import DISPLACEMENT, FORCE, MOMENT, UnitLabels
from support import cases, reports
from support.libreoffice import convert, require_libreoffice
from support.models import build

# In every version of Excel since 2007, and in LibreOffice.
FUNCTIONS = re.compile(
    "ABS|AND|COUNT|COUNTA|EXACT|FIXED|IF|IFERROR|INDEX|INT|LEN|LOG10|MATCH|MAX|MEDIAN|MIN|MINVERSE|MMULT|"
    "NOT|OR|ROUND|SIGN|SMALL|SQRT|SUBSTITUTE|SUM|SUMPRODUCT"
)


def awkward_beam():
    """Every name is something that a spreadsheet would act on."""
    names = ["=1+1", "+A1", 'say "x" & <y>']
    return {
        "title": "=HYPERLINK(1) &P",
        "title_block": {"project": "@SUM(A1)", "job": "-2+3", "office": "=2+2"},
        "nodes": [
            {"node": name, "x": 5 * k, "support": "roller" if k else "pin"} for k, name in enumerate(names)
        ],
        "members": [{"member": f"={k}*9", "start": names[k], "end": names[k + 1]} for k in range(2)],
        "loads": [{"type": "udl", "on": "=0*9", "value": 10, "case": "=3+3"}],
        "combinations": [
            {"combination": f"=4+4 it's [a/b]: a name too long for any tab {k}", "=3+3": k} for k in (1, 2)
        ],
    }


@pytest.fixture(scope="module", params=["beam", "frame", "awkward"])
def content(request):
    tables = {
        "beam": lambda: cases.tables_of("compound-beam-hinge"),
        "frame": lambda: cases.tables_of("sway-frame-inclined-legs"),
        "awkward": awkward_beam,
    }
    return reports.written(structxl.read_model(tables[request.param]()))[0]


def test_the_file_keeps_within_excels_limits_and_stores_every_value(content):
    with ZipFile(BytesIO(content)) as archive:
        for name in archive.namelist():
            if name.endswith((".xml", ".rels")):
                for cell in ElementTree.fromstring(archive.read(name)).iterfind(".//{*}c[{*}f]"):
                    assert cell.find("{*}v").text or cell.get("t") == "str"
                    assert cell.get("t") != "e"
    book = reports.opened(content, values=False)
    assert len({title.casefold() for title in book.sheetnames}) == len(book.sheetnames)
    for sheet in book:
        assert re.fullmatch(r"[^\\/*?:\[\]']{1,31}", sheet.title)
        merged = [cell for each in sheet.merged_cells.ranges for cell in each.cells]
        assert len(merged) == len(set(merged))
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            tokens = Tokenizer(cell.value).items
            calls = [token for token in tokens if token.type == "FUNC"]
            assert len(cell.value) <= 8192
            assert all(FUNCTIONS.fullmatch(call.value[:-1]) for call in calls if call.subtype == "OPEN")
            assert max(accumulate(1 if call.subtype == "OPEN" else -1 for call in calls), default=0) <= 64
            assert all(len(token.value) <= 257 for token in tokens if token.subtype == "TEXT")


def test_every_sheet_is_one_page_wide_and_breaks_before_a_page_is_full(content):
    for sheet in reports.visible(reports.opened(content)):
        assert sheet.print_title_rows == f"$1:${NOTICE_ROW}"
        assert (sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight) == (1, 0)
        rows = [sheet.row_dimensions[row] for row in range(1, sheet.max_row + 1)]
        heights = [0 if row.hidden else row.height for row in rows]
        breaks = [NOTICE_ROW, *(each.id for each in sheet.row_breaks.brk), len(heights)]
        for top, bottom in pairwise(breaks):
            assert 0 < sum(heights[top:bottom]) < PAGE_HEIGHTS["A4"] - sum(heights[:NOTICE_ROW])


def test_names_and_titles_stay_text(tmp_path):
    model = structxl.read_model(awkward_beam())
    path = write_report(model, tmp_path / "calc.xlsx")
    typed = [*model.nodes.name, *model.members.name, *model.cases, *model.combinations, model.title]
    typed += model.title_block.values()
    for sheet in reports.opened(path, values=False):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            outside_quotes = re.sub(r"\"[^\"]*\"|'[^']*'!", "", cell.value)
            assert not any(outside_quotes.startswith(text) for text in typed if len(text) > 3)
    found = structxl.read_model(path)
    assert (found.title, found.title_block, found.combinations) == (
        model.title,
        model.title_block,
        model.combinations,
    )
    assert (found.nodes.name, found.members.name) == (model.nodes.name, model.members.name)


def laid_out(step):
    book = Book()
    StepsSheet(book, Letterhead(), Contents("Test", [step], UnitLabels("kN", "m"), ""))
    return reports.opened(book.to_bytes())["Test"]


def test_a_long_table_repeats_its_headings_on_each_page():
    step = Step("Long")
    table = step.table("Member", ("N", FORCE))
    for k in range(130):
        table.add(f"m{k}", float(k))
    sheet = laid_out(step)
    assert [sheet.cell(each.id + 1, 1).value for each in sheet.row_breaks.brk] == ["Member", "Member"]
    assert [row[1] for row in sheet.values if str(row[0]).startswith("m")] == list(range(130))


def test_a_wide_table_is_cut_into_labelled_bands_of_full_size_type():
    step = Step("Wide")
    step.table("End", *(f"e{k}" for k in range(30))).add("FEM", *map(float, range(30)))
    sheet = laid_out(step)
    bands = [[value for value in row[1:] if value is not None] for row in sheet.values if row[0] == "FEM"]
    assert bands == [list(range(k, k + 10)) for k in (0, 10, 20)]
    assert sum(each.width for each in sheet.column_dimensions.values()) * 5.56 <= PAGE_WIDTH + 1


def test_decimals_suit_the_figures_and_hide_round_off():
    step = Step("Figures")
    summed = step.table("Row", "AB")
    for label, figure in (("FEM", 83.3), ("Balance", 0.004), ("Total", 83.304)):
        summed.add(label, figure, unit=MOMENT, style="total" if label == "Total" else "plain")
    mixed = step.table("Node", ("dx", DISPLACEMENT), ("dy", DISPLACEMENT), ("dz", DISPLACEMENT))
    mixed.add("A", 0.25, 0.0003, 1e-17)
    figures = Figures([step])
    assert [figures.decimals(summed, row, 1) for row in summed.rows] == [2, 2, 2]
    assert [figures.decimals(mixed, mixed.rows[0], column) for column in (1, 2, 3)] == [4, 7, 4]
    assert figures.value(mixed, mixed.rows[0], 3) == 0


def test_every_printed_page_has_the_title_block_and_clean_figures(tmp_path):
    require_libreoffice()
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    Image.new("RGB", (300, 100), "navy").save(tmp_path / "logo.jpg")
    tables = cases.tables_of("sway-frame-inclined-legs") | {
        "title_block": reports.TITLE_BLOCK,
        "title": "=1+1 &P",
    }
    path = write_report(
        structxl.read_model(tables),
        tmp_path / "calc.pdf",
        paper="Letter",
        office="Office",
        logo=tmp_path / "logo.jpg",
    )
    printed = subprocess.run(
        ["pdftotext", "-layout", path, "-"], capture_output=True, encoding="utf-8", check=True
    )
    pages = printed.stdout.split("\f")[:-1]
    assert "Governing results" in pages[0]
    for number, page in enumerate(pages, 1):
        expected = [
            f"Sheet {number} of {len(pages)}",
            f"structxl {structxl.__version__}",
            "=1+1 &P",
            "Office",
        ]
        assert all(text in page for text in [*expected, *reports.TITLE_BLOCK.values()])
        assert not re.search(r"##|#[A-Z]+[!?/]|Err:|-0\.0+(?!\d)|E-1[0-9]", page), number


@pytest.mark.parametrize("filler", range(22, 36))
def test_an_equation_and_a_verdict_stay_on_the_page_of_their_table(filler):
    step = Step("Checks")
    for _ in range(filler):
        step.note("Words.")
    table = step.table("Member", ("N", FORCE))
    for k in range(12):
        table.add(f"m{k}", 1.0)
    step.formula("ΣN = 12")
    step.table("", "").add("Agrees", "OK")
    sheet = laid_out(step)
    rows = {cell.value: cell.row for cell in sheet["A"]}
    assert not [each for each in sheet.row_breaks.brk if rows["m11"] <= each.id < rows["Agrees"]]


def test_long_inputs_are_shown_short_and_kept_whole(tmp_path):
    tables = cases.tables_of("two-span-pinned-end")
    tables["members"] = [member | {"E": 2e8, "I": 1 / 30} for member in tables["members"]]
    path = write_report(structxl.read_model(tables), tmp_path / "calc.xlsx")
    formats = {cell.value: cell.number_format for row in reports.opened(path)["Inputs"] for cell in row}
    assert "E+00" in formats[2e8] and "0.0####" in formats[1 / 30]
    assert structxl.read_model(path).members.I.tolist() == [1 / 30] * 2


def test_figures_keep_their_digits_when_an_edit_shrinks_the_loads(tmp_path):
    require_libreoffice()
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    model = build({"A": (0, 0, "fixed"), "B": (8, 0, "fixed")}, {"AB": {}}, [("udl", "AB", 10)])
    content, places = reports.written(model)
    book = reports.opened(content, values=False)
    book["Inputs"][places[Address("loads", 0, "value")].coordinate] = 0.1
    book.save(tmp_path / "calc.xlsx")
    (path,) = convert([tmp_path / "calc.xlsx"], tmp_path, "pdf")
    printed = subprocess.run(["pdftotext", path, "-"], capture_output=True, encoding="utf-8", check=True)
    assert "-0.5333" in printed.stdout  # wL²/12
