"""The title block and the print set-up that every sheet shares."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from io import BytesIO
from itertools import accumulate
from pathlib import Path

from openpyxl.styles import Border
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.worksheet import Worksheet
from PIL import Image, ImageOps

from structxl.errors import InputError
from structxl.report.workbook import styles
from structxl.report.workbook.book import Book
from structxl.report.workbook.formulas import Place
from structxl.report.workbook.images import place_image
from structxl.report.workbook.styles import Look
from structxl.report.workbook.text_size import line_count
from structxl.version import __version__
from structxl.working.expressions import Address, Expr, Input, Text, call, choose

# In points. One width suits both papers, so that a change of paper never breaks a table.
PAGE_WIDTH = 504.0
PAGE_HEIGHTS = {"A4": 752.0, "Letter": 702.0}
TITLE_ROWS = 4

_PAPER_CODES = {"A4": 9, "Letter": 1}
_MARGINS = PageMargins(left=0.7, right=0.45, top=0.7, bottom=0.55, header=0.45, footer=0.3)
_POINTS_A_DIGIT = 5.56
_LABELS = {
    "project": "Project",
    "job": "Job no.",
    "title": "Title",
    "revision": "Revision",
    "section": "Section",
    "date": "Date",
    "by": "By",
    "checked": "Checked",
}
# Where the first label, its value, the second label and its value start, as shares of the width.
_DIVISIONS = (0.2, 0.3, 0.7, 0.8)
_NO_OFFICE = "Structural calculations"
_ROW_HEIGHT = 15.0
_MOST_LINES = 6
_LOGO_PIXELS = (600, 300)

_OFFICE = Look(styles.STEP, styles.CENTRED)
_OFFICE_UNDER_LOGO = Look(styles.SMALL_BOLD, styles.CENTRED)
_LABEL = Look(styles.LABEL, styles.LEFT_SHRUNK)
_TYPED, _LINKED = Look(styles.BOLD, number_format="@"), Look(styles.BOLD)


@dataclass(frozen=True)
class Logo:
    png: bytes
    aspect: float  # width over height

    @classmethod
    def read(cls, path: Path) -> "Logo":
        try:
            with Image.open(path, formats=("PNG", "JPEG", "GIF", "BMP")) as opened:
                image = ImageOps.exif_transpose(opened).convert("RGBA")
        except FileNotFoundError:
            raise InputError(f"There is no logo '{path}'. Check the path.") from None
        except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
            raise InputError(f"The logo '{path}' cannot be read. Give a PNG or JPEG picture.") from None
        image.thumbnail(_LOGO_PIXELS)
        file = BytesIO()
        image.save(file, "png")
        return cls(file.getvalue(), image.width / image.height)


@dataclass(frozen=True)
class Letterhead:
    """`fields` are a model's title block and its title."""

    fields: Mapping[str, str] = field(default_factory=dict)
    paper: str = "A4"
    logo: Logo | None = None


def field_address(name: str) -> Address:
    return Address("title block", 0, name)


def set_up_sheet(sheet: Worksheet, widths: Sequence[float], paper: str, repeated_rows: int) -> None:
    """One page wide, with numbered sheets. `widths` are the columns', in points."""
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = round(width / _POINTS_A_DIGIT, 2)
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    setup = sheet.page_setup
    setup.paperSize, setup.orientation = _PAPER_CODES[paper], "portrait"
    setup.fitToWidth, setup.fitToHeight = 1, 0
    sheet.page_margins = _MARGINS
    sheet.print_options.horizontalCentered = True
    sheet.print_title_rows = f"1:{repeated_rows}"
    # Only a page header can count sheets. The user's text stays out of it, as & is a code there.
    header = sheet.oddHeader
    for part, text in ((header.left, f"structxl {__version__}"), (header.right, "Sheet &P of &N")):
        part.text, part.font, part.size = text, f"{styles.FACE},Regular", 9


