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
MOST_CORNERS = 8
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
        strips = (1.2 * size, 0.4 * size), (4 * size, 3)
        if not any(cv2.countNonZero(eroded(dark, *strip)) for strip in strips):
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
    if not large[1:].any():
        return
    box = Box.around(map(box_of, stats[1:][large[1:]]))
    pad = round(size)  # Or the closing would fill the corners of a box that is askew.
    shapes = np.pad(selected(labels[box.slices], large), pad)
    holes, extents = components(~shapes)
    left, _, width, height, area = extents.T
    lettering = (area < 1.5 * size**2) | ((area < 0.55 * width * height) & (height < 8 * size))
    shapes |= selected(holes, lettering & (left > 0))
    # Dark letters that touch a panel are cut off before the light rules within it are closed.
    shapes = opened(closed(opened(shapes, 0.6 * size), 0.8 * size), 1.1 * size)
    parts, extents = components(shapes[pad:-pad, pad:-pad])
    for part in (np.flatnonzero(extents[1:, 4] > 2 * size**2) + 1).tolist():
        inner = box_of(extents[part])
        yield inner.moved(box.left, box.top), mask_of(parts[inner.slices] == part)


def _stands_clear(dark: Grey, box: Box, body: Grey) -> bool:
    """Whether only rules join the body to other dark shapes. Part of a drawing is not so."""
    around = box.grown(4)
    shown = around.clipped(Box.of_image(dark))
    body = np.pad(body, 4)[shown.moved(-around.left, -around.top).slices]
    ring = dilated(body, 9) & ~dilated(body, 5)
    return cv2.countNonZero(body) > 0.2 * dark.size or share(dark[shown.slices], ring) < 0.25


def invert_panels(grey: Grey, panels: list[Panel], factor: int) -> Grey:
    paper, grey = quantile(histogram(grey[::8]), 0.9), grey.copy()
    for panel in panels:
        box = panel.box.grown(2).scaled(factor)
        shown = box.clipped(Box.of_image(grey))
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
    inner = _shrunk(body)
    counts = histogram(small, inner)
    ground = quantile(counts, 0.4)
    lightest = quantile(counts, 1 - 0.03 * size**2 / max(counts.sum(), size**2))
    contrast = lightest - ground
    if contrast < LEAST_CONTRAST or lightest < 0.55 * paper:
        return None
    light = above(small, ground + 0.45 * contrast) & inner
    clear = histogram(small, inner & ~dilated(light, 5))
    flat = (
        clear.sum() > 0.1 * counts.sum()
        and quantile(clear, 0.85) - quantile(clear, 0.1) < 0.16 * contrast
    )
    # A shadow or a tint with dark writing on it would lose that writing.
    darker = below(small, ground - max(20, 0.25 * ground))
    if not flat or share(darker, inner) > 0.3 * share(light, inner):
        return None
    return (ground, lightest) if _is_writing(light, body, size) else None


def _is_writing(light: Grey, body: Grey, size: float) -> bool:
    inner = _shrunk(body)
    at_rim = share(light, inner & ~_shrunk(inner))
    width, height, area = components(light)[1][1:, 2:].T
    letters = (height > 0.45 * size) & (width < 12 * height) & (height < 5 * size)
    rules = np.minimum(width, height) <= 0.45 * size
    if (
        at_rim > 0.2
        or share(light, inner) > 0.4
        or area[letters].sum() <= 0.6 * area[letters | ~rules].sum()
    ):
        return False
    if letters.sum() >= 12 and cv2.countNonZero(inner) > 40 * size**2:
        return len(cv2.approxPolyDP(outlines(body)[0], 0.8 * size, closed=True)) <= MOST_CORNERS
    # Heavy letters and drawings are seldom convex, and their holes are plump or at the edge.
    convex = cv2.countNonZero(body) > 0.95 * cv2.contourArea(
        cv2.convexHull(np.vstack(outlines(body)))
    )
    plump = area[letters].sum() > 0.62 * (width * height)[letters].sum()
    squat = body.shape[1] < 3 * len(body)
    return convex and not (plump and squat) and bool(letters.sum() >= 3 or at_rim < 0.03)


def _shrunk(mask: Grey) -> Grey:
    return eroded(np.pad(mask, 1), 3)[1:-1, 1:-1]
