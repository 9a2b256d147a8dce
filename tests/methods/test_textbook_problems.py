"""Each method on each classic problem: the right figures, or a refusal with sound advice."""

import re

import pytest
from pytest import approx

import structxl
from structxl.methods.moment_distribution import correction
from structxl.methods.registry import method_named
from structxl.methods.slope_deflection import method as slope_deflection
from structxl.methods.statics.ledger import Ledger
from structxl.working.expressions import Address
from support import textbook
from support.live_sheets import recalculate

DISPLACEMENT_METHODS = ("moment-distribution", "slope-deflection")
METHODS = (
    "reactions",
    "joints",
    "sections",
    *DISPLACEMENT_METHODS,
    "force-method",
    "virtual-work",
    "double-integration",
)


def assert_solves(results, model):
    for table, owners in structxl.solve(model).to_dict().items():
        largest = max(abs(value or 0) for figures in owners.values() for value in figures.values())
        for name, value in results.items():
            if name.startswith(table) and "slope" not in name:
                _, owner, key = name.split(".")
                assert value == approx(owners[owner][key], abs=1e-6 * largest + 1e-9), name


@pytest.mark.parametrize("name", textbook.PROBLEMS)
def test_a_method_solves_it_or_names_one_that_does(name):
    model, solved, advised = textbook.model(name), set(), set()
    for method in METHODS:
        try:
            working = method_named(method)(model)
        except structxl.NotApplicable as refusal:
            advised.add(re.search(r"Use ([a-z-]+)", str(refusal))[1])
            continue
        solved.add(method)
        assert all(working.checks.values()), method
        assert not re.search(r"\de-1[3-9]|0\.0{12}", working.to_text()), f"{method} prints round-off"
        if method not in DISPLACEMENT_METHODS or model.members.is_rigid[~model.members.is_truss].all():
            assert_solves(working.results, model)
    assert solved >= advised | {"virtual-work"}


@pytest.mark.parametrize("method", ["classification", "joints", "sections", "virtual-work"])
def test_members_hinged_at_both_ends_are_worked_as_bars(method):
    bars, hinged = map(textbook.model, ("Pratt truss", "Pratt truss of hinged members"))
    assert method_named(method)(hinged).to_rows() == method_named(method)(bars).to_rows()


def test_a_sheet_for_hinged_members_follows_their_I_too(tmp_path):
    model = textbook.model("counter-braced, of hinged members")
    edits = {Address("members", 1, "I"): 1e-3, Address("members", 1, "A"): 0.2}
    (sheet,) = recalculate([(model, structxl.force_method(model), edits)], tmp_path)
    sheet.assert_sound()
    assert_solves(sheet.results, sheet.model)


def test_a_member_loaded_between_its_hinges_is_no_bar():
    with pytest.raises(structxl.NotApplicable, match="FG can bend"):
        structxl.joints(textbook.model("Pratt truss with a loaded chord"))


def failed_checks(method, name):
    return {
        label for label, passes in method_named(method)(textbook.model(name)).checks.items() if not passes
    }


@pytest.mark.parametrize(
    ("method", "module", "expected"),
    [
        ("moment-distribution", correction, {"No force is left in any prop", "Overall ΣFx = 0"}),
        ("slope-deflection", slope_deflection, {"Moments balance at every joint", "Overall ΣFx = 0"}),
    ],
)
def test_a_slip_in_the_unknowns_fails_the_live_checks(monkeypatch, method, module, expected):
    solve = module.solve_equations
    monkeypatch.setattr(module, "solve_equations", lambda *given: [each * 1.001 for each in solve(*given)])
    assert failed_checks(method, "gable") >= expected


@pytest.mark.parametrize(
    ("method", "check"), [("joints", "Every joint balances"), ("sections", "Cut through")]
)
def test_a_slip_in_the_bar_forces_fails_the_live_check(monkeypatch, method, check):
    solve = Ledger.solve

    def slip(ledger, stage, sums, step=None):
        factor = 1 if stage.unknowns[0].is_reaction else 1.001
        solve(ledger, stage, [each * factor for each in sums], step)

    monkeypatch.setattr(Ledger, "solve", slip)
    assert any(label.startswith(check) for label in failed_checks(method, "Pratt truss"))
