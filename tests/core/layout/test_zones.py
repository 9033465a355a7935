from random import Random

import pytest

from mirqam.core.geometry import Box
from mirqam.core.page import PageSettings, PageType, Role, Zone, ZoneKind
from tests.core.layout.typesetting import PITCH, WORDS, Sheet, outline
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
    zones = sheet.read().zones
    assert (
        outline(zones)
        == outline(sheet.zones())
        == [
            ("running-head", 1),
            ("page-number", 1),
            ("heading", 1),
            ("body", 12),
            ("footnote", 3),
        ]
    )
    assert sheet.is_read_in_order(zones)
    assert [i for i, line in enumerate(zones[3].lines) if line.starts_paragraph] == [0, 6]


@pytest.mark.parametrize("count", [2, 3, 4])
def test_columns_run_from_the_right_under_their_heading(count):
    sheet = columns_page(count)
    zones = sheet.zones() if count > 2 else sheet.read().zones
    assert outline(zones) == [("heading", 1)] + [("body", 11)] * count
    assert sheet.is_read_in_order(zones)


def test_columns_start_afresh_under_a_second_heading():
    sheet = Sheet(1400, 1400)
    for y in (100, 760):
        sheet.text("في خزائن المكتبات العربية", 700, y, 56, "ms")
        sheet.paragraph(730, 1300, y + 110, 7)
        sheet.paragraph(100, 670, y + 110, 7)
    assert sheet.is_read_in_order(sheet.zones())


