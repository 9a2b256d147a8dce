"""Pictures set on a sheet at their printed size."""

from collections.abc import Sequence
from io import BytesIO

from openpyxl.drawing.image import Image
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.worksheet.worksheet import Worksheet

EMU_A_POINT = 12_700


def place_image(
    sheet: Worksheet,
    png: bytes,
    row: int,
    widths: Sequence[float],
    corner: tuple[float, float],
    size: tuple[float, float],
) -> None:
    """`corner` is measured from the top left of the row. Every length is in points."""
    column, left = 0, corner[0]
    while left >= widths[column]:
        column, left = column + 1, left - widths[column]
    image = Image(BytesIO(png))
    marker = AnchorMarker(column, round(left * EMU_A_POINT), row - 1, round(corner[1] * EMU_A_POINT))
    image.anchor = OneCellAnchor(marker, XDRPositiveSize2D(*(round(side * EMU_A_POINT) for side in size)))
    sheet.add_image(image)
