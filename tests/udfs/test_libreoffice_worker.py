"""The parts of the extension that need no LibreOffice: its worker, and its mending of formulas."""

import sys
from pathlib import Path

import pytest

from structxl_udfs.libreoffice.client import Client
from structxl_udfs.libreoffice.extension import settings
from structxl_udfs.libreoffice.formulas import SERVICE, Calls
from structxl_udfs.libreoffice.worker import answer


@pytest.fixture
def client():
    started = Client(settings()["command"], settings()["environment"])
    yield started
    started.stop()


def test_the_worker_is_started_once_and_again_when_it_has_died(client):
    assert client.call("FEM_POINT", [8, 1, 0.5]) == [[-1, 1]]
    first = client.process
    assert "Zoë" in client.call("FEM_POINT", ["Zoë", 1, 0.5])[0][0]
    assert client.process is first
    first.kill()
    assert client.call("FEM_POINT", [16, 1, 0.5]) == [[-2, 2]]
    assert client.process is not first


@pytest.mark.skipif(sys.platform != "linux", reason="Reads /proc.")
def test_the_worker_opens_no_socket_and_ends_with_its_pipe(client):
    client.call("BEAM_MOMENT", [4, 2, 2])
    opened = [str(each.readlink()) for each in Path(f"/proc/{client.process.pid}/fd").iterdir()]
    assert [kind for kind in opened if kind.startswith("socket")] == []
    client.process.stdin.close()
    assert client.process.wait(30) == 0


@pytest.mark.parametrize(
    ("command", "patience", "cause"),
    [
        (["no-such-python"], 60, "structxl doctor"),
        ([sys.executable, "-c", "import no_such_module"], 60, "No module named 'no_such_module'"),
        ([sys.executable, "-c", "import time; time.sleep(60)"], 0.2, "no answer in 0.2 seconds"),
    ],
)
def test_a_worker_that_cannot_answer_gives_its_cause(command, patience, cause):
    ((text,),) = Client(command, {}, patience).call("FEM_UDL", [10, 5])
    assert text.startswith("#STRUCTXL:")
    assert cause in text


def test_an_outdated_extension_and_a_doubtful_zero_are_explained():
    assert "structxl install libreoffice" in answer("GONE", [])[0][0]
    assert "If b is a blank cell" in answer("FEM_UDL", [[[10]], [[5]], None, 0.0])[0][0]


@pytest.mark.parametrize(
    ("formula", "mended"),
    [
        ("=df(A1)", "=@(A1:A1)"),
        ("=[1]!DF(1)+[2]!OTHER(1)", "=@(1)+[2]!OTHER(1)"),
        ("=ORG.STRUCTXL.FUNCTIONS.DF(A1:A1;B2:C3)", "=@(A1:A1;B2:C3)"),
        ("=SUM(A1;DF($B$2;;MAX(C3;2);D4+1; E5);F6)", "=SUM(A1;@($B$2:$B$2;;MAX(C3;2);D4+1; E5:E5);F6)"),
        ("=DF($'it''s (a)'.A1;$Sheet2.B2)", "=@($'it''s (a)'.A1:A1;$Sheet2.B2:B2)"),
        ('=DF("(A1)";(A1))&"DF(A1)"&PDF(A1)', '=@("(A1)";(A1))&"DF(A1)"&PDF(A1)'),
    ],
)
def test_mending(formula, mended):
    assert Calls(["DF"]).mend(formula) == mended.replace("@", f"{SERVICE}.DF")
