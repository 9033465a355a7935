"""Finds where paragraphs start."""

from itertools import pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.image import Reals
from mirqam.core.layout.rows import WIDE_GAP, Row, pitch


def paragraph_starts(rows: list[Row]) -> list[bool]:
    """A paragraph starts with an indent, after a short line, or after extra space."""
    if len(rows) < 2:
        return [True] * len(rows)
    size = ranked([row.size for row in rows], 0.5)
    steps = np.array([pitch(upper, lower) for upper, lower in pairwise(rows)])
    spaced = steps > 1.3 * ranked(steps, 0.35)
    lefts, rights = (np.array([row.box[side] for row in rows], float) for side in (0, 2))
    short, indent = lefts - _edge(lefts, 0.25), _edge(rights, 0.75) - rights
    if np.mean(short < size) > np.mean(indent < size) + 0.3:  # Set from the left, as Latin is.
        short, indent = indent, short
    width = ranked(rights - lefts, 0.75)
    justified = np.mean(short < size) >= 0.5
    ended = short[:-1] > (max(2.5 * size, 0.06 * width) if justified else 0.4 * width)
    indented = (indent[1:] > 0.9 * size) & (indent[1:] > indent[:-1] + 0.7 * size)
    hanging = np.append(np.abs(np.diff(indent[1:])) < 0.5 * size, False) & (short[1:] < size)
    # An entry of a contents page or a form ends with its line.
    dotted = np.array([row.dotted for row in rows])
    tabbed = np.array([np.diff(row.gaps).max(initial=0) > WIDE_GAP * size for row in rows])
    entries = tabbed[:-1] | (dotted[:-1] & (dotted.mean() > 0.6))
    return [True, *(spaced | ended | entries | (indented & ~hanging)).tolist()]


def _edge(ends: Reals, share: float) -> Reals:
    """The margin beside each line, judged from its neighbours because a margin may slant."""
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(ends, 6, mode="reflect"), 13)
    return np.sort(windows, axis=1)[:, round(12 * share)]
