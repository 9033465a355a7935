"""Light text on a dark panel, such as the head of a table, made dark on light."""

from collections.abc import Iterator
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
    mask_of,
    opened,
    outlines,
    selected,
    share,
)
from mirqam.core.cleanup.threshold import histogram, quantile
from mirqam.core.geometry import Box
from mirqam.core.image import Grey

DARKNESSES = 0.8, 0.45  # Of the paper's tone. The second parts a dark panel from a paler one.
LEAST_CONTRAST = 45


@dataclass(frozen=True)
class Panel:
    box: Box  # In the reduced page, as is `mask` within it.
    mask: Grey
    ground: int
    text: int


def find_panels(small: Grey, size: float) -> list[Panel]:
    paper = quantile(histogram(small[::2]), 0.9)
    panels, taken = [], np.zeros_like(small)
    for darkness in DARKNESSES:
        dark = below(small, darkness * paper) & ~taken
        # Even the narrowest panel has a solid strip above or below its text.
        if not cv2.countNonZero(eroded(dark, 1.2 * size, 0.4 * size)) and not cv2.countNonZero(
            eroded(dark, 4 * size, 3)
        ):
            break
        for box, body in _bodies(dark, size):
            if _stands_clear(dark, box, body) and (
                tones := _tones(small[box.slices], body, size, paper)
            ):
                panels.append(Panel(box, body, *tones))
                taken[box.slices] |= body
    return panels


def _bodies(dark: Grey, size: float) -> Iterator[tuple[Box, Grey]]:
    """Broad dark shapes, with their letter-sized holes filled and attached rules cut off."""
    labels, stats = components(dark)
    large = (stats[:, 4] > 2 * size**2) & (stats[:, 2:4].min(axis=1) > 1.1 * size)
    for label in (np.flatnonzero(large[1:]) + 1).tolist():
        box = box_of(stats[label])
        pad = round(size)  # Or the closing would fill the corners of a box that is askew.
        shape = np.pad(mask_of(labels[box.slices] == label), pad)
        holes, extents = components(~shape)
        lettering = (extents[:, 0] > 0) & (extents[:, 4] < 0.5 * (extents[:, 2:4].prod(axis=1)))
        lettering &= extents[:, 3] < 8 * size
        shape = closed(shape, 0.8 * size) | selected(holes, lettering)
        parts, extents = components(opened(shape, 1.1 * size)[pad:-pad, pad:-pad])
        for part in (np.flatnonzero(extents[1:, 4] > 2 * size**2) + 1).tolist():
            inner = box_of(extents[part])
            yield inner.moved(box.left, box.top), mask_of(parts[inner.slices] == part)


def _stands_clear(dark: Grey, box: Box, body: Grey) -> bool:
    """Whether only rules join the body to other dark shapes. Part of a drawing is not so."""
    around = box.grown(4)
    shown = around.clipped(Box(0, 0, *dark.shape[::-1]))
    body = np.pad(body, 4)[shown.moved(-around.left, -around.top).slices]
    ring = dilated(body, 9) & ~dilated(body, 5)
    return cv2.countNonZero(body) > 0.2 * dark.size or share(dark[shown.slices], ring) < 0.25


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


def _tones(small: Grey, body: Grey, size: float, paper: int) -> tuple[int, int] | None:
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
    if share(light, rim) > 0.2 or share(light, inner) > 0.4:
        return None
    # A shadow or a tint with dark writing on it would lose that writing.
    if share(below(small, ground - max(20, 0.25 * ground)), inner) > 0.3 * share(light, inner):
        return None
    _, marks = components(light & inner)
    width, height, area = marks[1:, 2:].T
    letters = (height > 0.45 * size) & (width < 12 * height) & (height < 5 * size)
    rules = np.minimum(width, height) <= 0.45 * size
    if (
        not letters.any()
        or lightest < 0.55 * paper
        or area[letters].sum() < 0.6 * area[letters | ~rules].sum()
    ):
        return None
    if letters.sum() < 12 or counts.sum() < 40 * size**2:
        # Heavy letters and drawings are seldom convex, and their holes are plump or tiny.
        hull = cv2.contourArea(cv2.convexHull(np.vstack(outlines(body))))
        plump = area[letters].sum() > 0.62 * (width * height)[letters].sum()
        if cv2.countNonZero(body) < 0.95 * hull or (plump and body.shape[1] < 3 * len(body)):
            return None
    return ground, lightest
