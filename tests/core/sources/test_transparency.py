import cv2
import numpy as np
from PIL import Image

from mirqam.core.sources.pixels import plain_pixels

LETTERS = cv2.putText(np.zeros((80, 300), np.uint8), "Title", (20, 60), 0, 2, 255, 5)
OUTLINED = cv2.dilate(LETTERS, np.ones((7, 7), np.uint8))


def flattened(grey, alpha):
    return plain_pixels(Image.fromarray(np.dstack([grey, alpha])))


def test_white_letters_with_a_dark_outline_on_nothing_become_solid():
    assert np.array_equal(flattened(LETTERS, OUTLINED), ~LETTERS)


def test_black_letters_beside_them_are_not_lost():
    grey = flattened(np.vstack([LETTERS, 0 * LETTERS]), np.vstack([OUTLINED, LETTERS]))
    assert np.array_equal(grey[80:], ~LETTERS)
