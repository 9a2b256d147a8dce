"""Every template, by kind."""

from functools import partial

from structxl.templates.catalogue import FORMULA_TEMPLATES, MODEL, Template
from structxl.templates.topics import CONTINUOUS_BEAM, INFLUENCE_LINES, TOPICS
from structxl_udfs.templates import moving_loads, structures

FUNCTION_TEMPLATES = (
    *(
        Template(f"{each.name}-functions", each.summary, partial(structures.build, each))
        for each in (CONTINUOUS_BEAM, *TOPICS)
    ),
    Template(f"{INFLUENCE_LINES.name}-functions", INFLUENCE_LINES.summary, moving_loads.build),
)

KINDS = {
    "Formula templates, which need no add-in": FORMULA_TEMPLATES,
    "Function templates, which take any structure and need the add-in": FUNCTION_TEMPLATES,
    "A plain model, for `structxl solve` and `structxl report`": (MODEL,),
}
TEMPLATES = {template.name: template for templates in KINDS.values() for template in templates}
