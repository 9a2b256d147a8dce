"""Checks the set-up, from Python's packages to each host's add-in."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from structxl.version import __version__
from structxl_udfs.excel import installation as excel
from structxl_udfs.libreoffice import installation as libreoffice
from structxl_udfs.libreoffice import uno_path
from structxl_udfs.libreoffice.client import Client

_PACKAGES = ("numpy", "scipy", "pandas", "openpyxl", "matplotlib", "pint", "xlwings", "pyopenvba")


@dataclass(frozen=True)
class Finding:
    text: str
    remedy: str = ""  # Only a problem has one.


def examine(folder: Path | None, profile: Path | None) -> Iterator[Finding]:
    """`folder` is Excel's start-up folder, where it has one, and `profile` is LibreOffice's."""
    yield Finding(f"structxl {__version__} is on Python {sys.version.split()[0]}, at {sys.executable}.")
    broken = list(_broken_imports(_PACKAGES, "pip install --force-reinstall {}"))
    yield from broken
    if broken:
        return
    try:
        from structxl_udfs.catalogue import catalogue, fingerprint

        yield Finding(f"All {len(catalogue())} worksheet functions load.")
    except Exception as error:
        yield Finding(f"The worksheet functions do not load: {error}", "Install structxl again.")
        return
    yield from _examine_excel(folder, fingerprint())
    yield from _examine_libreoffice(profile, fingerprint())


def _broken_imports(names: tuple[str, ...], command: str) -> Iterator[Finding]:
    for name in names:
        try:
            import_module(name)
        except Exception as error:  # A mismatched binary raises all sorts.
            yield Finding(f"{name} cannot be imported: {error}", f"Run: {command.format(name)}")


def _examine_excel(folder: Path | None, functions: str) -> Iterator[Finding]:
    again = "Close Excel, and run: structxl install excel"
    if folder is None:
        yield Finding("Excel: worksheet functions need Excel for Windows. Formula templates work everywhere.")
        return
    record = excel.installed_record(folder)
    if record is None:
        yield Finding("Excel: the add-in is not installed. To install it, run: structxl install excel")
        return
    if not record:
        yield Finding(f"Excel: {folder / excel.FILE_NAME} is damaged.", again)
        return
    yield Finding(f"Excel: the add-in is at {folder / excel.FILE_NAME}.")
    if not Path(record["python"]).exists():
        yield Finding(f"Excel: the add-in's Python, {record['python']}, is gone.", again)
    elif Path(record["python"]) != Path(sys.executable):
        yield Finding(f"Excel: the add-in uses another Python, {record['python']}.", again)
    elif record["xlwings"] != version("xlwings"):
        yield Finding(
            f"Excel: the add-in needs xlwings {record['xlwings']}, not {version('xlwings')}.", again
        )
    elif record["functions"] != functions:
        yield Finding("Excel: the add-in is from another version of structxl.", again)
    if sys.platform == "win32":
        yield from examine_windows()


def examine_windows() -> Iterator[Finding]:
    """What xlwings needs to start its server."""
    yield from _broken_imports(("pythoncom", "win32api"), "pip install --force-reinstall pywin32")
    folders = Path(sys.executable).parents[:2]
    for library in (f"xlwings{bits}-{version('xlwings')}.dll" for bits in (32, 64)):
        if not any((folder / library).exists() for folder in folders):
            yield Finding(
                f"Excel: {library} is not beside Python, where the add-in looks for it. "
                "That happens with pip's --user option and with Python from the Microsoft Store.",
                "Install structxl in a virtual environment, and run there: structxl install excel",
            )


def _examine_libreoffice(profile: Path | None, functions: str) -> Iterator[Finding]:
    again = "Close LibreOffice, and run: structxl install libreoffice"
    if libreoffice.program_folder() is None:
        yield Finding("LibreOffice: not found.")
        return
    settings = libreoffice.installed_settings(profile)
    if settings is None:
        yield Finding(
            "LibreOffice: the extension is not installed. To install it, run: structxl install libreoffice"
        )
        return
    if libreoffice.lacks_python():
        yield Finding("LibreOffice: its Python support is missing.", libreoffice.PYTHON_REMEDY)
    signpost = uno_path.signpost(Path(sys.prefix))
    if signpost and not signpost[0].exists():
        yield Finding(
            "LibreOffice: it cannot open spreadsheets from a shell with this environment active.", again
        )
    if settings["fingerprint"] != functions:
        yield Finding("LibreOffice: the extension is from another version of structxl.", again)
    client = Client(settings["command"], settings["environment"])
    answer = client.call("FEM_POINT", [8, 1, 0.5])
    client.stop()
    if answer == [[-1, 1]]:  # PL/8
        yield Finding(f"LibreOffice: the extension is installed, and {settings['command'][0]} answers it.")
    else:
        yield Finding(f"LibreOffice: a trial call gave: {answer[0][0]}", again)
