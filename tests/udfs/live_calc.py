"""Edits a workbook in a running Calc as a user does, and prints what it shows after each edit.

Run by LibreOffice's Python. Arguments: the pipe, the workbook, and a JSON list of steps.
"""

import json
import sys
import time
from pathlib import Path

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def connect(pipe):
    resolver = uno.getComponentContext().ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(1200):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("Calc did not start.")


class Calc(unohelper.Base, XCallback):
    def __init__(self, pipe, workbook):
        self.context = connect(pipe)
        desktop = self.service("frame.Desktop")
        self.document = desktop.loadComponentFromURL(Path(workbook).as_uri(), "_blank", 0, ())
        self.idle = False

    def service(self, name):
        return self.context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", self.context)

    def notify(self, _):
        self.idle = True

    def settle(self):
        """Wait for whatever is queued on Calc's main thread, and for what that queues in turn."""
        for _ in range(2):
            self.idle = False
            self.service("awt.AsyncCallback").addCallback(self, None)
            while not self.idle:
                time.sleep(0.01)

    def command(self, name, **arguments):
        given = tuple(PropertyValue(Name=key, Value=value) for key, value in arguments.items())
        frame = self.document.CurrentController.Frame
        self.service("frame.DispatchHelper").executeDispatch(frame, f".uno:{name}", "", 0, given)
        self.settle()

    def type(self, cell, text):
        self.command("GoToCell", ToPoint=cell)
        self.command("EnterString", StringName=text)

    def read(self, cells):
        cells = self.document.Sheets[0].getCellRangeByName(cells)
        rows, columns = range(cells.Rows.Count), range(cells.Columns.Count)
        return [[cells.getCellByPosition(column, row).String for column in columns] for row in rows]

    def comment(self, cell):
        return self.document.Sheets[0].getCellRangeByName(cell).Annotation.String

    def is_modified(self):
        return self.document.isModified()

    def wizard(self, name):
        for entry in self.service("sheet.FunctionDescriptions"):
            fields = {each.Name: each.Value for each in entry}
            if fields["Name"] == name:
                arguments = [[each.Name, each.Description, each.IsOptional] for each in fields["Arguments"]]
                return [fields["Description"], arguments]
        return None

    def function_names(self):
        entries = self.service("sheet.FunctionDescriptions")
        return [each.Value for entry in entries for each in entry if each.Name == "Name"]

    def new_document(self):
        self.document = self.service("frame.Desktop").loadComponentFromURL(
            "private:factory/scalc", "_blank", 0, ()
        )


if __name__ == "__main__":
    calc = Calc(*sys.argv[1:3])
    print(json.dumps({label: getattr(calc, step)(*rest) for label, step, *rest in json.loads(sys.argv[3])}))
