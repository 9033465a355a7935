from itertools import cycle, islice

import cv2
import numpy as np
import pytest

from mirqam import resources
from mirqam.core import pipeline
from mirqam.core.engines.registry import create_engine
from mirqam.core.geometry import Box, Frame
from mirqam.core.layout.templates import Template
from mirqam.core.page import Char, Page, Role, Zone, ZoneKind
from mirqam.core.recognition.reading import legibility
from tests.core.layout.typesetting import Sheet, outline
from tests.printing import SAMPLE_LINES, accuracy, printed

POEM = [
    ("الخيل والليل والبيداء تعرفني", "والسيف والرمح والقرطاس والقلم"),
    ("أنا الذي نظر الأعمى إلى أدبي", "وأسمعت كلماتي من به صمم"),
    ("يا أعدل الناس إلا في معاملتي", "فيك الخصام وأنت الخصم والحكم"),
    ("أعيذها نظرات منك صادقة", "أن تحسب الشحم فيمن شحمه ورم"),
    ("وما انتفاع أخي الدنيا بناظره", "إذا استوت عنده الأنوار والظلم"),
    ("أنام ملء جفوني عن شواردها", "ويسهر الخلق جراها ويختصم"),
    ("إذا رأيت نيوب الليث بارزة", "فلا تظنن أن الليث يبتسم"),
    ("يا من يعز علينا أن نفارقهم", "وجداننا كل شيء بعدكم عدم"),
]


