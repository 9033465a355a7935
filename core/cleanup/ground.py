"""What lies under the print: paper in any light, tints, pictures, and what is not page at all."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from mirqam.core.cleanup.raster import (
    Flags,
    above,
    as_bytes,
    below,
    blurred,
    box_of,
    closed,
    components,
    dilated,
    divided,
    enlarge,
    eroded,
    filled,
    mask_of,
    opened,
    selected,
    share,
    sharp_edges,
    shrink,
    totals,
)
from mirqam.core.cleanup.threshold import histogram, quantile
from mirqam.core.geometry import Box
from mirqam.core.image import Grey, Ints

BLACK = 0.2  # Of the paper's tone. Nothing can be read in a deeper shadow.
TINT = 0.6  # A blank area darker than this, or nearly as dark as the print, is ink.
OUTER_TINT = 0.88  # And one darker than this, at the edge, is no part of the page.


@dataclass(frozen=True)
class Ground:
    """In the pixels of the reduced page."""

    white: Grey  # The tone that is to become white.
    surround: Grey  # A mask of what reaches in from the edge and is not paper.
    edges: Grey  # A mask of sudden changes in the ground.
    pictures: list[Box]
    shades: list[Box]


def find_ground(small: Grey, size: float, rim: Grey) -> Ground:
    """`rim` masks the page's edge and whatever lies beyond the source."""
    tone = closed(small, 1.2 * size)
    even = divided(small, tone)
    marks = below(even, 170)
    darkest = quantile(histogram(small, marks), 0.1)
    coarse = shrink(tone, 2)
    marks, faint, rim = (above(shrink(mask, 2), 0) for mask in (marks, below(even, 215), rim))
    size /= 2
    under_print = histogram(coarse, marks)
    paper = quantile(under_print if under_print.any() else histogram(coarse), 0.75)
    solid = max(TINT * paper, min(0.25 * paper + 0.75 * darkest, 0.8 * paper))
    edges = sharp_edges(coarse, 0.07)
    labels, stats = components(~(edges | below(coarse, BLACK * paper)))
    area = np.maximum(stats[:, 4], 1)
    tones = np.bincount(labels.ravel(), coarse.ravel(), len(stats)) / area
    outer = totals(labels, dilated(rim, 5), len(stats)) > 0
    inland = ~dilated(rim, 3 * size)
    # At the edge, the faintest word saves an area: it may be a shadow, and would be wiped.
    printed = np.where(
        outer,
        totals(labels, faint & inland, len(stats)) > 0.3 * size**2,
        totals(labels, marks, len(stats)) > 0.04 * area,
    )
    light = tones > np.where(outer, OUTER_TINT * paper, solid)
    is_paper = (area > np.where(outer, 12, 2) * size**2) & (light | printed)
    is_paper[1:] |= area[1:] > coarse.size / 2
    sheet = selected(labels, is_paper)
    # An edge with paper on both sides is that of a shadow or a tint, unless it is dark itself.
    foreign = opened(~sheet | rim, 7) | (~dilated(sheet, 3) & below(coarse, solid))
    white, surround, pictures = _fill_in(coarse, foreign, rim, size)
    shades = _shades(coarse, labels, stats, tones, is_paper & (printed | ~outer), size)
    # Erring on the dark side of a step leaves no false line along it.
    white = enlarge(blurred(eroded(white, 5), 3), 2, small.shape)
    surround, edges = (enlarge(mask, 2, small.shape, smooth=False) for mask in (surround, edges))
    return Ground(white, surround, edges, _doubled(pictures), _doubled(shades))


def _fill_in(tone: Grey, foreign: Grey, rim: Grey, size: float) -> tuple[Grey, Grey, list[Box]]:
    """Carry the paper's tone under pictures and heavy type, which would otherwise be hollowed."""
    if not cv2.countNonZero(foreign):
        return tone, foreign, []
    labels, stats = components(foreign)
    outer = totals(labels, dilated(rim, 3), len(stats)) > 0
    white, pictures = tone.copy(), []
    for label in np.flatnonzero(~outer[1:]) + 1:
        box = box_of(stats[label])
        around = box.grown(6).slices
        shape = dilated(filled((labels[around] == label).view(np.uint8)), 7)
        if share(foreign[around], shape) < 0.25:  # A frame: what it encloses is paper.
            shape = dilated(mask_of(labels[around] == label), 7)
        beside = quantile(histogram(tone[around], dilated(shape, 5) & ~shape), 0.6)
        np.maximum(white[around], shape & np.uint8(beside), out=white[around])
        if min(box.width, box.height) > 4 * size and stats[label, 4] > 0.4 * box.area:
            pictures.append(box)
    return white, selected(labels, outer), pictures


def _shades(
    tone: Grey, labels: Ints, stats: Ints, tones: NDArray[np.float64], is_paper: Flags, size: float
) -> list[Box]:
    """Rectangles darker than the paper beside them."""
    boxlike = stats[:, 4] > 0.8 * stats[:, 2] * stats[:, 3]
    shades = []
    for label in (
        np.flatnonzero(
            (is_paper & boxlike & (stats[:, 2] > np.maximum(2 * size, stats[:, 3] / 8)))[1:]
        )
        + 1
    ):
        box = box_of(stats[label]).grown(1)
        around = box.grown(3).slices
        ring = as_bytes(labels[around] != label)
        if box.area < tone.size / 2 and tones[label] < 0.95 * quantile(
            histogram(tone[around], ring), 0.8
        ):
            shades.append(box)
    return shades


def _doubled(boxes: list[Box]) -> list[Box]:
    return [Box(*(2 * edge for edge in box)) for box in boxes]