def test_widely_leaded_columns_of_unequal_length_stay_columns():
    sheet = Sheet(1400, 1100)
    for right, count in (1300, 8), (640, 4):
        for row in range(count):
            sheet.line(right - 540 + 90 * ((row + count // 4) % 3), right, 100 + 85 * row)
    assert outline(sheet.zones()) == [("body", 8), ("body", 4)]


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
    tabs = [line.chars[line.text.index("\t")].box for line in zones[1].lines]
    assert all(tab.left < 650 < tab.right for tab in tabs)


def test_short_lines_of_prose_between_verses_make_no_columns():
    sheet = Sheet(height=800)
    sheet.paragraph(150, 1150, 80, 3)
    sheet.text("وقال الشاعر:", 1150, 80 + 3 * PITCH)
    y = sheet.verses(220, 1080, 80 + 4 * PITCH, 3)
    sheet.text("وقال في كلمة له:", 1150, y)
    sheet.verses(220, 1080, y + PITCH, 1)
    assert outline(sheet.zones()) == [("body", 4), ("verse", 3), ("body", 1), ("verse", 1)]


def test_a_line_that_ran_across_the_gutter_is_parted_there():
    sheet = Sheet(1400, 900)
    for number in range(10):
        sheet.line(730, 1300, 100 + number * PITCH)
        sheet.line(100 + 300 * (number % 4 == 3), 670, 100 + number * PITCH)
        if number == 5:
            sheet.join(2, 100 + number * PITCH)
    zones = sheet.zones()
    assert outline(zones) == [("body", 10), ("body", 10)]
    assert sheet.order_of(zones) == [*range(0, 20, 2), *range(1, 20, 2)]


def test_a_line_that_ran_across_the_gutter_of_ragged_columns_is_parted_there():
    sheet = Sheet(1400, 800)
    for number in range(9):
        y, short = 100 + number * PITCH, 0 if number == 4 else 120 + 50 * (number % 3)
        sheet.line(735 + short, 1300, y)
        sheet.line(100, 665 - short - 90 * bool(short), y)
        if not short:
            sheet.join(2, y)
    assert sheet.order_of(sheet.zones()) == [*range(0, 18, 2), *range(1, 18, 2)]


def test_many_lines_that_ran_across_the_gutter_are_all_parted():
    sheet = Sheet(1400, 900)
    for number in range(10):
        sheet.line(730, 1300, 100 + number * PITCH)
        sheet.line(100 + 300 * (number % 4 == 3), 670, 100 + number * PITCH)
        if number > 3:
            sheet.join(2, 100 + number * PITCH)
    assert outline(sheet.zones()) == [("body", 10), ("body", 10)]


def test_labels_are_read_across_to_their_values():
    sheet, labels = Sheet(height=600), ["الاسم", "المهنة", "العنوان", "الهاتف"]
    for number, label in enumerate(labels):
        sheet.text(label, 1150, 100 + number * PITCH)
        sheet.line(300, 850, 100 + number * PITCH, justify=False)
    (zone,) = sheet.zones()
    assert [line.text.split("\t")[0] for line in zone.lines] == labels


def test_the_halves_of_a_letterhead_are_read_one_after_the_other():
    sheet = Sheet()
    for number in range(3):
        sheet.line(850, 1200, 80 + number * PITCH)
    for number in range(4):
        sheet.line(100, 450, 70 + number * 46, size=28)
    sheet.paragraph(100, 1200, 420, 8)
    assert sheet.is_read_in_order(sheet.zones(PageType.PHOTO))


def test_each_column_may_have_its_own_footnotes():
    sheet = Sheet(1400, 1100)
    y = sheet.paragraph(730, 1300, 100, 11)
    sheet.rule(1100, y, 1300, y)
    sheet.paragraph(730, 1300, y + 60, 3, size=27, pitch=46)
    sheet.paragraph(100, 670, 100, 15)
    assert outline(sheet.zones()) == [("body", 11), ("body", 15), ("footnote", 3)]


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
    sheet.photograph(Box(350, 450, 950, 850))
    sheet.text("صورة من الكتاب", 650, 900, 30, "ms")
    sheet.paragraph(150, 1150, 1020, 5)
    zones = sheet.zones()
    assert outline(zones) == [("body", 5), ("picture", 0), ("caption", 1), ("body", 5)]


def test_frames_and_underlines_are_not_text():
    sheet = Sheet(1300, 800)
    sheet.paragraph(150, 1150, 150, 8)
    sheet.frame(80, 60, 1220, 700)
    sheet.rule(700, 150 + 2 * PITCH + 10, 1150, 150 + 2 * PITCH + 10)
    zones = sheet.read().zones
    assert outline(zones) == [("body", 8)]
    assert sheet.is_read_in_order(zones)


def test_a_huge_headline_does_not_swallow_the_text_under_it():
    sheet = Sheet(1500, 1000)
    sheet.text("أخبار الشرق", 750, 220, 170, "ms")
    sheet.paragraph(150, 1350, 380, 8)
    zones = sheet.read().zones
    assert outline(zones) == [("heading", 1), ("body", 8)]
    assert sheet.is_read_in_order(zones)


@pytest.mark.parametrize("level", [665, 680, 800])
def test_fine_print_under_large_type_is_found(level):
    sheet = Sheet(1500, 900)
    sheet.paragraph(100, 1400, 150, 4, size=90, pitch=150)
    sheet.line(300, 1200, level, size=22)
    assert sheet.is_read_in_order(sheet.read().zones)


def test_each_page_type_changes_the_analysis():
    def roles(sheet, page_type):
        return [role for role, _ in outline(sheet.zones(page_type))]

    book, columns, verse = book_page(), columns_page(2), Sheet(height=700)
    verse.verses(200, 1100, 100, 9)
    assert {"footnote", "running-head"} <= set(roles(book, PageType.BOOK))
    assert not {"footnote", "running-head"} & set(roles(book, PageType.LETTER))
    assert "running-head" not in roles(book, PageType.PHOTO)
    assert outline(book.read(settings=PageSettings(PageType.LINE)).zones) == [("body", 1)]
    assert roles(verse, PageType.MAGAZINE) == ["body", "body"]
    assert roles(verse, PageType.TABLE) == ["table"]
    assert "verse" in roles(columns, PageType.POETRY)
    assert sum(len(zone.lines) for zone in columns.zones(PageType.LETTER)) == 12


def test_a_drawn_zone_holds_only_its_own_lines():
    sheet = columns_page(2)
    (zone,) = sheet.read(zones=[Zone(ZoneKind.TEXT, Box(100, 220, 740, 420))]).zones
    assert sheet.order_of([zone]) == [12, 13, 14]


def test_a_drawn_verse_zone_parts_unequal_halves():
    sheet = Sheet(height=300)
    sheet.line(500, 1100, 150, justify=False)
    sheet.line(100, 440, 150, justify=False)
    zone = sheet.drawn(Zone(ZoneKind.TEXT, Box(0, 0, 1300, 300), role=Role.VERSE))
    assert [line.text.count("\t") for line in zone.lines] == [1]


@pytest.mark.parametrize("page_type", list(PageType))
@pytest.mark.parametrize("seed", range(6))
def test_any_scatter_of_lines_and_rules_is_laid_out_with_no_line_lost(page_type, seed):
    rng, sheet = Random(f"{page_type}{seed}"), Sheet(900, 900)
    for _ in range(rng.choice([0, 1, 3, 12, 40])):
        x, y = rng.randrange(300, 880, 60), rng.randrange(60, 880, rng.choice([7, 60]))
        sheet.text(" ".join(rng.sample(WORDS, rng.randint(1, 3))), x, y, rng.choice([20, 30]))
    for _ in range(rng.choice([0, 2, 12])):
        (start, end), level = sorted(rng.sample(range(10, 890, 80), 2)), rng.randrange(10, 890, 80)
        sheet.rule(*rng.choice([(start, level, end, level), (level, start, level, end)]))
    sheet.pictures += [Box(100, 300, 400, 600), Box(500, 300, 800, 700)][: seed % 3]
    whole = Box(0, 0, 900, 900)
    for zones in sheet.zones(page_type), [sheet.drawn(Zone(ZoneKind.TABLE, whole))]:
        words = (word for zone in zones for line in zone.lines for word in line.text.split())
        assert sorted(words) == sorted(word for p in sheet.segments for word in p.text.split())
        assert all(zone.box.clipped(whole) == zone.box for zone in zones)


def test_a_bilingual_letterhead_and_signatures_are_read_block_by_block():
    sheet = Sheet(height=900)
    for number, text in enumerate(["وزارة التعليم", "إدارة الشؤون", "قسم السجلات"]):
        sheet.text(text, 1200, 80 + number * PITCH)
    for number, text in enumerate(["Ministry of Works", "Records Office"]):
        sheet.text(text, 100, 80 + number * PITCH, anchor="ls")
    sheet.paragraph(100, 1200, 340, 5)
    for x, texts in (1000, ["مدير الإدارة", "سعيد بن علي"]), (300, ["رئيس القسم", "علي بن سعيد"]):
        for number, text in enumerate(texts):
            sheet.text(text, x, 740 + number * PITCH, anchor="ms")
    zones = sheet.zones()
    assert sheet.is_read_in_order(zones)
    assert Role.VERSE not in [zone.role for zone in zones]


def test_a_list_under_a_two_sided_head_is_no_column():
    sheet = Sheet(height=900)
    for right in 1200, 300:
        sheet.text("دار الكتب", right, 80)
        sheet.text("والوثائق", right, 80 + PITCH)
    for number in range(5):
        sheet.line(500, 1200, 230 + number * PITCH, justify=False)
    sheet.paragraph(100, 1200, 600, 4)
    assert sheet.is_read_in_order(sheet.zones())


def test_columns_start_afresh_at_a_title_over_the_first_of_them():
    sheet = Sheet(1400, 1400)
    for y in (100, 760):
        sheet.text("في الخط", 1300, y, 64)
        sheet.paragraph(730, 1300, y + 110, 8)
        sheet.paragraph(100, 670, y + 110, 7)
    assert sheet.is_read_in_order(sheet.zones())


def test_two_columns_of_labels_with_colons_are_read_across():
    sheet = Sheet(height=500)
    for y in range(100, 400, 80):
        sheet.text("اسم صاحب الطلب وكنيته:", 1200, y)
        sheet.text("مكان الولادة وتاريخها:", 600, y)
    assert [line.text.count("\t") for zone in sheet.zones() for line in zone.lines] == [1] * 4


def test_a_few_labels_are_read_across_to_the_first_of_their_lines():
    sheet = Sheet(height=1000)
    for number in range(10):
        if number % 5 == 0:
            sheet.text("الطرف المتعاقد في هذا العقد", 1200, 100 + number * PITCH)
        sheet.line(200, 650, 100 + number * PITCH, justify=False)
    lines = [line.text for zone in sheet.zones() for line in zone.lines]
    assert ["\t" in line for line in lines] == [True, False, False, False, False] * 2


@pytest.mark.parametrize("lower", [1, 4])
def test_a_column_of_prose_with_a_gap_is_not_labels(lower):
    sheet = Sheet(1400, 1400)
    for number in (*range(4), *range(10, 10 + lower)):
        sheet.line(730, 1300, 100 + number * PITCH)
    sheet.paragraph(100, 670, 100, 18)
    assert sheet.is_read_in_order(sheet.zones())


@pytest.mark.parametrize(("step", "in_margin"), [(1, False), (5, True)])
def test_numbers_that_count_up_by_one_are_a_list_and_not_a_margin(step, in_margin):
    sheet = Sheet(height=1500)
    for line in range(18):
        sheet.line(150, 1050, 100 + line * PITCH)
        if line % 3 == 1:
            sheet.text(str(step * (1 + line // 3)), 1150, 100 + line * PITCH)
    assert any(zone.role is Role.MARGIN for zone in sheet.zones()) == in_margin


def test_the_captions_beside_two_pictures_are_two_lines():
    sheet = Sheet()
    sheet.paragraph(150, 1150, 120, 5)
    for left, name in (700, "زينب"), (200, "خالد"):
        sheet.photograph(Box(left, 450, left + 400, 900))
        sheet.text(name, left + 420, 860, 30)
    sheet.paragraph(150, 1150, 1020, 5)
    assert {"زينب", "خالد"} <= {line.text for zone in sheet.zones() for line in zone.lines}


def test_two_full_columns_inside_a_column_are_no_verse():
    sheet = Sheet(2000, 1100)
    sheet.paragraph(1250, 1850, 140, 14)
    sheet.line(150, 1100, 140)
    for left, right in (660, 1100), (150, 590):
        for y in range(264, 1000, PITCH):
            sheet.line(left, right, y)
    assert sheet.is_read_in_order(sheet.zones())
