"""The one reader: tables in any form, to a validated model."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from structxl.errors import InputError
from structxl.model.build import Contents, build_model
from structxl.model.document import contents_of_mapping
from structxl.model.model import Model
from structxl.model.particulars import set_particular


def read_model(source: str | os.PathLike[str] | Mapping[str, Any]) -> Model:
    """Read a workbook, a JSON or TOML file, a CSV file or a folder of them, or a mapping of tables.

    Raises InputError, listing every fault found, if the model is not sound.
    """
    if isinstance(source, Mapping):
        return build_model(contents_of_mapping(source))
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"A model is read from a path or a mapping of tables, not from a {type(source).__name__}. "
            "For separate tables, use model_from_tables."
        )
    # Imported here, as a worksheet function has no use for files.
    from structxl.model.files.paths import contents_of_path

    return build_model(contents_of_path(Path(source)))


def model_from_tables(
    nodes: Any,
    members: Any,
    loads: Any = None,
    combinations: Any = None,
    *,
    title: str = "",
    units: str | None = None,
) -> Model:
    """Each table is a DataFrame, a list of dicts, a dict of columns, or rows of cells under headings."""
    contents = Contents({"nodes": nodes, "members": members, "loads": loads, "combinations": combinations})
    set_particular(contents, "title", title, "title")
    set_particular(contents, "units", units, "units")
    return build_model(contents)
