import numpy as np
import pytest

from mirqam.core.cleanup import CleanPage
from mirqam.core.geometry import Box
from mirqam.core.layout.zones import find_zones, lay_out
from mirqam.core.page import PageType, Role, Zone, ZoneKind
from tests.core.layout.typesetting import PITCH, Sheet, outline
from tests.printing import NASKH, SANS, TYPEWRITER


def book_page(font=NASKH):
    sheet = Sheet(font=font)
    sheet.text("تاريخ الكتاب العربي", 650, 90, 30, "ms")
    sheet.text("٢٤", 150, 90, 30, "ls")
    sheet.rule(150, 120, 1150, 120)
    sheet.text("الفصل الأول في الخط", 650, 230, 56, "ms")
    y = sheet.paragraph(150, 1150, 340, 6)
    y = sheet.paragraph(150, 1150, y, 6)
    sheet.rule(850, y, 1150, y)
    sheet.paragraph(150, 1150, y + 60, 3, size=27, pitch=46)
    return sheet


def columns_page(count):
    sheet = Sheet(width=200 + 640 * count, height=1100)
    sheet.text("رحلة الكتاب من الورق إلى الشاشة", sheet.image.width // 2, 130, 64, "ms")
    for column in range(count):
        right = sheet.image.width - 120 - 640 * column
        y = sheet.paragraph(right - 590, right, 270, 4 + column % 3)
        sheet.paragraph(right - 590, right, y, 7 - column % 3)
    return sheet


@pytest.mark.parametrize("font", [NASKH, SANS, TYPEWRITER])
def test_the_parts_of_a_book_page_are_kept_apart(font):
    sheet = book_page(font)
    zones = sheet.zones()
    assert outline(zones) == [
        ("running-head", 1),
        ("page-number", 1),
        ("heading", 1),
        ("body", 12),
        ("footnote", 3),
    ]
    assert sheet.is_read_in_order(zones)
    assert [i for i, line in enumerate(zones[3].lines) if line.starts_paragraph] == [0, 6]


@pytest.mark.parametrize("count", [2, 3, 4])
def test_columns_run_from_the_right_under_their_heading(count):
    sheet = columns_page(count)
    zones = sheet.zones()
    assert outline(zones) == [("heading", 1)] + [("body", 11)] * count
    assert sheet.is_read_in_order(zones)


def test_columns_start_afresh_under_a_second_heading():
    sheet = Sheet(1400, 1400)
    for y in (100, 760):
        sheet.text("في خزائن المكتبات العربية", 700, y, 56, "ms")
        sheet.paragraph(730, 1300, y + 110, 7)
        sheet.paragraph(100, 670, y + 110, 7)
    assert sheet.is_read_in_order(sheet.zones())


def test_a_rule_parts_columns_that_stand_close():
    sheet = Sheet(1300, 900)
    sheet.paragraph(660, 1200, 100, 11)
    sheet.paragraph(100, 640, 100, 12)
    sheet.rule(650, 60, 650, 820)
    assert outline(sheet.zones()) == [("body", 11), ("body", 12)]


def test_verse_is_read_across_between_prose():
    sheet = Sheet()
    y = sheet.paragraph(150, 1150, 150, 4)
    y = sheet.verses(220, 1080, y, 5)
    y = sheet.paragraph(150, 1150, y, 3)
    sheet.verses(220, 1080, y, 1)
    zones = sheet.zones()
    assert outline(zones) == [("body", 4), ("verse", 5), ("body", 3), ("verse", 1)]
    assert all(line.chars[0].box.left < 650 < line.chars[0].box.right for line in zones[1].lines)


def test_a_whole_page_of_verse_is_not_two_columns():
    sheet = Sheet()
    sheet.verses(200, 1100, 150, 18)
    assert outline(sheet.zones()) == [("verse", 18)]


def test_line_numbers_in_the_margin_stay_out_of_the_lines():
    sheet = Sheet()
    sheet.paragraph(150, 1100, 150, 16)
    for number, text in (5, "٥"), (10, "١٠"), (15, "١٥"):
        sheet.text(text, 1190, 150 + (number - 1) * PITCH, 32)
    zones = sheet.zones()
    assert outline(zones) == [("body", 16), ("margin", 3)]
    assert sheet.is_read_in_order(zones)


def test_the_numbers_of_a_list_stay_in_their_lines():
    sheet = Sheet()
    for item, text in enumerate(["١)", "٢)", "٣)", "٤)"]):
        y = 150 + 3 * item * PITCH
        sheet.text(text, 1190, y)
        sheet.line(150, 1100, y)
        sheet.line(150, 1100, y + PITCH)
        sheet.line(700, 1100, y + 2 * PITCH)
    assert outline(sheet.zones()) == [("body", 12)]


def test_a_picture_is_kept_whole_with_its_caption():
    sheet = Sheet()
    sheet.paragraph(150, 1150, 120, 5)
    sheet.drawing(Box(350, 450, 950, 850))
    sheet.text("صورة من الكتاب", 650, 900, 30, "ms")
    sheet.paragraph(150, 1150, 1020, 5)
    zones = sheet.zones()
    assert outline(zones) == [("body", 5), ("picture", 0), ("caption", 1), ("body", 5)]


def test_frames_and_underlines_are_not_text():
    sheet = Sheet(1300, 800)
    sheet.paragraph(150, 1150, 150, 8)
    sheet.pen.rectangle((80, 60, 1220, 700), outline=0, width=5)
    sheet.rule(700, 150 + 2 * PITCH + 10, 1150, 150 + 2 * PITCH + 10)
    zones = sheet.zones()
    assert outline(zones) == [("body", 8)]
    assert sheet.is_read_in_order(zones)


def test_a_huge_headline_does_not_swallow_the_text_under_it():
    sheet = Sheet(1500, 1000)
    sheet.text("أخبار الشرق", 750, 220, 170, "ms")
    sheet.paragraph(150, 1350, 380, 8)
    zones = sheet.zones()
    assert outline(zones) == [("heading", 1), ("body", 8)]
    assert sheet.is_read_in_order(zones)


def test_fine_print_under_large_type_is_found():
    sheet = Sheet(1500, 900)
    sheet.paragraph(100, 1400, 150, 4, size=90, pitch=150)
    sheet.line(300, 1200, 800, size=22)
    assert sheet.is_read_in_order(sheet.zones())


def test_each_page_type_changes_the_analysis():
    def roles(sheet, page_type):
        return [role for role, _ in outline(sheet.zones(page_type))]

    book, columns, verse = book_page(), columns_page(2), Sheet(height=700)
    verse.verses(200, 1100, 100, 9)
    assert {"footnote", "running-head"} <= set(roles(book, PageType.BOOK))
    assert not {"footnote", "running-head"} & set(roles(book, PageType.LETTER))
    assert "running-head" not in roles(book, PageType.PHOTO)
    assert outline(book.zones(PageType.LINE)) == [("body", 1)]
    assert roles(verse, PageType.MAGAZINE) == ["body", "body"]
    assert roles(verse, PageType.TABLE) == ["table"]
    assert "verse" in roles(columns, PageType.POETRY)
    assert sum(len(zone.lines) for zone in columns.zones(PageType.LETTER)) == 12


def test_a_drawn_zone_holds_only_its_own_lines():
    sheet = columns_page(2)
    zone = lay_out(sheet.cleaned, Zone(ZoneKind.TEXT, Box(100, 220, 740, 420)))
    assert sheet.order_of([zone]) == [12, 13, 14]


def test_a_drawn_verse_zone_parts_unequal_halves():
    sheet = Sheet(height=300)
    sheet.line(500, 1100, 150, justify=False)
    sheet.line(100, 440, 150, justify=False)
    zone = lay_out(sheet.cleaned, Zone(ZoneKind.TEXT, Box(0, 0, 1300, 300), role=Role.VERSE))
    assert [line.text for line in zone.lines] == ["\t"]


@pytest.mark.parametrize("page_type", list(PageType))
def test_no_ink_is_too_odd_to_lay_out(page_type):
    rng = np.random.default_rng(list(PageType).index(page_type))
    for height, width, coarseness in (1, 1, 1), (3, 400, 1), (400, 3, 1), (60, 60, 5), (50, 80, 8):
        for share in 0, 0.03, 0.3, 1:
            dark = np.kron(rng.random((height, width)) < share, np.ones((coarseness,) * 2, bool))
            ink = np.uint8(255) * dark
            page = Box(0, 0, *ink.shape[::-1])
            zones = find_zones(CleanPage(255 - ink, ink), page_type)
            assert all(zone.box.clipped(page) == zone.box for zone in zones)
            assert share or not zones
