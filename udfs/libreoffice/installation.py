"""Adds the extension to a LibreOffice profile, takes it out, and finds it there."""

import json
import os
import shutil
import sys
from pathlib import Path
from subprocess import DEVNULL, run
from tempfile import TemporaryDirectory
from typing import Any

from structxl.errors import InputError

IDENTIFIER = "org.structxl.calc"
SETTINGS_FILE = "pythonpath/structxl_calc/settings.json"
PYTHON_REMEDY = "Install the package python3-uno (on Fedora, libreoffice-pyuno)."
_PROGRAM_FILES = ("ProgramW6432", "ProgramFiles", "ProgramFiles(x86)")
# On Windows only the .com program reports to a console.
_UNOPKG = "unopkg.com" if sys.platform == "win32" else "unopkg"


def program_folder() -> Path | None:
    """The folder that holds soffice and unopkg."""
    on_path = [Path(found).resolve().parent for found in map(shutil.which, ("soffice", "unopkg")) if found]
    usual = [
        *(Path(os.environ[key], "LibreOffice", "program") for key in _PROGRAM_FILES if key in os.environ),
        Path("/Applications/LibreOffice.app/Contents/MacOS"),
        *sorted(Path("/opt").glob("libreoffice*/program"), reverse=True),
    ]
    return next((folder for folder in on_path + usual if (folder / _UNOPKG).exists()), None)


def lacks_python() -> bool:
    """Linux distributions package LibreOffice's support for Python apart."""
    folder = program_folder()
    return sys.platform == "linux" and folder is not None and not (folder / "pythonloader.py").exists()


def install(profile: Path | None = None) -> None:
    from structxl_udfs.libreoffice.extension import build_extension

    if lacks_python():
        raise InputError(f"This LibreOffice cannot run extensions written in Python. {PYTHON_REMEDY}")
    with TemporaryDirectory() as folder:
        extension = Path(folder, "structxl.oxt")
        build_extension(extension)
        _unopkg("add", "--force", str(extension), profile=profile)


def uninstall(profile: Path | None = None) -> bool:
    """Says whether there was anything to remove."""
    try:
        _unopkg("remove", IDENTIFIER, profile=profile)
    except InputError:
        if installed_settings(profile) is None:
            return False
        raise
    return True


def installed_settings(profile: Path | None = None) -> dict[str, Any] | None:
    """What the installed extension was built with, or None where there is none."""
    cache = (profile or _default_profile()) / "user/uno_packages/cache"
    # A removed extension stays on disk for a while, but leaves the register of components at once.
    register = cache.glob("registry/*component*/unorc")
    registered = "".join(each.read_text(encoding="utf-8", errors="replace") for each in register)
    for copy in cache.glob(f"uno_packages/*/*/{SETTINGS_FILE}"):
        if copy.parents[3].name in registered:
            return json.loads(copy.read_text(encoding="utf-8"))
    return None


def _default_profile() -> Path:
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "LibreOffice", "4")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/LibreOffice/4"
    return Path(os.getenv("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice", "4")


def _unopkg(*arguments: str, profile: Path | None) -> None:
    folder = program_folder()
    if folder is None:
        raise InputError(
            "LibreOffice was not found. Install it, or put its program folder on the PATH. For a Flatpak or "
            "Snap, which cannot start this Python, install an ordinary package of LibreOffice instead."
        )
    command = [str(folder / _UNOPKG), *arguments]
    if profile:
        command.append(f"-env:UserInstallation={profile.resolve().as_uri()}")
    done = run(command, stdin=DEVNULL, capture_output=True, text=True, errors="replace")
    if done.returncode:
        complaint = " ".join((done.stdout + done.stderr).split())
        remedy = (
            "Run this as the person who will use LibreOffice, without sudo."
            if "as root" in complaint
            else "Close LibreOffice and try again."
        )
        raise InputError(f"LibreOffice's installer refused: {complaint} {remedy}")
