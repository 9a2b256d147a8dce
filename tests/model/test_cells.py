import datetime
from decimal import Decimal

import numpy as np
import pytest

from structxl import InputError
from structxl.model.cells import flag_from, is_blank, is_error, name_from, number_from
from structxl.model.vocabulary import Direction, Support
from structxl.model.words import direction_from, support_from


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        (" 12.5\xa0", 12.5),
        ("−3", -3),
        ("– 3", -3),
        ("+.5", 0.5),
        ("2E8", 2e8),
        ("1.2e−4", 1.2e-4),
        ("1,5", 1.5),
        ("0,125", 0.125),
        ("1,250,000", 1.25e6),
        ("1.250,5", 1250.5),
        ("1,250.5", 1250.5),
        ("1 250", 1250),
        ("1'250.5", 1250.5),
        ("2,00,000", 2e5),
        ("7.071", 7.071),
        ("1,250E+03", 1250),
        ("120x10^6", 1.2e8),
        ("1.2 × 10⁻⁴", 1.2e-4),
        ("10^-4", 1e-4),
        ("１２．５", 12.5),
        (Decimal("0.1"), 0.1),
        (np.float32(0.5), 0.5),
        (np.int32(4), 4),
    ],
)
def test_numbers_as_they_are_typed(cell, number):
    assert number_from(cell) == number


@pytest.mark.parametrize(
    "cell",
    [
        "abc",
        "1,250",
        "1.2.3",
        "1/2",
        "1-2",
        "2 3",
        "12 mm",
        "1_000",
        "nan",
        "inf",
        "1e999",
        "(5)",
        "#N/A",
        "",
        None,
        True,
        float("nan"),
        float("inf"),
        10**400,
        Decimal("sNaN"),
        1j,
        [1],
        datetime.date(2024, 1, 2),
    ],
    ids=lambda cell: repr(cell)[:20],
)
def test_what_is_not_one_plain_number_is_refused(cell):
    with pytest.raises(InputError):
        number_from(cell)


def test_a_known_decimal_mark_settles_a_doubtful_number():
    assert (number_from("1,250", ","), number_from("1,250", "."), number_from("1.250", ",")) == (
        1.25,
        1250,
        1250,
    )


def test_numeric_names_are_one_name():
    assert {name_from(cell) for cell in (1, 1.0, "1", " 1 ", Decimal("1.0"), np.int64(1))} == {"1"}
    assert (name_from("=1+1"), name_from(1.5), name_from("\u200b")) == ("=1+1", "1.5", "")


@pytest.mark.parametrize(
    "cell", ["#N/A", "#DIV/0!", "#NAME?", "#WERT!", "#STRUCTXL: no good", "Err:502", "####"]
)
def test_an_error_is_no_blank_name_number_or_flag(cell):
    assert is_error(cell) and not is_blank(cell)
    for parse in (name_from, number_from, flag_from, support_from):
        with pytest.raises(InputError, match="holds the error"):
            parse(cell)


def test_a_hash_may_begin_a_name():
    assert name_from("#1") == "#1"


def test_flags():
    assert all(map(flag_from, (True, 1, 1.0, "TRUE", "yes", np.True_)))
    assert not any(map(flag_from, (False, 0, "no", "", None)))
    with pytest.raises(InputError, match="neither yes nor no"):
        flag_from(2)


def test_words_and_their_synonyms():
    assert support_from(" Encastré ") == support_from("Built-in") == Support.FIXED
    assert support_from("Roller X") == Support.ROLLER_X
    assert support_from(None) is None
    assert direction_from("anti-clockwise") == Direction.CCW


@pytest.mark.parametrize(
    ("parse", "cell", "words"),
    [
        (support_from, "fixd", "Did you mean 'fixed'"),
        (support_from, "hinge", "internal hinge"),
        (direction_from, "-down", "not a direction"),
    ],
)
def test_doubtful_words_are_refused(parse, cell, words):
    with pytest.raises(InputError, match=words):
        parse(cell)
