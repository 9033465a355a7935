"""Noise: measuring it, smoothing it and removing specks."""

import cv2
import numpy as np

from mirqam.core.cleanup.raster import (
    above,
    as_bytes,
    blurred,
    components,
    dilated,
    enlarge,
    shrink,
)
from mirqam.core.cleanup.threshold import histogram, quantile
from mirqam.core.image import Grey

SAMPLED_PIXELS = 100_000
DITHERED = 0.025  # The share of the paper that specks cover.


def noise_level(grey: Grey, step: int = 1) -> float:
    """The standard deviation of the grain, from differences between pixels `step` apart."""
    rows = grey[:: max(1, grey.size // SAMPLED_PIXELS)]
    if rows.shape[1] <= step:
        return 0.0
    differences = histogram(as_bytes(cv2.absdiff(rows[:, step:], rows[:, :-step])))
    # Edges of letters are too few to move the median. Where white paper clips the grain, half of
    # it is hidden, and this reads low.
    return quantile(differences, 0.5) / (0.6745 * 2**0.5)


def wiener(grey: Grey, window: int = 3, noise: float | None = None) -> Grey:
    """The adaptive Wiener filter: smooths flat areas, and leaves edges and dots as they are.

    `noise` is the grain's standard deviation; by default its variance is the mean local variance.
    """
    size = window, window
    mean = np.asarray(cv2.boxFilter(grey, cv2.CV_32F, size), np.float32)
    variance = np.asarray(cv2.sqrBoxFilter(grey, cv2.CV_32F, size), np.float32)
    variance -= mean * mean
    grain = max(float(variance.mean()) if noise is None else noise**2, 1e-3)
    smoothing = np.divide(grain, np.maximum(variance, grain, out=variance), out=variance)
    mean -= grey
    mean *= smoothing
    mean += grey
    return as_bytes(cv2.convertScaleAbs(mean))


def stroke_width(ink: Grey, least: int = 0) -> float:
    """The pen's thickness: the length of the vertical run that a typical ink pixel lies in.

    Runs shorter than `least` are taken for noise.
    """
    columns = ink[:, :: max(1, ink.size // SAMPLED_PIXELS)].T > 0
    edges = np.flatnonzero(np.diff(columns, axis=1, prepend=False, append=False))
    runs = edges[1::2] - edges[::2]
    runs = runs[runs >= least]
    if not runs.size:
        return 0.0
    counts = np.bincount(runs)
    return float(np.argmax(counts * np.arange(len(counts))))


def remove_specks(ink: Grey, stroke: float | None = None) -> Grey:
    """The mask without shapes too small to be dots, which are at least as wide as the pen."""
    stroke = stroke_width(ink) if stroke is None else stroke
    places = np.flatnonzero(ink > 0)
    labels = np.asarray(cv2.connectedComponents(ink)[1], np.int32).ravel()[places]
    kept = ink.copy()
    kept.ravel()[places[np.bincount(labels)[labels] <= speck_area(stroke)]] = 0
    return kept


def despeckled(grey: Grey, ink: Grey, text_size: float) -> tuple[Grey, Grey]:
    """Both images of a page without its specks, if it has enough of them to matter."""
    if not is_speckled(ink):
        return grey, ink
    stroke = stroke_width(ink, round(text_size / 12))
    kept = remove_specks(ink, stroke)
    # In a dithered tint, specks clump and cling to letters. A median parts them from a thick pen.
    dense = above(blurred(shrink(ink & ~kept, 4), 9), DITHERED * 255)
    if stroke >= 3 and cv2.countNonZero(dense):
        tint = enlarge(dilated(dense, 5), 4, ink.shape, smooth=False) > 0
        grey, ink = (
            np.where(tint, as_bytes(cv2.medianBlur(image, 3)), image) for image in (grey, ink)
        )
        kept = remove_specks(ink, stroke)
    return grey | (dilated(ink & ~kept, 3) & ~kept), kept


def speck_area(stroke: float) -> float:
    """The largest area that cannot be a dot, even a worn one or one of a footnote."""
    return 0.25 * stroke**2


def is_speckled(ink: Grey) -> bool:
    """Whether lone grains of ink are strewn over the paper, judged from a few bands of rows."""
    bands = [ink[top : top + 24] for top in range(0, len(ink), max(24, len(ink) // 12))]
    sample = np.vstack(bands)
    grains = np.count_nonzero(components(sample)[1][1:, 4] <= 2)
    return bool(grains > 2e-4 * sample.size)
