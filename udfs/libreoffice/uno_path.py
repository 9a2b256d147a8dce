"""Lets a Linux distribution's LibreOffice start from a shell in which this environment is active.

It takes the first python3 on the PATH for its own. An environment's has no `uno` module, and then no
extension in Python loads, nor does a spreadsheet. A .pth file, which acts only inside LibreOffice,
shows it the way.
"""

import subprocess
import sys
from pathlib import Path

SYSTEM_PYTHON = Path("/usr/bin/python3")
_ASK = "import os, sys, uno; print('%d.%d' % sys.version_info[:2], os.path.dirname(uno.__file__))"


def system_uno() -> tuple[str, str] | None:
    """The version of the system's Python and the folder of its `uno`, if it has one."""
    if sys.platform != "linux" or not SYSTEM_PYTHON.exists():
        return None
    asked = subprocess.run([SYSTEM_PYTHON, "-I", "-c", _ASK], capture_output=True, text=True)
    version, _, folder = asked.stdout.strip().partition(" ")
    return (version, folder) if folder else None


def signpost(prefix: Path) -> tuple[Path, str] | None:
    """The file that the environment at `prefix` needs, and its text; None where it needs none."""
    found = system_uno() if (prefix / "pyvenv.cfg").exists() or (prefix / "conda-meta").exists() else None
    if found is None:
        return None
    version, folder = found
    inside_libreoffice = "os.path.basename(os.path.realpath('/proc/self/exe')).startswith('soffice')"
    return (
        prefix / f"lib/python{version}/site-packages/structxl-libreoffice.pth",
        f"import os, sys; {inside_libreoffice} and sys.path.append({folder!r})\n",
    )


def add_signpost(prefix: Path) -> None:
    if needed := signpost(prefix):
        path, text = needed
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


def remove_signpost(prefix: Path) -> None:
    if needed := signpost(prefix):
        needed[0].unlink(missing_ok=True)
