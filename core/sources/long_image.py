"""An image too tall to be one page, such as a scrolled screenshot, cut between its lines.

Documents store only the number of a page, so where the cuts fall must never change.
"""

import math

import numpy as np

from mirqam.core.image import Pixels

_PAGE_HEIGHT = 8000
_REACH = 600  # How far a cut may move to find a blank.
_BLANK_ROWS = 25  # A blank so high lies between lines, and not between a letter and its dots.
_EDGE = 24  # In grey levels, between neighbouring pixels.


def page_count(height: int) -> int:
    return math.ceil(height / _PAGE_HEIGHT)


def cut_page(pixels: Pixels, index: int) -> Pixels:
    return pixels[_cut(pixels, index) : _cut(pixels, index + 1)].copy()


def _cut(pixels: Pixels, number: int) -> int:
    """The row above the page of this number: of those nearby, the one with the fewest edges."""
    height, count = len(pixels), page_count(len(pixels))
    even = height * number // count
    if number in (0, count):
        return even
    band = pixels[even - _REACH : even + _REACH].astype(np.int16)
    edges = (np.abs(np.diff(band, axis=1)) > _EDGE).reshape(len(band), -1).sum(axis=1)
    around = np.convolve(edges, np.ones(_BLANK_ROWS, int), "valid")
    own = edges[_BLANK_ROWS // 2 : -(_BLANK_ROWS // 2)]
    return even - _REACH + _BLANK_ROWS // 2 + int((around + _BLANK_ROWS * own).argmin())
