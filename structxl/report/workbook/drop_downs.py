"""Drop-down lists, and the words that they offer in a model's tables."""

from collections.abc import Sequence

from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from structxl.model.vocabulary import Direction, LoadType, Support

# By table and heading.
WORDS = {
    ("nodes", "support"): [each.word for each in Support],
    ("members", "type"): ["frame", "truss"],
    ("members", "hinge"): ["start", "end", "both"],
    ("loads", "type"): [each.word for each in LoadType],
    ("loads", "direction"): [each.word for each in Direction],
    ("loads", "projected"): ["yes", "no"],
}


def offer(sheet: Worksheet, area: str, choices: Sequence[str] | str, *, strict: bool = True) -> None:
    """A list of words, or of a range's cells. Unless strict, anything else may be typed."""
    source = choices if isinstance(choices, str) else f'"{",".join(choices)}"'
    rule = DataValidation(type="list", formula1=source, allow_blank=True, showErrorMessage=strict)
    rule.error = "Choose from the list, or leave the cell blank."
    rule.add(area)
    sheet.add_data_validation(rule)
