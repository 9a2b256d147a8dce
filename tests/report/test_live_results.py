"""After an edit and a recalculation in LibreOffice, every figure that a report still shows is right."""

import random
from types import SimpleNamespace

import numpy as np
import pytest
from openpyxl.utils import range_to_tuple
from pytest import approx

import structxl
from structxl.working.draft import NOT_COMPARED, REGENERATE
from structxl.working.expressions import Address
from support import cases, reports, structures
from support.libreoffice import convert

# Scaled, an E of 1 is no longer relative.
pytestmark = pytest.mark.filterwarnings("ignore:Deflections are very large")

SCALED = ("value", "value2", "E", "I", "A", "ky", "kr")


def scaled(seed):
    """Loads change sign as well as size."""

    def edit(cell_at, addresses, sheet):
        rng = random.Random(seed)
        for address in addresses:
            cell = cell_at(address)
            if cell.value is not None and (address.column in SCALED or address.table == "combinations"):
                flips = address.table == "loads" and rng.random() < 0.3
                cell.value *= rng.uniform(0.6, 1.7) * (-1 if flips else 1)

    return edit


def typed(*changes):
    def edit(cell_at, addresses, sheet):
        for *address, value in changes:
            cell_at(Address(*address)).value = value

    return edit


def load_added(cell_at, addresses, sheet):
    last = max(cell_at(address).row for address in addresses if address.table == "loads")
    for column, value in enumerate(["point", "B", 5], 1):
        sheet.cell(last + 1, column, value)


def load_cleared(cell_at, addresses, sheet):
    for cell in sheet[cell_at(Address("loads", 0, "value")).row]:
        cell.value = None


def one_combination():
    tables = reports.roof_beam()
    return tables | {"combinations": tables["combinations"][:1]}


MOVES = typed(("loads", 3, "a", 6.5), ("loads", 4, "a", 0.5), ("nodes", 4, "x", 23), ("nodes", 1, "x", 5))
REAL_STIFFNESS = [("members", row, "E", 2e8) for row in (0, 1)]
BEAMS = {
    "roof": (reports.roof_beam(), scaled(1)),
    "longer spans, and loads that pass each other": (one_combination(), MOVES),
    "real stiffness typed in": (cases.tables_of("two-span-pinned-end"), typed(*REAL_STIFFNESS)),
    "hinged": (cases.tables_of("compound-beam-hinge"), scaled(2)),
    "cut short": (cases.tables_of("two-span-pinned-end") | {"options": {"cycles": 2}}, scaled(7)),
    "springs": (structures.beam(5, imposed=True, springs=True), scaled(3)),
}
OTHERS = {
    "frame": (cases.tables_of("sway-frame-inclined-legs"), scaled(5)),
    "truss": (cases.tables_of("truss-two-loads"), scaled(6)),
    "many bars": (reports.warren_truss(9), scaled(8)),
}
NOT_FOLLOWED = {
    "support": (cases.tables_of("two-span-pinned-end"), typed(("nodes", 2, "support", "fixed"))),
    "deleted row": (cases.tables_of("truss-two-loads"), load_cleared),
    "direction": (cases.tables_of("two-span-pinned-end"), typed(("loads", 0, "direction", "up"))),
    "blank filled": (cases.tables_of("portal-symmetric"), typed(("members", 0, "A", 0.01))),
    "frame's coordinate": (cases.tables_of("portal-symmetric"), typed(("nodes", 1, "y", 9))),
    "negative E": (cases.tables_of("spring-prop"), typed(("members", 0, "E", -1))),
    "new load": (cases.tables_of("truss-two-loads"), load_added),
}
UNTOUCHED = {"signed": (cases.tables_of("two-span-mixed-loads"), typed(("title block", 0, "checked", "EF")))}


