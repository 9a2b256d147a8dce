"""The add-in that `structxl install excel` builds. Its VBA runs in pyOpenVBA's interpreter, and calls the
real xlwings server in place of the DLL that would start it."""

import sys

import pytest
from click.testing import CliRunner
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter import (
    EMPTY,
    HostBridge,
    Interpreter,
    VBAArray,
    VBAErrorValue,
    VBAObject,
    VBARuntimeError,
    member,
    method,
    parse_module,
)
from pyopenvba.interpreter import MISSING as VBA_MISSING

from structxl import InputError
from structxl_udfs import commands, doctor
from structxl_udfs.catalogue import catalogue
from structxl_udfs.cells import as_rows
from structxl_udfs.excel import installation, vba
from support.examples import assert_matches_example
from support.windows import MISSING, com_value, xlwings_on_windows


@pytest.fixture(scope="module")
def modules(tmp_path_factory):
    with ExcelFile(installation.install(tmp_path_factory.mktemp("XLSTART"))) as addin:
        assert addin.validate() == []
        return addin.vba_modules()


@pytest.fixture(scope="module")
def xlwings():
    with xlwings_on_windows() as module:
        yield module


def to_com(value):
    if isinstance(value, VBAArray):
        items = [to_com(item) for item in value.elements()]
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return (
            tuple(items)
            if value.dimensions == 1
            else tuple(tuple(items[row::height]) for row in range(height))
        )
    if value is VBA_MISSING:
        return MISSING
    if isinstance(value, VBAErrorValue):
        return value.number - 2146828288
    return None if value is EMPTY else value


def to_vba(value):
    if not isinstance(value, list | tuple):
        return EMPTY if value is None else value
    rows = as_rows(value)
    items = [to_vba(cell) for column in zip(*rows, strict=True) for cell in column]
    return VBAArray([(1, len(rows)), (1, len(rows[0]))], items=items)


class Server(VBAObject):
    def __init__(self, xlwings):
        self.real = xlwings.com_server.XLPython()
        self.failures = self.starts = 0

    @method
    def CallUDF(self, module, name, arguments):
        if self.failures:
            self.failures -= 1
            raise VBARuntimeError(462, "The remote server machine does not exist or is unavailable")
        return to_vba(self.real.CallUDF(module, name, to_com(arguments)))

    @method
    def Start(self):
        self.starts += 1
        return self


class Excel:
    def __init__(self, modules, xlwings):
        self.server = Server(xlwings)
        self.app = ExcelApplication()
        self.app.add_workbook()
        self.app.add_module(modules["structxl_functions"], name="structxl_functions")
        self.app.add_module(
            "Private kept As Object\nSub Keep(server)\nSet kept = server\nEnd Sub\n"
            "Function XLPy()\nSet XLPy = kept.Start\nEnd Function",
            name="xlwings",
        )
        self.vba = self.app.interpreter
        self.vba.run("Keep", [self.server])

    def call(self, name, *arguments):
        return to_com(self.vba.run(name, arguments))

    def formula(self, expression):
        self.app.add_module(f"Function Typed()\nTyped = {expression}\nEnd Function", name="typed")
        return self.call("Typed")


@pytest.fixture(scope="module")
def excel(modules, xlwings):
    return Excel(modules, xlwings)


@pytest.mark.parametrize("function", catalogue().values(), ids=catalogue())
def test_example(excel, function):
    given = [VBA_MISSING if each is None else to_vba(com_value(each)) for each in function.example.arguments]
    assert_matches_example(function, excel.call(function.name, *given))


def test_ranges_blanks_and_error_cells(excel):
    sheet = excel.app.sheet(1)
    for cell, value in {"A1": 6, "A2": 6, "B1": 10, "C1": "=1/0"}.items():
        sheet.set_value(cell, value)
    assert excel.formula('BEAM_MOMENT(Range("A1:A9"), Range("B1"), 6, Range("Z1"))') == pytest.approx(-45)
    assert "#DIV/0!" in excel.formula('FEM_UDL(10, 5, Range("C1"))')[1]
    assert "several ranges" in excel.formula('BEAM_MOMENT(Range("A1,A2"), 10, 3)')[1]


def test_a_failure_is_a_real_error_with_its_cause_beside_it(excel):
    error, cause = excel.call("FEM_UDL", 10.0, -5.0)
    assert error == -2146826273  # #VALUE!
    assert cause == "#STRUCTXL: L is -5. It must be greater than 0."
    _, *pieces = excel.call("BEAM_MOMENT", 5.0, 1.0, 1.0, "pin, roller", VBA_MISSING, "x" * 400)
    assert list(map(len, pieces))[0] == 255
    assert "x" * 400 in "".join(pieces)


