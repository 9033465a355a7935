import cv2
import numpy as np
import pytest

from mirqam.core.cleanup import CleanPage, Step
from mirqam.core.geometry import Box
from mirqam.core.layout.line_reading import cut_line, read_chars
from mirqam.core.layout.zones import find_zones
from mirqam.core.page import Char, Line, PageType
from tests.core.layout.typesetting import Sheet

VOWELLED = [
    "ذَهَبَ الطَّالِبُ إِلَى الْمَكْتَبَةِ فِي الصَّبَاحِ الْبَاكِرِ",
    "وَقَرَأَ كِتَابًا جَدِيدًا عَنْ تَارِيخِ الْمُدُنِ الْقَدِيمَةِ",
    "ثُمَّ عَادَ مَسْرُورًا بِعِلْمٍ نَافِعٍ وَهُوَ شَاكِرٌ لِرَبِّهِ",
]
PLAIN = [
    "يجري الغلام إلى الجامع في جمع من رفاقه",
    "لكل كاتب أسلوب لا يشاركه فيه أحد آخر",
    "وجميع من في الحي يعرفون حديث جارهم",
    "كلما أطال الكلام كان أكثر خطأ وأقل نفعا",
]


def ink(image):
    return np.count_nonzero(image < 140)


def lines_of(cleaned):
    return [line for zone in find_zones(cleaned, PageType.AUTOMATIC) for line in zone.lines]


def blot_reader(image):
    return (Char("ب", Box(0, 0, *image.shape[::-1])),)


@pytest.mark.parametrize(("texts", "pitch", "slack"), [(VOWELLED, 76, 0.005), (PLAIN, 44, 0.03)])
def test_each_line_is_cut_with_its_own_ink_and_no_other(texts, pitch, slack):
    sheet, alone = Sheet(1000, 500), []
    for number, text in enumerate(texts):
        single = Sheet(1000, 500)
        for target in sheet, single:
            target.text(text, 950, 120 + number * pitch, 44)
        alone.append(ink(single.pixels))
    cleaned = sheet.cleaned
    cuts = [cut for line in lines_of(cleaned) for cut in cut_line(cleaned, line)]
    assert [ink(cut.image) for cut in cuts] == pytest.approx(alone, rel=slack)


def test_the_engine_reads_exactly_what_is_cut_again_later():
    sheet = Sheet(height=500)
    sheet.verses(200, 1100, sheet.paragraph(150, 1150, 80, 3), 2)
    cleaned, seen = sheet.cleaned, []

    def reader(image):
        seen.append(image)
        return blot_reader(image)

    lines = [Line(line.box, read_chars(cleaned, line, reader)) for line in lines_of(cleaned)]
    cuts = [cut for line in lines for cut in cut_line(sheet.cleaned, line)[::-1]]
    assert [line.text for line in lines] == ["ب"] * 3 + ["ب\tب"] * 2
    assert all(np.array_equal(cut.image, image) for cut, image in zip(cuts, seen, strict=True))
    assert all(cut.to_page(cut.from_page(cut.box.grown(-9))) == cut.box.grown(-9) for cut in cuts)


def test_a_curved_line_is_straightened_unless_that_is_switched_off():
    sheet = Sheet(height=500)
    sheet.paragraph(100, 1200, 100, 5)
    x, y = np.meshgrid(np.arange(1300, dtype=np.float32), np.arange(500, dtype=np.float32))
    grey = cv2.remap(sheet.pixels, x, y - 45 * (1 - x / 1300) ** 2, cv2.INTER_LINEAR, None, 1)

    def densest_row(steps_off):
        cleaned = CleanPage(grey, np.uint8(255) * (grey < 140), steps_off=steps_off)
        lines = lines_of(cleaned)
        assert len(lines) == 5
        return (cut_line(cleaned, lines[2])[0].image < 140).sum(axis=1).max()

    assert densest_row(frozenset()) > 1.4 * densest_row(frozenset([Step.CURVES]))


def test_a_leader_is_written_as_dots_and_never_read():
    sheet = Sheet(height=500)
    for y in range(100, 450, 70):
        sheet.text("باب في صفة الكتاب", 1200, y)
        sheet.text("٢٤٧", 100, y, anchor="ls")
        for x in range(200, 880, 16):
            sheet.pen.ellipse((x, y - 5, x + 4, y - 1), fill=0)
    cleaned = sheet.cleaned
    lines = [Line(line.box, read_chars(cleaned, line, blot_reader)) for line in lines_of(cleaned)]
    assert [line.text for line in lines] == ["ب ..... ب"] * 5
    assert lines[0].chars[0].box.left > 880 > 200 > lines[0].chars[-1].box.right


def test_an_underline_is_left_out_and_a_stretched_join_is_kept():
    plain, underlined = Sheet(1000, 300), Sheet(1000, 300)
    for sheet in plain, underlined:
        sheet.text("مقدمــــــــــــــــــــة الكتاب في طلب العلم", 950, 100)
        sheet.text(PLAIN[1], 950, 200)
    underlined.rule(400, 210, 950, 210)
    cleaned = underlined.cleaned
    found = sum(ink(cut.image) for line in lines_of(cleaned) for cut in cut_line(cleaned, line))
    assert found == pytest.approx(ink(plain.pixels), rel=0.02)


def test_a_box_off_the_page_gives_nothing():
    assert cut_line(Sheet(100, 100).cleaned, Line(Box(200, 200, 300, 240))) == []
