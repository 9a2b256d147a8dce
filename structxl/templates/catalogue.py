"""The templates that need no add-in."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from structxl.report.calc_book import report_book
from structxl.report.calculation import calculate
from structxl.report.options import choices_for
from structxl.templates import plain_model
from structxl.templates.beams import continuous, fixed_ends
from structxl.templates.drift import with_drift
from structxl.templates.topics import INFLUENCE_LINES, TOPICS, Topic


@dataclass(frozen=True)
class Template:
    name: str  # ends in -formulas, -functions or -model
    summary: str
    build: Callable[[], bytes]


def _report(topic: Topic) -> bytes:
    model = topic.example.model
    options = {name: values for name, values in topic.example.options.items() if values != [None]}
    calculation = calculate(model, choices_for(model, options))
    if topic.storeys:
        # The last working is the virtual work for the last combination, which is the first storey's.
        calculation.workings.append(with_drift(calculation.workings.pop(), model, topic.storeys[0]))
    return report_book(calculation).to_bytes()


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
    *(
        Template(f"{each.name}-formulas", each.summary, partial(_report, each))
        for each in (*TOPICS, INFLUENCE_LINES)
    ),
)
