"""The add-in's VBA, written from the declarations."""

import json
import re

from structxl_udfs.catalogue import catalogue
from structxl_udfs.declaration import ERROR_PREFIX, WorksheetFunction
from structxl_udfs.excel.adapter import CATEGORY, MAX_TEXT, wizard_text
from structxl_udfs.excel.names import vba_argument_names

RECORD_PREFIX = "' Built with: "

# xlwings' own wrappers can return a failure only as text, and look Python up again for every cell.
_CALLER = f"""
Private server As Object

Private Function StructxlCall(ByVal udf As String, ByVal given As Variant) As Variant
    Dim values() As Variant, answer As Variant, i As Long
    ReDim values(LBound(given) To UBound(given))
    For i = LBound(given) To UBound(given)
        If Not IsObject(given(i)) Then
            values(i) = given(i)
        ElseIf given(i).Areas.Count = 1 Then
            values(i) = given(i).Value
        Else
            StructxlCall = StructxlFailure("{ERROR_PREFIX} An argument is several ranges. Give one block.")
            Exit Function
        End If
    Next i
    ' The second try starts Python again, if it has stopped.
    If Not StructxlAsk(udf, values, answer) Then StructxlAsk udf, values, answer
    If VarType(answer) = vbString Then
        If InStr(answer, "{ERROR_PREFIX}") = 1 Then answer = StructxlFailure(answer)
    End If
    StructxlCall = answer
End Function

Private Function StructxlAsk(ByVal udf As String, ByVal values As Variant, answer As Variant) As Boolean
    On Error GoTo failed
    If server Is Nothing Then Set server = XLPy()
    answer = server.CallUDF("structxl_udfs", udf, values)
    StructxlAsk = True
    Exit Function
failed:
    answer = "{ERROR_PREFIX} Python does not answer. Run: structxl doctor. " & Right$(Err.Description, 180)
    Set server = Nothing
End Function

' A real error, so that a SUM over it fails, with the cause in the cells beside it.
Private Function StructxlFailure(ByVal cause As String) As Variant
    Dim parts() As Variant, i As Long
    ReDim parts(0 To (Len(cause) + {MAX_TEXT - 1}) \\ {MAX_TEXT})
    parts(0) = CVErr(2015)
    For i = 1 To UBound(parts)
        parts(i) = Mid$(cause, (i - 1) * {MAX_TEXT} + 1, {MAX_TEXT})
    Next i
    StructxlFailure = parts
End Function
"""

# Excel refuses MacroOptions while no workbook is showing, so it is tried again until it works.
WORKBOOK_EVENTS = """
Private WithEvents host As Application

Private Sub Workbook_Open()
    Set host = Application
    DescribeOnce
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    DescribeOnce
End Sub

Private Sub DescribeOnce()
    On Error GoTo later
    StructxlDescribeAll
    Set host = Nothing
later:
    ThisWorkbook.Saved = True
End Sub
"""


def functions_module(record: dict[str, str]) -> str:
    wrappers = "".join(map(_wrapper, catalogue().values()))
    return f"{RECORD_PREFIX}{json.dumps(record)}\nOption Explicit\n{_CALLER}{wrappers}"


def help_module() -> str:
    calls = "".join(f"    Describe_{name}\n" for name in catalogue())
    descriptions = "".join(map(_description, catalogue().values()))
    return (
        f"Option Explicit\nOption Private Module\n\nSub StructxlDescribeAll()\n{calls}End Sub\n{descriptions}"
    )


def fixed_configuration(interpreter: str) -> str:
    """Replaces xlwings' GetConfig, which would let a workbook, or a file beside it, choose the Python."""
    return f"""Function GetConfig(configKey As String, Optional default As String = "", _
        Optional source As String = "") As Variant
    Select Case configKey
        Case "INTERPRETER_WIN": GetConfig = {_literal(interpreter)}
        Case "ADD_WORKBOOK_TO_PYTHONPATH": GetConfig = "false"
        Case Else: GetConfig = default
    End Select
End Function"""


def _wrapper(function: WorksheetFunction) -> str:
    names = vba_argument_names(function)
    parameters = (
        f"Optional {name}" if argument.optional else name
        for name, argument in zip(names, function.arguments, strict=True)
    )
    return (
        f"\nPublic Function {function.name}({', '.join(parameters)})\n"
        f'    {function.name} = StructxlCall("{function.name}", Array({", ".join(names)}))\n'
        "End Function\n"
    )


def _description(function: WorksheetFunction) -> str:
    texts = "".join(
        f"    texts({position}) = {_literal(wizard_text(argument.help))}\n"
        for position, argument in enumerate(function.arguments)
    )
    return (
        f"\nPrivate Sub Describe_{function.name}()\n"
        f"    Dim texts(0 To {len(function.arguments) - 1}) As String\n{texts}"
        f"""    Application.MacroOptions Macro:="'" & ThisWorkbook.Name & "'!{function.name}", _\n"""
        f"        Description:={_literal(wizard_text(function.summary))}, _\n"
        f'        Category:="{CATEGORY}", ArgumentDescriptions:=texts\n'
        "End Sub\n"
    )


def _literal(text: str) -> str:
    """VBA source is stored in one code page, so other characters are spelt by number."""
    quoted = '"' + text.replace('"', '""') + '"'

    def spelt(match: re.Match[str]) -> str:
        units = memoryview(match[0].encode("utf-16-le")).cast("H")
        return '" & ' + " & ".join(f"ChrW({unit})" for unit in units) + ' & "'

    return re.sub(r"[^ -~]+", spelt, quoted)
