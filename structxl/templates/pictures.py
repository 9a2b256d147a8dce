"""Native charts used as drawings, so that they follow the cells that they plot."""

from collections.abc import Sequence
from typing import NamedTuple

from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.axis import ChartLines, NumericAxis
from openpyxl.chart.data_source import StrRef
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Font

from structxl.report.layout.charts import no_line, text_properties
from structxl.report.workbook import styles
from structxl.report.workbook.formulas import Place
from structxl.report.workbook.images import EMU_A_POINT
from structxl.templates.grid import Grid

BLACK, RED, BLUE = "000000", "B3261E", "17479E"

_FAINT = "D9D9D9"
# The room that a scale takes, as shares of the chart's width and height.
_SCALE_MARGINS = (0.07, 0.05)


class Curve(NamedTuple):
    """Points in two columns side by side: x, then y."""

    first: Place
    points: int
    colour: str
    width: float = 1.25
    marker: str | None = None  # in place of the line


class Labels(NamedTuple):
    """Rows of three cells: x, y, and the text to centre there. An empty text would read "Series 7"."""

    first: Place
    rows: int
    colour: str


class Picture(NamedTuple):
    """A chart cannot lift its pen, so a curve travels between its parts unseen, beneath `cover`."""

    cover: Curve
    curves: Sequence[Curve]
    labels: Sequence[Labels]
    x_limits: tuple[float, float]
    y_limits: tuple[float, float] | None = None  # with none, a scale is shown and suits itself
    positive_down: bool = False


def add_picture(grid: Grid, rows: int, picture: Picture) -> None:
    """Fill the band for `rows` rows."""
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    # Excel draws the last series on top, and LibreOffice the first.
    chart.series = [_curve(grid, curve) for curve in (picture.cover, *picture.curves, picture.cover)]
    chart.series += [_label(grid, labels, row) for labels in picture.labels for row in range(labels.rows)]
    for number, series in enumerate(chart.series):
        series.idx = series.order = number
    _set_axis(chart.x_axis, picture.x_limits)
    _set_axis(chart.y_axis, picture.y_limits)
    chart.x_axis.axPos = "b"
    if picture.positive_down:
        chart.y_axis.scaling.orientation = "maxMin"
    chart.legend, chart.roundedCorners, chart.visible_cells_only = None, False, False
    chart.graphical_properties = GraphicalProperties(solidFill="FFFFFF", ln=LineProperties(solidFill=_FAINT))
    left, top = (0.0, 0.0) if picture.y_limits else _SCALE_MARGINS
    chart.layout = Layout(ManualLayout("inner", "edge", "edge", x=left, y=top, w=1 - left, h=1 - 2 * top))
    corners = (grid.place(), grid.place(grid.columns - 1, rows))
    first, last = (AnchorMarker(col=corner.column - 1, row=corner.row - 1) for corner in corners)
    last.colOff = round(0.9 * grid.widths[-1] * EMU_A_POINT)
    chart.anchor = TwoCellAnchor("twoCell", first, last)
    grid.sheet.add_chart(chart)
    grid.row += rows


def _cells(grid: Grid, first: Place, across: int, rows: int) -> Reference:
    column = first.column + across
    return Reference(grid.book.workbook[first.sheet], column, first.row, column, first.row + rows - 1)


def _unseen_series(grid: Grid, first: Place, points: int) -> Series:
    series = Series(_cells(grid, first, 1, points), _cells(grid, first, 0, points))
    series.smooth, series.marker.symbol = False, "none"
    series.graphicalProperties = no_line()
    return series


def _curve(grid: Grid, curve: Curve) -> Series:
    series = _unseen_series(grid, curve.first, curve.points)
    line = LineProperties(solidFill=curve.colour, w=round(curve.width * EMU_A_POINT), round=True)
    if curve.marker:
        series.marker.symbol, series.marker.size = curve.marker, 5
        series.marker.graphicalProperties = GraphicalProperties(solidFill=curve.colour, ln=line)
    else:
        series.graphicalProperties.ln = line
    return series


def _label(grid: Grid, labels: Labels, row: int) -> Series:
    """One unseen point that shows its series' name: the one kind of live text that every host has."""
    first = labels.first._replace(row=labels.first.row + row)
    series = _unseen_series(grid, first, 1)
    series.tx = SeriesLabel(StrRef(str(_cells(grid, first, 2, 1))))
    others = ("showVal", "showCatName", "showLegendKey", "showPercent", "showBubbleSize")
    series.dLbls = DataLabelList(
        showSerName=True, dLblPos="ctr", txPr=_lettering(labels.colour), **dict.fromkeys(others, False)
    )
    return series


def _set_axis(axis: NumericAxis, limits: tuple[float, float] | None) -> None:
    axis.delete = limits is not None
    if limits:
        axis.scaling.min, axis.scaling.max = limits
        axis.majorGridlines = None
    else:
        faint = GraphicalProperties(ln=LineProperties(solidFill=_FAINT, w=EMU_A_POINT // 4))
        axis.majorGridlines, axis.spPr = ChartLines(faint), no_line()
        axis.majorTickMark, axis.tickLblPos, axis.txPr = "none", "low", _lettering(styles.GREY)
        axis.number_format = "General"


def _lettering(colour: str) -> RichText:
    text = text_properties(CharacterProperties(sz=800, solidFill=colour, latin=Font(styles.FACE)))
    vars(text.bodyPr)["wrap"] = "none"  # openpyxl would take this word for None, and leave it out
    return text
