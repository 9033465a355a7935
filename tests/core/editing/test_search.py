from dataclasses import replace

import pytest

from mirqam.core.editing.search import Search, changes_for, find_matches, replace_spans
from mirqam.core.editing.suspects import (
    Span,
    doubts_of,
    follow_span,
    suspect_cores,
    suspect_occurrences,
    suspect_spans,
    text_at,
)
from mirqam.core.editing.text import set_checked
from mirqam.core.editing.words import accept_words
from mirqam.core.errors import MirqamError
from mirqam.core.page import Role
from tests.pages import BOOK, make_page, make_table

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
    matches = find_matches(search.pattern(), page.text, lambda: page)
    changes = (c for m in matches for c in changes_for(m, search.replacement_for(m, replacement)))
    return replace_spans(page, changes).text.split("\n")


def test_a_replacement_may_use_what_the_wildcards_found():
    assert replaced(["ص ١٢"], Search("ص ##", wildcards=True), r"(\2\1)") == ["(٢١)"]
    assert replaced(["ص"], Search("ص"), r"\1") == [r"\1"]


def test_a_phrase_over_a_lines_end_keeps_the_break():
    lines = ["قال عبد", "الله لنا"]
    assert replaced(lines, Search("عبد الله"), "أبو بكر") == ["قال أبو", "بكر لنا"]
    assert replaced(lines, Search("عبد الله"), "عبدالله") == ["قال عبدالله", "لنا"]


@pytest.mark.parametrize(
    ("text", "search", "replacement", "expected"),
    [
        ("سنة ١٩٨٥", Search("198"), "199", "سنة ١٩٩٥"),
        ("١٩٨٥ ثم 1985 ثم ۱۹۸۵", Search("1985"), "1995", "١٩٩٥ ثم 1995 ثم ۱۹۹۵"),
        ("١٩٨٥", Search("١٩٨٥"), "1985", "1985"),
        ("1985", Search("98"), "٩٩", "1995"),
        ("١٩ه", Search("ه"), "5", "١٩٥"),
        ("١٤٤٥/2024", Search("1445/2024"), "1446/2025", "١٤٤٦/2025"),
        ("ص ١٢", Search("ص ##", wildcards=True), r"ج 3 ص \1\2", "ج ٣ ص ١٢"),
        ("٨\u00a0١٣٧ ريال", Search("8 137"), "9 137", "٩\u00a0١٣٧ ريال"),
        ("٨\u00a0١٣٧ ريال", Search("8137"), "5", "٥ ريال"),
        ("٩١٤٦ ريال", Search("9146"), "9 146", "٩\u00a0١٤٦ ريال"),
        ("٢٥\t٣٠٠", Search("25 300"), "25300", "٢٥\t٣٠٠"),
        ("١٤٤٥ه ١٤٤٦هـ", Search("ه"), "هـ", "١٤٤٥هـ ١٤٤٦هـ"),
        ("١٤٤٥ه ١٤٤٦هـ", Search("هـ"), "م", "١٤٤٥م ١٤٤٦م"),
        ("الكتـــاب", Search("الكتاب", whole_word=True), "سفر", "سفر"),
        ("كتـاب ١ـ٢", Search("ـ"), "", "كتاب ١٢"),
        ("١ـ٢", Search("1"), "3", "٣ـ٢"),
        ("١\u200e-\u200e٢", Search("1-2"), "س", "س"),
    ],
)
def test_a_replacement_is_written_as_the_text_was(text, search, replacement, expected):
    assert replaced([text], search, replacement) == [expected]


def test_no_match_runs_from_one_cell_or_passage_into_the_next():
    def found(*zones):
        page = replace(make_page(), zones=zones)
        return len(find_matches(Search("25 300").pattern(), page.text, lambda: page))

    first, second = make_page(["٢٥"], ["٣٠٠"]).zones
    opening = replace(second, lines=(replace(second.lines[0], starts_paragraph=True),))
    assert found(make_table([["٢٥", "٣٠٠"]])) == found(make_table([["٢٥"], ["٣٠٠"]])) == 0
    assert found(first, make_table([["٣٠٠"]])) == found(first, opening) == 0
    assert found(first, replace(second, role=Role.FOOTNOTE)) == 0
    assert found(make_table([["٢٥\n٣٠٠"]])) == found(first, second) == 1


def test_a_replacement_leaves_the_other_letters_of_a_word_in_doubt():
    page = replace_spans(make_page(["الم^نكبه"]), [(Span(0, 0, 7), "المنكبة")])
    assert (page.text, next(page.lines).suspects()) == ("المنكبة", [3])


def test_the_suspects_are_known_without_unpacking_the_page():
    page = set_checked(make_page(["^أب «ك^ناب»", "^جد", "هو^ ^- ك^ناب."]), [1], True)
    stored = page.text, doubts_of(page, marks=True), 0.85
    assert suspect_cores(*stored) == ["أب", "كناب", "هو", "-", "كناب"]
    spans = list(suspect_occurrences(*stored))
    assert suspect_spans(accept_words(page, spans), 0.85, marks=True) == []
    assert accept_words(page, spans[1::3], "كتاب").text == "أب «كتاب»\nجد\nهو - كتاب."
    assert accept_words(page, spans[3:4], "").text.endswith("هو كناب.")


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
    assert text_at(text, follow_span(BOOK[0].text, text, Span(1, 5, 9), True)) == word
