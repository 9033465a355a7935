"""Gives each dot, vowel mark and stop to the letter body that it belongs with."""

import numpy as np

from mirqam.core.image import Flags, Ints, Reals
from mirqam.core.layout.blobs import Blobs

BATCH = 200
SPECK = 0.009  # An area, in squares of the text size, too small for a full stop.


def find_hosts(blobs: Blobs, marks: Flags, spine: Reals, sizes: Reals, usual: float) -> Ints:
    """For each blob its body: itself if it has a spine, and 0 if it is a stray."""
    bodies = np.flatnonzero(~np.isnan(spine))
    host = np.zeros(len(blobs), np.int64)
    host[bodies] = bodies
    anchors = bodies
    for _ in range(3):  # A stop that has found its line lets the next one find it.
        strays = np.flatnonzero(marks & (host == 0))
        host[strays] = host[_nearest(blobs, strays, anchors, spine[host], sizes[host], usual)]
        found = strays[host[strays] > 0]
        size = sizes[host[found]]
        on_spine = np.abs(blobs.y[found] - spine[host[found]]) < 0.4 * size
        anchors = found[
            on_spine & (blobs.height[found] > 0.1 * size) & (blobs.area[found] > SPECK * size**2)
        ]
    return host


def _nearest(
    blobs: Blobs, marks: Ints, anchors: Ints, spine: Reals, sizes: Reals, usual: float
) -> Ints:
    nearest = np.zeros(len(marks), np.int64)
    ys = blobs.y
    order = np.argsort(ys[marks])
    for start in range(0, len(marks), BATCH):
        batch = order[start : start + BATCH]
        first, last = ys[marks[batch[[0, -1]]]]
        reach = 2 * sizes[anchors]
        near = anchors[(spine[anchors] > first - reach) & (spine[anchors] < last + reach)]
        if len(near):
            cost = _cost(blobs, marks[batch], near, spine[near], sizes[near], usual)
            nearest[batch] = np.where(np.isfinite(cost.min(axis=1)), near[cost.argmin(axis=1)], 0)
    return nearest


def _cost(
    blobs: Blobs, marks: Ints, bodies: Ints, spine: Reals, size: Reals, usual: float
) -> Reals:
    """How unlikely each mark is to belong with each body. Marks ride higher than they hang."""
    mark, body = blobs.boxes[marks].T[:, :, None], blobs.boxes[bodies].T[:, None, :]
    aside = np.maximum(np.maximum(body[0] - mark[2], mark[0] - body[2]), 0) / size
    clear = np.maximum(np.maximum(body[1] - mark[3], mark[1] - body[3]), 0) / size
    rise = (spine - (mark[1] + mark[3]) / 2) / size
    away = np.maximum(rise, -1.35 * rise)
    speck = (blobs.area[marks, None] < SPECK * size**2) | (mark[3] - mark[1] < 0.06 * size)
    tall = mark[3] - mark[1] > 0.4 * size  # Such as a raised figure.
    reach = np.where(speck, 0.25, np.where((away < 0.55) | tall, 1.6, 0.8))
    possible = (aside < reach) & (away < 1.9) & ((clear < 0.6) | (away < 1.3) | tall)
    # The dots of large type are large too.
    puny = (size > 1.6 * usual) & (blobs.area[marks, None] < 0.006 * size**2)
    cost = (away + 0.6 * clear + 0.7 * aside) * np.sqrt(np.maximum(size / usual, 1))
    return np.where(possible & ~puny, cost, np.inf)
