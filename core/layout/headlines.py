"""Finds type so much larger than the page's own that it must be measured by itself."""

from typing import NamedTuple

import numpy as np

from mirqam.core.image import Ints
from mirqam.core.layout.blobs import Blobs, Flags, around, clusters, groups


class Headline(NamedTuple):
    bodies: Ints  # From left to right.
    spine: float


def find_headlines(blobs: Blobs, bodies: Flags, size: float) -> list[Headline]:
    """Tall letters have thick strokes, which two lines that merely touch do not."""
    tall = np.flatnonzero(bodies & (blobs.height > 1.8 * size) & (blobs.width < 8 * blobs.height))
    if not 2 <= len(tall) <= 300:
        return []
    usual = blobs.usual_stroke(np.flatnonzero(bodies & (blobs.height < 1.5 * size)))
    strokes = np.array([blobs.stroke(index) for index in tall.tolist()])
    tall = tall[(strokes > 1.5 * usual) & (strokes > 0.035 * blobs.height[tall])]
    left, right, y, height = *blobs.boxes[tall].T[::2], blobs.y[tall], blobs.height[tall]
    bars = np.stack([left - 0.6 * height, y - height / 4, right + 0.6 * height, y + height / 4], 1)
    free, headlines = bodies.copy(), []
    for members in groups(clusters(bars, (size / 2, size / 4)), tall):
        if len(members) > 1 and (headline := _headline(blobs, members, free)):
            free[headline.bodies] = False
            headlines.append(headline)
    return headlines


def _headline(blobs: Blobs, tall: Ints, free: Flags) -> Headline | None:
    box, size = around(blobs.boxes[tall]), float(np.median(blobs.height[tall]))
    profile = np.zeros(box.height)
    for index in tall.tolist():
        top, bottom = blobs.boxes[index, 1::2] - box.top
        profile[top:bottom] += blobs.mask(index).sum(axis=1)
    spine = box.top + float(np.convolve(profile, np.hanning(size // 2), "same").argmax())
    left, top, right, bottom = blobs.boxes.T
    on_spine = free & (top < spine + 0.1 * size) & (bottom > spine - 0.1 * size)
    near = (right > box.left - size) & (left < box.right + size)
    alike = (blobs.height > 0.35 * size) & (blobs.height < 2.2 * size)
    members = np.flatnonzero(on_spine & near & alike)
    if len(members) < 3 or around(blobs.boxes[members]).width < 1.8 * size:
        return None
    return Headline(members[np.argsort(blobs.x[members])], spine)