@pytest.fixture(scope="module")
def edited(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edited")
    jobs = BEAMS | OTHERS | NOT_FOLLOWED | UNTOUCHED
    paths, originals = [], []
    for tables, edit in jobs.values():
        content, places = reports.written(
            tables if isinstance(tables, structxl.Model) else structxl.read_model(tables)
        )
        workbook = reports.opened(content, values=False)
        sheet = workbook["Inputs"]
        inputs = sorted((address for address, place in places.items() if place.sheet == "Inputs"), key=str)
        edit(lambda address, sheet=sheet, places=places: sheet[places[address].coordinate], inputs, sheet)
        paths.append(folder / f"{len(paths)}.xlsx")
        workbook.save(paths[-1])
        originals.append(workbook)
    return {
        name: SimpleNamespace(path=path, book=reports.opened(path), original=original)
        for name, path, original in zip(jobs, convert(paths, folder / "out"), originals, strict=True)
    }


def solutions(report):
    """Each sheet of results, with the solver's answer for the edited inputs."""
    model = structxl.read_model(report.path)
    for case in model.combinations or [None]:
        (sheet,) = (
            each for each in report.book if each.title in ("Results", f"Results {case}", "Results All loads")
        )
        yield sheet, structxl.solve(model, case)


def near(expected, among):
    return approx(expected, abs=2e-5 * max(abs(np.array(among, dtype=float))) + 1e-12)


@pytest.mark.parametrize("name", [*BEAMS, *OTHERS])
def test_forces_and_reactions_follow_the_inputs(edited, name):
    for sheet, results in solutions(edited[name]):
        exact, forces = results.to_dict(), results.end_forces.ravel()
        keys = ["N_start"] if results.model.is_truss else ["M_start", "M_end", "V_start", "V_end"]
        shown = reports.table(sheet, "Member forces")
        for member, figures in exact["members"].items():
            for key in keys:
                heading = "N" if key == "N_start" else key.replace("_", " ")
                assert shown[member][heading] == near(figures[key], forces)
        shown = reports.table(sheet, "Reactions")
        for node, figures in exact["reactions"].items():
            assert (shown[node]["Ry"] or 0) == near(figures["Ry"], forces)


@pytest.mark.parametrize("name", [*BEAMS, "frame"])
def test_extremes_and_their_places_follow_the_inputs(edited, name):
    for sheet, results in solutions(edited[name]):
        shown, exact = reports.table(sheet, "Extremes along each member"), results.to_dict()["members"]
        for kind, heading in [("M", "M"), *[("deflection", "Defl.")] * (name in BEAMS)]:
            every = [figures[f"{kind}_{end}"] for figures in exact.values() for end in ("max", "min")]
            for member, figures in exact.items():
                curve = getattr(results.member(member), kind)
                for end in ("max", "min"):
                    assert shown[member][f"{heading} {end}"] == near(figures[f"{kind}_{end}"], every)
                    assert curve(shown[member][f"{heading} {end} at"]) == near(
                        figures[f"{kind}_{end}"], every
                    )


@pytest.mark.parametrize("name", BEAMS)
def test_a_beams_joints_move_with_the_inputs(edited, name):
    for sheet, results in solutions(edited[name]):
        shown, turns = reports.table(sheet, "Joint displacements"), np.nan_to_num(results.displacements[:, 2])
        for node, exact in results.to_dict()["displacements"].items():
            assert shown[node]["dy"] == near(exact["dy"], turns * results.model.members.length.max())
            assert shown[node]["rotation"] == near(exact["rotation"], turns)


@pytest.mark.parametrize("name", BEAMS)
def test_beam_charts_follow_the_inputs(edited, name):
    report = edited[name]
    for sheet, results in solutions(report):
        model = results.model
        charts = report.original[sheet.title]._charts
        for chart, kind in zip(charts, ("V", "M", "deflection"), strict=True):
            line = chart.series[0]
            xs, ys = (plotted(report.book, source.numRef.f) for source in (line.xVal, line.yVal))
            assert xs == sorted(xs)
            assert (xs[0], xs[-1]) == approx((model.nodes.x.min(), model.nodes.x.max()), abs=1e-6)
            for x, y in zip(xs, ys, strict=True):
                along = (x - model.nodes.x[model.members.start]) * model.members.cos
                k = np.flatnonzero((along > 0) & (along < model.members.length))[0]
                curve = getattr(results.member(model.members.name[k]), kind)
                sign = 1 if kind == "V" else model.members.cos[k]
                assert y in [near(sign * curve(along[k], side), ys) for side in ("left", "right")]


def plotted(book, reference):
    title, (column, top, _, bottom) = range_to_tuple(reference)
    return [book[title].cell(row, column).value for row in range(top, bottom + 1)]


def test_the_summary_and_the_envelope_find_the_new_worst(edited):
    report = edited["roof"]
    sagging, shears = {}, {}
    for _, results in solutions(report):
        for member in results.model.members.name:
            M = results.member(member).M
            peak = M.minimum() if member == "DC" else M.maximum()
            sagging[-peak.value if member == "DC" else peak.value] = member, peak.x, results.case
        shears[results.case] = results.member("BC").V.maximum().value
    member, x, case = sagging[max(sagging)]
    assert reports.table(report.book["Summary"], "Governing results")["Sagging moment"] == {
        "Value": approx(max(sagging), rel=1e-5),
        "That is": None,
        "Where": f"{member}, {x:.2f} m from {member[0]}",
        "Where Combination": case,
    }
    row = reports.table(report.book["Envelope"], "Shear force, anywhere along each member")["BC"]
    assert row["Greatest"] == approx(max(shears.values()), rel=1e-5)
    assert row["Greatest Combination"] == max(shears, key=shears.get)


# A working that is cut short rightly fails its check of convergence.
@pytest.mark.parametrize("name", [name for name in BEAMS | OTHERS if name != "cut short"])
def test_a_followed_edit_withdraws_stored_checks_and_flags_drawings(edited, name):
    book = edited[name].book
    assert not [text for text in reports.texts(*book) if "regenerate" in text or text == "FAILS"]
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "e"]
    summary = reports.texts(book["Summary"])
    assert "OK" not in summary or NOT_COMPARED in summary
    assert any(text.startswith("OUT OF DATE") for text in summary)
    assert "edited" in reports.notice(book["Summary"])


