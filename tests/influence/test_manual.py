"""The manual's Python example runs, and its figures are those of the closed forms for two equal spans."""

import re
from pathlib import Path

from pytest import approx


def test_the_example():
    page = (Path(__file__).parents[2] / "docs" / "moving-loads.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    names = {}
    exec(example, names)
    assert names["least"].value == approx(-100 * 10 / (6 * 3**0.5) - 8 * 10**2 / 8)
    assert names["worst"].maximum == approx(49 * 8 * 10**2 / 512)
