"""A letter of any size as the square that the classifiers are trained on."""

import cv2
import numpy as np

from mirqam.core.image import Floats, Grey

LETTERS = "ابتثجحخدذرزسشصضطظعغفقكلمنهوي"
SIDE = 32
_LETTER_SIDE = 25
_THINNEST_PEN = 2.0  # In pixels of the tile.


def to_tile(ink: Grey) -> Floats:
    """`ink` is bright on black. The tile runs from 0 for paper to 1 for ink."""
    tile = np.zeros((SIDE, SIDE), np.float32)
    solid = (ink > ink.max() // 3).astype(np.uint8)
    left, top, width, height = cv2.boundingRect(solid)
    if not width:
        return tile
    scale = _LETTER_SIDE / max(width, height)
    letter = ink[top : top + height, left : left + width]
    # A fine pen on a large letter would fade away as the letter shrinks.
    growth = round((_THINNEST_PEN / scale - _pen_width(solid)) / 2)
    if growth > 0:
        disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * growth + 1,) * 2)
        letter = np.asarray(cv2.dilate(np.pad(letter, growth), disc), np.uint8)
        scale = _LETTER_SIDE / max(letter.shape)
    height, width = (max(1, round(side * scale)) for side in letter.shape)
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR
    small = cv2.resize(letter.astype(np.float32), (width, height), interpolation=method)
    top, left = (SIDE - height) // 2, (SIDE - width) // 2
    tile[top : top + height, left : left + width] = small / small.max()
    return tile


def _pen_width(solid: Grey) -> float:
    outlines, _ = cv2.findContours(solid, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)
    return 2 * int(solid.sum()) / sum(map(len, outlines))
