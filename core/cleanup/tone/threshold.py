"""Tells ink from paper by the histogram."""

import cv2
import numpy as np

from mirqam.core.cleanup.raster import below
from mirqam.core.image import Grey, Ints

MIN_CONTRAST = 12  # Grey levels between the means of ink and paper.


def histogram(grey: Grey, mask: Grey | None = None) -> Ints:
    return cv2.calcHist([grey], [0], mask, [256], [0, 256]).ravel().astype(np.int64)


def quantile(counts: Ints, share: float) -> int:
    """The grey level at or below which `share` of a histogram lies."""
    return int(np.searchsorted(counts.cumsum(), max(share * counts.sum(), 0.5)).clip(0, 255))


def histogram_threshold(grey: Grey) -> int:
    """The lightest level that is ink, by Otsu's criterion; -1 for an image of one tone."""
    return split_histogram(histogram(grey))


def split_histogram(counts: Ints) -> int:
    dark = counts.cumsum().astype(float)
    light = dark[-1] - dark
    sums = (counts * np.arange(256)).cumsum()
    gap = (sums[-1] - sums) / np.maximum(light, 1) - sums / np.maximum(dark, 1)
    spread = dark * light * gap**2
    # Every level in an empty valley scores the same, so take the middle of them.
    best = np.flatnonzero(spread == spread.max())
    level = int(best[len(best) // 2])
    return level if spread[level] > 0 and gap[level] >= MIN_CONTRAST else -1


def binarise(grey: Grey) -> Grey:
    """255 for ink and 0 for paper, for an evenly lit image."""
    return below(grey, histogram_threshold(grey))
