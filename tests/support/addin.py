"""LibreOffice with the structxl extension, in a temporary profile of its own."""

import atexit
import json
import os
import shutil
import signal
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from unittest.mock import patch

import openpyxl

from structxl_udfs.libreoffice import installation
from support.libreoffice import require_libreoffice

_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""


def recalculate_with_addin(paths):
    """For each xlsx file, an openpyxl workbook of the values that LibreOffice calculates."""
    with tempfile.TemporaryDirectory() as folder:
        made = convert(paths, "xlsx", folder, addin_profile())
        return [openpyxl.load_workbook(path, data_only=True) for path in made]


def export_pdf_with_addin(paths, folder):
    """Recalculate each xlsx file and print it into `folder`. Gives the paths of the PDFs."""
    return convert(paths, "pdf", folder, addin_profile())


def drive_calc(script, *arguments):
    """Run a script under LibreOffice's own Python against a live Calc, and give the JSON that it prints.

    The script's first argument is the name of the pipe on which Calc listens.
    """
    profile = addin_profile()
    pipe = profile.parent.name
    bundled = installation.program_folder() / "python"
    python = bundled if bundled.exists() else "/usr/bin/python3"
    command = [*_soffice(profile), f"--accept=pipe,name={pipe};urp;"]
    with subprocess.Popen(
        command, env=_environment(), stdout=subprocess.DEVNULL, start_new_session=True
    ) as calc:
        try:
            done = subprocess.run([python, script, pipe, *arguments], capture_output=True, timeout=240)
            assert done.returncode == 0, done.stderr.decode()
        finally:
            os.killpg(calc.pid, signal.SIGKILL)
    (profile / ".lock").unlink(missing_ok=True)
    return json.loads(done.stdout)


@cache
def addin_profile():
    profile = new_profile()
    with as_ordinary_user(profile):
        installation.install(profile)
    (profile / "user" / "registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE, encoding="utf-8")
    return profile


def new_profile():
    require_libreoffice()
    home = Path(tempfile.mkdtemp(prefix="structxl-calc-"))
    atexit.register(shutil.rmtree, home, ignore_errors=True)
    return home / "profile"


def as_ordinary_user(profile):
    """unopkg installs for a user but not for root, so under root it is run as `nobody`.

    Calc itself still runs as whoever runs the tests, as `nobody` may be unable to read the interpreter.
    """

    def run(command, **options):
        if os.name != "posix" or os.geteuid():
            return subprocess.run(command, **options)
        home = profile.parent
        command = [shutil.copy(word, home) if word.endswith(".oxt") else word for word in command]
        for path in (home, *home.rglob("*")):
            shutil.chown(path, "nobody")
        environment = {"HOME": str(home), "PATH": os.defpath}
        return subprocess.run(
            command,
            user="nobody",
            group=home.stat().st_uid,
            extra_groups=[],
            cwd=home,
            env=environment,
            **options,
        )

    return patch.object(installation, "run", run)


def _soffice(profile):
    soffice = installation.program_folder() / "soffice"
    return [soffice, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--norestore"]


def _environment(*first_on_path):
    """Debian's LibreOffice takes the first python3 on the PATH for its own, and a venv's has no `uno`."""
    return {**os.environ, "PATH": os.pathsep.join([*map(str, first_on_path), os.defpath])}


def convert(paths, kind, folder, profile, *first_on_path):
    made = [Path(folder, f"{Path(path).stem}.{kind}") for path in paths]
    assert len(set(made)) == len(made), "The files need different names."
    command = [*_soffice(profile), "--convert-to", kind, "--outdir", folder, *paths]
    done = subprocess.run(
        command, env=_environment(*first_on_path), capture_output=True, text=True, timeout=600
    )
    assert all(path.exists() for path in made), done.stdout + done.stderr
    return made
