"""A workbook's zip archive, checked and slimmed before openpyxl reads it.

A sheet formatted down to its last row is a million empty rows of XML, which openpyxl would take a
minute over. They are dropped here at the speed of unpacking.
"""

import io
import re
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from typing import IO, NamedTuple

from structxl.errors import InputError
from structxl.model.limits import MAX_STYLE_TAGS, MAX_TEXTS, MAX_UNPACKED_BYTES, check_limit

_CHUNK = 2**16
_CONTENT = re.compile(rb"<(?:v|f|is)[ >/]")
_EMPTY_CELL = re.compile(rb'<c r="[A-Z0-9]++"(?: [st]="\w++")*+ ?/>')
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_RECALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_MOST_PARTS = 10_000


class Worksheet(NamedTuple):
    """What a worksheet's XML shows at a glance."""

    rows: int
    cells: int
    has_formulas: bool
    merges: list[str]  # read-only openpyxl does not give them


@dataclass(frozen=True)
class Archive:
    file: io.BytesIO
    worksheets: dict[str, Worksheet]  # by the part's name
    recalculates_on_load: bool


def slimmed(data: bytes) -> Archive:
    file = io.BytesIO()
    worksheets = {}
    recalculates = False
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file, "w") as target:
        for part in _xml_parts(source):
            name = part.filename
            with source.open(part) as stream:
                xml = _without_empty_rows(stream) if "worksheets/" in name else stream.read()
            if b"<!DOCTYPE" in xml:
                raise ValueError("a workbook's XML declares no document type")
            if b"sheetData" in xml:
                worksheets[name] = _survey(xml)
            elif name.endswith("sharedStrings.xml"):
                check_limit(xml.count(b"si>") // 2, MAX_TEXTS, "pieces of text")
            elif name.endswith(("styles.xml", "workbook.xml")):
                check_limit(xml.count(b"<"), MAX_STYLE_TAGS, "entries for styles and names")
                recalculates = recalculates or bool(_RECALCULATE.search(xml))
            target.writestr(name, xml)
    return Archive(file, worksheets, recalculates)


def _xml_parts(source: zipfile.ZipFile) -> Iterable[zipfile.ZipInfo]:
    parts = [part for part in source.infolist() if part.filename.endswith((".xml", ".rels"))]
    size = sum(part.file_size for part in parts)
    if size > MAX_UNPACKED_BYTES or len(parts) > _MOST_PARTS:
        raise InputError(
            f"it unpacks to {size / 2**20:,.0f} MB in {len(parts):,} parts, over the limit of "
            f"{MAX_UNPACKED_BYTES // 2**20} MB or {_MOST_PARTS:,} parts. Copy the tables to a new workbook."
        )
    return {part.filename: part for part in parts}.values()


def _survey(xml: bytes) -> Worksheet:
    merges = [ref.decode() for ref in _MERGE.findall(xml)]
    return Worksheet(xml.count(b"c></row>"), xml.count(b"</c>"), bool(_FORMULA.search(xml)), merges)


def _without_empty_rows(stream: IO[bytes]) -> bytes:
    """Rows and cells carry their own addresses, so leaving some out moves none of the others."""
    kept: list[bytes] = []
    pending = b""
    while chunk := stream.read(_CHUNK):
        pending += chunk
        cut = pending.rfind(b'<row r="')
        if cut > 0:
            rows, pending = pending[:cut], pending[cut:]
            if not kept or _CONTENT.search(rows):
                kept.append(_without_empty_cells(rows))
        elif len(pending) > 64 * _CHUNK:  # written some other way: left as it is
            return b"".join([*kept, pending, stream.read()])
    return b"".join([*kept, _without_empty_cells(pending)])


def _without_empty_cells(rows: bytes) -> bytes:
    return (
        _EMPTY_CELL.sub(b"", rows)
        if rows.count(b"<c ") == rows.count(b'<c r="') and b"<c>" not in rows
        else rows
    )
