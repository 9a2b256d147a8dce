"""Builds the extension from the declarations."""

import json
import os
import sys
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from structxl.version import __version__
from structxl_udfs.catalogue import catalogue, fingerprint
from structxl_udfs.declaration import WorksheetFunction
from structxl_udfs.libreoffice.formulas import JOB, SERVICE
from structxl_udfs.libreoffice.installation import IDENTIFIER, SETTINGS_FILE

_PACKAGE = SETTINGS_FILE.rpartition("/")[0]
_COPIED = ("client.py", "editing.py", "formulas.py", "spilling.py")
_CELLS = "sequence< sequence< any > >"
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'


def settings() -> dict[str, Any]:
    """What the extension knows: how to start this interpreter, and which functions it has."""
    search_path = [
        str(Path(each).resolve()) for each in os.getenv("PYTHONPATH", "").split(os.pathsep) if each
    ]
    return {
        # -P keeps the folder that Calc was started in, which may hold anyone's files, off the search path.
        "command": [sys.executable, "-P", "-m", "structxl_udfs.libreoffice.worker"],
        "environment": {"PYTHONPATH": os.pathsep.join(search_path)} if search_path else {},
        "functions": list(catalogue()),
        "fingerprint": fingerprint(),
    }


def build_extension(path: Path) -> None:
    here = Path(__file__).parent
    registered = {
        "functions.idl": ("uno-typelibrary;type=RDB", _interface()),
        "structxl.components": ("uno-components", _components()),
        "CalcAddIns.xcu": ("configuration-data", _function_help()),
        "Jobs.xcu": ("configuration-data", _jobs()),
    }
    entries = "".join(
        f'<manifest:file-entry manifest:media-type="application/vnd.sun.star.{kind}" '
        f'manifest:full-path="{name}"/>'
        for name, (kind, _) in registered.items()
    )
    files = {
        **{name: text for name, (_, text) in registered.items()},
        "META-INF/manifest.xml": f'{_XML}<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">'
        f"{entries}</manifest:manifest>",
        "description.xml": f'{_XML}<description xmlns="http://openoffice.org/extensions/description/2006">'
        f'<identifier value="{IDENTIFIER}"/><version value="{__version__}"/>'
        '<display-name><name lang="en">structxl</name></display-name></description>',
        "component.py": (here / "component.py").read_text(encoding="utf-8"),
        f"{_PACKAGE}/__init__.py": "",
        SETTINGS_FILE: json.dumps(settings()),
        **{f"{_PACKAGE}/{name}": (here / name).read_text(encoding="utf-8") for name in _COPIED},
    }
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)


def _interface() -> str:
    """Only `any` can be left out; only rows of cells tell a blank cell from 0."""
    methods = []
    for name, function in catalogue().items():
        parameters = (
            f"[in] {'any' if argument.optional else _CELLS} argument{position:02}"
            for position, argument in enumerate(function.arguments)
        )
        methods.append(f"    {_CELLS} {name}({', '.join(parameters)});\n")
    return f"module org {{ module structxl {{ interface XFunctions {{\n{''.join(methods)}}}; }}; }};\n"


def _components() -> str:
    return (
        f'{_XML}<components xmlns="http://openoffice.org/2010/uno-components">'
        '<component loader="com.sun.star.loader.Python" uri="./component.py">'
        f'<implementation name="{SERVICE}"><service name="{SERVICE}"/></implementation>'
        f'<implementation name="{JOB}"><service name="{JOB}"/></implementation>'
        "</component></components>"
    )


def _function_help() -> str:
    functions = _node("AddInFunctions", *map(_help_for, catalogue().values()))
    return _configuration("CalcAddIns", _node("AddInInfo", _entry(SERVICE, functions)))


def _help_for(function: WorksheetFunction) -> str:
    parameters = (
        _entry(f"argument{position:02}", _text("DisplayName", each.name), _text("Description", each.help))
        for position, each in enumerate(function.arguments)
    )
    return _entry(
        function.name,
        _text("DisplayName", function.name),
        _text("Description", function.summary),
        _text("CompatibilityName", function.name),
        _property("Category", "Add-In"),
        _node("Parameters", *parameters),
    )


def _jobs() -> str:
    job = _entry(
        JOB, _property("Service", JOB), _property("Context", "com.sun.star.sheet.SpreadsheetDocument")
    )
    events = (
        f'<node oor:name="{event}" oor:op="fuse">{_node("JobList", _entry(JOB))}</node>'
        for event in ("OnLoadFinished", "OnCreate")
    )
    return _configuration("Jobs", _node("Jobs", job), _node("Events", *events))


def _configuration(name: str, *children: str) -> str:
    return (
        f'{_XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" oor:name="{name}" '
        f'oor:package="org.openoffice.Office">{"".join(children)}</oor:component-data>'
    )


def _node(name: str, *children: str) -> str:
    return f'<node oor:name="{name}">{"".join(children)}</node>'


def _entry(name: str, *children: str) -> str:
    return f'<node oor:name="{name}" oor:op="replace">{"".join(children)}</node>'


def _text(name: str, text: str) -> str:
    return f'<prop oor:name="{name}"><value xml:lang="en-US">{escape(text)}</value></prop>'


def _property(name: str, value: str) -> str:
    return f'<prop oor:name="{name}"><value>{value}</value></prop>'
