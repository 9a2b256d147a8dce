"""Native charts, whose points are formulas on the hidden sheet and so follow the inputs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from openpyxl.chart import Reference, ScatterChart
from openpyxl.chart.axis import ChartLines, NumericAxis
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, NumVal
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.chart.title import Title, title_maker
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Font, Paragraph, ParagraphProperties
from openpyxl.worksheet.worksheet import Worksheet

from structxl.report.layout.notices import is_stored
from structxl.report.workbook import styles
from structxl.report.workbook.book import Book
from structxl.report.workbook.images import EMU_A_POINT
from structxl.report.workbook.saving import printable
from structxl.working.content import Chart, Series
from structxl.working.expressions import EDITED, Expr, Num, call, choose, largest_size, value_of
from structxl.working.lookups import greatest, least
from structxl.working.quantities import DISPLACEMENT, ROTATION, UnitLabels, decimals_for

_COLOURS = ("17479E", "B3261E", "1B6E3C", "6F3B9E", "C77700", "00838F", "5F6368", "AD1457")
# As a share of the largest peak.
_UNLABELLED = 0.002
_DIGITS, _TINY = 4, 1e-30


@dataclass(frozen=True, eq=False)
class Diagram(Chart):
    """A chart along a beam, which chooses the points to label and marks the supports."""

    peaks: Sequence[tuple[Num, Num]] = ()
    supports: Sequence[Num] = ()


def add_chart(
    book: Book, sheet: Worksheet, chart: Chart, units: UnitLabels, rows: range, columns: range
) -> None:
    """Over those rows and columns, counted from 1. Call it after putting the cells that it plots."""
    drawn = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    drawn.roundedCorners, drawn.visible_cells_only = False, False
    drawn.graphical_properties = no_line()
    for number, series in enumerate(chart.series):
        line = _plotted(book, series)
        pen = LineProperties(w=round(1.4 * EMU_A_POINT), solidFill=_COLOURS[number % len(_COLOURS)])
        line.spPr = GraphicalProperties(ln=pen)
        drawn.series.append(line)
    sizes = (abs(value_of(y)) for series in chart.series for y in series.y if _is_number(y))
    decimals = decimals_for(max(sizes, default=0.0), chart.y_axis.unit)
    drawn.series += _labels(book, chart, styles.number_format(decimals))
    if isinstance(chart, Diagram) and chart.supports:
        marks = _plotted(book, Series("Supports", chart.supports, [0.0] * len(chart.supports)))
        marks.marker = Marker("triangle", 7, GraphicalProperties(solidFill="1A1A1A"))
        drawn.series.append(marks)

    _set_axis(drawn.x_axis, units.heading(*chart.x_axis), "b")
    _set_axis(drawn.y_axis, units.heading(*chart.y_axis), "l")
    drawn.x_axis.majorGridlines = None
    # With no line, and spaces after its figures, the scale is clear of a peak's label at x = 0.
    drawn.y_axis.spPr, drawn.y_axis.majorTickMark = no_line(), None
    drawn.y_axis.number_format = f'{"0.0E+00" if decimals is None else "General"}"        "'
    if chart.positive_down:
        drawn.y_axis.scaling.orientation = "maxMin"
        drawn.x_axis.tickLblPos = "high"
    # Fixed, so that diagrams line up one below another.
    height = 0.6 if len(chart.series) > 1 else 0.69
    drawn.layout = Layout(ManualLayout("inner", "edge", "edge", x=0.155, y=0.07, w=0.805, h=height))
    if len(chart.series) > 1:
        drawn.legend.position, drawn.legend.overlay, drawn.legend.txPr = "b", False, text_properties(_type())
        hidden = range(len(chart.series), len(drawn.series))
        drawn.legend.legendEntry = [LegendEntry(index, delete=True) for index in hidden]
    else:
        drawn.legend = None
    drawn.anchor = TwoCellAnchor(
        _from=AnchorMarker(col=columns.start - 1, row=rows.start - 1),
        to=AnchorMarker(col=columns.stop - 1, row=rows.stop - 1),
    )
    sheet.add_chart(drawn)


def _labels(book: Book, chart: Chart, figure: str) -> list[XYSeries]:
    """Positive and negative peaks, each labelled on its outer side. The other sign's are zeros, unseen."""
    peaks = chart.peaks if isinstance(chart, Diagram) else _extremes(chart.series)
    if not peaks:
        return []
    book.formulas.set_aside(peaks)
    largest = largest_size(y for _, y in peaks)
    book.formulas.set_aside([[largest]])
    shown = [y for _, y in peaks]
    if chart.y_axis.unit in (DISPLACEMENT, ROTATION):
        # An edit to E can move these by many orders, so they keep their digits and not their decimals.
        figure, shown = "General", [_to_digits(y, largest) for y in shown]
    positive = [choose(y > _UNLABELLED * largest, y, 0.0) for y in shown]
    negative = [choose(y < -_UNLABELLED * largest, y, 0.0) for y in shown]
    found = []
    for values, number_format, is_above in (
        (positive, f"{figure};;", not chart.positive_down),
        (negative, f";-{figure};", chart.positive_down),
    ):
        series = _plotted(book, Series("Peaks", [x for x, _ in peaks], values), number_format)
        series.dLbls = DataLabelList(
            dLblPos="t" if is_above else "b",
            txPr=text_properties(_type(bold=True)),
            showVal=True,
            **dict.fromkeys(("showLegendKey", "showCatName", "showSerName", "showPercent"), False),
            showBubbleSize=False,
        )
        found.append(series)
    return found


