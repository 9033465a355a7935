"""Sarhan and Al Helalat's 7 × 5 bitmap, and its standard deviation."""

from collections.abc import Sequence

import numpy as np

from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.engines.glyph.segmentation.normaliser import shades
from mirqam.core.image import Grey

ROWS, COLUMNS = 7, 5
NAMES = (*(f"{row + 1},{column + 1}" for row in range(ROWS) for column in range(COLUMNS)), "σ")


def grey_bitmaps(inks: Sequence[Grey]) -> Table:
    return np.array([shades(ink, COLUMNS, ROWS).ravel() for ink in inks], float)


def binary_bitmaps(inks: Sequence[Grey]) -> Table:
    cells = grey_bitmaps(inks)
    return np.asarray((cells > 0.4 * cells.max(axis=1, keepdims=True)).astype(float))


def with_deviation(bitmaps: Table) -> Table:
    return np.column_stack([bitmaps, bitmaps.std(axis=1)])
