"""Where a report goes. Nothing of the user's is ever written over unless they named it."""

import os
import re
from collections.abc import Callable, Hashable, Iterable
from itertools import count
from pathlib import Path
from typing import Any
from xml.sax.saxutils import unescape
from zipfile import BadZipFile, ZipFile, ZipInfo

from structxl.errors import InputError

KINDS = (".xlsx", ".pdf")
# A workbook's properties say what it was written from, and who saved it last.
_WRITER, _ORIGIN_PREFIX = "structxl", "structxl report of "
BATCH = "a batch"

_PROPERTIES = "docProps/core.xml"
_MOST_PROPERTY_BYTES = 2**16


def write_whole(path: Path, content: bytes) -> None:
    """Replace the file in one step, so that a failure leaves what was there."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".structxl-{os.getpid()}.tmp")
    try:
        if target.exists() and (not os.access(target, os.W_OK) or _is_open_elsewhere(target)):
            raise PermissionError
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            temporary.write_bytes(content)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except PermissionError as error:
        raise InputError(
            f"Cannot write {path}: it is open in Excel or another program, or it or its folder is "
            "read-only. Close it, or choose another name or folder."
        ) from error
    except (FileExistsError, NotADirectoryError) as error:
        raise InputError(
            f"Cannot write {path}: a file has the name of its folder. Choose another."
        ) from error
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another name or folder.") from error


def name_of(model: Path) -> str:
    """Even of "." or "..", and in characters that a workbook can hold."""
    return "".join(filter(str.isprintable, _spelt_out(model).name))


def mark_origin(properties: Any, origin: str) -> None:
    properties.creator = properties.lastModifiedBy = _WRITER
    properties.description = f"{_ORIGIN_PREFIX}{origin}"


def origin_of(path: Path) -> tuple[str | None, bool]:
    """The name of what a report was written from (None for any other file), and whether it is untouched."""
    try:
        with ZipFile(path) as archive, archive.open(_PROPERTIES) as part:
            # A script keeps the name of the last to save, but it dates the parts.
            is_undated = archive.getinfo(_PROPERTIES).date_time == ZipInfo().date_time
            properties = part.read(_MOST_PROPERTY_BYTES).decode(errors="replace")
    except (OSError, BadZipFile, KeyError, ValueError, RuntimeError):
        return None, False
    origin = re.search(f">{_ORIGIN_PREFIX}([^<]*)<", properties)
    return origin and unescape(origin[1]), is_undated and f">{_WRITER}</cp:lastModifiedBy>" in properties


class Destinations:
    """Gives out names that are no model's and no other report's."""

    def __init__(self, models: Iterable[Path]) -> None:
        self._models = {key for model in models for key in _identities(model)}
        self._given: set[Hashable] = set()

    def named(self, output: Path) -> Path:
        """A name that the user chose."""
        if output.suffix.lower() not in KINDS:
            raise InputError(f"Cannot write {output}: a report is an .xlsx or a .pdf file. Name it so.")
        if self._models & _identities(output):
            raise InputError(
                f"Cannot write {output}: it is the input, which is never overwritten. Choose another name."
            )
        return output

    def for_model(self, model: Path, folder: Path | None = None, *, with_pdf: bool = False) -> Path:
        """beam-calc.xlsx, beside the model unless a folder is given."""
        home = _spelt_out(model)
        stem = re.sub(r"-calc(-\d+)?$", "", home.name if home.is_dir() else home.stem)

        def may_replace(path: Path) -> bool:
            if path.exists():
                return origin_of(path) == (name_of(home), True)
            return not (with_pdf and path.with_suffix(".pdf").exists())

        return self.free(folder or home.parent, f"{stem}-calc", may_replace)

    def free(self, folder: Path, stem: str, may_replace: Callable[[Path], bool]) -> Path:
        """The first of stem.xlsx, stem-2.xlsx and so on that is neither spoken for nor worth keeping."""
        for copy in count(1):
            path = folder / f"{stem}{f'-{copy}' * (copy > 1)}.xlsx"
            keys = _identities(path)
            if not (keys & self._models or keys & self._given) and may_replace(path):
                break
        self._given |= keys
        return path


def is_folder(output: str | os.PathLike[str]) -> bool:
    """Whether an output names a folder to write in, which need not exist yet."""
    path = Path(output)
    return path.is_dir() or not path.suffix or os.fspath(output).endswith(("/", os.sep))


def _spelt_out(path: Path) -> Path:
    return Path(os.path.normpath(path.absolute())) if path.name in ("", "..") else path


def _identities(path: Path) -> set[Hashable]:
    """Two paths that share one of these may be one file: by links, or by letter case on some disks."""
    keys: set[Hashable] = {os.path.realpath(path).casefold()}
    try:
        status = path.stat()
    except (OSError, ValueError):
        return keys
    return keys | {(status.st_dev, status.st_ino)} if status.st_ino else keys


def _is_open_elsewhere(path: Path) -> bool:
    """Windows refuses the write by itself. Elsewhere, only the lock file beside it tells."""
    locks = (f"~${path.name}", f".~lock.{path.name}#")
    return os.name != "nt" and any(os.path.lexists(path.with_name(lock)) for lock in locks)
