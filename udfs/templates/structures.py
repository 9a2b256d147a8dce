"""A function template for a model: its inputs, the hand working, the results and the diagrams."""

from openpyxl.worksheet.pagebreak import Break

from structxl.report.workbook.formulas import Place
from structxl.templates.grid import Grid
from structxl.templates.topics import Topic
from structxl_udfs.templates.drift import write_drift
from structxl_udfs.templates.model_inputs import SKETCH_ROWS, ModelInputs
from structxl_udfs.templates.sheets import Sheets
from structxl_udfs.templates.spills import SpillingBook, Term

# By method: its sheet and its function.
_WORKINGS = {
    "joints": ("Method of joints", "METHOD_OF_JOINTS"),
    "sections": ("Method of sections", "METHOD_OF_SECTIONS"),
    "moment-distribution": ("Moment distribution", "MOMENT_DIST"),
    "slope-deflection": ("Slope-deflection", "SLOPE_DEFLECTION"),
    "force-method": ("Force method", "FORCE_METHOD"),
    "virtual-work": ("Virtual work", "VIRTUAL_WORK"),
    "double-integration": ("Double integration", "DOUBLE_INTEGRATION"),
    "moment-area": ("Moment-area", "MOMENT_AREA"),
    "conjugate-beam": ("Conjugate beam", "CONJUGATE_BEAM"),
    "deflection-limit": ("Deflection limit", "DEFLECTION_LIMIT"),
}
_NO_CASE = Term("", None)
_CAPTIONS = {
    "loads": "Structure and loads, with this case's factors",
    "moment": "Bending moment, on the tension side",
    "shear": "Shear",
    "axial": "Axial force, tension positive",
    "deflection": "Deflected shape, exaggerated",
}
# By kind of structure: the rows for each diagram, and the diagrams on each page.
_PAGES: dict[str, tuple[int, list[tuple[str, ...]]]] = {
    "beam": (11, [("loads", "moment", "shear", "deflection")]),
    "truss": (15, [("loads", "axial", "deflection")]),
    "frame": (17, [("loads", "moment", "shear"), ("axial", "deflection")]),
}


def build(topic: Topic) -> bytes:
    book, example = SpillingBook(), topic.example
    inputs = ModelInputs(book, topic.summary, example)
    sheets = Sheets(book, example.title, inputs.terms)
    warnings = sheets.set_aside(sheets.call("MODEL_WARNINGS"))
    first = warnings.seen_from("")
    # In LibreOffice, text straight from a function is equal to no other.
    warning = f'IF({first}&""="No warnings","",{first})'
    sheets.notice(inputs.grid, [warnings], _with_bars_checked(warning) if inputs.kind == "truss" else warning)
    sheets.picture(inputs.sketch, SKETCH_ROWS, "loads", case=_NO_CASE)
    for method in example.options["method"]:
        name, function = _WORKINGS[method]
        sheets.working(name, sheets.call(function), warning)
    _write_results(sheets, inputs.kind, warning)
    if example.combinations:
        envelopes = {
            "Bending moment": sheets.call("ENVELOPE", effect="moment", case=_NO_CASE),
            "Reactions": sheets.call("ENVELOPE", effect="reaction", case=_NO_CASE),
        }
        sheets.tables("Envelope", Term.literal("Over every combination."), envelopes, warning)
    if topic.storeys:
        write_drift(sheets, topic.storeys, example)
    _write_diagrams(sheets, inputs.kind, warning)
    return book.to_bytes()


def _with_bars_checked(warning: str) -> str:
    """A new row with no type would be a frame member."""
    bars = 'COUNTIF(members,"truss")<COUNTA(INDEX(members,0,1))-1'
    return f'IF({bars},"A member has no type, and so is a frame member. Choose truss for a bar.",{warning})'


def _case(sheets: Sheets) -> Term:
    case, together = sheets.terms["case"], "All loads, each at a factor of 1."
    text = f'IF({case.text}="","{together}","Case: "&{case.text}&".")'
    return Term(text, f"Case: {case.value}." if case.value else together)


def _write_results(sheets: Sheets, kind: str, warning: str) -> None:
    def extremes(effect: str) -> dict[str, Term]:
        return {} if kind == "truss" else {f"Greatest {effect}": sheets.call("EXTREMES", effect=effect)}

    contents = {
        "Forces": {"Reactions": sheets.call("REACTIONS"), "End forces": sheets.call("END_FORCES")},
        "Maxima": extremes("moment") | extremes("shear"),
        "Movements": {"Joints": sheets.call("DISPLACEMENTS"), **extremes("deflection")},
    }
    for name, tables in contents.items():
        if tables:
            sheets.tables(name, _case(sheets), tables, warning)


def _write_diagrams(sheets: Sheets, kind: str, warning: str) -> None:
    grid = Grid.page(sheets.book, "Diagrams", sheets.title)
    sheets.caption(grid, _case(sheets))
    rows, pages = _PAGES[kind]
    spills: list[Place] = []
    for effects in pages:
        if spills:
            grid.sheet.row_breaks.append(Break(grid.row - 1))
        for effect in effects:
            grid.heading(_CAPTIONS[effect])
            spills.append(sheets.picture(grid, rows, effect))
    sheets.notice(grid, spills, warning)
