"""Every template, by kind."""

from structxl.templates.catalogue import FORMULA_TEMPLATES, MODEL

KINDS = {
    "Formula templates, which need no add-in": FORMULA_TEMPLATES,
    "A plain model, for `structxl solve` and `structxl report`": (MODEL,),
}
TEMPLATES = {template.name: template for templates in KINDS.values() for template in templates}