def _to_digits(number: Num, largest: Num) -> Num:
    order = call("INT", math.floor, call("LOG10", math.log10, largest + _TINY))
    return call("ROUND", lambda value, decimals: round(value, int(decimals)), number, _DIGITS - 1 - order)


def _extremes(lines: Sequence[Series]) -> list[tuple[Num, Num]]:
    """The highest and lowest point, unless an edit could leave nothing to look up."""
    xs, ys = [x for line in lines for x in line.x], [y for line in lines for y in line.y]
    if ys and all(is_stored(y) and _is_number(y) for y in ys):
        stored = [greatest(list(map(value_of, ys))), least(list(map(value_of, ys)))]
        return [(value_of(found.pick(xs)), choose(EDITED, 0.0, found.value)) for found in stored]
    if not ys or any(map(_may_be_text, ys)):
        return []
    return [(found.pick(xs), found.value) for found in (greatest(ys), least(ys))]


def _is_number(cell: object) -> bool:
    return isinstance(value_of(cell), int | float)


def _may_be_text(cell: object) -> bool:
    if isinstance(cell, Expr) and cell.op == "IF":
        return any(map(_may_be_text, cell.args[1:]))
    return not _is_number(cell)


def _plotted(book: Book, series: Series, number_format: str = "General") -> XYSeries:
    """With neither line nor markers. A label takes the number format of its cell."""
    first, last = book.formulas.set_aside(zip(series.x, series.y, strict=True))
    spare = book.spare_sheet()
    if number_format != "General":
        for row in range(first.row, last.row + 1):
            spare.cell(row, last.column).number_format = number_format

    def source(column: int, numbers: Sequence[Num], code: str) -> NumRef:
        points = [NumVal(k, v=float(value_of(each))) for k, each in enumerate(numbers) if _is_number(each)]
        cells = Reference(spare, column, first.row, column, last.row)
        return NumRef(str(cells), NumData(code, len(numbers), points))

    return XYSeries(
        tx=SeriesLabel(v=printable(series.name) or " "),
        spPr=no_line(),
        marker=Marker("none"),
        xVal=AxDataSource(numRef=source(first.column, series.x, "General")),
        yVal=NumDataSource(source(last.column, series.y, number_format)),
        smooth=False,
    )


def _set_axis(axis: NumericAxis, title: str, side: str) -> None:
    axis.delete, axis.axPos, axis.tickLblPos, axis.majorTickMark = False, side, "low", "out"
    axis.crosses, axis.crossBetween = "autoZero", "midCat"
    axis.title, axis.txPr, axis.number_format = _title(title), text_properties(_type()), "General"
    axis.spPr = GraphicalProperties(ln=LineProperties(w=EMU_A_POINT * 3 // 4, solidFill="404040"))
    axis.majorGridlines = ChartLines(
        GraphicalProperties(ln=LineProperties(w=EMU_A_POINT // 4, solidFill="DDDDDD"))
    )


def no_line() -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(noFill=True))


def _title(text: str) -> Title:
    title = title_maker(printable(text))
    title.overlay = False
    for paragraph in title.tx.rich.p:
        paragraph.pPr.defRPr = paragraph.r[0].rPr = _type()
    return title


def _type(*, bold: bool = False) -> CharacterProperties:
    return CharacterProperties(sz=800, b=bold, latin=Font(styles.FACE))


def text_properties(letters: CharacterProperties) -> RichText:
    paragraph = Paragraph(ParagraphProperties(defRPr=letters))
    # openpyxl gives a paragraph an empty run, which Excel does not accept among text properties.
    paragraph.r = []
    return RichText(p=[paragraph])
