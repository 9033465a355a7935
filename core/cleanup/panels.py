"""Light text on a dark panel, such as the head of a table, made dark on light."""

from dataclasses import dataclass

import cv2
import numpy as np

from mirqam.core.cleanup.raster import (
    above,
    as_bytes,
    below,
    box_of,
    closed,
    components,
    dilated,
    enlarge,
    eroded,
    filled,
    opened,
    selected,
    share,
)
from mirqam.core.cleanup.threshold import histogram, quantile
from mirqam.core.geometry import Box
from mirqam.core.image import Grey

DARK = 0.74  # Of the paper's tone.
LEAST_CONTRAST = 45


@dataclass(frozen=True)
class Panel:
    box: Box  # In the reduced page, as is `mask` within it.
    mask: Grey
    ground: int
    text: int


def find_panels(small: Grey, size: float) -> list[Panel]:
    dark = below(small, DARK * quantile(histogram(small), 0.9))
    # Even the narrowest panel has a solid strip above or below its text.
    if not cv2.countNonZero(eroded(dark, 2 * size, 2)):
        return []
    labels, stats = components(dark)
    large = (stats[:, 4] > 3 * size**2) & (stats[:, 2:4].min(axis=1) > 1.1 * size)
    dark = selected(labels, large)
    labels, stats = components(opened(closed(dark, 0.8 * size), 1.1 * size))
    panels = []
    for label in np.flatnonzero(stats[1:, 4] > 3 * size**2) + 1:
        box = box_of(stats[label])
        body = filled((labels[box.slices] == label).view(np.uint8))
        if tones := _tones(small[box.slices], body, size):
            panels.append(Panel(box, body, *tones))
    return panels


def invert_panels(grey: Grey, panels: list[Panel], factor: int) -> Grey:
    paper, grey = quantile(histogram(grey[::8]), 0.9), grey.copy()
    for panel in panels:
        box = Box(*(edge * factor for edge in panel.box.grown(2)))
        shown = box.clipped(Box(0, 0, *grey.shape[::-1]))
        mask = enlarge(np.pad(panel.mask, 2), factor, (box.height, box.width), smooth=False)
        mask = mask[shown.moved(-box.left, -box.top).slices]
        part = grey[shown.slices]
        levels = np.interp(np.arange(256), [panel.ground, panel.text], [paper, 0])
        inverse = as_bytes(cv2.LUT(part, levels.astype(np.uint8)))
        part[dilated(mask, 2 * factor + 1) > 0] = paper  # The blurred rim would become a frame.
        np.copyto(part, inverse, where=eroded(mask, 2 * factor + 1) > 0)
    return grey


def _tones(small: Grey, body: Grey, size: float) -> tuple[int, int] | None:
    """The tones of the ground and the text, if the shape is flat and bears light writing."""
    inner = eroded(np.pad(body, 1), 3)[1:-1, 1:-1]
    counts = histogram(small, inner)
    ground, lightest = (
        quantile(counts, 0.4),
        quantile(counts, 1 - 0.03 * size**2 / max(counts.sum(), size**2)),
    )
    contrast = lightest - ground
    if contrast < LEAST_CONTRAST or quantile(counts, 0.55) - quantile(counts, 0.2) > 0.2 * contrast:
        return None
    light = above(small, ground + 0.45 * contrast)
    rim = inner & ~eroded(np.pad(inner, 1), 3)[1:-1, 1:-1]
    if share(light, rim) > 0.15 or share(light, inner) > 0.4:
        return None
    _, marks = components(light & inner)
    width, height, area = marks[1:, 2:].T
    letters = (height > 0.35 * size) & (width < 12 * height) & (height < 5 * size)
    rules = np.minimum(width, height) <= 0.35 * size
    if letters.sum() < 2 or area[letters].sum() < 0.6 * area[letters | ~rules].sum():
        return None
    return ground, lightest
