"""The most that structxl accepts. Each is far above real work, and is refused before it costs memory."""

from structxl.errors import InputError

MAX_ROWS = 500_000  # in one table, or filled in one worksheet or CSV file
MAX_SHEET_ROWS = 2**20  # of a worksheet, a range or a CSV file, blank ones included
MAX_COLUMNS = 2_000  # of a table or a sheet
MAX_CELLS = 5_000_000  # in one file or table
MAX_COMBINATIONS = 10_000
MAX_TEXT = 1_000  # characters in a name or a number
MAX_MAGNITUDE = 1e30  # of any number, and 1 over it for a stiffness: products must not overflow
MAX_NESTING = 20  # of a dotted key in TOML
MAX_FILE_BYTES = 100 * 2**20
MAX_UNPACKED_BYTES = 400 * 2**20  # a workbook is a zip archive
MAX_TEXTS = 1_000_000  # different pieces of text in a workbook
MAX_STYLE_TAGS = 2_000_000  # in a workbook's styles and index; Excel stops at 65,490 formats
MAX_CYCLES = 1_000  # of moment distribution
MAX_POSITIONS = 1_000_000  # on an influence line or a diagram
MAX_AXLES = 1_000
MAX_SPANS = 1_000


def check_limit(count: int, most: int, what: str) -> None:
    """Refuse `count` of `what` (a plural, such as "axles") when it is over `most`."""
    if count > most:
        raise InputError(f"There are {count:,} {what}, over the limit of {most:,}. Use fewer.")
