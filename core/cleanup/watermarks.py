"""Watermarks: broad strokes, pale or coloured, that run through darker text."""

import cv2
import numpy as np

from mirqam.core.cleanup.raster import (
    above,
    as_bytes,
    box_of,
    closed,
    components,
    dilated,
    enlarge,
    mask_of,
    opened,
    share,
    shrink,
    thumbnail,
)
from mirqam.core.cleanup.threshold import histogram, quantile, split_histogram
from mirqam.core.cleanup.warp import draw, scaled, scaling
from mirqam.core.geometry import Frame
from mirqam.core.image import Grey, Pixels

PALEST, DARKEST = 0.1, 0.6  # A watermark's darkness, as a share of the text's.
SIDE = 600
LEAST_TINT = 6  # Distance from the paper's colour, in levels of chroma.


def tinted(image: Pixels, frame: Frame) -> Grey | None:
    """A small mask of where the page's colour is not the paper's; None for a page with no colour."""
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
        mask, scaled(Frame(mask.shape[::-1], frame.size, transform), SIDE / max(frame.size))
    )


def fade_watermarks(darkness: Grey, tint: Grey | None, factor: int, size: float) -> None:
    """Make paper, in place, of everything as pale as a watermark in the area that it covers."""
    small = shrink(darkness, factor)
    counts = histogram(darkness[::8])
    counts[: max(split_histogram(counts), 0)] = 0
    text = quantile(counts, 0.8)
    size /= factor
    marked = above(small, PALEST * text)
    if tint is not None:
        marked |= above(as_bytes(cv2.resize(tint, small.shape[::-1])), 127)
    broad = opened(marked, max(3, 0.4 * size))
    dark = above(small, DARKEST * text)
    pale = opened(broad & ~dilated(dark, 3), max(3, 0.3 * size))
    if cv2.countNonZero(pale) < 2 * size**2:
        return
    labels, stats = components(closed(pale, 3 * size, 0.8 * size))
    for label in (np.flatnonzero(stats[1:, 3] > 1.2 * size) + 1).tolist():
        box = box_of(stats[label]).grown(round(size))
        zone = mask_of(labels[box.slices] == label)
        strokes = pale[box.slices] & zone
        if (
            cv2.countNonZero(strokes) < 2 * size**2
            or not 0.25 < share(strokes, zone) < 0.9
            or share(dark[box.slices], zone) < 0.01
        ):
            continue
        zone = dilated(zone, size)
        clear = dilated(strokes, 0.6 * size) & ~dilated(dark[box.slices], 3)
        level = min(quantile(histogram(small[box.slices], clear), 0.97), DARKEST * text)
        top, left = (max(edge, 0) * factor for edge in (box.top, box.left))
        part = darkness[top : top + len(zone) * factor, left : left + zone.shape[1] * factor]
        levels = np.interp(np.arange(256), [level, max(text, level + 1), 256], [0, text, 255])
        faded = as_bytes(cv2.LUT(part, levels.astype(np.uint8)))
        np.copyto(part, faded, where=enlarge(zone, factor, part.shape, smooth=False) > 0)
