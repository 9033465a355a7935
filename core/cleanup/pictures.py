"""Photographs on a page. Evening the light would leave only scraps of them, like text."""

import numpy as np

from mirqam.core.cleanup.clutter import lined_tiles
from mirqam.core.cleanup.raster import below, box_of, closed, components, opened
from mirqam.core.geometry import Box
from mirqam.core.image import Grey

SMALLEST = 5  # In text sizes.


def find_photographs(tone: Grey, edges: Grey, marks: Grey, paper: int, size: float) -> list[Box]:
    """Rectangles of varied tone with no lines of print. `marks` is twice as large as the others."""
    toned = opened(closed(below(tone, 0.88 * paper) | edges, size), max(7, 1.5 * size))
    _, stats = components(toned)
    width, height, area = stats[:, 2:].T
    fits = np.minimum(width, height) > np.maximum(SMALLEST * size, np.maximum(width, height) / 5)
    fits &= (area > 0.7 * width * height) & (width * height < 0.8 * tone.size)
    photographs = []
    for box in map(box_of, stats[1:][fits[1:]]):
        inner = box.grown(-round(size))
        lined, _ = lined_tiles(marks[inner.scaled(2).slices], 2 * size)
        if _is_varied(tone[inner.slices], edges[inner.slices]) and lined.mean() < 0.25:
            photographs.append(box)
    return photographs


def _is_varied(tone: Grey, edges: Grey) -> bool:
    """Whether the tones are more than a shadow's slope or a table's bands would give."""
    rest = tone - tone.mean(axis=0) - tone.mean(axis=1)[:, None]
    return bool(rest.std() > 6 and edges.mean() > 0.03 * 255)
