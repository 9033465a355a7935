import re
from dataclasses import replace
from random import Random

import pytest
from bidi import get_display

from mirqam.core.arabic.order import MIRRORED, in_order, is_left_to_right, logical_order
from mirqam.core.engines.numbers import with_numbers_whole
from mirqam.core.geometry import Box
from mirqam.core.page import Char

STEPS = {" ": 10, "_": 10, "=": 60}


def read(printed):
    """What an engine makes of a print, given from the left.

    `_` is a space that the engine misses, and `=` a wide one.
    """
    shown, x = [], 0
    for sign in printed:
        box = Box(x, 0, x := x + STEPS.get(sign, 20), 30)
        shown += [Char(sign.replace("=", " ").translate(MIRRORED), box)] * (sign != "_")
    scanned = shown[::-1]
    order = logical_order(text_of(scanned))
    typed = zip(order, in_order(text_of(scanned), order), strict=True)
    return with_numbers_whole([replace(scanned[index], text=sign) for (index, _), sign in typed])


def among_words(number):
    return read(f"احابص {number} لصتا")


def text_of(chars):
    return "".join(char.text for char in chars)


def plain(text):
    return re.sub("[\u200e\u200f]", "", text).replace("\u00a0", " ")


def shown(chars):
    text = text_of(chars)
    display = get_display(text, base_dir="L" if is_left_to_right(text) else "R")
    return plain(display).replace(")", "(")


def is_doubted(chars):
    return any(char.is_suspect() for char in chars)


NUMBERS = [
    *("+20 2 2345 6789", "+966501234567", "+1 202-555-0100", "050 123 4567", "050-123-4567"),
    *("(02) 2345 6789", "+20 (2) 2345 6789", "+٩٧١ ٤ ١٢٣ ٤٥٦٧", "٠٥٠ ١٢٣ ٤٥٦٧", "٠٥٠-١٢٣-٤٥٦٧"),
    *("1 250 000", "8 137 394", "٨ ١٣٧ ٣٩٤", "۸ ۱۳۷ ۳۹۴", "٧٣ ٨٣٧", "٣٤٨ ٥٣٠", "(٦٤ ٢١٩)"),
    *("٢ ٠٠٠ ٥٠٠", "12 500,75", "١٢ ٥٠٠٫٧٥", "4111 2345 6789 1004", "2022-01-11", "1914-1918"),
    "١٩١٤-١٩١٨",
]


@pytest.mark.parametrize("number", NUMBERS)
def test_a_number_is_stored_in_its_order_and_shown_as_printed(number):
    for chars, text in (among_words(number), f"اتصل {number} صباحا"), (read(number), number):
        assert plain(text_of(chars)) == text
        assert number.replace(")", "(") in shown(chars)
        assert with_numbers_whole(chars) == chars


@pytest.mark.parametrize(
    ("printed", "typed"),
    [
        ("16 14 12", "12 14 16"),
        ("125 124 123", "123 124 125"),
        ("4567 123 050", "050 123 4567"),
        ("4567 123 50 966+", "+966 50 123 4567"),
        ("000 250 1", "1 250 000"),
        ("0142-555", "555-0142"),
        ("17-04-2023", "2023-04-17"),
        ("1918-1914", "1914-1918"),
        ("1445-2024", "2024-1445"),
        ("م.ق 1224-1290", "1290-1224 ق.م"),
        ("11:21:52 07-05-2025", "2025-05-07 11:21:52"),
        ("٧٣=٨٣٧", "٨٣٧ ٧٣"),
        ("XX12 3456 789", "XX12 3456 789"),
    ],
)
def test_what_was_printed_from_the_right_is_stored_so(printed, typed):
    assert text_of(among_words(printed)) == f"اتصل {typed} صباحا"


@pytest.mark.parametrize("printed", ["١٢ ١٢٥", "120 340", "2345 6789", "٤ ٧ ٢", "٨١٣٧ ٣٩٤"])
def test_groups_that_may_be_separate_numbers_or_one_are_highlighted(printed):
    assert is_doubted(among_words(printed))


@pytest.mark.parametrize("printed", ["٨ ١٣٧ ٣٩٤", "٢٥ ٠٠٠", "+20 2 2345 6789", "12=340"])
def test_groups_that_leave_no_doubt_are_not_highlighted(printed):
    assert not is_doubted(among_words(printed))


def test_an_amount_that_stands_alone_is_one_number():
    assert not is_doubted(read("٧٣ ٨٣٧"))


def test_a_space_that_was_missed_is_put_back():
    chars = read("٨_١٣٧ ٣٩٤")
    assert text_of(chars) == "٨\u00a0١٣٧\u00a0٣٩٤"
    assert not is_doubted(chars)


def test_a_line_of_english_needs_no_help():
    assert text_of(read("It cost 8 137 394 on 2022-01-11")) == "It cost 8 137 394 on 2022-01-11"


def test_any_numbers_side_by_side_are_shown_as_printed():
    rng = Random(0)
    words = [*NUMBERS, "12", "٣٤٥", "3.5", "10:30", "17-04-2023", "بات"]
    for _ in range(400):
        printed = " ".join(rng.choices(words, k=3))
        assert shown(among_words(printed)) == f"احابص {printed} لصتا".replace(")", "(")
