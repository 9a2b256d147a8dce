"""Builds the templates into a folder: `python -m structxl_udfs.templates workbooks [NAME...]`."""

import sys
from pathlib import Path

from structxl.report.outputs import write_whole
from structxl_udfs.templates.catalogue import TEMPLATES

folder, *names = sys.argv[1:]
for name in names or TEMPLATES:
    write_whole(Path(folder, f"{name}.xlsx"), TEMPLATES[name].build())
