"""Finds drawings and photographs."""

from collections.abc import Callable

import cv2
import numpy as np

from mirqam.core.cleanup import CleanPage
from mirqam.core.cleanup.raster import closed, filled, opened
from mirqam.core.geometry import Box
from mirqam.core.image import Flags, Ints
from mirqam.core.layout.blobs import Blobs, inside, overlap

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


def find_pictures(
    page: CleanPage, blobs: Blobs, seeds: Flags, words: Flags, size: float
) -> tuple[list[Box], Flags]:
    """The pictures that grow from the seeds, and every blob that is part of one.

    `words` are the bodies of long, clear lines. A shape round many of them is a border or a stamp.
    """
    boxes, pictured = _from_seeds(blobs, seeds, words, size)
    for box in page.pictures:
        if not _is_wordy(blobs, words, box):
            boxes.append(box)
            pictured |= blobs.within(box) & ~words
    # Clean-up may take a dark part of a drawing for a banner.
    for shade in page.shades:
        if any(overlap(shade, box) > 0.3 for box in boxes) and not _is_wordy(blobs, words, shade):
            boxes.append(shade)
            pictured |= blobs.within(shade) & ~words
    inner = Box.of_image(page.ink).grown(-round(1.5 * size))
    pictures = [
        box
        for box in _merged(boxes, round(2.5 * size), lambda box: any(words[blobs.within(box)]))
        if min(box.width, box.height) > (2.5 if box.clipped(inner) == box else 6) * size
    ]
    for box in pictures:  # Only at its foot may a picture's box hold a short caption.
        pictured |= blobs.within(box._replace(bottom=box.bottom - round(2.5 * size))) & ~words
    return pictures, pictured


def _from_seeds(blobs: Blobs, seeds: Flags, words: Flags, size: float) -> tuple[list[Box], Flags]:
    large = np.flatnonzero(seeds & (np.minimum(blobs.width, blobs.height) > 4 * size)).tolist()
    drawn = [index for index in large if not _is_wordy(blobs, words, blobs.box(index))]
    solid = seeds.copy()
    solid[list(set(large) - set(drawn))] = False
    # Next to a drawing, a shape need only be taller than letters are to be part of it.
    for index in drawn:
        near = blobs.within(blobs.box(index).grown(round(2 * size)))
        solid |= near & ~words & (blobs.height > 1.7 * size) & (blobs.height < 4 * size)
    boxes, pictured = _masses(blobs, solid, words, size) if solid.any() else ([], solid)
    boxes += [blobs.box(index) for index in drawn if _is_drawing(blobs, index, size)]
    return boxes, pictured


def _is_wordy(blobs: Blobs, words: Flags, box: Box) -> bool:
    return _covered(blobs, blobs.within(box) & words) > 0.07 * box.area


def _is_drawing(blobs: Blobs, index: int, size: float) -> bool:
    """Whether there is ink across the middle of a large shape, and not just along its sides."""
    mask = blobs.mask(index)
    height, width = mask.shape
    middle = mask[height // 5 : -height // 5, width // 5 : -width // 5]
    crossed = cv2.countNonZero(middle) > 0.15 * blobs.area[index]
    return bool(crossed and width < 3 * height + 10 * size)


def _masses(blobs: Blobs, seeds: Flags, words: Flags, size: float) -> tuple[list[Box], Flags]:
    """Patches where seeds lie close. Thin tails, such as a crease, are left out."""
    step = max(1, round(size / 4))
    rows, columns = ((centre // step).astype(np.int64) for centre in (blobs.y, blobs.x))
    mask = np.pad(np.take(seeds.view(np.uint8), blobs.labels[::step, ::step]), ((0, 1), (0, 1)))
    small = seeds & (blobs.height < 2 * size)
    mask[rows[small], columns[small]] = 1
    mask = filled(closed(mask, 9))
    patches = Blobs.of(opened(mask, 5))

    boxes, pictured = [], np.zeros(len(blobs), bool)
    for index in range(1, len(patches)):
        within = _within_outline(patches, index, columns, rows)
        if _covered(blobs, within & words) < 0.12 * patches.area[index] * step**2:
            boxes.append(patches.box(index).scaled(step))
            pictured |= within
    whole = Box.of_image(blobs.labels)
    return [box.clipped(whole) for box in boxes], pictured


def _within_outline(patches: Blobs, index: int, x: Ints, y: Ints) -> Flags:
    """The outline is convex, so that a caption tucked into a corner stays outside it."""
    box, mask = patches.box(index), patches.mask(index)
    cv2.fillConvexPoly(mask, cv2.convexHull(cv2.findNonZero(mask)), (1,))
    within = inside(box, x.astype(np.float64), y.astype(np.float64))
    within[within] = mask[y[within] - box.top, x[within] - box.left] > 0
    return within


def _merged(boxes: list[Box], reach: int, wordy: Callable[[Box], bool]) -> list[Box]:
    """The light parts of a photograph leave no ink, so its dark parts are gathered again."""
    merged: list[Box] = []
    while boxes:
        box, *boxes = boxes
        for other in merged:
            whole = Box.around([box, other])
            if overlap(box, other) > 0.3 or (overlap(box.grown(reach), other) and not wordy(whole)):
                merged.remove(other)
                boxes.append(whole)
                break
        else:
            merged.append(box)
    return merged


def _covered(blobs: Blobs, chosen: Flags) -> int:
    return int((blobs.width * blobs.height)[chosen].sum())
