"""A workbook's zip archive, checked and slimmed before openpyxl reads it.

A sheet formatted down to its last row is a million empty rows of XML, which openpyxl would take a
minute over. They are dropped here at the speed of unpacking.
"""

import io
import re
import zipfile
from dataclasses import dataclass
from typing import IO

from structxl.errors import InputError
from structxl.model.limits import MAX_UNPACKED_BYTES

_CHUNK = 2**16
_CONTENT = re.compile(rb"<(?:v|f|is)[ >/]")
_EMPTY_CELL = re.compile(rb'<c r="[A-Z0-9]++"(?: [st]="\w++")*+ ?/>')
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_RECALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_MOST_PARTS = 10_000


@dataclass(frozen=True)
class Archive:
    file: io.BytesIO
    merges: dict[str, list[str]]  # by part: read-only openpyxl does not give them
    has_formulas: bool
    recalculates_on_load: bool


def slimmed(data: bytes) -> Archive:
    file = io.BytesIO()
    merges = {}
    has_formulas = recalculates = False
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file, "w") as target:
        parts = [part for part in source.infolist() if part.filename.endswith((".xml", ".rels"))]
        size = sum(part.file_size for part in parts)
        if size > MAX_UNPACKED_BYTES or len(parts) > _MOST_PARTS:
            raise InputError(
                f"it unpacks to {size / 2**20:,.0f} MB in {len(parts):,} parts, over the limit of "
                f"{MAX_UNPACKED_BYTES // 2**20} MB or {_MOST_PARTS:,} parts. Copy the tables to a new workbook."
            )
        for part in {part.filename: part for part in parts}.values():
            with source.open(part) as stream:
                xml = _without_empty_rows(stream) if "worksheets/" in part.filename else stream.read()
            if b"<!DOCTYPE" in xml:
                raise ValueError("a workbook's XML declares no document type")
            merges[part.filename] = [ref.decode() for ref in _MERGE.findall(xml)]
            has_formulas = has_formulas or ("worksheets/" in part.filename and bool(_FORMULA.search(xml)))
            recalculates = recalculates or (
                part.filename.endswith("workbook.xml") and bool(_RECALCULATE.search(xml))
            )
            target.writestr(part.filename, xml)
    return Archive(file, merges, has_formulas, recalculates)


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
