"""A model's tables as cells to fill in, with drop-down lists."""

from collections.abc import Sequence

from structxl.report.workbook.drop_downs import WORDS
from structxl.templates.examples import Rows
from structxl.templates.grid import Grid


def write_model_table(
    grid: Grid, name: str, headings: Sequence[str], rows: Rows, room: int, listed: int | None = None
) -> None:
    """The heading row, then `room` marked rows, the first of which hold `rows`. `listed` rows have lists."""
    grid.headings(headings, centred=True)
    for column, heading in enumerate(headings):
        if (name, heading) in WORDS:
            grid.offer(grid.area(listed or room, column, 1), WORDS[name, heading])
    for k in range(room):
        for column, heading in enumerate(headings):
            grid.entry(column, rows[k].get(heading) if k < len(rows) else None)
        grid.row += 1
