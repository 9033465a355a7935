"""Ink that nothing accounts for is outlined, and puts the word beside it in doubt."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from PIL import Image, ImageDraw

from mirqam.core import pipeline
from mirqam.core.detection.page_image import PageImage
from mirqam.core.geometry import Box, share_inside
from mirqam.core.page import Zone, ZoneKind
from mirqam.core.recognition.unread import with_unread
from tests.core.layout.typesetting import Sheet, engine
from tests.printing import SANS, face

LINES = ["اتفق الطرفان على أن البائع لا يتحمل النقل", "ويدفع المشتري مبلغ ١٠٥٧ عند التسليم", "صفحة"]
WHITE, BLACK = (255, 255, 255), (0, 0, 0)


@cache
def reading(ground=WHITE, ink=BLACK):
    image = Image.new("RGB", (900, 420), ground)
    for y, text in zip((70, 140, 210), LINES, strict=True):
        ImageDraw.Draw(image).text((850, y), text, ink, face(SANS, 36), "rs")
    [page] = pipeline.read_image(np.array(image), engine())
    assert [line.text for line in page.lines] == LINES
    return PageImage.of(np.array(image), page), page


def without(page, text):
    """The page without the first place where it says `text`, and the box of that place."""
    line = next(line for line in page.lines if text in line.text)
    start, end = line.text.index(text), line.text.index(text) + len(text)
    shorter = replace(line, chars=line.chars[:start] + line.chars[end:])
    shorter = replace(shorter, read=shorter.text)
    lines = tuple(shorter if other is line else other for other in page.lines)
    zone = Zone(ZoneKind.TEXT, Box(0, 0, page.width, page.height), lines)
    return replace(page, zones=(zone,)), Box.around(char.box for char in line.chars[start:end])


def suspects(page):
    words = (word for line in page.lines for word in line.words)
    return {word.text for word in words if any(char.is_suspect() for char in word.chars)}


@pytest.mark.parametrize(
    "colours", [(WHITE, BLACK), ((20, 30, 90), WHITE), ((90, 170, 90), (230, 80, 60))]
)
@pytest.mark.parametrize("text", ["لا", "اتفق", "١", "٠", "٥", "صفحة"])
def test_what_a_reading_leaves_out_is_outlined_in_any_colours(colours, text):
    image, page = reading(*colours)
    assert not page.unread
    shorter, place = without(page, text)
    [outline] = with_unread(image, shorter).unread
    assert share_inside(place, outline.grown(3)) > 0.8
    assert outline.width < place.width + 10


def test_the_word_beside_it_becomes_a_suspect_unless_the_user_has_checked_the_line():
    image, page = reading()
    shorter, _ = without(page, "لا")
    assert suspects(with_unread(image, shorter)) - suspects(page) in ({"البائع"}, {"يتحمل"})
    [zone] = shorter.zones
    lines = tuple(replace(line, checked=True) for line in zone.lines)
    checked = replace(shorter, zones=(replace(zone, lines=lines),))
    assert with_unread(image, checked).zones == checked.zones


@pytest.mark.parametrize("kind", [ZoneKind.PICTURE, ZoneKind.IGNORE])
def test_a_picture_or_an_ignored_zone_accounts_for_its_ink(kind):
    image, page = reading()
    *others, last = page.lines
    text = Zone(ZoneKind.TEXT, image.box, tuple(others))
    assert with_unread(image, replace(page, zones=(text,))).unread
    covered = replace(page, zones=(text, Zone(kind, last.box.grown(9))))
    assert not with_unread(image, covered).unread


def test_a_word_that_is_lost_from_a_line_on_a_picture_is_outlined():
    image, page = reading()
    shorter, place = without(page, "البائع")
    covered = replace(shorter, zones=(Zone(ZoneKind.PICTURE, image.box), *shorter.zones))
    [outline] = with_unread(image, covered).unread
    assert outline.contains(*place.centre)


def test_a_signature_that_the_detector_missed_is_outlined_but_a_ring_is_not():
    image, page = reading()
    marked, turns = Image.fromarray(image.pixels), np.linspace(0, 30, 300)
    pen = ImageDraw.Draw(marked)
    loops = np.stack([450 + 5 * turns + 25 * np.cos(turns), 320 + 40 * np.sin(turns)], axis=1)
    pen.line(loops.ravel().tolist(), (20, 30, 150), 2)
    pen.ellipse((100, 240, 300, 390), None, BLACK, 2)
    other = PageImage(image.source, image.frame)
    other.__dict__.update(pixels=np.array(marked), detections=image.detections)
    [outline] = with_unread(other, page).unread
    assert outline.contains(440, 320) and outline.contains(590, 320)


def test_a_word_that_the_detector_missed_is_outlined_but_dirt_is_not():
    image, page = reading()
    marked = Image.fromarray(image.pixels)
    pen = ImageDraw.Draw(marked)
    pen.text((400, 350), "شروط تطبق", (200, 0, 0), face(SANS, 20), "ms")
    pen.ellipse((100, 300, 125, 322), BLACK)
    pen.rectangle((700, 330, 704, 334), BLACK)
    other = PageImage(image.source, image.frame)
    other.__dict__.update(pixels=np.array(marked), detections=image.detections)
    [outline] = with_unread(other, page).unread
    assert outline.contains(400, 345)


def test_fine_print_over_a_title_is_read_or_outlined():
    image = Image.new("L", (1000, 330), 255)
    pen = ImageDraw.Draw(image)
    for y, size, text in (60, 36, LINES[0]), (200, 100, "عرض خاص اليوم"), (290, 36, LINES[1]):
        pen.text((950, y), text, 0, face(SANS, size), "rs")
    pen.text((700, 106), "شروط تطبق", 0, face(SANS, 14), "ms")
    [page] = pipeline.read_image(np.array(image), engine())
    outlines = map(page.frame.box_to_source, page.unread)
    assert "شروط" in page.text or any(box.contains(700, 102) for box in outlines)


@pytest.mark.parametrize("ink", [(255, 160, 0), (255, 215, 0)])
def test_a_word_that_hardly_shows_on_its_patch_is_read_or_outlined(ink):
    image, font = Image.new("RGB", (900, 200), WHITE), face(SANS, 36)
    pen = ImageDraw.Draw(image)
    pen.text((850, 70), LINES[1], BLACK, font, "rs")
    pen.text((850, 140), LINES[0], BLACK, font, "rs")
    right = 850 - font.getlength(LINES[0].partition("لا")[0])
    pen.rectangle((right - font.getlength("لا") - 4, 104, right + 4, 156), (255, 255, 0))
    pen.text((right, 140), "لا", ink, font, "rs")
    [page] = pipeline.read_image(np.array(image), engine())
    outlines = map(page.frame.box_to_source, page.unread)
    assert "لا" in page.text.split() or any(box.contains(right - 9, 130) for box in outlines)


def test_a_picture_in_a_cell_is_outlined():
    sheet, xs = Sheet(1300, 900), [1150, 800, 500, 150]
    sheet.table(xs, 100, [["الاسم", "المدينة", "الصورة"], ["محمد أحمد", "دمشق", None]])
    sheet.table(xs, 500, [["خالد سعيد", "بيروت", "لا توجد"]])
    for y in 100, 180, 500, 580:
        sheet.rule(150, y, 1150, y)
    for x in xs:
        sheet.rule(x, 100, x, 580)
    sheet.photograph(Box(200, 220, 450, 460))
    assert any(box.contains(325, 340) for box in sheet.read().unread)


def test_the_sliver_of_a_facing_page_is_left_out_and_outlined_once():
    sheet = Sheet(1400, 1300)
    sheet.paragraph(380, 1300, 100, 17)
    for row, word in enumerate(["اللغة", "منزل", "وطول", "ثلاثة", "فارس", "خلف", "كتاب"] * 2):
        sheet.text(word, 110, 130 + 66 * row)
    page = sheet.read(engine())
    assert min(line.box.left for line in page.lines) > 300
    [outline] = page.unread
    assert outline.right < 200
