"""What lies under the print: paper in any light, tints, pictures, and what is not page at all."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from mirqam.core.cleanup.clutter import lined_tiles
from mirqam.core.cleanup.pictures import find_photographs
from mirqam.core.cleanup.raster import (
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
from mirqam.core.image import Flags, Grey, Ints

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


@dataclass(frozen=True)
class Regions:
    """The areas of smooth ground between its edges, with one entry for each label."""

    labels: Ints
    stats: Ints
    tones: NDArray[np.float64]
    outer: Flags  # Whether it reaches the rim.
    printed: Flags


def find_ground(small: Grey, size: float, rim: Grey) -> Ground:
    """`rim` masks the page's edge and whatever lies beyond the source."""
    fine = closed(small, 1.2 * size)
    even = divided(small, fine)
    marks = below(even, 170)
    paper, solid = _paper_and_solid_tones(small, fine, marks)

    # The rest is done at half the size again.
    tone, rim, size = shrink(fine, 2), _halved(rim), size / 2
    edges = sharp_edges(tone, 0.07)
    regions = _regions(tone, ~(edges | below(tone, BLACK * paper)), even, rim, size)
    is_paper = _are_paper(regions, paper, solid, size)
    sheet = selected(regions.labels, is_paper | (regions.stats[:, 4] > 0.8 * tone.size))
    # An edge with paper on both sides is that of a shadow or a tint, unless it is dark itself.
    foreign = opened(~sheet | rim, 7) | (~dilated(sheet, 3) & below(tone, solid))
    photographs = find_photographs(tone, edges, marks, paper, size)
    tone = tone.copy()
    for box in photographs:
        window = box.grown(2).slices
        tone[window], foreign[window] = paper, 0
    white, surround, blots = _fill_in(tone, foreign, rim, size)

    # Erring on the dark side of a step leaves no false line along it.
    white = enlarge(blurred(eroded(white, 5), 3), 2, small.shape)
    surround, edges = (enlarge(mask, 2, small.shape, smooth=False) for mask in (surround, edges))
    # Close to a step, though, the finer estimate spares the letters on its light side.
    white = np.maximum(white, eroded(fine, 3) & dilated(edges, 9))
    shades = [
        box
        for box in _shades(tone, regions, is_paper, size)
        if not any(photograph.contains(*box.centre) for photograph in photographs)
    ]
    pictures, shades = ([box.scaled(2) for box in boxes] for boxes in (photographs + blots, shades))
    return Ground(white, surround, edges, pictures, shades)


def _paper_and_solid_tones(small: Grey, fine: Grey, marks: Grey) -> tuple[int, float]:
    """The tone under the print, and the tone below which a blank area is ink."""
    under_print = histogram(fine, marks & below(dilated(fine, 15) - eroded(fine, 15), 10))
    paper = quantile(under_print if under_print.any() else histogram(fine), 0.75)
    darkest = quantile(histogram(small, marks), 0.1)
    return paper, max(TINT * paper, min(0.25 * paper + 0.75 * darkest, 0.8 * paper))


def _are_paper(regions: Regions, paper: int, solid: float, size: float) -> Flags:
    light = regions.tones > np.where(regions.outer, OUTER_TINT * paper, solid)
    large = regions.stats[:, 4] > np.where(regions.outer, 12, 2) * size**2
    return np.asarray(large & (light | regions.printed))


def _halved(mask: Grey) -> Grey:
    return above(shrink(mask, 2), 0)


def _regions(tone: Grey, smooth: Grey, even: Grey, rim: Grey, size: float) -> Regions:
    labels, stats = components(smooth)
    count, area = len(stats), np.maximum(stats[:, 4], 1)
    tones = np.bincount(labels.ravel(), tone.ravel(), count) / area
    outer = totals(labels, dilated(rim, 5), count) > 0
    # At the edge, the faintest word saves an area: it may be a shadow, and would be wiped.
    faint = below(even, 215)
    written = totals(labels, _halved(faint) & ~dilated(rim, 3 * size), count) > 0.3 * size**2
    strong = totals(labels, _halved(below(even, 170)), count) > 0.04 * area
    grained = totals(labels, _halved(below(even, 235)), count) > 0.55 * area
    if (grained & outer & written)[1:].any():  # A desk, unless its marks are in lines.
        lined = mask_of(lined_tiles(faint, 2 * size)[0])
        lined = as_bytes(cv2.resize(lined, tone.shape[::-1], interpolation=cv2.INTER_NEAREST))
        written &= ~grained | (totals(labels, lined, count) > 0.15 * area)
    printed = np.where(outer, written, strong)
    return Regions(labels, stats, tones, outer, printed)


def _fill_in(tone: Grey, foreign: Grey, rim: Grey, size: float) -> tuple[Grey, Grey, list[Box]]:
    """Carry the paper's tone under pictures and heavy type, which would otherwise be hollowed."""
    if not cv2.countNonZero(foreign):
        return tone, foreign, []
    labels, stats = components(foreign)
    # A heavy letter may graze the edge, but a border runs along it.
    outer = totals(labels, rim, len(stats)) > 5 * size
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


def _shades(tone: Grey, regions: Regions, is_paper: Flags, size: float) -> list[Box]:
    """Rectangles darker than the paper beside them."""
    width, height, area = regions.stats[:, 2:].T
    fits = is_paper & (regions.printed | ~regions.outer) & (area > 0.8 * width * height)
    fits &= (width > np.maximum(2 * size, height / 8)) & (area < tone.size / 2)
    shades = []
    for label in (np.flatnonzero(fits[1:]) + 1).tolist():
        box = box_of(regions.stats[label]).grown(1)
        around = box.grown(3).slices
        beside = histogram(tone[around], mask_of(regions.labels[around] != label))
        if regions.tones[label] < 0.95 * quantile(beside, 0.8):
            shades.append(box)
    return shades
