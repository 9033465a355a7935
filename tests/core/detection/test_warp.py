import numpy as np
import pytest

from mirqam.core.detection.warp import cropped, scaled, straighten, turned, whole
from mirqam.core.geometry import Box

MARK = Box(60, 30, 90, 42)


@pytest.mark.parametrize("quarters", range(4))
@pytest.mark.parametrize("factor", [1 / 3, 0.5, 1, 1.5])
def test_a_box_on_the_page_leads_back_to_the_same_ink_in_the_source(quarters, factor):
    source = np.full((120, 180), 255, np.uint8)
    source[MARK.slices] = 0
    frame = scaled(turned(cropped(whole(source), Box(12, 6, 174, 114)), quarters), factor)
    rows, columns = np.nonzero(straighten(source, frame) < 128)
    box = Box(columns.min(), rows.min(), columns.max() + 1, rows.max() + 1)
    assert frame.box_to_source(box) == MARK
    assert frame.box_from_source(MARK) == box


def test_reducing_loses_no_hairline():
    source = np.full((90, 90), 255, np.uint8)
    source[30] = 0
    assert straighten(source, scaled(whole(source), 1 / 3)).min() == 170


def test_colour_is_kept_and_what_lies_beyond_the_source_is_white():
    source = np.full((20, 20, 3), (200, 10, 30), np.uint8)
    page = straighten(source, cropped(whole(source), Box(-10, 0, 20, 20)))
    assert page[5, 0].tolist() == [255, 255, 255] and page[5, 20].tolist() == [200, 10, 30]
