"""Rules too pale to pass for ink, such as the grid of a spreadsheet. Tables are found by them."""

import cv2
import numpy as np

from mirqam.core.cleanup.raster import above, closed, dilated, enlarge, mask_of, opened
from mirqam.core.cleanup.threshold import histogram, quantile
from mirqam.core.image import Grey

FAINTEST = 14  # Darkness, on paper with no mottle.
LEVEL_LENGTH, UPRIGHT_LENGTH = 8, 3.5  # In text sizes, as is the next.
THICKEST = 0.3


def add_hairlines(ink: Grey, darkness: Grey, size: float) -> None:
    mottle = quantile(histogram(darkness[::8]), 0.7)
    marked = above(darkness, FAINTEST + 4 * mottle)
    if min(marked.shape) < 2:
        return
    small, size = np.ascontiguousarray(dilated(marked, 3)[1::3, 1::3]), size / 3
    thick = THICKEST * size + 2  # Closing by as much mends a rule where another crosses it.
    level = closed(small & ~opened(small, 1, thick), thick, 1)
    upright = closed(small & ~opened(small, thick, 1), 1, thick)
    rules = opened(level, LEVEL_LENGTH * size, 1) | opened(upright, 1, UPRIGHT_LENGTH * size)
    if cv2.countNonZero(rules):
        # The rules themselves, not the blur beside them.
        cores = mask_of(darkness > dilated(darkness, 3) // 2 + FAINTEST // 2)
        ink |= enlarge(rules, 3, ink.shape, smooth=False) & marked & cores
