import cv2
import numpy as np
import pytest

from mirqam.core.cleanup import Step, clean, find_frames
from mirqam.core.cleanup.warp import whole
from mirqam.core.geometry import Box
from mirqam.core.page import PageSettings, PageType
from tests import spoiling

PAGE = spoiling.sample(0.7)
HEIGHT, WIDTH = PAGE.shape
NEAR = np.ones((5, 5), np.uint8)


def cleaned(image, *steps_off):
    return clean(image, whole(image), PageSettings(steps_off=frozenset(steps_off)))


def faults(ink, page=PAGE):
    """The share of the page's marks, dots included, that are lost; and false ink per true ink."""
    count, labels, stats, _ = cv2.connectedComponentsWithStats((page < 110).view(np.uint8))
    kept = np.bincount(labels[ink > 0], minlength=count)[1:] / stats[1:, 4]
    stray = (ink > 0) & (cv2.erode(page, NEAR) > 200)
    return np.mean(kept[stats[1:, 4] > 5] < 0.4), stray.sum() / stats[1:, 4].sum()


def dark_border(page):
    page = page.copy()
    page[:60], page[:, :25], page[-90:] = 15, 30, 15
    return spoiling.grainy(page, 2)


def sliver(page):
    page = page.copy()
    page[:, :70] = page[:, WIDTH - 190 : WIDTH - 120]
    return page


SPOILT = {
    "uneven light": Step.LIGHT,
    "hard shadow": Step.LIGHT,
    "gutter shadow": Step.LIGHT,
    "colour cast": None,
    "faded ink": None,
    "bleed-through": None,
    "grey watermark": None,
    "red watermark": Step.BLEED,
    "grain": None,
    "specks": Step.NOISE,
    "white on dark": Step.INVERSION,
    "dark panel": Step.INVERSION,
    "border": Step.BORDERS,
    "sliver": Step.BORDERS,
}
SPOIL = spoiling.KINDS | {"border": dark_border, "sliver": sliver}


@pytest.mark.parametrize("kind", SPOILT)
def test_a_spoilt_page_comes_out_clean(kind):
    page = cleaned(SPOIL[kind](PAGE))
    lost, stray = faults(page.ink)
    assert lost < 0.005 and stray < 0.01
    assert page.grey[cv2.erode(PAGE, NEAR) == 255].mean() > 248
    assert page.grey[PAGE < 60].mean() < 70


@pytest.mark.parametrize("kind", [kind for kind, step in SPOILT.items() if step])
def test_a_step_that_is_off_leaves_its_fault(kind):
    page = cleaned(SPOIL[kind](PAGE), SPOILT[kind])
    assert max(faults(page.ink)) > 0.02
    assert page.steps_off == {SPOILT[kind]}


def test_the_grey_page_keeps_its_soft_edges_and_the_source_is_untouched():
    source = PAGE.copy()
    page = cleaned(source)
    assert np.count_nonzero((page.grey > 60) & (page.grey < 200)) > 0.1 * np.count_nonzero(page.ink)
    assert np.array_equal(source, PAGE)


def test_grey_text_beside_black_text_is_kept():
    page = PAGE.copy()
    page[870:] = spoiling.toned(PAGE[870:], 155, 255)
    assert faults(cleaned(page).ink)[0] < 0.005


def test_a_heading_in_heavy_type_is_neither_hollowed_nor_inverted():
    page = PAGE.copy()
    heading = np.full((130, 500), 255, np.uint8)
    cv2.putText(heading, "B O D 8", (30, 105), 0, 4, 0, 2)
    page[:130, 300:800] = cv2.erode(heading, np.ones((15, 15), np.uint8))
    result = cleaned(page)
    assert (result.ink[:130][page[:130] < 50] > 0).mean() > 0.98
    assert not result.shades


def test_text_that_touches_a_panel_survives_it():
    page = spoiling.with_panel(PAGE, 0.07, 0.171)
    assert faults(cleaned(page).ink[278:], PAGE[278:])[0] < 0.005


def test_tints_are_whitened_and_reported():
    page = PAGE.copy()
    band = Box(60, 600, 1060, 740)
    page[band.slices] = spoiling.toned(page[band.slices], 0, 200)
    result = cleaned(page)
    assert max(faults(result.ink)) < 0.01
    assert result.shades == (pytest.approx(band, abs=16),)


def test_pale_rules_are_ink():
    page = PAGE.copy()
    page[590:592, 100:1052] = page[300:1400, 1050:1052] = 215
    ink = cleaned(page).ink
    assert ink[590, 110:990].all() and ink[310:1390, 1050].all()


@pytest.mark.parametrize("place", [Box(300, 600, 800, 1000), Box(0, 0, WIDTH, 440)])
def test_a_photograph_is_reported_as_a_picture(place):
    page = cv2.merge([PAGE] * 3)
    page[place.slices] = spoiling.texture((place.height, place.width), (90, 110, 130), 50)
    assert cleaned(page).pictures == (pytest.approx(place, abs=24),)


def test_text_cropped_to_its_edges_is_no_border():
    tight = PAGE[140:1400, 118:1002]
    assert faults(cleaned(tight).ink, tight)[0] == 0


@pytest.mark.parametrize("scale", [0.5, 1, 4])
def test_a_word_or_two_cropped_tightly_keep_their_ink(scale):
    words = PAGE[140:215, 640:860]
    left, top, width, height = cv2.boundingRect((words < 128).view(np.uint8))
    words = spoiling.resized(words[top : top + height, left : left + width], scale)
    assert cleaned(words).ink[words < 100].mean() > 0.97 * 255


def test_a_page_number_near_a_border_stays():
    page = dark_border(PAGE)
    cv2.putText(page, "7", (560, HEIGHT - 115), 0, 1, 0)
    assert cleaned(page).ink[-150:-105, 550:590].sum() > 50 * 255


def framed_and_cleaned(image, settings):
    return [clean(image, frame, settings) for frame in find_frames(image, settings)]


@pytest.mark.parametrize(
    "make",
    [
        lambda random, shape: np.full(shape, 255, np.uint8),
        lambda random, shape: np.zeros(shape, np.uint8),
        lambda random, shape: random.integers(0, 256, shape, np.uint8),
        lambda random, shape: random.integers(0, 2, shape, np.uint8) * 255,
        lambda random, shape: spoiling.grainy(np.full(shape, 220), 12),
        lambda random, shape: spoiling.texture(shape, (110, 130, 90), 45),
    ],
)
def test_a_page_with_no_writing_has_no_ink(make):
    (page,) = framed_and_cleaned(make(np.random.default_rng(0), (900, 700)), PageSettings())
    assert not page.ink.any()


@pytest.mark.parametrize("seed", range(40))
def test_any_scrap_with_any_settings_gives_pages_of_the_frames_size(seed):
    random = np.random.default_rng(seed)
    height, width = random.choice([1, 2, 3, 9, 40, 210, 500], 2)
    top, left = random.integers(0, 600, 2)
    spoil = random.choice([np.copy, np.invert, spoiling.speckled, SPOIL["colour cast"]])
    image = spoil(PAGE[top : top + height, left : left + width])
    off = frozenset(step for step in Step if random.random() < 0.2)
    settings = PageSettings(list(PageType)[seed % len(PageType)], seed % 4, off)
    for frame in find_frames(image, settings, lambda line: random.random()):
        page = clean(image, frame, settings)
        assert page.grey.shape == page.ink.shape == frame.size[::-1]
        assert page.grey.dtype == np.uint8 and np.isin(page.ink, (0, 255)).all()
