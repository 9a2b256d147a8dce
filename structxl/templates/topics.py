"""The worked examples that are offered both as formulas and as functions."""

from collections.abc import Sequence
from typing import NamedTuple

from structxl.templates import examples
from structxl.templates.examples import Example


class Storey(NamedTuple):
    """Its drift may be no more than its height over n."""

    upper: str
    lower: str
    case: str
    n: float


class Topic(NamedTuple):
    name: str
    summary: str
    example: Example
    storeys: Sequence[Storey] = ()


# As formulas, this one has a template of its own.
CONTINUOUS_BEAM = Topic(
    "continuous-beam",
    "A continuous beam by moment distribution",
    examples.CONTINUOUS_BEAM.worked_by("moment-distribution", modified="yes", cycles=None),
)
# As functions, this one has a template of its own.
INFLUENCE_LINES = Topic(
    "moving-loads",
    "Influence lines and moving loads on a continuous beam",
    examples.BRIDGE.worked_by(
        "influence-line", effect="moment", section=6.4, axles=[35, 145, 145], spacings=[4.3, 4.3]
    ),
)
TOPICS = (
    Topic(
        "slope-deflection-beam",
        "A continuous beam by slope-deflection",
        examples.SETTLING_BEAM.worked_by("slope-deflection", modified="no"),
    ),
    Topic(
        "portal-no-sway",
        "A braced portal frame by moment distribution",
        examples.BRACED_PORTAL.worked_by("moment-distribution", modified="yes", cycles=None),
    ),
    Topic(
        "portal-sway",
        "A swaying portal frame by moment distribution and by slope-deflection",
        examples.SWAYING_PORTAL.worked_by(
            "moment-distribution", "slope-deflection", modified="yes", cycles=None
        ),
    ),
    Topic(
        "inclined-frame",
        "A sway frame with inclined legs, with load combinations and drift",
        examples.INCLINED_FRAME.worked_by(
            "moment-distribution", "virtual-work", modified="yes", joint="C", direction="right"
        ),
        [Storey("C", "D", "SLS", 300), Storey("B", "A", "SLS", 300), Storey("C", "D", "wind", 500)],
    ),
    Topic(
        "truss-forces",
        "Truss forces by the methods of joints and sections",
        examples.PRATT_TRUSS.worked_by("joints", "sections", member="FC"),
    ),
    Topic(
        "truss-displacement",
        "The movement of a truss joint by virtual work",
        examples.PRATT_TRUSS.worked_by("virtual-work", joint="C", direction="down"),
    ),
    Topic(
        "force-method-beam",
        "An indeterminate beam by the force method",
        examples.PROPPED_BEAM.worked_by("force-method", redundant=None),
    ),
    Topic(
        "force-method-truss",
        "An indeterminate truss by the force method",
        examples.REDUNDANT_TRUSS.worked_by("force-method", redundant=None),
    ),
    Topic(
        "beam-deflection",
        "Beam deflection by three methods, checked against span/n",
        examples.OVERHANGING_BEAM.worked_by(
            "double-integration", "moment-area", "conjugate-beam", "deflection-limit", limit=360
        ),
    ),
)
