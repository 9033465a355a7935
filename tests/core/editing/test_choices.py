from dataclasses import replace

import pytest

from mirqam.core.arabic.language import Language
from mirqam.core.editing.choices import MOST_CHOICES, Vocabulary, choices
from mirqam.core.editing.digits import in_family
from mirqam.core.editing.suspects import Span, doubted_words
from mirqam.core.editing.text import replace_lines, retype
from mirqam.core.editing.words import retyped
from mirqam.core.page import Alternative
from tests.pages import make_line, make_page


def doubtful(text, *others):
    """A line whose doubtful characters, in turn, have these other readings."""
    line, waiting = make_line(text), iter(others)
    chars = (
        replace(char, alternatives=tuple(Alternative(*o) for o in next(waiting, {}).items()))
        if char.confidence < 0.9
        else char
        for char in line.chars
    )
    return replace(line, chars=tuple(chars))


def offered(line, **vocabulary):
    word = doubted_words(line, 0.85, marks=True)[0]
    return choices(line, word.start, word.stop, Vocabulary(**vocabulary))


def texts(line, **vocabulary):
    return [choice.text for choice in offered(line, **vocabulary)]


def test_only_a_few_plausible_readings_are_offered():
    found = texts(doubtful("ك^ناب", {"ت": 0.3, "ظ": 0.004, "x": 0.3, "نَُ": 0.2}))
    assert found[0] == "كتاب" and len(found) <= MOST_CHOICES
    assert not {"كظاب", "كxاب", "كنَُاب"} & set(found)


def test_unlikely_punctuation_gains_nothing_from_its_word_being_known():
    assert texts(doubtful("كتاب^.", {"،": 0.3, ":": 0.005, ".،": 0.1})) == ["كتاب،"]


def test_a_word_of_the_lexicon_differs_where_the_doubt_is():
    assert all(text.endswith("لس") for text in texts(doubtful("^حلس")))
    assert "جلس" in texts(doubtful("^حلس"))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (doubtful("من وثمرا^ت^١ بحاثهم بما", {"ت ": 0.04}, {"ا": 0.17}), "وثمرات ابحاثهم"),
        (doubtful("في الك^ ^تاب هنا", {"": 0.4}), "الكتاب"),
        (doubtful("علم يختل^فاليه العالم", {"ف ": 0.6}), "يختلف اليه"),
        (doubtful("قرأ ^e الدرس", {"": 0.4}), ""),
    ],
)
def test_what_is_offered_is_the_whole_words_that_will_stand_there(line, expected):
    assert texts(line)[0] == expected
    for start, end, text in offered(line):
        page, _ = retyped(replace_lines(make_page(["ا"]), {0: [line]}), Span(0, start, end), text)
        words = [*line.text[:start].split(), *text.split(), *line.text[end:].split()]
        assert page.text == " ".join(words)


def test_a_word_of_the_lexicon_keeps_the_vowel_marks():
    assert "كِتَابٌ" in texts(doubtful("كِ^نَابٌ"))


def test_persian_words_are_offered_in_persian_spelling_and_keep_their_non_joiner():
    found = texts(doubtful("می\u200c^حواهم این کتاب"))
    assert found[0] == "می\u200cخواهم"
    found = texts(doubtful("^حیلی"), language=Language.PERSIAN)
    assert "خیلی" in found and not set("".join(found)) & set("يك")


def test_quranic_spelling_is_left_to_the_engine():
    assert texts(doubtful("ٱلْكِ^نَٰب", {"ت": 0.3})) == ["ٱلْكِتَٰب"]
    assert texts(doubtful("ريب ^\u06d6 فيه", {"\u06d7": 0.3})) == ["\u06d7"]


def test_a_non_joiner_can_be_typed_and_goes_if_no_letter_follows():
    line = retype(make_line("می"), 2, 2, "\u200c")
    assert retype(line, 3, 3, "ر").text == "می\u200cر"
    assert retype(line, 3, 3, " ").text == "می "
    assert retype(line, 3, 3, "\u200c").text == line.text
    assert retype(make_line("می "), 3, 3, "\u200c").text == "می "


@pytest.mark.parametrize(
    ("typed", "text", "start", "end", "read", "expected"),
    [
        ("5", "سنة ١٩٨", 7, 7, "", "٥"),
        ("5", "سنة ۱۳۴", 4, 4, "", "۵"),
        ("٥", "سنة 198", 5, 6, "", "5"),
        ("5", "١٢٫", 3, 3, "", "٥"),
        ("5", "سنة ١٩٨", 4, 7, "", "٥"),
        ("5", "سنة ", 4, 4, "سنة ١٩٨", "٥"),
        ("٥", "سنة 198", 4, 7, "", "٥"),
        ("4", "١٢ A", 4, 4, "١٢ A٣", "4"),
        ("5", "١٢ سنة ", 7, 7, "١٢ سنة", "5"),
        ("2", "١٤٤٥/", 5, 5, "١٤٤٥", "2"),
        ("2", "سنة  ثم ", 8, 8, "سنة ١٩٨ ثم", "2"),
        (" ", "٨\u00a0١٣٧", 1, 2, "", "\u00a0"),
        (" ", "8137\u00a0394", 1, 1, "", "\u00a0"),
        (" ", "8\u00a0137", 5, 5, "", " "),
        (" ", "8137", 1, 1, "", " "),
        ("ب", "١٢", 1, 1, "", "ب"),
    ],
)
def test_a_typed_digit_follows_the_family_of_its_number(typed, text, start, end, read, expected):
    assert in_family(typed, text, start, end, read) == expected


@pytest.mark.parametrize(
    ("date", "retyped"),
    [
        ("\u200e2022-01-17", "\u200e2022-01-11"),
        ("٢٠٢٢\u200e-\u200e٠١\u200e-\u200e١٧", "٢٠٢٢\u200e-\u200e٠١\u200e-\u200e١١"),
        ("٢٠٢٢-٠١-١٧", "٢٠٢٢-٠١-١١"),
    ],
)
def test_a_date_that_is_typed_again_keeps_its_direction(date, retyped):
    text = read = f"في {date}"
    start, keys = 3, ""
    for key in "2022-01-11":
        text = text[:start] + in_family(key, text, start, len(text), read, keys)
        start, keys = len(text), keys + key
    assert text == f"في {retyped}"
