import cv2
import numpy as np
import pytest

from mirqam.core.cleanup.filters import despeckled, noise_level, remove_specks, stroke_width, wiener
from mirqam.core.cleanup.threshold import binarise, histogram_threshold
from tests import spoiling


def test_the_threshold_lies_midway_between_two_tones():
    assert histogram_threshold(np.uint8([[60, 200, 200, 200]])) == pytest.approx(130, abs=1)


def test_plain_paper_has_no_ink():
    assert not binarise(spoiling.grainy(np.full((50, 50), 200), 3)).any()


@pytest.mark.parametrize("sigma", [0, 5, 20])
def test_grain_is_measured_in_spite_of_text(sigma):
    page = spoiling.grainy(spoiling.toned(spoiling.sample(0.5), 60, 180), sigma)
    assert noise_level(page) == pytest.approx(sigma, rel=0.25)


def test_the_wiener_filter_smooths_paper_and_keeps_a_dot():
    page = np.full((60, 60), 200)
    page[30:33, 30:33] = 40
    smooth = wiener(spoiling.grainy(page, 10), 3, 15)
    assert smooth[:25].std() < 5
    assert smooth[30:33, 30:33].max() < 90


def test_the_pen_is_measured():
    ink = np.zeros((40, 200), np.uint8)
    ink[20:25, 10:190] = ink[5:25, 50:55] = 255
    assert stroke_width(ink) == 5


@pytest.mark.parametrize("scale", [0.3, 0.5, 1])
def test_speck_removal_eats_no_dot_at_any_size(scale):
    ink = binarise(spoiling.sample(scale))
    marks, left = (cv2.connectedComponents(mask)[0] for mask in (ink, remove_specks(ink)))
    assert left > 0.99 * marks


def test_text_is_lifted_off_a_dithered_tint():
    clear = binarise(spoiling.sample()[400:900])
    ink = clear | (np.random.default_rng(0).random(clear.shape) < 0.12).view(np.uint8) * 255
    lifted = despeckled(~ink, ink, 38)[1]
    marks, found = (cv2.connectedComponents(mask)[0] for mask in (clear, lifted))
    assert found == pytest.approx(marks, rel=0.1)


def test_specks_are_removed_only_where_there_are_many():
    page = spoiling.sample().copy()
    page[5, 5] = 0
    assert despeckled(page, binarise(page), 38)[1][5, 5]
    page[5:200:7, 5::7] = 0
    grey, ink = despeckled(page, binarise(page), 38)
    assert grey[5, 5] == 255 and not ink[5, 5]
