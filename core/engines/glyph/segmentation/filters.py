"""Smooths noise and removes specks, as the papers do before they threshold a scan."""

import cv2
import numpy as np

from mirqam.core.cleanup.raster import (
    as_bytes,
)
from mirqam.core.image import Grey

SAMPLED_PIXELS = 100_000


def unfiltered(grey: Grey) -> Grey:
    return grey


def median(grey: Grey) -> Grey:
    return np.asarray(cv2.medianBlur(grey, 3), np.uint8)


def gaussian(grey: Grey) -> Grey:
    return np.asarray(cv2.GaussianBlur(grey, (3, 3), 0.5), np.uint8)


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


def speck_area(stroke: float) -> float:
    """The largest area that cannot be a dot, even a worn one or one of a footnote."""
    return 0.25 * stroke**2
