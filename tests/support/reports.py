"""Reports written, edited and read as a user would: by sheet, heading and label."""

import json
from io import BytesIO

import openpyxl
from click.testing import CliRunner

from structxl.cli import main
from structxl.report.calc_book import report_book
from structxl.report.calculation import calculate
from structxl.report.layout.page import NOTICE_ROW
from structxl.report.options import choices_for
from support import cases

STEEL = {"E": 2.1e8, "I": 2.1e-4}
TITLE_BLOCK = {"project": "Depot", "job": "0417", "by": "AB", "checked": "CD", "date": "2026-03-02"}


def roof_beam():
    """Three spans and a cantilever, one member drawn backwards, under two combinations."""
    supports = {
        "A": (0, "fixed"),
        "B": (6, "roller"),
        "C": (14, "roller"),
        "D": (19, "roller"),
        "E": (21, None),
    }
    return {
        "title": "Roof beam",
        "units": "kN-m",
        "title_block": dict(TITLE_BLOCK),
        "nodes": [{"node": name, "x": x, "support": support} for name, (x, support) in supports.items()],
        "members": [{"start": start, "end": end, **STEEL} for start, end in ("AB", "BC", "DC", "DE")],
        "loads": [
            *({"type": "udl", "on": member, "value": 12, "case": "dead"} for member in ("AB", "BC", "DC")),
            {"type": "point", "on": "BC", "value": 60, "a": 3, "case": "live"},
            {"type": "moment", "on": "BC", "value": 25, "a": 5, "case": "live"},
            {"type": "linear", "on": "DC", "value": -4, "value2": 15, "a": 1, "b": 4, "case": "live"},
            {"type": "point", "on": "E", "value": 15, "case": "live"},
        ],
        "combinations": [
            {"combination": "ULS", "dead": 1.35, "live": 1.5},
            {"combination": "SLS", "dead": 1, "live": 1},
        ],
    }


def sway_frame():
    """The inclined-leg frame, with its wind reversed as a second combination."""
    tables = cases.tables_of("sway-frame-inclined-legs")
    tables["combinations"].append({"combination": "Reversed", "dead": 1.2, "wind": -1})
    return tables


def warren_truss(panels):
    nodes = [
        [f"N{k}", 2 * k, 3 * (k % 2), {0: "pin", 2 * panels: "roller"}.get(k)] for k in range(2 * panels + 1)
    ]
    bars = [
        [f"N{k}", f"N{k + step}", "truss", 2e8, 0.004] for step in (1, 2) for k in range(len(nodes) - step)
    ]
    return {
        "nodes": [["node", "x", "y", "support"], *nodes],
        "members": [["start", "end", "type", "E", "A"], *bars],
        "loads": [["type", "on", "value"], ["point", "N4", 30]],
    }


def saved(tables, path):
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(tables), encoding="utf-8")
    return path


def command(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def written(model, **options):
    """The report's bytes, and the place of each input in it."""
    book = report_book(calculate(model, choices_for(model, options)))
    return book.to_bytes(), book.formulas.inputs


def opened(content, *, values=True):
    return openpyxl.load_workbook(
        BytesIO(content) if isinstance(content, bytes) else content, data_only=values
    )


def visible(workbook):
    return [sheet for sheet in workbook if sheet.sheet_state == "visible"]


def texts(*sheets):
    return [value for sheet in sheets for row in sheet.values for value in row if isinstance(value, str)]


def notice(sheet):
    return sheet.cell(NOTICE_ROW, 1).value or ""


def table(sheet, title):
    """The first table under a step's title: each row's cells by heading, without units, by its label."""
    rows = list(sheet.iter_rows(min_row=NOTICE_ROW + 1))
    start = next(k for k, row in enumerate(rows) if row[0].value == title)
    top = next(k for k in range(start, len(rows)) if rows[k][0].fill.fill_type)
    headings = [(cell.column - 1, _bare(cell.value)) for cell in rows[top] if cell.value]
    found = {}
    for row in rows[top + 1 :]:
        if not row[0].border.bottom or not row[0].border.bottom.style:
            break
        cells, previous = {}, ""
        for column, heading in headings[1:]:
            key = (
                f"{previous} {heading}"
                if heading in ("at", "Combination") and title != "Reactions"
                else heading
            )
            cells[key], previous = row[column].value, heading
        found[_bare(row[0].value)] = cells
    return found


def _bare(heading):
    return heading and heading.replace("\n", " ").split(" (")[0]