def test_a_governing_result_survives_shrinking_by_many_orders(edited):
    report = edited["real stiffness typed in"]
    ((_, results),) = solutions(report)
    peaks = [results.member(name).deflection.largest().value for name in results.model.members.name]
    shown = reports.table(report.book["Summary"], "Governing results")["Deflection"]["Value"]
    assert shown == approx(max(peaks, key=abs), rel=1e-5, abs=0)
    labels = report.original["Results"]._charts[2].series[1].yVal.numRef.f
    assert max(plotted(report.book, labels)) == approx(shown, rel=1e-3, abs=0)


def test_stored_figures_are_withdrawn(edited):
    book = edited["frame"].book
    displacements = reports.table(book["Results ULS"], "Joint displacements")
    assert len(displacements) == 8
    assert not any(value for row in displacements.values() for value in row.values())
    assert not any(reports.table(book["Summary"], "Governing results")["Joint movement dx"].values())


@pytest.mark.parametrize("name", NOT_FOLLOWED)
def test_an_edit_beyond_the_formulas_leaves_no_ok_and_no_result(edited, name):
    book = edited[name].book
    assert all(REGENERATE in reports.notice(sheet) for sheet in reports.visible(book))
    assert "OK" not in reports.texts(*reports.visible(book))
    for title in ("Summary", "Results"):
        assert not [value for row in book[title].values for value in row if isinstance(value, int | float)]


def test_signing_the_title_block_reaches_every_sheet_and_withdraws_nothing(edited):
    book = edited["signed"].book
    for sheet in reports.visible(book):
        assert "EF" in reports.texts(sheet) and not reports.notice(sheet)
    assert NOT_COMPARED not in reports.texts(*book)
    assert structxl.read_model(edited["signed"].path).title_block["checked"] == "EF"


def test_recalculating_gives_every_stored_value_again(edited):
    stored = reports.opened(reports.written(structxl.read_model(UNTOUCHED["signed"][0]))[0])
    for sheet in reports.visible(stored):
        for row in sheet.iter_rows(min_row=5):
            for cell in row:
                found = edited["signed"].book[sheet.title][cell.coordinate].value
                if isinstance(cell.value, int | float):
                    assert found == approx(cell.value, rel=1e-9, abs=1e-9), (sheet.title, cell.coordinate)
