import cv2
import numpy as np
import pytest

from mirqam.core.detection.ink import dark_on_light, is_soiled, scrubbed
from tests import spoiling
from tests.core.layout.typesetting import Sheet


@pytest.fixture(scope="module")
def line():
    sheet = Sheet(600, 64)
    sheet.text("رحلة الكتاب من الورق إلى الشاشة", 520, 42)
    return sheet.pixels


def likeness(first, second):
    return np.corrcoef(first.ravel(), second.ravel())[0, 1]


@pytest.mark.parametrize(("ink", "paper"), [(0, 255), (230, 40), ((200, 0, 0), (250, 240, 160))])
def test_a_line_in_any_colours_becomes_dark_on_white_with_its_soft_edges(line, ink, paper):
    found = dark_on_light(spoiling.toned(line, ink, paper))
    assert found[line == 255].min() > 250
    assert likeness(found, line) > 0.999


def test_a_shadow_along_a_line_is_taken_out(line):
    found = dark_on_light(spoiling.lit(line, np.linspace(0.5, 1, line.shape[1])))
    assert found[line == 255].min() > 225


def test_a_figure_in_a_disc_comes_out_like_the_words_beside_it(line):
    figure = cv2.putText(np.zeros_like(line), "7", (552, 43), 0, 1, 255, 3)
    disc = cv2.circle(line.copy(), (562, 32), 24, 40, -1)
    assert likeness(dark_on_light(disc | figure), line & ~figure) > 0.97


def test_heavy_round_letters_are_no_badges():
    letters = cv2.putText(np.full((64, 200), 255, np.uint8), "O0DB", (10, 48), 0, 1.4, 0, 6)
    assert likeness(dark_on_light(letters), letters) > 0.999


def stamped(line):
    ring = cv2.circle(np.full((*line.shape, 3), 255, np.uint8), (300, 90), 80, (50, 70, 200), 9)
    return np.minimum(ring, line[..., None])


def striped(line):
    return spoiling.lit(line, 1 - 0.3 * (np.arange(len(line))[:, None] % 6 < 2))


@pytest.mark.parametrize("soil", [stamped, striped, spoiling.bled_through])
def test_scrubbing_leaves_only_the_print(line, soil):
    ground = cv2.erode(line, np.ones((5, 5), np.uint8)) == 255
    assert dark_on_light(soil(line))[ground].min() < 200
    assert scrubbed(soil(line))[ground].min() > 240
    assert likeness(scrubbed(soil(line)), line) > 0.9


def test_only_a_soiled_ground_calls_for_scrubbing(line):
    assert is_soiled(dark_on_light(striped(line)))
    assert not is_soiled(line)
