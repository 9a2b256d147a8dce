"""Solving a model: every load case shares one factorisation, and a combination is their weighted sum."""

import warnings
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from structxl.analysis.loading import Actions, SpanLoads, build_actions, imposed_strains, span_loads
from structxl.analysis.results import Results
from structxl.analysis.structure import Response, Structure
from structxl.errors import InputError, ModelWarning, name_list
from structxl.model.model import Floats, Ints, Model
from structxl.model.vocabulary import LoadType


@dataclass(frozen=True, eq=False)
class _SolvedCases:
    numbers: Ints  # of the cases solved, as in Loads.case
    spans: SpanLoads
    response: Response
    free_deformation: Floats
    end_forces: Floats
    # Member forces due to temperature and misfit alone; found only when they must be zero.
    self_stress: Floats | None


_solved: "WeakKeyDictionary[Model, _SolvedCases]" = WeakKeyDictionary()


def solve(model: Model, case: str | None = None) -> Results:
    """The exact stiffness solution for a load case or combination, or with none named, for all loads.

    Further cases of the same model reuse the first call's work. Anything in `Results.warnings` is also
    issued as a `ModelWarning`.
    """
    results = analyse(model, case)
    for message in results.warnings:
        warnings.warn(message, ModelWarning, stacklevel=2)
    return results


def analyse(model: Model, case: str | None = None) -> Results:
    """`solve`, for callers that show the warnings themselves."""
    if not isinstance(model, Model):
        raise TypeError("Expected a Model. Make one with structxl.read_model or structxl.model_from_tables.")
    case_factors = model.case_factors(case)
    solved = _solved.get(model)
    if solved is None:
        # An overflow is refused with its cause; NumPy need not report it too.
        with np.errstate(all="ignore"):
            solved = _solved[model] = _solve_cases(model)
    factors, load_factors, response = (
        case_factors[solved.numbers],
        case_factors[model.loads.case],
        solved.response,
    )

    def combined(per_case: Floats) -> Floats:
        return (factors @ per_case.reshape(len(factors), -1) + 0.0).reshape(per_case.shape[1:])

    if response.unmet_stretch.any():
        _refuse_stretched_rigid_members(
            model, combined(response.unmet_stretch), load_factors, solved, factors
        )
    notes = response.warnings
    if solved.self_stress is not None:
        notes += _check_default_stiffness(model, combined(solved.self_stress), load_factors)
    displacements = combined(response.displacements)
    displacements[~model.rigidly_joined, 2] = np.nan
    return Results(
        model,
        model.case_name(case),
        combined(response.reactions),
        displacements,
        combined(solved.end_forces),
        solved.spans,
        load_factors,
        combined(solved.free_deformation),
        notes,
    )


def _solve_cases(model: Model) -> _SolvedCases:
    structure = Structure(model)
    # Loads with no case are numbered -1, and are solved only if there are any or there is nothing else.
    first = int(model.loads.case.min()) if len(model.loads) else -1
    numbers = np.arange(first, max(len(model.cases), first + 1))
    case = model.loads.case - first
    spans = span_loads(model)
    actions, inside_ends = build_actions(model, spans, case, len(numbers))
    response = structure.respond(actions)

    forces = response.member_forces
    shear = (forces[..., 1:2] + forces[..., 2:]) / model.members.length[:, None]
    end_forces = np.concatenate(
        [forces[..., 1:], inside_ends[..., :2] + forces[..., :1], inside_ends[..., 2:] - shear], axis=2
    )
    self_stress = None
    if model.defaulted and (model.loads.type >= LoadType.TEMPERATURE.value).any():
        strains = imposed_strains(model, (model.loads.case == numbers[:, None]) * 1.0)
        nothing = np.zeros_like(actions.forces)
        self_stress = structure.respond(Actions(nothing, nothing, strains)).member_forces
    return _SolvedCases(numbers, spans, response, actions.free_deformation, end_forces, self_stress)


def _refuse_stretched_rigid_members(
    model: Model, unmet: Floats, load_factors: Floats, solved: _SolvedCases, factors: Floats
) -> None:
    movements = abs(solved.response.displacements[..., :2]).max(axis=(1, 2))
    loads = model.loads
    imposing = (load_factors != 0) & (loads.type >= LoadType.SETTLEMENT) & (loads.type != LoadType.GRADIENT)
    settled = abs(loads.value * load_factors)[loads.type == LoadType.SETTLEMENT].max(initial=0)
    imposed = max(settled, abs(factors) @ abs(solved.free_deformation[..., 0]).max(axis=1))
    stuck = np.flatnonzero(abs(unmet) > 1e-8 * imposed + 1e-14 * (abs(factors) @ movements))
    if len(stuck):
        raise InputError(
            f"loads, row {name_list(map(str, loads.row[imposing]))}: the imposed movement would stretch or "
            f"shorten {name_list(model.members.name[k] for k in stuck)}, which is rigid (blank A) and "
            "restrained, so the force would be infinite. Give the member its area A, or release a support."
        )


def _check_default_stiffness(model: Model, self_stress: Floats, load_factors: Floats) -> tuple[str, ...]:
    loads, blank = model.loads, name_list(model.defaulted)
    acting = load_factors != 0
    imposing = acting & (loads.type >= LoadType.TEMPERATURE)
    rows = f"loads, row {name_list(map(str, loads.row[imposing]))}"
    if self_stress.any():
        raise InputError(
            f"{rows}: the temperature or misfit is restrained, so its forces depend on the real stiffness, "
            f"but {blank} is blank in the members table. Fill in {blank}."
        )
    if imposing.any() and (acting & ~imposing).any():
        return (
            f"{rows}: with {blank} blank, the displacements add real movements from temperature or misfit to "
            f"coefficients of 1/EI from the other loads, and mean nothing. The forces are right. "
            f"Fill in {blank}.",
        )
    return ()
