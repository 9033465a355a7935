import pytest
from bidi import get_display

from mirqam.core.arabic.order import in_order, logical_order
from mirqam.core.engines.spelling import as_typed, with_numbers_whole
from mirqam.core.geometry import Box
from mirqam.core.page import Char


def chars(text):
    return [Char(char, Box(0, 0, 1, 1)) for char in text]


def plain(text):
    return text.replace("\u200e", "").replace("\u00a0", " ")


def typed(number):
    """The text of a line in which `number` is printed just so, from left to right."""
    scanned = "".join(char.text for char in with_numbers_whole(chars(f"اتصل {number[::-1]} صباحا")))
    return in_order(scanned, logical_order(scanned))


@pytest.mark.parametrize(
    "number",
    [
        *("+20 2 2345 6789", "+966501234567", "+1 202-555-0100", "050 123 4567", "1 250 000"),
        *("+٩٧١ ٤ ١٢٣ ٤٥٦٧", "٠٥٠ ١٢٣ ٤٥٦٧", "٢ ٠٠٠ ٥٠٠"),
    ],
)
def test_a_grouped_number_is_typed_in_its_order_and_shown_as_printed(number):
    assert plain(typed(number)) == f"اتصل {number} صباحا"
    assert number in plain(get_display(typed(number), base_dir="R"))


@pytest.mark.parametrize("printed", ["12 14 16", "4567 123 050", "+5", "120 340", "2020-01-05"])
def test_other_numbers_need_no_help(printed):
    assert typed(printed) == plain(typed(printed))
    assert printed in get_display(typed(printed), base_dir="R")


@pytest.mark.parametrize(
    ("read", "expected"),
    [("ب\u0651\u064e", "ب\u064e\u0651"), ("ا\u0653", "آ"), ("ب\u06d6\u064e", "ب\u064e \u06d6")],
)
def test_marks_come_as_they_are_typed(read, expected):
    assert "".join(char.text for char in as_typed(chars(read))) == expected
