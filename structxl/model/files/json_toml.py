"""JSON and TOML text to plain data, with their faults as InputError."""

import json
import re
from collections import Counter
from typing import Any

from structxl.errors import InputError
from structxl.model.cells import shown
from structxl.model.limits import MAX_CELLS, MAX_NESTING, MAX_SHEET_ROWS, check_limit

_DEEP_KEY = re.compile(rf"""(?:\.[ \t]*+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+){{{MAX_NESTING}}}""")


def parse_json(text: str, name: str) -> Any:
    _check_size(text, name)
    pairs_read = 0

    def count_pairs(row: dict[str, Any]) -> dict[str, Any]:
        nonlocal pairs_read
        pairs_read += len(row)
        return row

    try:
        document = json.loads(text, object_hook=count_pairs)
        # The parser keeps the last of a repeated key. The slow search is needless if no colon is spare.
        if pairs_read < text.count(":") and pairs_read < len(re.findall(r'"\s*:', text)):
            json.loads(text, object_pairs_hook=_refuse_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg}). "
            "Look there for a missing or extra comma, quote or bracket."
        ) from None
    except RecursionError:
        raise InputError(
            f"{name}: brackets are nested far deeper than a model's tables. Check the file."
        ) from None
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    return document


def _check_size(text: str, name: str) -> None:
    """Judged by punctuation, since parsed data takes many times the memory of its text."""
    try:
        check_limit(max(map(text.count, "[{")), 2 * MAX_SHEET_ROWS, "brackets")
        check_limit(max(map(text.count, ",=")), MAX_CELLS, "values")
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _refuse_repeats(pairs: list[tuple[str, Any]]) -> None:
    if len(dict(pairs)) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(
            f"the key {shown(key)} is given twice in one object, so one value would be lost. Keep one."
        )


def parse_toml(text: str, name: str) -> Any:
    _check_size(text, name)
    # The parser's time and memory grow with the square of a dotted key's depth.
    if _DEEP_KEY.search(text):
        raise InputError(
            f"{name}: a key is nested more than {MAX_NESTING} deep, which is the limit. Check the file."
        )
    import tomllib

    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(
            f"{name}: brackets are nested far deeper than a model's tables. Check the file."
        ) from None
    except ValueError as error:
        raise InputError(f"{name}: this is not valid TOML: {error}. Mend that line.") from None
