import io
import zipfile
from dataclasses import replace

import docx
import pytest
from lxml import etree

from mirqam.core.document import codec
from mirqam.core.editing.queries import queries_of, with_query
from mirqam.core.editing.text import TextPlace, break_line, edit, replace_lines
from mirqam.core.export import Options, write
from mirqam.core.page import Role
from tests.pages import make_page, make_sheet, make_table

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def asked(page, notes):
    """With a query on the first place of each word."""
    for word, note in notes.items():
        number, line = next(pair for pair in enumerate(page.lines) if word in pair[1].text)
        start = line.text.index(word)
        page = replace_lines(page, {number: [with_query(line, start, start + len(word), note)]})
    return page


def noted(page):
    lines = list(page.lines)
    return [(lines[line].text[start:end], note) for line, start, end, note in queries_of(page)]


PAGE = asked(make_page(["قرأ كناب النحو"]), {"كناب": "أهو كتاب؟"})


def test_a_query_is_the_users_work_and_is_stored():
    assert next(PAGE.lines).touched
    assert codec.unpack(codec.pack(PAGE)) == PAGE
    assert asked(PAGE, {"كناب": " "}) == make_page(["قرأ كناب النحو"])


@pytest.mark.parametrize(
    ("changed", "word"),
    [
        (edit(PAGE, TextPlace(0, 0), TextPlace(0, 0), "ثم ")[0], "كناب"),
        (edit(PAGE, TextPlace(0, 4), TextPlace(0, 8), "سفر")[0], "سفر"),
        (edit(PAGE, TextPlace(0, 4), TextPlace(0, 5), "")[0], "ناب"),
        (edit(PAGE, TextPlace(0, 4), TextPlace(0, 9), "")[0], "النحو"),
        (break_line(PAGE, TextPlace(0, 4))[0], "كناب"),
    ],
)
def test_a_query_outlives_any_edit_of_its_word(changed, word):
    assert noted(changed) == [(word, "أهو كتاب؟")]


@pytest.mark.parametrize("left", ["", " "])
def test_a_query_waits_on_a_line_that_has_no_word_left(left):
    page, caret = edit(PAGE, TextPlace(0, 0), TextPlace(0, 14), left)
    page = codec.unpack(codec.pack(page))
    assert noted(page) == [("", "أهو كتاب؟")]
    assert noted(edit(page, caret, caret, "سفر")[0]) == [("سفر", "أهو كتاب؟")]
    assert noted(break_line(page, caret)[0]) == [("", "أهو كتاب؟")]


def comments(page, **options):
    """The text that each comment of the Word file is on, and the comment's own."""
    write([make_sheet(page)], file := io.BytesIO(), "docx", Options(**options))
    covered, current = {}, None
    for node in etree.fromstring(zipfile.ZipFile(file).read("word/document.xml")).iter():
        if node.tag == f"{W}commentRangeStart":
            covered[current := int(node.get(f"{W}id"))] = ""
        elif node.tag == f"{W}commentRangeEnd":
            current = None
        elif node.tag == f"{W}t" and current is not None:
            covered[current] += node.text
    return [(covered[one.comment_id], one.text) for one in docx.Document(file).comments]


@pytest.mark.parametrize(
    "options", [{}, {"book": True, "mark_suspects": True, "strip_marks": True}]
)
def test_queries_are_word_comments_on_their_words(options):
    page = make_page(["قرأَ الطالب", "ك^ناب Nile النحو"])
    page = replace(page, zones=(*page.zones, make_table([["قلم", "١٢"]])))
    notes = {"كناب": "<أهو> كتاب؟", "Nile": "Which?", "١٢": "المجموع"}
    assert comments(asked(page, notes), **options) == list(notes.items())


def test_a_query_on_what_a_book_leaves_out_is_not_lost():
    page = asked(make_page(["نص الصفحة"], ["١٢"]), {"١٢": "أو ١٣"})
    page = replace(page, zones=(page.zones[0], replace(page.zones[1], role=Role.PAGE_NUMBER)))
    assert comments(page, book=True) == [("", "«١٢» أو ١٣")]


def test_a_query_in_a_footnote_stands_by_its_mark():
    page = asked(make_page(["نص(١) الصفحة"], ["(١) انظر الأصل"]), {"الأصل": "أي أصل؟"})
    page = replace(page, zones=(page.zones[0], replace(page.zones[1], role=Role.FOOTNOTE)))
    assert comments(page, book=True) == [("", "«الأصل» أي أصل؟")]
