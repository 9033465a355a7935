import cv2
import numpy as np
import pytest

from mirqam.core.engines.glyph.segmentation.strip import remove_specks, stroke_width, wiener
from mirqam.core.image import binarise, histogram_threshold
from tests import spoiling


def test_the_threshold_lies_midway_between_two_tones():
    assert histogram_threshold(np.uint8([[60, 200, 200, 200]])) == pytest.approx(130, abs=1)


def test_plain_paper_has_no_ink():
    assert not binarise(spoiling.grainy(np.full((50, 50), 200), 3)).any()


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
