"""From a path to what it holds. Each format's reader is imported only when it is needed."""

from collections.abc import Mapping
from pathlib import Path

from structxl.errors import InputError
from structxl.model.build import Contents
from structxl.model.document import contents_of_mapping
from structxl.model.files.json_toml import parse_json, parse_toml
from structxl.model.files.text_file import decode, read_csv
from structxl.model.headings import table_named
from structxl.model.limits import MAX_FILE_BYTES

_WORKBOOKS = (".xlsx", ".xlsm", ".xltx", ".xltm")
_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".ods", ".numbers")
_DELIMITED = (".csv", ".tsv", ".txt")
_PARSERS = {".json": parse_json, ".toml": parse_toml}


def contents_of_path(path: Path) -> Contents:
    try:
        return _contents_of_folder(path) if path.is_dir() else _contents_of_file(path)
    except FileNotFoundError as error:
        raise InputError(f"There is no file or folder '{error.filename}'. Check the path.") from None
    except PermissionError as error:
        raise InputError(
            f"'{error.filename}' cannot be opened. Close it in any program that has it locked, or check "
            "that you may read it."
        ) from None
    except OSError as error:
        raise InputError(f"'{path}' cannot be read: {error.strerror or error}. Check the path.") from None


def _contents_of_file(path: Path) -> Contents:
    suffix = path.suffix.lower()
    if "\0" in str(path):
        raise FileNotFoundError(0, "", path)
    path.stat()  # a missing file is named before its type is
    if suffix in _PARSERS:
        document = _PARSERS[suffix](decode(_bytes_of(path), path.name), path.name)
        if not isinstance(document, Mapping):
            raise InputError(
                f'{path.name} is not a model. It needs one object, with "nodes" and "members" in it.'
            )
        return contents_of_mapping(document, path.parent)
    if suffix in _WORKBOOKS:
        from structxl.model.files.xlsx_file import read_workbook
        from structxl.model.sheets.layout import contents_of_sheets

        return contents_of_sheets(read_workbook(_bytes_of(path), path.name), path.parent)
    if suffix in _DELIMITED:
        try:
            return _contents_of_csvs([path], path.parent)
        except InputError as error:
            if not table_named(path.stem):
                raise
            raise InputError(
                f"{error}\nIf each table has its own file, give the folder that holds them."
            ) from None
    if suffix in _OTHER_SPREADSHEETS:
        kind = "an old .xls workbook" if suffix == ".xls" else f"a {suffix} file"
        raise InputError(
            f"{path.name} is {kind}, which structxl does not read. Open it and save it as .xlsx."
        )
    raise InputError(
        f"{path.name} is not a kind of file that structxl reads. Give an .xlsx, .xlsm, .json, .toml or .csv "
        "file, or a folder of CSV files."
    )


def _contents_of_folder(folder: Path) -> Contents:
    paths = [
        path
        for path in sorted(folder.iterdir())
        if path.suffix.lower() in _DELIMITED
        and (path.suffix.lower() != ".txt" or table_named(path.stem))
        and not path.name.startswith((".", "~$"))
        and path.is_file()
    ]
    if not paths:
        raise InputError(
            f"The folder '{folder}' has no CSV files. It needs nodes.csv and members.csv at least."
        )
    _check_size(f"The folder '{folder}'", sum(path.stat().st_size for path in paths))
    return _contents_of_csvs(paths, folder)


def _contents_of_csvs(paths: list[Path], folder: Path) -> Contents:
    from structxl.model.sheets.layout import contents_of_sheets

    sheets, separators = zip(*(read_csv(_bytes_of(path), path) for path in paths), strict=True)
    return contents_of_sheets(list(sheets), folder, ";" in separators)


def _bytes_of(path: Path) -> bytes:
    _check_size(path.name, path.stat().st_size)
    with path.open("rb") as file:
        return file.read() if path.is_file() else file.read(MAX_FILE_BYTES)


def _check_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{name} is {size / 2**20:,.0f} MB, over the limit of {MAX_FILE_BYTES // 2**20} MB. Keep only "
            "the model's tables in it."
        )
