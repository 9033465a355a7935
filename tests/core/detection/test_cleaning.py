"""The whole pipeline on a few lines that are spoilt in their tones."""

from functools import cache

import cv2
import numpy as np
import pytest

from mirqam.core import pipeline
from mirqam.core.geometry import Box
from mirqam.core.page import PageSettings, PageType, Step, ZoneKind
from tests import spoiling
from tests.core.layout.typesetting import Sheet, engine
from tests.printing import accuracy


@cache
def sheet():
    sheet = Sheet(900, 460)
    sheet.paragraph(130, 770, 110, 5)
    return sheet


def read(image, *steps_off):
    (page,) = pipeline.read_image(image, engine(), PageSettings(steps_off=frozenset(steps_off)))
    return page


def rightness(page):
    return accuracy(
        [" ".join(segment.text for segment in sheet().segments)], [" ".join(page.text.split())]
    )


def stamped(page):
    ring = np.full((*page.shape, 3), 255, np.uint8)
    for radius in 70, 100:
        cv2.circle(ring, (450, 220), radius, (50, 70, 200), 5)
    cv2.putText(ring, "PAID", (390, 240), 0, 1.6, (50, 70, 200), 4)
    return np.minimum(ring, page[..., None])


def outlined(page):
    """White letters with a black edge, on white."""
    return cv2.erode(page, np.ones((5, 5), np.uint8)) | ~page


def sliver(page):
    page = page.copy()
    page[:, :75] = page[:, 690:765]
    return page


TONES = "uneven light", "hard shadow", "colour cast", "faded ink", "bleed-through", "white on dark"
SPOIL = {kind: spoiling.KINDS[kind] for kind in (*TONES, "grain", "specks", "red watermark")} | {
    "yellow on green": lambda page: spoiling.toned(page, (255, 230, 0), (40, 140, 80)),
    "red on a grey of its own tone": lambda page: spoiling.toned(page, (255, 60, 60), (118,) * 3),
    "dark panel": lambda page: spoiling.with_panel(page, 0.29, 0.42),
    "dark borders": spoiling.bordered,
    "stamp": stamped,
    "outlined": outlined,
    "sliver": sliver,
}


@pytest.mark.parametrize("kind", SPOIL)
def test_a_spoilt_page_is_read(kind):
    assert rightness(read(SPOIL[kind](sheet().pixels))) > 0.97


@pytest.mark.parametrize(
    ("kind", "step"),
    [
        ("white on dark", Step.INVERSION),
        ("red on a grey of its own tone", Step.LIGHT),
        ("sliver", Step.BORDERS),
    ],
)
def test_a_step_that_is_off_leaves_its_fault(kind, step):
    assert rightness(read(SPOIL[kind](sheet().pixels), step)) < 0.97


def test_what_is_left_out_as_the_facing_page_is_shown():
    page = read(sliver(sheet().pixels), Step.SCALE)
    assert page.unread and all(box.right < 100 for box in page.unread)


def test_the_source_is_untouched():
    source = sheet().pixels
    read(source)
    assert np.array_equal(source, sheet().pixels)


def test_grey_text_beside_black_text_is_kept():
    page = sheet().pixels
    page[255:] = spoiling.toned(page[255:], 175, 255)
    assert rightness(read(page)) > 0.97


def test_a_photograph_is_a_picture():
    page, place = Sheet(1000, 900), Box(250, 330, 750, 800)
    page.paragraph(130, 870, 110, 3)
    page.photograph(place)
    pictures = [zone.box for zone in page.read().zones if zone.kind is ZoneKind.PICTURE]
    assert pictures == [pytest.approx(place, abs=50)]


@pytest.mark.parametrize("scale", [0.5, 1, 4])
def test_words_cropped_to_their_edges_are_read(scale):
    words = Sheet(500, 200)
    words.text("دار الكتب العربية", 450, 100)
    image = spoiling.resized(words.pixels[words.placed[0].slices], scale)
    assert accuracy(["دار الكتب العربية"], [read(image).text]) > 0.9


@pytest.mark.parametrize(
    "make",
    [
        lambda random, shape: np.full(shape, 255, np.uint8),
        lambda random, shape: np.zeros(shape, np.uint8),
        lambda random, shape: random.integers(0, 2, shape, np.uint8) * 255,
        lambda random, shape: spoiling.grainy(np.full(shape, 220), 12),
        lambda random, shape: spoiling.texture(shape, (110, 130, 90), 45),
    ],
)
def test_a_page_with_no_writing_has_no_text(make):
    assert not read(make(np.random.default_rng(0), (600, 500))).text


@pytest.mark.parametrize("seed", range(40))
def test_any_scrap_with_any_settings_is_read_into_boxes_on_its_page(seed):
    random = np.random.default_rng(seed)
    height, width = random.choice([1, 2, 3, 9, 40, 210, 400], 2)
    top, left = random.integers(0, 300, 2)
    spoil = random.choice([np.copy, np.invert, spoiling.speckled, SPOIL["colour cast"]])
    image = spoil(sheet().pixels[top : top + height, left : left + width])
    off = frozenset(step for step in Step if random.random() < 0.2)
    settings = PageSettings(list(PageType)[seed % len(PageType)], seed % 4, off)
    for page in pipeline.read_image(image, engine(), settings):
        boxes = [
            *page.unread,
            *(zone.box for zone in page.zones),
            *(line.box for line in page.lines),
        ]
        assert all(box.clipped(Box(0, 0, page.width, page.height)) == box for box in boxes)