class Counter:
    """Reads each line as sure words that do not rhyme, about as many as would fill it."""

    def __init__(self, words="كلمة كتاب قلم ورق حبر"):
        self.words, self.calls = cycle(words.split()), 0

    def read_line(self, image):
        self.calls += 1
        text = " ".join(islice(self.words, 1 + image.shape[1] // image.shape[0] * 3 // 4))
        return tuple(Char(letter, Box(0, 0, *image.shape[::-1])) for letter in text)


@pytest.fixture(scope="module")
def engine():
    return create_engine()


def prose(lines=6):
    sheet = Sheet(height=700)
    sheet.paragraph(150, 1150, 100, lines)
    return sheet


def test_the_sample_is_read_with_every_character_boxed_in_its_line():
    (page,) = pipeline.read(resources.ROOT / "sample" / "sample.png")
    assert accuracy(SAMPLE_LINES, [line.text for line in page.lines]) > 0.95
    assert page.zones[0].role is Role.HEADING
    assert not page.unread
    for line in page.lines:
        assert all(char.box.area and char.box.clipped(line.box) == char.box for char in line.chars)
        assert line.chars[0].box.left > line.chars[-1].box.left


def test_lines_come_one_by_one_and_each_is_read_once():
    engine = Counter()
    found = prose().steps(engine)
    assert [len(list(step.page.lines)) for step in found] == [0, 1, 2, 3, 4, 5, 6, 6]
    assert [step.done for step in found] == list(range(found[-1].total + 1))
    assert engine.calls == 6


def test_text_outside_the_given_zones_is_shown_as_unread():
    sheet = prose()
    zones = Zone(ZoneKind.TEXT, Box(0, 0, 1300, 250)), Zone(ZoneKind.IGNORE, Box(0, 310, 1300, 700))
    page = sheet.read(Counter(), zones)
    assert sheet.order_of(page.zones) == [0, 1, 2]
    assert page.unread
    assert all(sheet.placed[3].grown(9).contains(*box.centre) for box in page.unread)


def test_a_template_gives_its_zones_in_its_order():
    sheet = prose()
    boxes = Box(0, 250, 1300, 700), Box(0, 0, 1300, 250)
    page = Page(Frame((1300, 700), (1300, 700)), tuple(Zone(ZoneKind.TEXT, box) for box in boxes))
    (page,) = pipeline.read_image(sheet.pixels, Counter(), template=Template.of(page))
    assert page.zones[0].lines[0].box.top > page.zones[1].lines[-1].box.top
    assert len(list(page.lines)) == 6


def test_ragged_halves_are_joined_when_they_rhyme(engine):
    def read(pairs):
        sheet = Sheet(height=700)
        for number, (first, second) in enumerate(pairs):
            sheet.text(first, 1200, 100 + 70 * number)
            sheet.text(second, 600, 100 + 70 * number)
        return sheet.read(engine)

    page = read(POEM)
    assert outline(page.zones) == [("verse", 8)]
    assert accuracy(["\t".join(pair) for pair in POEM], [line.text for line in page.lines]) > 0.9
    assert outline(read(pair[::-1] for pair in POEM).zones) == [("body", 8), ("body", 8)]


def test_text_in_a_zone_drawn_on_a_picture_is_read(engine):
    sheet = prose(3)
    sheet.pen.ellipse((300, 300, 1000, 680), outline=0, width=60)
    sheet.text("دار الكتب", 650, 500, anchor="ms")
    (zone,) = sheet.read(engine, [Zone(ZoneKind.TEXT, Box(520, 440, 780, 530))]).zones
    assert accuracy(["دار الكتب"], [line.text for line in zone.lines]) > 0.7


def test_a_chart_keeps_its_figures_and_gives_up_its_caption(engine):
    sheet = Sheet(height=1000)
    sheet.paragraph(150, 1150, 100, 4)
    for number, height in enumerate([150, 260, 190, 310, 220]):
        sheet.pen.rectangle((420 + number * 130, 780 - height, 490 + number * 130, 780), fill=0)
        sheet.text(str(2015 + number), 455 + number * 130, 820, 28, "ms")
    sheet.rule(380, 430, 380, 780)
    sheet.rule(380, 780, 1080, 780)
    sheet.text("عدد الكتب في كل سنة", 660, 880, 30, "ms")
    page = sheet.read(engine)
    assert outline(page.zones)[:2] == [("body", 4), ("picture", 0)]
    assert [line.text for zone in page.zones[2:] for line in zone.lines] == ["عدد الكتب في كل سنة"]
    assert page.zones[1].box.contains(455, 810) and not page.unread


def test_a_diagram_is_one_picture_with_its_labels(engine):
    sheet = Sheet(height=1150)
    sheet.paragraph(150, 1150, 100, 4)
    for x, words in (1030, "إدارة الشركة"), (650, "قسم الإنتاج"), (270, "جمهور الزبائن"):
        sheet.pen.ellipse((x - 110, 420, x + 110, 700), fill=190)
        for y, word in zip((545, 600), words.split(), strict=True):
            sheet.text(word, x, y, 30, "ms")
    for x in 380, 760:
        sheet.pen.line((x, 560, x + 160, 560), 0, 3)
        sheet.pen.polygon((x, 560, x + 18, 551, x + 18, 569), 0)
    sheet.paragraph(150, 1150, 840, 4)
    page = sheet.read(engine)
    assert outline(page.zones) == [("body", 4), ("picture", 0), ("body", 4)]
    assert page.zones[1].box == pytest.approx((160, 420, 1140, 700), abs=30)


def test_dot_matrix_print_is_read(engine):
    sheet = Sheet(1700, 520)
    for number, text in enumerate(SAMPLE_LINES[1:4]):
        sheet.text(" ".join(text.split()[:7]), 1620, 130 + 130 * number, 72)
    pins = cv2.resize(sheet.pixels, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA) < 170
    dot = np.pad(np.full((3, 3), 255, np.uint8), (0, 1))
    [page] = pipeline.read_image(~np.kron(pins, dot), engine)
    assert accuracy([s.text for s in sheet.segments], [line.text for line in page.lines]) > 0.9


def test_a_full_stop_that_stands_off_is_read_with_its_line(engine):
    sheet = prose(3)
    sheet.text("وهذا آخر ما جاء في الباب", 1150, 400)
    sheet.text(".", sheet.placed[-1].left - 24, 400)
    assert sheet.read(engine).text.endswith(".")


def test_columns_of_latin_alone_run_from_the_left():
    sheet = Sheet(1400, 900)
    sheet.text("في خزائن المكتبات العربية", 700, 100, 56, "ms")
    sheet.paragraph(100, 670, 210, 9)
    sheet.paragraph(730, 1300, 210, 8)
    assert sheet.is_read_in_order(sheet.read(Counter("word book pen paper ink")).zones)


def test_a_letters_zone_has_its_own_reader():
    sheet, engine = Sheet(600, 200), Counter()
    for x, letter in (500, "س"), (350, "ع"), (200, "ك"):
        sheet.text(letter, x, 120, 70)
    (zone,) = sheet.read(engine, [Zone(ZoneKind.LETTERS, Box(0, 0, 600, 200))]).zones
    assert [len(line.text.replace(" ", "")) for line in zone.lines] == [3]
    assert engine.calls == 0


@pytest.mark.parametrize("grain", [1, 3, 8, 30])
def test_noise_gives_no_text(engine, grain):
    noise = np.random.default_rng(grain).integers(0, 256, (600 // grain, 500 // grain), np.uint8)
    image = cv2.resize(noise, (500, 600), interpolation=cv2.INTER_CUBIC)
    assert [page.text for page in pipeline.read_image(image, engine)] == [""]


def test_a_line_upside_down_is_less_legible():
    line = printed(SAMPLE_LINES[2], size=40)
    upright, turned = (legibility(i) for i in (line, line[::-1, ::-1].copy()))
    assert upright > 0.85 > turned
