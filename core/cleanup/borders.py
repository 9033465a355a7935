"""What a scanner or camera adds round a page: dark borders, page edges, part of the facing page."""

import cv2
import numpy as np

from mirqam.core.cleanup.raster import (
    Flags,
    closed,
    components,
    dilated,
    runs,
    selected,
    totals,
)
from mirqam.core.geometry import Box
from mirqam.core.image import Grey, Ints

WIDEST_SLIVER = 0.22  # Of the page.


def find_borders(ink: Grey, surround: Grey, rim: Grey, size: float) -> Grey:
    """A mask of all that is to be wiped. `surround` is known not to be paper; `rim` is the edge."""
    outside = surround | rim
    ink = ink & ~surround
    near = dilated(outside, 2 * size)
    if not cv2.countNonZero(ink & near):
        return surround
    labels, stats = components(ink)
    count = len(stats)
    width, height, area = stats[:, 2:].T
    lettered = (height > 0.4 * size) & (height < 3 * size) & (width < 12 * size)
    touching = totals(labels, dilated(outside, 3), count) > 0
    sliver = _sliver(labels, stats, lettered, touching, size)
    body = _body(selected(labels, lettered & ~touching & ~sliver), size)
    if body is None:
        return surround
    inside = np.zeros_like(ink)
    inside[body.slices] = 255
    within = totals(labels, inside, count) / np.maximum(area, 1)
    nearness = totals(labels, near, count) / np.maximum(area, 1)
    long = np.maximum(width, height) > 4 * size
    streaks = ~lettered & long & (touching | (nearness > 0.5)) & (within < 0.05)
    crumbs = (within == 0) & (totals(labels, dilated(surround, size), count) > 0)
    wiped = selected(labels, streaks | crumbs | sliver)
    crumbs = (
        (within == 0)
        & ~long
        & (totals(labels, dilated(wiped, 0.5 * size, 3 * size), count) > 0.6 * area)
    )
    kept = selected(labels, ~(streaks | crumbs | sliver)) & ~wiped
    return surround | (dilated(wiped | selected(labels, crumbs), 5) & ~dilated(kept, 3))


def _body(letters: Grey, size: float) -> Box | None:
    """The box round everything that is written in words."""
    _, words = components(closed(letters, size, 1))
    left, top, width, height, _ = words[1:][words[1:, 2] > 2.5 * size].T
    if not len(left):
        return None
    return Box(
        int(left.min()), int(top.min()), int((left + width).max()), int((top + height).max())
    )


def _sliver(labels: Ints, stats: Ints, lettered: Flags, touching: Flags, size: float) -> Flags:
    """The marks of a narrow strip of text that the side of the image cuts through."""
    left, _, width, height, _ = stats.T
    sliver = np.zeros(len(stats), bool)
    page_width = labels.shape[1]
    steps = np.bincount(left[lettered], height[lettered], page_width + 1)
    steps -= np.bincount((left + width)[lettered], height[lettered], page_width + 1)
    cover = steps.cumsum()[:-1]
    written = (cover > 0.04 * cover.max()).view(np.uint8)[None]
    strips = runs(closed(written, 0.8 * size, 1)[0] > 0)
    if len(strips) < 2:
        return sliver
    for (start, end), is_first in ((strips[0], True), (strips[-1], False)):
        members = (left + width < end + size / 2) if is_first else (left > start - size / 2)
        cut = np.count_nonzero(members & lettered & touching)
        lines = cover[start:end].max() / size
        if end - start < WIDEST_SLIVER * page_width and cut >= max(4, 0.35 * lines):
            sliver |= members
    return sliver
