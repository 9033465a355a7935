from dataclasses import replace

import pytest

from mirqam.core import pipeline
from mirqam.core.detection.page_image import PageImage
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.geometry import Box, Track
from mirqam.core.page import Char, Page, Zone, ZoneKind
from mirqam.core.recognition import unread
from mirqam.core.recognition.junk import without_dots_as_zeros
from mirqam.core.recognition.reading import leader_segment
from mirqam.core.recognition.segments import Segment
from mirqam.core.recognition.unread import looking_like_text
from tests.core.layout.typesetting import Sheet, engine
from tests.teaching import FIRST_PAGE, line_image, needs_shaping, page_of


@needs_shaping
def test_the_blessing_sign_counts_in_a_sentence_but_not_alone():
    texts = [*FIRST_PAGE, "قال رسول الله ﷺ لأصحابه"]
    logo = line_image("ﷺ", size=90)
    image = page_of([logo, *map(line_image, texts)], gap=40)
    assert pipeline.read_image(image, NeuralEngine())[0].text.split("\n") == texts


@pytest.mark.parametrize(
    ("read", "beside_leader", "kept"),
    [
        ("٠٠٠ ٢٤٧", True, "٢٤٧"),
        ("٠", True, "٠"),
        ("٥٠٠٠٠٠", True, "٥٠٠٠٠٠"),
        ("الرمز ٠٠٠", False, "الرمز ٠٠٠"),
        ("الاسم ٠٠.٠٠٠", False, "الاسم ......"),
    ],
)
def test_dots_are_not_taken_for_zeros(read, beside_leader, kept):
    box = Box(100, 0, 300, 30)
    segment = Segment(tuple(Char(sign, box) for sign in read), box, box, 30)
    leaders = [leader_segment(Box(310, 5, 600, 28))] * beside_leader
    assert without_dots_as_zeros(segment, leaders).text.strip() == kept


def test_a_doubtful_lone_figure_is_listed_as_unread_but_a_dot_is_not():
    box, track = Box(100, 0, 120, 30), Track((100, 120), (15, 15), 30)
    segments = [Segment((Char(sign, box, 0.5),), box, box, 30, track, 0.5) for sign in "٥٠"]
    assert [looking_like_text([segment]) for segment in segments] == [[box], []]


def test_what_is_listed_in_a_picture_stays_listed_when_the_zones_are_read_again():
    sheet = Sheet(800, 400)
    sheet.text("رحلة الكتاب من الورق", 700, 100)
    sheet.text("إلى الشاشة في يوم واحد", 700, 300)
    page, [upper, lower] = sheet.read(), sheet.placed
    text, picture = (page.frame.box_from_source(box.grown(20)) for box in (upper, lower))
    page = replace(page, zones=(Zone(ZoneKind.TEXT, text), Zone(ZoneKind.PICTURE, picture)))
    for listed in (), (picture.grown(-20),):
        *_, last = pipeline.read_page(
            PageImage.of(sheet.pixels, page), replace(page, unread=listed), engine()
        )
        assert last.page.unread == listed


def test_a_word_that_is_read_in_a_wide_row_is_not_listed_as_unread():
    sheet = Sheet(1300, 300)
    for x in 1200, 300:
        sheet.text("الشكاوى", x, 150)
    [zone] = sheet.zones()
    tall = [replace(t, height=2.1 * zone.box.height) for t in sheet.detections.lines]
    detections = replace(sheet.detections, lines=tall)
    page = Page(sheet.cleaned.frame, (zone,))
    assert not unread.with_unread(page, detections).unread
    assert len(unread.with_unread(replace(page, zones=()), detections).unread) == 2
