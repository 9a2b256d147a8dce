"""The worked examples and their answers."""

import json
from pathlib import Path

FOLDER = Path(__file__).parent.parent / "cases"
NAMES = sorted(path.stem for path in FOLDER.glob("*.json"))


def path_of(name):
    return FOLDER / f"{name}.json"


def tables_of(name):
    return json.loads(path_of(name).read_text(encoding="utf-8"))


def answer_of(name):
    return json.loads((FOLDER / "answers" / f"{name}.json").read_text(encoding="utf-8"))


def listing(method):
    """The examples on which a hand method must work."""
    return [name for name in NAMES if method in answer_of(name)["methods"]]
