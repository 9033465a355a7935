"""Finds drawings and photographs."""

import cv2
import numpy as np

from mirqam.core.geometry import Box
from mirqam.core.image import Ints
from mirqam.core.layout.blobs import Blobs, Flags, around, clusters, groups

SPECKS = 7  # Blobs to the square of the text size; vowelled print has about three.


def find_shapes(blobs: Blobs, size: float) -> Flags:
    """Blobs too large or too solid for letters."""
    width, height = blobs.width / size, blobs.height / size
    solid = (blobs.fill > 0.7) & (height > 1.2) & (width > 2)
    return (blobs.area > 0) & ((height > 4.5) | solid | ((height > 3) & (blobs.fill > 0.4)))


def find_stipple(blobs: Blobs, size: float) -> Flags:
    """Specks that lie as thickly as in a halftone."""
    rows, columns = ((centre / size).astype(np.int64) for centre in (blobs.y, blobs.x))
    small = (blobs.area > 0) & (blobs.height < 0.4 * size)
    counts = np.zeros((rows.max() + 1, columns.max() + 1), np.float32)
    np.add.at(counts, (rows[small], columns[small]), np.float32(1))
    return np.asarray(small & (cv2.blur(counts, (3, 3))[rows, columns] > SPECKS))


def find_pictures(blobs: Blobs, seeds: Flags, words: Flags, size: float) -> tuple[list[Box], Flags]:
    """The pictures that the seeds make, and every blob within their outlines.

    `words` are the bodies of long, clear lines. A shape round many of them is a border or a stamp.
    """
    pictures, pictured = [], seeds.copy()
    members = np.flatnonzero(seeds)
    reach = np.array([-0.5, -0.5, 0.5, 0.5]) * size
    hollow = [i for i in members[blobs.height[members] > 6 * size] if _is_border(blobs, i, words)]
    members = np.setdiff1d(members, hollow)
    for group in groups(clusters(blobs.boxes[members] + reach, (size / 2, size / 2)), members):
        box = around(blobs.boxes[group])
        if min(box.width, box.height) < 2.5 * size:
            continue
        within = _within_outline(blobs, group, box, size)
        if _covered(blobs, within & words) < 0.12 * box.area:
            pictures.append(box)
            pictured |= within
    return pictures, pictured


def _is_border(blobs: Blobs, index: int, words: Flags) -> bool:
    box = blobs.box(index)
    return (blobs.fill[index] < 0.04 and box.height > 0.6 * len(blobs.labels)) or (
        _covered(blobs, blobs.within(box) & words) > 0.07 * box.area
    )


def _covered(blobs: Blobs, chosen: Flags) -> int:
    return int((blobs.width * blobs.height)[chosen].sum())


def _within_outline(blobs: Blobs, group: Ints, box: Box, size: float) -> Flags:
    """The outline is convex, so that a caption tucked into a corner stays outside it."""
    step = max(1, int(size / 4))
    chosen = np.zeros(len(blobs), np.uint8)
    chosen[group] = 1
    mask = chosen[blobs.labels[box.slices][::step, ::step]]
    within = blobs.within(box)
    rows = ((blobs.y[within] - box.top) // step).astype(np.int64)
    columns = ((blobs.x[within] - box.left) // step).astype(np.int64)
    mask[rows, columns] |= chosen[within]
    if mask.any():
        cv2.fillConvexPoly(mask, cv2.convexHull(cv2.findNonZero(mask)), (1,))
    within[within] = cv2.dilate(mask, np.ones((3, 3), np.uint8))[rows, columns] > 0
    return within
