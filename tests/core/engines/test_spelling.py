import pytest

from mirqam.core.engines.spelling import as_typed
from mirqam.core.geometry import Box
from mirqam.core.page import Char


def chars(text):
    return [Char(char, Box(0, 0, 1, 1)) for char in text]


@pytest.mark.parametrize(
    ("read", "expected"),
    [("ب\u0651\u064e", "ب\u064e\u0651"), ("ا\u0653", "آ"), ("ب\u06d6\u064e", "ب\u064e \u06d6")],
)
def test_marks_come_as_they_are_typed(read, expected):
    assert "".join(char.text for char in as_typed(chars(read))) == expected
