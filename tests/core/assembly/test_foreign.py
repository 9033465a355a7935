import json
import random
from dataclasses import replace

import pytest
from PIL import Image

from mirqam.app.cli import main
from mirqam.core import pipeline
from mirqam.core.arabic.language import foreign_lines
from mirqam.core.editing.suspects import suspect_words
from mirqam.core.geometry import Box, Frame
from mirqam.core.learning import open_engine
from mirqam.core.learning.rereading import with_highlights
from mirqam.core.page import Char, Line, Page, Zone, ZoneKind
from mirqam.core.recognition.language import with_foreign_marked
from tests.printing import NASKH, SAMPLE_LINES, printed

FOREIGN = {
    "urdu": [
        "ہمارے گاؤں میں ایک پرانا کنواں ہے جس کا پانی",
        "میٹھا ہے اور لوگ دور سے اسے لینے آتے ہیں",
    ],
    "kurdish": ["منداڵەکان هەموو ڕۆژێک دەچنە قوتابخانە", "مامۆستاکە وانەیەکی نوێی پێ دەڵێتەوە"],
    "pashto": ["زموږ په کلي کې یو لوی ښوونځی دی چې", "ماشومان هره ورځ ورته ځي او هلته درس وايي"],
    "uyghur": ["بىزنىڭ مەھەللىدە بىر چوڭ مەكتەپ بار", "بالىلار ھەر كۈنى ئۇ يەرگە بېرىپ ئوقۇيدۇ"],
    "sindhi": ["اسان جي ڳوٺ ۾ هڪ وڏو اسڪول آهي جتي", "ٻار روز پڙهڻ لاءِ ويندا آهن ۽ راند ڪندا آهن"],
    "jawi": [
        "دالم كامڤوڠ كامي اد سبواه سكوله يڠ بسر",
        "ستياڤ هاري كانق ڤرݢي كسان اونتوق بلاجر دڠن ݢورو",
    ],
}
NOT_FOREIGN = {
    "persian": ["این کتاب را برای کودکان نوشته‌اند", "میخوام برم خونه ولی نمیدونم چجوری"],
    "dialect": ["شلونك عيني شكو ماكو اليوم وين چنت البارحة", "واش نتا غادي تمشي للسوق دابا"],
    "names": ["راجيش كومار سونيل شارما برديب سينغ", "هوشيار زيباري نيجيرفان بارزاني كوسرت"],
    "medicines": ["باراسيتامول ايبوبروفين اموكسيسيلين", "اوميبرازول اتورفاستاتين لوسارتان"],
    "list": ["أ ب ج د هـ و ز ح ط ي ك", "١٢ ٣٤ كم م س"],
}
BOX = Box(0, 0, 10, 10)


def page_image(texts):
    lines = [Image.fromarray(printed(text, NASKH, 40)) for text in texts]
    page = Image.new("L", (max(line.width for line in lines) + 160, 75 * len(lines) + 160), 255)
    for index, line in enumerate(lines):
        page.paste(line, (page.width - 80 - line.width, 80 + 75 * index))
    return page


def read(texts, tmp_path, language="auto"):
    page_image(texts).save(tmp_path / "a.png")
    return pipeline.read(tmp_path / "a.png", open_engine(language=language))[0]


def is_all_highlighted(line):
    words = [word for word in line.words if any(map(str.isalpha, word.text))]
    return len(suspect_words(line, 0.3)) >= len(words) > 0


@pytest.mark.parametrize("name", FOREIGN)
def test_a_page_in_another_language_is_flagged_and_highlighted(name, tmp_path):
    page = read(FOREIGN[name], tmp_path)
    assert page.foreign
    assert [is_all_highlighted(line) for line in page.lines] == [True, True]


@pytest.mark.parametrize("language", ["ar", "fa"])
def test_choosing_a_language_does_not_hide_it(language, tmp_path):
    assert read(FOREIGN["urdu"], tmp_path, language).foreign


@pytest.mark.parametrize("name", NOT_FOREIGN)
def test_a_whole_page_of_unusual_arabic_or_persian_is_not_flagged(name):
    rng, words = random.Random(0), " ".join(NOT_FOREIGN[name]).split()
    assert not any(foreign_lines([" ".join(rng.sample(words, 6)) for _ in range(40)]))


def test_one_line_is_enough_but_two_words_among_arabic_are_not():
    line = "وبان س بم ن تازه پهل اور سبزيان خريدى"
    assert foreign_lines([line]) == [True]
    assert not any(foreign_lines([*SAMPLE_LINES[1:3], "اور پهل", *SAMPLE_LINES[3:5]]))


def test_a_unit_that_runs_down_a_column_is_not_flagged():
    assert not any(foreign_lines([f"{price} دج" for price in range(100, 140)]))


def test_a_passage_on_an_arabic_page_is_highlighted_alone(tmp_path):
    arabic = SAMPLE_LINES[1:5]
    page = read([*arabic[:2], *FOREIGN["kurdish"], *arabic[2:]], tmp_path)
    assert not page.foreign
    assert list(map(is_all_highlighted, page.lines)) == [False, False, True, True, False, False]


def test_the_users_own_lines_and_latin_words_are_left_alone():
    text = "هم ني ايك كتاب پژهي اور اس مين بهت سي باتين تهين جو مجهي نهين آتي تهين Word"
    line = Line(BOX, tuple(Char(sign, BOX) for sign in text), text)
    checked = replace(line, chars=line.chars[:20], read=text[:20], checked=True)
    zone = Zone(ZoneKind.TEXT, BOX, (line, checked))
    page = with_foreign_marked(Page(Frame((10, 10), (10, 10)), (zone,)))
    marked, kept = page.lines
    assert page.foreign and kept == checked
    assert [word.text for word in marked.words if word.confidence == 1] == ["Word"]


def test_the_command_line_says_so(tmp_path, capsys):
    page_image(FOREIGN["kurdish"]).save(tmp_path / "a.png")
    assert main(["ocr", str(tmp_path / "a.png"), "-f", "json"]) == 0
    out, said = capsys.readouterr()
    assert json.loads(out)["pages"][0]["foreign"] is True
    assert "a.png is not Arabic or Persian" in said and "sharper" not in said


def test_reading_again_with_a_profile_keeps_the_highlights(tmp_path):
    page = read(FOREIGN["urdu"], tmp_path)
    sure = {
        line.box: replace(line, chars=tuple(replace(char, confidence=1.0) for char in line.chars))
        for line in page.lines
    }
    assert list(map(is_all_highlighted, with_highlights(page, sure).lines)) == [True, True]
