"""What a scanner or camera adds round a page: dark borders, page edges, part of the facing page.

Nothing among the page's words is ever wiped. Outside them, marks go only for a reason.
"""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from mirqam.core.cleanup.ground import Ground
from mirqam.core.cleanup.raster import (
    box_of,
    closed,
    components,
    dilated,
    eroded,
    runs,
    selected,
    totals,
)
from mirqam.core.cleanup.rim import Rim
from mirqam.core.geometry import Box
from mirqam.core.image import Flags, Grey, Ints

WIDEST_SLIVER = 0.22  # Of the page.


@dataclass(frozen=True)
class Marks:
    labels: Ints
    stats: Ints
    places: Ints  # Flat indices of the ink.
    size: float

    @property
    def lettered(self) -> Flags:
        width, height = self.stats[:, 2:4].T / self.size
        return np.asarray((height > 0.4) & (height < 3) & (width < 12))

    @property
    def length(self) -> NDArray[np.float64]:
        return np.asarray(self.stats[:, 2:4].max(axis=1) / self.size)

    def mask(self, chosen: Flags) -> Grey:
        mask = np.zeros(self.labels.shape, np.uint8)
        mask.ravel()[self.places[chosen[self.labels.ravel()[self.places]]]] = 255
        return mask

    def part_in(self, mask: Grey, reach: float = 0) -> NDArray[np.float64]:
        """How much of each mark lies within `reach` text sizes of the mask."""
        mask = dilated(mask, max(3, 2 * reach * self.size)) if reach else mask
        hits = self.labels.ravel()[self.places[mask.ravel()[self.places] > 0]]
        return np.asarray(
            np.bincount(hits, minlength=len(self.stats)) / np.maximum(self.stats[:, 4], 1)
        )


def find_borders(ink: Grey, ground: Ground, rim: Rim, size: float) -> Grey:
    """A mask of all that is to be wiped."""
    ink, outside = ink & ~ground.surround, ground.surround | rim.mask
    marks = Marks(*components(ink), np.flatnonzero(ink > 0), size)
    spanning = (marks.stats[:, 2] > ink.shape[1] / 2) | (marks.stats[:, 3] > len(ink) / 2)
    spanning[0] = False
    near = marks.part_in(outside, 3)
    if not (spanning.any() or near.any()):
        return ground.surround
    touching = marks.part_in(outside, 0.1) > 0
    sliver = _sliver(marks, touching)
    desk = _desk(marks, ground, rim)
    body = _body(marks, marks.lettered & ~(touching | sliver | desk))
    inside = np.zeros_like(ink)
    inside[body.grown(round(size / 2)).slices] = 255
    apart = marks.part_in(inside) < 0.02

    long = apart & (marks.length > 4) & ~marks.lettered
    edges = long & (marks.part_in(outside, 1) > 0.5)
    for label in np.flatnonzero(long & ~edges & (spanning | touching)).tolist():
        edges[label] = _is_hollow(marks, label, body)
    beside_edge = touching | (marks.part_in(marks.mask(edges) | ground.surround, 2) > 0)
    edges |= apart & beside_edge & _blots(marks)
    gone = sliver | edges | (apart & (desk | _broken_edges(marks, apart)))
    gone |= apart & (marks.length <= 4) & _crumbs(marks, marks.mask(gone) | ground.surround)
    wiped = dilated(marks.mask(gone), 2 * size) & ~inside | dilated(marks.mask(sliver), size)
    return ground.surround | (wiped & ~dilated(marks.mask(~gone), 3))


def _body(marks: Marks, letters: Flags) -> Box:
    """The box round everything that is written in words."""
    mask = marks.mask(letters)
    labels, words = components(closed(mask, 1.5 * marks.size, 1))
    word_of = np.zeros(len(letters), np.int64)
    word_of[marks.labels.ravel()[marks.places]] = labels.ravel()[marks.places]
    pieces = np.bincount(word_of[letters], minlength=len(words))
    density = totals(labels, mask, len(words)) / np.maximum(words[:, 2] * words[:, 3], 1)
    written = (words[:, 2] > 2 * marks.size) & (words[:, 3] > 0.7 * marks.size)
    written &= (pieces >= 2) & (density < 0.7)
    boxes = [box_of(word) for word in words[1:][written[1:]]]
    return Box.around(boxes) if boxes else Box(0, 0, 0, 0)


def _desk(marks: Marks, ground: Ground, rim: Rim) -> Flags:
    """Marks where the frame was cut along a sheet's edge or a fold that is not quite straight."""
    if not cv2.countNonZero(rim.cut):
        return np.zeros(len(marks.stats), bool)
    clutter = rim.cut | (ground.edges & dilated(rim.cut, 8 * marks.size))
    return (marks.part_in(rim.cut, 4) > 0.7) & (marks.part_in(clutter, 0.8) > 0)


def _is_hollow(marks: Marks, label: int, body: Box) -> bool:
    """Whether a shape wraps the text or keeps to the sides of its box, as no drawing does."""
    box = box_of(marks.stats[label])
    shape, margin = marks.labels[box.slices] == label, round(3 * marks.size)
    wraps = body.clipped(box).area > body.area / 2
    return wraps or bool(shape[margin:-margin, margin:-margin].sum() < 0.1 * shape.sum())


def _blots(marks: Marks) -> Flags:
    """Marks too thick to be letters."""
    cores = eroded(marks.mask(marks.length > 1.5), max(3, 0.6 * marks.size))
    return marks.part_in(cores) > 0.15


def _broken_edges(marks: Marks, apart: Flags) -> Flags:
    """Thin scraps that line up down the margin."""
    thin: Flags = apart & (marks.stats[:, 2] < np.maximum(0.45 * marks.size, marks.stats[:, 3] / 5))
    if thin.sum() < 4:
        return np.zeros_like(apart)
    labels, strips = components(dilated(marks.mask(thin), 3, 2 * marks.size))
    return np.asarray(thin & (marks.part_in(selected(labels, strips[:, 3] > 12 * marks.size)) > 0))


def _crumbs(marks: Marks, wiped: Grey) -> Flags:
    """Marks that cling to what has been wiped, and specks near it that belong to no letter."""
    clinging = marks.part_in(wiped, 0.3) > 0.2
    lone = marks.part_in(marks.mask(marks.lettered & ~clinging), 0.7) == 0
    return np.asarray(clinging | (lone & (marks.part_in(wiped, 1.5) > 0.5)))


def _sliver(marks: Marks, touching: Flags) -> Flags:
    """The marks of a narrow strip of text that the side of the image cuts through."""
    left, _, width, height, _ = marks.stats.T
    size, lettered, page_width = marks.size, marks.lettered, marks.labels.shape[1]
    sliver = np.zeros(len(left), bool)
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
