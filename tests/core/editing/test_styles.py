"""Fonts and doubtful marks are stored, exported, and kept through every kind of change."""

import json
from dataclasses import replace

import pytest
from lxml import etree

from mirqam.core.document import codec
from mirqam.core.editing.corrections import corrected_lines, keep_in_page
from mirqam.core.editing.styles import set_style, shared_styles
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import TextPlace, edit, replace_lines
from mirqam.core.export import export
from mirqam.core.learning.rereading import changes_of, with_changes, with_highlights
from mirqam.core.page import Font, Style
from tests.pages import make_line, make_page, make_sheet

PLAIN_PAGE = make_page(["قال الرجل هنا 102"])
RED = Font(Style.UNDERLINE | Style.STRIKE, "#c01020", 41.5, 0.061)


def changed(page, start, end, **fields):
    [line] = page.lines
    chars = [replace(c, **fields) if start <= n < end else c for n, c in enumerate(line.chars)]
    return replace_lines(page, {0: [replace(line, chars=tuple(chars))]})


def having(page, style):
    return "".join(c.text for line in page.lines for c in line.chars if style in c.font.styles)


PAGE = changed(changed(PLAIN_PAGE, 4, 9, font=RED), 1, 2, mark_confidence=0.5)
PAGE = set_style(PAGE, [Span(0, 16, 17)], Style.RAISED, True)


def test_fonts_and_doubtful_marks_are_stored():
    assert codec.unpack(codec.pack(PAGE)) == PAGE


@pytest.mark.parametrize(
    ("start", "end", "text", "struck"),
    [
        (4, 9, "الطالبان", "الطالبان"),
        (4, 4, "و", "والرجل"),
        (9, 9, "ان", "الرجلان"),
        (3, 3, "ت", "الرجل"),
        (10, 10, "ها", "الرجل"),
        (6, 6, "\n", "الرجل"),
    ],
)
def test_typed_text_takes_the_font_of_its_word(start, end, text, struck):
    page, _ = edit(PAGE, TextPlace(0, start), TextPlace(0, end), text)
    assert having(page, Style.STRIKE) == struck


def test_raised_and_lowered_exclude_each_other_and_a_mark_goes_with_its_letter():
    page = set_style(make_page(["قَالَ هنا"]), [Span(0, 1, 4)], Style.RAISED, True)
    assert having(page, Style.RAISED) == "قَالَ"
    page = set_style(page, [Span(0, 0, 9)], Style.LOWERED, True)
    assert shared_styles(page, [Span(0, 0, 3)]) == Style.LOWERED


def test_a_figure_that_was_read_as_a_power_can_be_put_on_the_line_or_lowered():
    power, spans = changed(make_page(["نحو 10⁶"]), 6, 7, font=Font(Style.RAISED)), [Span(0, 6, 7)]
    assert set_style(power, spans, Style.RAISED, False).text == "نحو 106"
    lowered = set_style(power, spans, Style.LOWERED, True)
    assert having(lowered, Style.LOWERED) == "6"
    assert set_style(power, spans, Style.BOLD, True).text == power.text


def test_a_style_that_the_user_cleared_survives_reading_again():
    read = changed(PLAIN_PAGE, 4, 9, font=RED)
    mine = set_style(read, [Span(0, 4, 9)], Style.STRIKE, False)
    assert not corrected_lines(read.lines)
    assert keep_in_page(read, corrected_lines(mine.lines)) == mine


def test_learning_changes_letters_and_doubts_but_no_font():
    [line] = PAGE.lines
    readings = {line.box: replace(make_line("قال الزجل هنا 102"), box=line.box)}
    page = with_changes(PAGE, changes_of(PAGE, readings))
    assert (having(page, Style.STRIKE), having(page, Style.RAISED)) == ("الزجل", "2")
    read = changed(PLAIN_PAGE, 4, 9, font=RED)
    page = with_highlights(read, {line.box: make_line("قال ال^رجل هنا 102")})
    assert (having(page, Style.STRIKE), next(page.lines).suspects()) == ("الرجل", [6])


def exported(tmp_path, name):
    return export([make_sheet(PAGE)], tmp_path / "out", name)[0].read_bytes()


def test_json_has_styles_and_gives_doubtful_marks_apart(tmp_path):
    chars = json.loads(exported(tmp_path, "json"))["pages"][0]["zones"][0]["lines"][0]["chars"]
    assert not chars[0].keys() & {"styles", "colour", "size"}
    assert (chars[1]["suspect"], chars[1]["doubtful_mark"]) == (False, True)
    font = [chars[4][key] for key in ("styles", "colour", "size")]
    assert font == [["underline", "strike"], "#c01020", 41.5]


def test_hocr_has_styles_even_inside_a_word(tmp_path):
    words = etree.fromstring(exported(tmp_path, "hocr")).xpath("//*[@class='ocrx_word']")
    assert ["".join(word.itertext()) for word in words] == PAGE.text.split()
    assert words[1].get("style") == "color: #c01020; text-decoration: underline line-through"
    assert [part.get("style") for part in words[3]] == [None, "vertical-align: super"]


def test_alto_and_page_have_each_words_styles(tmp_path):
    alto = etree.fromstring(exported(tmp_path, "alto"))
    [word], [colour] = alto.findall(".//{*}String[@STYLE]"), alto.find("{*}Styles")
    assert (word.get("CONTENT"), word.get("STYLE")) == ("الرجل", "underline strikethrough")
    assert (colour.get("ID"), colour.get("FONTCOLOR")) == (word.get("STYLEREFS"), "C01020")
    [style] = etree.fromstring(exported(tmp_path, "page")).findall(".//{*}Word/{*}TextStyle")
    red = str(0xC0 + 256 * 0x10 + 65536 * 0x20)
    assert style.attrib == {"underlined": "true", "strikethrough": "true", "textColourRgb": red}