def test_python_is_started_once_and_again_when_it_has_died(modules, xlwings):
    excel = Excel(modules, xlwings)
    for failures, starts in [(0, 1), (0, 1), (1, 2)]:
        excel.server.failures = failures
        assert excel.call("FEM_POINT", 8.0, 1.0, 0.5) == ((-1, 1),)
        assert excel.server.starts == starts
    excel.server.failures = 2
    assert "structxl doctor" in excel.call("FEM_POINT", 8.0, 1.0, 0.5)[1]


def test_the_wizard_is_told_of_every_function(modules):
    described = {}

    class Host(VBAObject):
        @member
        def Name(self):
            return "structxl.xlam"

        @method
        def MacroOptions(self, Macro, Description, Category, ArgumentDescriptions):
            described[Macro] = (Description, ArgumentDescriptions.elements())

    class Bridge(HostBridge):
        def global_object(self, name):
            return Host() if name.lower() in ("application", "thisworkbook") else super().global_object(name)

    interpreter = Interpreter(Bridge())
    interpreter.add_module(modules["structxl_help"])
    interpreter.run("StructxlDescribeAll")
    assert described == {
        f"'structxl.xlam'!{name}": (function.summary, [argument.help for argument in function.arguments])
        for name, function in catalogue().items()
    }


def test_every_module_parses_and_keeps_within_vbas_line_limit(modules):
    for name in ("ThisWorkbook", "structxl_functions", "structxl_help"):
        assert parse_module(modules[name].replace("WithEvents ", "")).procedures  # The parser lacks the word.
        assert max(map(len, modules[name].splitlines())) <= 1023


def test_the_interpreter_is_fixed_whatever_its_path(modules):
    assert vba.fixed_configuration(sys.executable).replace("\n", "\r\n") in modules["xlwings"]
    path = "C:\\Users\\Zoë 李\\env\\python.exe"
    interpreter = Interpreter()
    interpreter.add_module(vba.fixed_configuration(path))
    assert vba.fixed_configuration(path).isascii()
    assert interpreter.run("GetConfig", ["INTERPRETER_WIN", ""]) == path
    assert interpreter.run("GetConfig", ["PYTHONPATH"]) == ""


def run(command, *arguments):
    return CliRunner().invoke(command, [str(each) for each in arguments], catch_exceptions=False)


def test_install_doctor_and_uninstall(tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    addin = tmp_path / "Microsoft" / "Excel" / "XLSTART" / "structxl.xlam"

    def examination():
        return run(commands.doctor, "--profile", tmp_path)

    assert "the add-in is not installed" in examination().output
    run(commands.install, "excel")
    assert (examination().exit_code, addin.exists()) == (0, True)
    for target, value, finding in [
        ("sys.executable", str(tmp_path), "uses another Python"),
        ("structxl_udfs.doctor.version", lambda _: "9.9", "not 9.9"),
        ("structxl_udfs.catalogue.fingerprint", lambda: "other", "another version of structxl"),
        ("structxl_udfs.doctor._PACKAGES", ("no_such_package",), "no_such_package cannot be imported"),
    ]:
        with monkeypatch.context() as changed:
            changed.setattr(target, value)
            found = examination()
        assert found.exit_code == 1
        assert finding in found.output
    addin.write_bytes(b"not a workbook")
    assert "damaged" in examination().output
    assert run(commands.uninstall, "excel").output == "Removed.\n"
    assert not addin.exists()
    assert run(commands.uninstall, "excel").output == "It was not installed.\n"


def test_doctor_looks_for_the_dll_where_the_addin_does(xlwings, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.executable", str(tmp_path / "Scripts" / "python.exe"))
    assert "dll is not beside Python" in next(doctor.examine_windows()).text
    for bits in (32, 64):
        (tmp_path / f"xlwings{bits}-{xlwings.__version__}.dll").touch()
    assert list(doctor.examine_windows()) == []


def test_install_says_what_to_do_when_it_cannot(tmp_path, monkeypatch):
    monkeypatch.delenv("APPDATA", raising=False)
    with pytest.raises(InputError, match="Excel for Windows"):
        run(commands.install, "excel")
    (tmp_path / "structxl.xlam").mkdir()
    with pytest.raises(InputError, match="Close Excel"):
        run(commands.install, "excel", "--folder", tmp_path)
