"""Fixed-end moments (M_AB, M_BA), clockwise positive, for a load towards the right-hand face.

They take floats or live numbers. `a` and `b` are both distances from A.
"""

from structxl.working.expressions import Num

EndMoments = tuple[Num, Num]


def point(P: Num, L: Num, a: Num) -> EndMoments:
    return -P * a * (L - a) ** 2 / L**2, P * a**2 * (L - a) / L**2


def couple(M: Num, L: Num, a: Num) -> EndMoments:
    """A clockwise couple."""
    return M * (L - a) * (3 * a - L) / L**2, M * a * (2 * L - 3 * a) / L**2


def uniform(w: Num, L: Num) -> EndMoments:
    return -w * L**2 / 12, w * L**2 / 12


def varying(w1: Num, w2: Num, L: Num) -> EndMoments:
    """From w1 at A to w2 at B."""
    return -(w1 / 20 + w2 / 30) * L**2, (w1 / 30 + w2 / 20) * L**2


def partial(w1: Num, w2: Num, L: Num, a: Num, b: Num) -> EndMoments:
    """From w1 at a to w2 at b: its resultant at its middle, corrected for its spread and its taper.

    Expanding about the middle keeps full accuracy however short the load is.
    """
    c, middle = b - a, (a + b) / 2
    mean, rise = (w1 if w1 is w2 else (w1 + w2) / 2), w2 - w1

    def hogging(near: Num, far: Num, growth: Num) -> Num:
        spread = mean * (near * far**2 + c**2 * (near - 2 * far) / 12)
        taper = growth * c * (far * (far - 2 * near) / 12 + c**2 / 80)
        return c * (spread + taper) / L**2

    return -hogging(middle, L - middle, rise), hogging(L - middle, middle, -rise)


def settlement(EI: Num, L: Num, delta: Num) -> EndMoments:
    """B moves by `delta` towards the right-hand face, relative to A."""
    moment = -6 * EI * delta / L**2
    return moment, moment


def curvature(EI: Num, kappa: Num) -> EndMoments:
    """A free sagging curvature, αΔT/depth."""
    return -EI * kappa, EI * kappa