def write_title_block(
    book: Book, sheet: Worksheet, widths: Sequence[float], letterhead: Letterhead, section: str
) -> float:
    """In the first TITLE_ROWS rows, over six columns or more. Returns its height.

    Each field is typed on the first sheet that is given a title block; the others point at it there.
    """
    starts = _field_starts(widths)
    ends = [start - 1 for start in starts[1:]] + [len(widths)]
    heights = [_ROW_HEIGHT] * TITLE_ROWS
    for position, (name, label) in enumerate(_LABELS.items()):
        row, first = position // 2 + 1, 2 * (position % 2) + 1
        text = section if name == "section" else letterhead.fields.get(name, "")
        place = Place(sheet.title, row, starts[first + 1])
        content = text if name == "section" else _typed_or_linked(book, name, text, place)
        _box(book, sheet, (row, row), (starts[first], ends[first]), label, _LABEL, "LTB")
        look = _LINKED if isinstance(content, Expr) else _TYPED
        _box(book, sheet, (row, row), (place.column, ends[first + 1]), content, look, "RTB")
        lines = line_count(text, styles.BOLD, sum(widths[place.column - 1 : ends[first + 1]]))
        heights[row - 1] = max(heights[row - 1], min(lines, _MOST_LINES) * styles.LINE_HEIGHT)

    name, columns, room = letterhead.fields.get("office", ""), (1, ends[0]), sum(widths[: ends[0]])
    if letterhead.logo:
        office = _typed_or_linked(book, "office", name, Place(sheet.title, TITLE_ROWS, 1))
        _box(book, sheet, (1, TITLE_ROWS - 1), columns, None, _OFFICE, "LRT")
        _box(book, sheet, (TITLE_ROWS, TITLE_ROWS), columns, office, _OFFICE_UNDER_LOGO, "LRB")
        lines = min(line_count(name, styles.SMALL_BOLD, room), _MOST_LINES)
        heights[-1] = max(heights[-1], lines * styles.LINE_HEIGHT)
        _place_logo(sheet, letterhead.logo, widths[: ends[0]], sum(heights[:-1]))
    else:
        office = _typed_or_linked(book, "office", name, Place(sheet.title, 1, 1))
        if isinstance(office, Expr):
            office = choose(call("LEN", len, office) > 0, office, _NO_OFFICE)
        _box(book, sheet, (1, TITLE_ROWS), columns, office, _OFFICE, "LRTB")
    for row, height in enumerate(heights, 1):
        sheet.row_dimensions[row].height = height
    return sum(heights)


def _field_starts(widths: Sequence[float]) -> list[int]:
    """The office has two columns at least: the reader passes over a label that has a value just before it."""
    edges = [0.0, *accumulate(widths)]
    starts = [1]
    for later, share in zip((3, 2, 1, 0), _DIVISIONS, strict=True):
        free = range(max(starts[-1] + 1, 3), len(widths) + 1 - later)
        starts.append(min(free, key=lambda column: abs(edges[column - 1] - share * edges[-1])))
    return starts


def _typed_or_linked(book: Book, name: str, text: str, place: Place) -> Text:
    address = field_address(name)
    if book.formulas.inputs.setdefault(address, place) == place:
        return text
    return Expr("&", (Input(address, 0.0), ""), text)


def _box(
    book: Book,
    sheet: Worksheet,
    rows: tuple[int, int],
    columns: tuple[int, int],
    content: Text | None,
    look: Look,
    sides: str,
) -> None:
    book.put(sheet, rows[0], columns[0], content)
    book.merge(sheet, rows[0], columns[0], rows[1], columns[1], _boxed(look, sides))


@cache
def _boxed(look: Look, sides: str) -> Look:
    border = Border(*(styles.THIN if side in sides else None for side in "LRTB"))
    return Look(look.font, look.alignment, look.fill, border, look.number_format)


def _place_logo(sheet: Worksheet, logo: Logo, widths: Sequence[float], height: float) -> None:
    margin = 4.0
    width = min(sum(widths) - 3 * margin, (height - 1.5 * margin) * logo.aspect)
    corner = ((sum(widths) - width) / 2, margin)
    place_image(sheet, logo.png, 1, widths, corner, (width, width / logo.aspect))
