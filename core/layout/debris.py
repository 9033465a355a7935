"""Finds ink that is no text though its pieces are of the size of letters or dots."""

import numpy as np

from mirqam.core.geometry import Box
from mirqam.core.image import Flags, Ints
from mirqam.core.layout.blobs import Blobs, around, clusters, groups


def sweep_debris(blobs: Blobs, among: Flags, size: float) -> tuple[Blobs, list[Box]]:
    """The blobs with no area left to debris, and the broken upright rules that were part of it."""
    usable, area = among & (blobs.area > 0), blobs.area.copy()
    uprights = _broken_uprights(blobs, usable, size)
    for pieces in uprights + _streaks(blobs, usable, size) + _ornaments(blobs, usable, size):
        area[pieces] = 0
    rules = [around(blobs.boxes[crumbs]) for crumbs in uprights]
    return Blobs(blobs.labels, blobs.boxes, area), rules


def _broken_uprights(blobs: Blobs, usable: Flags, size: float) -> list[Ints]:
    """The crumbs of each upright rule, fold or page edge that was scanned in pieces."""
    thin = np.flatnonzero(usable & (blobs.width < 0.4 * size + 0.03 * blobs.height))
    reach = np.array([-0.08, -0.4, 0.08, 0.4]) * size
    found = []
    for crumbs in groups(clusters(blobs.boxes[thin] + reach, (size / 8, size / 4)), thin):
        if len(crumbs) > 3:
            box = around(blobs.boxes[crumbs])
            narrow = box.height > 4 * size and box.width < size + 0.04 * box.height
            if narrow and _stands_apart(blobs, crumbs, box, size):
                found.append(crumbs)
    return found


def _stands_apart(blobs: Blobs, crumbs: Ints, box: Box, size: float) -> bool:
    """Unlike the alefs that start several lines, crumbs have few letters next to them."""
    left, top, right, bottom = blobs.boxes.T
    near = (left < box.right + 0.3 * size) & (right > box.left - 0.3 * size)
    near &= (top < box.bottom) & (bottom > box.top) & (blobs.width > 0.4 * size) & (blobs.area > 0)
    near &= blobs.height < 2 * size
    return bool(blobs.height[near].sum() < 0.3 * blobs.height[crumbs].sum())


def _streaks(blobs: Blobs, usable: Flags, size: float) -> list[Ints]:
    """The crumbs of each level hairline, such as a scanner leaves across a page."""
    flat = np.flatnonzero(usable & (blobs.height <= 0.13 * size))
    reach = np.array([-0.5, -0.03, 0.5, 0.03]) * size
    rows = groups(clusters(blobs.boxes[flat] + reach, (size / 4, size / 16)), flat)
    return [
        row
        for row in rows
        if len(row) > 5 and blobs.width[row].sum() > 3 * size
        if blobs.width[row].std() > 0.5 * blobs.width[row].mean()
    ]


def _ornaments(blobs: Blobs, usable: Flags, size: float) -> list[Ints]:
    """Rows of one star or flower, printed over and over."""
    width, height = blobs.width, blobs.height
    round_ = (np.abs(width - height) < 0.2 * height) & (height > 0.55 * size) & (blobs.fill > 0.3)
    alike = np.flatnonzero(usable & round_)
    alike = alike[np.argsort(blobs.x[alike])]
    reach = np.outer(height[alike], [-1.2, -0.12, 1.2, 0.12])
    spots = np.stack([blobs.x[alike], blobs.y[alike]] * 2, axis=1)
    found = []
    for row in groups(clusters(spots + reach, (size / 4, size / 8)), alike):
        if len(row) >= 5:
            steps = np.diff(blobs.x[row])
            same = all(values.std() < 0.1 * values.mean() for values in (steps, blobs.area[row]))
            if same and np.count_nonzero(blobs.within(around(blobs.boxes[row]))) < 1.5 * len(row):
                found.append(row)
    return found
