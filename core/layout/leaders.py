"""Finds rows of dots or dashes: the leaders of a contents page and the blanks of a form."""

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.image import Flags, Ints
from mirqam.core.layout.blobs import Blobs, clusters, groups

FEWEST_DOTS = 5


def find_leaders(blobs: Blobs, usable: Flags, size: float) -> list[Ints]:
    """The blobs of each leader, from left to right."""
    flat = (blobs.height < 0.36 * size) & (blobs.width < 0.8 * size) & (blobs.fill > 0.5)
    dots = np.flatnonzero(usable & flat & (blobs.area >= 0.003 * size**2))
    dots = dots[np.argsort(blobs.x[dots])]
    x, y = blobs.x, blobs.y
    reach = np.array([-0.7, -0.08, 0.7, 0.08]) * size
    spots = np.stack([x[dots], y[dots]] * 2, axis=1)
    leaders = []
    for row in groups(clusters(spots + reach, (size / 4, size / 16)), dots):
        if len(row) >= FEWEST_DOTS:
            leaders += _even_stretches(blobs, row, size)
    return leaders


def _even_stretches(blobs: Blobs, row: Ints, size: float) -> list[Ints]:
    """Unlike the dots of letters, those of a leader have no ink over or under them."""
    row = row[[_stands_clear(blobs, dot, size) for dot in row.tolist()]]
    if len(row) < FEWEST_DOTS:
        return []
    gaps = blobs.boxes[row[1:], 0] - blobs.boxes[row[:-1], 2]
    usual = ranked(gaps, 0.5)
    stretches = np.split(row, np.flatnonzero(gaps > max(1.6 * usual, 0.8 * size)) + 1)
    return [dots for dots in stretches if len(dots) >= FEWEST_DOTS and _keep_step(blobs, dots)]


def _keep_step(blobs: Blobs, dots: Ints) -> bool:
    """The crumbs of a streak come at any distance."""
    steps = np.sort(np.diff(blobs.x[dots]))
    usual = steps[len(steps) // 2]
    return bool(np.mean(np.abs(steps - usual) <= 0.15 * usual + 0.5) > 0.65)


def _stands_clear(blobs: Blobs, dot: int, size: float) -> bool:
    left, top, right, bottom = blobs.boxes[dot].tolist()
    column = blobs.labels[max(top - round(0.55 * size), 0) : bottom + round(0.4 * size)]
    return bool(np.count_nonzero(column[:, (left + right) // 2]) <= bottom - top)
