"""Workbooks as PDF, through LibreOffice."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from structxl.errors import InputError

# LibreOffice silently drops files from a very long command.
_FILES_AT_ONCE = 50
_SECONDS_A_FILE = 600


def find_libreoffice() -> str:
    windows = (os.environ.get(key) for key in ("ProgramW6432", "ProgramFiles", "ProgramFiles(x86)"))
    folders = [
        *(Path(root, "LibreOffice", "program") for root in windows if root),
        Path("/Applications/LibreOffice.app/Contents/MacOS"),
    ]
    found = [shutil.which("soffice"), shutil.which("libreoffice")]
    found += [shutil.which("soffice", path=folder) for folder in folders]
    for program in filter(None, found):
        return program
    raise InputError(
        "A PDF needs LibreOffice, which was not found. Install it from libreoffice.org, or write an .xlsx "
        "and, in Excel, choose Save As, PDF, Options, Entire workbook."
    )


def to_pdf(workbooks: Sequence[bytes]) -> list[bytes]:
    """With a profile of its own, so that a LibreOffice that is already running is not disturbed."""
    program = find_libreoffice()
    with TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        paths = [folder / f"{number}.xlsx" for number in range(len(workbooks))]
        for path, content in zip(paths, workbooks, strict=True):
            path.write_bytes(content)
        command = [program, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
        command += ["--convert-to", "pdf", "--outdir", name]
        try:
            for first in range(0, len(paths), _FILES_AT_ONCE):
                files = paths[first : first + _FILES_AT_ONCE]
                subprocess.run(
                    [*command, *files],
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    check=True,
                    timeout=_SECONDS_A_FILE * len(files),
                )
            return [path.with_suffix(".pdf").read_bytes() for path in paths]
        except (OSError, subprocess.SubprocessError) as error:
            raise InputError(
                f"LibreOffice ({program}) did not make the PDF. Check that it has Calc and opens "
                "spreadsheets, or write an .xlsx and print that."
            ) from error
