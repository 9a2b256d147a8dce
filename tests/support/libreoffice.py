"""Real LibreOffice, headless, with a profile of its own."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest


def require_libreoffice():
    """The program's path. Without it the test is skipped, or fails when CI is set."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if program:
        return program
    if os.environ.get("CI"):
        pytest.fail("LibreOffice is not installed, and CI is set")
    return pytest.skip("LibreOffice (soffice) is not installed")


def convert(paths, folder, extension="xlsx"):
    """Convert many files in one call. Formulas are recalculated only where they have no stored value."""
    with tempfile.TemporaryDirectory() as profile:
        command = [require_libreoffice(), f"-env:UserInstallation={Path(profile).as_uri()}", "--headless"]
        # LibreOffice silently drops files beyond a couple of hundred.
        for first in range(0, len(paths), 100):
            batch = [str(path) for path in paths[first : first + 100]]
            subprocess.run(
                [*command, "--convert-to", extension, "--outdir", str(folder), *batch],
                check=True,
                capture_output=True,
                timeout=900,
            )
    return [Path(folder) / f"{Path(path).stem}.{extension}" for path in paths]
