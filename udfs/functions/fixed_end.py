"""Fixed-end moments of one member, from A on the left to B on the right."""

from typing import Annotated

from structxl.errors import InputError
from structxl.methods import fixed_end
from structxl.model.model import SAME_PLACE
from structxl_udfs.declaration import Category, Example, worksheet_function

Length = Annotated[float, "The member's length"]
Place = Annotated[float, "The distance from A"]
Start = Annotated[float | None, "Where the load starts, measured from A. By default 0"]
End = Annotated[float | None, "Where the load ends, also measured from A. By default L"]


@worksheet_function(Category.FIXED_END, Example((10, 5), [[-20.833, 20.833]], note="wL²/12"))
def FEM_UDL(
    w: Annotated[float, "The load per unit length, downwards"], L: Length, a: Start = None, b: End = None
) -> object:
    """One row: the fixed-end moments M_AB and M_BA, clockwise positive, for a uniform load."""
    return [fixed_end.partial(w, w, L, *_extent(L, a, b))]


@worksheet_function(Category.FIXED_END, Example((90, 6, 2), [[-80, 40]], note="Pab²/L² and Pa²b/L²"))
def FEM_POINT(P: Annotated[float, "The load, downwards"], L: Length, a: Place) -> object:
    """One row: the fixed-end moments M_AB and M_BA, clockwise positive, for a point load."""
    return [fixed_end.point(P, L, _on_member("a", a, L))]


@worksheet_function(Category.FIXED_END, Example((0, 10, 6), [[-12, 18]], note="wL²/30 and wL²/20"))
def FEM_LINEAR(
    w1: Annotated[float, "The load per unit length where it starts, downwards"],
    w2: Annotated[float, "The load per unit length where it ends, downwards"],
    L: Length,
    a: Start = None,
    b: End = None,
) -> object:
    """One row: the fixed-end moments M_AB and M_BA, clockwise positive, for a linearly varying load."""
    return [fixed_end.partial(w1, w2, L, *_extent(L, a, b))]


@worksheet_function(Category.FIXED_END, Example((40, 6, 3), [[10, 10]], note="M/4"))
def FEM_MOMENT(M: Annotated[float, "The couple, clockwise"], L: Length, a: Place) -> object:
    """One row: the fixed-end moments M_AB and M_BA, clockwise positive, for an applied couple."""
    return [fixed_end.couple(M, L, _on_member("a", a, L))]


@worksheet_function(Category.FIXED_END, Example((20000, 5, 0.01), [[-48, -48]], note="6EIΔ/L²"))
def FEM_SETTLEMENT(
    EI: Annotated[float, "The member's flexural stiffness"],
    L: Length,
    delta: Annotated[float, "How far B sinks below A, in the units of L"],
) -> object:
    """One row: the fixed-end moments M_AB and M_BA, clockwise positive, when one end settles."""
    return [fixed_end.settlement(_positive("EI", EI), _positive("L", L), delta)]


def _positive(name: str, value: float) -> float:
    if value <= 0:
        raise InputError(f"{name} is {value:g}. It must be greater than 0.")
    return value


def _on_member(name: str, x: float, L: float) -> float:
    if not -SAME_PLACE <= x / _positive("L", L) <= 1 + SAME_PLACE:
        raise InputError(f"{name} is {x:.10g}, which is off the member. Give a distance from 0 to {L:.10g}.")
    return min(max(x, 0.0), L)


def _extent(L: float, a: float | None, b: float | None) -> tuple[float, float]:
    start, end = _on_member("a", a or 0.0, L), L if b is None else _on_member("b", b, L)
    if end <= start:
        raise InputError(
            f"The load runs from a = {start:.10g} to b = {end:.10g}. Both are measured from A, "
            "so b must be greater than a."
        )
    return start, end
