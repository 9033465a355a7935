"""Watermarks: broad strokes, pale or coloured, that run through darker text."""

from collections.abc import Iterator

import cv2
import numpy as np

from mirqam.core.cleanup.raster import (
    above,
    as_bytes,
    below,
    closed,
    dilated,
    enlarge,
    eroded,
    opened,
    outlines,
    share,
    shrink,
    thumbnail,
)
from mirqam.core.cleanup.threshold import histogram, quantile, split_histogram
from mirqam.core.cleanup.warp import draw, scaled, scaling, whole
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import Grey, Pixels

PALEST, DARKEST = 0.1, 0.6  # A watermark's darkness, as a share of the text's.
SIDE = 500
LEAST_TINT = 6  # Distance from the paper's colour, in levels of chroma.

Window = tuple[slice, slice]


def tinted(image: Pixels, frame: Frame) -> Grey | None:
    """A small mask of where the page's colour is not the paper's, if there is such a place."""
    if image.ndim == 2:
        return None
    small = thumbnail(image, SIDE)
    mask = np.zeros(small.shape[:2], np.uint8)
    for plane in map(as_bytes, cv2.split(cv2.cvtColor(small, cv2.COLOR_RGB2YCrCb))[1:]):
        if np.ptp(plane) > LEAST_TINT:
            paper = enlarge(as_bytes(cv2.medianBlur(shrink(plane, 4), 21)), 4, plane.shape)
            mask |= above(as_bytes(cv2.absdiff(plane, paper)), LEAST_TINT)
    if not cv2.countNonZero(mask):
        return None
    ratio = small.shape[1] / image.shape[1]
    transform = tuple((frame.matrix @ scaling(1 / ratio)).ravel().tolist())
    return draw(
        mask, scaled(Frame(whole(mask).size, frame.size, transform), SIDE / max(frame.size))
    )


def fade_watermarks(darkness: Grey, tint: Grey | None, size: float) -> None:
    """Make paper, in place, of everything as pale as a watermark in the area that it covers."""
    # Sampled, not averaged: an average would make a broad pale stroke of every thin dark one.
    step = max(1, round(size / 12))
    small, size = darkness[::step, ::step].copy(), size / step
    counts = histogram(small[::2])
    counts[: max(split_histogram(counts), 0)] = 0
    text = quantile(counts, 0.8)
    broad = opened(small, max(3, 0.35 * size))
    dark = above(small, DARKEST * text)
    pale = above(broad, PALEST * text) & below(broad, DARKEST * text)
    # Strokes that stand out from the broad ones: a thick rule that fades along its length has none.
    sharp = dark & above(as_bytes(cv2.subtract(small, broad)), 0.45 * text)
    for window, _, strokes in _crossing_text(pale & ~dark, sharp, size):
        tone = quantile(histogram(broad[window], strokes), 0.8)
        if _is_flat_lettering(small[window], strokes, size):
            _whiten(darkness, window, dilated(closed(strokes, size / 2), 5), step, 1.1 * tone, text)
    if tint is not None:
        coloured = above(as_bytes(cv2.resize(tint, small.shape[::-1])), 127)
        for window, zone, strokes in _crossing_text(coloured & ~dark, dilated(sharp, size), size):
            if quantile(histogram(small[window], strokes), 0.5) > 0.3 * text:
                continue
            # Its outline or shadow may be much darker than its colour.
            clear = dilated(strokes, 0.5 * size) & ~dilated(dark[window], 3)
            _whiten(
                darkness, window, zone, step, quantile(histogram(small[window], clear), 0.97), text
            )


def _crossing_text(marks: Grey, dark: Grey, size: float) -> Iterator[tuple[Window, Grey, Grey]]:
    """Each group of broad strokes with dark ink among them: its window, its area, its strokes."""
    marks = opened(marks, max(3, 0.25 * size))
    if cv2.countNonZero(marks) < size**2:
        return
    groups = closed(marks, 2 * size, size)
    for outline in outlines(groups):
        left, top, width, height = cv2.boundingRect(outline)
        if height < 0.9 * size:
            continue
        window = Box(left, top, left + width, top + height).grown(round(size)).slices
        zone, corner = np.zeros_like(groups[window]), (-window[1].start, -window[0].start)
        cv2.fillPoly(zone, [outline], (255,), offset=corner)
        zone &= groups[window]
        strokes = marks[window] & zone
        # A solid area is a tint or a highlighter's mark, on which pale text may be printed.
        solid = share(strokes | dilated(dark[window], 5), zone) > 0.97
        ample = cv2.countNonZero(strokes) > size**2 and share(strokes, zone) > 0.25
        crossed = cv2.countNonZero(dark[window] & zone) > max(
            0.1 * size**2, 0.004 * cv2.countNonZero(zone)
        )
        if ample and not solid and crossed:
            yield window, dilated(zone, size), strokes


def _is_flat_lettering(small: Grey, strokes: Grey, size: float) -> bool:
    """Blurred print is broad and pale too, but of no one tone; and thick rules are straight."""
    counts = histogram(small, eroded(strokes, 3))
    low, middle, high = (quantile(counts, part) for part in (0.2, 0.5, 0.8))
    straight = opened(strokes, 4 * size, 1) | opened(strokes, 1, 4 * size)
    rules = straight & ~opened(closed(strokes, size / 2), 0.7 * size)
    return high - low < 0.3 * middle and share(rules, strokes) < 0.4


def _whiten(darkness: Grey, window: Window, zone: Grey, step: int, level: float, text: int) -> None:
    top, left = (span.start * step for span in window)
    part = darkness[top : top + len(zone) * step, left : left + zone.shape[1] * step]
    levels = np.interp(np.arange(256), [level, max(text, level + 1), 257], [0, text, 255])
    faded = as_bytes(cv2.LUT(part, levels.astype(np.uint8)))
    np.copyto(part, faded, where=enlarge(zone, step, part.shape, smooth=False) > 0)
