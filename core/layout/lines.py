"""Finds the lines of a zone."""

import numpy as np

from mirqam.core.cleanup import CleanPage
from mirqam.core.geometry import Box
from mirqam.core.image import Grey


def find_lines(page: CleanPage, box: Box) -> list[Box]:
    ink = page.ink[box.slices] > 0
    profile = ink.sum(axis=1)
    edges = np.flatnonzero(np.diff(profile > 0.01 * profile.max(), prepend=False, append=False))
    bands = edges.reshape(-1, 2).tolist()
    tall = np.percentile([bottom - top for top, bottom in bands] or [0], 75)
    lines = []
    for top, bottom in bands:
        if bottom - top > tall / 2:
            columns = np.flatnonzero(ink[top:bottom].any(axis=0)).tolist()
            lines.append(Box(columns[0], top, columns[-1] + 1, bottom).moved(box.left, box.top))
    return lines


def cut_line(page: CleanPage, box: Box) -> Grey:
    """The line in `box` as an engine should see it: of the box's size, without its neighbours."""
    return page.grey[box.slices]
