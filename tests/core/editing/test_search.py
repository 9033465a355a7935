import pytest

from mirqam.core.editing.occurrences import followed, suspect_cores, suspect_occurrences, text_at
from mirqam.core.editing.search import Search, changes_for, replace_spans
from mirqam.core.editing.suspects import Span, doubts_of, suspect_spans
from mirqam.core.editing.text import set_checked
from mirqam.core.editing.words import settled
from mirqam.core.errors import MirqamError
from tests.pages import BOOK, make_page

TEXT = "قال أَحمد: كتاب الكتاب كتابٌ\nسنة ١٩٨٥ a.c Abc (کتاب\u200cها) في\nبيت إلى"


@pytest.mark.parametrize(
    ("search", "found"),
    [
        (Search("."), ["."]),
        (Search("1985"), ["١٩٨٥"]),
        (Search("abc"), ["Abc"]),
        (Search("\u064e", ignore_marks=True), []),
        (Search("احمد", ignore_marks=True, ignore_hamza=True), ["أَحمد"]),
        (Search("كتاب"), ["كتاب"] * 3),
        (Search("كتاب", whole_word=True), ["كتاب"]),
        (Search("كتاب", whole_word=True, ignore_marks=True), ["كتاب", "كتابٌ"]),
        (Search("کتاب", whole_word=True), []),
        (Search("\u200c"), ["\u200c"]),
        (Search("في  بيت"), ["في\nبيت"]),
        (Search("ال*", wildcards=True, whole_word=True), ["الكتاب"]),
        (Search("؟حمد", wildcards=True), ["أَحمد"]),
        (Search("####", wildcards=True), ["١٩٨٥"]),
        (Search("[اإ]لى$", wildcards=True), ["إلى"]),
        (Search("^*", wildcards=True), ["قال", "سنة", "بيت"]),
        (Search("[(]", wildcards=True), ["("]),
        (Search("[[]", wildcards=True), []),
        (Search("(*", wildcards=False), []),
    ],
)
def test_what_a_search_finds(search, found):
    assert [match[0] for match in search.pattern().finditer(TEXT)] == found


def test_a_pattern_that_makes_no_sense_says_why():
    with pytest.raises(MirqamError, match=r"has no \]"):
        Search("[اب", wildcards=True).pattern()
    with pytest.raises(MirqamError, match="at most 4 stars"):
        Search("*ا" * 5, wildcards=True).pattern()
    with pytest.raises(MirqamError, match="wildcard 2"):
        Search("ال*", wildcards=True).check_replacement(r"\2")


def replaced(lines, search, replacement):
    page = make_page(lines)
    matches = search.pattern().finditer(page.text)
    changes = (c for m in matches for c in changes_for(m, search.replacement_for(m, replacement)))
    return replace_spans(page, changes).text.split("\n")


def test_a_replacement_may_use_what_the_wildcards_found():
    assert replaced(["ص ١٢"], Search("ص ##", wildcards=True), r"(\2\1)") == ["(٢١)"]
    assert replaced(["ص"], Search("ص"), r"\1") == [r"\1"]


def test_a_phrase_over_a_lines_end_keeps_the_break():
    lines = ["قال عبد", "الله لنا"]
    assert replaced(lines, Search("عبد الله"), "أبو بكر") == ["قال أبو", "بكر لنا"]
    assert replaced(lines, Search("عبد الله"), "عبدالله") == ["قال عبدالله", "لنا"]


def test_the_suspects_are_known_without_unpacking_the_page():
    page = set_checked(make_page(["^أب «ك^ناب»", "^جد", "هو^ ^- ك^ناب."]), [1], True)
    stored = page.text, doubts_of(page), 0.85
    assert suspect_cores(*stored) == ["أب", "كناب", "هو", "-", "كناب"]
    spans = list(suspect_occurrences(*stored))
    assert suspect_spans(settled(page, spans), 0.85) == []
    assert settled(page, spans[1::3], "كتاب").text == "أب «كتاب»\nجد\nهو - كتاب."
    assert settled(page, spans[3:4], "").text.endswith("هو كناب.")


@pytest.mark.parametrize(
    ("old", "new", "word"),
    [
        ("وقرأ", "ثم\nقرأنا", "كناب"),
        ("كناب", "الكتابان", "الكتابان"),
        ("كناب", "كنا ب", "كنا ب"),
        ("كناب ", "", ""),
    ],
)
def test_a_word_is_followed_through_an_edit(old, new, word):
    text = BOOK[0].text.replace(old, new)
    assert text_at(text, followed(BOOK[0].text, text, Span(1, 5, 9), True)) == word
