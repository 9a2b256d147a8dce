"""What a report says as written: its methods, its figures, and the model that it holds."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import structxl
from structxl.report.calculation import calculate, redundants
from structxl.report.figures.following import case_figures
from structxl.report.options import choices_for
from structxl.report.sheets.results import results_steps
from structxl.report.write import write_report
from structxl.working.expressions import value_of
from support import cases, reports, structures
from support.models import build, chain

FORMAT_1 = Path(__file__).parent / "format-1.xlsx"


def model_of(name):
    return structxl.read_model(cases.path_of(name))


def simple_beam(*loads, **section):
    return build({"A": (0, 0, "pin"), "B": (8, 0, "roller")}, {"AB": section}, loads)


@pytest.mark.parametrize(
    ("name", "methods", "degree"),
    [
        ("two-span-pinned-end", ["moment-distribution"], 2),
        ("sway-frame-inclined-legs", ["moment-distribution"], 7),
        ("simple-beam-overhang", ["double-integration"], 0),
        ("cantilever-frame", ["virtual-work"], 0),
        ("truss-joints", ["joints", "virtual-work"], 0),
        ("truss-braced-square", ["force-method"], 1),
    ],
)
def test_the_method_fits_the_structure(name, methods, degree):
    model = model_of(name)
    assert calculate(model, choices_for(model, {})).methods == methods
    assert redundants(model) == degree


def test_the_summary_comes_first_with_the_closed_form_results():
    book = reports.opened(reports.written(simple_beam(("udl", "AB", 10), E=2e8, I=1e-4))[0])
    assert [sheet.title for sheet in reports.visible(book)][:3] == [
        "Summary",
        "Inputs",
        "Assumptions and signs",
    ]
    governing = reports.table(book["Summary"], "Governing results")
    assert governing["Sagging moment"]["Value"] == approx(10 * 8**2 / 8)
    assert governing["Sagging moment"]["Where"] == "AB, 4.00 m from A"
    assert governing["Hogging moment"]["Where"] == "none"
    assert abs(governing["Shear force"]["Value"]) == approx(40)
    assert governing["Deflection"]["Value"] == approx(5 * 10 * 8**4 / 384 / 2e4)
    assert reports.table(book["Summary"], "Reactions")["B"]["Ry"] == approx(40)


def test_of_joints_that_sway_together_the_first_is_named():
    book = reports.opened(reports.written(model_of("sway-frame-inclined-legs"))[0])
    assert reports.table(book["Summary"], "Governing results")["Joint movement dx"]["Where"] == "B"


def test_each_combination_has_its_working_and_results_and_the_envelope_names_the_worse():
    model = structxl.read_model(reports.sway_frame())
    book = reports.opened(reports.written(model)[0])
    assert [sheet.title for sheet in reports.visible(book)][3:] == [
        "Moment distribution ULS",
        "Moment distribution Reversed",
        "Results ULS",
        "Results Reversed",
        "Envelope",
    ]
    exact = {case: structxl.solve(model, case).to_dict()["members"] for case in model.combinations}
    for member, row in reports.table(book["Envelope"], "Bending moment, anywhere along each member").items():
        hogging = {case: figures[member]["M_min"] for case, figures in exact.items()}
        assert row["Least"] == approx(min(hogging.values()), abs=1e-4)
        assert hogging[row["Least Combination"]] == approx(row["Least"], abs=1e-4)


def test_results_are_the_exact_ones_when_the_working_is_cut_short():
    book = reports.opened(reports.written(model_of("two-span-pinned-end"), cycles=2)[0])
    exact = cases.answer_of("two-span-pinned-end")["members"]["AB"]["M_start"]
    assert reports.table(book["Results"], "Member forces")["AB"]["M start"] == approx(exact, rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_the_equilibrium_check_passes_only_the_true_reactions(seed):
    make = (structures.beam, structures.frame, structures.truss)[seed % 3]
    results = structxl.solve(as_model(make(seed, imposed=True)))

    def verdict(results):
        return value_of(
            results_steps(case_figures(results, ()), lambda figure: figure, is_drawn=False)[1].text
        )

    assert verdict(results) == "OK"
    assert verdict(replace(results, reactions=results.reactions * 1.01)) == "FAILS"


def as_model(source):
    return source if isinstance(source, structxl.Model) else structxl.read_model(source)


def test_a_large_model_gives_results_alone_and_says_so():
    supports = dict.fromkeys(range(0, 541, 3), "roller") | {0: "pin"}
    loads = [{"type": "udl", "on": f"m{k}", "value": k % 7} for k in range(0, 540, 4)]
    model = chain([(2 * k, 0) for k in range(541)], supports, loads)
    book = reports.opened(reports.written(model)[0])
    assert [sheet.title for sheet in reports.visible(book)][3:] == ["Results"]
    assert any("results alone" in text and "540 members" in text for text in reports.texts(book["Summary"]))
    moments = [figures["M_max"] for figures in structxl.solve(model).to_dict()["members"].values()]
    shown = [row[1] for row in book["Results"].values if row[0] in model.members.index][len(moments) :]
    assert shown == approx(moments, abs=1e-6)


def test_a_moving_load_needs_no_loads_table():
    tables = {"nodes": [["node", "x", "support"], ["A", 0, "pin"], ["B", 9, "roller"]]}
    tables |= {
        "members": [["start", "end"], ["A", "B"]],
        "options": {"axles": [8, 6, 4], "spacings": [3, 1.5]},
    }
    book = reports.opened(reports.written(structxl.read_model(tables))[0])
    assert "Results" not in book.sheetnames
    assert approx(26) in [value for row in book["Summary"].values for value in row]


def assert_same_model(found, model):
    assert (found.title, found.units, found.title_block) == (model.title, model.units, model.title_block)
    assert found.warnings == model.warnings
    assert found.combinations == model.combinations
    assert (found.nodes.name, found.members.name) == (model.nodes.name, model.members.name)
    for case in model.combinations or [None]:
        one, other = structxl.solve(found, case), structxl.solve(model, case)
        assert np.allclose(one.end_forces, other.end_forces, rtol=1e-9, atol=1e-9 * other.force_scale)
        assert np.allclose(one.displacements, other.displacements, rtol=1e-9, atol=1e-12, equal_nan=True)


@pytest.mark.parametrize(
    "source",
    [
        reports.sway_frame(),
        cases.tables_of("truss-misfit"),
        structures.beam(3, imposed=True, springs=True),
        structures.frame(2, storeys=1, bays=1, area=True, imposed=True, springs=True),
        structures.determinate_frame(4, imposed=True),
    ],
)
def test_a_report_reads_back_as_its_model(source, tmp_path):
    model = as_model(source)
    (tmp_path / "calc.xlsx").write_bytes(reports.written(model)[0])
    assert_same_model(structxl.read_model(tmp_path / "calc.xlsx"), model)


def test_a_report_regenerates_from_itself(tmp_path):
    source = reports.saved(reports.roof_beam(), tmp_path / "beam.json")
    choices = {"methods": "slope-deflection", "case": "SLS", "paper": "letter", "modified": True}
    first = write_report(source, office="Office & Co", **choices)
    second = write_report(first)
    assert (first.name, second.name) == ("beam-calc.xlsx", "beam-calc-2.xlsx")
    model = structxl.read_model(second)
    assert model.title_block == reports.TITLE_BLOCK | {"office": "Office & Co"}
    assert model.options == {
        "method": ("slope-deflection",),
        "case": ("SLS",),
        "paper": ("Letter",),
        "modified": ("yes",),
    }
    one, other = reports.opened(first), reports.opened(second)
    assert one.sheetnames == other.sheetnames
    for sheet in one:
        assert list(sheet.values) == list(other[sheet.title].values)


def test_a_report_in_the_first_format_still_opens(tmp_path):
    model = structxl.read_model(FORMAT_1)
    assert (model.title, str(model.units), model.warnings) == ("Propped cantilever", "kN-m", ())
    assert model.title_block == reports.TITLE_BLOCK | {"revision": "A", "office": "Example office"}
    assert model.options == {"method": ("slope-deflection",), "paper": ("Letter",)}
    reactions = structxl.solve(model, "ULS").to_dict()["reactions"]
    assert (reactions["A"]["M"], reactions["B"]["Ry"]) == approx((-15 * 8**2 / 8, 3 * 15 * 8 / 8))
    assert "Slope-deflection ULS" in reports.opened(write_report(FORMAT_1, tmp_path)).sheetnames


@pytest.mark.parametrize("seed", [215, 271])
def test_the_live_deflection_finds_a_small_hump_beside_a_load(seed):
    model = as_model(structures.beam(seed))
    (figures,) = calculate(model, choices_for(model, {})).figures
    for member, curve in figures.curves["deflection"].items():
        exact = figures.results.member(member.name).deflection
        found = value_of(curve.highest.value), value_of(curve.lowest.value)
        assert found == approx(
            (exact.maximum().value, exact.minimum().value), abs=1e-6 * abs(exact.largest().value)
        )


def test_each_load_case_of_a_beam_has_charts_though_it_has_no_working():
    tables = reports.roof_beam()
    del tables["combinations"]
    book = reports.opened(reports.written(structxl.read_model(tables))[0], values=False)
    assert [len(book[f"Results {case}"]._charts) for case in ("dead", "live")] == [3, 3]


def test_a_frame_hinged_throughout_is_worked_as_a_truss():
    tables = cases.tables_of("truss-joints")
    tables["members"] = [member | {"type": "frame", "hinge": "both"} for member in tables["members"]]
    model = structxl.read_model(tables)
    assert calculate(model, choices_for(model, {})).methods[0] == "joints"
