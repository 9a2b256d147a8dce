"""The templates that need no add-in."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from structxl.report.calc_book import report_book
from structxl.report.calculation import calculate
from structxl.report.options import choices_for
from structxl.templates import examples, plain_model
from structxl.templates.beams import continuous, fixed_ends
from structxl.templates.examples import Example


@dataclass(frozen=True)
class Template:
    name: str  # ends in -formulas, -functions or -model
    summary: str
    build: Callable[[], bytes]


@dataclass(frozen=True)
class Topic:
    """A worked example that is offered both as formulas and as functions."""

    name: str
    summary: str
    example: Example


TOPICS = (
    Topic(
        "slope-deflection-beam",
        "A continuous beam by slope-deflection",
        examples.SETTLING_BEAM.worked_by("slope-deflection"),
    ),
    Topic(
        "portal-no-sway",
        "A braced portal frame by moment distribution",
        examples.BRACED_PORTAL.worked_by("moment-distribution"),
    ),
    Topic(
        "portal-sway",
        "A swaying portal frame by moment distribution",
        examples.SWAYING_PORTAL.worked_by("moment-distribution"),
    ),
)


def _report(example: Example) -> bytes:
    model = example.model
    return report_book(calculate(model, choices_for(model, example.options))).to_bytes()


MODEL = Template(
    "continuous-beam-model", "The tables of a three-span beam, and nothing else", plain_model.build
)
FORMULA_TEMPLATES = (
    Template("fixed-end-moments-formulas", "Any loads on one member with fixed ends", fixed_ends.build),
    Template(
        "continuous-beam-formulas",
        "Up to 8 spans with any supports and loads, by moment distribution",
        continuous.build,
    ),
    *(Template(f"{each.name}-formulas", each.summary, partial(_report, each.example)) for each in TOPICS),
)
