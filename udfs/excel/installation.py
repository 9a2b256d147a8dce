"""Builds the add-in from the user's own xlwings, and puts it where Excel loads it."""

import json
import os
import re
import shutil
import sys
from importlib.metadata import distribution
from pathlib import Path
from tempfile import TemporaryDirectory

from structxl.errors import InputError

FILE_NAME = "structxl.xlam"
_FUNCTIONS_MODULE = "structxl_functions"
_GET_CONFIG = re.compile(r"^Function GetConfig\(.*?^End Function", re.MULTILINE | re.DOTALL)


def startup_folder() -> Path | None:
    """Excel opens, and by default trusts, whatever is here. There is none except on Windows."""
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART") if "APPDATA" in os.environ else None


def install(folder: Path) -> Path:
    target = folder / FILE_NAME
    with TemporaryDirectory() as scratch:
        built = Path(scratch, FILE_NAME)
        build_addin(built)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(built, target)
        except OSError as error:
            raise _locked(target, error) from None
    return target


def uninstall(folder: Path) -> bool:
    """Says whether there was anything to remove."""
    target = folder / FILE_NAME
    try:
        target.unlink()
    except FileNotFoundError:
        return False
    except OSError as error:
        raise _locked(target, error) from None
    return True


def build_addin(path: Path) -> None:
    from pyopenvba import ExcelFile

    from structxl_udfs.catalogue import fingerprint
    from structxl_udfs.excel import vba

    xlwings = distribution("xlwings")
    record = {"python": sys.executable, "xlwings": xlwings.version, "functions": fingerprint()}
    # The template names the DLL of its own version of xlwings, which is why none can be shipped ready-made.
    with ExcelFile(str(xlwings.locate_file("xlwings/quickstart_addin.xlam"))) as addin:
        configuration = _with_crlf(vba.fixed_configuration(sys.executable))
        library, replaced = _GET_CONFIG.subn(lambda _: configuration, addin.get_module("xlwings"))
        if replaced != 1:
            raise InputError(
                f"The add-in cannot be built from xlwings {xlwings.version}, whose VBA has changed. "
                "Upgrade structxl, or use xlwings' Import Functions as the manual describes."
            )
        addin.set_module("xlwings", library)
        addin.set_module("ThisWorkbook", _with_crlf(vba.WORKBOOK_EVENTS))
        project = addin.vba_project()
        project.delete_module("Module1")  # xlwings' sample
        project.add_module(_FUNCTIONS_MODULE, _with_crlf(vba.functions_module(record)))
        project.add_module("structxl_help", _with_crlf(vba.help_module()))
        addin.save(path)


def installed_record(folder: Path) -> dict[str, str] | None:
    """What the installed add-in was built with: None where there is none, and empty if it is damaged."""
    from pyopenvba import ExcelFile

    from structxl_udfs.excel.vba import RECORD_PREFIX

    if not (folder / FILE_NAME).exists():
        return None
    try:
        with ExcelFile(folder / FILE_NAME) as addin:
            return json.loads(addin.get_module(_FUNCTIONS_MODULE).split(RECORD_PREFIX)[1].splitlines()[0])
    except Exception:  # Damage shows as an error from any layer: zip, compound file, VBA or JSON.
        return {}


def _with_crlf(source: str) -> str:
    return source.replace("\n", "\r\n")


def _locked(target: Path, error: OSError) -> InputError:
    return InputError(f"{target} cannot be changed ({error.strerror}). Close Excel and try again.")
